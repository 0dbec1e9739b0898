/* A year planned one day at a time. */
#ifndef OFFPEAK_STUDY_YEAR_DAY_AHEAD_H
#define OFFPEAK_STUDY_YEAR_DAY_AHEAD_H

#include "offpeak/base/progress.h"
#include "offpeak/study/year/long_plan.h"

/* Plans each day knowing its prices and forecast yield, taking the next day's for the same, and knowing both days' use.
 * Where the problem has actual yields the day then follows them, and the schedule, with its flows, is one for
 * problem_actual(). Either way a battery may miss its end target, so audit the result against rules_ending().
 * Only the schedule and `fell_back` are set, and no bound is known. */
LongPlan day_ahead_plan(Problem *problem, const Progress *progress);

#endif
