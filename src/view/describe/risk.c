#include "offpeak/view/describe/risk.h"

#include "offpeak/base/number.h"
#include "offpeak/view/describe/cash_flow.h"
#include "offpeak/view/describe/estimates.h"
#include "offpeak/view/describe/method.h"
#include "offpeak/view/describe/size.h"

#include <math.h>

static const char *const NAMES[RISK_MEASURES] = {"bill", "savings", "payback_years", "npv"};
static const char *const DRIVERS[RISK_DRIVERS] = {"sun", "wind", "price", "load", "driving"};

const char *risk_measure_title(RiskMeasure measure) {
    static const char *const titles[RISK_MEASURES] = {"Yearly bill", "Yearly saving", "Payback + interest", "Worth"};
    return titles[measure];
}

bool risk_has_saving(const Risk *risk) {
    return risk->of_option || !design_is_empty(risk->design);
}

static bool is_known(const Risk *risk, RiskMeasure measure) {
    return measure == MEASURE_BILL || (risk_has_saving(risk) && !isnan(risk->spreads[measure].p50));
}

static void add_answer(Part *top, const Risk *risk) {
    Result *result = top->result;
    bool bare = !risk_has_saving(risk);
    const Spread *spread = &risk->spreads[bare ? MEASURE_BILL : MEASURE_SAVINGS];
    part_headline(top, "Eight years in ten %s %s to %s%s.", bare ? "cost" : "save",
                  money_label(result->currency, spread->p10, 0).text,
                  money_label(result->currency, spread->p90, 0).text, risk->of_option ? " against today's home" : "");
    part_number(top, NULL, bare ? "Usual bill" : "Usual saving", spread->p50, AS_MONEY)->term =
        "the median (P50) of the sampled years.";
    part_number(top, NULL, "Poor year", bare ? spread->p90 : spread->p10, AS_MONEY)->term =
        bare ? "one year in ten is worse (P90)." : "one year in ten is worse (P10).";
    part_number(top, NULL, "Good year", bare ? spread->p10 : spread->p90, AS_MONEY)->term =
        bare ? "one year in ten is better (P10)." : "one year in ten is better (P90).";
    if (isnan(risk->loss_chance)) {
        return;
    }
    describe_payback(top, NULL, "Pays for itself in", risk->simple_payback_years, risk->years)->term =
        "the median of the simple payback. The table's is with interest, where later years count for less.";
    Part *loss = part_number(top, NULL, "Chance of a loss", risk->loss_chance, AS_SHARE);
    loss->text = risk->loss_chance > 0 && risk->loss_chance < 0.01 ? "under 1%" : NULL;
    loss->term = result_format(result, "of a worth (net present value) below 0, give or take %s%%.",
                               number_fixed(risk->loss_error * 100, 1).text);
}

/* Why the usual year is not the one that other results show. */
static void add_differences(Part *top, const Risk *risk) {
    bool ages = false;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        ages = ages || risk->aged.size[gear] < risk->design.size[gear];
    }
    if (ages) {
        part_note(top, "These years count its mean wear, which leaves %s; new, it saves more.",
                  design_words(top->result, risk->aged));
    }
    if (risk->extra_use > 0) {
        part_note(top, "Bills are higher than elsewhere: %s%% more everyday use is added, as unpredictable.",
                  number_label(risk->extra_use * 100, 1).text);
    }
    if (risk->trips_drawn) {
        part_note(top, "The car's trips are drawn too, and shorter at weekends, so bills differ from the year's.");
    }
}

static void add_remarks(Part *top, const Risk *risk) {
    const Spread *savings = &risk->spreads[MEASURE_SAVINGS];
    bool explained = risk->explained[risk->chief] > 0 && savings->p90 - savings->p10 > 1e-3 * fabs(savings->p50);
    add_differences(top, risk);
    if (risk->synthetic) {
        part_note(top, "From synthetic data.");
    }
    describe_estimates(top, risk->estimates);
    if (!explained && !design_is_empty(risk->design)) {
        part_note(top,
                  "Its days are nearly all alike, so this understates the risk: give it a year of weather and prices.");
    }
    if (risk->changes_from) {
        part_note(
            top,
            "Bills and savings are today's. Payback and worth also count what changes from %s, with today's spread.",
            date_words(risk->changes_from).text);
    }
    if (risk->fell_back) {
        part_note(top, "The solver fell back on a rougher method in some year, so a bill here may be too high.");
    }
    if (risk->broken > 0) {
        part_note(top, "In %d years a limit or a target was not kept.", risk->broken);
    }
    if (isnan(risk->loss_chance)) {
        part_paragraph(top, risk->of_option ? "Give the option a price to see its payback and worth."
                            : design_is_empty(risk->design)
                                ? "Give the PV or the battery a size to see what it saves."
                                : "Give the equipment its costs to see its payback and worth.");
    } else {
        part_paragraph(top, "Only one year's weather, use and prices are varied, and that year repeats. Compare also "
                            "varies price growth, the export price, battery life, yield and the controller.");
    }
    part_sentence(top, "With %s, run by %s.",
                  risk->of_option                 ? "all that the option changes"
                  : design_is_empty(risk->design) ? "nothing added"
                                                  : design_words(top->result, risk->design),
                  method_words(risk->method.text));
    if (explained) {
        part_sentence(top, "The %s matters most: it explains %.0f%% of the spread.", DRIVERS[risk->chief],
                      risk->explained[risk->chief] * 100);
    }
    part_sentence(top, "%d years were sampled.", risk->samples);
    if (risk->day_ahead) {
        part_sentence(top, "Each costs as much more as planning only a day ahead costs the home's own year.");
    }
}

static void add_spread(Part *parent, const Risk *risk, const Spread *spread, Format format) {
    const double values[] = {spread->p10, spread->p50, spread->p90, spread->mean};
    const char *const names[][2] = {{"p10", "Low"}, {"p50", "Middle"}, {"p90", "High"}, {"mean", "Mean"}};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        if (format.as == SHOW_YEARS && !isnan(values[i])) {
            describe_payback(parent, names[i][0], names[i][1], values[i], risk->years);
        } else {
            part_number(parent, names[i][0], names[i][1], values[i], format);
        }
    }
    part_number(parent, "standard_error", "give or take", spread->error, (Format){format.as, 2});
}

static void add_spreads(Part *top, const Risk *risk) {
    Part *table = top->result->csv = part_table(top, NULL, "");
    table->term = "Low, Middle, High: P10, P50 and P90. Give or take: the mean's standard error.";
    for (RiskMeasure measure = 0; measure < RISK_MEASURES; measure++) {
        const Spread *spread = &risk->spreads[measure];
        Format format = measure == MEASURE_PAYBACK ? AS_YEARS : AS_MONEY;
        Part *row = part_only(part_row(table, NULL), is_known(risk, measure) ? TO_ALL : TO_MACHINES);
        part_text(row, "measure", NULL, NAMES[measure]);
        part_text(row, NULL, "", risk_measure_title(measure));
        add_spread(row, risk, spread, format);
        part_flag(row, "synthetic", NULL, risk->synthetic);
        Part *object = part_only(part_group(top, NAMES[measure], NULL), TO_JSON);
        add_spread(object, risk, spread, format);
        part_datum(object, "low", spread->low);
        part_datum(object, "high", spread->high);
        part_numbers(object, "histogram", NULL, spread->bins, RISK_BINS, AS_SHARE);
    }
}

/* Text has no charts, so each histogram is a line of characters there. */
static void add_sketches(Part *top, const Risk *risk) {
    Part *table = part_only(part_table(top, NULL, ""), TO_TEXT);
    for (RiskMeasure measure = 0; measure < RISK_MEASURES; measure++) {
        const Spread *spread = &risk->spreads[measure];
        double highest = 0;
        for (int bin = 0; bin < RISK_BINS; bin++) {
            highest = number_max(highest, spread->bins[bin]);
        }
        char bars[RISK_BINS + 1] = "";
        for (int bin = 0; highest > 0 && bin < RISK_BINS; bin++) {
            bars[bin] = "_.:-=+*#"[(int)ceil(spread->bins[bin] / highest * 7)];
        }
        if (highest > 0 && is_known(risk, measure)) {
            Part *row = part_row(table, NULL);
            part_text(row, NULL, "", risk_measure_title(measure));
            part_number(row, NULL, "", spread->low, measure == MEASURE_PAYBACK ? AS_YEARS : AS_MONEY);
            part_text(row, NULL, "", bars);
            part_number(row, NULL, "", spread->high, measure == MEASURE_PAYBACK ? AS_YEARS : AS_MONEY);
        }
    }
}

Result *describe_risk(const Risk *risk) {
    Result *result = result_new(risk->currency.text);
    Part *top = result->top;
    add_answer(top, risk);
    add_remarks(top, risk);
    describe_design(top, risk->design);
    part_datum(top, "loss_chance", risk->loss_chance);
    part_datum(top, "loss_error", risk->loss_error);
    part_text(top, "method", NULL, risk->method.text);
    part_number(top, "samples", NULL, risk->samples, AS_COUNT);
    part_number(top, "broken_years", NULL, risk->broken, AS_COUNT);
    part_text(top, "currency", NULL, result->currency);
    part_flag(top, "synthetic", NULL, risk->synthetic);
    part_datum(top, "simple_payback_years", risk->simple_payback_years);
    add_spreads(top, risk);
    add_sketches(top, risk);
    Part *explained = part_group(top, "variance_explained", NULL);
    for (Driver driver = 0; driver < RISK_DRIVERS; driver++) {
        part_datum(explained, DRIVERS[driver], risk->explained[driver]);
    }
    return result;
}
