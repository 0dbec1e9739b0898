/* Rows that every plan obeys, but that a relaxed program would break to its gain. They tighten a long horizon's bound.
 *
 * Where export pays more than import costs, a relaxed slot exports for a share e of its time and imports for the rest.
 * A load of at most C kW can then take only C (1 - e) while the slot imports. What it takes beyond that, u, it takes
 * while the slot exports, and so out of the export:
 *
 *     load - u <= C (1 - e),    export + sum of u <= (generation - held load) e + discharge.
 *
 * These are rows of the convex hull of the slot's two cases: E. Balas, "Disjunctive programming", Annals of Discrete
 * Mathematics 5 (1979).
 *
 * A battery without grid charging makes two cases of a slot in the same way. For a share e it stores the surplus and
 * nothing is imported, so its charge stands where the export does above.
 *
 * A relaxed run also thins itself out to fit under the sun's surplus S. A real one draws its whole power P or nothing,
 * so the grid and the stores give at least the share 1 - S / P of what the run takes. Where the stores can give at
 * most D, the grid alone gives at least the share 1 - (S + D) / P. */
#include "offpeak/plan/program/milp.h"

#include "offpeak/base/number.h"
#include "offpeak/plan/program/spread_runs.h"

#include <math.h>
#include <stdlib.h>

static bool exports_at_a_profit(const Milp *milp, int t) {
    return milp->slots[t].export_source != LP_NONE && milp->problem->sell[t] > milp->problem->buy[t];
}

/* One case of a slot: the column that holds its share e of the time, and the row that says what the loads u can take.
 */
typedef struct {
    int share;
    int supply;
} SlotCase;

static void split_by_case(Milp *milp, int load, double most_kw, SlotCase which) {
    Lp *lp = &milp->lp;
    int within = lp_column(lp, LP_REAL, 0, most_kw, 0, "load_within_case.%d", load);
    int row = lp_row(lp, -INFINITY, most_kw, "load_outside_case.%d", load);
    lp_put(lp, row, load, 1);
    lp_put(lp, row, within, -1);
    lp_put(lp, row, which.share, most_kw);
    lp_put(lp, which.supply, within, 1);
}

/* `limit_kw` is what else than its own bound limits the load. */
static void split_by_export(Milp *milp, int t, int load, double limit_kw) {
    const SlotColumns *slot = &milp->slots[t];
    double most_kw = number_min(milp->lp.columns[load].high, limit_kw);
    if (exports_at_a_profit(milp, t) && most_kw > 0) {
        split_by_case(milp, load, most_kw, (SlotCase){slot->exporting, slot->export_source});
    }
}

/* `*row` is the slot's, or 0 before it has one. A lone battery does not discharge while it stores. */
static void split_by_storing(Milp *milp, int t, int load, int *row) {
    const Problem *problem = milp->problem;
    const SlotColumns *slot = &milp->slots[t];
    Lp *lp = &milp->lp;
    if (slot->storing == LP_NONE || lp->columns[load].high <= 0) {
        return;
    }
    if (*row == 0) {
        *row = lp_row(lp, -INFINITY, 0, "storing_source.%d", t);
        lp_put(lp, *row, slot->storing, slot->held_kw - problem->pv_kw[t] - problem->wind_kw[t]);
        for (int s = slot->first_step; s != NO_INDEX; s = milp->steps[s].next) {
            const StepColumns *step = &milp->steps[s];
            lp_put(lp, *row, step->charge, step->store->surplus_only);
            lp_put(lp, *row, step->discharge, step->store->surplus_only && problem->battery_count == 1 ? 0 : -1);
        }
    }
    split_by_case(milp, load, lp->columns[load].high, (SlotCase){slot->storing, *row});
}

/* export <= (the inverter's limit + wind - held load) * exporting + the cars' discharge */
static void limit_export_by_inverter(Milp *milp, int t) {
    const Problem *problem = milp->problem;
    const SlotColumns *slot = &milp->slots[t];
    if (!exports_at_a_profit(milp, t)) {
        return;
    }
    int row = lp_row(&milp->lp, -INFINITY, 0, "export_by_inverter.%d", t);
    lp_put(&milp->lp, row, slot->export, 1);
    lp_put(&milp->lp, row, slot->exporting, slot->held_kw - problem->inverter_kw - problem->wind_kw[t]);
    for (int s = slot->first_step; s != NO_INDEX; s = milp->steps[s].next) {
        lp_put(&milp->lp, row, milp->steps[s].discharge, milp->steps[s].store->kind == STORE_CAR ? -1 : 0);
    }
}

/* The rows that a slot's loads share, each 0 before it has one: row 0 is a balance. */
typedef struct {
    int beyond_surplus;
    int beyond_stores;
    int storing_source;
} SlotRows;

/* Returns whether the row is new. */
static bool put_shortfall(Milp *milp, int t, int load, double share, int *row, const char *name) {
    bool is_new = *row == 0;
    if (is_new) {
        *row = lp_row(&milp->lp, 0, INFINITY, "%s.%d", name, t);
        lp_put(&milp->lp, *row, milp->slots[t].import, 1);
    }
    lp_put(&milp->lp, *row, load, -share);
    return is_new;
}

static void cap_thinning(Milp *milp, int t, int load, double lowest_kw, SlotRows *rows) {
    const Problem *problem = milp->problem;
    double surplus_kw = problem->pv_kw[t] + problem->wind_kw[t] - milp->slots[t].held_kw;
    double stores_kw = milp_most_discharge_kw(milp, t);
    if (surplus_kw > 0 && surplus_kw < lowest_kw &&
        put_shortfall(milp, t, load, 1 - surplus_kw / lowest_kw, &rows->beyond_surplus, "beyond_surplus")) {
        milp_put_discharge(milp, rows->beyond_surplus, t, 1);
    }
    if (stores_kw > 0 && surplus_kw + stores_kw > 0 && surplus_kw + stores_kw < lowest_kw) {
        put_shortfall(milp, t, load, 1 - (surplus_kw + stores_kw) / lowest_kw, &rows->beyond_stores, "beyond_stores");
    }
}

static double lowest_power_kw(const Run *run) {
    double lowest_kw = INFINITY;
    for (int i = 0; i < run->length; i++) {
        lowest_kw = run->profile_kw[i] > 0 ? number_min(lowest_kw, run->profile_kw[i]) : lowest_kw;
    }
    return lowest_kw;
}

void milp_tighten(Milp *milp) {
    const Problem *problem = milp->problem;
    SlotRows *rows = NEW(SlotRows, problem->slots);
    for (const Store *store = problem->stores; store < problem->stores + problem->store_count; store++) {
        for (int k = 0; k < store->count; k++) {
            int t = problem_slot(problem, store->first + k);
            bool has_inverter_alone = store->kind == STORE_BATTERY && problem->battery_count == 1;
            split_by_export(milp, t, milp->steps[store->offset + k].charge,
                            has_inverter_alone ? problem->inverter_kw + problem->pv_kw[t] : INFINITY);
            if (!store->surplus_only) {
                split_by_storing(milp, t, milp->steps[store->offset + k].charge, &rows[t].storing_source);
            }
        }
    }
    for (int t = 0; isfinite(problem->inverter_kw) && t < problem->slots; t++) {
        limit_export_by_inverter(milp, t);
    }
    for (int r = 0; r < problem->run_count; r++) {
        const Run *run = &problem->runs[r];
        double lowest_kw = lowest_power_kw(run);
        for (int t = run->open; spread_has_columns(milp, r) && t < run->close; t++) {
            split_by_export(milp, t, milp->runs[r].first + t - run->open, INFINITY);
            split_by_storing(milp, t, milp->runs[r].first + t - run->open, &rows[t].storing_source);
            cap_thinning(milp, t, milp->runs[r].first + t - run->open, lowest_kw, &rows[t]);
        }
    }
    free(rows);
}
