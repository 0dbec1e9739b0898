#include "offpeak/plan/program/milp.h"

#include "offpeak/plan/program/spread_runs.h"

#include "offpeak/base/number.h"
#include "offpeak/plan/problem/sides.h"

#include <math.h>
#include <stdlib.h>

/* A value of GLPK's below this is what rounding leaves of 0. */
static const double SOLVER_ZERO = 1e-8;

/* Room that few programs outgrow. What is not used is never touched, and takes no memory. */
static void reserve(Milp *milp) {
    enum { PARTS_PER_SLOT = 5, PARTS_PER_STEP = 3, ENTRIES_PER_COLUMN = 3 };
    const Problem *problem = milp->problem;
    size_t rows = PARTS_PER_SLOT * (size_t)problem->slots + PARTS_PER_STEP * (size_t)problem->store_steps;
    size_t columns = rows;
    for (int r = 0; !milp->options.around && r < problem->run_count; r++) {
        columns += (size_t)(problem->runs[r].close - problem->runs[r].open);
    }
    lp_reserve(&milp->lp, columns, rows, ENTRIES_PER_COLUMN * columns);
}

void milp_build_runs(Milp *milp, const Problem *problem, MilpOptions options) {
    *milp = (Milp){.problem = problem, .options = options, .lp = {.named = options.named}};
    reserve(milp);
    milp->slots = ARENA_NEW(&milp->arena, SlotColumns, problem->slots);
    milp->runs = ARENA_NEW(&milp->arena, RunColumns, problem->run_count);
    milp->steps = ARENA_NEW(&milp->arena, StepColumns, problem->store_steps);
    for (int t = 0; t < problem->slots; t++) {
        double base = problem->base_kw[t];
        int balance = lp_row(&milp->lp, -INFINITY, INFINITY, "balance.%d", t);
        milp->slots[t] = (SlotColumns){LP_NONE, LP_NONE,  LP_NONE,  LP_NONE, LP_NONE, balance, LP_NONE,
                                       LP_NONE, NO_INDEX, NO_INDEX, base,    0,       base};
    }
    milp->lp.timed_rows = problem->slots;
    milp_add_runs(milp);
    (options.relaxed ? spread_add : milp_add_run_rules)(milp);
}

void milp_build(Milp *milp, const Problem *problem, MilpOptions options) {
    milp_build_runs(milp, problem, options);
    /* import - export + generation used + discharge - charge - free runs = base load + held runs */
    for (const SlotColumns *slot = milp->slots; slot < milp->slots + problem->slots; slot++) {
        milp->lp.rows[slot->balance].low = milp->lp.rows[slot->balance].high = slot->held_kw + slot->standing_kw;
    }
    milp->best_case = stand_in_best_case(problem, &milp->arena);
    for (int t = 0; problem->sides && t < problem->slots; t++) {
        milp->slots[t].held_kw -= burner_most_kw(problem, BURNER_GENERATOR, t); /* it stays the least load */
    }
    milp_add_stores(milp);
    milp->unbilled = milp->lp.constant;
    milp->first_billed = milp->lp.column_count;
    if (problem->sides) {
        milp_add_sides(milp);
    }
    milp_add_grid(milp);
    if (options.tightened && !problem->sides) { /* its rows take every load to be on the house's meter */
        milp_tighten(milp);
    }
    milp->charges = (Block){.first_row = milp->lp.row_count, .first_column = milp->lp.column_count};
    milp_add_charges(milp);
    if (!options.textbook && !options.relaxed) {
        milp_add_cuts(milp);
    }
}

void milp_free(Milp *milp) {
    lp_free(&milp->lp);
    arena_free(&milp->arena);
    free(milp->draws);
}

void milp_write(const Problem *problem, Text *out) {
    Milp milp;
    milp_build(&milp, problem, (MilpOptions){.named = true});
    lp_write(&milp.lp, out);
    milp_free(&milp);
}

static double value_of(const double *values, int column) {
    return column == LP_NONE || values[column] < SOLVER_ZERO ? 0 : values[column];
}

void milp_read(const Milp *milp, const double *values, Schedule *schedule) {
    const Problem *problem = milp->problem;
    milp_read_runs(milp, values, schedule);
    for (int i = 0; i < problem->store_steps; i++) {
        schedule->store_kw[i] = value_of(values, milp->steps[i].charge) - value_of(values, milp->steps[i].discharge);
    }
    milp_read_burners(milp, values, schedule);
    for (int t = 0; t < problem->slots; t++) {
        schedule->grid_kw[t] = value_of(values, milp->slots[t].import) - value_of(values, milp->slots[t].export);
        schedule->used_kw[t] = value_of(values, milp->slots[t].used);
    }
}
