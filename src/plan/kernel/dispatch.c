/* Dynamic programming over one store's level, with no grid of levels: every function is piecewise linear and exact.
 *
 * Symbols, for step k:
 *
 *     c_k(d)    the slot's cost if the store's power changes its level by d (flow.c)
 *     F_k(l)    the least cost of reaching level l before step k
 *     B_k(l)    the least cost of going on from level l before step k
 *
 * Left alone, a level l becomes keep * l + drift. So, for levels within the band,
 *
 *     F_k+1(l') = the least F_k(l) + c_k(l' - keep * l - drift) over l,
 *     B_k(l)    = the least c_k(d) + B_k+1(keep * l + drift + d) over d.
 *
 * Each is a stretch of the axis and a min-plus convolution (curve.c), if B is kept as a function of -l. The best plan
 * costs the least F_k + B_k, at any k, so a change in a few slots is priced by redoing F over those alone. The powers
 * follow from the first level by taking the d that gives B_k in each step.
 *
 * Reference: R. Bellman, "Dynamic Programming" (1957). */
#include "offpeak/plan/kernel/dispatch.h"

#include "offpeak/base/number.h"

#include <math.h>
#include <stdlib.h>

/* A store that keeps nothing of its level is taken to keep this, since a curve cannot be stretched by 0. */
static const double LEAST_KEEP = 1e-9;
/* To miss an end target costs this many times as much as to break a limit, so a limit gives way first. */
static const double TARGET_WEIGHT = 2;
enum {
    WORK_PER_COST_CURVE = 12, /* pricing a slot takes about as long as convolving so many knots */
    FIRST_ENTRIES = 8,        /* steps of entry that the coarse scan tries */
    ENTRY_REFINEMENT = 3,     /* each later scan is so many times finer */
};

/* What one step allows. */
typedef struct {
    double low_kw;
    double high_kw;
    double low;
    double high;
} Limits;

/* Curves stand between steps: ahead[k] is the least cost of reaching each level before step k, and behind[k] that of
 * going on from it, as a function of minus the level. Each is worked out when first needed. */
struct Dispatcher {
    const Problem *problem;
    const Store *store;
    const Demand *demands;
    int count;
    Limits *limits;
    Curve *costs;
    Curve *trials; /* costs that dispatcher_try worked out */
    bool *tried;
    Curve *ahead;
    Curve *behind;
    int ahead_known;  /* up to here */
    int behind_known; /* from here */
    Curve spare[3];
    CurveScratch scratch;
    Store idle; /* stands in for a missing battery */
    Arena arena;
};

static void price_step(Dispatcher *self, int k, Curve *out) {
    const Limits *limits = &self->limits[k];
    flow_curve(self->problem, self->store, k, self->demands[problem_slot(self->problem, self->store->first + k)],
               limits->low_kw, limits->high_kw, out);
    self->scratch.work += WORK_PER_COST_CURVE;
}

static void forget(Dispatcher *self, int k) {
    self->ahead_known = int_min(self->ahead_known, k);
    self->behind_known = int_max(self->behind_known, k + 1);
}

static void step_ahead(Dispatcher *self, int k, const Curve *from, const Curve *cost, Curve *to) {
    const Store *store = self->store;
    if (store->keep != 1 || store->drift[k] != 0) {
        curve_copy(&self->spare[2], from);
        curve_stretch(&self->spare[2], number_max(store->keep, LEAST_KEEP), store->drift[k]);
        from = &self->spare[2];
    }
    curve_convolve(from, cost, to, &self->scratch);
    curve_trim(to, self->limits[k].low, self->limits[k].high);
}

static const Curve *ahead(Dispatcher *self, int step) {
    for (; self->ahead_known < step; self->ahead_known++) {
        int k = self->ahead_known;
        step_ahead(self, k, &self->ahead[k], &self->costs[k], &self->ahead[k + 1]);
    }
    return &self->ahead[step];
}

static const Curve *behind(Dispatcher *self, int step) {
    const Store *store = self->store;
    while (self->behind_known > step) {
        int k = --self->behind_known;
        curve_convolve(&self->behind[k + 1], &self->costs[k], &self->behind[k], &self->scratch);
        if (store->keep != 1 || store->drift[k] != 0) {
            double keep = number_max(store->keep, LEAST_KEEP);
            curve_stretch(&self->behind[k], 1 / keep, store->drift[k] / keep);
        }
        if (k > 0) {
            curve_trim(&self->behind[k], -self->limits[k - 1].high, -self->limits[k - 1].low);
        }
    }
    return &self->behind[step];
}

/* What the last level is worth. Missing the target is dear rather than impossible, so a search can mend it. */
static void price_end(Dispatcher *self) {
    const Store *store = self->store;
    const Limits *last = &self->limits[self->count - 1];
    double reach = store->initial + store->charge_kw * self->problem->hours * store->count;
    double high = isinf(last->high) ? reach : last->high;
    double penalty =
        TARGET_WEIGHT * flow_penalty(self->problem) * self->problem->hours / fabs(store->gain[self->count - 1]);
    const double levels[] = {high, store->final_high, store->final_low, last->low};
    Curve *end = &self->behind[self->count];
    end->count = 0;
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        double level = number_clamp(levels[i], last->low, high);
        double missed = number_max(0, store->final_low - level) + number_max(0, level - store->final_high);
        curve_add_point(end, -level, penalty * missed - store->end_value * (level - store->initial),
                        self->scratch.tolerance);
    }
    self->behind_known = self->count;
}

/* A store that starts outside its band only moves towards it before step `entry`, and is inside from then on. */
static void set_limits(Dispatcher *self, int entry) {
    const Store *store = self->store;
    for (int k = 0; k < self->count; k++) {
        Limits limits = {store->discharge_kw > 0 ? -store_discharge_kw(store, k) : store->floor_kw,
                         store_charge_kw(store, k), store->low[k], store->high[k]};
        if (k < entry && store->initial < store->low[k]) {
            limits = (Limits){0, store->charge_kw, store->initial, store->high[k]};
        } else if (k < entry) {
            limits = (Limits){limits.low_kw, 0, store->low[k], store->initial};
        }
        self->limits[k] = limits;
        price_step(self, k, &self->costs[k]);
    }
    self->ahead_known = 0;
    price_end(self);
}

/* The step of entry is not convex to choose: a coarse scan and a finer one around its best come close. */
static void choose_entry(Dispatcher *self) {
    int best = self->count;
    double least = INFINITY;
    for (int stride = (self->count + FIRST_ENTRIES - 1) / FIRST_ENTRIES, from = 0, to = self->count + stride - 1;
         stride > 0; stride /= ENTRY_REFINEMENT) {
        for (int entry = from; entry <= to; entry += stride) {
            set_limits(self, int_min(entry, self->count));
            double cost = dispatcher_cost(self);
            best = cost < least ? int_min(entry, self->count) : best;
            least = number_min(least, cost);
        }
        from = int_max(0, best - stride + 1);
        to = int_min(self->count, best + stride - 1);
    }
    set_limits(self, best);
}

Dispatcher *dispatcher_new(const Problem *problem, const Store *store, const Demand *demands) {
    Dispatcher *self = NEW(Dispatcher, 1);
    if (!store) {
        double *zeros = ARENA_NEW(&self->arena, double, problem->slots);
        double *ones = ARENA_NEW(&self->arena, double, problem->slots);
        for (int t = 0; t < problem->slots; t++) {
            ones[t] = 1;
        }
        self->idle = (Store){.kind = STORE_BATTERY,
                             .count = problem->slots,
                             .keep = 1,
                             .drift = zeros,
                             .gain = ones,
                             .low = zeros,
                             .high = zeros};
        store = &self->idle;
    }
    self->problem = problem;
    self->store = store;
    self->demands = demands;
    self->count = store->count;
    self->limits = ARENA_NEW(&self->arena, Limits, store->count);
    self->tried = ARENA_NEW(&self->arena, bool, store->count);
    self->costs = ARENA_NEW(&self->arena, Curve, 4 * (store->count + 1));
    self->trials = self->costs + store->count + 1;
    self->ahead = self->trials + store->count + 1;
    self->behind = self->ahead + store->count + 1;
    for (int i = 0; i < 4 * (store->count + 1); i++) {
        self->costs[i].arena = &self->arena;
    }
    self->scratch.tolerance = flow_tolerance(problem);
    curve_add_point(&self->ahead[0], store->initial, 0, 0);
    if (store_starts_outside(store)) {
        choose_entry(self);
    } else {
        set_limits(self, 0);
    }
    return self;
}

void dispatcher_free(Dispatcher *dispatcher) {
    for (size_t i = 0; i < COUNT_OF(dispatcher->spare); i++) {
        curve_free(&dispatcher->spare[i]);
    }
    curve_scratch_free(&dispatcher->scratch);
    arena_free(&dispatcher->arena);
    free(dispatcher);
}

static double meet(Dispatcher *self, const Curve *before, int step) {
    double level = 0;
    return curve_split(before, behind(self, step), 0, 0, &level);
}

double dispatcher_cost(Dispatcher *dispatcher) {
    return meet(dispatcher, &dispatcher->ahead[dispatcher->ahead_known], dispatcher->ahead_known);
}

double dispatcher_try(Dispatcher *dispatcher, const int *steps, int count) {
    int first = dispatcher->count;
    int last = -1;
    for (int i = 0; i < count; i++) {
        price_step(dispatcher, steps[i], &dispatcher->trials[steps[i]]);
        dispatcher->tried[steps[i]] = true;
        first = int_min(first, steps[i]);
        last = int_max(last, steps[i]);
    }
    if (count == 0) {
        return dispatcher_cost(dispatcher);
    }
    const Curve *reached = ahead(dispatcher, first);
    for (int k = first; k <= last; k++) {
        step_ahead(dispatcher, k, reached, dispatcher->tried[k] ? &dispatcher->trials[k] : &dispatcher->costs[k],
                   &dispatcher->spare[k % 2]);
        reached = &dispatcher->spare[k % 2];
        dispatcher->tried[k] = false;
    }
    return meet(dispatcher, reached, last + 1);
}

void dispatcher_keep(Dispatcher *dispatcher, const int *steps, int count) {
    for (int i = 0; i < count; i++) {
        Curve old = dispatcher->costs[steps[i]];
        dispatcher->costs[steps[i]] = dispatcher->trials[steps[i]];
        dispatcher->trials[steps[i]] = old;
        forget(dispatcher, steps[i]);
    }
}

double dispatcher_error_bound(const Dispatcher *dispatcher) {
    double error_bound = 2 * dispatcher->scratch.error;
    for (int t = 0; t < dispatcher->problem->slots; t++) {
        error_bound += flow_most_tie_break(dispatcher->problem, t, dispatcher->store);
    }
    return error_bound;
}

long dispatcher_work(const Dispatcher *dispatcher) {
    return dispatcher->scratch.work;
}

/* Of equal choices each step takes the one that leaves the level highest: charge early, discharge late. Over more
 * than a week a battery discharges early instead, or at a flat price it would stand full for months. */
double dispatcher_follow(Dispatcher *dispatcher, Period steps, double level, double *power_kw) {
    const Store *store = dispatcher->store;
    bool empties_early = store->kind == STORE_BATTERY && dispatcher->problem->horizon.days > 7;
    for (int k = steps.first; k < steps.end; k++) {
        double change = 0;
        double idle = store_next_level(store, k, level, 0);
        const Curve *rest = behind(dispatcher, k + 1);
        if (isinf(curve_split(&dispatcher->costs[k], rest, -idle, dispatcher->scratch.tolerance, &change)) &&
            rest->count > 0) {
            /* Rounding has left the level a hair outside those that can keep the band: head straight back. */
            change = number_clamp(idle, -rest->knots[rest->count - 1].x, -rest->knots[0].x) - idle;
        } else if (empties_early && change <= CURVE_NEAR) {
            double after = 0;
            curve_split(rest, &dispatcher->costs[k], -idle, dispatcher->scratch.tolerance, &after);
            change = -idle - after;
        }
        double power = change / (change < 0 && store->discharge_kw > 0 ? store->drain : store->gain[k]);
        power_kw[k] = fabs(power) < DISPATCH_NO_POWER_KW
                          ? 0
                          : number_clamp(power, dispatcher->limits[k].low_kw, dispatcher->limits[k].high_kw);
        level = store_next_level(store, k, level, power_kw[k]);
    }
    return level;
}

double dispatcher_react(Dispatcher *dispatcher, const Problem *real, int step, Demand others, double level) {
    const Store *store = dispatcher->store;
    const Curve *rest = behind(dispatcher, step + 1);
    Curve *cost = &dispatcher->spare[0];
    flow_curve(real, store, step, others, dispatcher->limits[step].low_kw, dispatcher->limits[step].high_kw, cost);
    double idle = store_next_level(store, step, level, 0);
    double change = 0;
    if (isinf(curve_split(cost, rest, -idle, dispatcher->scratch.tolerance, &change)) && rest->count > 0) {
        /* No power reaches the levels that were priced, so the store comes as near to them as the slot allows. */
        change = number_clamp(idle, -rest->knots[rest->count - 1].x, -rest->knots[0].x) - idle;
        change = number_clamp(change, cost->knots[0].x, cost->knots[cost->count - 1].x);
    }
    double power = change / (change < 0 && store->discharge_kw > 0 ? store->drain : store->gain[step]);
    return fabs(power) < DISPATCH_NO_POWER_KW ? 0 : power;
}

PowerRange dispatcher_range(const Dispatcher *dispatcher, int step) {
    return (PowerRange){dispatcher->limits[step].low_kw, dispatcher->limits[step].high_kw};
}

double dispatcher_restrict(Dispatcher *dispatcher, int step, PowerRange range) {
    dispatcher->limits[step].low_kw = range.low_kw;
    dispatcher->limits[step].high_kw = range.high_kw;
    price_step(dispatcher, step, &dispatcher->costs[step]);
    forget(dispatcher, step);
    return meet(dispatcher, ahead(dispatcher, step), step);
}

void dispatcher_start_at(Dispatcher *dispatcher, int step, double level) {
    dispatcher->ahead[step].count = 0;
    curve_add_point(&dispatcher->ahead[step], level, 0, 0);
    dispatcher->ahead_known = step;
}

const Store *dispatcher_store(const Dispatcher *dispatcher) {
    return dispatcher->store;
}
