/* Years drawn from a scenario's own: whole days within their season, an unpredictable load, and the car's trips. A
 * sample depends on its seed and number alone. */
#ifndef OFFPEAK_STUDY_RISK_SAMPLER_H
#define OFFPEAK_STUDY_RISK_SAMPLER_H

#include "offpeak/base/random.h"
#include "offpeak/model/lifetime.h"
#include "offpeak/plan/problem/schedule.h"
#include "offpeak/study/year/household.h"

enum { SAMPLE_DAYS = 365, SEASONS = 4 };

typedef struct {
    const Scenario *scenario; /* borrowed */
    Household *home;
    Problem *unit;  /* its year with the yields that came, and one kW or kWh of each gear on sale */
    Problem *frame; /* a sampled year's calendar and battery, without any days */
    int per_day;
    int *days[SEASONS]; /* the first slots of the days that can be drawn */
    int day_counts[SEASONS];
    int seasons[SAMPLE_DAYS];
    Store stay; /* what all drawn stays have in common; no steps where none are drawn */
} Sampler;

/* One day's driving. Times are minutes of the day, charges are shares of the capacity. */
typedef struct {
    double departs;
    double arrives;
    double wanted; /* on leaving */
    double used;
} Trip;

typedef struct {
    Problem *unit; /* as Sampler.unit; its base load is that of `loads[0]` */
    const double *house_kw[2];
    double driven_kwh;
    const double *driven_by_day; /* NULL where no trips are drawn */
} Sample;

/* False after errors. */
bool sampler_open(Sampler *sampler, const Scenario *scenario, HouseholdForm form, Diagnostics *diags);
void sampler_close(Sampler *sampler);
Trip sampler_trip(const Scenario *scenario, bool weekend, Random *random);
/* 0 for December to February. */
int sampler_season(Date date);
/* `loads` are two versions of all that the house draws in the scenario's year; each is drawn along with its day.
 * Release `unit` afterwards. */
Sample sampler_draw(const Sampler *sampler, uint64_t seed, uint64_t number, const double *const loads[2]);

/* The same with every day in its own place. */
Sample sampler_vary(const Sampler *sampler, uint64_t seed, uint64_t number, const double *const loads[2]);
/* All that the house draws under a schedule for the scenario's year at some sizes. The caller frees it. */
double *sampler_load(const Sampler *sampler, const Problem *problem, const Schedule *schedule);

/* What that load leaves out of a year's bill: the boilers' fuel, and the heat and flexible runs on circuits. */
Trade sampler_side_trade(const Problem *problem, const Schedule *schedule);
/* Both as the rules arrange them for a design. */
double *sampler_rules_load(const Sampler *sampler, Design design, Trade *sides);

/* The sampled year with a design added, and one of its two loads. The caller releases it. */
Problem *sample_problem(const Sampler *sampler, const Sample *sample, int load, Design design);

#endif
