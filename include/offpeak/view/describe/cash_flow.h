/* A cash flow, year by year and item by item, to be checked in a spreadsheet. */
#ifndef OFFPEAK_VIEW_DESCRIBE_CASH_FLOW_H
#define OFFPEAK_VIEW_DESCRIBE_CASH_FLOW_H

#include "offpeak/model/cash_flow.h"
#include "offpeak/view/result.h"

/* Adds a row for each year to a table. People see only the items that are not 0 throughout. `option`, which may be
 * NULL, is an ID that machines get in front of each row. */
void describe_cash_rows(Part *table, const char *option, const Appraisal *appraisal, const CashFlow *flow);

/* Adds a payback, in the one wording that every result has. `years` is not finite where it takes more than the
 * `counted` years. */
Part *describe_payback(Part *parent, const char *name, const char *label, double years, int counted);

/* Where the simple payback is not the price over the first year's `saving`, a sentence that says why. Without `flow`,
 * which may be NULL, it names what could be the cause. */
void describe_payback_gap(Part *parent, const Appraisal *appraisal, const CashFlow *flow, double saving);

/* Where life is left over and does not count, a note of the sum that this hides. */
void describe_life_left(Part *parent, const char *whose, const Appraisal *appraisal, bool salvage);

#endif
