/* A year's bill, item by item. */
#ifndef OFFPEAK_VIEW_DESCRIBE_BILL_H
#define OFFPEAK_VIEW_DESCRIBE_BILL_H

#include "offpeak/study/year/year.h"
#include "offpeak/view/result.h"

/* For people: the table "bill", of the year's items, and each charge's terms beneath it. A `month` other than NO_INDEX
 * stands beside the year. */
Part *describe_bill_table(Part *parent, const Statement *statement, int month);
/* Where a month's bill holds the settling of other months' days, a note that says so. */
void describe_long_periods(Part *parent, const Statement *statement);
/* An item's name, with the currency's sign on its price. */
const char *bill_item_words(Result *result, const Item *item);
/* For machines: the table "items", with a row for each item of each month and of the year. */
Part *describe_bill_items(Part *parent, const Year *year);
/* The year's items and then each month's. */
Result *describe_bill(const Year *year);
/* A year's, at the tariff's own prices, before netting, credit or a minimum take their part. */
double describe_export_earnings(const Statement *statement);

#endif
