#include "offpeak/study/size/map.h"

#include "offpeak/base/number.h"
#include "offpeak/study/size/search.h"

#include <math.h>
#include <stdlib.h>

/* Known cells weigh by the inverse of their distance to this power, as in Shepard's interpolation. It is above 2, so
 * that the many far cells of a plane do not outweigh the near ones. */
static const double DISTANCE_POWER = 3;

/* Even steps, of which the nearest gives way to the best size. Returns how many differ. */
static int lay_axis(const Terms *terms, Gear gear, double best, int side, double *sizes) {
    int nearest = 1;
    for (int i = 2; i < side; i++) {
        nearest = fabs(size_step(terms, gear, i, side) - best) < fabs(size_step(terms, gear, nearest, side) - best)
                      ? i
                      : nearest;
    }
    int count = 0;
    for (int i = 0; i < side; i++) {
        double size = best > 0 && i == nearest ? best : size_step(terms, gear, i, side);
        if (count == 0 || size > sizes[count - 1] + 1e-9) {
            sizes[count++] = size;
        }
    }
    return count;
}

/* Of the pieces of a kind that are on sale, the one that the best design has most of. */
static Gear main_gear(const Terms *terms, Design best, GearKind kind) {
    Gear chosen = kind;
    for (Gear gear = GEAR_KINDS; gear < MOST_GEAR; gear++) {
        bool larger = !terms_sizes(terms, chosen) || best.size[gear] > best.size[chosen];
        chosen = gear_kind(gear) == kind && terms_sizes(terms, gear) && larger ? gear : chosen;
    }
    return chosen;
}

void map_lay_out(SizeMap *map, const Terms *terms, Design best, int side) {
    double across[MAP_MOST_SIDE];
    double up[MAP_MOST_SIDE];
    map->across = main_gear(
        terms, best,
        design_total(terms_largest(terms), GEAR_PV) > 0 || !terms_sizes(terms, GEAR_WIND) ? GEAR_PV : GEAR_WIND);
    map->up = main_gear(terms, best, GEAR_BATTERY);
    map->columns = lay_axis(terms, map->across, best.size[map->across], side, across);
    map->rows = lay_axis(terms, map->up, best.size[map->up], side, up);
    for (int i = 0; i < map->columns * map->rows; i++) {
        map->designs[i] = best;
        map->designs[i].size[map->across] = across[i % map->columns];
        map->designs[i].size[map->up] = up[i / map->columns];
        map->estimated[i] = true;
        map->savings[i] = map->npv[i] = NAN;
        if (across[i % map->columns] == best.size[map->across] && up[i / map->columns] == best.size[map->up]) {
            map->best = i;
        }
    }
}

/* Where a cell lies, each way from 0 to 1. */
typedef struct {
    double x;
    double y;
} Spot;

static Spot spot_of(const SizeMap *map, int cell) {
    const Design *last = &map->designs[map->columns * map->rows - 1];
    return (Spot){map->designs[cell].size[map->across] / number_max(last->size[map->across], 1e-9),
                  map->designs[cell].size[map->up] / number_max(last->size[map->up], 1e-9)};
}

static double distance_squared(const SizeMap *map, int cell, int other) {
    Spot a = spot_of(map, cell);
    Spot b = spot_of(map, other);
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

static bool is_corner(const SizeMap *map, int cell) {
    int x = cell % map->columns;
    int y = cell / map->columns;
    return (x == 0 || x == map->columns - 1) && (y == 0 || y == map->rows - 1);
}

/* The best design, then the corners, then the loneliest cell; -1 when all are known. */
static int next_cell(const SizeMap *map) {
    int next = -1;
    double furthest = -1;
    for (int cell = 0; cell < map->columns * map->rows; cell++) {
        double away = cell == map->best ? 4 : is_corner(map, cell) ? 3 : 2;
        for (int other = 0; away <= 2 && other < map->columns * map->rows; other++) {
            away = map->estimated[other] ? away : number_min(away, distance_squared(map, cell, other));
        }
        if (map->estimated[cell] && away > furthest) {
            next = cell;
            furthest = away;
        }
    }
    return next;
}

static double between_corners(const SizeMap *map, const double *values, int cell) {
    Spot spot = spot_of(map, cell);
    const double *top = values + (map->rows - 1) * map->columns;
    return (1 - spot.y) * ((1 - spot.x) * values[0] + spot.x * values[map->columns - 1]) +
           spot.y * ((1 - spot.x) * top[0] + spot.x * top[map->columns - 1]);
}

/* Between the corners, and off that by as much as the known cells nearby are. */
static double interpolate(const SizeMap *map, const double *values, int cell) {
    double sum = 0;
    double weights = 0;
    for (int other = 0; other < map->columns * map->rows; other++) {
        if (!map->estimated[other] && !isnan(values[other])) {
            double weight = pow(distance_squared(map, cell, other), -DISTANCE_POWER / 2);
            sum += weight * (values[other] - between_corners(map, values, other));
            weights += weight;
        }
    }
    return between_corners(map, values, cell) + sum / weights;
}

static void estimate(SizeMap *map, const Terms *terms) {
    double present[COUNT_OF(map->savings)] = {0};
    for (int cell = 0; cell < map->columns * map->rows; cell++) {
        present[cell] = map->estimated[cell] || isnan(map->savings[cell]) ? NAN : map->appraisals[cell].present_savings;
    }
    for (int cell = 0; cell < map->columns * map->rows; cell++) {
        if (map->estimated[cell]) {
            double saved = interpolate(map, present, cell);
            map->savings[cell] = interpolate(map, map->savings, cell);
            Trade yearly = {.bought = isnan(saved) ? 0 : saved / finance_annuity(&terms->finance)};
            LifeSavings savings = life_savings_plus(&(LifeSavings){0}, yearly);
            Investment investment = investment_of(terms, map->designs[cell]);
            map->appraisals[cell] = cash_flow_appraise(terms, &investment, &savings);
            map->npv[cell] = isnan(saved)                                           ? NAN
                             : map->appraisals[cell].outlay > terms->finance.budget ? -INFINITY
                                                                                    : map->appraisals[cell].npv;
        }
    }
}

int map_advance(SizeMap *map, DesignBills *bills, const Terms *terms, int most, const Progress *progress) {
    int cells[COUNT_OF(map->designs)];
    Design designs[COUNT_OF(map->designs)];
    int count = 0;
    for (int cell = next_cell(map); cell >= 0 && (count < most || is_corner(map, cell)); cell = next_cell(map)) {
        map->estimated[cell] = false;
        designs[count] = map->designs[cell];
        cells[count++] = cell;
    }
    Worth *worths = NEW(Worth, count);
    design_bills_value(bills, terms, designs, (size_t)count, false, worths, progress);
    Trade without = design_bills_without(bills, 0, progress);
    for (int i = 0; i < count; i++) {
        map->savings[cells[i]] = trade_bill(without) - worths[i].bill;
        map->npv[cells[i]] = worths[i].npv;
        map->appraisals[cells[i]] = worths[i].appraisal;
    }
    free(worths);
    estimate(map, terms);
    int left = 0;
    for (int cell = 0; cell < map->columns * map->rows; cell++) {
        left += map->estimated[cell];
    }
    return left;
}
