/* A store's best powers, rounded so that a charger is off or at its least power or more. */
#include "offpeak/plan/kernel/dispatch.h"

#include "offpeak/base/number.h"
#include "offpeak/plan/problem/stays.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* One stay while its powers are rounded, and the best powers so far that need no more rounding. */
typedef struct {
    Period stay;
    double initial;
    double *power_kw;
    int short_step; /* the first that charges below the least power, or NO_INDEX */
    double level;   /* at the end */
    struct {
        double *power_kw;
        double cost; /* INFINITY before there are any */
        double level;
        bool misses;
    } best;
} Rounding;

/* Follows the limits as they stand, which cost `cost`. A near miss of the target has a small penalty, but is no plan.
 */
static void follow_stay(Dispatcher *self, Rounding *rounding, double cost) {
    const Store *store = dispatcher_store(self);
    Period stay = rounding->stay;
    double *power_kw = rounding->power_kw;
    rounding->level = dispatcher_follow(self, stay, rounding->initial, power_kw);
    rounding->short_step = NO_INDEX;
    for (int k = stay.end - 1; k >= stay.first; k--) {
        rounding->short_step =
            power_kw[k] > 0 && power_kw[k] < store->least_kw - DISPATCH_NO_POWER_KW ? k : rounding->short_step;
    }
    bool misses = stay.end == store->count && rounding->level < store->final_low - DISPATCH_NO_POWER_KW;
    bool is_better = misses == rounding->best.misses ? cost < rounding->best.cost : !misses;
    if (rounding->short_step == NO_INDEX && is_better) {
        memcpy(rounding->best.power_kw + stay.first, power_kw + stay.first,
               sizeof *power_kw * (size_t)(stay.end - stay.first));
        rounding->best.cost = cost;
        rounding->best.level = rounding->level;
        rounding->best.misses = misses;
    }
}

/* A charger's least power is met by a dive, as in branch and bound: each step that falls short is in turn taken the
 * cheaper way, off or on. Off often only hands the shortfall to a dearer step, so each way on is followed too. */
static void round_stay(Dispatcher *self, Rounding *rounding) {
    follow_stay(self, rounding, 0);
    while (rounding->short_step != NO_INDEX) {
        int k = rounding->short_step;
        PowerRange off = dispatcher_range(self, k);
        PowerRange on = off;
        off.high_kw = 0;
        on.low_kw = dispatcher_store(self)->least_kw;
        double cost_off = dispatcher_restrict(self, k, off);
        double cost = dispatcher_restrict(self, k, on);
        if (isfinite(cost)) {
            follow_stay(self, rounding, cost);
        }
        if (isinf(number_min(cost, cost_off)) ||
            (!rounding->best.misses && cost_off >= rounding->best.cost && cost >= rounding->best.cost)) {
            return;
        }
        if (cost > cost_off) {
            follow_stay(self, rounding, dispatcher_restrict(self, k, off));
        }
    }
}

/* Each stay is settled before the next, so that a year's rounding does not go back to its start every night. */
static bool round_to_least(Dispatcher *self, double *power_kw) {
    const Store *store = dispatcher_store(self);
    double level = store->initial;
    double *tried_kw = NEW(double, store->count);
    bool kept = true;
    for (Period stay = {0}; kept && stay.end < store->count;) {
        stay = (Period){.first = stay.end, .end = int_max(stay.end + 1, store_stay(store, stay.end).end)};
        dispatcher_start_at(self, stay.first, level);
        Rounding rounding = {stay, level, tried_kw, .best = {NULL, INFINITY, level, true}};
        rounding.best.power_kw = power_kw;
        round_stay(self, &rounding);
        kept = isfinite(rounding.best.cost);
        level = rounding.best.level;
    }
    free(tried_kw);
    return kept;
}

bool dispatcher_powers(Dispatcher *dispatcher, double *power_kw) {
    const Store *store = dispatcher_store(dispatcher);
    if (isinf(dispatcher_cost(dispatcher))) {
        return false;
    }
    double *found = NEW(double, store->count);
    bool kept = true;
    if (store->least_kw > 0) {
        kept = round_to_least(dispatcher, found);
    } else {
        dispatcher_follow(dispatcher, (Period){.first = 0, .end = store->count}, store->initial, found);
    }
    dispatcher_start_at(dispatcher, 0, store->initial);
    if (kept) {
        memcpy(power_kw, found, sizeof(double) * (size_t)store->count);
    }
    free(found);
    return kept;
}
