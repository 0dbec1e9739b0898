/* The min-plus, or infimal, convolution of piecewise-linear functions:
 *
 *     (f # g)(z) = the least f(x) + g(z - x) over x.
 *
 * Where f and g are convex, the cheapest way to move z further is along whichever has the lower slope next. So f # g
 * starts at the sum of their starts, and has the segments of both, in order of slope. Any other function is the lower
 * envelope of its convex stretches, and # distributes over that envelope, so the general case is the lower envelope of
 * the convolutions of all pairs of stretches.
 *
 * Reference: R. T. Rockafellar, "Convex Analysis" (1970), section 5. */
#include "offpeak/plan/kernel/curve.h"

#include "offpeak/base/memory.h"
#include "offpeak/base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A level may be this far outside a band, and two curves this far from meeting, after a year of rounding. */
static const double TRIM_SLACK = 10 * CURVE_NEAR;
static const double SPLIT_SLACK = 100 * CURVE_NEAR;
/* A curve that is not convex is thinned beyond so many knots. The first pass moves values by up to so many tolerances,
 * and each further one by so many times more. */
enum { MOST_KNOTS = 300, FIRST_THINNING = 1000, THINNING_GROWTH = 4 };

static void grow(Curve *curve, int count) {
    size_t capacity = (size_t)curve->capacity;
    if (curve->arena) {
        const Knot *old = curve->knots;
        curve->knots = ARENA_NEW(curve->arena, Knot, capacity + (size_t)count);
        memcpy(curve->knots, old ? old : curve->knots, sizeof *old * capacity);
        capacity += (size_t)count;
    } else {
        RESERVE(curve->knots, capacity, (size_t)count);
    }
    curve->capacity = (int)capacity;
}

static void reserve(Curve *curve, int count) {
    if (!curve->knots || count > curve->capacity) {
        grow(curve, count);
    }
}

static double along(const Knot *knot, double x) {
    return knot->y + knot->slope * (x - knot->x);
}

/* Appends the line through (from, y) up to `to`, joining it to the last segment where that is the same line. The curve
 * has room, and is empty or ends at `from`. */
static inline void extend(Curve *curve, double y, double slope, double from, double to, double tolerance) {
    double end_y = y + slope * (to - from);
    Knot *last = curve->knots + curve->count - 2;
    if (curve->count >= 2 && fabs(along(last, to) - end_y) <= tolerance && fabs(last[1].y - y) <= tolerance) {
        last[1] = (Knot){to, along(last, to), 0};
        return;
    }
    curve->count += curve->count == 0 ? 2 : 1;
    curve->knots[curve->count - 2] = (Knot){from, y, slope};
    curve->knots[curve->count - 1] = (Knot){to, end_y, 0};
}

void curve_start(Curve *curve, double x, double y, int segments) {
    reserve(curve, segments + 1);
    curve->knots[0] = (Knot){x, y, 0};
    curve->count = 1;
}

void curve_add_point(Curve *curve, double x, double y, double tolerance) {
    reserve(curve, curve->count + 2);
    if (curve->count == 0) {
        curve->knots[curve->count++] = (Knot){x, y, 0};
        return;
    }
    Knot end = curve->knots[curve->count - 1];
    if (x > end.x + CURVE_NEAR) {
        extend(curve, end.y, (y - end.y) / (x - end.x), end.x, x, tolerance);
    }
}

/* The last knot of the convex stretch that begins at knot `from`. */
static int convex_end(const Curve *curve, int from, double tolerance) {
    const Knot *knot = curve->knots;
    int end = int_min(from + 1, curve->count - 1);
    while (end + 1 < curve->count &&
           (knot[end].slope >= knot[end - 1].slope ||
            (knot[end - 1].slope - knot[end].slope) * (knot[end + 1].x - knot[end - 1].x) <= tolerance)) {
        end++;
    }
    return end;
}

/* Two convex stretches convolve into their segments sorted by slope. */
static void merge_slopes(const Knot *f, const Knot *f_end, const Knot *g, const Knot *g_end, Curve *out,
                         double tolerance) {
    reserve(out, (int)((f_end - f) + (g_end - g)) + 2);
    out->knots[0] = (Knot){f->x + g->x, f->y + g->y, 0};
    out->count = 1;
    while (f < f_end || g < g_end) {
        double y = f->y + g->y;
        double slope = g == g_end || (f < f_end && f->slope <= g->slope) ? f++->slope : g++->slope;
        extend(out, y, slope, out->knots[out->count - 1].x, f->x + g->x, tolerance);
    }
}

/* Appends the lower of two lines from `from` to `to`; `a` wins a tie. */
static void extend_lower(Curve *out, const Knot *a, const Knot *b, double from, double to, double tolerance) {
    double lead_from = along(a, from) - along(b, from);
    double lead_to = along(a, to) - along(b, to);
    const Knot *lower = lead_from <= tolerance && lead_to <= tolerance     ? a
                        : lead_from >= -tolerance && lead_to >= -tolerance ? b
                                                                           : NULL;
    if (!lower) {
        double cross = from + (to - from) * lead_from / (lead_from - lead_to);
        const Knot *first = lead_from < 0 ? a : b;
        lower = lead_from < 0 ? b : a;
        if (cross > to - CURVE_NEAR) {
            lower = first;
        } else if (cross > from + CURVE_NEAR) {
            extend(out, along(first, from), first->slope, from, cross, tolerance);
            from = cross;
        }
    }
    extend(out, along(lower, from), lower->slope, from, to, tolerance);
}

/* Replaces `out` by the lower envelope of it and `piece`, which starts within it. Only the overlap is redone. */
static void lower_envelope(Curve *out, const Curve *piece, CurveScratch *scratch) {
    if (out->count < 2) {
        curve_copy(out, piece);
        return;
    }
    int kept = out->count - 2;
    while (kept > 0 && out->knots[kept].x > piece->knots[0].x) {
        kept--;
    }
    curve_copy(&scratch->tail, &(Curve){.knots = out->knots + kept, .count = out->count - kept});
    const Knot *a = scratch->tail.knots;
    const Knot *a_end = a + scratch->tail.count - 1;
    const Knot *b = piece->knots;
    const Knot *b_end = b + piece->count - 1;
    out->count = kept + 1;
    reserve(out, kept + 2 * (scratch->tail.count + piece->count) + 2);
    scratch->work += scratch->tail.count + piece->count;
    for (double x = a->x;;) {
        while (a < a_end && a[1].x <= x + CURVE_NEAR) {
            a++;
        }
        while (b < b_end && b[1].x <= x + CURVE_NEAR) {
            b++;
        }
        if (a == a_end && b == b_end) {
            return;
        }
        bool begun = b->x <= x + CURVE_NEAR;
        double to = number_min(a < a_end ? a[1].x : INFINITY, b == b_end ? INFINITY : begun ? b[1].x : b->x);
        if (a < a_end && b < b_end && begun) {
            extend_lower(out, a, b, x, to, scratch->tolerance);
        } else {
            const Knot *only = a < a_end ? a : b;
            extend(out, along(only, x), only->slope, x, to, scratch->tolerance);
        }
        x = to;
    }
}

void curve_take_lower(Curve *curve, const Curve *other, CurveScratch *scratch) {
    if (other->count > 1 || curve->count == 0) {
        lower_envelope(curve, other, scratch);
    }
}

static void convolve_convex(const Curve *f, const Knot *g, const Knot *g_end, Curve *out, CurveScratch *scratch) {
    int from = 0;
    do {
        int end = convex_end(f, from, scratch->tolerance);
        merge_slopes(f->knots + from, f->knots + end, g, g_end, from == 0 ? out : &scratch->piece, scratch->tolerance);
        if (from > 0) {
            lower_envelope(out, &scratch->piece, scratch);
        }
        from = end;
    } while (from < f->count - 1);
}

/* Drops the knots that lie within `slack` of the line between their kept neighbours. */
static void thin(Curve *curve, double slack) {
    Knot *knot = curve->knots;
    int kept = 0;
    double least = -INFINITY;
    double most = INFINITY;
    for (int i = 1; i < curve->count; i++) {
        double run = knot[i].x - knot[kept].x;
        double rise = knot[i].y - knot[kept].y;
        least = number_max(least, (rise - slack) / run);
        most = number_min(most, (rise + slack) / run);
        double onward = i + 1 < curve->count ? (knot[i + 1].y - knot[kept].y) / (knot[i + 1].x - knot[kept].x) : NAN;
        if (!(onward >= least && onward <= most)) {
            knot[kept].slope = rise / run;
            knot[++kept] = knot[i];
            least = -INFINITY;
            most = INFINITY;
        }
    }
    curve->count = kept + 1;
}

static void limit_knots(Curve *curve, CurveScratch *scratch) {
    double slack = FIRST_THINNING * scratch->tolerance;
    while (curve->count > MOST_KNOTS && convex_end(curve, 0, scratch->tolerance) < curve->count - 1) {
        scratch->work += curve->count;
        scratch->error += slack;
        thin(curve, slack);
        slack *= THINNING_GROWTH;
    }
}

/* Each curve is the lower envelope of its convex stretches, so the result is that of their convolutions. */
void curve_convolve(const Curve *f, const Curve *g, Curve *out, CurveScratch *scratch) {
    out->count = 0;
    scratch->work += f->count + g->count;
    if (f->count == 0 || g->count == 0) {
        return;
    }
    int from = 0;
    do {
        int end = convex_end(g, from, scratch->tolerance);
        convolve_convex(f, g->knots + from, g->knots + end, from == 0 ? out : &scratch->part, scratch);
        if (from > 0) {
            lower_envelope(out, &scratch->part, scratch);
        }
        from = end;
    } while (from < g->count - 1);
    limit_knots(out, scratch);
}

void curve_trim(Curve *curve, double low, double high) {
    Knot *knot = curve->knots;
    int last = curve->count - 1;
    if (last < 0 || knot[last].x < low - TRIM_SLACK || knot[0].x > high + TRIM_SLACK || low > high + TRIM_SLACK) {
        curve->count = 0;
        return;
    }
    while (last > 0 && knot[last - 1].x >= high - CURVE_NEAR) {
        last--;
    }
    if (last > 0 && knot[last].x > high) {
        knot[last] = (Knot){high, along(&knot[last - 1], high), 0};
    }
    int first = 0;
    while (first < last && knot[first + 1].x <= low + CURVE_NEAR) {
        first++;
    }
    if (first < last && knot[first].x < low) {
        knot[first] = (Knot){low, along(&knot[first], low), knot[first].slope};
    }
    curve->count = last - first + 1;
    if (first > 0) {
        memmove(knot, knot + first, sizeof *knot * (size_t)curve->count);
    }
}

void curve_stretch(Curve *curve, double factor, double shift) {
    for (int i = 0; i < curve->count; i++) {
        curve->knots[i].x = curve->knots[i].x * factor + shift;
        curve->knots[i].slope /= factor;
    }
}

void curve_copy(Curve *to, const Curve *from) {
    reserve(to, from->count);
    to->count = from->count;
    if (from->count > 0) {
        memcpy(to->knots, from->knots, sizeof(Knot) * (size_t)from->count);
    }
}

double curve_split(const Curve *f, const Curve *g, double total, double tolerance, double *x) {
    if (f->count == 0 || g->count == 0) {
        return INFINITY;
    }
    const Knot *f_end = f->knots + f->count - 1;
    const Knot *g_end = g->knots + g->count - 1;
    double at = number_max(f->knots[0].x, total - g_end->x);
    double end = number_min(f_end->x, total - g->knots[0].x);
    if (at > end + SPLIT_SLACK) {
        return INFINITY;
    }
    at = number_min(at, f_end->x);
    const Knot *a = f->knots;
    const Knot *b = g_end;
    double least = INFINITY;
    for (;;) {
        while (a < f_end && a[1].x <= at) {
            a++;
        }
        while (b > g->knots && total - b->x <= at) {
            b--;
        }
        double sum = along(a, at) + along(b, total - at);
        *x = sum <= least + tolerance ? at : *x;
        least = number_min(least, sum);
        if (at >= end) {
            return least;
        }
        at = number_min(end, number_min(a < f_end ? a[1].x : end, total - b->x));
    }
}

void curve_free(Curve *curve) {
    free(curve->arena ? NULL : curve->knots);
    *curve = (Curve){0};
}

void curve_scratch_free(CurveScratch *scratch) {
    curve_free(&scratch->piece);
    curve_free(&scratch->part);
    curve_free(&scratch->tail);
}
