/* Whatever is missing from an option, or could turn its verdict round. */
#include "offpeak/view/describe/option.h"

#include "offpeak/base/number.h"
#include "offpeak/view/describe/cash_flow.h"
#include "offpeak/view/describe/estimates.h"
#include "offpeak/view/describe/year.h"

#include <math.h>

static void add_not_owned(Part *parent, const Scenario *home) {
    Design tried = design_of(home);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        tried.size[gear] *= scenario_setting(home, gear_section(home, gear), gear_names(gear)->owned_key) != NULL;
    }
    if (!design_is_empty(tried)) {
        Text words = {0};
        design_describe(tried, &words);
        part_note(parent, "Today's home has %s more than it owns, at no cost.", words.chars);
        text_free(&words);
    }
}

/* Whatever could turn its verdict round. */
static void add_doubts(Part *parent, const Comparison *comparison, const Candidate *option) {
    Result *result = parent->result;
    const char *name = describe_name(result, option);
    const Appraisal *appraisal = &option->appraisal;
    if (option->variant.price > 0 && option->variant.price < option->yearly_saving / 12 &&
        !design_is_empty(option->added)) {
        part_note(parent, "Check the price of %s: it is read as %s.", name,
                  result_money(result, appraisal->outlay).text);
    }
    if (option->scenario->meter.record &&
        design_total(design_in_use(option->scenario), GEAR_PV) < roofs_in_meter_kw(comparison->today->scenario)) {
        part_note(parent, "%s still has your panels: their output is in the meter's readings.", name);
    }
    if (appraisal->npv < 0 && option->shipped_appraisal.npv > 0) {
        part_note(parent, "With timers alone, in today's home too, %s would gain %s.", name,
                  result_money(result, option->shipped_appraisal.npv).text);
    }
    Terms terms = terms_of(option->scenario);
    const Year *improvable = (appraisal->npv > 0 ? comparison->today : option)->year;
    double gap = improvable ? improvable->gap : 0;
    if (isfinite(gap) && gap >= 1 && gap * finance_annuity(&terms.finance) > fabs(appraisal->npv)) {
        part_note(parent, "%s is too close to call: a better plan could be worth up to %s a year.", name,
                  result_money(result, gap).text);
    }
}

/* The bill, with everything new, in the phase that holds on a date. */
static double bill_on(const Candidate *home, Date date) {
    int phase = 0;
    for (const Scenario *next = home->scenario->next; next && next->begun_by->from <= date; next = next->next) {
        phase++;
    }
    return home->later_bills[phase];
}

/* The table's bills are those of the scenario's date, so each later change that moves the saving is told. */
static void add_later_saving(Part *parent, const Comparison *comparison, const Candidate *option) {
    const Scenario *next[] = {comparison->today->scenario->next, option->scenario->next};
    double before = option->yearly_saving;
    while (next[0] || next[1]) {
        size_t side = !next[0] || (next[1] && next[1]->begun_by->from < next[0]->begun_by->from);
        const Later *later = next[side]->begun_by;
        double saving =
            bill_on(comparison->today, later->from) - bill_on(option, later->from) - option->variant.yearly_cost;
        if (fabs(saving - before) >= 0.5) {
            part_note(parent, "%s: from %s, %s %s %s a year, at today's prices. Its worth counts that.", later->name,
                      date_words(later->from).text, describe_name(parent->result, option),
                      saving < 0 ? "loses" : "saves", result_money(parent->result, fabs(saving)).text);
        }
        before = saving;
        next[side] = next[side]->next;
    }
}

/* A gap of more than this share of what a year buys and sells is wide. */
static const double WIDE_GAP = 0.01;

static void add_solver_notes(Part *parent, const Candidate *option, const char *name) {
    const Year *year = option->year;
    if (option->fell_back) {
        part_note(parent, "For %s the solver fell back on a rougher method, so a bill may be higher than it need be.",
                  name);
    }
    bool perfect = year && option->scenario->year.foresight == FORESIGHT_PERFECT;
    if (perfect &&
        year->gap > number_max(1, WIDE_GAP * (fabs(year->outcome.trade.bought) + fabs(year->outcome.trade.sold)))) {
        part_note(parent,
                  isfinite(year->gap) ? "A better plan for %s is not ruled out: it could save up to %s a year more."
                                      : "How far the plan for %s is from the best is not known.",
                  name, result_money(parent->result, isfinite(year->gap) ? year->gap : 0).text);
    }
}

/* A new battery's standby is told among the cautions once it uses this share of what the home used before. */
static const double HEAVY_STANDBY = 0.1;

static void add_standby(Part *parent, const Comparison *comparison, const Candidate *option) {
    const Problem *today = comparison->today->year->problem;
    double more_kw = problem_standby_kw(option->year->problem) - problem_standby_kw(today);
    double kwh = more_kw * today->slots * today->hours / option->scenario->year.span_years;
    if (kwh > HEAVY_STANDBY * comparison->today->year->total.load_kwh) {
        part_note(parent, "The battery of %s draws %s W on standby, %s kWh a year; check that on its data sheet.",
                  describe_name(parent->result, option), number_label(more_kw * 1000, 0).text,
                  money_grouped(round(kwh / 10) * 10, 0).text);
    }
}

void describe_cautions(Part *parent, const Comparison *comparison, const Candidate *option) {
    const char *name = describe_name(parent->result, option);
    if (option->trouble) {
        part_note(parent, "%s has no %s: %s.", name, option->year ? "value" : "bill", option->trouble);
    }
    if (option == comparison->today) {
        describe_estimates_note(parent, comparison->estimates);
        describe_unseen_use(parent, comparison->estimates);
        add_not_owned(parent, option->scenario);
    }
    const Year *today = comparison->today->year;
    if (option->year && option->year->problem->synthetic && !(today && today->problem->synthetic)) {
        part_note(parent, "%s rests on synthetic data.", name);
    }
    if (option->year && scenario_setting(option->scenario, "tariff", "example_rates") &&
        (option == comparison->today || !scenario_setting(comparison->today->scenario, "tariff", "example_rates"))) {
        part_note(parent, "Some of the rates of %s are only examples.", name);
    }
    add_solver_notes(parent, option, name);
    if (option->year) {
        describe_burners(parent, option == comparison->today ? "the home today" : name, option->year);
    }
    if (!option->valued) {
        return;
    }
    const Scenario *scenario = option->scenario;
    if (option->unpriced) {
        part_note(parent, "%s has no price, so its equipment counts as free.", name);
    }
    bool lasts_for_ever = false;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        const Battery *battery = gear_battery(scenario, gear);
        lasts_for_ever =
            lasts_for_ever || (battery && option->added.size[gear] > 0 && battery->purchase.life_years == 0);
    }
    add_standby(parent, comparison, option);
    if (lasts_for_ever) {
        part_note(parent, "The battery of %s has no life given, so it lasts for ever; most last 10 to 15 years.", name);
    }
    add_doubts(parent, comparison, option);
    describe_life_left(parent, name, &option->appraisal, scenario->finance.salvage);
    add_later_saving(parent, comparison, option);
    if (option->investment.outlay > scenario->finance.budget) {
        part_note(parent, "%s is over the budget of %s.", name,
                  result_money(parent->result, scenario->finance.budget).text);
    }
    if (scenario->general.date != comparison->today->scenario->general.date) {
        part_note(parent, "The year of %s starts on another date than today's, %s.", name,
                  date_words(scenario->general.date).text);
    }
}
