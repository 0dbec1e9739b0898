#include "offpeak/model/cash_flow.h"

#include <math.h>
#include <string.h>

/* The present value of 1 at the end of each of so many years. */
static double annuity(double rate, int years) {
    return years <= 0 ? 0 : fabs(rate) < 1e-9 ? years : (1 - pow(1 + rate, -years)) / rate;
}

/* For an outlay of 1. */
static double instalment(const Finance *finance) {
    return finance->loan_share / annuity(finance->loan_rate, finance->loan_years);
}

/* As lenders work it out, at a twelfth of the rate each month. */
static double monthly_instalment(const Finance *finance) {
    return finance->loan_share / annuity(finance->loan_rate / MONTHS_PER_YEAR, finance->loan_years * MONTHS_PER_YEAR);
}

/* The instalments of an outlay of 1 that fall after `year`, valued then at `rate`. None is owed past the last year. */
static double owed(const Finance *finance, int year, double rate) {
    return year < finance->years ? instalment(finance) * annuity(rate, finance->loan_years - year) : 0;
}

/* Of an outlay of 1. Instalments past the last year are paid in it, discounted. */
static double paid_in(const Finance *finance, int year) {
    if (year == 0) {
        return 1 - finance->loan_share;
    }
    double later = year == finance->years ? annuity(finance->discount_rate, finance->loan_years - year) : 0;
    return instalment(finance) * ((year <= finance->loan_years) + later);
}

/* How often a piece has been bought again by the end of a year. */
static int replacements(const Finance *finance, const Asset *piece, int year) {
    bool spared = year == finance->years && !finance->replace_in_last_year;
    return piece->life_years > 0 && year > 0 ? (year - spared) / piece->life_years : 0;
}

/* Its last purchase's cost times the share of its life that is left at the end of a year. */
static double value_left(const Finance *finance, const Asset *piece, double first_share, int year) {
    int again = replacements(finance, piece, year);
    double left = piece->life_years > 0 ? again + 1 - (double)year / piece->life_years : 0;
    return piece->price * (again > 0 ? 1 : first_share) * left;
}

static void add_costs(const Finance *finance, const Investment *investment, int year, double items[CASH_ITEMS]) {
    items[year ? CASH_LOAN : CASH_PURCHASE] = -investment->outlay * paid_in(finance, year);
    items[CASH_PAYMENTS] = -investment->payments[year];
    for (const Asset *piece = investment->assets; year > 0 && piece < investment->assets + MOST_ASSETS; piece++) {
        if (piece->price != 0) {
            items[CASH_UPKEEP] -= piece->price * piece->upkeep;
            items[CASH_REPLACEMENTS] -=
                piece->price * (replacements(finance, piece, year) - replacements(finance, piece, year - 1));
            bool ends = finance->salvage && year == finance->years;
            items[CASH_SALVAGE] += ends ? value_left(finance, piece, investment->first_share, year) : 0;
        }
    }
}

static double sum_of(const double items[CASH_ITEMS], CashItem first, CashItem end) {
    double sum = 0;
    for (CashItem item = first; item < end; item++) {
        sum += items[item];
    }
    return sum;
}

static double present_cost(const Finance *finance, const Investment *investment) {
    double sum = 0;
    for (int year = 0; year <= finance->years; year++) {
        double items[CASH_ITEMS] = {0};
        add_costs(finance, investment, year, items);
        sum -= sum_of(items, CASH_PURCHASE, CASH_ITEMS) * finance_discount(finance, year);
    }
    return sum;
}

double finance_loan_factor(const Finance *finance) {
    return paid_in(finance, 0) + owed(finance, 0, finance->discount_rate);
}

double finance_outlay_factor(const Terms *terms) {
    return terms->finance.cost_ratio * (1 - terms->finance.subsidy);
}

double finance_financed_factor(const Terms *terms) {
    return finance_outlay_factor(terms) * finance_loan_factor(&terms->finance);
}

double finance_cost_factor(const Terms *terms, Gear gear) {
    const Purchase *purchase = &terms->purchases[gear];
    Investment one = {.outlay = finance_outlay_factor(terms),
                      .assets = {{terms->finance.cost_ratio, purchase->upkeep, purchase->life_years}},
                      .first_share = 1 - terms->finance.subsidy};
    return present_cost(&terms->finance, &one);
}

double finance_fixed_cost(const Terms *terms, Gear gear) {
    double sum = terms->purchases[gear].install_cost * finance_financed_factor(terms);
    for (size_t i = 0; i < terms->payment_count; i++) {
        for (int year = 0; terms->paid_with[i] == gear && year <= terms->finance.years; year++) {
            sum += payment_in(&terms->payments[i], year) * finance_discount(&terms->finance, year);
        }
    }
    return sum;
}

double finance_present_cost(const Terms *terms, Design added) {
    Investment investment = investment_of(terms, added);
    return present_cost(&terms->finance, &investment);
}

static double value_at_rate(const Appraisal *appraisal, double rate) {
    double sum = 0;
    for (int year = appraisal->years; year >= 0; year--) {
        sum = sum / (1 + rate) + appraisal->cash[year];
    }
    return sum;
}

/* Replacements can give the cash flow several such rates; this is the highest below 1000%. */
static double internal_rate(const Appraisal *appraisal) {
    double high = 10;
    double low = high;
    while (low > -0.9 && value_at_rate(appraisal, low) < 0) {
        high = low;
        low = (1 + low) * 0.9 - 1;
    }
    if (low == high || low <= -0.9) {
        return NAN;
    }
    for (int i = 0; i < 40; i++) {
        *(value_at_rate(appraisal, (low + high) / 2) < 0 ? &high : &low) = (low + high) / 2;
    }
    return low;
}

/* When a standing by year last rises through 0. */
static double payback(const double *standing, int years) {
    int year = years;
    while (year >= 0 && standing[year] >= 0) {
        year--;
    }
    return year == years ? NAN : year < 0 ? 0 : year + standing[year] / (standing[year] - standing[year + 1]);
}

/* Under salvage a replacement is an asset until it is used up, so that buying one moves no payback. In the last year
 * the cash flow holds that value itself. */
static double replacements_left(const Finance *finance, const Investment *investment, int year) {
    double sum = 0;
    for (const Asset *piece = investment->assets; piece < investment->assets + MOST_ASSETS; piece++) {
        sum += value_left(finance, piece, 0, year);
    }
    return finance->salvage && year < finance->years ? sum : 0;
}

static void find_paybacks(const Finance *finance, const Investment *investment, Appraisal *appraisal) {
    double simple[MOST_YEARS + 1] = {0};
    double discounted[MOST_YEARS + 1] = {0};
    double sum = 0;
    for (int year = 0; year <= appraisal->years; year++) {
        double held = replacements_left(finance, investment, year);
        sum += appraisal->cash[year];
        simple[year] = sum + held - appraisal->outlay * owed(finance, year, finance->loan_rate);
        discounted[year] =
            appraisal->running[year] +
            (held - appraisal->outlay * owed(finance, year, finance->discount_rate)) * finance_discount(finance, year);
    }
    appraisal->simple_payback_years = payback(simple, appraisal->years);
    appraisal->payback_years = payback(discounted, appraisal->years);
}

void cash_flow_lay_out(const Terms *terms, const Investment *investment, const LifeSavings *savings, CashFlow *flow) {
    const Finance *finance = &terms->finance;
    for (int year = 0; year <= finance->years; year++) {
        double *items = memset(flow->items[year], 0, sizeof flow->items[year]);
        const Trade *saved = &savings->by_year[year];
        items[CASH_BOUGHT] = saved->bought * finance_grown(finance, finance_import_growth(finance), year);
        items[CASH_SOLD] = -saved->sold * finance_grown(finance, finance_export_growth(finance), year);
        for (int place = 0; place < terms->fuel_count; place++) {
            items[CASH_FUEL] += saved->fuel[place] * finance_grown(finance, terms_fuel_growth(terms, place), year);
        }
        items[CASH_OTHER] = -investment->yearly_cost * finance_grown(finance, 0, year);
        add_costs(finance, investment, year, items);
        flow->discount[year] = finance_discount(finance, year);
    }
}

static Appraisal add_up(const Terms *terms, const Investment *investment, const LifeSavings *savings) {
    CashFlow flow;
    cash_flow_lay_out(terms, investment, savings, &flow);
    Appraisal appraisal = {
        .outlay = investment->outlay, .years = terms->finance.years, .payback_years = NAN, .simple_payback_years = NAN};
    for (int year = 0; year <= appraisal.years; year++) {
        double saved = sum_of(flow.items[year], CASH_BOUGHT, CASH_PURCHASE);
        double cost = -sum_of(flow.items[year], CASH_PURCHASE, CASH_ITEMS);
        appraisal.first_saving = year == 1 ? saved : appraisal.first_saving;
        appraisal.cash[year] = saved - cost;
        appraisal.present_cost += cost * flow.discount[year];
        appraisal.present_savings += saved * flow.discount[year];
        appraisal.running[year] = appraisal.npv = appraisal.present_savings - appraisal.present_cost;
    }
    return appraisal;
}

double cash_flow_npv(const Terms *terms, const Investment *investment, const LifeSavings *savings) {
    return add_up(terms, investment, savings).npv;
}

Appraisal cash_flow_appraise(const Terms *terms, const Investment *investment, const LifeSavings *savings) {
    const Finance *finance = &terms->finance;
    Appraisal appraisal = add_up(terms, investment, savings);
    if (!investment->changes_nothing) {
        find_paybacks(finance, investment, &appraisal);
    }
    appraisal.first_payments = investment->outlay * instalment(finance) + investment->instalments;
    appraisal.monthly_payment =
        investment->outlay * monthly_instalment(finance) + investment->instalments / MONTHS_PER_YEAR;
    for (const Asset *piece = investment->assets; piece < investment->assets + MOST_ASSETS; piece++) {
        appraisal.life_left += value_left(finance, piece, investment->first_share, finance->years) *
                               finance_discount(finance, finance->years);
    }
    appraisal.bcr = appraisal.present_cost > 0 ? appraisal.present_savings / appraisal.present_cost : NAN;
    bool pays_first = appraisal.outlay * paid_in(finance, 0) + investment->payments[0] > 0 && !isnan(appraisal.npv);
    appraisal.irr = pays_first ? internal_rate(&appraisal) : NAN;
    return appraisal;
}
