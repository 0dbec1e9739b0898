/* Unit costs from the quotes that a file holds, for sizing, which prices equipment by its size. The function changes
 * `view`, which is the file as it is shown, and words what it assumed in `said`; it adds nothing there if it did
 * nothing.
 */
#ifndef OFFPEAK_IO_SCENARIO_QUOTE_COSTS_H
#define OFFPEAK_IO_SCENARIO_QUOTE_COSTS_H

#include "offpeak/io/scenario/document.h"

/* Where nothing is on sale, puts panels and a battery there: at what the quotes ask, or else at round figures. */
void quote_costs_for_sizing(const Document *file, Document *view, Text *said);

#endif
