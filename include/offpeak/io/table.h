/* A table of text cells, written for people or as CSV. Start from {.columns = n}; the first row is the heading. */
#ifndef OFFPEAK_IO_TABLE_H
#define OFFPEAK_IO_TABLE_H

#include "offpeak/base/memory.h"
#include "offpeak/base/text.h"

typedef struct {
    const char *text;
    bool numeric; /* aligned right, and never taken for a formula */
} Cell;

typedef struct {
    size_t columns;
    Cell *cells;
    size_t count;
    size_t capacity;
    Arena arena;
} Table;

/* Each adds the next cell, row by row. */
__attribute__((format(printf, 2, 3))) void table_text(Table *table, const char *format, ...);
/* NAN leaves the cell empty. */
void table_number(Table *table, double value, int decimals);
/* Aligned columns, without control characters. */
void table_write(const Table *table, Text *out);
/* RFC 4180 with LF. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
void table_write_csv(const Table *table, Text *out);
void table_free(Table *table);

#endif
