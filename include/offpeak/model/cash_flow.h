/* What a purchase costs and earns, year by year, and the figures that sum that up. */
#ifndef OFFPEAK_MODEL_CASH_FLOW_H
#define OFFPEAK_MODEL_CASH_FLOW_H

#include "offpeak/model/lifetime.h"

/* What a purchase can hold: each piece of gear, and then a car, a heat pump and a tank. */
enum { ASSET_CAR = MOST_GEAR, ASSET_ROOM, ASSET_TANK, MOST_ASSETS };

typedef struct {
    double price; /* of which upkeep is a share, and which a replacement costs; 0 where it is not bought */
    double upkeep;
    int life_years; /* 0: it lasts */
} Asset;

/* All that is paid, apart from bills. */
typedef struct {
    double outlay; /* at the start, after the subsidy and before any loan */
    Asset assets[MOST_ASSETS];
    double first_share;              /* of their prices that the first purchase paid */
    double payments[MOST_YEARS + 1]; /* by year */
    double instalments;              /* the first year's part of those that recur */
    double yearly_cost;              /* anything else; it does not grow */
    bool changes_nothing;
} Investment;

/* The columns of a cash flow. What is saved or received is above 0, and what is paid below. */
typedef enum {
    CASH_BOUGHT,
    CASH_SOLD,
    CASH_FUEL,
    CASH_OTHER,
    CASH_PURCHASE, /* this and those after it are costs */
    CASH_LOAN,
    CASH_PAYMENTS,
    CASH_UPKEEP,
    CASH_REPLACEMENTS,
    CASH_SALVAGE,
    CASH_ITEMS
} CashItem;

/* Plain data. */
typedef struct {
    double items[MOST_YEARS + 1][CASH_ITEMS];
    double discount[MOST_YEARS + 1];
} CashFlow;

typedef struct {
    double outlay;       /* at the start, after the subsidy and before any loan */
    double present_cost; /* outlay or loan, payments, upkeep and replacements, less salvage */
    double present_savings;
    double npv;
    double bcr; /* NAN where nothing is bought */
    /* From when the sum, less what is still owed, stays above 0; NAN for never. */
    double payback_years; /* discounted */
    double simple_payback_years;
    double irr;             /* of `cash`; NAN where there is none */
    double first_saving;    /* on all bills, in the first year */
    double first_payments;  /* on a loan and a lease, in the first year */
    double monthly_payment; /* the same as they are paid: a loan repaid by the month costs a little less interest */
    double life_left;       /* the present value of the life left at the end, whether or not salvage counts it */
    int years;
    double cash[MOST_YEARS + 1];    /* by year, not discounted */
    double running[MOST_YEARS + 1]; /* the discounted sum so far */
} Appraisal;

/* A design at the sections' costs, with the payments that come with its gear. */
Investment investment_of(const Terms *terms, Design added);

/* Adds the payments that one home has anyway, less those of another, and the lives of the devices that it adds. */
void investment_add_changes(Investment *investment, const Scenario *today, const Scenario *changed);

/* Puts one whole price on it. Gear that has no unit cost, and devices that have a life, share what the others leave of
 * the price, by what such things usually cost. */
void investment_set_price(Investment *investment, const Terms *terms, Design added, double price);

/* The one cash flow of a purchase, item by item, and all that follows from it. */
void cash_flow_lay_out(const Terms *terms, const Investment *investment, const LifeSavings *savings, CashFlow *flow);
Appraisal cash_flow_appraise(const Terms *terms, const Investment *investment, const LifeSavings *savings);

/* Its net present value alone, for callers that ask thousands of times. */
double cash_flow_npv(const Terms *terms, const Investment *investment, const LifeSavings *savings);

/* The present value of all that a design costs. It is the shared install cost times finance_financed_factor, and for
 * each piece its finance_fixed_cost plus its size times its unit cost times finance_cost_factor. */
double finance_present_cost(const Terms *terms, Design added);

/* What is paid at the start for each 1 of list price, before any loan: this counts against the budget. */
double finance_outlay_factor(const Terms *terms);

/* The present value of that, with the loan. */
double finance_financed_factor(const Terms *terms);

/* The same with the gear's upkeep, replacements and salvage. */
double finance_cost_factor(const Terms *terms, Gear gear);

/* The present value of what buying any of it costs: its installation, and the payments that come with it. */
double finance_fixed_cost(const Terms *terms, Gear gear);

/* The present value of paying an outlay of 1, with the loan. */
double finance_loan_factor(const Finance *finance);

#endif
