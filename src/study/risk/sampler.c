#include "offpeak/study/risk/sampler.h"

#include "offpeak/base/number.h"
#include "offpeak/plan/charges/fuel.h"
#include "offpeak/plan/charges/layout.h"
#include "offpeak/plan/problem/sides.h"
#include "offpeak/plan/problem/sized.h"
#include "offpeak/study/rules/rules.h"
#include "offpeak/study/year/control.h"
#include "offpeak/study/year/foresight.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int sampler_season(Date date) {
    return date_to_civil(date).month % 12 / 3;
}

/* A normal variable, drawn again until it lies within its limits. */
static double normal_within(Random *random, double mean, double spread, double low, double high) {
    for (int tries = 0; tries < 1000; tries++) {
        double value = mean + spread * random_normal(random);
        if (value >= low && value <= high) {
            return value;
        }
    }
    return number_clamp(mean, low, high);
}

Trip sampler_trip(const Scenario *scenario, bool weekend, Random *random) {
    const RiskSettings *risk = &scenario->risk;
    const Car *car = &scenario->cars[0];
    double spread = risk->time_spread_hours * 60;
    double usual_trip = number_max(100 * (car->soc_depart - car->soc_arrive), 0.01);
    double log_mean = isnan(risk->trip_log_mean) ? log(usual_trip) - risk->trip_log_spread * risk->trip_log_spread / 2
                                                 : risk->trip_log_mean;
    Trip trip;
    trip.departs = normal_within(random, car->depart, spread, risk->depart_earliest, risk->depart_latest);
    trip.arrives = normal_within(random, car->arrive, spread, risk->arrive_earliest, risk->arrive_latest);
    trip.wanted =
        number_clamp(car->soc_depart + risk->wanted_spread * random_normal(random), car->soc_min, car->soc_max);
    trip.used = exp(log_mean + risk->trip_log_spread * random_normal(random)) / 100;
    if (weekend) {
        double shortening = (trip.arrives - trip.departs) * (1 - risk->weekend_share) / 2;
        trip =
            (Trip){trip.departs + shortening, trip.arrives - shortening, trip.wanted, trip.used * risk->weekend_share};
    }
    return trip;
}

/* 365 days of 24 hours, with the battery and nothing else that is planned. */
static Problem *make_frame(const Scenario *scenario, Problem *unit, Diagnostics *diags) {
    Problem *frame = problem_variant(unit);
    frame->horizon = horizon_make(zone_find("UTC"), unit->horizon.date, 0, SAMPLE_DAYS, unit->horizon.step_minutes);
    frame->slots = frame->horizon.slots;
    frame->device_count = frame->run_count = frame->run_slots = 0;
    frame->store_count = unit->battery_count;
    frame->store_steps = frame->store_count * frame->slots;
    charges_lay(frame, scenario);
    fuels_lay(frame, scenario, diags);
    Sides *sides = sides_copy(frame);
    if (sides) {
        sides->burners[BURNER_TANK] = sides->burners[BURNER_ROOM] = (Burner){0};
    }
    BatteryModel *models = ARENA_COPY(&frame->arena, BatteryModel, unit->battery_models, unit->battery_model_count);
    Store *stores = ARENA_NEW(&frame->arena, Store, unit->battery_count);
    for (int b = 0; b < unit->battery_count; b++) {
        models[b].unit.count = frame->slots;
        problem_level_store(frame, &models[b].unit);
        double *reserve = problem_filled(frame, frame->slots, 0);
        for (int t = 0; t < frame->slots; t++) {
            reserve[t] = unit->battery_models[b].unit.low[int_min(t, unit->slots - 1)];
        }
        models[b].unit.low = reserve;
        stores[b] = models[b].unit;
        stores[b].offset = b * frame->slots;
    }
    frame->battery_models = models;
    frame->stores = stores;
    return frame;
}

/* Trips are drawn for a home's only car, if it is away once a day, within the limits in [risk]. */
static bool commutes(const Scenario *scenario) {
    const RiskSettings *risk = &scenario->risk;
    const Car *car = &scenario->cars[0];
    return scenario->car_count == 1 && !circuit_of(scenario, section_car.name) &&
           car->depart >= risk->depart_earliest && car->depart <= risk->depart_latest &&
           car->arrive >= risk->arrive_earliest && car->arrive <= risk->arrive_latest &&
           !scenario_setting(scenario, "ev", "stays") && isnan(car->trip_kwh);
}

bool sampler_open(Sampler *sampler, const Scenario *scenario, HouseholdForm form, Diagnostics *diags) {
    *sampler = (Sampler){.scenario = scenario, .per_day = MINUTES_PER_DAY / scenario->general.step_minutes};
    sampler->home = household_new(scenario, form);
    if (!household_open(sampler->home, diags)) {
        return false;
    }
    Problem *unit = sampler->unit = control_real_home(scenario, household_problem(sampler->home));
    sampler->frame = make_frame(scenario, unit, diags);
    for (int season = 0; season < SEASONS; season++) {
        sampler->days[season] = ARENA_NEW(&sampler->frame->arena, int, unit->horizon.days);
    }
    for (int day = 0; day < unit->charges.dates.count; day++) {
        Period date = unit->charges.dates.items[day];
        int season = sampler_season(unit->horizon.date + day);
        if (date.end - date.first == sampler->per_day) {
            sampler->days[season][sampler->day_counts[season]++] = date.first;
        }
    }
    for (int day = 0; day < SAMPLE_DAYS; day++) {
        sampler->seasons[day] = sampler_season(unit->horizon.date + day);
    }
    const Store *stay = problem_store(unit, STORE_CAR);
    if (stay && !commutes(scenario)) {
        problem_add_car(sampler->frame, scenario);
        diag_note(diags, scenario_origin(scenario, &scenario->cars[stay->owner].head, "stays"),
                  "every sampled year keeps the car's stays as given: its hours and distances are not varied");
    } else if (stay) {
        sampler->stay = *stay;
        sampler->stay.count = 2 * sampler->per_day;
        problem_level_store(sampler->frame, &sampler->stay);
    }
    return true;
}

void sampler_close(Sampler *sampler) {
    problem_release(sampler->frame);
    problem_release(sampler->unit);
    household_free(sampler->home);
}

/* The car comes back with what it wanted, less its trip. It wants no more than it can get, with room to spare for the
 * house; the year's first and last stays are cut at its ends. */
static void draw_stays(const Sampler *sampler, Random *random, Sample *sample) {
    Problem *year = sample->unit;
    const Car *car = &sampler->scenario->cars[0];
    Store *stores = ARENA_NEW(&year->arena, Store, year->store_count + SAMPLE_DAYS + 1);
    for (int s = 0; s < year->store_count; s++) {
        stores[s] = year->stores[s];
    }
    double *driven = problem_filled(year, SAMPLE_DAYS + 1, 0);
    sample->driven_by_day = driven;
    Store stay = sampler->stay;
    stay.first = 0;
    stay.initial = number_clamp(car->soc_depart, car->soc_min, car->soc_max) * stay.capacity;
    for (int day = 0; day <= SAMPLE_DAYS; day++) {
        Trip trip = sampler_trip(sampler->scenario, date_weekday(year->horizon.date + day) >= 5, random);
        int leaves = day == SAMPLE_DAYS
                         ? year->slots
                         : day * sampler->per_day + (int)lround(trip.departs / year->horizon.step_minutes);
        stay.count = int_max(0, leaves - stay.first);
        stay.offset = year->store_steps;
        stay.final_low =
            number_min(trip.wanted * stay.capacity, stay.initial + 0.8 * stay.count * stay.gain[0] * stay.charge_kw);
        stay.final_low =
            day == SAMPLE_DAYS
                ? stay.initial
                : number_min(stay.final_low, number_max(stay.initial, stay.high[0] - stay.least_kw * stay.gain[0]));
        stores[year->store_count] = stay;
        year->store_count += stay.count > 0;
        year->store_steps += stay.count;
        double on_leaving = number_max(stay.final_low, stay.discharge_kw > 0 ? stay.low[0] : stay.initial);
        stay.first = int_max(leaves, day * sampler->per_day + (int)lround(trip.arrives / year->horizon.step_minutes));
        stay.initial = number_max(stay.low[0], on_leaving - trip.used * stay.capacity);
        driven[day] = day < SAMPLE_DAYS ? on_leaving - stay.initial : 0;
        sample->driven_kwh += driven[day];
    }
    year->stores = stores;
}

static double *gather(const Sampler *sampler, Problem *year, const double *values, const int *firsts) {
    double *drawn = ARENA_NEW(&year->arena, double, year->slots);
    for (int day = 0; day < SAMPLE_DAYS; day++) {
        memcpy(drawn + day * sampler->per_day, values + firsts[day], sizeof(double) * (size_t)sampler->per_day);
    }
    return drawn;
}

static Sample assemble(const Sampler *sampler, Random random, const int *firsts, const double *const loads[2]) {
    const Problem *source = sampler->unit;
    Problem *year = problem_variant(sampler->frame);
    const double **series[] = {&year->buy, &year->sell, &year->import_limit_kw, &year->export_limit_kw};
    for (size_t i = 0; i < COUNT_OF(series); i++) {
        *series[i] = gather(sampler, year, *series[i], firsts);
    }
    const double **arrays[MOST_SIDE_ARRAYS];
    for (int i = sides_arrays(sides_copy(year), arrays); i-- > 0;) {
        *arrays[i] = gather(sampler, year, *arrays[i], firsts);
    }
    Plant *plants = ARENA_COPY(&year->arena, Plant, source->plants, source->plant_count);
    for (int i = 0; i < source->plant_count; i++) {
        plants[i].yield = plants[i].actual_yield = gather(sampler, year, plants[i].yield, firsts);
    }
    problem_set_plants(year, plants, source->plant_count);
    double *first_kw = gather(sampler, year, loads[0], firsts);
    double *second_kw = gather(sampler, year, loads[1], firsts);
    double share = sampler->scenario->risk.unpredictable_load;
    for (int day = 0, t = 0; day < SAMPLE_DAYS; day++) {
        for (int i = 0; i < sampler->per_day; i++, t++) {
            double extra_kw =
                share * random_unit(&random) * (source->base_kw[firsts[day] + i] - problem_standby_kw(source));
            first_kw[t] += extra_kw;
            second_kw[t] += extra_kw;
        }
    }
    year->base_kw = first_kw;
    Sample sample = {year, {first_kw, second_kw}, 0, NULL};
    if (sampler->stay.count > 0) {
        draw_stays(sampler, &random, &sample);
    }
    return sample;
}

Sample sampler_draw(const Sampler *sampler, uint64_t seed, uint64_t number, const double *const loads[2]) {
    Random random = random_start(seed, number);
    int firsts[SAMPLE_DAYS];
    for (int day = 0, left = 0, index = 0; day < SAMPLE_DAYS; day++, left--, index++) {
        int season = sampler->seasons[day];
        if (left == 0 || season != sampler->seasons[day - 1]) {
            index = random_below(&random, sampler->day_counts[season]);
            left = sampler->scenario->risk.stretch_days;
        }
        firsts[day] = sampler->days[season][index % sampler->day_counts[season]];
    }
    return assemble(sampler, random, firsts, loads);
}

/* A day on which the clock changes gives way to a neighbour. */
Sample sampler_vary(const Sampler *sampler, uint64_t seed, uint64_t number, const double *const loads[2]) {
    const PeriodList *dates = &sampler->unit->charges.dates;
    int years = int_max(1, dates->count / SAMPLE_DAYS);
    int begin = (int)(number % (uint64_t)years) * dates->count / years;
    int firsts[SAMPLE_DAYS];
    for (int day = 0; day < SAMPLE_DAYS; day++) {
        const Period *date = &dates->items[int_min(begin + day, dates->count - 1)];
        firsts[day] = (date->end - date->first == sampler->per_day ? date : day > 0 ? date - 1 : date + 1)->first;
    }
    return assemble(sampler, random_start(seed, ~number), firsts, loads);
}

double *sampler_load(const Sampler *sampler, const Problem *problem, const Schedule *schedule) {
    double *house_kw = NEW(double, problem->slots);
    schedule_house_kw(problem, schedule, house_kw);
    for (int t = 0; t < problem->slots; t++) {
        house_kw[t] += problem_standby_kw(sampler->unit) - problem_standby_kw(problem);
    }
    return house_kw;
}

Trade sampler_side_trade(const Problem *problem, const Schedule *schedule) {
    Trade trade = {0};
    double hours = problem->hours / round(long_plan_years(problem));
    for (const Store *store = problem->stores; store < problem->stores + problem->store_count; store++) {
        const Burner *boiler = problem_boiler(problem, store);
        bool apart = store->circuit && store->kind != STORE_CAR;
        for (int k = 0; apart && k < store->count; k++) {
            trade.bought += schedule_electric_kw(schedule, store, k) * hours *
                            problem->sides->circuits[store->circuit - 1].price[problem_slot(problem, store->first + k)];
        }
        for (int t = 0; boiler && t < store->count; t++) {
            trade.fuel[boiler->fuel] +=
                schedule_burnt_kw(schedule, store_boiler(store), t) * hours * boiler->burns[t] * boiler->price[t];
        }
    }
    return trade;
}

double *sampler_rules_load(const Sampler *sampler, Design design, Trade *sides) {
    Problem *problem = problem_sized(sampler->unit, design_sum(sampler->home->base, design));
    Schedule schedule = rules_schedule(problem, &sampler->scenario->rules);
    double *house_kw = sampler_load(sampler, problem, &schedule);
    *sides = sampler_side_trade(problem, &schedule);
    schedule_free(&schedule);
    problem_release(problem);
    return house_kw;
}

Problem *sample_problem(const Sampler *sampler, const Sample *sample, int load, Design design) {
    Problem *problem = problem_sized(sample->unit, design_sum(sampler->home->base, design));
    problem->base_kw = problem_carry_load(sample->unit, problem, sample->house_kw[load]);
    return problem;
}
