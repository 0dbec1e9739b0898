/* From a problem to its best plan. */
#ifndef OFFPEAK_PLAN_SOLVE_H
#define OFFPEAK_PLAN_SOLVE_H

#include "offpeak/base/deadline.h"
#include "offpeak/plan/plan.h"

/* Takes over `plan`. Called on the solver's threads, one call at a time. */
typedef void (*PlanListener)(Plan *plan, void *context);

typedef struct {
    double time_limit_s;
    const atomic_bool *cancel; /* may be NULL; once set, the solve returns what it has, usually within milliseconds */
    bool one_thread;           /* for callers that keep every core busy themselves */
    PlanListener listener;     /* may be NULL; gets the first plan, then better plans and bounds, some 20 a second */
    void *context;
} SolveOptions;

/* Always returns a plan, whose status says what was found. Every schedule in a plan has passed the audit. A problem
 * that is proven quickly gives the same plan on every run. */
Plan *solve_plan(Problem *problem, const SolveOptions *options);

#endif
