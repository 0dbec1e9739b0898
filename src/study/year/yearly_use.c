#include "offpeak/study/year/yearly_use.h"

#include "offpeak/model/climate/home_use.h"
#include "offpeak/model/guesses.h"
#include "offpeak/plan/problem/schedule.h"
#include "offpeak/plan/problem/sized.h"

static double sum(const double *values, int count) {
    double total = 0;
    for (int i = 0; i < count; i++) {
        total += values[i];
    }
    return total;
}

static void add_use(YearlyUse *use, const char *name, double kwh) {
    if (kwh < 0.5) {
        return;
    }
    int place = use->count++;
    for (; place > 0 && use->uses[place - 1].kwh < kwh; place--) {
        use->uses[place] = use->uses[place - 1];
    }
    use->uses[place] = (Use){.name = label_format("%s", name), .kwh = kwh};
    use->total_kwh += kwh;
}

static double stores_kw(const Problem *problem, const Schedule *usual, StoreKind kind) {
    double total = 0;
    for (const Store *store = problem->stores; store < problem->stores + problem->store_count; store++) {
        for (int k = 0; store->kind == kind && k < store->count; k++) {
            total += schedule_electric_kw(usual, store, k);
        }
    }
    return total;
}

static double device_kw(const Problem *problem, const Device *device) {
    double total = 0;
    for (int r = device->first_run; r < device->first_run + device->run_count; r++) {
        const Run *run = &problem->runs[r];
        total += run->store == NO_INDEX
                     ? sum(run->profile_kw, run->length)
                     : sum(problem->stores[run->store].baseline_kw, problem->stores[run->store].count);
    }
    return total;
}

/* A synthetic load is made of parts, and those that follow the weather get lines of their own. */
static void add_base_load(YearlyUse *use, const Scenario *scenario, double kwh) {
    static const char *const NAMES[LOAD_PARTS] = {"Household", "Electric heating", "Air conditioning"};
    const UseMix *mix = guess_is_made(scenario, GUESS_TIMES) ? scenario->data.use : NULL;
    double parts[LOAD_PARTS] = {0};
    for (UsePart part = 0; mix && part < LOAD_PARTS; part++) {
        for (int m = 0; m < MONTHS_PER_YEAR; m++) {
            parts[part] += mix->kwh.of[part][m] * mix->scale[m];
        }
    }
    double all = sum(parts, LOAD_PARTS);
    for (UsePart part = 0; part < LOAD_PARTS; part++) {
        add_use(use, NAMES[part], kwh * (all > 0 ? parts[part] / all : part == LOAD_EVERYDAY));
    }
    use->split_by_weather = use->count > 1;
    const Site *site = &scenario->data.site;
    use->inferred =
        use->split_by_weather && scenario->bills.in_use &&
        ((parts[LOAD_HEATING] > 0 && !site->electric_heating) || (parts[LOAD_COOLING] > 0 && !site->electric_cooling));
}

YearlyUse *yearly_use_of(const Scenario *scenario, Diagnostics *diags) {
    Horizon horizon = year_horizon(scenario);
    Problem *problem = problem_build(scenario, &horizon, diags);
    if (!problem) {
        return NULL;
    }
    YearlyUse *use = NEW(YearlyUse, 1);
    double hours = problem->hours / scenario->year.span_years;
    Schedule usual = schedule_new(problem);
    double standby_kwh = problem_standby_kw(problem) * problem->slots * hours;
    add_base_load(use, scenario, sum(problem->base_kw, problem->slots) * hours - standby_kwh);
    add_use(use, "Battery standby", standby_kwh);
    add_use(use, "Car", stores_kw(problem, &usual, STORE_CAR) * hours);
    add_use(use, "Hot water", stores_kw(problem, &usual, STORE_TANK) * hours);
    add_use(use, scenario->room.mode == ROOM_COOL ? "Air conditioner" : "Heat pump",
            stores_kw(problem, &usual, STORE_ROOM) * hours);
    schedule_free(&usual);
    for (int c = 0; problem->sides && c < problem->sides->circuit_count; c++) {
        add_use(use, problem->sides->circuits[c].name,
                sum(problem->sides->circuits[c].fixed_kw, problem->slots) * hours);
    }
    for (int d = 0; d < problem->device_count; d++) {
        add_use(use, problem->devices[d].name, device_kw(problem, &problem->devices[d]) * hours);
    }
    for (int i = 0; i < use->count; i++) {
        use->uses[i].share = use->uses[i].kwh / use->total_kwh;
    }
    use->generation_kwh = (sum(problem->pv_kw, problem->slots) + sum(problem->wind_kw, problem->slots)) * hours;
    use->is_net = scenario->meter.head.name && scenario->meter.generation.form == SERIES_ABSENT &&
                  problem_metered_kw(problem) && sum(problem_metered_kw(problem), problem->slots) > 0;
    use->is_as_metered = use->is_net && use->count == 1 && problem->battery_count == 0 &&
                         use->generation_kwh < sum(problem_metered_kw(problem), problem->slots) * hours + 0.5;
    problem_release(problem);
    return use;
}
