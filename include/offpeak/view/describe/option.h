/* Describes one option: what it is, what it assumes, and how sure its value is. */
#ifndef OFFPEAK_VIEW_DESCRIBE_OPTION_H
#define OFFPEAK_VIEW_DESCRIBE_OPTION_H

#include "offpeak/study/options/comparison.h"
#include "offpeak/view/result.h"

/* For a sentence: its name, or its ID in quotes. */
const char *describe_name(Result *result, const Candidate *option);
/* A few words, such as "4 kW, 10 kWh, tariff". They last as long as the result. */
const char *describe_changes(Result *result, const Comparison *comparison, const Candidate *option);
/* Adds a note for whatever is missing, or makes the option look better than it is. */
void describe_cautions(Part *parent, const Comparison *comparison, const Candidate *option);
/* The rest are for an option that is valued. This adds a paragraph on what decides its value. */
void describe_assumptions(Part *parent, const Comparison *comparison, const Candidate *option);
/* Adds a paragraph on what the figures beside the money mean. */
void describe_side_figures(Part *parent, const Comparison *comparison, const Candidate *option);
/* Where it is worth more with timers alone than with smart control, appends a sentence that says why. */
void describe_better_on_timers(Part *words, const Comparison *comparison, const Candidate *option);
/* Adds a paragraph on a bad case and what matters most. */
void describe_outlook(Part *parent, const Candidate *option);
/* Adds a sentence on what was varied and what was not, and another where a small change of those outweighs the saving.
 */
void describe_unvaried(Part *parent, const Comparison *comparison, const Candidate *option);
/* Adds one short paragraph in place of those three: what it rests on, and what moves its worth most. */
void describe_in_brief(Part *parent, const Comparison *comparison, const Candidate *option);
/* Adds the table "varied". */
Part *describe_swings(Part *parent, const Candidate *option);

/* Adds "Lease, £380 paid a year from year 1 to 15, which rises 3% a year". */
void describe_payment(Text *out, const char *currency, const Payment *payment, int years);

/* 0.035 is "3.5%". */
Label describe_percent(double share);
/* Adds words to a list between commas, unless they are in it already. */
void describe_add_once(Text *list, const char *words);

#endif
