/* What must hold of any horizon's plan and bound, on seeded random homes and tariffs. HOMES=n tries more. */
#include "support/check.h"
#include "support/homes.h"
#include "support/random_home.h"
#include "support/random_tariff.h"

#include "offpeak/base/number.h"
#include "offpeak/io/scenario/scenario_file.h"
#include "offpeak/plan/charges/costs.h"
#include "offpeak/plan/problem/assembly.h"
#include "offpeak/study/rules/rules.h"
#include "offpeak/study/year/day_ahead.h"
#include "offpeak/study/year/foresight.h"

#include <stdlib.h>
#include <string.h>

/* Each day has other prices and sun. */
static void vary_days(Problem *problem, Random *random) {
    double *buy = problem_scaled(problem, problem->buy, 1);
    double *pv_kw = problem_scaled(problem, problem->pv_kw, 1);
    for (int day = 0; day < problem->charges.dates.count; day++) {
        double dearer = random_between(random, 0.8, 1.3);
        double sun = random_unit(random);
        for (int t = problem->charges.dates.items[day].first; t < problem->charges.dates.items[day].end; t++) {
            buy[t] *= dearer;
            pv_kw[t] *= sun;
        }
    }
    problem->sell = memcmp(problem->sell, problem->buy, sizeof *buy * (size_t)problem->slots) ? problem->sell : buy;
    problem->buy = buy;
    problem->pv_kw = pv_kw;
    problem->plant_count = 0;
    Run *runs = ARENA_COPY(&problem->arena, Run, problem->runs, problem->run_count);
    problem->runs = runs;
    problem_price_runs(problem, runs);
}

static Problem *random_days(int seed, HomeKind kind, int days) {
    Random random = random_start((uint64_t)seed, 13);
    char *home = random_home((uint64_t)seed, kind, 60);
    Text text = {0};
    text_add(&text, home);
    if (!strstr(home, "[tariff]") && seed % 3 > 0) {
        text_add(&text, "[tariff]\n");
        random_tariff_rules(&random, days, &text);
    }
    Diagnostics diags = {0};
    Document *document = document_parse("home.ini", text.chars);
    Scenario *scenario = scenario_load(document, NULL, NULL, &diags);
    Horizon horizon = horizon_make(zone_find("UTC"), scenario ? scenario->general.date : 0, 0, days, 60);
    Problem *problem = scenario ? problem_build(scenario, &horizon, &diags) : NULL;
    if (problem) {
        vary_days(problem, &random);
    }
    scenario_free(scenario);
    document_free(document);
    diag_free(&diags);
    text_free(&text);
    free(home);
    return problem;
}

static void assert_ordered(double low, double high, const char *what, int seed) {
    if (!(low <= high + 1e-3)) {
        fail_msg("home %d: %s: %.5f is above %.5f", seed, what, low, high);
    }
}

/* Counts the homes with choices, and those without. */
static void check_against_glpk(int seed, int counts[2]) {
    Problem *problem = random_days(seed, seed % 2 ? HOME_ANYTHING : HOME_KERNEL, 2);
    if (!problem) {
        return;
    }
    LongPlan plan = foresight_plan(problem, NULL, NULL);
    Milp milp;
    milp_build(&milp, problem, (MilpOptions){0});
    LpResult exact = lp_solve(&milp.lp, &(LpOptions){.node_limit = 60, .cost_scale = problem->price_scale});
    bool linear = !problem_has_free_runs(problem);
    for (int c = 0; c < milp.lp.column_count; c++) {
        linear = linear && milp.lp.columns[c].kind == LP_REAL;
    }
    assert_ordered(exact.bound, plan.objective, "GLPK's bound against the plan", seed);
    if (exact.values) {
        Schedule best = schedule_new(problem);
        milp_read(&milp, exact.values, &best);
        assert_ordered(plan.bounds.objective, exact.objective, "the bound against GLPK's plan", seed);
        assert_ordered(plan.bounds.bill, costs_bill(problem, &best), "the bill's bound", seed);
        assert_false(plan.fell_back && linear);
        if (linear) {
            assert_ordered(plan.objective, exact.objective, "a linear program's plan", seed);
            assert_ordered(exact.objective, plan.bounds.objective, "a linear program's bound", seed);
        }
        counts[linear]++;
        schedule_free(&best);
    }
    lp_result_free(&exact);
    milp_free(&milp);
    schedule_free(&plan.schedule);
    problem_release(problem);
}

TEST(glpk_lies_between_the_bound_and_the_plan_and_meets_both_where_there_is_no_choice) {
    int counts[2] = {0};
    for (int seed = 1; seed <= random_home_count(90); seed++) {
        check_against_glpk(seed, counts);
    }
    assert_true(counts[0] >= 25 && counts[1] >= 5);
}

typedef enum { MORE_BATTERY, MORE_PV, WIDER_WINDOWS, CHANGES } Change;

/* The home with less of something, so that the whole can do all that this one can. */
static Problem *lessened(Problem *problem, Change change) {
    Problem *less = problem_variant(problem);
    Store *stores = ARENA_COPY(&less->arena, Store, problem->stores, problem->store_count);
    Run *runs = ARENA_COPY(&less->arena, Run, problem->runs, problem->run_count);
    less->stores = stores;
    less->runs = runs;
    if (change == MORE_BATTERY && problem->battery_count > 0 && !store_starts_outside(stores)) {
        stores->high =
            problem_filled(less, stores->count, number_max(stores->final_low, (stores->initial + stores->high[0]) / 2));
        stores->discharge_kw /= 2;
    } else if (change == MORE_PV && !problem->must_run_kw) {
        less->pv_kw = problem_scaled(less, problem->pv_kw, 0.6);
    }
    for (Run *run = runs; change == WIDER_WINDOWS && run < runs + problem->run_count; run++) {
        if (run->length > 0 && run->close - run->open > run->length + 1) {
            run_hold(run, run->open + 1, run->close - 1);
        }
    }
    return less;
}

TEST(more_equipment_or_a_wider_window_never_makes_the_best_plan_dearer) {
    int compared = 0;
    for (int seed = 1; seed <= random_home_count(45); seed++) {
        Problem *problem = random_days(seed, seed % 4 ? HOME_ANYTHING : HOME_KERNEL, 9);
        Problem *less = problem ? lessened(problem, (Change)(seed / 3 % CHANGES)) : NULL;
        LongPlan poorer = less ? foresight_plan(less, NULL, NULL) : (LongPlan){.objective = INFINITY};
        if (isfinite(poorer.objective)) {
            LongPlan whole = foresight_plan(problem, NULL, NULL);
            assert_ordered(whole.bounds.objective, poorer.objective, "the bound against a poorer home", seed);
            assert_ordered(whole.bounds.bill, costs_bill(less, &poorer.schedule), "the bill's bound", seed);
            assert_true(isfinite(whole.objective));
            assert_ordered(whole.objective, poorer.objective + 0.1 * 9, "the plan against a poorer home", seed);
            schedule_free(&whole.schedule);
            compared++;
        }
        schedule_free(&poorer.schedule);
        problem_release(less);
        problem_release(problem);
    }
    assert_true(compared >= 20);
}

TEST(foresight_never_loses_to_planning_a_day_ahead_or_to_the_rules) {
    int compared = 0;
    for (int seed = 101; seed <= 100 + random_home_count(24); seed++) {
        Problem *problem = random_days(seed, seed % 2 ? HOME_ANYTHING : HOME_KERNEL, 9);
        if (!problem) {
            continue;
        }
        Ruled rivals[2] = {{problem_retain(problem), day_ahead_plan(problem, NULL).schedule, {RULE_NONE}},
                           rules_run(problem, &(Rules){.trade_minutes = 0})};
        for (int i = 0; i < 2; i++) {
            if (audit_schedule(rivals[i].problem, &rivals[i].schedule).rule == RULE_NONE) {
                LongPlan plan = foresight_plan(rivals[i].problem, NULL, NULL);
                double rival = costs_of(rivals[i].problem, &rivals[i].schedule).objective;
                assert_ordered(plan.bounds.objective, rival, "the bound against a rival", seed);
                assert_ordered(plan.objective, rival + 0.05 * 9, "the plan against a rival", seed);
                schedule_free(&plan.schedule);
                compared++;
            }
            ruled_free(&rivals[i]);
        }
        problem_release(problem);
    }
    assert_true(compared >= 20);
}

/* These homes have a car whose last stay passes the horizon's end. Charged as it comes, it would break the import
 * limit, its charger's least power, or the rule that the battery does not feed it. */
TEST(planning_a_day_ahead_keeps_the_rules_of_a_stay_that_passes_midnight_or_the_end) {
    static const int seeds[] = {17, 23, 24, 40, 55, 61, 73};
    for (size_t i = 0; i < COUNT_OF(seeds); i++) {
        Problem *problem = random_days(seeds[i], HOME_ANYTHING, 9);
        assert_non_null(problem_store(problem, STORE_CAR));
        LongPlan plan = day_ahead_plan(problem, NULL);
        assert_int_equal(audit_schedule(problem, &plan.schedule).rule, RULE_NONE);
        schedule_free(&plan.schedule);
        problem_release(problem);
    }
}

static Problem *repriced(Problem *problem, double factor) {
    Problem *other = problem_variant(problem);
    other->buy = problem_scaled(other, problem->buy, factor);
    other->sell = problem_scaled(other, problem->sell, factor);
    other->price_scale *= factor;
    Store *stores = ARENA_COPY(&other->arena, Store, problem->stores, problem->store_count);
    Run *runs = ARENA_COPY(&other->arena, Run, problem->runs, problem->run_count);
    for (int s = 0; s < problem->store_count; s++) {
        stores[s].wear *= factor;
        stores[s].end_value *= factor;
    }
    for (int r = 0; r < problem->run_count; r++) {
        runs[r].worth *= factor;
    }
    other->stores = stores;
    other->runs = runs;
    problem_price_runs(other, runs);
    return other;
}

TEST(prices_a_hundred_times_higher_or_lower_give_the_same_plan_and_status) {
    int compared = 0;
    for (int seed = 3; seed <= 3 * random_home_count(16); seed += 3) {
        Problem *problem = random_days(seed, HOME_ANYTHING, 6);
        bool priced_by_slot = problem && problem->charges.count == 0 && problem->charges.standing == 0 &&
                              problem->charges.settlement_count == 0;
        LongPlan plan = priced_by_slot ? foresight_plan(problem, NULL, NULL) : (LongPlan){.objective = INFINITY};
        for (int i = 0; isfinite(plan.objective) && i < 2; i++, compared++) {
            double factor = i ? 100 : 0.01;
            Problem *other = repriced(problem, factor);
            LongPlan again = foresight_plan(other, NULL, NULL);
            /* Rounding can send a search another way, so an unproven plan may differ by a little of its gap. */
            assert_near(again.objective / factor, plan.objective,
                        0.005 + 0.1 * (plan.objective - plan.bounds.objective));
            assert_near(again.bounds.objective / factor, plan.bounds.objective, 0.01);
            assert_int_equal(again.objective - again.bounds.objective <= long_plan_tolerance(other, again.objective),
                             plan.objective - plan.bounds.objective <= long_plan_tolerance(problem, plan.objective));
            schedule_free(&again.schedule);
            problem_release(other);
        }
        schedule_free(&plan.schedule);
        problem_release(problem);
    }
    assert_true(compared >= 8);
}

/* Filling the battery faster saves under 1 a day, and the fee for it is 5. */
TEST(a_peak_stays_under_a_step_whose_fee_outweighs_the_saving) {
    Text text = {0};
    text_add(&text, HOURLY "delta = 0\ndays = 7\n[grid]\nimport_price = 0.1 from 00:00, 0.3 from 04:00\n[load]\n"
                           "power_kw = 0.3\n[battery]\ncapacity_kwh = 10\nc_rate = 0.5\n"
                           "[charge.step]\non = peak\nperiod = day\nfee = 0 from 0, 5 from 3\n");
    for (int i = 0; i < 3; i++) {
        text_format(&text, "[appliance.a%d]\npower_kw = 2\nruns = 01:00 for 60 within 00:00-06:00\n", i);
    }
    Problem *problem = home_problem(text.chars);
    LongPlan plan = foresight_plan(problem, NULL, NULL);
    assert_int_equal(plan.fault.rule, RULE_NONE);
    for (int t = 0; t < problem->slots; t++) {
        assert_true(plan.schedule.grid_kw[t] < 3);
    }
    schedule_free(&plan.schedule);
    problem_release(problem);
    text_free(&text);
}

/* Every hour is as good as another for the battery's 5 kWh. Over more than a week it takes the first five. */
TEST(at_a_flat_price_the_battery_does_not_stand_full_while_the_home_buys) {
    Scenario *scenario = home_scenario(HOURLY "[grid]\nimport_price = 0.3\n[load]\npower_kw = 1\n"
                                              "[battery]\ncapacity_kwh = 5\nc_rate = 1\n" LOSSLESS
                                              "soc_min = 0\nsoc_max = 100%\nsoc_initial = 100%\nsoc_final = 0\n");
    Horizon horizon = horizon_make(zone_find("UTC"), scenario->general.date, 0, 8, 60);
    Diagnostics diags = {0};
    Problem *problem = problem_build(scenario, &horizon, &diags);
    assert_non_null(problem);
    assert_int_equal(problem->slots, 8 * 24);
    LongPlan plan = foresight_plan(problem, NULL, NULL);
    assert_int_equal(plan.fault.rule, RULE_NONE);
    for (int t = 0; t < problem->slots; t++) {
        assert_near(plan.schedule.store_kw[t], t < 5 ? -1 : 0, 1e-6);
        assert_near(plan.schedule.grid_kw[t], t < 5 ? 0 : 1, 1e-6);
    }
    schedule_free(&plan.schedule);
    problem_release(problem);
    diag_free(&diags);
    scenario_free(scenario);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(glpk_lies_between_the_bound_and_the_plan_and_meets_both_where_there_is_no_choice),
        cmocka_unit_test(more_equipment_or_a_wider_window_never_makes_the_best_plan_dearer),
        cmocka_unit_test(foresight_never_loses_to_planning_a_day_ahead_or_to_the_rules),
        cmocka_unit_test(planning_a_day_ahead_keeps_the_rules_of_a_stay_that_passes_midnight_or_the_end),
        cmocka_unit_test(prices_a_hundred_times_higher_or_lower_give_the_same_plan_and_status),
        cmocka_unit_test(a_peak_stays_under_a_step_whose_fee_outweighs_the_saving),
        cmocka_unit_test(at_a_flat_price_the_battery_does_not_stand_full_while_the_home_buys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
