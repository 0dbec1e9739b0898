/* Relax, round, and solve again with the rounded choices held.
 *
 *  1. Each charge on peaks is told the least that the runs make it count (least_peaks.c). Where a fee rises by steps,
 *     each period then gets the ceiling that it is to stay under (fee_choice.c).
 *  2. The relaxed program, in which either-or choices may be fractions and runs may spread, gives a lower bound and a
 *     dual price for every slot (relaxation.c). Where a battery trades with the grid, the kernel raises that bound
 *     (kernel_bound.c).
 *  3. At those prices each run takes a start, and the kernel gives each slot its direction: import or export, charge or
 *     discharge.
 *  4. The held program, which has those choices fixed and is linear, gives the powers and new prices (held.c).
 *  5. While the gap between the best plan and the bound is wide, the day's search moves the runs (blocks.c).
 *  6. The kernel settles ties, as in a day plan.
 *
 * Each stage offers its schedule to the incumbent, which audits it and keeps the best, so no stage can make the plan
 * worse. If no method solves the relaxed program, a search makes a plan, and the same horizon by hours improves on it.
 *
 * Reference: relax-and-fix, in L. A. Wolsey, "Integer Programming" (1998). */
#include "offpeak/study/year/by_programs.h"

#include "offpeak/base/money.h"
#include "offpeak/base/number.h"
#include "offpeak/plan/charges/costs.h"
#include "offpeak/plan/charges/trade.h"
#include "offpeak/plan/kernel/dispatch.h"
#include "offpeak/plan/kernel/proxy.h"
#include "offpeak/plan/problem/stripped.h"
#include "offpeak/plan/program/barred.h"
#include "offpeak/plan/program/charges/fee_choice.h"
#include "offpeak/plan/program/charges/fees.h"
#include "offpeak/plan/program/charges/least_peaks.h"
#include "offpeak/plan/program/held.h"
#include "offpeak/plan/program/kernel_bound.h"
#include "offpeak/plan/program/marginal.h"
#include "offpeak/plan/program/spread_runs.h"
#include "offpeak/plan/search/incumbent.h"
#include "offpeak/study/year/blocks.h"
#include "offpeak/study/year/hourly.h"

#include <math.h>
#include <stdlib.h>

/* Gaps at which a program stops, as the price of so many kWh a year. One that gives the powers comes within a few
 * cents. One that only gives prices need not, since rounding the runs loses more than its gap. */
static const double FINE_GAP_KWH = 0.1;
static const double LOOSE_GAP_KWH = 10;
/* Another round of directions follows one that gained the price of so many kWh a year. */
static const double ROUND_GAIN_KWH = 4;
/* There are at most so many rounds, and fewer where they would pass so many steps of stores in all: a year of one
 * battery by hours gets four, and by quarter hours one. */
enum { MOST_ROUNDS = 4, STEPS_FOR_ROUNDS = 40000 };

/* Shares of the turnover. The search takes longer than the programs, so it runs only where it may gain the first, and
 * starts afresh only where the second is still open. */
static const double WORTH_A_SEARCH = 0.004;
static const double WIDE_GAP = 0.009;
/* Where a battery trades, the prices do not show what a run could gain by leaving an export slot. The bound is tight
 * there, so most of a gap is to be had, and a smaller one is worth the search. */
static const double WORTH_A_SEARCH_IN_TRADE = 0.002;

/* An interior point has a trace of every flow. Opposite flows count as real above this mean over all slots. */
static const double TWO_WAY_KW = 2e-3;
/* Shorter slots come so near to sharing their time that the kernel's bound adds little. */
static const double LEAST_HOURS_FOR_KERNEL_BOUND = 0.5;
/* A dual price counts as negative below this share of the typical price, which a loose solve's noise is not. */
static const double NEGATIVE_PRICE = -1e-3;
/* The kernel may pass a plan's peaks by this factor when it picks directions. At exactly the peaks, the rounding in the
 * program's flows would make it pay a penalty. */
static const double PEAK_ALLOWANCE = 1.001;
/* A plan stays under a ceiling by a hundred times what the bill rounds up to a step, and pays the next fee as soon as
 * it is 1% over. */
static const Firmness PLANNED_CEILING = {1e-4, 0.01};

typedef struct {
    Problem *problem;
    ProgramOptions options;
    Deadline deadline;
    Incumbent best;
    Schedule schedule;  /* the latest, which may break rules */
    Schedule barred;    /* the relaxed solution as barred.c rounds it; zeroed where that has nothing to do */
    double *relaxed_kw; /* the grid flow of the relaxed solution; NULL without one */
    DualPrices prices;  /* of the latest program; zeroed before one is solved */
    Bounds bounds;
    bool has_choices; /* the held program takes some either-or choice from the schedule */
    bool two_ways;    /* the relaxed solution has opposite flows, which no plan has */
    bool trades;      /* the kernel's bound was the higher, so a battery trades in whole slots */
    bool broke_down;  /* some program was neither solved nor proven infeasible */
    QpMethod method;  /* the last in the order of QpMethod that any program needed */
} Work;

static double yearly_price_of(const Problem *problem, double kwh) {
    return kwh * problem->price_scale * long_plan_years(problem);
}

static QpOptions solver_options(const Work *work, bool loose) {
    return (QpOptions){yearly_price_of(work->problem, loose ? LOOSE_GAP_KWH : FINE_GAP_KWH), loose, &work->deadline,
                       work->options.failing};
}

static void note_outcome(Work *work, QpOutcome outcome) {
    work->broke_down = work->broke_down || (!outcome.solved && !outcome.infeasible);
    work->method = outcome.method > work->method ? outcome.method : work->method;
}

/* INFINITY without a plan. */
static double gap_of(const Work *work) {
    return work->best.found ? work->best.objective - work->bounds.objective : INFINITY;
}

static bool is_proven(const Work *work) {
    return work->best.found && gap_of(work) <= long_plan_tolerance(work->problem, work->best.objective);
}

static bool is_stopped(const Work *work) {
    return deadline_passed(&work->deadline);
}

static void report(const Work *work, double share, const char *words, double bill) {
    const Problem *problem = work->problem;
    progress_report(work->options.progress, share, "%s %s a year", words,
                    money_label(problem->currency, bill / number_max(1, round(long_plan_years(problem))), 0).text);
}

/* Some slots import and export, or some stores charge and discharge. */
static bool goes_two_ways(const Milp *milp, const double *values) {
    const Problem *problem = milp->problem;
    double both_kw = 0;
    for (const SlotColumns *slot = milp->slots; slot < milp->slots + problem->slots; slot++) {
        both_kw += slot->exporting == LP_NONE ? 0 : number_min(values[slot->import], values[slot->export]);
    }
    for (const StepColumns *step = milp->steps; step < milp->steps + problem->store_steps; step++) {
        both_kw += step->discharge == LP_NONE ? 0 : number_min(values[step->charge], values[step->discharge]);
    }
    return both_kw > TWO_WAY_KW * problem->slots;
}

static bool has_choices(const Milp *milp) {
    const Problem *problem = milp->problem;
    bool has = false;
    for (const SlotColumns *slot = milp->slots; slot < milp->slots + problem->slots; slot++) {
        has = has || slot->exporting != LP_NONE;
    }
    for (const Store *store = problem->stores; store < problem->stores + problem->store_count; store++) {
        has = has || store->surplus_only || store->least_kw > 0 || store_starts_outside(store);
    }
    return has;
}

/* A bound that needs no program: every device trades alone at the import price. It is weak, but never absurd, as that
 * of a failed program's duals can be. */
static Bounds bounds_without_program(Problem *problem) {
    Problem *billed = problem_bill_only(problem);
    Bounds bounds = {marginal_bound(problem, problem->buy), marginal_bound(billed, problem->buy)};
    problem_release(billed);
    return bounds;
}

/* Stage 2. Where runs move, the held program gives the powers, and this one need only come near. Returns whether it
 * was solved. */
static bool relax(Work *work, bool bounds_only) {
    Problem *problem = work->problem;
    Relaxation relaxation;
    relaxation_build(&relaxation, problem, (MilpOptions){.tightened = true});
    relaxation_compile(&relaxation);
    QpOptions options = solver_options(work, bounds_only || problem_has_free_runs(problem));
    /* Later stages keep to this solution's peaks, which mean nothing while its rows are unmet. */
    options.loose = options.loose && (bounds_only || !charges_count_peaks(&problem->charges));
    QpSolution solution = qp_solve(&relaxation.qp, &relaxation.qp.data, options);
    note_outcome(work, qp_outcome(&solution));
    work->bounds = relaxation_solution_bounds(&relaxation, &solution);
    bool solved = solution.solved;
    if (solved && !bounds_only) {
        work->prices = interior_prices(&relaxation.milp, &relaxation.qp, solution.duals);
        relaxation_place_runs(&relaxation, &solution, work->prices.marginal, &work->schedule);
        interior_read(&relaxation.milp, solution.values, &work->schedule);
        work->barred = barred_round(problem, &relaxation.milp, solution.duals, &work->prices, &work->schedule);
        work->two_ways = goes_two_ways(&relaxation.milp, solution.values);
        work->has_choices = has_choices(&relaxation.milp);
        work->relaxed_kw = NEW(double, problem->slots);
        for (int t = 0; t < problem->slots; t++) {
            work->relaxed_kw[t] = interior_grid_kw(&relaxation.milp, solution.values, t);
        }
    }
    if (solved && work->two_ways && problem->hours >= LEAST_HOURS_FOR_KERNEL_BOUND) {
        double bound = kernel_bound(&relaxation, solution.duals);
        work->trades = bound > work->bounds.objective;
        work->bounds.objective = number_max(work->bounds.objective, bound);
    }
    qp_solution_free(&solution);
    relaxation_free(&relaxation);
    if (!solved && !is_stopped(work)) {
        work->bounds = bounds_best(work->bounds, bounds_without_program(problem));
    }
    return solved;
}

/* Stage 3. The kernel, which is exact at any prices, picks each slot's direction at those of the last program. */
static void choose_directions(Work *work, BlockWork blocks, int pass) {
    Problem *near = proxy_new(work->problem, &work->schedule, PEAK_ALLOWANCE);
    Problem *priced = problem_variant(near);
    priced->buy = work->prices.buy;
    priced->sell = work->prices.sell;
    priced->export_limit_kw = work->problem->export_limit_kw;
    blocks_pass(priced, &work->schedule, blocks, pass, work->options.progress);
    problem_release(priced);
    problem_release(near);
}

/* Stage 4. To charge and discharge at once can only pay where energy has a negative price, so at first the stores'
 * directions are held only there, which leaves the program more freedom. If the audit fails, all are held. */
static void solve_held(Work *work) {
    Problem *problem = work->problem;
    bool *one_way = NEW(bool, problem->slots);
    for (int t = 0; work->prices.marginal && t < problem->slots; t++) {
        one_way[t] = number_min(work->prices.marginal[t], work->prices.buy[t]) < NEGATIVE_PRICE * problem->price_scale;
    }
    Schedule *schedule = &work->schedule;
    Schedule around = schedule_clone(problem, schedule);
    QpOutcome outcome = held_solve(problem, schedule, one_way, solver_options(work, false), &work->prices);
    note_outcome(work, outcome);
    if (outcome.solved && audit_schedule(problem, schedule).rule != RULE_NONE) {
        schedule_copy(problem, schedule, &around);
        note_outcome(work, held_solve(problem, schedule, NULL, solver_options(work, false), &work->prices));
    }
    incumbent_offer(&work->best, schedule);
    schedule_free(&around);
    free(one_way);
}

/* Neither rounding of a bar on export is always the better, so the cheaper goes on to the held program. */
static void try_barred_rounding(Work *work) {
    Schedule plain = work->schedule;
    work->schedule = work->barred;
    choose_directions(work, BLOCKS_DISPATCH, 0);
    work->barred = work->schedule;
    work->schedule = plain;
    if (incumbent_offer(&work->best, &work->barred)) {
        schedule_copy(work->problem, &work->schedule, &work->barred);
    }
}

/* Stages 3 and 4, in rounds. Rounding places each run by itself, so it may break the rules between runs, which the
 * search then mends. */
static void improve_by_programs(Work *work) {
    Problem *problem = work->problem;
    Rule broken = audit_schedule(problem, &work->schedule).rule;
    bool misplaced = broken != RULE_NONE && broken <= RULE_NEVER_WITH;
    int affordable = (int)(STEPS_FOR_ROUNDS * long_plan_years(problem) / (problem->store_steps + 1));
    int rounds = work->two_ways ? int_clamp(affordable, 1, MOST_ROUNDS) : 1;
    Schedule rounded = schedule_clone(problem, &work->schedule);
    for (int round = 0; round < rounds && !is_proven(work) && !is_stopped(work); round++) {
        double before = incumbent_objective(&work->best);
        if (work->two_ways || work->has_choices || misplaced) {
            choose_directions(work, misplaced ? BLOCKS_MEND : BLOCKS_DISPATCH, round);
            incumbent_offer(&work->best, &work->schedule);
        }
        if (work->barred.grid_kw && round == 0) {
            try_barred_rounding(work);
        }
        if (misplaced && round == 0) {
            choose_directions(work, BLOCKS_MEND, 1);
            blocks_mend_seam(problem, &work->schedule, work->options.progress);
        }
        solve_held(work);
        if (before - incumbent_objective(&work->best) < yearly_price_of(problem, ROUND_GAIN_KWH)) {
            break;
        }
    }
    /* The kernel's directions can leave no way to keep a limit, where the relaxed program's do. */
    if (!work->best.found && work->two_ways && !misplaced) {
        schedule_copy(problem, &work->schedule, &rounded);
        solve_held(work);
    }
    schedule_free(&rounded);
}

/* At the tariff's own prices, and within the peaks that the schedule has. */
static void search_blocks(Work *work, BlockWork blocks, int pass) {
    Problem *near = proxy_new(work->problem, &work->schedule, 1);
    blocks_pass(near, &work->schedule, blocks, pass, work->options.progress);
    problem_release(near);
}

/* The search alone, from the preferred times. */
static void search_afresh(Work *work) {
    Problem *problem = work->problem;
    schedule_free(&work->schedule);
    work->schedule = schedule_new(problem);
    proxy_dispatch(problem, &work->schedule);
    for (int pass = 0; pass < 2; pass++) {
        incumbent_offer(&work->best, &work->schedule);
        search_blocks(work, BLOCKS_SEARCH, pass);
    }
    blocks_mend_seam(problem, &work->schedule, work->options.progress);
    incumbent_offer(&work->best, &work->schedule);
}

/* The search cannot weigh a peak or a count against the prices, and a program by hours can. Its flows then set the
 * prices and limits within which the kernel dispatches the real slots. */
static void improve_by_hours(Work *work) {
    Problem *hourly = hourly_problem(work->problem, &work->schedule);
    if (!hourly) {
        return;
    }
    Progress quiet = progress_quiet(work->options.progress);
    LongPlan plan = by_programs_plan(hourly, (ProgramOptions){&quiet, work->options.failing_by_hours, 0});
    hourly_expand(work->problem, &plan.schedule, &work->schedule);
    search_blocks(work, BLOCKS_DISPATCH, 0);
    incumbent_offer(&work->best, &work->schedule);
    schedule_free(&plan.schedule);
    problem_release(hourly);
}

/* All that the best plan pays plus all that it earns. */
static double turnover_of(const Work *work) {
    Trade trade = trade_of(work->problem, &work->best.schedule);
    return fabs(trade.bought) + fabs(trade.sold);
}

static bool has_wide_gap(const Work *work) {
    return !work->best.found || (!is_proven(work) && gap_of(work) > WIDE_GAP * turnover_of(work));
}

/* The prices show what moving the runs could gain at most, unless the kernel alone prices the home. */
static bool search_pays(const Work *work) {
    const Problem *problem = work->problem;
    if (!problem_has_free_runs(problem) || is_proven(work)) {
        return false;
    }
    if (work->trades && !dispatch_is_exact(problem)) {
        return gap_of(work) > WORTH_A_SEARCH_IN_TRADE * turnover_of(work);
    }
    return !work->prices.marginal || dispatch_is_exact(problem) ||
           number_min(spread_regret(problem, &work->best.schedule, work->prices.marginal), gap_of(work)) >
               WORTH_A_SEARCH * turnover_of(work);
}

/* A spread run fits under a peak that the whole run passes. No one run gains by moving while others pass it too, so
 * this holds them all to the relaxed solution's peaks at once. */
static void search_under_relaxed_peaks(Work *work) {
    Problem *problem = work->problem;
    schedule_copy(problem, &work->schedule, &work->best.schedule);
    Problem *limited = stand_in_near(problem, work->relaxed_kw, PEAK_ALLOWANCE);
    blocks_pass(limited, &work->schedule, BLOCKS_MEND, 0, work->options.progress);
    blocks_pass(limited, &work->schedule, BLOCKS_MEND, 1, work->options.progress);
    problem_release(limited);
}

/* Stage 5, for a home with runs to move that the kernel alone does not price. */
static void narrow_gap(Work *work) {
    if (work->best.found && has_wide_gap(work) && charges_count_peaks(&work->problem->charges)) {
        search_under_relaxed_peaks(work);
        solve_held(work);
    }
    if (work->best.found && has_wide_gap(work) && search_pays(work)) {
        schedule_copy(work->problem, &work->schedule, &work->best.schedule);
        choose_directions(work, BLOCKS_SEARCH, 0);
        solve_held(work);
    }
    if (work->best.found && has_wide_gap(work) && !is_stopped(work)) {
        search_afresh(work);
        solve_held(work);
    }
}

/* Stage 6. An interior point spreads power over ties, so the kernel's plan is taken unless it is dearer by more than
 * the program's own gap. */
static void settle_ties(Work *work, bool search) {
    Problem *problem = work->problem;
    schedule_copy(problem, &work->schedule, &work->best.schedule);
    search_blocks(work, search ? BLOCKS_SEARCH : BLOCKS_DISPATCH, 1);
    double allowed = work->best.objective + yearly_price_of(problem, FINE_GAP_KWH);
    if (!incumbent_offer(&work->best, &work->schedule) && costs_of(problem, &work->schedule).objective <= allowed &&
        audit_schedule(problem, &work->schedule).rule == RULE_NONE) {
        incumbent_free(&work->best);
        incumbent_offer(&work->best, &work->schedule);
    }
}

/* Stages 2 to 5. Returns whether the relaxed program was solved. */
static bool find_plan(Work *work) {
    Problem *problem = work->problem;
    bool solved = relax(work, false);
    if (solved) {
        report(work, 0.5, "At least", work->bounds.bill);
        incumbent_offer(&work->best, &work->schedule);
        if (dispatch_is_exact(problem) && problem_has_free_runs(problem)) {
            search_blocks(work, BLOCKS_SEARCH, 0);
            incumbent_offer(&work->best, &work->schedule);
        } else {
            improve_by_programs(work);
        }
        if (!dispatch_is_exact(problem) && problem_has_free_runs(problem)) {
            narrow_gap(work);
        }
    }
    if (!work->best.found && !is_stopped(work)) {
        search_afresh(work);
        if (work->bounds.objective < INFINITY) {
            solve_held(work);
        }
    }
    if (work->broke_down && has_wide_gap(work) && !is_stopped(work)) {
        improve_by_hours(work);
    }
    return solved;
}

/* Stage 1: replaces the problem by a variant in which every rising fee is held under its best ceilings. Returns the
 * bounds of the problem as it was. */
static Bounds hold_fees(Work *work) {
    Bounds bounds = NO_BOUNDS;
    for (int c = 0, held = 0; c < work->problem->charges.count; c++) {
        if (fees_rise(&work->problem->charges.items[c])) {
            double *ceilings = NEW(double, work->problem->charges.items[c].count);
            Bounds proven = fee_choose(work->problem, c, solver_options(work, true), ceilings);
            bounds = held++ == 0 ? proven : bounds;
            Problem *variant = fees_hold(work->problem, c, ceilings, PLANNED_CEILING);
            problem_release(work->problem);
            work->best.problem = work->problem = variant;
            free(ceilings);
        }
    }
    return bounds;
}

/* Rounding may have taken a period past its ceiling. It then pays the next fee, and might as well use all that this
 * allows. So the program is solved once more, with the real fees held at the steps that the plan has reached. */
static void release_fees(Work *work, Problem *real) {
    Incumbent held = work->best;
    problem_release(work->problem);
    work->problem = problem_retain(real);
    work->best = (Incumbent){.problem = real};
    if (held.found) {
        incumbent_offer(&work->best, &held.schedule);
        schedule_copy(real, &work->schedule, &held.schedule);
        if (fabs(work->best.objective - held.objective) > yearly_price_of(real, FINE_GAP_KWH) && !is_stopped(work)) {
            solve_held(work);
        }
    }
    incumbent_free(&held);
}

static Work work_begin(Problem *problem, ProgramOptions options) {
    return (Work){.problem = problem_retain(problem),
                  .options = options,
                  .deadline = progress_deadline(options.progress, INFINITY),
                  .best = {.problem = problem},
                  .schedule = schedule_new(problem),
                  .bounds = NO_BOUNDS};
}

static void work_end(Work *work) {
    schedule_free(&work->schedule);
    schedule_free(&work->barred);
    free(work->relaxed_kw);
    incumbent_free(&work->best);
    dual_prices_free(&work->prices);
    problem_release(work->problem);
}

LongPlan by_programs_plan(Problem *problem, ProgramOptions options) {
    Problem *stated = least_peaks_stated(problem);
    Work work = work_begin(stated, options);
    Bounds with_fees = hold_fees(&work);
    bool solved = find_plan(&work);
    if (work.problem != stated) {
        release_fees(&work, stated);
        work.bounds = with_fees;
        if (has_wide_gap(&work) && !is_stopped(&work)) {
            relax(&work, true);
            work.bounds = bounds_best(work.bounds, with_fees);
        }
    }
    if (work.best.found && !is_stopped(&work)) {
        report(&work, 0.85, "About", costs_bill(stated, &work.best.schedule));
        settle_ties(&work, search_pays(&work));
    }
    LongPlan plan = {.schedule = schedule_clone(stated, work.best.found ? &work.best.schedule : &work.schedule),
                     .objective = incumbent_objective(&work.best),
                     .bounds = work.bounds,
                     .method = work.method,
                     .fell_back = work.best.found && (!solved || work.broke_down) && !is_proven(&work)};
    if (!work.best.found) {
        plan.fault = audit_schedule(stated, &plan.schedule);
    }
    work_end(&work);
    problem_release(stated);
    return plan;
}

Bounds by_programs_bounds(Problem *problem, const Progress *progress) {
    Problem *stated = least_peaks_stated(problem);
    Work work = work_begin(stated, (ProgramOptions){.progress = progress});
    relax(&work, true);
    work_end(&work);
    problem_release(stated);
    return work.bounds;
}
