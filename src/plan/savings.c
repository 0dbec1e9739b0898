#include "offpeak/plan/savings.h"

#include "offpeak/base/number.h"
#include "offpeak/plan/costs.h"
#include "offpeak/plan/flow.h"

#include <stdlib.h>
#include <string.h>

/* Nobody plans here: the grid covers any shortfall, whatever its limit, and what may not be sold is lost. */
static double bill_for(Problem *problem, const Schedule *schedule) {
    Problem *metered = problem_variant(problem);
    double *sell = ARENA_COPY(&metered->arena, double, problem->sell, problem->slots);
    for (int t = 0; t < problem->slots; t++) {
        sell[t] = costs_nets(problem, t) ? problem->buy[t] : sell[t];
    }
    metered->sell = sell;
    Demand *demands = flow_demands(problem, schedule, NULL);
    double *grid_kw = NEW(double, problem->slots);
    for (int t = 0; t < problem->slots; t++) {
        Flow flow = flow_best(metered, t, demands[t]);
        grid_kw[t] = flow.grid_kw - number_min(0, flow.excess_kw);
    }
    costs_cap_exports(problem, grid_kw);
    double bill = costs_bill(problem, grid_kw);
    free(grid_kw);
    free(demands);
    problem_release(metered);
    return bill;
}

static void switch_off(Schedule *schedule, const Store *store) {
    memset(schedule->store_kw + store->offset, 0, sizeof(double) * (size_t)store->count);
}

Savings savings_ladder(Problem *problem, const Schedule *schedule, double bill) {
    Schedule unplanned = schedule_new(problem);
    for (int r = 0; r < problem->run_count; r++) {
        const Run *run = &problem->runs[r];
        schedule_place(&unplanned, run, run->preferred);
        unplanned.skipped[r] = schedule->skipped[r];
        if (run->store != NO_INDEX && schedule->skipped[r]) {
            switch_off(&unplanned, &problem->stores[run->store]);
        }
    }
    Problem *dark = problem_variant(problem);
    dark->pv_kw = dark->wind_kw = problem_filled(dark, problem->slots, 0);
    double baseline = bill_for(dark, &unplanned);
    double with_generation = bill_for(problem, &unplanned);
    double with_shifting = bill;
    if (problem->battery != NO_INDEX) {
        schedule_copy(problem, &unplanned, schedule);
        switch_off(&unplanned, &problem->stores[problem->battery]);
        with_shifting = bill_for(problem, &unplanned);
    }
    problem_release(dark);
    schedule_free(&unplanned);
    return (Savings){baseline - bill, baseline - with_generation, with_generation - with_shifting,
                     with_shifting - bill};
}

double savings_actual_bill(Problem *problem, const Schedule *schedule, double bill) {
    if (!problem->actual_pv_kw) {
        return bill;
    }
    Problem *actual = problem_variant(problem);
    actual->pv_kw = problem->actual_pv_kw;
    actual->wind_kw = problem->actual_wind_kw;
    double actual_bill = bill_for(actual, schedule);
    problem_release(actual);
    return actual_bill;
}
