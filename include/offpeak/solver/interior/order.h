/* The order in which the interior-point method eliminates rows, which keeps its matrix a narrow band.
 *
 * Rows go by time: each follows the timed rows that it shares columns with. Whatever spans a period, a row that counts
 * or a long column, goes at the period's end, and so widens the band by one. A long program is cut into two halves that
 * are eliminated towards each other, on a thread each. */
#ifndef OFFPEAK_SOLVER_INTERIOR_ORDER_H
#define OFFPEAK_SOLVER_INTERIOR_ORDER_H

#include "offpeak/solver/interior/matrix.h"

/* The stages that a row's columns lie in. */
typedef struct {
    int from;
    int to;
    int rank; /* among rows of one stage */
} Span;

enum { RANK_LOCAL, RANK_TIMED, RANK_CHAINED, RANK_SPANNING, RANK_LONG, RANKS };

/* Fills `spans`, which are zeroed, by row. */
void order_spans(const SparsityPattern *pattern, int timed_rows, Span *spans, Arena *scratch);
/* The span of a column's rows. */
Span order_column_span(const SparsityPattern *pattern, const Span *spans, int column);
/* Sorts `nodes`, which index `spans`, for elimination from the first stage on, or else from the last one back. */
void order_sort(int *nodes, int count, const Span *spans, int stages, bool backwards, Arena *scratch);

#endif
