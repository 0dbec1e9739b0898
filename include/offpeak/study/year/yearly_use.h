/* Where a year's kWh go when nothing is planned: each thing's use at its usual times. It needs no solver. */
#ifndef OFFPEAK_STUDY_YEAR_YEARLY_USE_H
#define OFFPEAK_STUDY_YEAR_YEARLY_USE_H

#include "offpeak/plan/problem/problem.h"

typedef struct {
    Label name;
    double kwh;
    double share; /* of the total */
} Use;

typedef struct {
    Use uses[MOST_APPLIANCES + MOST_CIRCUITS + 7]; /* those above zero, the largest first */
    int count;
    double total_kwh;
    double generation_kwh; /* that PV and wind could make */
    bool is_net;           /* from a meter alone, so those two leave out the sun that is used at once */
    bool is_as_metered;    /* with nothing beside the readings, so they are also what is bought and what is sold */
    bool split_by_weather; /* heating or cooling is estimated as a part of the base load */
    bool inferred;         /* some of that follows from the seasons of the bills alone, and was never named */
} YearlyUse;

/* NULL after errors. The caller frees it. */
YearlyUse *yearly_use_of(const Scenario *scenario, Diagnostics *diags);

#endif
