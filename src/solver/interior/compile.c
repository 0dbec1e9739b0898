/* Brings a linear program into the form that the interior-point method takes: equations, and finite bounds on every
 * column. A row  low <= a'v <= high  becomes  a'v - r = 0  with a slack column r between those bounds. */
#include "offpeak/solver/qp.h"

#include "offpeak/base/number.h"
#include "offpeak/solver/interior/tuning.h"

#include <math.h>
#include <stdlib.h>

enum { SHORT_COLUMN = 8 }; /* the most entries of a real column that concerns one slot and its neighbours */
/* A bound that a slack's columns imply is widened by this, so that it is never met and its dual is 0. */
static const double IMPLIED_MARGIN = 1;

/* One block, which the system can back with large pages. The squares come last, since most programs never set them. */
static QpData new_data(Arena *arena, int columns, int rows) {
    double *block = ARENA_NEW(arena, double, 4 * (size_t)columns + (size_t)rows);
    double *rhs = block + 3 * (size_t)columns;
    return (QpData){block, block + columns, block + 2 * (size_t)columns, rhs + rows, rhs};
}

static bool has_slack(const LpRow *row) {
    return row->low != row->high;
}

/* The matrix by column, while it is written. It lies in one block, as the data does. */
typedef struct {
    int *first;
    int *row;
    double *value;
} Columns;

/* Sorts the entries `from` to `end` by row, moves them down to `to`, and adds up those of one row. Returns their new
 * end. They come nearly in order, so insertion is quick. */
static int merge_column(Columns matrix, int from, int end, int to) {
    int last = to;
    for (int e = from; e < end; e++) {
        int row = matrix.row[e];
        double value = matrix.value[e];
        int at = last++;
        for (; at > to && matrix.row[at - 1] > row; at--) {
            matrix.row[at] = matrix.row[at - 1];
            matrix.value[at] = matrix.value[at - 1];
        }
        matrix.row[at] = row;
        matrix.value[at] = value;
    }
    for (int e = to; e < last;) {
        int row = matrix.row[e];
        double sum = 0;
        for (; e < last && matrix.row[e] == row; e++) {
            sum += matrix.value[e];
        }
        matrix.row[to] = row;
        matrix.value[to] = sum;
        to += fabs(sum) > LP_LEAST_ENTRY;
    }
    return to;
}

static void lay_out(Qp *qp, const Lp *lp) {
    int columns = lp->column_count;
    for (int i = 0; i < lp->row_count; i++) {
        columns += has_slack(&lp->rows[i]);
    }
    size_t most = lp->entry_count + (size_t)(columns - lp->column_count);
    double *block = arena_new(&qp->arena, most * sizeof(double) + (most + (size_t)columns + 2) * sizeof(int), 1);
    int *rows = (void *)(block + most);
    Columns matrix = {rows + most, rows, block};
    int *first = matrix.first;
    for (size_t e = 0; e < lp->entry_count; e++) {
        first[lp->entries[e].column + 2]++;
    }
    for (int j = 0; j < lp->column_count; j++) {
        first[j + 2] += first[j + 1];
    }
    for (const LpEntry *entry = lp->entries; entry < lp->entries + lp->entry_count; entry++) {
        int at = first[entry->column + 1]++;
        matrix.row[at] = entry->row;
        matrix.value[at] = entry->value;
    }
    /* A run's start, which is an integer, has many entries too, but in neighbouring slots. */
    bool *is_long = ARENA_NEW(&qp->arena, bool, columns);
    for (int j = 0, from = 0; j < lp->column_count; j++) {
        int end = first[j + 1];
        first[j + 1] = merge_column(matrix, from, end, first[j]);
        is_long[j] = first[j + 1] - first[j] > SHORT_COLUMN && lp->columns[j].kind == LP_REAL;
        from = end;
    }
    for (int i = 0, slack = lp->column_count; i < lp->row_count; i++) {
        if (has_slack(&lp->rows[i])) {
            matrix.row[first[slack]] = i;
            matrix.value[first[slack]] = -1;
            first[slack + 1] = first[slack] + 1;
            slack++;
        }
    }
    qp->pattern = (SparsityPattern){columns, lp->row_count, first, matrix.row, is_long};
    qp->value = matrix.value;
}

/* A slack is also bounded by the least and the most that its row's columns can add up to. */
static void set_data(Qp *qp, const Lp *lp) {
    QpData data = qp->data = new_data(&qp->arena, qp->pattern.columns, lp->row_count);
    int *slack_of = NEW(int, lp->row_count);
    for (int i = 0, slack = lp->column_count; i < lp->row_count; i++) {
        slack_of[i] = has_slack(&lp->rows[i]) ? slack++ : LP_NONE;
        data.rhs[i] = has_slack(&lp->rows[i]) ? 0 : lp->rows[i].low;
    }
    for (int j = 0; j < lp->column_count; j++) {
        data.low[j] = number_max(lp->columns[j].low, -LARGEST_BOUND);
        data.high[j] = number_min(lp->columns[j].high, LARGEST_BOUND);
        data.cost[j] = lp->columns[j].cost;
        for (int e = qp->pattern.first[j]; e < qp->pattern.first[j + 1]; e++) {
            int slack = slack_of[qp->pattern.row[e]];
            if (slack != LP_NONE) {
                data.low[slack] += number_min(qp->value[e] * data.low[j], qp->value[e] * data.high[j]);
                data.high[slack] += number_max(qp->value[e] * data.low[j], qp->value[e] * data.high[j]);
            }
        }
    }
    for (int i = 0; i < lp->row_count; i++) {
        int slack = slack_of[i];
        if (slack != LP_NONE) {
            data.low[slack] = number_max(lp->rows[i].low, data.low[slack] - IMPLIED_MARGIN);
            data.high[slack] = number_min(lp->rows[i].high, data.high[slack] + IMPLIED_MARGIN);
        }
    }
    free(slack_of);
}

Qp qp_compile(const Lp *lp) {
    Qp qp = {0};
    lay_out(&qp, lp);
    set_data(&qp, lp);
    qp.system = system_new(&qp.pattern, qp.value, lp->timed_rows);
    return qp;
}

Qp qp_compile_and_free(Lp *lp) {
    Qp qp = {0};
    int timed_rows = lp->timed_rows;
    lay_out(&qp, lp);
    free(lp->entries);
    lp->entries = NULL;
    set_data(&qp, lp);
    lp_free(lp);
    qp.system = system_new(&qp.pattern, qp.value, timed_rows);
    return qp;
}

void qp_free(Qp *qp) {
    arena_free(&qp->arena);
    system_free(&qp->system);
    *qp = (Qp){0};
}

QpData qp_data(const Qp *qp, Arena *arena) {
    int columns = qp->pattern.columns;
    return (QpData){ARENA_COPY(arena, double, qp->data.low, columns), ARENA_COPY(arena, double, qp->data.high, columns),
                    ARENA_COPY(arena, double, qp->data.cost, columns), ARENA_NEW(arena, double, columns),
                    ARENA_COPY(arena, double, qp->data.rhs, qp->pattern.rows)};
}
