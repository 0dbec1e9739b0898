/* The work on one problem: a prover and an improver that share their best schedule and publish it. */
#ifndef OFFPEAK_PLAN_RACE_H
#define OFFPEAK_PLAN_RACE_H

#include "offpeak/plan/best.h"
#include "offpeak/plan/solve.h"

#include <pthread.h>

typedef struct {
    Problem *problem;
    const SolveOptions *options;
    double began;
    atomic_bool settled; /* proven, one way or the other */
    Deadline deadline;   /* also passes once settled */

    pthread_mutex_t lock; /* over all that follows */
    Best best;
    double bound; /* INFINITY when there is no plan */
    ModelSize model;
    double first_plan_ms;
    double published_at;
    bool news;
} Race;

/* `began` is when the user asked, and `deadline` must outlive the race. */
void race_open(Race *race, Problem *problem, const SolveOptions *options, double began, const Deadline *deadline);
void race_close(Race *race);
/* Works until it is settled or the deadline passes. `start`, which may be NULL, is a schedule to begin from. */
void race_run(Race *race, const Schedule *start);
/* The present state as a plan. Hold the lock while others may be running. */
Plan *race_plan(const Race *race);

bool race_offer(Race *race, const Schedule *schedule);
/* Raises the bound, publishes what is due, and returns the best objective. */
double race_report(Race *race, double bound);
double race_bound(Race *race);
/* Copies the best schedule; false if there is none yet. */
bool race_fetch(Race *race, Schedule *schedule);

/* The full MILP, for a bound and better plans. `own` is the prover's best so far. */
void race_prove(Race *race, Best *own, const Deadline *deadline);
/* Search and small MILPs by turns. `stream` picks the random numbers. */
void race_improve(Race *race, const Schedule *start, uint64_t stream, const Deadline *deadline);

#endif
