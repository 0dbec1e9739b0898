#include "offpeak/plan/program/charges/fees.h"

#include "offpeak/base/number.h"

#include <math.h>

static double rise_at(StepList fee, size_t step) {
    return step > 0 ? number_max(0, fee.items[step].value - fee.items[step - 1].value) : 0;
}

double fees_ceiling_above(const Count *count, double quantity) {
    StepList fee = count->price.fee;
    for (size_t i = 0; i < fee.count; i++) {
        if (rise_at(fee, i) > 0 && fee.items[i].from > number_max(quantity, count->price.least)) {
            return fee.items[i].from;
        }
    }
    return INFINITY;
}

double fees_below(const Count *count, double ceiling) {
    double sum = 0;
    for (size_t i = 0; i < count->price.fee.count && count->price.fee.items[i].from < ceiling; i++) {
        sum += rise_at(count->price.fee, i);
    }
    return sum;
}

bool fees_rise(const Charge *charge) {
    bool rises = false;
    for (int i = 0; i < charge->count; i++) {
        rises = rises || fees_below(&charge->counts[i], INFINITY) > 0;
    }
    return rises;
}

/* The fee with its falls alone, and `paid` on top. */
static StepList without_rises(StepList fee, double paid, Arena *arena) {
    Step *steps = ARENA_COPY(arena, Step, fee.items, fee.count);
    for (size_t i = 0; i < fee.count; i++) {
        steps[i].value = i == 0 ? fee.items[0].value + paid
                                : steps[i - 1].value + number_min(0, fee.items[i].value - fee.items[i - 1].value);
    }
    return (StepList){steps, fee.count};
}

/* The rate with `extra` on top from `from` on. */
static StepList with_extra_rate(StepList rate, double from, double extra, Arena *arena) {
    Step *steps = ARENA_NEW(arena, Step, rate.count + 2);
    size_t count = rate.count == 0; /* a first step of nothing from 0 */
    size_t next = 0;
    for (; next < rate.count && rate.items[next].from <= from; next++) {
        steps[count++] = rate.items[next];
    }
    steps[count] = (Step){.from = from, .value = (count > 0 ? steps[count - 1].value : 0) + extra};
    for (count++; next < rate.count; next++) {
        steps[count++] = (Step){.from = rate.items[next].from, .value = rate.items[next].value + extra};
    }
    return (StepList){steps, count};
}

Problem *fees_hold(Problem *problem, int index, const double *ceilings, Firmness firmness) {
    Problem *held = problem_variant(problem);
    const Count *given = problem->charges.items[index].counts;
    Count *counts = problem_own_counts(held, index);
    for (int i = 0; i < problem->charges.items[index].count; i++) {
        double paid = fees_below(&given[i], ceilings[i]);
        counts[i].price.fee = without_rises(given[i].price.fee, paid, &held->arena);
        if (isfinite(ceilings[i])) {
            double rise = fees_below(&given[i], fees_ceiling_above(&given[i], ceilings[i])) - paid;
            counts[i].price.rate = with_extra_rate(given[i].price.rate, number_max(0, ceilings[i] - firmness.clearance),
                                                   rise / (firmness.whole_rise_at * ceilings[i]), &held->arena);
        }
    }
    return held;
}
