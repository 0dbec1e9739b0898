#include "offpeak/study/year/year.h"

#include "offpeak/base/money.h"
#include "offpeak/base/number.h"
#include "offpeak/base/parallel.h"
#include "offpeak/plan/charges/bill.h"
#include "offpeak/plan/charges/costs.h"
#include "offpeak/plan/kernel/flow.h"
#include "offpeak/plan/own_use.h"
#include "offpeak/plan/problem/stripped.h"
#include "offpeak/plan/savings.h"
#include "offpeak/plan/solve.h"
#include "offpeak/study/rules/rules.h"
#include "offpeak/study/year/foresight.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What `plan` says of the day on which the nearest schedule first breaks a rule. False if it finds a plan. */
static bool explain_by_day(Year *year, const Scenario *scenario, Date date, const Progress *progress) {
    Horizon horizon = horizon_make(year->problem->horizon.zone, date, 0, 1, year->problem->horizon.step_minutes);
    Diagnostics unsaid = {0};
    Problem *day = problem_build(scenario, &horizon, &unsaid);
    Plan *plan = day ? solve_plan(day, &(SolveOptions){.time_limit_s = PLAN_SECONDS,
                                                       .cancel = progress ? progress->cancel : NULL})
                     : NULL;
    bool explained = plan && plan->status == PLAN_INFEASIBLE && plan->conflict_count > 0;
    if (explained) {
        text_format(&year->trouble, "%s has no plan:", date_label(date).text);
        for (int i = 0; i < plan->conflict_count; i++) {
            int length = (int)strlen(plan->conflicts[i]);
            text_format(&year->trouble, " %.*s", length - (i + 1 == plan->conflict_count), plan->conflicts[i]);
        }
    }
    plan_free(plan);
    problem_release(day);
    diag_free(&unsaid);
    return explained;
}

static void explain_fault(Year *year, const Scenario *scenario, Fault fault, const Progress *progress) {
    Date date = horizon_local(&year->problem->horizon, problem_slot(year->problem, fault.slot)).date;
    bool by_rules = year->controller == CONTROLLER_RULES;
    year->status = year->bound == INFINITY ? PLAN_INFEASIBLE : PLAN_UNKNOWN;
    if (progress_cancelled(progress) || (!by_rules && explain_by_day(year, scenario, date, progress))) {
        return;
    }
    text_format(&year->trouble, "%s ",
                by_rules                          ? "the rules"
                : year->status == PLAN_INFEASIBLE ? "the year has no plan; the nearest would"
                                                  : "no plan was found; the nearest would");
    ruled_describe_fault(&(Ruled){year->problem, year->schedule, fault}, &year->trouble);
    text_format(&year->trouble, "; plan that day, with --set scenario.date=%s, to see what is at odds",
                date_label(date).text);
}

/* A year's plan, and beside it on a second core whatever else is wanted. */
typedef struct {
    Household *home;
    Design added;
    Problem *problem;
    Controller controller;
    const Progress *progress;
    Operation operation;
    Bounds bounds; /* of perfect foresight, beside day-ahead planning */
} Work;

static bool is_day_ahead(const Work *work) {
    return work->controller == CONTROLLER_OPTIMAL && work->home->scenario->year.foresight == FORESIGHT_DAY_AHEAD;
}

/* While the program is being written the second core is idle, and can give a first figure from the year by hours. */
static bool first_figure_pays(const Work *work) {
    const Problem *problem = work->problem;
    return work->controller == CONTROLLER_OPTIMAL && work->progress && work->progress->report && parallel_cores() > 1 &&
           problem->horizon.step_minutes <= 20 && (problem->store_count > 1 || problem_has_free_runs(problem)) &&
           !problem_has_side_costs(problem);
}

static void plan_or_bound(void *context, size_t index) {
    Work *work = context;
    const Scenario *scenario = work->home->scenario;
    Progress quiet = progress_quiet(work->progress);
    if (index == 0) {
        work->operation = control_operate(scenario, work->problem, work->controller, DEPTH_WHOLE, work->progress);
    } else if (is_day_ahead(work)) {
        Problem *real = control_real_home(scenario, work->problem);
        work->bounds = foresight_bounds(real, &quiet);
        problem_release(real);
    } else if (household_problem(work->home->by_hours)) {
        Problem *by_hours = household_with(work->home->by_hours, work->added);
        double bill = foresight_bounds(by_hours, &quiet).bill / scenario->year.span_years;
        if (isfinite(bill) && !progress_cancelled(&quiet)) {
            progress_report(work->progress, 0.25, "Roughly %s a year", money_label(by_hours->currency, bill, 0).text);
        }
        problem_release(by_hours);
    }
}

/* Sets how far the year can be from the best. The rules are held against the best plan that ends as full. */
static void take_bounds(Year *year, const Work *work) {
    const LongPlan *plan = &work->operation.plan;
    double span = work->home->scenario->year.span_years;
    Bounds bounds = is_day_ahead(work) ? work->bounds : plan->bounds;
    if (work->controller == CONTROLLER_RULES && !plan->fault.rule) {
        LongPlan best = foresight_plan(year->problem, &year->schedule, work->progress);
        year->optimal_bill = costs_bill(year->problem, &best.schedule) / span;
        bounds = best.bounds;
        schedule_free(&best.schedule);
    }
    double objective = costs_of(year->problem, &year->schedule).objective;
    year->bound = bounds.bill / span;
    year->gap = number_max(0, objective - bounds.objective) / span;
    bool proven = objective - plan->bounds.objective <= long_plan_tolerance(year->problem, objective);
    year->status = proven ? PLAN_OPTIMAL : PLAN_FEASIBLE;
}

static Month sum_month(const Year *year, Baseline baseline, const Demand *demands, Period period) {
    const Problem *problem = year->problem;
    const double *grid_kw = year->schedule.grid_kw;
    Totals totals = costs_totals(problem, grid_kw, period);
    Month month = {horizon_local(&problem->horizon, period.first).date,
                   bill_between(problem, &year->schedule, period.first, period.end),
                   bill_between(baseline.problem, &baseline.schedule, period.first, period.end),
                   sides_supplied_kwh(problem, &year->schedule, period),
                   0,
                   totals.import_kwh + sides_bought_kwh(problem, &year->schedule, period),
                   totals.export_kwh,
                   totals.peak_kw};
    for (int t = period.first; t < period.end; t++) {
        month.load_kwh += (demands[t].house_kw + demands[t].car_kw) * problem->hours;
        month.generation_kwh += year->schedule.used_kw[t] * problem->hours;
    }
    return month;
}

/* The cycles are those of all batteries as one, and the life is the shortest. */
static void sum_batteries(Year *year, const Scenario *scenario) {
    const Problem *problem = year->problem;
    double all_given_kwh = 0;
    double all_kwh = 0;
    year->battery_life_years = NAN;
    for (const Store *store = problem->stores; store < problem->stores + problem->battery_count; store++) {
        const Battery *battery = gear_battery(scenario, store->owner);
        double given_kwh = 0;
        for (int t = 0; t < store->count; t++) {
            given_kwh -=
                number_min(0, year->schedule.store_kw[store->offset + t]) * store->drain / scenario->year.span_years;
        }
        double by_cycles = given_kwh > 0 ? battery->cycle_life * store->capacity / given_kwh : NAN;
        double by_age = battery->purchase.life_years ? (double)battery->purchase.life_years : NAN;
        year->battery_life_years = fmin(year->battery_life_years, fmin(by_cycles, by_age));
        all_given_kwh += given_kwh;
        all_kwh += store->capacity;
    }
    year->battery_cycles = all_kwh > 0 ? all_given_kwh / all_kwh : NAN;
}

static void sum_year(Year *year, const Scenario *scenario) {
    Problem *problem = year->problem;
    Baseline baseline = savings_baseline(problem, &year->schedule);
    Demand *demands = flow_wired_demands(problem, &year->schedule);
    year->month_count = problem->charges.months.count;
    year->months = NEW(Month, year->month_count);
    for (int m = 0; m < year->month_count; m++) {
        year->months[m] = sum_month(year, baseline, demands, problem->charges.months.items[m]);
    }
    Month all = sum_month(year, baseline, demands, (Period){.first = 0, .end = problem->slots});
    double span = scenario->year.span_years;
    Savings savings = savings_ladder(problem, &year->schedule, all.bill);
    year->savings =
        (Savings){savings.total / span, savings.generation / span, savings.shifting / span, savings.battery / span};
    year->total = (Month){all.first,
                          all.bill / span,
                          all.baseline_bill / span,
                          all.load_kwh / span,
                          all.generation_kwh / span,
                          all.import_kwh / span,
                          all.export_kwh / span,
                          all.peak_kw};
    year->statement = statement_of(problem, &year->schedule, scenario->year.span_years);
    for (const Item *item = year->statement->items; item < year->statement->items + year->statement->count; item++) {
        if (item->kind == ITEM_CREDIT_LOST && year->total.export_kwh > 0) {
            tariff_check_true_up(scenario, item->year.amount, &year->diags);
        }
    }
    OwnUse own = own_use_of(problem, &year->schedule);
    bool seen = !problem->estimates.meter_only;
    year->self_consumption = seen && own.available_kwh > 0 ? number_clamp(own.kept_kwh / own.available_kwh, 0, 1) : NAN;
    year->self_sufficiency = seen && own.used_kwh > 0 ? number_clamp(own.met_kwh / own.used_kwh, 0, 1) : NAN;
    sum_batteries(year, scenario);
    for (BurnerKind kind = 0; kind < BURNER_KINDS; kind++) {
        Running running = sides_running(problem, &year->schedule, kind);
        year->burners[kind] = (Running){running.kwh / span, running.hours / span};
    }
    free(demands);
    baseline_free(&baseline);
}

static void note_missed_targets(Year *year, const Scenario *scenario, const Problem *wanted) {
    static const double LEAST_TOLD_KWH = 0.01;
    for (const Store *store = wanted->stores; store < wanted->stores + wanted->battery_count; store++) {
        double short_kwh = store->final_low - schedule_level(&year->schedule, store, store->count);
        if (short_kwh >= LEAST_TOLD_KWH) {
            diag_note(&year->diags, scenario_origin(scenario, gear_head(scenario, store->owner), "soc_final"),
                      "planned a day ahead, the year ends %s kWh short of this, and the bill does not count that",
                      number_label(short_kwh, 2).text);
        }
    }
}

Year *year_new(Household *home, Design added, Problem *problem, Controller controller, const Progress *progress) {
    Work work = {.home = home, .added = added, .problem = problem, .controller = controller, .progress = progress};
    parallel_for(is_day_ahead(&work) || first_figure_pays(&work) ? 2 : 1, 0, plan_or_bound, &work);
    Year *year = NEW(Year, 1);
    *year = (Year){.references = 1,
                   .outcome = operation_outcome(&work.operation),
                   .problem = work.operation.problem,
                   .schedule = work.operation.plan.schedule,
                   .controller = controller,
                   .method = work.operation.method,
                   .optimal_bill = NAN};
    diag_append(&year->diags, &home->diags);
    take_bounds(year, &work);
    if (work.operation.plan.fault.rule) {
        Scenario sized = scenario_with_sizes(home->scenario, design_sum(home->base, added));
        explain_fault(year, &sized, work.operation.plan.fault, progress);
    } else {
        sum_year(year, home->scenario);
        if (is_day_ahead(&work)) {
            note_missed_targets(year, home->scenario, problem);
        }
    }
    return year;
}

Year *year_retain(Year *year) {
    if (year) {
        atomic_fetch_add(&year->references, 1);
    }
    return year;
}

void year_free(Year *year) {
    while (year && atomic_fetch_sub(&year->references, 1) == 1) {
        Year *parent = year->parent;
        if (!parent) {
            schedule_free(&year->schedule);
            problem_release(year->problem);
            text_free(&year->trouble);
            statement_free(year->statement);
            diag_free(&year->diags);
            free(year->months);
        }
        free(year);
        year = parent;
    }
}

bool *year_estimated_days(const Year *year) {
    const Horizon *horizon = &year->problem->horizon;
    bool *days = NULL;
    for (int t = 0; t < horizon->slots; t++) {
        if (year->problem->estimated[t]) {
            days = days ? days : NEW(bool, horizon->days);
            days[int_clamp(horizon_local(horizon, t).date - horizon->date, 0, horizon->days - 1)] = true;
        }
    }
    return days;
}

double *year_by_hour(const Year *year, YearView view) {
    const Problem *problem = year->problem;
    int cells = problem->horizon.days * 24;
    double *sums = NEW(double, cells);
    int *counts = NEW(int, cells);
    Demand *demands = flow_wired_demands(problem, &year->schedule);
    for (int t = 0; t < problem->slots; t++) {
        LocalTime local = horizon_local(&problem->horizon, t);
        int cell = int_clamp((local.date - problem->horizon.date) * 24 + local.second / 3600, 0, cells - 1);
        const double values[YEAR_VIEWS] = {year->schedule.grid_kw[t], problem->buy[t],
                                           demands[t].house_kw + demands[t].car_kw, year->schedule.used_kw[t],
                                           demands[t].battery_kw};
        sums[cell] += values[view];
        counts[cell]++;
    }
    for (int i = 0; i < cells; i++) {
        sums[i] = counts[i] ? sums[i] / counts[i] : NAN;
    }
    free(demands);
    free(counts);
    return sums;
}
