/* Gives each row a span of stages, where stage t is the program's t-th timed row, by a breadth-first search from the
 * timed rows through the columns that rows share. Sorting the rows by their stages then puts the entries of the normal
 * equations near the diagonal, as a Cuthill-McKee ordering does, with time as its levels.
 *
 * Reference: A. George and J. W. H. Liu, "Computer Solution of Large Sparse Positive Definite Systems" (1981). */
#include "offpeak/solver/interior/order.h"

#include "offpeak/base/number.h"

#include <limits.h>
#include <string.h>

/* The columns that have an entry in each row. */
typedef struct {
    int *first; /* by row, and one more */
    int *column;
} RowIndex;

static RowIndex index_rows(const SparsityPattern *pattern, Arena *scratch) {
    int count = pattern->first[pattern->columns];
    RowIndex index = {ARENA_NEW(scratch, int, pattern->rows + 2), ARENA_NEW(scratch, int, count)};
    for (int e = 0; e < count; e++) {
        index.first[pattern->row[e] + 2]++;
    }
    for (int row = 0; row < pattern->rows; row++) {
        index.first[row + 2] += index.first[row + 1];
    }
    for (int column = 0; column < pattern->columns; column++) {
        for (int e = pattern->first[column]; e < pattern->first[column + 1]; e++) {
            index.column[index.first[pattern->row[e] + 1]++] = column;
        }
    }
    return index;
}

/* A search outwards from the timed rows, in rounds. */
typedef struct {
    const SparsityPattern *pattern;
    RowIndex index;
    Span *spans;
    int *round; /* by row: that in which it was reached, from 1 */
    int *queue;
    int reached;
} Spread;

static void reach(Spread *spread, int row, Span from, int round) {
    Span *span = &spread->spans[row];
    if (spread->round[row] == 0) {
        spread->round[row] = round;
        spread->queue[spread->reached++] = row;
        *span = (Span){from.from, from.to, RANK_LOCAL};
    } else if (spread->round[row] == round) {
        span->from = int_min(span->from, from.from);
        span->to = int_max(span->to, from.to);
    }
}

static void spread_from(Spread *spread, int row, int round) {
    const SparsityPattern *pattern = spread->pattern;
    for (int i = spread->index.first[row]; i < spread->index.first[row + 1]; i++) {
        int column = spread->index.column[i];
        for (int e = pattern->first[column]; !pattern->is_long[column] && e < pattern->first[column + 1]; e++) {
            reach(spread, pattern->row[e], spread->spans[row], round);
        }
    }
}

static void spread_by_long_columns(Spread *spread, int round) {
    const SparsityPattern *pattern = spread->pattern;
    for (int column = 0; column < pattern->columns; column++) {
        Span known = {INT_MAX, -1, 0};
        for (int e = pattern->first[column]; pattern->is_long[column] && e < pattern->first[column + 1]; e++) {
            int row = pattern->row[e];
            if (spread->round[row] > 0 && spread->round[row] < round) {
                known =
                    (Span){int_min(known.from, spread->spans[row].from), int_max(known.to, spread->spans[row].to), 0};
            }
        }
        for (int e = pattern->first[column]; known.to >= 0 && e < pattern->first[column + 1]; e++) {
            reach(spread, pattern->row[e], known, round);
        }
    }
}

/* A row that hands a level on to another stage goes after the rows that only concern its own. */
static void rank_rows(const SparsityPattern *pattern, Span *spans) {
    for (int column = 0; column < pattern->columns; column++) {
        const int *rows = pattern->row + pattern->first[column];
        if (pattern->first[column + 1] - pattern->first[column] >= 2) {
            Span *a = &spans[rows[0]];
            Span *b = &spans[rows[1]];
            if (a->from == a->to && b->from == b->to && a->to != b->to && !pattern->is_long[column]) {
                a->rank = a->rank == RANK_TIMED ? RANK_TIMED : RANK_CHAINED;
                b->rank = b->rank == RANK_TIMED ? RANK_TIMED : RANK_CHAINED;
            }
        }
    }
    for (int row = 0; row < pattern->rows; row++) {
        spans[row].rank = spans[row].from < spans[row].to ? RANK_SPANNING : spans[row].rank;
    }
}

void order_spans(const SparsityPattern *pattern, int timed_rows, Span *spans, Arena *scratch) {
    int rows = pattern->rows;
    Spread spread = {
        pattern, index_rows(pattern, scratch), spans, ARENA_NEW(scratch, int, rows), ARENA_NEW(scratch, int, rows), 0};
    for (int row = 0; row < timed_rows; row++) {
        reach(&spread, row, (Span){row, row, 0}, 1);
        spread.spans[row].rank = RANK_TIMED;
    }
    for (int round = 2, done = 0; done < spread.reached && spread.reached < rows; round++) {
        int end = spread.reached;
        while (done < end) {
            spread_from(&spread, spread.queue[done++], round);
        }
        if (spread.reached == end) {
            spread_by_long_columns(&spread, round);
        }
    }
    rank_rows(pattern, spread.spans);
}

Span order_column_span(const SparsityPattern *pattern, const Span *spans, int column) {
    Span span = {INT_MAX, 0, RANK_LONG};
    for (int e = pattern->first[column]; e < pattern->first[column + 1]; e++) {
        span.from = int_min(span.from, spans[pattern->row[e]].from);
        span.to = int_max(span.to, spans[pattern->row[e]].to);
    }
    return span;
}

static int key_of(Span span, int stages, bool backwards) {
    return (backwards ? stages - 1 - span.from : span.to) * RANKS + span.rank;
}

void order_sort(int *nodes, int count, const Span *spans, int stages, bool backwards, Arena *scratch) {
    int *starts = ARENA_NEW(scratch, int, stages *RANKS + 1);
    int *sorted = ARENA_NEW(scratch, int, count);
    for (int i = 0; i < count; i++) {
        starts[key_of(spans[nodes[i]], stages, backwards) + 1]++;
    }
    for (int key = 0; key < stages * RANKS; key++) {
        starts[key + 1] += starts[key];
    }
    for (int i = 0; i < count; i++) {
        sorted[starts[key_of(spans[nodes[i]], stages, backwards)]++] = nodes[i];
    }
    memcpy(nodes, sorted, sizeof *nodes * (size_t)count);
}
