/* Lays out the normal equations of steps.c so that they factor in time proportional to the horizon.
 *
 * A column with entries in n rows links all of them in A T A'. That is harmless for a short column, and ruinous for a
 * long one such as a month's peak. So with A for the short columns and F for the long ones, the matrix is
 *
 *     [ A T A'  F ]
 *     [ F'      0 ]
 *
 * in which a long column is one more node, and widens the band by one while its period lasts.
 *
 * The horizon is cut in the middle. Nodes with entries on both sides form the border. Each half eliminates its own
 * nodes towards the border, the second backwards in time, and the border is solved last.
 *
 * Reference: S. J. Wright, "Primal-Dual Interior-Point Methods" (1997), chapter 11, on dense columns. */
#include "offpeak/solver/interior/system.h"

#include "offpeak/base/number.h"
#include "offpeak/base/parallel.h"
#include "offpeak/solver/interior/order.h"

#include <stdlib.h>
#include <string.h>

/* Below so many stages a second thread costs more than it gives. Variables are grouped by blocks of stages, within
 * which neighbours in a loop then add to different rows and need not wait for each other. */
enum { STAGES_TO_HALVE = 2000, BLOCK_STAGES = 16 };
enum { BOTH_SIDES = 3 }; /* in Layout.sides */

/* Nodes here are the rows, then for each long column its own row and itself. */
typedef struct {
    const SparsityPattern *pattern;
    const double *value;
    int stages;
    int middle; /* the second half's first stage */
    int nodes;
    Span *spans;          /* by node */
    int *stage;           /* by column; -1 without entries */
    int *own_row;         /* by column, if it is long */
    unsigned char *sides; /* by node: a bit for each half that it has entries in */
    System *system;
} Layout;

/* One half while it is written. */
typedef struct {
    const Layout *layout;
    int side;
    Half *half;
    int *place; /* by node of the layout */
    Link *links;
    size_t link_count;
    size_t link_capacity;
    Extra *entries;
    size_t entry_count;
    size_t entry_capacity;
    size_t product_count;
    Arena scratch;
} Builder;

static int side_of(const Layout *layout, int stage) {
    return stage >= layout->middle;
}

/* A column belongs to the stage of its narrowest row, which for most is their slot's balance. */
static int stage_of(const Layout *layout, int column) {
    const SparsityPattern *pattern = layout->pattern;
    const Span *narrowest = NULL;
    for (int e = pattern->first[column]; e < pattern->first[column + 1]; e++) {
        const Span *span = &layout->spans[pattern->row[e]];
        narrowest = !narrowest || span->to - span->from < narrowest->to - narrowest->from ? span : narrowest;
    }
    return narrowest ? narrowest->to : -1;
}

static void place_columns(Layout *layout) {
    const SparsityPattern *pattern = layout->pattern;
    for (int j = 0, next = pattern->rows; j < pattern->columns; j++) {
        bool is_long = pattern->is_long[j];
        layout->stage[j] = stage_of(layout, j);
        for (int e = pattern->first[j]; e < pattern->first[j + 1]; e++) {
            int row = pattern->row[e];
            unsigned char side =
                (unsigned char)(1 << side_of(layout, is_long ? layout->spans[row].to : layout->stage[j]));
            layout->sides[row] |= side;
            if (is_long) {
                layout->sides[next + 1] |= side;
            }
        }
        if (is_long) {
            layout->own_row[j] = next;
            layout->spans[next] = (Span){layout->stage[j], layout->stage[j], RANK_LOCAL};
            layout->spans[next + 1] = order_column_span(pattern, layout->spans, j);
            layout->sides[next] = (unsigned char)(1 << side_of(layout, layout->stage[j]));
            layout->sides[next + 1] |= layout->sides[next];
            next += 2;
        }
    }
}

static void number_nodes(Builder *builder, bool *negative) {
    const Layout *layout = builder->layout;
    Half *half = builder->half;
    int *nodes = ARENA_NEW(&builder->scratch, int, layout->nodes);
    int count = 0;
    for (int node = 0; node < layout->nodes; node++) {
        if (layout->sides[node] == 1 << builder->side) {
            nodes[count++] = node;
        }
    }
    half->own = count;
    order_sort(nodes, count, layout->spans, layout->stages, builder->side == 1, &builder->scratch);
    for (int node = 0; node < layout->nodes; node++) {
        if (layout->sides[node] == BOTH_SIDES) {
            nodes[count++] = node;
        }
    }
    int *row = ARENA_NEW(&half->arena, int, count);
    for (int k = 0; k < count; k++) {
        builder->place[nodes[k]] = k;
        row[k] = nodes[k] < layout->pattern->rows ? nodes[k] : NO_ROW;
        negative[k] = layout->spans[nodes[k]].rank == RANK_LONG;
    }
    half->row = row;
}

/* Lists the half's columns in the order in which their rows are eliminated. */
static int *list_columns(Builder *builder, int *count) {
    const Layout *layout = builder->layout;
    int blocks = layout->stages / BLOCK_STAGES + 1;
    int *starts = ARENA_NEW(&builder->scratch, int, blocks + 1);
    int *columns = NULL;
    for (int pass = 0; pass < 2; pass++) {
        for (int j = 0; j < layout->pattern->columns; j++) {
            int stage = layout->stage[j];
            int block = (builder->side ? layout->stages - stage : stage) / BLOCK_STAGES;
            if (stage >= 0 && side_of(layout, stage) == builder->side && columns) {
                columns[starts[block]++] = j;
            } else if (stage >= 0 && side_of(layout, stage) == builder->side) {
                starts[block + 1]++;
            }
        }
        for (int block = 0; !columns && block < blocks; block++) {
            starts[block + 1] += starts[block];
        }
        *count = starts[blocks];
        columns = columns ? columns : ARENA_NEW(&builder->scratch, int, *count);
    }
    return columns;
}

static void add_link(Builder *builder, int node, int other) {
    if (builder->link_count == builder->link_capacity) {
        RESERVE(builder->links, builder->link_capacity, builder->link_count + 1);
    }
    builder->links[builder->link_count++] = (Link){int_min(node, other), int_max(node, other)};
}

static void add_entry(Builder *builder, Extra entry) {
    RESERVE(builder->entries, builder->entry_capacity, builder->entry_count + 1);
    builder->entries[builder->entry_count++] = entry;
}

static Head head_of(Builder *builder, int variable, int column) {
    const SparsityPattern *pattern = builder->layout->pattern;
    if (pattern->is_long[column]) {
        int node = builder->place[builder->layout->own_row[column]];
        return (Head){{node, node}, 0, column, {-1, 0}};
    }
    const int *rows = pattern->row + pattern->first[column];
    const double *values = builder->layout->value + pattern->first[column];
    int count = pattern->first[column + 1] - pattern->first[column];
    for (int a = 1; a < count; a++) {
        for (int b = 0; b < a; b++) {
            add_link(builder, builder->place[rows[a]], builder->place[rows[b]]);
        }
        if (a >= 2) {
            add_entry(builder, (Extra){variable, builder->place[rows[a]], values[a]});
            builder->product_count += (size_t)a + 1;
        }
    }
    return (Head){
        {builder->place[rows[0]], builder->place[rows[count > 1]]}, 0, column, {values[0], count > 1 ? values[1] : 0}};
}

static Tie *list_ties(Builder *builder) {
    const Layout *layout = builder->layout;
    const SparsityPattern *pattern = layout->pattern;
    int most = 0;
    for (int j = 0; j < pattern->columns; j++) {
        most += pattern->is_long[j] ? pattern->first[j + 1] - pattern->first[j] + 1 : 0;
    }
    Tie *ties = ARENA_NEW(&builder->half->arena, Tie, most);
    for (int j = 0; most > 0 && j < pattern->columns; j++) {
        for (int e = pattern->first[j]; pattern->is_long[j] && e <= pattern->first[j + 1]; e++) {
            bool own = e == pattern->first[j + 1];
            int row = own ? layout->own_row[j] : pattern->row[e];
            if (side_of(layout, layout->spans[row].to) == builder->side) {
                Tie tie = {builder->place[row], builder->place[layout->own_row[j] + 1], 0, own ? 1 : layout->value[e]};
                ties[builder->half->tie_count++] = tie;
                add_link(builder, tie.row, tie.node);
            }
        }
    }
    return ties;
}

static const Extra *list_products(const Builder *builder) {
    Half *half = builder->half;
    Extra *products = ARENA_NEW(&half->arena, Extra, builder->product_count + 1);
    Extra *next = products;
    for (const Extra *entry = half->entries, *begin = entry; entry->variable < half->variables; entry++) {
        const Head *head = &half->heads[entry->variable];
        begin = begin->variable == entry->variable ? begin : entry;
        for (int i = 0; i < 2; i++) {
            *next++ = (Extra){entry->variable, ldl_entry(&half->ldl, entry->at, head->nodes[i]),
                              entry->value * head->values[i]};
        }
        for (const Extra *other = begin; other <= entry; other++) {
            *next++ =
                (Extra){entry->variable, ldl_entry(&half->ldl, entry->at, other->at), entry->value * other->value};
        }
    }
    next->variable = half->variables;
    return products;
}

static void build_half(void *context, size_t side) {
    const Layout *layout = context;
    Half *half = &layout->system->halves[side];
    Builder builder = {.layout = layout, .side = (int)side, .half = half};
    builder.place = ARENA_NEW(&builder.scratch, int, layout->nodes);
    bool *negative = ARENA_NEW(&half->arena, bool, layout->nodes);
    number_nodes(&builder, negative);
    int *columns = list_columns(&builder, &half->variables);
    Head *heads = ARENA_NEW(&half->arena, Head, half->variables);
    builder.link_capacity = (size_t)half->variables;
    builder.links = NEW(Link, builder.link_capacity);
    for (int v = 0; v < half->variables; v++) {
        heads[v] = head_of(&builder, v, columns[v]);
    }
    add_entry(&builder, (Extra){.variable = half->variables});
    Tie *ties = list_ties(&builder);
    int border = layout->system->border;
    half->ldl = ldl_analyse(half->own + border, border, builder.links, builder.link_count, negative, &half->arena,
                            &builder.scratch);
    for (int v = 0; v < half->variables; v++) {
        heads[v].link = ldl_entry(&half->ldl, heads[v].nodes[0], heads[v].nodes[1]);
    }
    for (int i = 0; i < half->tie_count; i++) {
        ties[i].link = ldl_entry(&half->ldl, ties[i].row, ties[i].node);
    }
    half->heads = heads;
    half->ties = ties;
    half->entries = ARENA_COPY(&half->arena, Extra, builder.entries, builder.entry_count);
    half->products = list_products(&builder);
    arena_free(&builder.scratch);
    free(builder.links);
    free(builder.entries);
}

System system_new(const SparsityPattern *pattern, const double *value, int timed_rows) {
    System system = {.half_count = timed_rows >= STAGES_TO_HALVE ? MOST_HALVES : 1};
    int stages = int_max(1, timed_rows);
    Arena scratch = {0};
    Layout layout = {.pattern = pattern,
                     .value = value,
                     .stages = stages,
                     .middle = stages / system.half_count,
                     .nodes = pattern->rows,
                     .stage = ARENA_NEW(&scratch, int, pattern->columns),
                     .own_row = ARENA_NEW(&scratch, int, pattern->columns),
                     .system = &system};
    for (int j = 0; j < pattern->columns; j++) {
        layout.nodes += 2 * pattern->is_long[j];
    }
    layout.spans = ARENA_NEW(&scratch, Span, layout.nodes);
    order_spans(pattern, timed_rows, layout.spans, &scratch);
    layout.sides = ARENA_NEW(&scratch, unsigned char, layout.nodes);
    place_columns(&layout);
    for (int node = 0; node < layout.nodes; node++) {
        layout.sides[node] = layout.sides[node] ? layout.sides[node] : 1;
        system.border += layout.sides[node] == BOTH_SIDES;
    }
    parallel_for((size_t)system.half_count, 0, build_half, &layout);
    arena_free(&scratch);
    return system;
}

void system_free(System *system) {
    for (int i = 0; i < system->half_count; i++) {
        arena_free(&system->halves[i].arena);
    }
}
