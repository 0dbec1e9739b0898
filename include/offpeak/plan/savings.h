/* The bills that a plan is compared with. */
#ifndef OFFPEAK_PLAN_SAVINGS_H
#define OFFPEAK_PLAN_SAVINGS_H

#include "offpeak/plan/plan.h"

/* The ladder from the baseline down to `bill`. The baseline runs the optional runs that the plan does. */
Savings savings_ladder(Problem *problem, const Schedule *schedule, double bill);
/* The bill if the devices keep to the schedule and the actual yields come instead of the forecast. */
double savings_actual_bill(Problem *problem, const Schedule *schedule, double bill);

#endif
