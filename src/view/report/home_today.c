/* The report's chapter on where the energy and the money go today. */
#include "offpeak/view/report/chapters.h"

#include "offpeak/base/number.h"
#include "offpeak/view/describe/bill.h"

#include <math.h>

static void add_energy_words(Part *chapter, const Story *story) {
    const Usage *usage = story->findings->today;
    const Month *total = &story->today->year->total;
    Design present = design_in_use(story->today->scenario);
    if (story->meter_only) {
        part_paragraph(chapter,
                       "In a year the home buys %s kWh of electricity. What it uses straight from its own panels "
                       "never passes the meter, and is left out of every chart here.",
                       money_grouped(total->import_kwh, 0).text);
    } else {
        part_paragraph(chapter, "In a year the home uses %s kWh of electricity, and buys %s.",
                       money_grouped(total->load_kwh, 0).text,
                       fabs(total->import_kwh - total->load_kwh) < 1
                           ? "all of it"
                           : label_format("%s kWh", money_grouped(total->import_kwh, 0).text).text);
    }
    if (!design_is_empty(present)) {
        part_sentence(chapter, "It has %s.", story_gear(story, story->today->scenario, present));
    }
    if (total->export_kwh >= 1) {
        part_sentence(chapter, "It sends %s kWh to the grid.", money_grouped(total->export_kwh, 0).text);
    }
    const Scenario *home = story->today->scenario;
    const Year *year = story->today->year;
    for (size_t f = 0; f < home->fuel_count; f++) {
        part_sentence(chapter, "It also uses %s of %s, for %s.",
                      fuel_amount_label(&home->fuels[f], year->outcome.fuel_kwh[f]).text, home->fuels[f].name,
                      story_sum(story, year->outcome.trade.fuel[f]).text);
    }
    int uses = 0;
    for (Use use = 0; use < USE_COUNT; use++) {
        uses += story_has_use(usage, use);
    }
    for (Use use = 0; uses > 1 && use < USE_COUNT; use++) {
        if (story_has_use(usage, use)) {
            part_number(chapter, NULL, story_use_name(usage, use), usage->use_kwh[use], AS_KWH)->remark =
                result_format(story->result, "%.0f%% of all", 100 * usage->use_kwh[use] / usage->total_kwh);
        }
    }
}

static void add_hour_axis(Part *chart) {
    Part *axis = part_list(chart, NULL, "");
    for (int hour = 0; hour < HOURS_A_DAY; hour++) {
        part_text(axis, NULL, NULL, hour % 6 ? "" : clock_label(hour * 60).text);
    }
}

static void add_energy_charts(Part *chapter, const Usage *usage) {
    Part *months = part_chart(chapter, NULL, "Electricity used, month by month", CHART_STACKED);
    story_month_axis(months);
    Part *pair = part_group(chapter, NULL, "The average day");
    pair->across = true;
    Part *hours = part_chart(pair, NULL, "Power used", CHART_AREAS);
    add_hour_axis(hours);
    for (Use use = 0; use < USE_COUNT; use++) {
        story_use_series(months, usage, use, usage->month_kwh[use], MONTHS_A_YEAR, AS_KWH);
        story_use_series(hours, usage, use, usage->hour_kw[use], HOURS_A_DAY, AS_KW);
    }
    Part *prices = part_chart(pair, NULL, story_price_title(usage), CHART_STEPS);
    add_hour_axis(prices);
    part_numbers(prices, NULL, "Price", usage->hour_price, HOURS_A_DAY, AS_CENTS);
}

static Label quantity_words(const Scenario *home, const Item *item) {
    for (const Fuel *fuel = home->fuels; item->kind == ITEM_FUEL && fuel < home->fuels + home->fuel_count; fuel++) {
        if (text_equal(fuel->name, item->name)) {
            return fuel_amount_label(fuel, item->year.quantity);
        }
    }
    return label_format("%s %s", money_grouped(item->year.quantity, text_equal(item->unit, "kW")).text, item->unit);
}

static void add_statement(Part *section, const Scenario *home, const Statement *statement) {
    Part *table = part_table(section, NULL, "");
    for (const Item *item = statement->items; item < statement->items + statement->count; item++) {
        if (item->kind == ITEM_BILL || (item->kind < ITEM_BILL && fabs(item->year.amount) >= 0.5)) {
            Part *row = part_row(table, NULL);
            row->marked = item->kind == ITEM_BILL;
            part_text(row, NULL, "", bill_item_words(section->result, item));
            part_number(row, NULL, "How much", item->year.quantity, AS_KWH)->text =
                !item->unit ? "" : result_format(section->result, "%s", quantity_words(home, item).text);
            part_number(row, NULL, "A year", item->year.amount, AS_MONEY);
            if (item->terms) {
                part_line(table, "%s: %s.", item->name, item->terms);
            }
        }
    }
}

void report_money(Part *chapter, const Story *story) {
    const Year *year = story->today->year;
    Part *section = part_group(chapter, NULL, "Where the money goes");
    Part *words = part_paragraph(section, "The bill is %s a year", story_sum(story, story->today->bill).text);
    part_append(words,
                !story->meter_only && year->total.load_kwh >= 1 && year->total.bill > 0
                    ? (year->problem->charges.fuel_count
                           ? ", of which electricity costs %s for each kWh that the home uses."
                           : ", or %s for each kWh that the home uses.")
                    : ".",
                money_label(story->result->currency,
                            (year->total.bill - trade_fuel(year->outcome.trade)) / year->total.load_kwh, 2)
                    .text);
    if (story->best && story->today->shipped_bill - story->today->bill >= 1) {
        part_append(
            words,
            " That is with smart control, which plans ahead around prices and weather; with timers alone it is %s.",
            story_sum(story, story->today->shipped_bill).text);
    }
    add_statement(section, story->today->scenario, year->statement);
    if (!story->best) {
        Part *chart = part_chart(section, NULL, "Monthly bills", CHART_BARS);
        story_month_axis(chart);
        part_numbers(chart, NULL, "Bill", story->findings->today->month_bills, MONTHS_A_YEAR, AS_MONEY);
    }
}

void report_home_today(Part *top, const Story *story) {
    Part *chapter = part_group(top, NULL, "Your home today");
    add_energy_words(chapter, story);
    add_energy_charts(chapter, story->findings->today);
    if (story->findings->comparison->option_count > 0) {
        report_money(chapter, story);
    }
}
