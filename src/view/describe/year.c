#include "offpeak/view/describe/year.h"

#include "offpeak/base/number.h"
#include "offpeak/view/describe/bill.h"
#include "offpeak/view/describe/estimates.h"
#include "offpeak/view/describe/method.h"

#include <math.h>
#include <stdlib.h>

static Label month_label(const Month *month) {
    return label_format("%.7s", date_label(month->first).text);
}

/* A meter alone does not know what is used and what is made, so people are not shown those. */
static void add_month(Part *row, const Month *month, bool meter_only) {
    part_number(row, "bill", "Bill", month->bill, AS_CENTS);
    part_number(row, "baseline_bill", "Without", month->baseline_bill, AS_CENTS);
    part_number(row, "load_kwh", meter_only ? NULL : "Used kWh", month->load_kwh, AS_KWH);
    part_number(row, "generation_kwh", meter_only ? NULL : "Made", month->generation_kwh, AS_KWH);
    part_number(row, "import_kwh", meter_only ? "Bought kWh" : "Bought", month->import_kwh, AS_KWH);
    part_number(row, "export_kwh", "Sold", month->export_kwh, AS_KWH);
    part_number(row, "peak_import_kw", "Peak kW", month->peak_kw, AS_KW);
}

static void add_months(Part *top, const Year *year) {
    Part *table = top->result->csv = part_table(top, "months", "");
    bool meter_only = year->problem->estimates.meter_only;
    for (int m = 0; m <= year->month_count; m++) {
        bool total = m == year->month_count;
        Part *row = part_only(part_row(table, NULL), total ? TO_PEOPLE : TO_ALL);
        part_text(row, "month", "Month", total ? "A year" : month_label(&year->months[m]).text);
        add_month(row, total ? &year->total : &year->months[m], meter_only);
        part_only(part_flag(row, "synthetic", NULL, year->problem->synthetic), TO_CSV);
    }
    table->term =
        meter_only ? "Without: the baseline bill, with preferred times, no battery and nothing sold."
                   : "Without: the baseline bill, with preferred times and no generation or battery. Made: generation "
                     "that is not curtailed.";
    part_only(table, year->month_count > 0 ? TO_ALL : TO_MACHINES);
}

static void add_bills(Part *top, const Year *year) {
    Part *chart = part_chart(top, "bills", "Monthly bills", CHART_BARS);
    Part *axis = part_list(chart, NULL, "");
    double *bills = NEW(double, year->month_count);
    for (int m = 0; m < year->month_count; m++) {
        part_text(axis, NULL, NULL, month_label(&year->months[m]).text);
        bills[m] = year->months[m].bill;
    }
    part_numbers(chart, NULL, "Bill", bills, (size_t)year->month_count, AS_MONEY);
    free(bills);
}

static void add_offers(Part *top, const Year *year) {
    Part *table = part_only(part_table(top, "offers", ""), year->offer_count > 0 ? TO_ALL : TO_MACHINES);
    for (size_t i = 0; i <= year->offer_count; i++) {
        const char *name = i ? year->offers[i - 1].name.text : NULL;
        double bill = i ? year->offers[i - 1].bill : year->total.bill;
        Part *row = part_only(part_row(table, NULL), i ? TO_ALL : TO_PEOPLE | TO_CSV);
        part_text(row, NULL, "Tariff", name ? name : "The home's own");
        part_only(part_text(row, "tariff", NULL, name ? name : "own"), TO_CSV);
        part_number(row, "bill", "Bill", bill, AS_CENTS)->text = isnan(bill) ? "no plan" : NULL;
        part_number(row, NULL, "Difference", i ? bill - year->total.bill : NAN, (Format){SHOW_CHANGE, 2});
        part_only(part_text(row, "name", NULL, name), TO_JSON);
        part_only(part_flag(row, "synthetic", NULL, year->problem->synthetic), TO_CSV);
    }
}

static void add_headline(Part *top, const Year *year) {
    const char *currency = top->result->currency;
    Part *words = part_headline(top, "A year costs %s", money_label(currency, year->total.bill, 0).text);
    const OfferBill *cheapest = NULL;
    for (const OfferBill *offer = year->offers; offer < year->offers + year->offer_count; offer++) {
        cheapest = offer->bill < (cheapest ? cheapest->bill : year->total.bill - 0.5) ? offer : cheapest;
    }
    if (cheapest) {
        part_append(words, "; %s would cost %s less.", cheapest->name.text,
                    money_label(currency, year->total.bill - cheapest->bill, 0).text);
    } else if (year->offer_count > 0) {
        part_append(words, "; no other tariff is cheaper.");
    } else if (year->savings.total >= 0.5 && !year->problem->estimates.meter_only) {
        part_append(words, "; without timing, sun or battery it would be %s.",
                    money_label(currency, year->total.baseline_bill, 0).text);
    } else {
        part_append(words, ".");
    }
}

static void add_saving(Part *top, const char *label, double sum, const char *term) {
    if (fabs(sum) >= 0.5) {
        part_number(top, NULL, label, sum, AS_MONEY)->term = term;
    }
}

static void add_figures(Part *top, const Year *year) {
    double sold = describe_export_earnings(year->statement);
    part_number(top, NULL, "Bought", year->total.import_kwh, AS_KWH);
    add_saving(top, "Of the bill, fuel", trade_fuel(year->outcome.trade), NULL);
    add_saving(top, "Timing saves", year->savings.shifting, "load shifting.");
    if (year->problem->estimates.meter_only) {
        add_saving(top, "Surplus, if all sold", year->savings.generation,
                   "what the surplus in the meter's readings would earn if none of it were stored or used.");
        add_saving(top, "Really sold", fabs(sold - year->savings.generation) < 0.5 ? 0 : sold,
                   "what exports earn on the bill.");
    } else {
        add_saving(top, "Sun or wind saves", year->savings.generation, NULL);
    }
    add_saving(top, "Battery saves", year->savings.battery,
               "what it takes off the bill, after the exports that storing gives up.");
    if (!isnan(year->self_consumption) && !isnan(year->self_sufficiency)) {
        part_number(top, NULL, "Self-sufficient", year->self_sufficiency, AS_SHARE)->term =
            "the share of all that is used which your own generation meets, at once or through a store.";
        part_number(top, NULL, "Own power used", year->self_consumption, AS_SHARE)->term =
            "self-consumption, as a share of all that is made.";
    }
}

void describe_burners(Part *parent, const char *whose, const Year *year) {
    Running generator = year->burners[BURNER_GENERATOR];
    Label lead = whose ? label_format("For %.40s, the", whose) : label_format("The");
    if (problem_burner(year->problem, BURNER_GENERATOR)) {
        part_note(parent, "%s generator covers %s kWh in %s hours a year.", lead.text,
                  money_grouped(generator.kwh, 0).text, money_grouped(generator.hours, 0).text);
    }
    if (problem_burner(year->problem, BURNER_TANK) || problem_burner(year->problem, BURNER_ROOM)) {
        part_note(parent, "%s boiler gives %s kWh of heat a year.", lead.text,
                  money_grouped(year->burners[BURNER_TANK].kwh + year->burners[BURNER_ROOM].kwh, 0).text);
    }
}

static void add_remarks(Part *top, const Year *year) {
    Result *result = top->result;
    const Problem *problem = year->problem;
    if (problem->synthetic) {
        part_note(top, "From synthetic data.");
    }
    if (year->outcome.fell_back) {
        part_note(top, "The solver did not converge, so a search made this plan, and a better one may exist.");
    }
    describe_estimates_note(top, problem->estimates);
    describe_unseen_use(top, problem->estimates);
    describe_long_periods(top, year->statement);
    describe_burners(top, NULL, year);
    Part *words = part_paragraph(top, "Run by %s", method_words(year->method));
    words->term =
        year->controller == CONTROLLER_OPTIMAL ? result_format(result, "The year is run with %s.", year->method) : NULL;
    if (year->status == PLAN_OPTIMAL) {
        part_append(words, ", this is the best possible.");
    } else if (isfinite(year->gap) && year->controller == CONTROLLER_OPTIMAL) {
        part_append(words, ", this is within %s a year of the best possible.",
                    money_label(result->currency, ceil(year->gap), 0).text);
    } else {
        part_append(words, ".");
    }
    if (!isnan(year->optimal_bill)) {
        part_sentence(top, "Smart control, which plans ahead, would save %s more.",
                      result_money(result, year->total.bill - year->optimal_bill).text);
    }
    if (!isnan(year->battery_cycles)) {
        part_sentence(top, "The %s %.0f full cycles a year%s.",
                      problem->battery_count > 1 ? "batteries make" : "battery makes", year->battery_cycles,
                      isnan(year->battery_life_years)
                          ? ""
                          : label_format(" and should last %.0f years", year->battery_life_years).text);
    }
    part_only(part_sentence(top, "%s, from %s.", problem->name, date_label(problem->horizon.date).text), TO_TEXT);
}

static void add_totals(Part *top, const Year *year) {
    static const Month unknown = {0, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    bool known = year_has_bill(year);
    Part *totals = part_only(part_group(top, NULL, NULL), TO_JSON);
    add_month(totals, known ? &year->total : &unknown, false);
    Part *savings = part_group(totals, "savings", NULL);
    if (known) {
        part_datum(savings, "total", year->savings.total);
        part_datum(savings, "generation", year->savings.generation);
        part_datum(savings, "shifting", year->savings.shifting);
        part_datum(savings, "battery", year->savings.battery);
        part_datum(totals, "self_consumption", year->self_consumption);
        part_datum(totals, "self_sufficiency", year->self_sufficiency);
        part_datum(totals, "battery_cycles", year->battery_cycles);
        part_datum(totals, "battery_life_years", year->battery_life_years);
        part_datum(totals, "optimal_bill", year->optimal_bill);
        part_datum(totals, "fuel_bill", trade_fuel(year->outcome.trade));
        part_datum(totals, "bound", year->bound);
        part_datum(totals, "objective_gap", year->gap);
        part_datum(totals, "generator_kwh", year->burners[BURNER_GENERATOR].kwh);
        part_datum(totals, "generator_hours", year->burners[BURNER_GENERATOR].hours);
        part_datum(totals, "boiler_heat_kwh", year->burners[BURNER_TANK].kwh + year->burners[BURNER_ROOM].kwh);
        part_flag(totals, "fell_back", NULL, year->outcome.fell_back);
    }
}

Result *describe_year(const Year *year) {
    Result *result = result_new(year->problem->currency);
    Part *top = result->top;
    part_text(top, "status", NULL, plan_status_name(year->status));
    part_text(top, "controller", NULL, year->controller == CONTROLLER_RULES ? "rules" : "optimal");
    part_text(top, "method", NULL, year->method);
    part_text(top, "currency", NULL, result->currency);
    part_flag(top, "synthetic", NULL, year->problem->synthetic);
    if (!year_has_bill(year)) {
        part_only(part_sentence(top, "There is no bill for the year: %s.", text_chars(&year->trouble)),
                  TO_SCREEN | TO_PAGE);
    } else {
        add_headline(top, year);
        add_figures(top, year);
        add_remarks(top, year);
    }
    describe_estimated_shares(top, year->problem->estimates);
    add_totals(top, year);
    add_bills(top, year);
    add_months(top, year);
    add_offers(top, year);
    describe_bill_items(top, year);
    return result;
}
