#include "offpeak/view/describe/cash_flow.h"

#include "offpeak/base/number.h"

#include <math.h>

static const struct {
    const char *name;
    const char *label;
} ITEMS[CASH_ITEMS] = {[CASH_BOUGHT] = {"electricity_bought", "Imports"},
                       [CASH_SOLD] = {"electricity_sold", "Exports"},
                       [CASH_FUEL] = {"fuel", "Fuel"},
                       [CASH_OTHER] = {"other", "Other"},
                       [CASH_PURCHASE] = {"purchase", "Price"},
                       [CASH_LOAN] = {"loan", "Loan"},
                       [CASH_PAYMENTS] = {"payments", "Payments"},
                       [CASH_UPKEEP] = {"upkeep", "Upkeep"},
                       [CASH_REPLACEMENTS] = {"replacements", "Renewal"},
                       [CASH_SALVAGE] = {"salvage", "Life left"}};

static bool is_used(const CashFlow *flow, int years, CashItem item) {
    bool used = false;
    for (int year = 0; year <= years; year++) {
        used = used || fabs(flow->items[year][item]) >= 0.005;
    }
    return used;
}

void describe_cash_rows(Part *table, const char *option, const Appraisal *appraisal, const CashFlow *flow) {
    for (int year = 0; year <= appraisal->years; year++) {
        Part *row = part_row(table, NULL);
        if (option) {
            part_only(part_text(row, "option", NULL, option), TO_CSV);
        }
        part_number(row, "year", "Year", year, AS_COUNT);
        for (CashItem item = 0; item < CASH_ITEMS; item++) {
            double sum = flow->items[year][item] + 0.0;
            part_number(row, ITEMS[item].name, is_used(flow, appraisal->years, item) ? ITEMS[item].label : NULL, sum,
                        AS_MONEY)
                ->text = sum == 0 ? "" : NULL;
        }
        part_number(row, "cash", "In all", appraisal->cash[year], AS_MONEY);
        part_datum(row, "discount_factor", flow->discount[year]);
        part_datum(row, "present_value", appraisal->cash[year] * flow->discount[year]);
        part_number(row, "worth_so_far", "Worth so far", appraisal->running[year], AS_MONEY);
    }
    table->term = "Each sum is against today's home, a gain or a loss in the money of its year. Worth so far adds them "
                  "up, with later "
                  "years counting for less.";
}

Part *describe_payback(Part *parent, const char *name, const char *label, double years, int counted) {
    Part *figure = part_number(parent, name, label, years, AS_YEARS);
    figure->text = !isfinite(years) ? result_format(parent->result, "> %d year%s", counted, counted == 1 ? "" : "s")
                   : years == 0     ? "at once"
                                    : NULL;
    return figure;
}

/* A payback within this many years of the price over the saving surprises nobody. */
static const double NOTICEABLE_YEARS = 0.25;
/* The savings of the years until the payback count as steady within this share of the first. */
static const double STEADY_SHARE = 0.005;

static double sum_until(const CashFlow *flow, CashItem first, CashItem last, int years) {
    double sum = 0;
    for (int year = 0; year <= years; year++) {
        for (CashItem item = first; item <= last; item++) {
            sum += flow->items[year][item];
        }
    }
    return sum;
}

/* Lists what moves the payback within its years: `way` is -1 for what delays it, and 1 for what hastens it. */
static size_t list_causes(const Appraisal *appraisal, const CashFlow *flow, double saving, double way,
                          const char *causes[CASH_ITEMS]) {
    int years = isnan(appraisal->simple_payback_years) ? appraisal->years : (int)ceil(appraisal->simple_payback_years);
    double drift = sum_until(flow, CASH_BOUGHT, CASH_OTHER, years) - years * saving;
    const struct {
        double sum;
        const char *words;
    } all[] = {
        {sum_until(flow, CASH_UPKEEP, CASH_UPKEEP, years), "upkeep"},
        {sum_until(flow, CASH_REPLACEMENTS, CASH_REPLACEMENTS, years), "replacement"},
        {sum_until(flow, CASH_LOAN, CASH_LOAN, years) < 0 &&
                 sum_until(flow, CASH_PURCHASE, CASH_LOAN, appraisal->years) < -appraisal->outlay - 1
             ? -1
             : 0,
         "the loan's interest"},
        {sum_until(flow, CASH_PAYMENTS, CASH_PAYMENTS, years), way < 0 ? "other payments" : "money that you receive"},
        {fabs(drift) > STEADY_SHARE * years * saving ? drift : 0,
         way < 0 ? "a saving that shrinks with ageing or prices" : "a saving that grows"}};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        if (all[i].sum * way >= 0.5) {
            causes[count++] = all[i].words;
        }
    }
    return count;
}

void describe_payback_gap(Part *parent, const Appraisal *appraisal, const CashFlow *flow, double saving) {
    double plain = appraisal->outlay / saving;
    double years = isnan(appraisal->simple_payback_years) ? appraisal->years : appraisal->simple_payback_years;
    bool later = years > plain;
    if (!(appraisal->outlay > 0 && saving > 0) || fabs(years - plain) < NOTICEABLE_YEARS ||
        (!later && isnan(appraisal->simple_payback_years))) {
        return;
    }
    const char *causes[CASH_ITEMS] = {later ? "upkeep, ageing, replacement or other costs" : "what changes later"};
    size_t count = flow ? list_causes(appraisal, flow, saving, later ? -1 : 1, causes) : 0;
    Part *words = part_sentence(parent, "Price over saving is %s years; the payback is %s because of %s",
                                number_fixed(plain, 1).text, later ? "longer" : "shorter", causes[0]);
    for (size_t i = 1; i < count; i++) {
        part_append(words, "%s%s", i + 1 < count ? ", " : " and ", causes[i]);
    }
    part_append(words, ".");
}

void describe_life_left(Part *parent, const char *whose, const Appraisal *appraisal, bool salvage) {
    if (!salvage && appraisal->life_left >= 0.5) {
        part_note(parent,
                  "The life left in %s after %d years is not counted. It would add %s; set [finance] salvage to yes to "
                  "count it.",
                  whose, appraisal->years, result_money(parent->result, appraisal->life_left).text);
    }
}
