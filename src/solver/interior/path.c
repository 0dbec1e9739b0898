/* Mehrotra's predictor-corrector method for
 *
 *     minimise  c'v + v'Q v / 2    with  A v = b  and  low <= v <= high,  for a diagonal Q.
 *
 * Symbols:
 *
 *     x = v - low,  s = high - v    the slacks of the bounds
 *     z, w                          their duals
 *     y                             the duals of the rows
 *     gap = x'z + s'w               the objective less the dual objective, once the rows are met
 *     mu = gap / (2 n)              the mean product of a slack and its dual, for n variables
 *
 * A point is optimal if A v = b, if c + Q v - A'y = z - w, and if the gap is 0 with x, s, z, w >= 0. The central path
 * has every product equal to mu instead, and leads to an optimum as mu falls. Each iteration factors one matrix and
 * solves with it twice; steps.c has the formulas. The predictor is Newton's step towards mu = 0. The gap that it would
 * reach sets the centring parameter sigma = (that gap / gap)^3, and the corrector aims at sigma * mu.
 *
 * Three things differ from the textbook.
 *
 * The first z and w are chosen to meet the second condition, and every step keeps it, so there is no dual residual.
 *
 * Early steps go past the first bound, and the few variables that cross theirs are projected back.
 *
 * The rows are regularised, because a home's program often has no interior. A battery that starts empty and may only
 * charge from the sun has its power and level forced to their bounds until sunrise. The optimal duals are then
 * unbounded, the iterates run off along them, and the gap leaps. A proximal term, delta |dy|^2 / 2 in the dual
 * objective, bounds each step of y, and leaves the optimum as it is because it vanishes with the step.
 *
 * A long program has two halves, each on a thread of its own, which meet only at their shared border.
 *
 * References: S. Mehrotra, "On the implementation of a primal-dual interior point method", SIAM Journal on Optimization
 * 2 (1992). M. P. Friedlander and D. Orban, "A primal-dual regularized interior-point method for convex quadratic
 * programs", Mathematical Programming Computation 4 (2012). */
#include "offpeak/solver/interior/path.h"

#include "offpeak/base/number.h"
#include "offpeak/base/parallel.h"
#include "offpeak/solver/interior/steps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each array by variable is so much longer than it need be, so that they do not all begin in one set of the cache. */
enum { CACHE_PADDING = 24 };

/* From so many columns on, a point takes tens of megabytes and keeps two cores busy, so such programs take turns. */
enum { LARGE_PROGRAM = 250000 };

typedef enum {
    PHASE_START,
    PHASE_ADVANCE,
    PHASE_PREDICT,
    PHASE_TARGET,
    PHASE_CORRECT,
    PHASE_MEASURE,
    PHASE_READ
} Phase;

/* One half's point, and what its last phase found. */
typedef struct {
    Arena arena;
    Point point;
    double *residual; /* by node */
    double gap;
    RatioTest test;
    double objective;
    double infeasibility; /* the largest residual of its own rows */
} Lane;

typedef struct {
    const Qp *qp;
    const QpData *data;
    QpOptions options;
    PathSettings settings;
    double scale; /* costs and duals are divided by it */
    bool curved;  /* Q is not 0 */
    Phase phase;
    Target target;
    StepLengths lengths;
    Lane lanes[MOST_HALVES];
    QpSolution solution;
} Path;

double path_least_at(const QpData *data, int column, double slope) {
    return data->square[column] > 0
               ? number_clamp(-slope / (2 * data->square[column]), data->low[column], data->high[column])
           : slope > 0 ? data->low[column]
                       : data->high[column];
}

static bool is_fixed(const QpData *data, int column) {
    return data->high[column] - data->low[column] <= FIXED_RANGE;
}

/* All arrays lie in one block, which the system can then back with large pages. The residuals follow `vector`. */
static Point new_point(const Half *half, Arena *arena) {
    size_t count = (size_t)half->variables + CACHE_PADDING;
    size_t size = (size_t)half->ldl.size;
    size_t double_count = 5 * count + 4 * size + (size_t)half->ldl.value_count;
    double *doubles = arena_new(arena, double_count * sizeof(double) + 3 * count * sizeof(float), 1);
    float *floats = (void *)(doubles + double_count);
    double *nodes = doubles + 5 * count;
    return (Point){.half = half,
                   .slack_low = doubles,
                   .slack_high = doubles + count,
                   .dual_low = doubles + 2 * count,
                   .dual_high = doubles + 3 * count,
                   .step = doubles + 4 * count,
                   .curvature = floats,
                   .weight = floats + count,
                   .affine = floats + 2 * count,
                   .rhs = nodes,
                   .duals = nodes + size,
                   .vector = nodes + 2 * size,
                   .factors = nodes + 4 * size};
}

/* A variable starts near its lower bound, or near its upper one if that is 0. A fixed one starts in the middle of a box
 * of width 2, where its curvature holds it. The lower bound is left in `step` for start_lane. */
static void start_variable(const Path *path, const Point *point, int v) {
    const QpData *data = path->data;
    int j = point->half->heads[v].column;
    bool fixed = is_fixed(data, j);
    double range = fixed ? 2 : data->high[j] - data->low[j];
    double near = fixed ? 1 : number_min(range / 2, path->settings.start.slack);
    double slack = data->high[j] == 0 ? range - near : near;
    double gradient = fixed ? 0 : (data->cost[j] + 2 * data->square[j] * (data->low[j] + slack)) / path->scale;
    double least_dual = path->settings.start.mu / near;
    point->slack_low[v] = slack;
    point->slack_high[v] = range - slack;
    point->dual_low[v] = least_dual + number_max(gradient, 0);
    point->dual_high[v] = least_dual + number_max(-gradient, 0);
    point->curvature[v] = fixed ? FIXING_CURVATURE : (float)(2 * data->square[j] / path->scale);
    point->step[v] = data->low[j] - fixed;
}

/* The border's rows count as the first half's. */
static int rows_of(const Path *path, const Lane *lane) {
    return lane == path->lanes ? lane->point.half->ldl.size : lane->point.half->own;
}

/* The right side becomes b - A low, so that the rows hold for the slacks x. */
static void start_lane(const Path *path, Lane *lane, const Half *half) {
    lane->point = new_point(half, &lane->arena);
    Point *point = &lane->point;
    point->regularisation = path->settings.regularisation;
    lane->residual = point->vector + half->ldl.size;
    for (int v = 0; v < half->variables; v++) {
        start_variable(path, point, v);
    }
    for (int k = 0; k < rows_of(path, lane); k++) {
        point->rhs[k] = half->row[k] == NO_ROW ? 0 : path->data->rhs[half->row[k]];
    }
    Point at_lower_bounds = *point;
    at_lower_bounds.slack_low = point->step;
    steps_residual(&at_lower_bounds, lane->residual);
    memcpy(point->rhs, lane->residual, sizeof(double) * (size_t)half->ldl.size);
}

/* The smaller slack has the more digits. */
static double value_of(const Path *path, const Point *point, int v) {
    int j = point->half->heads[v].column;
    return point->curvature[v] == FIXING_CURVATURE      ? path->data->low[j]
           : point->slack_low[v] < point->slack_high[v] ? path->data->low[j] + point->slack_low[v]
                                                        : path->data->high[j] - point->slack_high[v];
}

static void measure_lane(const Path *path, Lane *lane) {
    const Point *point = &lane->point;
    steps_residual(point, lane->residual);
    lane->infeasibility = lane->objective = 0;
    for (int k = 0; k < point->half->own; k++) {
        lane->infeasibility =
            number_max(lane->infeasibility, point->half->ldl.negative[k] ? 0 : fabs(lane->residual[k]));
    }
    for (int v = 0; path->options.gap == 0 && v < point->half->variables; v++) {
        int j = point->half->heads[v].column;
        double x = value_of(path, point, v);
        lane->objective += (path->data->square[j] * x + path->data->cost[j]) * x;
    }
}

static void read_lane(Path *path, const Lane *lane) {
    const Half *half = lane->point.half;
    for (int v = 0; v < half->variables; v++) {
        path->solution.values[half->heads[v].column] = value_of(path, &lane->point, v);
    }
    for (int k = 0; k < rows_of(path, lane); k++) {
        if (half->row[k] != NO_ROW) {
            path->solution.duals[half->row[k]] = lane->point.duals[k] * path->scale;
        }
    }
}

static void work(void *context, size_t index) {
    Path *path = context;
    Lane *lane = &path->lanes[index];
    const Half *half = &path->qp->system.halves[index];
    const Point *point = &lane->point;
    switch (path->phase) {
    case PHASE_START:
        start_lane(path, lane, half);
        break;
    case PHASE_ADVANCE:
        lane->gap = steps_advance(point, path->target, path->lengths);
        ldl_factor(&half->ldl, point->factors, 0, half->own);
        ldl_forward(&half->ldl, point->factors, point->vector, 0, half->own);
        break;
    case PHASE_TARGET:
        steps_target(point, path->target);
        ldl_forward(&half->ldl, point->factors, point->vector, 0, half->own);
        break;
    case PHASE_PREDICT:
    case PHASE_CORRECT:
        ldl_backward(&half->ldl, point->factors, point->vector, 0, half->own);
        lane->test = path->phase == PHASE_PREDICT ? steps_predict(point) : steps_correct(point, path->target);
        break;
    case PHASE_MEASURE:
        measure_lane(path, lane);
        break;
    case PHASE_READ:
        read_lane(path, lane);
        break;
    }
}

static void run(Path *path, Phase phase) {
    path->phase = phase;
    if (path->qp->system.half_count == 1) {
        work(path, 0);
    } else {
        parallel_for(MOST_HALVES, 0, work, path);
    }
}

static void add_to(double *sums, const double *parts, int count) {
    for (int i = 0; i < count; i++) {
        sums[i] += parts[i];
    }
}

/* The border's matrix is the sum of the two halves' Schur complements. The first half solves it for both. */
static void solve_border(Path *path, bool refactor) {
    int border = path->qp->system.border;
    if (border == 0) {
        return;
    }
    const Point *first = &path->lanes[0].point;
    const Point *second = &path->lanes[1].point;
    const Ldl *ldl = &first->half->ldl;
    int own = first->half->own;
    int other = second->half->own;
    if (refactor) {
        add_to(first->factors + own, second->factors + other, border);
        add_to(first->factors + ldl->first[own], second->factors + second->half->ldl.first[other],
               border * (border - 1) / 2);
        ldl_factor(ldl, first->factors, own, ldl->size);
    }
    add_to(first->vector + own, second->vector + other, border);
    ldl_forward(ldl, first->factors, first->vector, own, ldl->size);
    ldl_backward(ldl, first->factors, first->vector, own, ldl->size);
    memcpy(second->vector + other, first->vector + own, sizeof(double) * (size_t)border);
}

/* The primal and the dual step length: `to_boundary` times that at which the first variable meets its bound, and at
 * most 1. Where Q is not 0 the two must be equal, or the point would not stay dual feasible. */
static StepLengths step_lengths(const Path *path, double to_boundary, double kept) {
    double primal = number_max(path->lanes[0].test.inverse.primal, path->lanes[1].test.inverse.primal);
    double dual = number_max(path->lanes[0].test.inverse.dual, path->lanes[1].test.inverse.dual);
    double least = number_max(to_boundary, path->curved ? number_max(primal, dual) : 0);
    return (StepLengths){to_boundary / number_max(primal, least), to_boundary / number_max(dual, least), kept};
}

static void find_step(Path *path, double gap, StepRule rule) {
    solve_border(path, true);
    run(path, PHASE_PREDICT);
    StepLengths affine = step_lengths(path, 1, 0);
    double affine_gap = gap;
    int variables = 0;
    for (int i = 0; i < path->qp->system.half_count; i++) {
        const RatioTest *test = &path->lanes[i].test;
        affine_gap += affine.primal * (test->by_primal + affine.dual * test->by_both) + affine.dual * test->by_dual;
        variables += path->qp->system.halves[i].variables;
    }
    double sigma = number_min(rule.most_sigma, pow(number_max(affine_gap, 0) / gap, 3));
    double length = number_min(affine.primal, affine.dual);
    path->target = (Target){number_max(sigma * gap, LEAST_TARGET * path->options.gap / path->scale) / (2 * variables),
                            length < rule.short_step ? length : 1};
    run(path, PHASE_TARGET);
    solve_border(path, false);
    run(path, PHASE_CORRECT);
    path->lengths = step_lengths(path, rule.to_boundary, rule.kept);
}

static double infeasibility_of(Path *path) {
    run(path, PHASE_MEASURE);
    const System *system = &path->qp->system;
    double largest = number_max(path->lanes[0].infeasibility, path->lanes[1].infeasibility);
    for (int i = 0; i < system->border; i++) {
        int k = system->halves[0].own + i;
        double residual = path->lanes[0].residual[k] + path->lanes[1].residual[system->halves[1].own + i];
        largest = number_max(largest, system->halves[0].ldl.negative[k] ? 0 : fabs(residual));
    }
    return largest;
}

/* The larger of the gap and the infeasibility, each as a multiple of its tolerance; INFINITY far from the end. */
static double error_of(Path *path, double gap) {
    if (path->options.gap == 0) {
        double infeasibility = infeasibility_of(path);
        double size = 1 + fabs(path->lanes[0].objective + path->lanes[1].objective) / path->scale;
        return number_max(gap / size / PRECISE_GAP, infeasibility / PRECISE_FEASIBILITY);
    }
    double gap_error = gap * path->scale / path->options.gap;
    if (path->options.loose || gap_error > ACCEPTABLE_ERROR) {
        return gap_error > 1 ? INFINITY : gap_error;
    }
    return number_max(gap_error, infeasibility_of(path) / FEASIBILITY);
}

/* Farkas's lemma: no v within the bounds meets the rows if y'b is above the most that y'A v can be there. */
static bool proves_infeasible(Path *path) {
    run(path, PHASE_READ);
    const QpData *data = path->data;
    const double *duals = path->solution.duals;
    double sum = 0;
    double size = 0;
    for (int i = 0; i < path->qp->pattern.rows; i++) {
        sum += duals[i] * data->rhs[i];
        size += fabs(duals[i]) * (1 + fabs(data->rhs[i]));
    }
    for (int j = 0; j < path->qp->pattern.columns; j++) {
        double slope = qp_reduced_cost(path->qp, 0, duals, j);
        double term = number_min(slope * data->low[j], slope * data->high[j]);
        sum += term;
        size += fabs(term);
    }
    return sum > CERTAINTY * size;
}

/* Sets the scale, and gives each column its best value alone, which those without entries keep. */
static void survey(Path *path) {
    const QpData *data = path->data;
    double sum = 0;
    int priced = 0;
    for (int j = 0; j < path->qp->pattern.columns; j++) {
        double size = is_fixed(data, j) ? 0 : fabs(data->cost[j]) + data->square[j];
        sum += size;
        priced += size > 0;
        path->curved = path->curved || data->square[j] > 0;
        path->solution.values[j] = path_least_at(data, j, data->cost[j]);
    }
    path->scale = sum > 0 ? 2 * sum / priced : 1;
}

/* Counts the iterations since a figure last fell to half. */
typedef struct {
    double halved;
    int since;
} Stall;

static int stall_count(Stall *stall, double figure) {
    *stall = figure < stall->halved / 2 ? (Stall){figure, 0} : (Stall){stall->halved, stall->since + 1};
    return stall->since;
}

/* Rounding can spoil the last steps, so the best point is kept. The duals of an infeasible program grow without end
 * and take the gap with them, so the certificate is tried whenever the gap is above its least. */
static void iterate(Path *path) {
    QpSolution *solution = &path->solution;
    double least_error = path->options.gap > 0 ? ACCEPTABLE_ERROR : PRECISE_ACCEPTABLE_ERROR;
    double least_gap = INFINITY;
    int setbacks = 0;
    Stall of_gap = {INFINITY, 0};
    Stall of_error = {INFINITY, 0};
    for (; solution->steps < MOST_ITERATIONS && !deadline_passed(path->options.deadline); solution->steps++) {
        run(path, PHASE_ADVANCE);
        double gap = path->lanes[0].gap + path->lanes[1].gap;
        bool setback = gap > least_gap;
        setbacks += setback;
        least_gap = number_min(least_gap, gap);
        if (!(gap < DIVERGED * least_gap) || (setback && !solution->solved && proves_infeasible(path))) {
            return;
        }
        double error = error_of(path, gap);
        if (error < least_error) {
            least_error = error;
            solution->solved = true;
            run(path, PHASE_READ);
        }
        bool stalled = solution->solved ? stall_count(&of_error, least_error) > STALLED_ACCEPTABLE
                                        : stall_count(&of_gap, gap) > STALLED;
        if (error <= 1 || gap < VANISHED_GAP || stalled) {
            return;
        }
        bool projects = path->settings.projects && setbacks < MOST_SETBACKS &&
                        (path->options.loose || gap * path->scale > LAST_PROJECTED * path->options.gap);
        find_step(path, gap, projects ? PROJECTED_STEP : DAMPED_STEP);
    }
}

QpSolution path_follow(const Qp *qp, const QpData *data, QpOptions options, PathSettings settings) {
    bool is_large = qp->pattern.columns > LARGE_PROGRAM;
    if (is_large) {
        parallel_turn_begin();
    }
    Path path = {.qp = qp,
                 .data = data,
                 .options = options,
                 .settings = settings,
                 .solution = {.values = NEW(double, qp->pattern.columns), .duals = NEW(double, qp->pattern.rows)}};
    survey(&path);
    run(&path, PHASE_START);
    iterate(&path);
    path.solution.infeasible = !path.solution.solved && proves_infeasible(&path);
    for (int i = 0; i < qp->system.half_count; i++) {
        arena_free(&path.lanes[i].arena);
    }
    if (is_large) {
        parallel_turn_end();
    }
    return path.solution;
}
