/* [tariff] example_rates lists, by their labels, a template's rates that the user has not given. */
#ifndef OFFPEAK_IO_SCENARIO_EXAMPLE_RATES_H
#define OFFPEAK_IO_SCENARIO_EXAMPLE_RATES_H

#include "offpeak/io/scenario/document.h"

/* Takes the rate that this key of [grid] or [tariff] holds off the list, as the user has now given it. */
void example_rates_strike(Document *document, const char *key);
/* Those of the list, which may be NULL, that this key holds, or with NULL all: each in quotes, and "" for none. */
const char *example_rates_words(const char *labels, const char *key, Arena *arena);
/* The key that holds the first of them that is a plain price or a fixed charge; NULL for none. */
const char *example_rates_first_key(const Document *document);

#endif
