#include "offpeak/view/describe/comparison.h"

#include "offpeak/base/number.h"
#include "offpeak/view/describe/cash_flow.h"
#include "offpeak/view/describe/estimates.h"

#include <math.h>

/* Down to three figures, so that the sum named does pay. */
static double round_down(double price) {
    double unit = price >= 1 ? pow(10, floor(log10(price)) - 2) : 0.01;
    return floor(price / unit) * unit;
}

static void add_praise(Part *words, const Comparison *comparison) {
    const Candidate *best = comparison->best;
    const Appraisal *appraisal = &best->appraisal;
    Result *result = words->result;
    part_append(words, "%s %s: it ", describe_name(result, best),
                comparison->option_count == 1 ? "is worth it"
                : comparison->option_count == 2
                    ? "is the better of the two"
                    : label_format("is the best of the %zu", comparison->option_count).text);
    if (appraisal->outlay > 0 && appraisal->simple_payback_years > 0) {
        part_append(words, "pays for itself in %s years", number_label(appraisal->simple_payback_years, 1).text);
    } else {
        part_append(words, "saves %s a year",
                    result_money(result, appraisal->first_saving - appraisal->first_payments).text);
    }
    part_append(words, " and is worth %s over %d years", result_money(result, appraisal->npv).text, appraisal->years);
    if (best->shipped_appraisal.npv < 0) {
        part_append(words, ", but only with smart control");
    }
}

static void add_regret(Part *words, const Comparison *comparison) {
    const Candidate *nearest = comparison->nearest;
    Result *result = words->result;
    part_append(words, comparison->option_count == 1 ? "%s does not pay: it" : "None of these pays: %s",
                describe_name(result, nearest));
    if (nearest->appraisal.npv > -0.005) {
        part_append(words, " changes nothing");
    } else if (nearest->appraisal.outlay == 0 && nearest->yearly_saving < 0) {
        part_append(words, " costs %s a year more than today", result_money(result, -nearest->yearly_saving).text);
    } else {
        part_append(words, " loses %s over %d years%s, and would ", result_money(result, -nearest->appraisal.npv).text,
                    nearest->appraisal.years, isnan(nearest->appraisal.simple_payback_years) ? "" : " with interest");
        part_append(words, isnan(nearest->paying_price) ? "lose even as a gift" : "pay at a price of %s or less",
                    result_money(result, round_down(nearest->paying_price)).text);
    }
}

static bool is_a_purchase(const Candidate *option) {
    return option->valued && !option->unpriced &&
           (option->appraisal.outlay > 0 || option->appraisal.first_payments > 0);
}

/* Both change one kind of thing, so that a home would have one or the other. Another file may change anything. */
static bool are_rivals(const Variant *a, const Variant *b) {
    bool rivals = a->change_count == 0 || b->change_count == 0;
    for (const Setting *one = a->changes; !rivals && one < a->changes + a->change_count; one++) {
        const Section *kind = section_find(one->section);
        bool shared =
            kind == &section_finance || kind == &section_payment || kind == &section_series || kind == &section_site;
        for (const Setting *other = b->changes; !shared && other < b->changes + b->change_count; other++) {
            rivals = rivals || (kind == &section_fuel ? text_equal(one->section, other->section)
                                                      : kind == section_find(other->section));
        }
    }
    return rivals;
}

void describe_other_purchase(Part *words, const Comparison *comparison) {
    const Candidate *best = comparison->best;
    const Candidate *other = NULL;
    for (const Candidate *next = comparison->options; next < comparison->options + comparison->option_count; next++) {
        bool unanswered = !is_a_purchase(best) ||
                          (next != best && next->appraisal.npv > 0 && !are_rivals(&best->variant, &next->variant));
        if (is_a_purchase(next) && unanswered && (!other || next->appraisal.npv > other->appraisal.npv)) {
            other = next;
        }
    }
    if (!other) {
        return;
    }
    const char *name = describe_name(words->result, other);
    Label sum = result_money(words->result, fabs(other->appraisal.npv));
    if (is_a_purchase(best)) {
        part_append(words, " %s pays too, and you can have both.", name);
    } else if (other->appraisal.npv > 0) {
        part_append(words, " Of the purchases, %s is worth most: %s.", name, sum.text);
    } else {
        part_append(words, " No purchase pays: at best, %s loses %s.", name, sum.text);
    }
}

static const Candidate *first_valued(const Comparison *comparison) {
    for (size_t i = 0; i < comparison->option_count; i++) {
        if (comparison->options[i].valued) {
            return &comparison->options[i];
        }
    }
    return NULL;
}

Part *describe_verdict(Part *parent, const Comparison *comparison) {
    Part *words = part_headline(parent, "%s", comparison->rough ? "Roughly: " : "");
    const Candidate *unpriced = first_valued(comparison);
    Label bill = result_money(parent->result, comparison->today->bill);
    if (comparison->best) {
        add_praise(words, comparison);
    } else if (comparison->nearest) {
        add_regret(words, comparison);
    } else if (unpriced) {
        part_append(words, "%s has no price yet: it would ", describe_name(parent->result, unpriced));
        part_append(words, isnan(unpriced->paying_price) ? "lose even as a gift" : "pay at %s or less",
                    result_money(parent->result, round_down(unpriced->paying_price)).text);
    } else if (!comparison->today->year) {
        part_append(words, "There is no bill for the home today, so nothing can be set against it");
    } else {
        part_append(words, "A year costs %s today, and %s", bill.text,
                    comparison->option_count
                        ? (comparison->options->trouble ? "no option has a value" : "its options are being worked out")
                        : "there is no option to compare it with");
    }
    part_append(words, ".");
    if (comparison->best) {
        describe_other_purchase(words, comparison);
    }
    return words;
}

Part *describe_option_payback(Part *row, const char *name, const char *label, const Candidate *option, double years) {
    Part *figure = describe_payback(row, name, label, option->valued ? years : NAN, option->appraisal.years);
    figure->text = !option->valued ? NULL : isnan(years) && option->appraisal.outlay == 0 ? "" : figure->text;
    return figure;
}

/* A fuel's bill in one home; 0 where it has none of that ID. */
static double fuel_bill_of(const Candidate *option, const char *id) {
    const Fuel *fuel = option->year ? scenario_fuel(option->scenario, id) : NULL;
    return !option->year ? NAN : fuel ? option->year->outcome.trade.fuel[fuel - option->scenario->fuels] : 0;
}

/* For people: electricity and each fuel that any of the homes has, above their total. */
static bool add_energy_rows(Part *row, const Comparison *comparison, const Candidate *option) {
    Terms all = {0};
    for (const Candidate *next = comparison->today; next <= comparison->today + comparison->option_count; next++) {
        terms_add_fuels(&all, next->scenario);
    }
    if (all.fuel_count > 0) {
        part_number(row, NULL, "Electricity",
                    option->year ? option->bill - trade_fuel(option->year->outcome.trade) : NAN, AS_MONEY)
            ->rank = RANK_DETAIL;
    }
    for (const FuelTerms *fuel = all.fuels; fuel < all.fuels + all.fuel_count; fuel++) {
        part_number(row, NULL, fuel->name, fuel_bill_of(option, fuel->id), AS_MONEY)->text =
            option->year && !scenario_fuel(option->scenario, fuel->id) ? "none" : NULL;
        row->last->rank = RANK_DETAIL;
    }
    return all.fuel_count > 0;
}

static void add_fuel_details(Part *details, const Candidate *option) {
    Part *fuels = part_group(details, "fuels", NULL);
    for (size_t f = 0; option->year && f < option->scenario->fuel_count; f++) {
        Part *fuel = part_group(fuels, option->scenario->fuels[f].head.id, NULL);
        part_datum(fuel, "bill", option->year->outcome.trade.fuel[f]);
        part_datum(fuel, "kwh", option->year->outcome.fuel_kwh[f]);
    }
}

static bool any_pays_monthly(const Comparison *comparison) {
    bool any = false;
    for (const Candidate *option = comparison->options; option < comparison->options + comparison->option_count;
         option++) {
        any = any || (option->valued && option->appraisal.first_payments != 0);
    }
    return any;
}

static void add_money(Part *row, const Comparison *comparison, const Candidate *option) {
    const Appraisal *appraisal = &option->appraisal;
    double known = option->valued ? 0 : NAN;
    int years = comparison->today->scenario->finance.years;
    part_number(row, "outlay", "Price", known + appraisal->outlay, AS_MONEY)->text =
        option->unpriced ? "not given" : NULL;
    part_number(row, NULL, "Grant", option->investment.payments[0] < 0 ? -option->investment.payments[0] : NAN,
                AS_MONEY);
    bool has_fuels = add_energy_rows(row, comparison, option);
    part_number(row, "bill", has_fuels ? "Bill + fuel, smart control" : "Yearly bill, smart control", option->bill,
                AS_MONEY)
        ->text = option->year ? NULL : "none";
    part_number(row, "shipped_bill", "  with timers alone", option->shipped_bill, AS_MONEY)->rank = RANK_MINOR;
    part_number(row, "yearly_saving", "Yearly saving", known + option->yearly_saving, AS_MONEY)->rank = RANK_HELPFUL;
    if (any_pays_monthly(comparison)) {
        part_number(row, NULL, "Saves a month, in year 1", known + appraisal->first_saving / 12, AS_MONEY)->rank =
            RANK_DETAIL;
        part_number(row, NULL, "Loan or lease a month", known + appraisal->monthly_payment, AS_MONEY);
    }
    describe_option_payback(row, "simple_payback_years", "Pays for itself in", option, appraisal->simple_payback_years);
    describe_option_payback(row, "payback_years", "  with interest", option, appraisal->payback_years)->rank =
        RANK_MINOR;
    part_number(row, "npv", result_format(row->result, "Worth over %d years (NPV)", years), known + appraisal->npv,
                AS_CHANGE);
    part_number(row, "shipped_npv", "  with timers alone", known + option->shipped_appraisal.npv, AS_CHANGE)->rank =
        RANK_MINOR;
    part_number(row, "bad_npv", "  if all goes badly", known + option->outlook.bad_npv, AS_CHANGE)->rank = RANK_MINOR;
    double paying = known + option->paying_price;
    part_number(row, "paying_price", "Pays at a price up to", paying, AS_MONEY)->text =
        !option->valued || (appraisal->outlay == 0 && !option->unpriced) ? ""
        : isnan(paying)                                                  ? "no price"
                        : result_format(row->result, "%s", result_money(row->result, round_down(paying)).text);
    row->last->rank = option->unpriced ? RANK_CHIEF : RANK_MINOR;
    part_number(row, "irr", "Rate of return (IRR)", known + appraisal->irr, (Format){SHOW_SHARE, 1})->rank = RANK_MINOR;
}

void describe_candidate(Part *row, const Comparison *comparison, const Candidate *option) {
    const Year *year = option->year;
    part_only(part_text(row, "id", NULL, option->variant.id), TO_CSV);
    part_text(row, "name", "", option->variant.name);
    part_text(row, "what", "What", describe_changes(row->result, comparison, option))->rank = RANK_HELPFUL;
    add_money(row, comparison, option);
    part_number(row, "self_sufficiency", "Self-sufficiency", year ? year->self_sufficiency : NAN, AS_SHARE)->rank =
        RANK_MINOR;
    part_number(row, "co2_kg", "CO2, kg a year", option->co2_kg, AS_NUMBER(0))->rank = RANK_MINOR;
    double hours = option->shipped.backup_hours;
    part_number(row, "backup_hours", "Winter power cut", hours, AS_NUMBER(0))->text =
        isnan(hours) ? NULL : result_format(row->result, "%s hours", number_label(hours, hours < 10).text);
    row->last->rank = RANK_MINOR;
    part_datum(row, "bound", year ? year->bound : NAN);
    part_datum(row, "good_npv", option->valued ? option->outlook.good_npv : NAN);
    part_datum(row, "loss_share", option->valued ? option->outlook.loss_share : NAN);
    part_text(row, "status", NULL, option->held ? plan_status_name(option->held->status) : NULL);
    part_text(row, "trouble", NULL, option->trouble);
    part_only(part_flag(row, "synthetic", NULL, year && year->problem->synthetic), TO_CSV);
    part_datum(row, "fuel_bill", year ? trade_fuel(year->outcome.trade) : NAN);
    part_datum(row, "monthly_saving", option->valued ? option->appraisal.first_saving / 12 : NAN);
    part_datum(row, "monthly_payment", option->valued ? option->appraisal.monthly_payment : NAN);
    part_flag(row, "fell_back", NULL, option->fell_back);
    Part *details = part_only(part_group(row, NULL, NULL), TO_JSON);
    add_fuel_details(details, option);
    if (option->valued) {
        describe_cash_rows(part_table(details, "cash_flow_items", NULL), NULL, &option->appraisal, &option->cash_flow);
        part_numbers(details, "cash_flow", NULL, option->appraisal.cash, (size_t)option->appraisal.years + 1, AS_MONEY);
        describe_swings(details, option);
    }
}

static Part *cell_at(const Part *row, size_t place) {
    Part *cell = row->first;
    for (; cell && place > 0; place--) {
        cell = cell->next;
    }
    return cell;
}

static bool is_filled(const Part *cell) {
    return cell->text ? *cell->text != '\0' : cell->kind != PART_NUMBER || isfinite(cell->value);
}

void describe_hide_empty(const Part *table) {
    for (size_t place = 0; cell_at(table->first, place); place++) {
        bool shown = false;
        for (const Part *row = table->first; row; row = row->next) {
            shown = shown || is_filled(cell_at(row, place));
        }
        for (const Part *row = table->first; !shown && row; row = row->next) {
            part_only(cell_at(row, place), TO_MACHINES);
        }
    }
}

static void add_running_totals(Part *top, const Comparison *comparison, const Candidate *explained) {
    Part *chart =
        part_chart(top, "running", result_format(top->result, "Worth so far, %s", top->result->currency), CHART_LINES);
    Part *axis = part_list(chart, NULL, "");
    for (int year = 0; year <= explained->appraisal.years; year++) {
        part_text(axis, NULL, NULL, label_format("year %d", year).text);
    }
    for (const Candidate *option = comparison->options; option < comparison->options + comparison->option_count;
         option++) {
        if (option->valued) {
            part_numbers(chart, NULL, option->variant.name, option->appraisal.running,
                         (size_t)int_min(option->appraisal.years, explained->appraisal.years) + 1, AS_MONEY)
                ->marked = option == explained;
        }
    }
}

static void add_explanation(Part *top, const Comparison *comparison, const Candidate *option) {
    describe_assumptions(part_only(part_group(top, "assumptions", NULL), TO_PEOPLE), comparison, option);
    Part *sure = part_only(part_group(top, "sure", NULL), TO_PEOPLE);
    describe_outlook(sure, option);
    describe_unvaried(sure, comparison, option);
    describe_swings(sure, option);
    describe_side_figures(part_only(part_group(top, "meanings", NULL), TO_PEOPLE), comparison, option);
    describe_in_brief(part_only(part_group(top, "brief", NULL), TO_SCREEN), comparison, option);
    add_running_totals(top, comparison, option);
}

Result *describe_comparison(const Comparison *comparison, const Candidate *explained) {
    Result *result = result_new(comparison->today->scenario->general.currency);
    Part *top = result->top;
    part_text(top, "verdict", NULL, describe_verdict(top, comparison)->text);
    part_text(top, "best", NULL, comparison->best ? comparison->best->variant.id : NULL);
    part_text(top, "currency", NULL, result->currency);
    part_flag(top, "synthetic", NULL, comparison->synthetic);
    describe_estimated_shares(top, comparison->estimates);
    describe_candidate(part_only(part_group(top, "today", NULL), TO_JSON), comparison, comparison->today);
    Part *table = result->csv = part_table(top, "options", "");
    table->across = true;
    Part *cautions = part_only(part_group(top, "cautions", NULL), TO_PEOPLE);
    for (const Candidate *next = comparison->today; next <= comparison->today + comparison->option_count; next++) {
        Part *row =
            part_only(part_row(table, next->variant.id), next == comparison->today ? TO_PEOPLE | TO_CSV : TO_ALL);
        row->marked = next == comparison->best;
        describe_candidate(row, comparison, next);
        describe_cautions(cautions, comparison, next);
    }
    describe_hide_empty(table);
    Part *notes = part_only(part_list(top, "notes", NULL), TO_JSON);
    for (const Part *note = cautions->first; note; note = note->next) {
        part_text(notes, NULL, NULL, note->text);
    }
    explained = explained ? explained : comparison->nearest ? comparison->nearest : first_valued(comparison);
    if (explained && explained->valued) {
        add_explanation(top, comparison, explained);
    } else if (comparison->synthetic) {
        part_note(cautions, "This rests on synthetic data.");
    }
    return result;
}

Result *describe_cash_flows(const Comparison *comparison, const Candidate *only) {
    Result *result = result_new(comparison->today->scenario->general.currency);
    result->csv = part_only(part_table(result->top, "rows", NULL), TO_CSV);
    for (const Candidate *option = comparison->options; option < comparison->options + comparison->option_count;
         option++) {
        if (option->valued && (!only || option == only)) {
            describe_cash_rows(result->csv, option->variant.id, &option->appraisal, &option->cash_flow);
            const char *title = result_format(result, "%s against today, year by year%s", describe_name(result, option),
                                              comparison->synthetic ? ", from synthetic data" : "");
            describe_cash_rows(part_only(part_table(result->top, "cash", title), TO_PEOPLE), NULL, &option->appraisal,
                               &option->cash_flow);
        }
    }
    return result;
}
