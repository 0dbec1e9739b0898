/* Piecewise-linear functions on an interval, convex or not, and the min-plus convolution that carries the cheapest
 * cost of each stored level from one slot to the next. A zeroed Curve is empty. */
#ifndef OFFPEAK_PLAN_KERNEL_CURVE_H
#define OFFPEAK_PLAN_KERNEL_CURVE_H

#include "offpeak/base/memory.h"

#include <stdbool.h>
#include <stddef.h>

/* A segment's start. The last knot only ends the curve; a curve of one knot is a point. */
typedef struct {
    double x;
    double y;
    double slope;
} Knot;

typedef struct {
    Knot *knots;
    int count;
    int capacity;
    Arena *arena; /* if it is set before the first knot, the knots lie there and go with it */
} Curve;

/* Room for the convolution's work, and a count of that work which is the same on every machine. */
typedef struct {
    Curve piece;
    Curve part;
    Curve tail;
    double tolerance; /* values closer than this are equal */
    double error;     /* the sum of what thinning may have moved any value by */
    long work;
} CurveScratch;

/* Levels closer than this are the same, and a curve may be read this far past its ends. */
static const double CURVE_NEAR = 1e-9;

/* Makes the curve one point, with room for so many calls of curve_add_segment. */
void curve_start(Curve *curve, double x, double y, int segments);

/* Extends it along a slope up to x. */
static inline void curve_add_segment(Curve *curve, double x, double slope) {
    Knot *end = curve->knots + curve->count - 1;
    if (x > end->x + CURVE_NEAR) {
        end->slope = slope;
        end[1] = (Knot){x, end->y + slope * (x - end->x), 0};
        curve->count++;
    }
}

/* Extends the curve to a point; x must rise. */
void curve_add_point(Curve *curve, double x, double y, double tolerance);
/* out(z) = the least f(x) + g(z - x). `out` is neither of them. A result that is not convex is thinned once it has
 * hundreds of segments, for near ties can double them in every slot. */
void curve_convolve(const Curve *f, const Curve *g, Curve *out, CurveScratch *scratch);
/* Replaces `curve` by the lower envelope of it and `other`, which starts within it. The envelope must have no jump. */
void curve_take_lower(Curve *curve, const Curve *other, CurveScratch *scratch);
/* Keeps the part from `low` to `high`, which may be none. */
void curve_trim(Curve *curve, double low, double high);
/* Moves each x to x * factor + shift, for a factor above 0. */
void curve_stretch(Curve *curve, double factor, double shift);
void curve_copy(Curve *to, const Curve *from);
/* The least f(x) + g(total - x), or INFINITY where the two cannot meet. Of equal ones, `*x` gets the largest. */
double curve_split(const Curve *f, const Curve *g, double total, double tolerance, double *x);
void curve_free(Curve *curve);
void curve_scratch_free(CurveScratch *scratch);

#endif
