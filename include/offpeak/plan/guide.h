/* Tiers, net metering, peak charges and daily export limits link slots, which the kernel cannot price. A guide is the
 * same home with prices and limits by slot that stand in for them near a given schedule. A schedule within the guide's
 * limits is within the real ones; its cost must be taken from the real problem. */
#ifndef OFFPEAK_PLAN_GUIDE_H
#define OFFPEAK_PLAN_GUIDE_H

#include "offpeak/plan/schedule.h"

/* `around` has its flows set. Imports are held to `peak_share` of its peak, or not at all for INFINITY. The caller
 * releases the result, which is `problem` itself where nothing links slots. */
Problem *guide_new(Problem *problem, const Schedule *around, double peak_share);
/* Gives a schedule with its runs in place its stores' powers and its flows, for any tariff. */
void guide_dispatch(Problem *problem, Schedule *schedule);

#endif
