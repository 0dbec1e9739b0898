/* The kernel: the best powers for one store while everything else stands, by dynamic programming over its level.
 * It knows only each slot's own prices and limits; proxy.h turns the other charges into those. */
#ifndef OFFPEAK_PLAN_KERNEL_DISPATCH_H
#define OFFPEAK_PLAN_KERNEL_DISPATCH_H

#include "offpeak/plan/kernel/flow.h"

typedef struct Dispatcher Dispatcher;

/* For `store`, or with NULL for a home without one. `demands` is by slot, lacks that store, and is borrowed: after
 * changing it, say so with dispatcher_try. */
Dispatcher *dispatcher_new(const Problem *problem, const Store *store, const Demand *demands);
void dispatcher_free(Dispatcher *dispatcher);
/* The least cost of the store's slots, with penalties; INFINITY if its band cannot be kept. */
double dispatcher_cost(Dispatcher *dispatcher);
/* Writes the best power of each step; false, writing nothing, if the band cannot be kept. */
bool dispatcher_powers(Dispatcher *dispatcher, double *power_kw);

/* What dispatcher_powers is made of. */

/* A power below this is what rounding leaves of 0. */
static const double DISPATCH_NO_POWER_KW = 1e-7;

typedef struct {
    double low_kw;
    double high_kw;
} PowerRange;

const Store *dispatcher_store(const Dispatcher *dispatcher);
/* Writes the best powers of those steps from `level` on, without a charger's least power. Returns the last level. */
double dispatcher_follow(Dispatcher *dispatcher, Period steps, double level, double *power_kw);
PowerRange dispatcher_range(const Dispatcher *dispatcher, int step);
/* Gives a step another range, and returns the least cost with it. */
double dispatcher_restrict(Dispatcher *dispatcher, int step, PowerRange range);
/* Costs count from this step and level on, until it is called again. */
void dispatcher_start_at(Dispatcher *dispatcher, int step, double level);
/* The best power of one step from any `level`, where that slot turns out as `real` and `others` have it and the later
 * ones stay as they were priced. It ignores a charger's least power. */
double dispatcher_react(Dispatcher *dispatcher, const Problem *real, int step, Demand others, double level);

/* The least cost now that the demand has changed in `steps`, each listed once. It takes time in proportion to their
 * span. Follow it with dispatcher_keep, or put the demand back. */
double dispatcher_try(Dispatcher *dispatcher, const int *steps, int count);
void dispatcher_keep(Dispatcher *dispatcher, const int *steps, int count);
/* The most by which a cost so far, or the powers that follow from it, can be off: tie-breaks and thinned curves. */
double dispatcher_error_bound(const Dispatcher *dispatcher);
/* Effort so far, the same on every machine: some hundred million a second. */
long dispatcher_work(const Dispatcher *dispatcher);

/* The least cost, tie-breaks and penalties included, of a home whose only store is a battery inside its band, or that
 * has none. It keeps no plan, and so needs next to no memory. */
double dispatch_least_cost(const Problem *problem, const double *house_kw);

/* Gives one store its best powers against the others, and keeps `demands`, which has all of them, up to date. Returns
 * the error bound where it is the home's only store, and else NAN. */
double dispatch_store(const Problem *problem, const Store *store, Demand *demands, Schedule *schedule);
/* Gives every store in turn its best powers against the others, then settles the flows. */
void dispatch_stores(const Problem *problem, Schedule *schedule);
/* The same for the batteries alone. */
void dispatch_batteries(const Problem *problem, Schedule *schedule);

/* With the runs in place, dispatch_stores is proven to give the best plan. */
bool dispatch_is_exact(const Problem *problem);
/* That, and it has no run to move. */
bool dispatch_solves_all(const Problem *problem);
/* dispatch_stores for such a home. Returns the most by which its objective can be above the best. */
double dispatch_exactly(const Problem *problem, Schedule *schedule);

#endif
