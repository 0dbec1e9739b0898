/* Symbols: x is a design; C(x) is the present value of its costs; B_k(x) is the yearly bill in phase k, which counts
 * W_k in present value. The best design minimises C(x) + sum of W_k * B_k(x).
 *
 * A cut is a plane under one B_k. The master problem minimises that sum with the highest cut in place of each B_k,
 * which gives a lower bound and a design at which to cut next: Kelley's cutting-plane method (Journal of the SIAM 8,
 * 1960). Where every B_k is convex, the kernel gives each cut in milliseconds, and the bound closes in a few dozen
 * rounds.
 *
 * Otherwise a cut takes a year's program, and there is time for only a few. So the phase that weighs most is solved
 * with the sizes as columns, within one cost step for each gear, and the other phases enter it by their slopes. That
 * finds the best design of those steps at once, and the master then only names other steps that may hold a better. */
#include "offpeak/study/size/cutting.h"

#include "offpeak/plan/problem/sides.h"
#include "offpeak/study/size/design_program.h"
#include "offpeak/study/size/kernel_cut.h"
#include "offpeak/study/size/master.h"

/* No home tried has needed more: a round for each cost step that could win, and the kernel's rounds for three sizes. */
enum { MOST_PROGRAMS = 6, MOST_KERNEL_ROUNDS = 80 };

/* Shares of the present value of the bills. The kernel's cuts stop within the first, which is a few cents; or within
 * the second, which is what counts as optimal, once a round no longer raises the bound by the third. */
static const double KERNEL_GAP = 5e-6;
static const double STALLED_GAP = 1e-4;
static const double LEAST_RISE = 1e-7;

/* The programs stop within the price of so many kWh a year, since each is solved no closer than that. */
static const double PROGRAM_GAP_KWH = 4;
/* A phase with less of the whole weight than this is cut once: it cannot move the design far. */
static const double MINOR_WEIGHT = 0.1;
/* An interior point stays off its bounds, by less than this share of the largest size. */
static const double OFF_BOUNDS = 2e-3;
/* Hours find a size to within the first share of it, plus the second of the largest size. */
static const double HOURS_ERROR = 0.03;
static const double HOURS_ERROR_OF_LARGEST = 0.02;
/* In kW or kWh, for reading a slope off the cuts. */
static const double SLOPE_STEP = 1e-3;
/* Rates within this share of each other lead to the same design, near enough. */
static const double SAME_RATE = 0.01;
/* Sizes are rounded to a hundredth, which may pass the budget by this factor. */
static const double BUDGET_ROUNDING = 1.001;
/* The first cut is made at this share of the largest design: a home seldom wants more than half of what fits. */
static const double FIRST_CUT_AT = 1.0 / 3;
/* Gear that has aged away still counts for this share, so that sizes can be divided by it. */
static const double LEAST_SHARE = 1e-3;
/* In kW or kWh: a cost step ends so far below the next. */
static const double STEP_CLEARANCE = 1e-3;

Cutting *cutting_new(DesignBills *bills, const Terms *terms, const Progress *progress) {
    Cutting *cutting = NEW(Cutting, 1);
    cutting->bills = bills;
    cutting->terms = terms;
    cutting->progress = progress;
    cutting->least = -INFINITY;
    for (int phase = 0; phase < bills->phase_count; phase++) {
        cutting->lives[phase] = lifetime_in(terms, terms_largest(terms), phase);
    }
    return cutting;
}

/* Fuel counts with what is bought, here as in the cuts. */
double cutting_without(Cutting *cutting) {
    double sum = 0;
    for (int phase = 0; phase < cutting->bills->phase_count; phase++) {
        Trade without = design_bills_without(cutting->bills, phase, cutting->progress);
        const Lifetime *life = &cutting->lives[phase];
        sum += life->bought_weight * (without.bought + trade_fuel(without)) - life->sold_weight * without.sold;
    }
    return sum;
}

/* A cut holds the fuel that a design saves at the weight of what is bought. */
static bool fuels_grow_alike(const PhaseBills *phase, const Finance *finance) {
    bool alike = true;
    for (BurnerKind kind = 0; kind < BURNER_KINDS; kind++) {
        const Burner *burner = problem_burner(phase->unit, kind);
        double growth = burner ? phase->home->scenario->fuels[burner->fuel].growth : NAN;
        alike =
            alike && (!burner || (isnan(growth) ? finance->price_growth : growth) == finance_import_growth(finance));
    }
    return alike;
}

bool cutting_proves(const Cutting *cutting) {
    bool proves = true;
    for (int k = 0; k < cutting->bills->phase_count; k++) {
        const PhaseBills *phase = &cutting->bills->phases[k];
        proves = proves && fuels_grow_alike(phase, &cutting->terms->finance);
        for (int p = 0; p < cutting->lives[k].count; p++) {
            const AgePoint *point = &cutting->lives[k].points[p];
            double share = master_sold_share(phase, &cutting->lives[k], p);
            proves = proves && point->bought_weight >= 0 &&
                     fabs(point->sold_weight - share * point->bought_weight) < 1e-6 &&
                     (share == 1 || charges_ignore_export_price(&phase->unit->charges));
        }
    }
    return proves;
}

static double estimate(const Cutting *cutting, Design design) {
    return master_estimate(cutting->bills, cutting->terms, cutting->lives, design);
}

static bool has_cuts(const Cutting *cutting) {
    return isfinite(estimate(cutting, (Design){0}));
}

static void cut_by_kernel(Cutting *cutting, int k, Design design) {
    const PhaseBills *phase = &cutting->bills->phases[k];
    const Lifetime *life = &cutting->lives[k];
    for (int p = 0; p < life->count; p++) {
        design_bills_add_cut(cutting->bills, k,
                             kernel_cut(phase->home, lifetime_design(&life->points[p], design),
                                        terms_largest(cutting->terms), master_sold_share(phase, life, p)));
    }
}

/* A cut that has just been made at a design gives that design's own value. */
static void by_kernel(Cutting *cutting) {
    double scale = fabs(cutting_without(cutting));
    double best = INFINITY;
    Design next = design_scaled(terms_largest(cutting->terms), FIRST_CUT_AT);
    for (int round = 0; round < MOST_KERNEL_ROUNDS && isfinite(scale) && !progress_cancelled(cutting->progress);
         round++) {
        double before = cutting->least;
        bool solved = has_cuts(cutting);
        next = solved ? master_solve(cutting->bills, cutting->terms, cutting->lives, &cutting->least) : next;
        bool stalled = cutting->least < before + LEAST_RISE * scale && best - cutting->least < STALLED_GAP * scale;
        if (solved && (stalled || !isfinite(cutting->least) || best - cutting->least <= KERNEL_GAP * scale)) {
            return;
        }
        for (int phase = 0; phase < cutting->bills->phase_count; phase++) {
            if (cutting->bills->phases[phase].convex) {
                cut_by_kernel(cutting, phase, next);
            }
        }
        if (solved && estimate(cutting, next) < best) {
            best = estimate(cutting, next);
            cutting->wanted = next;
            cutting->led = true;
        }
        progress_report(cutting->progress, 0.4 * round / (round + 10), "Closing in on the best sizes");
    }
}

/* The share of a gear's size that is left, on the mean of the years. */
static double mean_share(const Lifetime *life, Gear gear) {
    double sum = 0;
    for (int p = 0; p < life->count; p++) {
        sum += life->points[p].bought_weight * life->points[p].share[gear];
    }
    return number_max(sum / life->bought_weight, LEAST_SHARE);
}

/* For any sizes, or with `narrow`, for those within the cost steps of `near`. It counts sizes at their mean age. */
static DesignQuestion question_of(Household *home, const Terms *terms, const Lifetime *life, Design near, bool narrow) {
    DesignQuestion question = {.largest = terms_largest(terms),
                               .budget = isnan(terms->finance.budget) ? INFINITY : terms->finance.budget,
                               .sold_share = round(life->sold_weight / life->bought_weight * 1e9) / 1e9};
    double fixed = terms->finance.install_cost;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        const Purchase *purchase = &terms->purchases[gear];
        double low = 0;
        bool jumps = finance_fixed_cost(terms, gear) != 0 || design_program_standby_kw(home, gear) > 0;
        double high = narrow && jumps && near.size[gear] == 0 ? 0 : question.largest.size[gear];
        for (size_t i = 0; narrow && i < purchase->unit_cost.count; i++) {
            double from = purchase->unit_cost.items[i].from;
            low = from <= near.size[gear] + 1e-9 ? from : low;
            high = from > near.size[gear] + 1e-9 ? number_min(high, from - STEP_CLEARANCE) : high;
        }
        double share = mean_share(life, gear);
        double rate = purchase_unit_cost(purchase, near.size[gear]) / share;
        question.low.size[gear] = low * share;
        question.high.size[gear] = number_max(low, high) * share;
        question.rate[gear] = high > 0 ? rate * finance_cost_factor(terms, gear) / life->bought_weight : 0;
        question.outlay[gear] = rate * finance_outlay_factor(terms);
        fixed += high > 0 ? purchase->install_cost : 0;
    }
    question.budget = number_max(0, question.budget - fixed * finance_outlay_factor(terms));
    return question;
}

static DesignQuestion first_question(Household *home, const Terms *terms, const Lifetime *life) {
    Design largest = terms_largest(terms);
    return question_of(home, terms, life, design_scaled(largest, 0.5), false);
}

void cutting_write_program(Household *home, const Terms *terms, Text *out) {
    Lifetime life = lifetime_of(terms, terms_largest(terms));
    DesignQuestion question = first_question(home, terms, &life);
    design_program_write(home, &question, out);
}

/* The sizes when new, to a hundredth. */
static Design as_bought(const Lifetime *life, const DesignQuestion *question, Design aged) {
    Design design = {0};
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        double share = mean_share(life, gear);
        double size = aged.size[gear] / share;
        double near = OFF_BOUNDS * question->largest.size[gear];
        double low = question->low.size[gear] / share;
        double high = question->high.size[gear] / share;
        design.size[gear] = size < low + near ? round(low * 1e6) / 1e6
                            : size > high - near && isinf(question->budget)
                                ? round(high * 1e6) / 1e6
                                : floor(size * 100 + (isinf(question->budget) ? 0.5 : 0)) / 100;
    }
    return design;
}

/* A program takes three times the steps where its sizes have far to go. So the year by hours finds them first, and the
 * question is narrowed to around those. Its cut holds for all sizes none the less. */
static DesignQuestion narrowed(Household *home, DesignQuestion question, const Progress *progress) {
    Household *by_hours = home->by_hours;
    Design near;
    BillCut cut;
    if (by_hours != home && household_problem(by_hours) &&
        design_program_solve(by_hours, &question, &near, &cut, progress)) {
        for (Gear gear = 0; gear < MOST_GEAR; gear++) {
            double reach = HOURS_ERROR * near.size[gear] + HOURS_ERROR_OF_LARGEST * question.largest.size[gear];
            question.low.size[gear] = number_max(question.low.size[gear], near.size[gear] - reach);
            question.high.size[gear] = number_min(question.high.size[gear], near.size[gear] + reach);
        }
    }
    return question;
}

static bool same_question(const DesignQuestion *a, const DesignQuestion *b) {
    bool same = design_near(a->low, b->low, 0) && design_near(a->high, b->high, 0);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        same = same && fabs(a->rate[gear] - b->rate[gear]) <= SAME_RATE * fabs(a->rate[gear]);
    }
    return same;
}

/* Sets `wanted` to the best design at which a cut of that phase is known to be tight, and returns its present value. */
static double choose_wanted(Cutting *cutting, int k) {
    const Terms *terms = cutting->terms;
    const PhaseBills *phase = &cutting->bills->phases[k];
    double lowest = INFINITY;
    for (const BillCut *cut = phase->cuts.items; cut < phase->cuts.items + phase->cuts.count; cut++) {
        Design design;
        bool fits = cut->sold_share == master_sold_share(phase, &cutting->lives[k], 0);
        for (Gear gear = 0; gear < MOST_GEAR; gear++) {
            design.size[gear] = round(cut->touches.size[gear] / mean_share(&cutting->lives[k], gear) * 1e6) / 1e6;
            fits = fits && !(design.size[gear] > terms->purchases[gear].most + 1e-6);
        }
        fits = fits && !(investment_of(terms, design).outlay > terms->finance.budget * BUDGET_ROUNDING);
        double value = fits && has_cuts(cutting) ? estimate(cutting, design) : INFINITY;
        cutting->wanted = value < lowest ? design : cutting->wanted;
        lowest = number_min(lowest, value);
    }
    return lowest;
}

/* `*best` gets the program's sizes when new. False where it has no solution. */
static bool cut_by_program(Cutting *cutting, int k, const DesignQuestion *question, Design *best) {
    BillCut cut;
    Design aged;
    if (!design_program_solve(cutting->bills->phases[k].home, question, &aged, &cut, cutting->progress)) {
        return false;
    }
    *best = as_bought(&cutting->lives[k], question, aged);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        cut.touches.size[gear] = best->size[gear] * mean_share(&cutting->lives[k], gear);
    }
    design_bills_add_cut(cutting->bills, k, cut);
    return true;
}

static double whole_weight(const Cutting *cutting) {
    double sum = 0;
    for (int k = 0; k < cutting->bills->phase_count; k++) {
        sum += cutting->lives[k].bought_weight;
    }
    return sum;
}

static void cut_other_phases(Cutting *cutting, int chief, Design design) {
    for (int k = 0; k < cutting->bills->phase_count; k++) {
        const PhaseBills *phase = &cutting->bills->phases[k];
        const Lifetime *life = &cutting->lives[k];
        bool minor = chief != NO_INDEX && life->bought_weight < MINOR_WEIGHT * whole_weight(cutting);
        if (phase->convex) {
            cut_by_kernel(cutting, k, design);
        } else if (k != chief && !(minor && isfinite(master_phase_bills(phase, life, design)))) {
            DesignQuestion held = {.largest = terms_largest(cutting->terms),
                                   .budget = INFINITY,
                                   .sold_share = master_sold_share(phase, life, 0)};
            held.low = held.high = lifetime_mean_design(life, design);
            cut_by_program(cutting, k, &held, &(Design){0});
        }
    }
}

/* The question for the cost steps of a design, in which a size also costs what it adds to the other phases' bills. */
static DesignQuestion question_at(const Cutting *cutting, int chief, Design near) {
    const Lifetime *life = &cutting->lives[chief];
    DesignQuestion question = question_of(cutting->bills->phases[chief].home, cutting->terms, life, near, true);
    for (int k = 0; k < cutting->bills->phase_count; k++) {
        for (Gear gear = 0; k != chief && gear < MOST_GEAR; gear++) {
            /* Both lie above the design, so that no standby power comes between them. */
            Design more = near;
            Design most = near;
            more.size[gear] += SLOPE_STEP;
            most.size[gear] += 2 * SLOPE_STEP;
            double rise = master_phase_bills(&cutting->bills->phases[k], &cutting->lives[k], most) -
                          master_phase_bills(&cutting->bills->phases[k], &cutting->lives[k], more);
            question.rate[gear] += rise / SLOPE_STEP / mean_share(life, gear) / life->bought_weight;
        }
    }
    return question;
}

/* The cuts of an earlier search may settle it without any program. */
static void by_programs(Cutting *cutting, int chief) {
    const PhaseBills *phase = &cutting->bills->phases[chief];
    double tolerance = PROGRAM_GAP_KWH * phase->unit->price_scale * whole_weight(cutting);
    DesignQuestion asked[MOST_PROGRAMS + 1];
    for (int count = 0;; count++) {
        progress_report(cutting->progress, 0.05 * count, "Solving the year with the sizes left open");
        double lowest = choose_wanted(cutting, chief);
        bool open = true;
        cutting->led = isfinite(lowest);
        if (has_cuts(cutting)) {
            Design next = master_solve(cutting->bills, cutting->terms, cutting->lives, &cutting->least);
            asked[count] = question_at(cutting, chief, next);
            open = lowest - cutting->least > tolerance && count < MOST_PROGRAMS;
        } else {
            asked[count] = first_question(phase->home, cutting->terms, &cutting->lives[chief]);
            for (Gear gear = 0; gear < MOST_GEAR; gear++) {
                asked[count].rate[gear] *= cutting->lives[chief].bought_weight / whole_weight(cutting);
            }
            open = count == 0;
        }
        asked[count] = open && count == 0 ? narrowed(phase->home, asked[0], cutting->progress) : asked[count];
        for (int i = 0; open && i < count; i++) {
            open = !same_question(&asked[i], &asked[count]);
        }
        Design best;
        if (!open || !cut_by_program(cutting, chief, &asked[count], &best)) {
            return;
        }
        cut_other_phases(cutting, chief, best);
    }
}

/* Where the convex phases weigh most, the master leads. Its designs are cut by the kernel until they settle, and only
 * then by the other phases' programs. */
static void by_master(Cutting *cutting) {
    cutting->wanted = design_scaled(terms_largest(cutting->terms), FIRST_CUT_AT);
    for (int count = 0; count < MOST_PROGRAMS && !progress_cancelled(cutting->progress); count++) {
        Design cut_at = cutting->wanted;
        double before = cutting->least;
        cut_other_phases(cutting, NO_INDEX, cut_at);
        if (!has_cuts(cutting)) {
            return;
        }
        by_kernel(cutting);
        double tolerance = PROGRAM_GAP_KWH * cutting->bills->phases[0].unit->price_scale * whole_weight(cutting);
        if (design_near(cutting->wanted, cut_at, 0) || cutting->least < before + tolerance) {
            return;
        }
    }
}

void cutting_run(Cutting *cutting) {
    int chief = NO_INDEX;
    for (int k = 0; k < cutting->bills->phase_count; k++) {
        bool heavier = chief == NO_INDEX || cutting->lives[k].bought_weight > cutting->lives[chief].bought_weight;
        chief = !cutting->bills->phases[k].convex && heavier ? k : chief;
    }
    if (chief == NO_INDEX) {
        by_kernel(cutting);
    } else if (cutting->lives[chief].bought_weight >= whole_weight(cutting) / 2) {
        by_programs(cutting, chief);
    } else {
        by_master(cutting);
    }
}
