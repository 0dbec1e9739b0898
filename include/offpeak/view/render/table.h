/* A table of text cells, written for people or as CSV. Start from {.columns = n}; the first row is the heading. */
#ifndef OFFPEAK_VIEW_RENDER_TABLE_H
#define OFFPEAK_VIEW_RENDER_TABLE_H

#include "offpeak/base/memory.h"
#include "offpeak/base/text.h"

typedef struct {
    const char *text;
    bool numeric; /* aligned right */
    int rank;     /* the higher, the sooner a small screen leaves it out */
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
/* A row of texts; `cells` ends with NULL. The first row of a zeroed table sets its columns. */
void table_row(Table *table, const char *const cells[]);
#define TABLE_ROW(table, ...) table_row((table), (const char *const[]){__VA_ARGS__, NULL})
/* Text that stands among numbers. */
void table_figure(Table *table, const char *text);
/* NAN leaves the cell empty. */
void table_number(Table *table, double value, int decimals);
/* The widest cell of each column, and whether it is aligned right. */
void table_measure(const Table *table, size_t *widths, bool *right);
/* Aligned columns, without control characters. */
void table_write(const Table *table, Text *out);
/* RFC 4180 with LF. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
void table_write_csv(const Table *table, Text *out);
void table_free(Table *table);

#endif
