/* The best audited schedule so far. Start from {.problem = ...}. */
#ifndef OFFPEAK_PLAN_BEST_H
#define OFFPEAK_PLAN_BEST_H

#include "offpeak/plan/schedule.h"

typedef struct {
    Problem *problem;
    bool found;
    Schedule schedule;
    double objective;
    double score; /* the objective with the tie-break on distance */
} Best;

/* Audits `candidate` and keeps a copy if it is better. */
bool best_offer(Best *best, const Schedule *candidate);
/* INFINITY until one is found. */
double best_objective(const Best *best);
void best_free(Best *best);
/* How near a bound must come to an objective to prove it: 0.001 or 0.01%, whichever is larger. */
double proof_tolerance(double objective);

#endif
