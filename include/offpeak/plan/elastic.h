/* The model in which every limit, target and window gives way at a price, and nothing else has one. */
#ifndef OFFPEAK_PLAN_ELASTIC_H
#define OFFPEAK_PLAN_ELASTIC_H

#include "offpeak/base/deadline.h"
#include "offpeak/plan/schedule.h"

/* By how much each input gives way in the cheapest way out. */
typedef struct {
    double import_kw;
    double export_kw;
    double daily_export_kwh;
    double *band;      /* by store: degrees on either side */
    Schedule schedule; /* shows the rest: runs outside their windows or left out, and stores that end short */
} Stretch;

/* Windows only give way, and runs are only left out, where nothing else will do. Every window of `problem` must be
 * long enough for its run. False if no way out was found in time. */
bool elastic_solve(Problem *problem, const Deadline *deadline, Stretch *stretch);
void stretch_free(Stretch *stretch);

#endif
