/* Describes a comparison: the verdict, and the options side by side. */
#ifndef OFFPEAK_VIEW_DESCRIBE_COMPARISON_H
#define OFFPEAK_VIEW_DESCRIBE_COMPARISON_H

#include "offpeak/view/describe/option.h"

/* Has the headline, the table "options" with today's column first, and the group "cautions". The groups "assumptions",
 * "sure" and "meanings" and the chart "running" are of `explained`, or for NULL of the option that the verdict names,
 * and are there only if that is valued. */
Result *describe_comparison(const Comparison *comparison, const Candidate *explained);
/* Adds the words to act on, as a headline. */
Part *describe_verdict(Part *parent, const Comparison *comparison);
/* Where the best option leaves a purchase unanswered, appends a sentence on that. There must be a best one. */
void describe_other_purchase(Part *words, const Comparison *comparison);
/* Adds the figures of one column of the table. */
void describe_candidate(Part *row, const Comparison *comparison, const Candidate *option);
/* Adds `years`, which is one of the option's two paybacks. */
Part *describe_option_payback(Part *row, const char *name, const char *label, const Candidate *option, double years);
/* Spares people each figure that no column of that table has. */
void describe_hide_empty(const Part *table);

/* The cash flow of one option, or with NULL of each. Its tables for people are named "cash". */
Result *describe_cash_flows(const Comparison *comparison, const Candidate *only);

#endif
