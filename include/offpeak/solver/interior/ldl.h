/* L D L' factors of a sparse symmetric matrix whose pattern stays while its values change.
 *
 * Nodes are eliminated in the order of their numbers. The last few may be a border that is shared with another matrix:
 * eliminate the others in each, add up the borders, and go on with one of them. */
#ifndef OFFPEAK_SOLVER_INTERIOR_LDL_H
#define OFFPEAK_SOLVER_INTERIOR_LDL_H

#include "offpeak/base/memory.h"

#include <stdbool.h>
#include <stdint.h>

/* An entry off the diagonal. */
typedef struct {
    int earlier;
    int later;
} Link;

/* Values are one array: the diagonal by node, then the entries below it, column by column. */
typedef struct {
    int size;
    int value_count;
    const int *first;        /* by node, and one more: where its entries begin among the values */
    const int *below;        /* by value: its row */
    size_t own_updates;      /* where the border's updates begin */
    const uint16_t *updates; /* what each step changes, counted from the first entry of the column that it is in */
    const bool *negative;    /* by node: its pivot is below 0 */
} Ldl;

/* `links` may repeat. The last `border` nodes are all linked to each other. It keeps `negative`. */
Ldl ldl_analyse(int size, int border, const Link *links, size_t count, const bool *negative, Arena *arena,
                Arena *scratch);
/* The index among the values of the entry that joins two nodes. */
int ldl_entry(const Ldl *ldl, int node, int other);

/* Each works in place on the nodes `from` to `to`: those before the border, or the border. A row that turns out to
 * repeat others is left out of the system. */
void ldl_factor(const Ldl *ldl, double *values, int from, int to);
void ldl_forward(const Ldl *ldl, const double *values, double *vector, int from, int to);
void ldl_backward(const Ldl *ldl, const double *values, double *vector, int from, int to);

#endif
