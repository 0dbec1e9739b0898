/* What a charge on peaks must count in any plan, because runs draw their whole power. */
#ifndef OFFPEAK_PLAN_PROGRAM_CHARGES_LEAST_PEAKS_H
#define OFFPEAK_PLAN_PROGRAM_CHARGES_LEAST_PEAKS_H

#include "offpeak/plan/problem/problem.h"

/* A variant in which each such charge is on at least that much. Every plan costs the same in both, but a relaxed
 * program can no longer lower a peak by thinning out its runs. The caller releases it. */
Problem *least_peaks_stated(Problem *problem);

#endif
