/* Messages for people who have not seen the file: its sections and keys are called by their labels. */
#ifndef OFFPEAK_VIEW_PLAIN_WORDS_H
#define OFFPEAK_VIEW_PLAIN_WORDS_H

#include "offpeak/io/scenario/document.h"

/* "Tariff", "Washing machine", or a series' file. */
Label plain_section(const Document *document, const char *section);
/* Adds `text`, in which a bare key is looked for in `section`, which may be NULL, before the others. */
void plain_text(const Document *document, const char *section, const char *text, Text *out);
/* The same in place, for a result's words, which have no document. */
void plain_reword(Text *words);
/* "market + fees" for "@tariff-market + @tariff-fees", in `arena`. */
const char *plain_formula(const char *formula, Arena *arena);
/* A setting's value as people read it: "Petrol" for "fuel.petrol", "2.5 kW for 30 min" for "2.5 for 30", and a formula
 * as above. `key` may be an option's change; `document` is only needed for names of parts. It may live in `arena`. */
const char *plain_value(const Document *document, const char *section, const char *key, const char *value,
                        Arena *arena);
/* "Battery: Capacity", in `arena`. */
const char *plain_label(const Document *document, const char *section, const Field *field, Arena *arena);
/* Adds "Tariff, Import price: message". */
void plain_message(const Document *document, const Diagnostic *diagnostic, Text *out);

/* The field that settles a message: the first that its advice names, else the one that it is about. */
typedef struct {
    Label section;        /* empty for none; without an ID where a section is to be added */
    const Field *field;   /* may be NULL */
    const Field *reading; /* of the [series.ID] behind that field's file, where the remedy lies there; else NULL */
} Remedy;

Remedy plain_remedy(const Document *document, const Diagnostic *diagnostic);

/* Adds "Quote A, PV, Peak power". `key` may be NULL, or an option's change. */
void plain_key(const Document *document, const char *section, const char *key, Text *out);

#endif
