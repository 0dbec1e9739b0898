#include "offpeak/plan/problem/assembly.h"

#include "offpeak/base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Problem *problem_retain(Problem *problem) {
    atomic_fetch_add(&problem->references, 1);
    return problem;
}

void problem_release(Problem *problem) {
    while (problem && atomic_fetch_sub(&problem->references, 1) == 1) {
        Problem *parent = problem->parent;
        arena_free(&problem->arena);
        free(problem);
        problem = parent;
    }
}

Problem *problem_variant(Problem *parent) {
    /* Other threads may be counting references, so the count itself is not copied. */
    const size_t from = offsetof(Problem, name);
    Problem *variant = NEW(Problem, 1);
    memcpy((char *)variant + from, (const char *)parent + from, sizeof *variant - from);
    atomic_init(&variant->references, 1);
    variant->parent = problem_retain(parent);
    return variant;
}

double problem_standby_kw(const Problem *problem) {
    double standby_kw = 0;
    for (int b = 0; b < problem->battery_count; b++) {
        standby_kw += problem->stores[b].standby_kw;
    }
    return standby_kw;
}

const double *problem_carry_load(const Problem *from, Problem *to, const double *load_kw) {
    double more_kw = problem_standby_kw(to) - problem_standby_kw(from);
    double *changed_kw = more_kw != 0 ? ARENA_NEW(&to->arena, double, to->slots) : NULL;
    for (int t = 0; changed_kw && t < to->slots; t++) {
        changed_kw[t] = load_kw[t] + more_kw;
    }
    return changed_kw ? changed_kw : load_kw;
}

Problem *problem_without_standby(Problem *parent) {
    Problem *variant = problem_variant(parent);
    Store *stores = ARENA_COPY(&variant->arena, Store, parent->stores, parent->store_count);
    BatteryModel *models =
        ARENA_COPY(&variant->arena, BatteryModel, parent->battery_models, parent->battery_model_count);
    for (int b = 0; b < parent->battery_count; b++) {
        stores[b].standby_kw = 0;
    }
    for (int m = 0; m < parent->battery_model_count; m++) {
        models[m].unit.standby_kw = 0;
    }
    variant->stores = stores;
    variant->battery_models = models;
    variant->base_kw = problem_carry_load(parent, variant, parent->base_kw);
    return variant;
}

Problem *problem_with_batteries(Problem *parent, const Store *batteries, int count) {
    Problem *variant = problem_variant(parent);
    int shift = count - parent->battery_count;
    Store *stores = ARENA_NEW(&variant->arena, Store, parent->store_count + shift);
    for (int b = 0; b < count; b++) {
        stores[b] = batteries[b];
        stores[b].offset = b * parent->slots;
    }
    for (int s = parent->battery_count; s < parent->store_count; s++) {
        stores[s + shift] = parent->stores[s];
        stores[s + shift].offset += shift * parent->slots;
    }
    if (shift != 0) {
        Run *runs = ARENA_COPY(&variant->arena, Run, parent->runs, parent->run_count);
        for (int r = 0; r < parent->run_count; r++) {
            runs[r].store += runs[r].store == NO_INDEX ? 0 : shift;
        }
        variant->runs = runs;
    }
    variant->stores = stores;
    variant->store_count += shift;
    variant->store_steps += shift * parent->slots;
    variant->battery_count = count;
    variant->base_kw = problem_carry_load(parent, variant, parent->base_kw);
    return variant;
}

const Store *problem_store(const Problem *problem, StoreKind kind) {
    for (int s = 0; s < problem->store_count; s++) {
        if (problem->stores[s].kind == kind) {
            return &problem->stores[s];
        }
    }
    return NULL;
}

int store_number(const Problem *problem, const Store *store) {
    int before = 0;
    bool alone = true;
    int previous = NO_INDEX;
    for (const Store *other = problem->stores; other < problem->stores + problem->store_count; other++) {
        /* The stays of one car stand together. */
        if (other->kind == store->kind && other->owner != previous) {
            before += other->owner < store->owner;
            alone = alone && other->owner == store->owner;
            previous = other->owner;
        }
    }
    return alone ? 0 : before + 1;
}

Label store_label(const Problem *problem, const Store *store) {
    static const char *const KINDS[] = {"Battery", "Car", "Tank", "Room", "Run"};
    int number = store_number(problem, store);
    const char *id = store->section ? strchr(store->section, '.') : NULL;
    return id           ? label_format("%s %.30s", KINDS[store->kind], id + 1)
           : number > 0 ? label_format("%s %d", KINDS[store->kind], number)
                        : label_format("%s", KINDS[store->kind]);
}

Label store_subject(const Problem *problem, const Store *store) {
    Label label = store_label(problem, store);
    return strchr(label.text, ' ') ? label : label_format("The %s", store->kind == STORE_CAR ? "car" : "battery");
}

double *problem_filled(Problem *problem, int count, double value) {
    double *values = ARENA_NEW(&problem->arena, double, count);
    for (int i = 0; i < count; i++) {
        values[i] = value;
    }
    return values;
}

double problem_mean_price(const Problem *problem) {
    double sum = 0;
    for (int t = 0; t < problem->slots; t++) {
        sum += fabs(problem->buy[t]);
    }
    return sum / problem->slots;
}

bool store_starts_outside(const Store *store) {
    return store_holds_charge(store) && !store->firm_band &&
           (store->initial < store->low[0] || store->initial > store->high[0]);
}

double store_lowest_level(const Store *store) {
    double lowest = store->initial;
    for (int k = 0; k < store->count; k++) {
        lowest = number_min(lowest, store->low[k]);
    }
    return lowest;
}

bool run_is_free(const Run *run) {
    return run->length > 0 && (run->close - run->open > run->length || !isnan(run->worth));
}

int run_nearest_start(const Run *run, int wanted) {
    return int_max(run->open, int_min(wanted, run->close - run->length));
}

bool problem_has_other_stores(const Problem *problem) {
    return problem->store_count > problem->battery_count;
}

bool problem_has_free_runs(const Problem *problem) {
    int r = 0;
    while (r < problem->run_count && !run_is_free(&problem->runs[r])) {
        r++;
    }
    return r < problem->run_count;
}

bool problem_moves_loads(const Problem *problem) {
    return problem_has_free_runs(problem) || problem_has_other_stores(problem);
}

void problem_level_store(Problem *problem, Store *store) {
    const double **arrays[] = {&store->drift, &store->gain, &store->low, &store->high};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        *arrays[i] = problem_filled(problem, store->count, **arrays[i]);
    }
    store->baseline_kw = problem_filled(problem, store->count, 0);
}

double *problem_scaled(Problem *problem, const double *values, double factor) {
    double *scaled = ARENA_NEW(&problem->arena, double, problem->slots);
    for (int t = 0; t < problem->slots; t++) {
        scaled[t] = values[t] * factor;
    }
    return scaled;
}

Count *problem_own_counts(Problem *variant, int charge) {
    Charge *charges = ARENA_COPY(&variant->arena, Charge, variant->charges.items, variant->charges.count);
    Count *counts = ARENA_COPY(&variant->arena, Count, charges[charge].counts, charges[charge].count);
    charges[charge].counts = counts;
    variant->charges.items = charges;
    return counts;
}

void run_hold(Run *run, int open, int close) {
    run->moved += open - run->open;
    run->open = open;
    run->close = close;
}
