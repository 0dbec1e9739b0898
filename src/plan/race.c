#include "offpeak/plan/race.h"

#include "offpeak/base/number.h"
#include "offpeak/base/parallel.h"
#include "offpeak/plan/costs.h"
#include "offpeak/plan/dispatch.h"
#include "offpeak/plan/improve.h"
#include "offpeak/plan/marginal.h"

#include <math.h>
#include <stdlib.h>

static const double PUBLISH_EVERY_S = 0.04;

void race_open(Race *race, Problem *problem, const SolveOptions *options, double began, const Deadline *deadline) {
    *race = (Race){
        .problem = problem, .options = options, .began = began, .best = {.problem = problem}, .bound = -INFINITY};
    race->deadline = (Deadline){INFINITY, &race->settled, deadline};
    pthread_mutex_init(&race->lock, NULL);
}

void race_close(Race *race) {
    best_free(&race->best);
    pthread_mutex_destroy(&race->lock);
}

static bool is_proven(const Race *race) {
    return race->best.found && race->best.objective - race->bound <= proof_tolerance(race->best.objective);
}

Plan *race_plan(const Race *race) {
    Plan *plan = plan_new(race->problem, race->best.found ? &race->best.schedule : NULL);
    if (race->best.found) {
        plan->status = is_proven(race) ? PLAN_OPTIMAL : PLAN_FEASIBLE;
    } else if (race->bound == INFINITY) {
        plan->status = PLAN_INFEASIBLE;
    }
    plan->bound = race->best.found ? number_min(race->bound, plan->objective) : race->bound;
    plan->model = race->model;
    plan->first_plan_ms = race->first_plan_ms;
    plan->total_ms = (deadline_now() - race->began) * 1000;
    return plan;
}

/* Under the lock. A large plan takes a while to work out, and is then published less often. */
static void publish(Race *race) {
    double now = deadline_now();
    if (race->options->listener && race->news && race->best.found && now - race->published_at >= PUBLISH_EVERY_S) {
        race->options->listener(race_plan(race), race->options->context);
        race->published_at = now + 5 * (deadline_now() - now);
        race->news = false;
    }
}

bool race_offer(Race *race, const Schedule *schedule) {
    pthread_mutex_lock(&race->lock);
    bool first = !race->best.found;
    bool better = best_offer(&race->best, schedule);
    if (better && first) {
        double *prices = NEW(double, race->problem->slots);
        marginal_by_kernel(race->problem, schedule, prices);
        double bound = marginal_bound(race->problem, prices);
        /* An audited plan outranks a solver's word that there is none. */
        race->bound = isinf(race->bound) ? bound : number_max(race->bound, bound);
        race->first_plan_ms = (deadline_now() - race->began) * 1000;
        free(prices);
    }
    race->news = race->news || better;
    publish(race);
    pthread_mutex_unlock(&race->lock);
    return better;
}

double race_report(Race *race, double bound) {
    pthread_mutex_lock(&race->lock);
    double objective = best_objective(&race->best);
    if (bound > race->bound && bound <= objective + proof_tolerance(objective)) {
        race->bound = bound;
        race->news = true;
    }
    publish(race);
    pthread_mutex_unlock(&race->lock);
    return objective;
}

double race_bound(Race *race) {
    pthread_mutex_lock(&race->lock);
    double bound = race->bound;
    pthread_mutex_unlock(&race->lock);
    return bound;
}

bool race_fetch(Race *race, Schedule *schedule) {
    pthread_mutex_lock(&race->lock);
    bool found = race->best.found;
    if (found) {
        schedule_copy(race->problem, schedule, &race->best.schedule);
    }
    pthread_mutex_unlock(&race->lock);
    return found;
}

typedef struct {
    Race *race;
    Best own; /* the prover's */
    const Schedule *start;
} Runners;

static void run_lane(void *context, size_t lane) {
    Runners *runners = context;
    Race *race = runners->race;
    if (lane == 0) {
        race_prove(race, &runners->own, &race->deadline);
    }
    race_improve(race, runners->start, lane, &race->deadline);
}

static void run_alone(Runners *runners) {
    Race *race = runners->race;
    Deadline half = deadline_in(deadline_left(&race->deadline) / 2, &race->deadline);
    race_prove(race, &runners->own, runners->own.found ? &half : &race->deadline);
    race_improve(race, runners->start, 1, &race->deadline);
}

/* With nothing to move and one store, the kernel is the proof. */
static double kernel_bound(const Best *best) {
    const Problem *problem = best->problem;

    return best->found && !problem_has_free_runs(problem) && dispatch_is_exact(problem)
               ? best->objective - dispatch_blur(problem, &best->schedule)
               : -INFINITY;
}

static void offer_both(Runners *runners, const Schedule *schedule) {
    if (best_offer(&runners->own, schedule)) {
        race_offer(runners->race, schedule);
    }
}

void race_run(Race *race, const Schedule *start) {
    Problem *problem = race->problem;
    Schedule first = start ? schedule_clone(problem, start) : schedule_new(problem);
    Runners runners = {race, {.problem = problem}, &first};
    if (start) {
        offer_both(&runners, start);
    }
    improve_first(problem, &first, &race->deadline);
    offer_both(&runners, &first);
    race_report(race, kernel_bound(&runners.own));
    improve_together(problem, &first, &race->deadline);
    offer_both(&runners, &first);
    if (!is_proven(race)) {
        if (race->options->one_thread || parallel_cores() == 1) {
            run_alone(&runners);
        } else {
            parallel_for(2, 2, run_lane, &runners);
        }
    }
    /* A proof that needed nothing from the improver gives the same plan on every run. */
    if (atomic_load(&race->settled) && runners.own.found &&
        runners.own.objective - race->bound <= proof_tolerance(runners.own.objective)) {
        best_free(&race->best);
        best_offer(&race->best, &runners.own.schedule);
    }
    if (race->best.found) {
        Deadline soon = {deadline_now() + 1, race->options->cancel, NULL};
        schedule_copy(problem, &first, &race->best.schedule);
        improve_times(problem, &first, &soon);
        if (race->best.objective >= costs_of(problem, &first).objective - 1e-5 * problem->price_scale) {
            best_offer(&race->best, &first);
        }
    }
    best_free(&runners.own);
    schedule_free(&first);
}
