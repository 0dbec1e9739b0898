#include "offpeak/study/year/control.h"

#include "offpeak/plan/charges/costs.h"
#include "offpeak/plan/charges/fuel.h"
#include "offpeak/plan/charges/trade.h"
#include "offpeak/plan/kernel/dispatch.h"
#include "offpeak/plan/problem/sides.h"
#include "offpeak/plan/problem/sized.h"
#include "offpeak/plan/problem/stripped.h"
#include "offpeak/study/rules/rules.h"
#include "offpeak/study/year/day_ahead.h"
#include "offpeak/study/year/foresight.h"
#include "offpeak/study/year/shipped.h"

#include <stdlib.h>

static bool plans_day_ahead(const Scenario *scenario, Controller controller) {
    return controller == CONTROLLER_OPTIMAL && scenario->year.foresight == FORESIGHT_DAY_AHEAD;
}

static bool is_smart(Controller controller) {
    return controller == CONTROLLER_OPTIMAL || controller == CONTROLLER_PERFECT;
}

Problem *control_real_home(const Scenario *scenario, Problem *problem) {
    return scenario->year.foresight == FORESIGHT_DAY_AHEAD ? problem_actual(problem) : problem_retain(problem);
}

Operation control_operate(const Scenario *scenario, Problem *problem, Controller controller, Depth depth,
                          const Progress *progress) {
    Problem *real = control_real_home(scenario, problem);
    Operation operation = {real, {.bounds = {-INFINITY, -INFINITY}}, "perfect foresight", {.backup_hours = NAN}};
    LongPlan *plan = &operation.plan;
    if (plans_day_ahead(scenario, controller)) {
        operation.method = "day-ahead planning";
        *plan = day_ahead_plan(problem, progress);
    } else if (is_smart(controller)) {
        *plan = foresight_plan(real, NULL, progress);
        return operation;
    } else if (controller == CONTROLLER_RULES) {
        operation.method = rules_name(&scenario->rules);
        plan->schedule = rules_schedule(real, &scenario->rules);
    } else {
        operation.method = "the equipment as shipped";
        plan->schedule = shipped_schedule(scenario, real, &operation.shipped);
    }
    if (depth > DEPTH_ESTIMATE || is_smart(controller)) {
        /* A day's notice can be too short to fill a battery for the year's end, which is no reason to have no year. */
        bool keeps_target =
            is_smart(controller) && real == problem && audit_schedule(real, &plan->schedule).rule != RULE_STORE_END;
        operation.problem = keeps_target ? problem_retain(real) : rules_ending(real, &plan->schedule);
        plan->fault = audit_schedule(operation.problem, &plan->schedule);
        problem_release(real);
    }
    return operation;
}

void operation_free(Operation *operation) {
    schedule_free(&operation->plan.schedule);
    problem_release(operation->problem);
}

static double years_of(const Problem *problem) {
    return round(long_plan_years(problem));
}

YearOutcome operation_outcome(const Operation *operation) {
    Problem *problem = operation->problem;
    const double *grid_kw = operation->plan.schedule.grid_kw;
    Totals totals = costs_totals(problem, grid_kw, (Period){0, problem->slots});
    YearOutcome outcome = {
        .trade = trade_add((Trade){0}, 1 / years_of(problem), trade_of(problem, &operation->plan.schedule)),
        .import_kwh =
            (totals.import_kwh + sides_bought_kwh(problem, &operation->plan.schedule, (Period){0, problem->slots})) /
            years_of(problem),
        .export_kwh = totals.export_kwh / years_of(problem),
        .broken = operation->plan.fault.rule != RULE_NONE,
        .fell_back = operation->plan.fell_back,
        .shipped = operation->shipped};
    for (int f = 0; f < problem->charges.fuel_count; f++) {
        outcome.fuel_kwh[f] =
            fuel_bill(problem, &operation->plan.schedule, f, (Period){0, problem->slots}).quantity / years_of(problem);
    }
    return outcome;
}

/* The kernel prices output that cannot be got rid of by a penalty, which a larger plant can outearn. */
bool control_has_fast_path(const Scenario *scenario, const Problem *problem, Controller controller) {
    return is_smart(controller) && !control_needs_programs(scenario, problem, controller) &&
           !problem_has_other_stores(problem) && !problem_has_side_costs(problem) && !problem->must_run_kw;
}

bool control_needs_programs(const Scenario *scenario, const Problem *problem, Controller controller) {
    return plans_day_ahead(scenario, controller) || (is_smart(controller) && !dispatch_solves_all(problem));
}

static YearOutcome least_cost(Problem *problem) {
    Schedule usual = schedule_new(problem);
    double *house_kw = NEW(double, problem->slots);
    schedule_appliance_kw(problem, &usual, house_kw);
    Trade trade = trade_of_fuels(problem, &usual);
    trade.bought = dispatch_least_cost(problem, house_kw) + problem->charges.standing;
    free(house_kw);
    schedule_free(&usual);
    return (YearOutcome){.trade = trade_add((Trade){0}, 1 / years_of(problem), trade),
                         .import_kwh = NAN,
                         .export_kwh = NAN,
                         .broken = isinf(trade.bought)};
}

YearOutcome control_outcome(const Scenario *scenario, Problem *problem, Controller controller, Depth depth,
                            const Progress *progress) {
    if (depth == DEPTH_ESTIMATE && control_has_fast_path(scenario, problem, controller)) {
        Problem *real = control_real_home(scenario, problem);
        YearOutcome outcome = least_cost(real);
        problem_release(real);
        return outcome;
    }
    Operation operation = control_operate(scenario, problem, controller, depth, progress);
    YearOutcome outcome = operation_outcome(&operation);
    operation_free(&operation);
    return outcome;
}
