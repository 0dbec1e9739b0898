#include "offpeak/plan/elastic.h"

#include "offpeak/base/number.h"
#include "offpeak/plan/milp.h"

#include <math.h>
#include <stdlib.h>

/* A kW, a kWh, a degree and an hour outside a window each cost about 1. A limit costs a little less, so that it is
 * named when lifting it does as well as doing without. */
static const double LIMIT_COST = 0.9;
static const double LEAVING_OUT_COST = 1000;
enum { WIDENING_HOURS = 12 };

static bool holds_heat(const Store *store) {
    return store->kind == STORE_TANK || store->kind == STORE_ROOM;
}

static void loosen_stores(Problem *loose) {
    Store *stores = ARENA_COPY(&loose->arena, Store, loose->stores, loose->store_count);
    for (Store *store = stores; store < stores + loose->store_count; store++) {
        store->wear = store->end_value = 0;
        if (store->run == NO_INDEX || isnan(loose->runs[store->run].worth)) {
            store->final_low = -INFINITY;
            store->final_high = INFINITY;
        }
        if (holds_heat(store)) {
            store->low = problem_filled(loose, store->count, -1e4);
            store->high = problem_filled(loose, store->count, 1e4);
        }
    }
    loose->stores = stores;
}

static void loosen_run(Problem *loose, Run *run, bool widen) {
    Run given = *run;
    int margin = widen && run->length > 0
                     ? int_min((int)(WIDENING_HOURS / loose->hours), (loose->slots - (run->close - run->open)) / 2)
                     : 0;
    run->open = int_max(0, run->open - margin);
    run->close += margin;
    run->worth = !isnan(run->worth) ? 0 : widen && run->length > 0 ? LEAVING_OUT_COST : (double)NAN;
    run->still = 0;
    double *moved = problem_filled(loose, int_max(1, run->close - run->open), 0);
    for (int t = run->open; t < run->close; t++) {
        int end = t + (run_is_unbroken(loose, run) ? run->length : 1);
        moved[t - run->open] =
            (int_max(0, given.open - t) + int_max(0, end - given.close)) * loose->hours * (run->pinned ? 2 : 1);
    }
    run->moved = moved;
}

static Problem *loosen(Problem *problem, bool widen) {
    Problem *loose = problem_variant(problem);
    loose->buy = loose->sell = problem_filled(loose, problem->slots, 0);
    loose->import_limit_kw = problem_filled(loose, problem->slots, INFINITY);
    bool must_run = !problem->curtail_pv || !problem->curtail_wind;
    loose->export_limit_kw = must_run ? loose->import_limit_kw : problem->export_limit_kw;
    loose->charges = (Charges){.export_kwh_per_day = INFINITY, .dates = problem->charges.dates};
    loose->delta = loose->price_scale = 1;
    loosen_stores(loose);
    Run *runs = ARENA_COPY(&loose->arena, Run, problem->runs, problem->run_count);
    loose->runs = runs;
    for (int r = 0; r < problem->run_count; r++) {
        loosen_run(loose, &runs[r], widen);
    }
    return loose;
}

/* low - slack <= column <= high + slack */
static void bound_softly(Lp *lp, int column, double low, double high, int slack) {
    if (column != LP_NONE && isfinite(low)) {
        int row = lp_row(lp, low, INFINITY, "soft_low");
        lp_put(lp, row, column, 1);
        lp_put(lp, row, slack, 1);
    }
    if (column != LP_NONE && isfinite(high)) {
        int row = lp_row(lp, -INFINITY, high, "soft_high");
        lp_put(lp, row, column, 1);
        lp_put(lp, row, slack, -1);
    }
}

/* The slack columns, in this order and then one for each store. */
enum { SLACK_IMPORT, SLACK_EXPORT, SLACK_DAILY_EXPORT, SLACK_STORES };

static int add_slacks(Milp *milp, const Problem *problem) {
    Lp *lp = &milp->lp;
    int first = lp->column_count;
    for (int i = 0; i < SLACK_STORES + problem->store_count; i++) {
        lp_column(lp, LP_REAL, 0, INFINITY, i < SLACK_STORES ? LIMIT_COST : 1, "slack");
    }
    for (int t = 0; t < problem->slots; t++) {
        bound_softly(lp, milp->slots[t].import, -INFINITY, problem->import_limit_kw[t], first + SLACK_IMPORT);
        bound_softly(lp, milp->slots[t].export, -INFINITY, problem->export_limit_kw[t], first + SLACK_EXPORT);
    }
    for (int d = 0; isfinite(problem->charges.export_kwh_per_day) && d < problem->charges.dates.count; d++) {
        int row = lp_row(lp, -INFINITY, problem->charges.export_kwh_per_day, "soft_daily_export");
        lp_put(lp, row, first + SLACK_DAILY_EXPORT, -1);
        for (int t = problem->charges.dates.items[d].first; t < problem->charges.dates.items[d].end; t++) {
            lp_put(lp, row, milp->slots[t].export, problem->hours);
        }
    }
    for (int s = 0; s < problem->store_count; s++) {
        const Store *store = &problem->stores[s];
        const StepColumns *steps = milp->steps + store->offset;
        for (int k = 0; holds_heat(store) && k < store->count; k++) {
            bound_softly(lp, steps[k].level, store->low[k], store->high[k], first + SLACK_STORES + s);
        }
        if (isinf(milp->problem->stores[s].final_low)) {
            bound_softly(lp, steps[store->count - 1].level, store->final_low, store->final_high,
                         first + SLACK_STORES + s);
        }
    }
    return first;
}

static bool try_stretch(Problem *problem, bool widen, const Deadline *deadline, Stretch *stretch) {
    Problem *loose = loosen(problem, widen);
    Milp milp;
    milp_build(&milp, loose, (MilpOptions){.tidy = true});
    int first = add_slacks(&milp, problem);
    LpResult result = lp_solve(&milp.lp, &(LpOptions){.deadline = deadline, .gap = 2e-3, .cuts = true, .dive = true});
    bool found = result.values;
    if (found) {
        const double *slacks = result.values + first;
        *stretch = (Stretch){slacks[SLACK_IMPORT], slacks[SLACK_EXPORT], slacks[SLACK_DAILY_EXPORT],
                             NEW(double, problem->store_count), schedule_new(loose)};
        for (int s = 0; s < problem->store_count; s++) {
            stretch->band[s] = holds_heat(&problem->stores[s]) ? slacks[SLACK_STORES + s] : 0;
        }
        milp_read(&milp, result.values, &stretch->schedule);
    }
    lp_result_free(&result);
    milp_free(&milp);
    problem_release(loose);
    return found;
}

bool elastic_solve(Problem *problem, const Deadline *deadline, Stretch *stretch) {
    return try_stretch(problem, false, deadline, stretch) || try_stretch(problem, true, deadline, stretch);
}

void stretch_free(Stretch *stretch) {
    free(stretch->band);
    schedule_free(&stretch->schedule);
}
