/* Long horizons that are hard for the programs: no interior, failing methods, fees by steps, and flows both ways. */
#include "support/check.h"
#include "support/homes.h"

#include "offpeak/plan/program/milp.h"
#include "offpeak/study/year/by_programs.h"

#define SITE                                                                                                           \
    "[scenario]\ntimezone = UTC\ndate = 2025-03-01\ndelta = 0\n[site]\nlatitude = 51\nannual_kwh = 7500\n"             \
    "[load]\npower_kw = synthetic\n"
#define SUN "[pv]\npeak_kw = 3.6\nyield = synthetic\n"
#define FLAT "[grid]\nimport_price = 0.28\nexport_price = 0.04\n"
#define NIGHT "[grid]\nimport_price = 0.1 from 00:00, 0.3 from 05:00\nexport_price = 0.04\n"
#define CAR                                                                                                            \
    "[ev]\ncapacity_kwh = 60\ncharge_kw = 7\narrive = 18:00\ndepart = 07:00\nsoc_arrive = 0.6\nsoc_depart = 0.8\n"
#define FEE "[charge.step]\non = peak\npeaks = 3\nminutes = 60\nfee = 10 from 0, 16 from 2, 27 from 5, 46 from 10\n"

enum { EVERY_METHOD = (1 << QP_METHODS) - 1, INTERIOR_METHODS = (1 << QP_SIMPLEX) - 1 };

static Problem *days_of(const char *text, int days, int step_minutes) {
    Scenario *scenario = home_scenario(text);
    Horizon horizon = horizon_make(zone_find("UTC"), scenario->general.date, 0, days, step_minutes);
    Diagnostics diags = {0};
    Problem *problem = problem_build(scenario, &horizon, &diags);
    assert_non_null(problem);
    diag_free(&diags);
    scenario_free(scenario);
    return problem;
}

/* An audited plan, without its schedule. */
static LongPlan plan_of(const char *text, int days, int step_minutes, ProgramOptions options) {
    Problem *problem = days_of(text, days, step_minutes);
    LongPlan plan = by_programs_plan(problem, options);
    assert_int_equal(audit_schedule(problem, &plan.schedule).rule, RULE_NONE);
    schedule_free(&plan.schedule);
    problem_release(problem);
    return plan;
}

TEST(a_battery_with_little_or_nothing_to_charge_from_is_solved_at_the_first_attempt) {
    static const char *const homes[] = {
        SITE FLAT SUN "[battery]\ncapacity_kwh = 13.5\nc_rate = 0.5\ngrid_charging = no\n"
                      "[charge.demand]\non = peak\nrate = 12\nduring = 15:00-21:00 on weekdays\n",
        SITE FLAT "[battery]\ncapacity_kwh = 5.27\nc_rate = 0.5\ngrid_charging = no\ngrid_export = no\n"
                  "[charge.capacity]\non = peak\nrate = 4.4\nleast = 2.5\n"};
    for (size_t i = 0; i < COUNT_OF(homes); i++) {
        LongPlan plan = plan_of(homes[i], 365, 60, (ProgramOptions){0});
        assert_int_equal(plan.method, QP_USUAL);
        assert_false(plan.fell_back);
        assert_true(plan.objective - plan.bounds.objective < (i == 0 ? 0.04 * plan.objective : 1));
    }
}

static const char PEAK_HOME[] =
    SITE NIGHT SUN CAR "[battery]\ncapacity_kwh = 8\nc_rate = 0.5\n[charge.peak]\non = peak\nrate = 5\nminutes = 60\n";

TEST(each_method_gives_the_same_proven_plan_where_those_before_it_fail) {
    LongPlan usual = plan_of(PEAK_HOME, 5, 15, (ProgramOptions){0});
    for (QpMethod first = QP_RESTARTED; first < QP_METHODS; first++) {
        LongPlan plan = plan_of(PEAK_HOME, 5, 15, (ProgramOptions){.failing = (1U << first) - 1});
        assert_int_equal(plan.method, first);
        assert_false(plan.fell_back);
        assert_near(plan.objective, usual.objective, 0.01);
        assert_near(plan.bounds.objective, usual.objective, 0.01);
    }
}

/* The search alone does not weigh the peak, so a program by hours wins back most of what it loses. */
TEST(hours_stand_in_for_quarters_and_the_search_for_hours_and_both_say_so) {
    double best = plan_of(PEAK_HOME, 5, 15, (ProgramOptions){0}).objective;
    const unsigned by_hours[] = {0, INTERIOR_METHODS, EVERY_METHOD};
    double losses[COUNT_OF(by_hours)];
    for (size_t i = 0; i < COUNT_OF(by_hours); i++) {
        LongPlan plan = plan_of(PEAK_HOME, 5, 15, (ProgramOptions){NULL, EVERY_METHOD, by_hours[i]});
        assert_true(plan.fell_back);
        assert_true(plan.bounds.objective > 0 && plan.bounds.objective <= best);
        assert_true(plan.bounds.bill > 0 && plan.bounds.bill <= best);
        losses[i] = plan.objective - best;
    }
    assert_true(losses[0] < 0.03 * best && losses[1] < 0.03 * best);
    assert_true(losses[2] > 0.2 * best);
}

static LongPlan under_fee(double battery_kwh, int step_minutes) {
    Text text = {0};
    text_format(&text,
                "[scenario]\ntimezone = UTC\ndate = 2025-03-01\ndelta = 0\n" NIGHT CAR FEE
                "[load]\npower_kw = 0.3 0.3 0.4 1.2 0.6 0.5 0.8 0.5 1.1 2.2 1.6 0.6\n"
                "[appliance.washer]\npower_kw = 1\nruns = 18:00 for 120 within 08:00-22:00\n"
                "[battery]\ncapacity_kwh = %g\nc_rate = 0.35\n",
                battery_kwh);
    LongPlan plan = plan_of(text.chars, 61, step_minutes, (ProgramOptions){0});
    text_free(&text);
    return plan;
}

TEST(under_a_fee_by_steps_a_larger_battery_or_a_shorter_step_costs_no_more) {
    double smaller = INFINITY;
    for (int kwh = 2; kwh <= 14; kwh += 2) {
        LongPlan plan = under_fee(kwh, 60);
        assert_true(plan.objective <= smaller + 0.05);
        assert_true(plan.objective - plan.bounds.objective < 0.01 * plan.objective);
        smaller = plan.objective;
    }
    assert_true(under_fee(14, 15).objective <= smaller + 0.05);
}

/* The bound must hold against branch and bound, and the plan must come near it. */
static void check_against_glpk(const char *text, int days, double allowed) {
    Problem *problem = days_of(text, days, 60);
    LongPlan plan = by_programs_plan(problem, (ProgramOptions){0});
    Milp milp;
    milp_build(&milp, problem, (MilpOptions){0});
    LpResult exact = lp_solve(&milp.lp, &(LpOptions){.node_limit = 400, .cost_scale = problem->price_scale});
    assert_non_null(exact.values);
    assert_true(plan.bounds.objective <= exact.objective + 1e-6);
    assert_near(fmax(plan.objective, exact.objective), exact.objective, allowed);
    lp_result_free(&exact);
    milp_free(&milp);
    schedule_free(&plan.schedule);
    problem_release(problem);
}

/* A day's imports can move to the next day, which a choice made period by period misses by up to one step. */
TEST(the_steps_chosen_period_by_period_are_those_of_branch_and_bound) {
    static const char *const fees[] = {"on = peak\nfee = 0 from 0, 0.3 from 2, 0.7 from 4, 2 from 7\n",
                                       "on = peak\nrate = 0.1\nfee = 1 from 0, 1.5 from 3, 3 from 6\n",
                                       "on = import\nfee = 0 from 0, 0.4 from 22, 1 from 30\n",
                                       "on = export\nfee = 0 from 0, 0.1 from 1\n"};
    for (size_t i = 0; i < COUNT_OF(fees); i++) {
        Text text = {0};
        text_format(&text, SITE NIGHT SUN CAR "[battery]\ncapacity_kwh = 5\nc_rate = 0.5\n[charge.a]\nperiod = day\n%s",
                    fees[i]);
        check_against_glpk(text.chars, 4, strstr(fees[i], "import") ? 1 : 0.01);
        text_free(&text);
    }
}

/* A car that feeds the home can pass cheap energy through the battery to the grid, which the plan finds only in part.
 */
TEST(export_above_the_night_rate_is_planned_and_bounded_as_by_branch_and_bound) {
    static const char *const equipment[] = {
        SUN "inverter_kw = 3\n[battery]\ncapacity_kwh = 10\nc_rate = 0.5\n"
            "[appliance.dishwasher]\npower_kw = 1.5\nruns = 20:00 for 60 within 19:00-07:00\n",
        SUN "[battery]\ncapacity_kwh = 5\nc_rate = 0.5\n" CAR "mode = v2h\n",
        SUN "[battery]\ncapacity_kwh = 8\nc_rate = 0.3\ngrid_export = no\n" CAR "mode = v2g\n"};
    for (size_t i = 0; i < COUNT_OF(equipment); i++) {
        Text text = {0};
        text_format(&text, SITE "[grid]\nimport_price = 0.07 from 00:00, 0.27 from 06:00\nexport_price = 0.15\n%s",
                    equipment[i]);
        check_against_glpk(text.chars, 2, strstr(equipment[i], "v2h") ? 0.25 : 0.01);
        text_free(&text);
    }
}

/* The gap as a share of the plan, which must also lie within GLPK's plan and bound. */
static double gap_share(const char *text, int days) {
    check_against_glpk(text, 2, 0.02);
    LongPlan plan = plan_of(text, days, 60, (ProgramOptions){0});
    return (plan.objective - plan.bounds.objective) / plan.objective;
}

#define WASHER "[appliance.washer]\npower_kw = 1.9\nruns = 18:00 for 120 within 08:00-22:00\n"

/* Spread over its window the washer would stay under 2 kW, and under the sun's surplus without the battery's losses. */
TEST(the_bound_knows_that_a_run_draws_its_whole_power) {
    assert_true(gap_share(HOURLY "delta = 0\n" FLAT "[load]\npower_kw = 0.3\n" WASHER FEE, 31) < 1e-3);
    assert_true(gap_share(SITE FLAT SUN "[battery]\ncapacity_kwh = 12\nc_rate = 0.5\n" WASHER, 120) < 4e-4);
}

/* At full power the cheapest hour leaves the car 4 Wh short. So the two cheapest hours share the 7.004 kWh, with the
 * least power in the dearer. */
TEST(a_charger_with_a_least_power_meets_its_target_in_the_cheapest_hours) {
    LongPlan plan = plan_of(HOURLY "[load]\npower_kw = 0\n[grid]\nimport_price = 0.1 from 01:00, 0.12 from 02:00, "
                                   "0.2 from 03:00, 0.3 from 04:00\n[ev]\ncapacity_kwh = 100\ncharge_kw = 7\n" LOSSLESS
                                   "min_charge_kw = 3\narrive = 00:00\ndepart = 07:00\nsoc_arrive = 0.5\n"
                                   "soc_depart = 0.57004\n",
                            8, 60, (ProgramOptions){0});
    assert_near(plan.objective, 8 * (4.004 * 0.1 + 3 * 0.12), 1e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_battery_with_little_or_nothing_to_charge_from_is_solved_at_the_first_attempt),
        cmocka_unit_test(each_method_gives_the_same_proven_plan_where_those_before_it_fail),
        cmocka_unit_test(hours_stand_in_for_quarters_and_the_search_for_hours_and_both_say_so),
        cmocka_unit_test(under_a_fee_by_steps_a_larger_battery_or_a_shorter_step_costs_no_more),
        cmocka_unit_test(the_steps_chosen_period_by_period_are_those_of_branch_and_bound),
        cmocka_unit_test(export_above_the_night_rate_is_planned_and_bounded_as_by_branch_and_bound),
        cmocka_unit_test(the_bound_knows_that_a_run_draws_its_whole_power),
        cmocka_unit_test(a_charger_with_a_least_power_meets_its_target_in_the_cheapest_hours),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
