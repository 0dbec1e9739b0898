#include "offpeak/model/scenario.h"

#include "offpeak/base/number.h"

#include <math.h>

static const char *const KINDS[] = {"cycle", "interruptible", "flexible", "fixed", NULL};

static const Field FIELDS[] = {
    {FIELD(Appliance, name, "Name", TEXT), .help = "Shown on the screen and in results."},
    {FIELD(Appliance, kind, "Kind", CHOICE), .choices = KINDS, .fallback = "cycle",
     .help = "A cycle runs unbroken, an interruptible may pause, a flexible varies its power."},
    {FIELD(Appliance, power_kw, "Power", NUMBER), RANGE_KW(0.1),
     .help = "Its power while on; the highest power of a flexible load."},
    {FIELD(Appliance, stages_kw, "Stages", STAGES), RANGE_KW(0),
     .help = "Instead of one power: \"2.5 for 30, 0.3 for 45\" is 2.5 kW for 30 minutes, and then 0.3 kW for 45."},
    {FIELD(Appliance, runs, "Runs", RUNS),
     .help = "\"12:45 for 120 within 11:30-15:30 on mon-fri\" or \"4.5 kWh within 20:00-08:00\"."},
    {FIELD(Appliance, after, "After", TEXT),
     .help = "The appliance whose run must end first, by its short name, such as washer."},
    {FIELD(Appliance, never_with, "Never with", NAMES),
     .help = "Appliances that must not be on at the same time, by their short names: washer, dryer."},
    {FIELD(Appliance, weight, "Weight", NUMBER), RANGE("", 0, 1000, 0.5), .fallback = "1",
     .help = "How much more than other appliances it minds being moved."},
    {FIELD(Appliance, worth, "Worth", NUMBER), RANGE("money", 0, 1e6, 0.05),
     .help = "Makes each run optional: it is skipped when it would cost more than this."},
    {FIELD(Appliance, min_on_minutes, "Least on-time", INTEGER), RANGE("min", 0, MINUTES_PER_DAY, 15), .fallback = "0",
     .help = "An interruptible load stays on at least this long each time."},
    {FIELD(Appliance, min_kw, "Least power", NUMBER), RANGE_KW(0.1), .fallback = "0",
     .help = "A flexible load draws at least this throughout its window."},
    {FIELD(Appliance, preset, "Preset", PRESET),
     .help = "A common appliance, whose name, kind and power stand for keys not given."},
    {FIELD(Appliance, enabled, "In use", SWITCH), .fallback = "yes",
     .help = "With no, the home is planned without it."},
};

/* Powers from Table 4.1 of the day-ahead study and Table 1 of the sizing study (offpeak(5) names both). The stages of
 * the washer and the dishwasher, the two flexible loads and the suggested runs are our own. Chores are suggested for as
 * many days as give a usual year's kWh, and the washer and the dishwasher take turns, so that a new home has something
 * to plan on every day. */
static const Preset PRESETS[] = {
    {"washer",
     "Washing machine",
     {{"stages_kw", "2.5 for 30, 0.3 for 45, 0.6 for 15"}},
     "10:45 within 08:00-20:00 on mon wed sat"},
    {"dryer", "Clothes dryer", {{"power_kw", "2.2"}}, "13:00 for 120 within 10:00-22:00 on wed sat"},
    {"dishwasher",
     "Dishwasher",
     {{"stages_kw", "2.3 for 15, 0.2 for 30, 2.3 for 15, 0.2 for 15"}},
     "21:00 within 20:00-07:00 on tue thu fri sun"},
    {"oven", "Oven", {{"power_kw", "1.5"}}, "19:00 for 45 within 18:30-20:15 on tue thu sat sun"},
    {"rice-cooker", "Rice cooker", {{"power_kw", "0.65"}}, "19:30 for 30 within 18:00-21:00"},
    {"water-heater", "Water heater", {{"power_kw", "1.5"}}, "06:00 for 60 within 00:00-07:00"},
    {"car-charger",
     "Car charger",
     {{"kind", "interruptible"}, {"power_kw", "3.3"}},
     "19:00 for 150 within 19:00-07:30"},
    {"air-conditioner",
     "Air conditioner",
     {{"kind", "interruptible"}, {"power_kw", "1.3"}},
     "17:30 for 90 within 16:00-20:00"},
    {"iron", "Iron", {{"power_kw", "2.4"}}, "18:00 for 30 within 09:00-21:00 on sun"},
    {"microwave", "Microwave", {{"kind", "fixed"}, {"power_kw", "1.2"}}, "12:30 for 10"},
    {"kettle", "Kettle", {{"kind", "fixed"}, {"power_kw", "2"}}, "07:30 for 5"},
    {"toaster", "Toaster", {{"kind", "fixed"}, {"power_kw", "0.8"}}, "07:30 for 5"},
    {"hair-dryer", "Hair dryer", {{"kind", "fixed"}, {"power_kw", "1.8"}}, "07:15 for 10"},
    {"computer", "Computer", {{"kind", "fixed"}, {"power_kw", "0.15"}}, "09:00 for 480"},
    {"television", "Television", {{"kind", "fixed"}, {"power_kw", "0.083"}}, "20:00 for 180"},
    {"lighting", "Lighting", {{"kind", "fixed"}, {"power_kw", "0.1"}}, "18:00 for 300"},
    {"boiler", "Boiler", {{"kind", "flexible"}, {"power_kw", "2"}}, "4.5 kWh within 00:00-24:00"},
    {"pool-pump", "Pool pump", {{"kind", "flexible"}, {"power_kw", "1"}}, "3 kWh within 08:00-20:00"},
};

int appliance_run_minutes(const Appliance *appliance, const RunSpec *run) {
    int minutes = 0;
    for (size_t i = 0; i < appliance->stages_kw.count && minutes <= MINUTES_PER_DAY; i++) {
        minutes += appliance->stages_kw.items[i].minutes;
    }
    return minutes > 0 ? minutes : run->minutes;
}

double appliance_energy_kwh(const Appliance *appliance, const RunSpec *run, int from_minute, int to_minute) {
    StageList stages =
        appliance->stages_kw.count ? appliance->stages_kw : (StageList){&(Stage){appliance->power_kw, run->minutes}, 1};
    double energy = 0;
    int begins = 0;
    for (size_t i = 0; i < stages.count; i++) {
        int ends = begins + stages.items[i].minutes;
        energy += stages.items[i].power_kw * int_max(0, int_min(ends, to_minute) - int_max(begins, from_minute)) / 60;
        begins = ends;
    }
    return energy;
}

/* A file's own power replaces its preset's stages, and the other way round. */
static void check_power(Scenario *scenario, Appliance *appliance, Diagnostics *diags) {
    const SectionHead *head = &appliance->head;
    bool own_power = scenario_setting(scenario, head->name, "power_kw");
    bool own_stages = scenario_setting(scenario, head->name, "stages_kw");
    if (own_power && !own_stages) {
        appliance->stages_kw = (StageList){0};
    }
    if (own_power && own_stages) {
        diag_error(diags, scenario_origin(scenario, head, "stages_kw"), "give power_kw or stages_kw, not both");
    } else if (isnan(appliance->power_kw) && (appliance->stages_kw.count == 0 || appliance->kind == KIND_FLEXIBLE)) {
        diag_error(diags, scenario_origin(scenario, head, "power_kw"), "missing; give power_kw%s",
                   appliance->kind == KIND_FLEXIBLE ? ", the highest power of a flexible load" : " or stages_kw");
    } else if (appliance->kind == KIND_FLEXIBLE && appliance->min_kw > appliance->power_kw) {
        diag_error(diags, scenario_origin(scenario, head, "min_kw"), "is above power_kw; give at most %g",
                   appliance->power_kw);
    }
}

static const char *run_fault(const Appliance *appliance, const RunSpec *run) {
    int minutes = appliance_run_minutes(appliance, run);
    if (appliance->kind == KIND_FLEXIBLE) {
        return run->start != CLOCK_NONE || run->opens == CLOCK_NONE
                   ? "needs an energy and a window, such as \"4.5 kWh within 20:00-08:00\""
                   : NULL;
    }
    if (run->start == CLOCK_NONE) {
        return "gives an energy; set kind = flexible, or write a time such as \"12:45 for 120\"";
    }
    if (minutes == 0) {
        return "has no length; write it as in \"12:45 for 120\", or give stages_kw";
    }
    if (run->minutes > 0 && run->minutes != minutes) {
        return "differs in length from stages_kw; leave out its \"for\"";
    }
    return minutes > MINUTES_PER_DAY ? "is longer than a day; give at most 1440 minutes" : NULL;
}

/* The clock minutes that a run is sure to occupy: all of a run that cannot move, or a flexible run's window. */
static bool sure_span(const Appliance *appliance, const RunSpec *run, int *from, int *minutes) {
    bool flexible = appliance->kind == KIND_FLEXIBLE;
    *from = flexible ? run->opens : run->start;
    *minutes = flexible ? run_window_minutes(run) : appliance_run_minutes(appliance, run);
    return flexible || appliance->kind == KIND_FIXED || run->opens == CLOCK_NONE;
}

static bool share_dates(When a, When b) {
    return (!a.weekdays || !b.weekdays || (a.weekdays & b.weekdays)) &&
           (!a.months || !b.months || (a.months & b.months));
}

static bool runs_into(const Appliance *appliance, const RunSpec *a, const RunSpec *b) {
    int a_from = 0;
    int a_minutes = 0;
    int b_from = 0;
    int b_minutes = 0;
    if (!sure_span(appliance, a, &a_from, &a_minutes) || !sure_span(appliance, b, &b_from, &b_minutes)) {
        return false;
    }
    When next_day = {(uint8_t)((a->when.weekdays << 1 | a->when.weekdays >> 6) & 0x7F), a->when.months, NULL};
    return b_from >= a_from ? b_from < a_from + a_minutes && share_dates(a->when, b->when)
                            : b_from + MINUTES_PER_DAY < a_from + a_minutes && share_dates(next_day, b->when);
}

static void check_runs(Scenario *scenario, const Appliance *appliance, Diagnostics *diags) {
    Origin origin = scenario_origin(scenario, &appliance->head, "runs");
    RunList runs = appliance->runs;
    if (runs.count > MOST_RUNS_A_DAY) {
        diag_error(diags, origin, "lists %zu runs; give at most %d", runs.count, MOST_RUNS_A_DAY);
        return;
    }
    if (runs.count == 0) {
        diag_warn(diags, origin, "none given, so %s is never on", appliance->name);
    }
    for (size_t i = 0; i < runs.count; i++) {
        const char *fault = run_fault(appliance, &runs.items[i]);
        if (fault) {
            diag_error(diags, origin, "run %zu %s", i + 1, fault);
        }
        for (size_t j = 0; !fault && j < i; j++) {
            if (!run_fault(appliance, &runs.items[j]) && (runs_into(appliance, &runs.items[i], &runs.items[j]) ||
                                                          runs_into(appliance, &runs.items[j], &runs.items[i]))) {
                diag_error(diags, origin, "runs %zu and %zu overlap; move one, or make it an appliance of its own",
                           j + 1, i + 1);
            }
        }
    }
}

static void check_partner(Scenario *scenario, const Appliance *appliance, const char *key, const char *id,
                          Diagnostics *diags) {
    Origin origin = scenario_origin(scenario, &appliance->head, key);
    const Appliance *partner = scenario_appliance(scenario, id);
    if (!partner) {
        Suggestion suggestion = {.word = id};
        for (size_t i = 0; i < scenario->appliance_count; i++) {
            if (&scenario->appliances[i] != appliance) {
                suggestion_offer(&suggestion, scenario->appliances[i].head.id);
            }
        }
        diag_error(diags, origin, "there is no [appliance.%s]; %s%s%s", id,
                   suggestion.nearest ? "did you mean " : "add it or remove this key",
                   suggestion.nearest ? suggestion.nearest : "", suggestion.nearest ? "?" : "");
    } else if (partner == appliance) {
        diag_error(diags, origin, "names the appliance itself; name another");
    } else if (partner->kind == KIND_FLEXIBLE || appliance->kind == KIND_FLEXIBLE) {
        diag_error(diags, origin,
                   "a flexible load has no on and off to arrange; make it interruptible, or remove this key");
    }
}

static void check_order(Scenario *scenario, const Appliance *appliance, Diagnostics *diags) {
    check_partner(scenario, appliance, "after", appliance->after, diags);
    const Appliance *earlier = scenario_appliance(scenario, appliance->after);
    for (size_t hops = 0; earlier && earlier != appliance && earlier->after && hops < scenario->appliance_count;
         hops++) {
        earlier = scenario_appliance(scenario, earlier->after);
        if (earlier == appliance) {
            diag_error(diags, scenario_origin(scenario, &appliance->head, "after"),
                       "%s in turn comes after %s; remove one of the after keys", appliance->after, appliance->head.id);
        }
    }
}

static void check(Scenario *scenario, SectionHead *head, Diagnostics *diags) {
    Appliance *appliance = (Appliance *)head;
    const Preset *preset = section_preset(&section_appliance, appliance->preset);
    if (!appliance->name) {
        appliance->name = preset ? preset->label : head->id;
    }
    check_power(scenario, appliance, diags);
    check_runs(scenario, appliance, diags);
    if (appliance->after) {
        check_order(scenario, appliance, diags);
    }
    for (size_t i = 0; i < appliance->never_with.count; i++) {
        check_partner(scenario, appliance, "never_with", appliance->never_with.items[i], diags);
    }
}

const Section section_appliance = {"appliance",
                                   "Appliance",
                                   SECTION_FIELDS(FIELDS),
                                   SECTION_REPEATED(Appliance, appliances, appliance_count, MOST_APPLIANCES),
                                   .presets = PRESETS,
                                   .preset_count = COUNT_OF(PRESETS),
                                   .check = check};
