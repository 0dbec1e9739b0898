/* Planning on a forecast and following the real yield: homes to work by hand, and seeded random ones. */
#include "support/check.h"
#include "support/homes.h"
#include "support/random_home.h"
#include "support/random_tariff.h"

#include "offpeak/io/scenario/scenario_file.h"
#include "offpeak/plan/charges/costs.h"
#include "offpeak/plan/problem/sized.h"
#include "offpeak/plan/savings.h"
#include "offpeak/study/rules/rules.h"
#include "offpeak/study/year/day_ahead.h"
#include "offpeak/study/year/evaluator.h"

#include <stdlib.h>
#include <string.h>

#define FLAT "[grid]\nimport_price = 0.3\nexport_price = 0.05\n"
#define NIGHT "[grid]\nimport_price = 0.1 from 00:00, 0.3 from 06:00\nexport_price = 0.05\n"
#define LOAD "[load]\npower_kw = 1\n"
/* The forecast and the real output from 12:00 to 16:00, as shares of 10 kW. */
#define SUN(forecast, actual)                                                                                          \
    "[pv]\npeak_kw = 10\nyield = 0 0 0 " #forecast " 0 0\nactual_yield = 0 0 0 " #actual " 0 0\n"
#define BATTERY                                                                                                        \
    "[battery]\ncapacity_kwh = 10\nc_rate = 0.5\n" LOSSLESS "soc_min = 0\nsoc_max = 1\nsoc_initial = 0\n"              \
    "grid_export = no\n"

/* Takes over the caller's reference to `problem`. */
static Ruled followed(Problem *problem) {
    Problem *actual = problem_actual(problem);
    Ruled run = {.schedule = day_ahead_plan(problem, NULL).schedule};
    run.problem = rules_ending(actual, &run.schedule);
    run.fault = audit_schedule(run.problem, &run.schedule);
    problem_release(actual);
    problem_release(problem);
    return run;
}

static Ruled audited(const char *text) {
    Ruled run = followed(home_problem(text));
    assert_int_equal(run.fault.rule, RULE_NONE);
    return run;
}

static double bill_of(const Ruled *run) {
    return costs_bill(run->problem, &run->schedule);
}

static void assert_bill(const char *text, double wanted) {
    Ruled run = audited(text);
    assert_near(bill_of(&run), wanted, 1e-3);
    ruled_free(&run);
}

/* Of the 20 kWh used outside the sunny hours, the real surplus of 4 kWh covers four. */
TEST(with_less_sun_than_forecast_the_battery_takes_the_real_surplus_and_buys_none) {
    Ruled run = audited(HOURLY FLAT LOAD SUN(0.5, 0.2) BATTERY);
    for (int t = 0; t < 24; t++) {
        assert_near(run.schedule.store_kw[t], t < 12 || t >= 20 ? 0 : t < 16 ? 1 : -1, 1e-6);
    }
    assert_near(bill_of(&run), 16 * 0.3, 1e-6);
    ruled_free(&run);
}

/* The 8 kWh that nobody expected cover the evening, so only the first twelve hours are bought. */
TEST(with_more_sun_than_forecast_the_battery_keeps_it) {
    assert_bill(HOURLY FLAT LOAD SUN(0.1, 0.3) BATTERY, 12 * 0.3);
}

/* The night buys 6 kWh for itself and 6 for the morning, and leaves the afternoon and evening to the sun. */
TEST(the_night_s_charge_trusts_the_forecast_and_does_not_know_the_real_sun) {
    assert_bill(HOURLY NIGHT LOAD SUN(0.3, 0.3001) BATTERY, 12 * 0.1 - 4 * 0.001 * 0.05);
    assert_bill(HOURLY NIGHT LOAD SUN(0.3, 0) BATTERY, 12 * 0.1 + 12 * 0.3);
}

/* The first day stores 10 kWh unexpectedly and uses 8, so the second buys only ten of its first twelve hours. */
TEST(the_next_day_starts_from_the_real_level) {
    Ruled run = audited(HOURLY "days = 3\n" FLAT LOAD SUN(0, 0.35) BATTERY);
    for (int t = 24; t < 36; t++) {
        assert_near(run.schedule.grid_kw[t], t < 26 ? 0 : 1, 1e-6);
    }
    ruled_free(&run);
}

#define MIDDAY_LOAD "[load]\npower_kw = 1 1 1 4 1 1\n"
#define DEAR_EVENING "[grid]\nimport_price = 0.1 from 00:00, 0.3 from 16:00\n"

/* The plan saves the battery for the dear evening. When 2 kW of sun fail, it gives 2 kW at the cheap price instead. */
TEST(the_battery_defends_the_peak_that_the_plan_held) {
    Ruled run = audited(
        HOURLY DEAR_EVENING MIDDAY_LOAD SUN(0.3, 0.1) "[tariff]\npeak_charge_per_kw = 300\n"
                                                      "[battery]\ncapacity_kwh = 10\nc_rate = 0.5\n" LOSSLESS
                                                      "soc_min = 0\nsoc_max = 1\nsoc_initial = 1\nsoc_final = 1\n");
    for (int t = 0; t < 24; t++) {
        assert_true(run.schedule.grid_kw[t] < 1 + 1e-3);
    }
    assert_near(run.schedule.store_kw[12], -2, 1e-3);
    ruled_free(&run);
}

/* The battery holds the evening's 8 kWh at noon, and spends 4 of them on keeping the limit. */
TEST(the_battery_keeps_the_import_limit_when_the_sun_fails) {
    Ruled run = audited(HOURLY DEAR_EVENING "import_limit_kw = 3\n" MIDDAY_LOAD SUN(0.4, 0) BATTERY
                        "wear_cost_per_kwh = 0.02\n");
    for (int t = 12; t < 16; t++) {
        assert_near(run.schedule.grid_kw[t], 3, 1e-6);
    }
    ruled_free(&run);
}

/* The plan puts the 8 kWh into the sun's first two hours. Without sun the limit leaves 2 kW, and they take four. */
TEST(a_flexible_run_gives_way_to_the_import_limit) {
    Ruled run = audited(HOURLY FLAT "import_limit_kw = 3\n" LOAD SUN(
        0.5, 0) "[appliance.pump]\nkind = flexible\npower_kw = 4\nruns = 8 kWh within 12:00-16:00\n");
    for (int t = 12; t < 16; t++) {
        assert_near(run.schedule.grid_kw[t], 3, 1e-6);
    }
    ruled_free(&run);
}

/* The forecast has nothing to sell, and 16 kWh come. */
TEST(unexpected_sun_is_sold_up_to_the_daily_limit) {
    assert_bill(HOURLY FLAT "export_limit_kwh_per_day = 6\n" LOAD SUN(0.1, 0.5), 20 * 0.3 - 6 * 0.05);
}

enum { DAYS = 9 };

/* Each day's real yield is from half to one and a half times the forecast. NULL where the home does not load. */
static Problem *random_days(int seed, HomeKind kind, bool with_charges) {
    Random random = random_start((uint64_t)seed, 17);
    char *home = random_home((uint64_t)seed, kind, 60);
    Text text = {0};
    text_add(&text, home);
    if (with_charges && !strstr(home, "[tariff]")) {
        text_add(&text, "[tariff]\n");
        random_tariff_rules(&random, DAYS, &text);
    }
    Diagnostics diags = {0};
    Document *document = document_parse("home.ini", text.chars);
    Scenario *scenario = scenario_load(document, NULL, NULL, &diags);
    Horizon horizon = horizon_make(zone_find("UTC"), scenario ? scenario->general.date : 0, 0, DAYS, 60);
    Problem *problem = scenario ? problem_build(scenario, &horizon, &diags) : NULL;
    if (problem) {
        double shares[DAYS];
        for (int day = 0; day < DAYS; day++) {
            shares[day] = random_between(&random, 0.5, 1.5);
        }
        Plant *plants = ARENA_COPY(&problem->arena, Plant, problem->plants, problem->plant_count);
        for (int i = 0; i < problem->plant_count; i++) {
            double *yield = problem_scaled(problem, plants[i].yield, 1);
            for (int t = 0; t < problem->slots; t++) {
                yield[t] *= shares[t / 24];
            }
            plants[i].actual_yield = yield;
        }
        problem->plants = plants;
    }
    scenario_free(scenario);
    document_free(document);
    diag_free(&diags);
    text_free(&text);
    free(home);
    return problem;
}

static Ruled by_rules(Problem *problem) {
    Problem *actual = problem_actual(problem);
    Ruled ruled = rules_run(actual, &(Rules){.trade_minutes = 0});
    problem_release(actual);
    return ruled;
}

/* The rules ignore the battery's target, so what it lacks at the end is counted as bought. */
static double cost_with_target(const Problem *problem, const Ruled *run) {
    const Store *battery = problem_store(problem, STORE_BATTERY);
    double cost = costs_of(run->problem, &run->schedule).objective;
    if (!battery) {
        return cost;
    }
    double missing = fmax(0, battery->final_low - schedule_level(&run->schedule, battery, battery->count));
    return cost + problem->buy[0] * missing / battery->gain[0];
}

TEST(at_a_flat_price_random_homes_do_no_worse_than_under_the_rules) {
    int compared = 0;
    for (int seed = 1; seed <= random_home_count(60); seed++) {
        Problem *problem = random_days(seed, HOME_KERNEL, false);
        assert_non_null(problem);
        problem->buy = problem_filled(problem, problem->slots, 0.3);
        problem->sell = problem_filled(problem, problem->slots, 0.05);
        Ruled rules = by_rules(problem);
        Ruled ahead = followed(problem_retain(problem));
        if (rules.fault.rule == RULE_NONE && problem_has_actual_yield(problem)) {
            double worse = cost_with_target(problem, &ahead) - cost_with_target(problem, &rules);
            if (ahead.fault.rule != RULE_NONE || worse > 0.01 * DAYS) {
                fail_msg("home %d: rule %d, and %.3f dearer than the rules", seed, ahead.fault.rule, worse);
            }
            compared++;
        }
        ruled_free(&ahead);
        ruled_free(&rules);
        problem_release(problem);
    }
    assert_true(compared >= 30);
}

static bool has_plan_on_forecast(Problem *problem) {
    Problem *certain = problem_variant(problem);
    certain->plant_count = 0;
    Schedule schedule = day_ahead_plan(certain, NULL).schedule;
    bool passes = audit_schedule(certain, &schedule).rule == RULE_NONE;
    schedule_free(&schedule);
    problem_release(certain);
    return passes;
}

/* A wrong forecast can leave a battery too full or too empty to keep a limit of the grid. Nothing else may break. */
TEST(random_homes_with_every_device_and_charge_pass_the_audit) {
    int compared = 0;
    int over_limit = 0;
    for (int seed = 1; seed <= random_home_count(40); seed++) {
        Problem *problem = random_days(seed, seed % 3 ? HOME_ANYTHING : HOME_KERNEL, seed % 2);
        if (!problem) {
            continue;
        }
        Ruled rules = by_rules(problem);
        if (rules.fault.rule == RULE_NONE && has_plan_on_forecast(problem)) {
            Ruled ahead = followed(problem_retain(problem));
            Rule broken = ahead.fault.rule;
            if (broken != RULE_NONE && broken != RULE_IMPORT_LIMIT && broken != RULE_EXPORT_LIMIT) {
                fail_msg("home %d breaks rule %d in slot %d", seed, broken, ahead.fault.slot);
            }
            over_limit += broken != RULE_NONE;
            compared++;
            ruled_free(&ahead);
        }
        ruled_free(&rules);
        problem_release(problem);
    }
    assert_true(compared >= 20 && over_limit <= compared / 20);
}

/* Without any sun it keeps 5 kWh * 0.999^365 = 3.47 kWh at most, so it ends at least 1.53 kWh short. */
TEST(a_battery_that_cannot_be_filled_for_the_year_s_end_leaves_a_year_and_a_note) {
    Scenario *scenario = home_scenario(HOURLY FLAT LOAD "[year]\nforesight = day-ahead\n[battery]\ncapacity_kwh = 10\n"
                                                        "c_rate = 0.5\nsoc_min = 0\nsoc_initial = 50%\n"
                                                        "self_discharge_per_day = 0.1%\ngrid_charging = no\n");
    Diagnostics diags = {0};
    Year *year = evaluator_year(NULL, scenario, CONTROLLER_OPTIMAL, NULL, &diags);
    assert_true(year_has_bill(year));
    assert_near(year->total.bill, 8760 * 0.3, 0.01);
    assert_int_equal(diags.count, 1);
    assert_non_null(strstr(diags.items[0].message, "ends 1.53 kWh short"));
    year_free(year);
    diag_free(&diags);
    scenario_free(scenario);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_less_sun_than_forecast_the_battery_takes_the_real_surplus_and_buys_none),
        cmocka_unit_test(with_more_sun_than_forecast_the_battery_keeps_it),
        cmocka_unit_test(the_night_s_charge_trusts_the_forecast_and_does_not_know_the_real_sun),
        cmocka_unit_test(the_next_day_starts_from_the_real_level),
        cmocka_unit_test(the_battery_defends_the_peak_that_the_plan_held),
        cmocka_unit_test(the_battery_keeps_the_import_limit_when_the_sun_fails),
        cmocka_unit_test(a_flexible_run_gives_way_to_the_import_limit),
        cmocka_unit_test(unexpected_sun_is_sold_up_to_the_daily_limit),
        cmocka_unit_test(at_a_flat_price_random_homes_do_no_worse_than_under_the_rules),
        cmocka_unit_test(random_homes_with_every_device_and_charge_pass_the_audit),
        cmocka_unit_test(a_battery_that_cannot_be_filled_for_the_year_s_end_leaves_a_year_and_a_note),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
