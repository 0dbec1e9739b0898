/* An option as a home of its own: the file's text with that option's changes made, and edits to such a text taken back
 * into the file. */
#ifndef OFFPEAK_IO_SCENARIO_OPTION_VIEW_H
#define OFFPEAK_IO_SCENARIO_OPTION_VIEW_H

#include "offpeak/io/scenario/options/option_edits.h"

/* What an [option.ID] changes, in `arena`, with the sections that it goes without first. */
Changes option_changes(const Document *file, const char *option, Arena *arena);

/* The [option.ID] sections. */
NameList option_sections(const Document *file, Arena *arena);

/* Its name, or else its ID. It lasts until the file is edited. */
const char *option_name(const Document *file, const char *option);

/* The caller frees it. */
Document *option_view(const Document *file, const char *option);

/* Makes in `file` the edits that turned the option's view from `before` into `after`. They go to the option, apart from
 * those that every home shares: the scenario's own keys, the years and rates of [finance], the options and the studies.
 * With NULL for `option`, all go to today's home. */
void option_take_edits(Document *file, const char *option, const Document *before, const Document *after);

/* It changes prices and charges, and nothing else. */
bool option_is_a_tariff(const Document *file, const char *option);

/* Adds an option with all that `first` has, and then the changes of `second`, which may be NULL. Their prices add up.
 * Writes its section's name. */
void option_combine(Document *file, const char *first, const char *second, const char *name, Text *section);

/* It has an import price of its own, and so cannot be put on another tariff. */
bool option_sets_a_price(const Document *file, const char *option);

/* Pairs an option with each of the other kind, tariff or equipment, that it has not met yet, and returns how many those
 * are. With `dry` it only counts them. */
size_t option_cross(Document *file, const char *option, bool dry);

/* "Heat pump, Night rate", shortened by whole words to fit. */
Label option_joined_name(const char *equipment, const char *tariff);

#endif
