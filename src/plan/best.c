#include "offpeak/plan/best.h"

#include "offpeak/base/number.h"
#include "offpeak/plan/audit.h"
#include "offpeak/plan/costs.h"
#include "offpeak/plan/search.h"

#include <math.h>

bool best_offer(Best *best, const Schedule *candidate) {
    const Problem *problem = best->problem;
    if (audit_schedule(problem, candidate).rule != RULE_NONE) {
        return false;
    }
    double objective = costs_of(problem, candidate).objective;
    double score = objective + search_distance_cost(problem, candidate);
    if (!isfinite(score) || (best->found && score >= best->score - 1e-8 * problem->price_scale)) {
        return false;
    }
    best_free(best);
    *best = (Best){best->problem, true, schedule_clone(problem, candidate), objective, score};
    return true;
}

double best_objective(const Best *best) {
    return best->found ? best->objective : INFINITY;
}

void best_free(Best *best) {
    schedule_free(&best->schedule);
    best->found = false;
}

double proof_tolerance(double objective) {
    return isfinite(objective) ? number_max(1e-3, 1e-4 * fabs(objective)) : 1e-3;
}
