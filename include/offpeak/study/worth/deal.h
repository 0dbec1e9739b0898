/* From a purchase to its worth: the years that it rests on, and their cash flow. */
#ifndef OFFPEAK_STUDY_WORTH_DEAL_H
#define OFFPEAK_STUDY_WORTH_DEAL_H

#include "offpeak/model/cash_flow.h"
#include "offpeak/study/year/evaluator.h"

typedef enum { SIDE_TODAY, SIDE_BOUGHT, SIDES } Side;

typedef struct {
    /* Today's home with its base sizes, and the home with the purchase: the same one where only sizes change. */
    Household *homes[SIDES];
    Design bought;  /* what is added to today's gear; it ages, and is kept and replaced */
    Design in_base; /* the part of that which the second home's base has already */
    Terms terms;    /* of the second home, with a place for every fuel of both */
    double price;   /* NAN for the sections' costs */
    double yearly_cost;
    Controller controller;
    Depth depth;
    bool rough; /* ageing is read off years run as shipped, which take no time */
} Deal;

/* Buying that much of what a home has on sale, at the sections' costs. */
Deal deal_of_design(Household *home, const Terms *terms, Design bought);

/* Changing today's home into another. */
Deal deal_of_option(Household *today, Household *changed, double price, double yearly_cost);

/* It adds equipment, and nothing says at what cost. */
bool deal_is_unpriced(const Deal *deal);

/* An estimate will do unless what is bought and what is sold grow apart. */
Depth deal_least_depth(const Terms *terms);

/* A side's own phases, under the deal's finance. */
Terms deal_side_terms(const Deal *deal, Side side);

/* A side's year in one of its phases, in which `left` remains of what is bought. */
YearOrder deal_year(const Deal *deal, Side side, int phase, Design left);

/* A bill of either home, with its fuels at their places in the deal's terms. */
Trade deal_placed(const Deal *deal, const Scenario *scenario, Trade own);

/* That year's bill, placed likewise. */
Trade deal_bill(Batch *batch, const Deal *deal, YearOrder order);

/* What a bill gains from `given` to `changed`, which differ from the year `fresh` in sizes, in the export price or in a
 * guess. Where that year takes programs, both are planned by hours instead, unless hours leave them no plan. NAN while
 * a year is pending, and where one has no plan. */
Trade deal_difference(Batch *batch, const Deal *deal, YearOrder fresh, YearOrder given, YearOrder changed);

/* NAN while a year that it needs is pending, or has no plan. */
LifeSavings deal_savings(Batch *batch, const Deal *deal);
Investment deal_investment(const Deal *deal);
Appraisal deal_appraise(const Deal *deal, const LifeSavings *savings);

/* The price at which its net present value is 0; NAN where it would lose even as a gift. */
double deal_paying_price(const Deal *deal, const LifeSavings *savings);

#endif
