/* Symbols: x[g] is the size bought of gear g; for each way w to buy it (a cost step or a catalogue size) chosen[w] is a
 * binary and amount[w] its size; bill[p] stands for the year's bill at age point p, whose present value counts
 * weight[p].
 *
 *     minimise    sum of (fixed cost * chosen[w] + unit cost * amount[w]) + sum of weight[p] * bill[p]
 *     subject to  x[g] = sum of amount[w],  low[w] * chosen[w] <= amount[w] <= high[w] * chosen[w],  one way a gear,
 *                 the outlay within the budget,
 *                 bill[p] >= cut(share[p] * x)  for every cut of that phase.
 *
 * The cuts lie under the real bills, so its optimum is a lower bound: this is the master problem of Benders
 * decomposition (Benders, Numerische Mathematik 4, 1962). */
#include "offpeak/study/size/master.h"

#include "offpeak/base/number.h"
#include "offpeak/solver/lp.h"

#include <math.h>

/* In kW or kWh. Sizes are found to this, and a cost step ends so far below the next. */
static const double SIZE_RESOLUTION = 1e-4;
/* A size is rounded down to that, unless it is within this share of it below the next: GLPK's tolerance. */
static const double ROUNDED_UP = 0.2;
/* The least that earns a grant which comes with the gear. */
static const double LEAST_GRANTED_SIZE = 0.01;
/* A slope below this many kWh's price a year, for each unit of size, upsets GLPK's scaling. */
static const double LEAST_SLOPE_KWH = 1e-3;

typedef struct {
    Lp lp;
    const Terms *terms;
    int budget; /* row */
    int buying; /* column: anything at all */
    int sizes[MOST_GEAR];
    int any[MOST_GEAR]; /* columns: any of it is bought */
} Master;

/* One way to buy the gear: any size from `low` to `high`, at one rate. */
static void add_option(Master *master, Gear gear, int total, int one_way, double low, double high) {
    Lp *lp = &master->lp;
    const Purchase *purchase = &master->terms->purchases[gear];
    double rate = purchase_unit_cost(purchase, low);
    double outlay = finance_outlay_factor(master->terms);
    double fixed = finance_fixed_cost(master->terms, gear);
    int chosen = lp_column(lp, LP_INTEGER, 0, 1, fixed, "chosen");
    int amount = lp_column(lp, LP_REAL, 0, high, rate * finance_cost_factor(master->terms, gear), "amount");
    const double ends[] = {fixed < 0 ? number_max(low, LEAST_GRANTED_SIZE) : low, high};
    for (int i = 0; i < 2; i++) {
        int row = lp_row(lp, i ? -INFINITY : 0, i ? 0 : INFINITY, "within");
        lp_put(lp, row, amount, 1);
        lp_put(lp, row, chosen, -ends[i]);
    }
    lp_put(lp, total, amount, 1);
    lp_put(lp, one_way, chosen, 1);
    lp_put(lp, master->budget, chosen, purchase->install_cost * outlay);
    lp_put(lp, master->budget, amount, rate * outlay);
}

static void add_gear(Master *master, Gear gear) {
    Lp *lp = &master->lp;
    const Purchase *purchase = &master->terms->purchases[gear];
    bool modular = !isnan(purchase->module);
    master->sizes[gear] =
        lp_column(lp, modular ? LP_INTEGER : LP_REAL, 0,
                  modular ? floor(purchase->most / purchase->module + 1e-9) : purchase->most, 0, "size");
    int total = lp_row(lp, 0, 0, "total");
    lp_put(lp, total, master->sizes[gear], modular ? -purchase->module : -1);
    int one_way = lp_row(lp, 0, 0, "one_way");
    int any = lp_column(lp, LP_REAL, 0, 1, 0, "any");
    lp_put(lp, one_way, any, -1);
    int buying = lp_row(lp, -INFINITY, 0, "buying");
    lp_put(lp, buying, any, 1);
    lp_put(lp, buying, master->buying, -1);
    master->any[gear] = any;
    for (size_t i = 0; i < purchase->sizes.count; i++) {
        if (purchase->sizes.items[i] <= purchase->most) {
            add_option(master, gear, total, one_way, purchase->sizes.items[i], purchase->sizes.items[i]);
        }
    }
    StepList steps = purchase->unit_cost;
    for (size_t i = 0; purchase->sizes.count == 0 && i < steps.count && steps.items[i].from <= purchase->most; i++) {
        double below_next = i + 1 < steps.count ? steps.items[i + 1].from - SIZE_RESOLUTION : INFINITY;
        add_option(master, gear, total, one_way, steps.items[i].from,
                   number_max(steps.items[i].from, number_min(below_next, purchase->most)));
    }
}

static double per_column(const Terms *terms, Gear gear) {
    return isnan(terms->purchases[gear].module) ? 1 : terms->purchases[gear].module;
}

/* A year's program takes too long to be solved for each point. */
double master_sold_share(const PhaseBills *phase, const Lifetime *life, int point) {
    const AgePoint *own = &life->points[point];
    double share = phase->convex && own->bought_weight > 0 ? own->sold_weight / own->bought_weight
                                                           : life->sold_weight / life->bought_weight;
    return round(share * 1e9) / 1e9;
}

double master_phase_bills(const PhaseBills *phase, const Lifetime *life, Design design) {
    double sum = 0;
    for (int p = 0; p < life->count; p++) {
        double bill = -INFINITY;
        for (const BillCut *cut = phase->cuts.items; cut < phase->cuts.items + phase->cuts.count; cut++) {
            double plane = cut->at_nothing;
            for (Gear gear = 0; gear < MOST_GEAR; gear++) {
                plane += cut->slope[gear] * life->points[p].share[gear] * design.size[gear] +
                         (design.size[gear] > 0 ? cut->standby[gear] : 0);
            }
            bill = cut->sold_share == master_sold_share(phase, life, p) ? number_max(bill, plane) : bill;
        }
        sum += isinf(bill) ? bill : life->points[p].bought_weight * bill;
    }
    return sum;
}

double master_estimate(const DesignBills *bills, const Terms *terms, const Lifetime *lives, Design design) {
    double sum = finance_present_cost(terms, design);
    for (int phase = 0; phase < bills->phase_count; phase++) {
        sum += master_phase_bills(&bills->phases[phase], &lives[phase], design);
    }
    return sum;
}

/* A slope below `least` is left out, and the cut is lowered by the most that it could take off. */
static void put_slope(Lp *lp, int row, int column, double slope, double least) {
    if (column != LP_NONE && fabs(slope) < least) {
        lp_shift(lp, row, -number_min(0, slope) * lp->columns[column].high);
    } else {
        lp_put(lp, row, column, -slope);
    }
}

static void add_point(Master *master, const PhaseBills *phase, const AgePoint *point, double sold_share) {
    Lp *lp = &master->lp;
    int bill = lp_column(lp, LP_REAL, -INFINITY, INFINITY, number_max(0, point->bought_weight), "bill");
    for (const BillCut *cut = phase->cuts.items; cut < phase->cuts.items + phase->cuts.count; cut++) {
        if (cut->sold_share == sold_share) {
            int row = lp_row(lp, cut->at_nothing, INFINITY, "cut");
            double least = LEAST_SLOPE_KWH * phase->unit->price_scale;
            lp_put(lp, row, bill, 1);
            for (Gear gear = 0; gear < MOST_GEAR; gear++) {
                put_slope(lp, row, master->any[gear], cut->standby[gear], least);
                put_slope(lp, row, master->sizes[gear],
                          cut->slope[gear] * point->share[gear] * per_column(master->terms, gear), least);
            }
        }
    }
}

Design master_solve(const DesignBills *bills, const Terms *terms, const Lifetime *lives, double *bound) {
    Master master = {.terms = terms};
    Lp *lp = &master.lp;
    double shared = terms->finance.install_cost * finance_outlay_factor(terms);
    master.budget = lp_row(lp, -INFINITY, isnan(terms->finance.budget) ? INFINITY : terms->finance.budget, "budget");
    master.buying = lp_column(lp, LP_INTEGER, 0, 1, shared * finance_loan_factor(&terms->finance), "buying");
    lp_put(lp, master.budget, master.buying, shared);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        master.sizes[gear] = master.any[gear] = LP_NONE;
        if (terms_sizes(terms, gear)) {
            add_gear(&master, gear);
        }
    }
    for (int k = 0; k < bills->phase_count; k++) {
        for (int p = 0; p < lives[k].count; p++) {
            add_point(&master, &bills->phases[k], &lives[k].points[p],
                      master_sold_share(&bills->phases[k], &lives[k], p));
        }
    }
    LpResult result = lp_solve(lp, &(LpOptions){.cost_scale = bills->phases[0].unit->price_scale});
    Design design = {0};
    for (Gear gear = 0; result.values && gear < MOST_GEAR; gear++) {
        double size = master.sizes[gear] == LP_NONE ? 0 : result.values[master.sizes[gear]] * per_column(terms, gear);
        /* Down, for the budget's sake. */
        design.size[gear] = purchase_nearest(&terms->purchases[gear],
                                             floor(size / SIZE_RESOLUTION + ROUNDED_UP) / round(1 / SIZE_RESOLUTION));
    }
    *bound = result.status == LP_FINISHED && result.values ? result.bound : -INFINITY;
    lp_result_free(&result);
    lp_free(lp);
    return design;
}
