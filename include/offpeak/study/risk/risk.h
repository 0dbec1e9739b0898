/* How sure a design's figures are, over sampled years. */
#ifndef OFFPEAK_STUDY_RISK_RISK_H
#define OFFPEAK_STUDY_RISK_RISK_H

#include "offpeak/base/progress.h"
#include "offpeak/model/variant.h"
#include "offpeak/study/year/evaluator.h"

typedef enum { MEASURE_BILL, MEASURE_SAVINGS, MEASURE_PAYBACK, MEASURE_NPV, RISK_MEASURES } RiskMeasure;
typedef enum { DRIVER_SUN, DRIVER_WIND, DRIVER_PRICE, DRIVER_LOAD, DRIVER_CAR, RISK_DRIVERS } Driver;

enum { RISK_BINS = 20 };

/* NAN throughout for a measure that needs costs which the scenario lacks. A payback that never comes is INFINITY. */
typedef struct {
    double p10;
    double p50;
    double p90;
    double mean;  /* NAN for the payback */
    double error; /* the standard error of the mean */
    double low;   /* the ends of the histogram */
    double high;
    double bins[RISK_BINS]; /* shares of the years */
} Spread;

/* Plain data: copy it freely. */
typedef struct {
    bool synthetic;
    Estimates estimates;
    Label currency;
    Label method;
    bool of_option; /* the savings are against today's home, whatever the option changes */
    Design design;
    Design aged;      /* its mean size over the years counted, at which the years are run */
    double extra_use; /* the mean share that the unpredictable load adds to the base load */
    int samples;
    Date changes_from; /* of the first [later.ID] still to come; 0 for none */
    bool fell_back;    /* the solver, in some year that it rests on */
    bool trips_drawn;
    bool day_ahead; /* each year costs as much more as day-ahead planning costs the home's own */
    int broken;     /* years in which a limit or a target could not be kept */
    Spread spreads[RISK_MEASURES];
    double simple_payback_years; /* of the middle year; the spread is of the payback with interest */
    int years;                   /* that are counted */
    double loss_chance;
    double loss_error;
    double
        explained[RISK_DRIVERS]; /* the share of the savings' variance that each input's yearly total explains alone */
    Driver chief;
} Risk;

typedef struct RiskRequest {
    Controller controller;
    int threads; /* 0 for all cores */
    const Progress *progress;
    void (*interim)(const struct RiskRequest *request, const Risk *risk); /* may be NULL */
    Evaluator *evaluator;                                                 /* may be NULL */
} RiskRequest;

/* For the scenario's own sizes of what is up for sizing, or of all its PV, wind and battery if nothing is. Memory does
 * not grow with the samples, and the result does not depend on the threads. False after errors, or when cancelled. */
bool risk_study(const Scenario *scenario, const RiskRequest *request, Risk *risk, Diagnostics *diags);

/* The same for the option with that ID against today's home, as a comparison has them. Both live through the same
 * sampled days. */
bool risk_of_option(const ScenarioSource *source, const char *id, const RiskRequest *request, Risk *risk,
                    Diagnostics *diags);

#endif
