/* Each slot's grid flows and generation, and the rules on which of them may meet. */
#include "offpeak/plan/program/milp.h"

#include "offpeak/base/number.h"
#include "offpeak/plan/kernel/flow.h"

#include <math.h>

/* Picks the batteries and cars that a term of a row is about. */
typedef bool StoreTest(const Store *store);

static bool is_battery(const Store *store) {
    return store->kind == STORE_BATTERY;
}

static bool exports(const Store *store) {
    return store->exports;
}

static bool is_surplus_only(const Store *store) {
    return store->surplus_only;
}

static bool spares_cars(const Store *store) {
    return store->spares_cars;
}

static bool is_within_house(const Store *store) {
    return store->within_house;
}

static int count_stores(const Milp *milp, int t, StoreTest *test) {
    int count = 0;
    for (int s = milp->slots[t].first_step; s != NO_INDEX; s = milp->steps[s].next) {
        count += test(milp->steps[s].store);
    }
    return count;
}

/* Adds `charge` times the charge and `discharge` times the discharge of the slot's stores that pass the test. */
static void put_stores(Milp *milp, int row, int t, StoreTest *test, double charge, double discharge) {
    for (int s = milp->slots[t].first_step; s != NO_INDEX; s = milp->steps[s].next) {
        if (test(milp->steps[s].store)) {
            lp_put(&milp->lp, row, milp->steps[s].discharge, discharge);
            lp_put(&milp->lp, row, milp->steps[s].charge, charge);
        }
    }
}

static double most_of(const Milp *milp, int column) {
    return column == LP_NONE ? 0 : milp->lp.columns[column].high;
}

/* A battery that spares the cars shares the slot with a store that it could otherwise feed. */
static bool keeps_stores_apart(const Milp *milp, int t) {
    return count_stores(milp, t, spares_cars) > 0 && count_stores(milp, t, store_holds_charge) > 1;
}

static void add_flows(Milp *milp, int t) {
    const Problem *problem = milp->problem;
    SlotColumns *slot = &milp->slots[t];
    Lp *lp = &milp->lp;
    double generation = problem->pv_kw[t] + problem->wind_kw[t];
    double must_run = flow_must_run_kw(problem, t);
    double supply = generation;
    for (int s = slot->first_step; s != NO_INDEX; s = milp->steps[s].next) {
        supply += milp->steps[s].store->exports ? most_of(milp, milp->steps[s].discharge) : 0;
    }
    double most_out = number_min(problem->export_limit_kw[t], supply - slot->held_kw);
    slot->import = lp_column(lp, LP_REAL, 0, number_clamp(slot->most_kw - must_run, 0, problem->import_limit_kw[t]),
                             problem->buy[t] * problem->hours, "import.%d", t);
    slot->export = most_out > 0
                       ? lp_column(lp, LP_REAL, 0, most_out, -problem->sell[t] * problem->hours, "export.%d", t)
                       : LP_NONE;
    slot->used = generation > 0 ? lp_column(lp, LP_REAL, must_run, generation, 0, "used.%d", t) : LP_NONE;
    lp_put(lp, slot->balance, slot->import, 1);
    lp_put(lp, slot->balance, slot->export, -1);
    lp_put(lp, slot->balance, slot->used, 1);
}

/* `column` is 0 while `choice` has the value `when`. */
static void forbid(Milp *milp, int column, int choice, bool when, const char *name, int t) {
    double most = most_of(milp, column);
    if (most > 0) {
        int row = lp_row(&milp->lp, -INFINITY, when ? most : 0, "%s.%d", name, t);
        lp_put(&milp->lp, row, column, 1);
        lp_put(&milp->lp, row, choice, when ? most : -most);
    }
}

/* Importing and exporting at once only pays where export can earn more than import costs, or where it would let a
 * battery feed a car. */
static void add_export_choice(Milp *milp, int t) {
    SlotColumns *slot = &milp->slots[t];
    bool barred = false;
    for (int s = slot->first_step; s != NO_INDEX; s = milp->steps[s].next) {
        barred = barred || (!milp->steps[s].store->exports && milp->steps[s].discharge != LP_NONE);
    }
    bool rewarded =
        milp->options.textbook || milp->best_case.sell[t] > milp->best_case.buy[t] || keeps_stores_apart(milp, t);
    if (slot->export == LP_NONE || !(rewarded || barred)) {
        return;
    }
    slot->exporting =
        milp_choice(milp, t, milp->options.around && milp->options.around->grid_kw[t] < -MILP_NEGLIGIBLE, "exporting");
    forbid(milp, slot->export, slot->exporting, false, "export_only", t);
    forbid(milp, slot->import, slot->exporting, true, "import_only", t);
    for (int s = slot->first_step; s != NO_INDEX; s = milp->steps[s].next) {
        const StepColumns *step = &milp->steps[s];
        if (!step->store->exports) {
            forbid(milp, step->discharge, slot->exporting, true,
                   milp->lp.named ? label_format("%s_stays_home", milp_store_name(milp, step->store).text).text : "",
                   t);
        }
    }
    if (!milp->options.textbook) {
        int row = slot->export_source = lp_row(&milp->lp, -INFINITY, 0, "export_source.%d", t);
        lp_put(&milp->lp, row, slot->export, 1);
        lp_put(&milp->lp, row, slot->exporting, slot->held_kw - most_of(milp, slot->used));
        put_stores(milp, row, t, exports, 0, -1);
    }
}

/* For the batteries without grid charging: no import while any charges, and their charge <= generation used. Several
 * also share the surplus over the base load, which for one is its column's bound. */
static void add_surplus_charging(Milp *milp, int t) {
    const Problem *problem = milp->problem;
    SlotColumns *slot = &milp->slots[t];
    Lp *lp = &milp->lp;
    double most_kw = 0;
    for (int s = slot->first_step; s != NO_INDEX; s = milp->steps[s].next) {
        most_kw += milp->steps[s].store->surplus_only ? most_of(milp, milp->steps[s].charge) : 0;
    }
    if (most_kw > 0) {
        bool imports = milp->options.around && milp->options.around->grid_kw[t] > MILP_NEGLIGIBLE;
        int storing = slot->storing = milp_choice(milp, t, !imports, "storing_surplus");
        int row = lp_row(lp, -INFINITY, 0, "surplus_charge.%d", t);
        put_stores(milp, row, t, is_surplus_only, 1, 0);
        lp_put(lp, row, storing, -number_min(most_kw, problem->pv_kw[t] + problem->wind_kw[t] - problem->base_kw[t]));
        forbid(milp, slot->import, storing, true, "surplus_no_import", t);
        row = lp_row(lp, -INFINITY, 0, "surplus_only.%d", t);
        put_stores(milp, row, t, is_surplus_only, 1, 0);
        lp_put(lp, row, slot->used, -1);
    }
}

/* The discharge of the stores that are `bound` <= house load + export, which by the balance is: the other sources cover
 * all charging. Returns the row. */
static int add_no_feeding(Milp *milp, int t, StoreTest *bound, const char *name) {
    const SlotColumns *slot = &milp->slots[t];
    int row = lp_row(&milp->lp, 0, INFINITY, "%s.%d", name, t);
    lp_put(&milp->lp, row, slot->import, 1);
    lp_put(&milp->lp, row, slot->used, 1);
    for (int s = slot->first_step; s != NO_INDEX; s = milp->steps[s].next) {
        lp_put(&milp->lp, row, milp->steps[s].discharge, bound(milp->steps[s].store) ? 0 : 1);
        lp_put(&milp->lp, row, milp->steps[s].charge, -1);
    }
    return row;
}

/* PV used + the batteries' discharge - their charge stays within the hybrid inverter's limit, either way. Wind bypasses
 * it. */
static void add_inverter(Milp *milp, int t) {
    const Problem *problem = milp->problem;
    Lp *lp = &milp->lp;
    double limit = problem->inverter_kw;
    int row = milp->slots[t].inverter = lp_row(lp, -limit, limit + problem->wind_kw[t], "inverter.%d", t);
    lp_put(lp, row, milp->slots[t].used, 1);
    put_stores(milp, row, t, is_battery, -1, 1);
    if (problem->wind_kw[t] > 0) {
        row = lp_row(lp, -limit - problem->pv_kw[t], limit, "inverter_battery.%d", t);
        put_stores(milp, row, t, is_battery, -1, 1);
    }
}

void milp_add_grid(Milp *milp) {
    const Problem *problem = milp->problem;
    for (int t = 0; t < problem->slots; t++) {
        add_flows(milp, t);
        add_export_choice(milp, t);
        add_surplus_charging(milp, t);
        if (keeps_stores_apart(milp, t)) {
            add_no_feeding(milp, t, spares_cars, "battery_not_to_ev");
        }
        if (count_stores(milp, t, is_within_house) > 0) {
            /* These cars do not feed the grid either, so the other sources also cover the export. */
            int row = add_no_feeding(milp, t, is_within_house, "ev_within_house");
            lp_put(&milp->lp, row, milp->slots[t].export, -1);
            /* They give nothing while the slot exports, so the other sources then cover the held load too. */
            lp_put(&milp->lp, row, milp->slots[t].exporting, milp->options.tightened ? -milp->slots[t].held_kw : 0);
        }
        if (isfinite(problem->inverter_kw)) {
            add_inverter(milp, t);
        }
    }
}
