/* M = L D L', for a unit lower triangular L and a diagonal D. To eliminate node k with pivot d = M_kk sets
 *
 *     L_ik = M_ik / d,    M_ij -= L_ik M_jk,    for all i and j after k that are linked to it,
 *
 * and so links those nodes to each other. The pattern never changes, so ldl_analyse finds these links once, by way of
 * the elimination tree, and lists the place of every update. No pivoting is needed: each row's pivot is positive, and
 * a long column, whose pivot is negative, comes after its rows.
 *
 * References: T. A. Davis, "Direct Methods for Sparse Linear Systems" (2006), chapter 4. R. J. Vanderbei, "Symmetric
 * quasidefinite matrices", SIAM Journal on Optimization 5 (1995). */
#include "offpeak/solver/interior/ldl.h"

#include "offpeak/solver/interior/tuning.h"

#include <math.h>
#include <string.h>

/* Room for so many entries a node is enough for most homes, and grows where it is not. */
enum { USUAL_ENTRIES = 8 };

/* The links by their earlier node. */
typedef struct {
    int *first;
    int *later;
} Neighbours;

static Neighbours neighbours_of(int size, const Link *links, size_t count, Arena *scratch) {
    Neighbours near = {ARENA_NEW(scratch, int, size + 2), ARENA_NEW(scratch, int, count)};
    for (size_t i = 0; i < count; i++) {
        near.first[links[i].earlier + 2]++;
    }
    for (int k = 0; k < size; k++) {
        near.first[k + 2] += near.first[k + 1];
    }
    for (size_t i = 0; i < count; i++) {
        near.later[near.first[links[i].earlier + 1]++] = links[i].later;
    }
    return near;
}

/* The factor's pattern while it grows. */
typedef struct {
    int *first;
    int *below;
    size_t capacity;
    int *seen; /* by node: the last column that it joined, plus 1 */
    Arena *scratch;
} Fill;

static void join(Fill *fill, int column, int node) {
    if (node > column && fill->seen[node] != column + 1) {
        fill->seen[node] = column + 1;
        int at = fill->first[column + 1]++;
        if ((size_t)at >= fill->capacity) {
            int *larger = ARENA_NEW(fill->scratch, int, 2 * fill->capacity);
            fill->below = memcpy(larger, fill->below, sizeof *larger * fill->capacity);
            fill->capacity *= 2;
        }
        for (; at > fill->first[column] && fill->below[at - 1] > node; at--) {
            fill->below[at] = fill->below[at - 1];
        }
        fill->below[at] = node;
    }
}

/* A column of L has its own links and those of its children in the elimination tree, which are the columns whose first
 * entry below the diagonal is in its row. */
static void find_fill(Fill *fill, int size, int border, Neighbours near) {
    int *child = ARENA_NEW(fill->scratch, int, size); /* both hold a node plus 1, and 0 for none */
    int *sibling = ARENA_NEW(fill->scratch, int, size);
    fill->first[0] = size;
    for (int k = 0; k < size; k++) {
        fill->first[k + 1] = fill->first[k];
        for (int c = child[k]; c > 0; c = sibling[c - 1]) {
            for (int a = fill->first[c - 1] + 1; a < fill->first[c]; a++) {
                join(fill, k, fill->below[a]);
            }
        }
        for (int a = near.first[k]; a < near.first[k + 1]; a++) {
            join(fill, k, near.later[a]);
        }
        for (int node = k + 1; k >= size - border && node < size; node++) {
            join(fill, k, node);
        }
        if (fill->first[k + 1] > fill->first[k]) {
            sibling[k] = child[fill->below[fill->first[k]]];
            child[fill->below[fill->first[k]]] = k + 1;
        }
    }
}

static void list_updates(Ldl *ldl, int border, Arena *arena) {
    size_t count = 0;
    for (int k = 0; k < ldl->size; k++) {
        size_t length = (size_t)(ldl->first[k + 1] - ldl->first[k]);
        if (length > UINT16_MAX) {
            memory_exhausted();
        }
        count += length * (length - 1) / 2;
        ldl->own_updates = k < ldl->size - border ? count : ldl->own_updates;
    }
    uint16_t *next = ARENA_NEW(arena, uint16_t, count);
    ldl->updates = next;
    for (int k = 0; k < ldl->size; k++) {
        for (int a = ldl->first[k]; a < ldl->first[k + 1]; a++) {
            const int *rows = ldl->below + ldl->first[ldl->below[a]];
            uint16_t at = 0;
            for (int b = a + 1; b < ldl->first[k + 1]; b++) {
                while (rows[at] != ldl->below[b]) {
                    at++;
                }
                *next++ = at++;
            }
        }
    }
}

Ldl ldl_analyse(int size, int border, const Link *links, size_t count, const bool *negative, Arena *arena,
                Arena *scratch) {
    Neighbours near = neighbours_of(size, links, count, scratch);
    Fill fill = {.first = ARENA_NEW(arena, int, size + 1),
                 .capacity = USUAL_ENTRIES * (size_t)size + 1,
                 .seen = ARENA_NEW(scratch, int, size),
                 .scratch = scratch};
    fill.below = ARENA_NEW(scratch, int, fill.capacity);
    find_fill(&fill, size, border, near);
    Ldl ldl = {.size = size,
               .value_count = fill.first[size],
               .first = fill.first,
               .below = ARENA_COPY(arena, int, fill.below, fill.first[size]),
               .negative = negative};
    list_updates(&ldl, border, arena);
    return ldl;
}

int ldl_entry(const Ldl *ldl, int node, int other) {
    if (node == other) {
        return node;
    }
    int value = ldl->first[node < other ? node : other];
    while (ldl->below[value] != (node < other ? other : node)) {
        value++;
    }
    return value;
}

/* The diagonal is left holding its inverse. An entry that is handed along the whole band fades away, and is dropped
 * before it becomes a denormal number, which is slow. */
void ldl_factor(const Ldl *ldl, double *values, int from, int to) {
    const int *first = ldl->first;
    const int *below = ldl->below;
    const uint16_t *update = ldl->updates + (from > 0 ? ldl->own_updates : 0);
    for (int k = from; k < to; k++) {
        double inverse = (ldl->negative[k] ? values[k] < 0 : values[k] > LEAST_PIVOT) ? 1 / values[k] : 0;
        values[k] = inverse;
        for (int a = first[k], end = first[k + 1]; a < end; a++) {
            double factor = values[a] * inverse;
            if (fabs(factor) < NEGLIGIBLE_FACTOR) {
                values[a] = 0;
                update += end - a - 1;
                continue;
            }
            double *column = values + first[below[a]];
            values[below[a]] -= factor * values[a];
            values[a] = factor;
            for (int b = a + 1; b < end; b++) {
                column[*update++] -= factor * values[b];
            }
        }
    }
}

void ldl_forward(const Ldl *ldl, const double *values, double *vector, int from, int to) {
    const int *below = ldl->below;
    for (int k = from; k < to; k++) {
        double known = vector[k];
        for (int a = ldl->first[k], end = ldl->first[k + 1]; a < end; a++) {
            vector[below[a]] -= values[a] * known;
        }
    }
}

/* The entry nearest the diagonal is added last, since it needs the result of the node before, and the others do not. */
void ldl_backward(const Ldl *ldl, const double *values, double *vector, int from, int to) {
    const int *below = ldl->below;
    for (int k = to - 1; k >= from; k--) {
        double sum = vector[k] * values[k];
        for (int a = ldl->first[k + 1] - 1, begin = ldl->first[k]; a >= begin; a--) {
            sum -= values[a] * vector[below[a]];
        }
        vector[k] = sum;
    }
}
