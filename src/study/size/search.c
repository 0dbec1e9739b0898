/* Cuts lead the search and give its bound; see cutting.c. They know the relaxed bill alone, without wear or whole runs,
 * and any size, so the designs on sale near theirs are then valued as `year` would bill them:
 *
 * - A catalogue of a few dozen designs is valued whole, but for those that the cuts rule out. The best is then the
 * bound.
 * - Otherwise a compass search tries a stride either way in each size, and halves the stride when none is better
 * (Kolda, Lewis and Torczon, SIAM Review 45, 2003).
 *
 * One rule ends the trials: their effort must stay in proportion to what may still be gained. */
#include "offpeak/study/size/search.h"

#include "offpeak/study/size/cutting.h"
#include "offpeak/study/size/master.h"

#include <stdlib.h>

/* The rule: each per cent of the design's cost that is still open buys so much effort, which is about a second. */
static const double EFFORT_FOR_ONE_PER_CENT = 400;
/* A gap that is wider than this, or unknown, is mostly that of the bound, and buys no more. */
static const double WIDEST_GAP = 0.03;
/* A design that costs less than the price of so many kWh, or nothing, is measured against that price. */
static const double LEAST_STAKE_KWH = 2000;
/* The compass search starts at this share of the largest size, and ends under one per cent of it. */
static const double FIRST_STRIDE = 0.1;
enum { MOST_HALVINGS = 5, MOST_IN_CATALOGUE = 48, GRID_DESIGNS = 36 };
/* The next size on sale is looked for in so many steps across the whole range, which is finer than any catalogue. */
enum { SCAN_STEPS = 200 };

typedef struct {
    DesignBills *bills;
    const Terms *terms;
    const Progress *progress;
    Cutting *cutting;
    Found best;
    Design *tried;
    size_t tried_count;
    size_t tried_capacity;
} Search;

double size_step(const Terms *terms, Gear gear, int index, int count) {
    return terms_sizes(terms, gear)
               ? purchase_nearest(&terms->purchases[gear], terms->purchases[gear].most * index / (count - 1))
               : 0;
}

/* How many designs may be valued in all, the first apart. */
static double trials_allowed(const Search *search) {
    double stake = number_max(finance_present_cost(search->terms, search->best.design),
                              LEAST_STAKE_KWH * search->bills->phases[0].unit->price_scale);
    double open = fmin((search->best.bound - search->best.npv) / stake, WIDEST_GAP);
    return open * 100 * EFFORT_FOR_ONE_PER_CENT / design_bills_effort(search->bills, search->terms);
}

/* Values those designs that are new, until `most` have been in all. True if one is the best so far. */
static bool consider(Search *search, const Design *designs, size_t count, double most) {
    size_t first = search->tried_count;
    for (size_t i = 0; i < count && (double)search->tried_count + 1 <= most; i++) {
        bool known = false;
        for (size_t old = 0; !known && old < search->tried_count; old++) {
            known = design_near(search->tried[old], designs[i], 1e-9);
        }
        RESERVE(search->tried, search->tried_capacity, search->tried_count + 1);
        search->tried[search->tried_count] = designs[i];
        search->tried_count += !known;
    }
    Worth *worths = NEW(Worth, search->tried_count - first);
    design_bills_value(search->bills, search->terms, search->tried + first, search->tried_count - first, false, worths,
                       search->progress);
    bool better = false;
    for (size_t i = first; i < search->tried_count; i++) {
        if (worths[i - first].npv > search->best.npv + 1e-7) {
            search->best = (Found){search->tried[i], worths[i - first].npv, search->best.bound};
            better = true;
        }
    }
    free(worths);
    return better;
}

static bool try_designs(Search *search, const Design *designs, size_t count) {
    return consider(search, designs, count, 1 + trials_allowed(search));
}

static void report(const Search *search, double share) {
    Text design = {0};
    design_describe(search->best.design, &design);
    progress_report(search->progress, share, "Best so far: %s, worth %s", text_chars(&design),
                    number_fixed(search->best.npv, 0).text);
    text_free(&design);
}

/* Each size on sale that is nearest to the wanted one, or with `other`, that gear's on the other side of it. */
static Design on_sale(const Search *search, Gear other) {
    Design design;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        const Purchase *purchase = &search->terms->purchases[gear];
        double wanted = search->cutting->wanted.size[gear];
        double nearest = design.size[gear] = purchase_nearest(purchase, wanted);
        for (int i = 1;
             gear == other && fabs(nearest - wanted) > 1e-6 && design.size[gear] == nearest && i <= SCAN_STEPS; i++) {
            design.size[gear] =
                purchase_nearest(purchase, wanted + copysign(i * purchase->most / SCAN_STEPS, wanted - nearest));
        }
    }
    return design;
}

/* Around `best`, a stride either way in each size, and the nearest cost steps, at which the value jumps. */
static size_t neighbours(const Terms *terms, Design centre, double stride, Design *out) {
    size_t count = 0;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        const Purchase *purchase = &terms->purchases[gear];
        double size = centre.size[gear];
        double reach = fmax(purchase->most * stride, purchase->module);
        double sizes[4] = {size - reach, size + reach, size, size};
        for (size_t i = 0; i < purchase->unit_cost.count + purchase->sizes.count; i++) {
            double at = i < purchase->sizes.count ? purchase->sizes.items[i]
                                                  : purchase->unit_cost.items[i - purchase->sizes.count].from;
            double *side = &sizes[at < size ? 2 : 3];
            *side = at != size && (*side == size || fabs(at - size) < fabs(*side - size)) ? at : *side;
        }
        for (size_t i = 0; terms_sizes(terms, gear) && i < COUNT_OF(sizes); i++) {
            out[count] = centre;
            out[count].size[gear] = purchase_nearest(purchase, sizes[i]);
            count += out[count].size[gear] != size;
        }
    }
    return count;
}

/* The designs of so many sizes of each gear. The caller frees them. */
static Design *combine(double sizes[MOST_GEAR][MOST_IN_CATALOGUE], const int counts[MOST_GEAR], int count) {
    Design *designs = NEW(Design, count);
    for (int i = 0; i < count; i++) {
        for (int gear = 0, rest = i; gear < MOST_GEAR; rest /= counts[gear++]) {
            designs[i].size[gear] = sizes[gear][rest % counts[gear]];
        }
    }
    return designs;
}

/* A start for a search that no cut leads. */
static void try_grid(Search *search) {
    int sized = 0;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        sized += terms_sizes(search->terms, gear);
    }
    double designs_allowed = number_min(GRID_DESIGNS, trials_allowed(search));
    int side = int_clamp((int)ceil(pow(designs_allowed, 1.0 / sized) - 1e-9), 2, 6);
    double sizes[MOST_GEAR][MOST_IN_CATALOGUE];
    int counts[MOST_GEAR];
    int count = 1;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        counts[gear] = terms_sizes(search->terms, gear) ? side : 1;
        for (int i = 0; i < counts[gear]; i++) {
            sizes[gear][i] = size_step(search->terms, gear, i, side);
        }
        count *= counts[gear];
    }
    Design *designs = combine(sizes, counts, count);
    consider(search, designs, (size_t)count, INFINITY);
    free(designs);
}

static void try_around(Search *search) {
    Design designs[4 * MOST_GEAR];
    for (int halvings = 0; halvings < MOST_HALVINGS && (double)search->tried_count <= trials_allowed(search) &&
                           !progress_cancelled(search->progress);) {
        report(search, 0.5 + halvings / 20.0);
        Design centre = design_is_empty(search->best.design) ? on_sale(search, MOST_GEAR) : search->best.design;
        halvings +=
            !try_designs(search, designs, neighbours(search->terms, centre, ldexp(FIRST_STRIDE, -halvings), designs));
    }
}

/* The sizes in which a piece is on sale, from nothing up. Returns their number, or 0 where there are too many. */
static int list_sizes(const Terms *terms, Gear gear, double sizes[MOST_IN_CATALOGUE]) {
    const Purchase *purchase = &terms->purchases[gear];
    size_t offered = !terms_sizes(terms, gear)  ? 0
                     : purchase->sizes.count    ? purchase->sizes.count
                     : !isnan(purchase->module) ? (size_t)(purchase->most / purchase->module + 1e-9)
                                                : MOST_IN_CATALOGUE;
    int count = 1;
    sizes[0] = 0;
    for (size_t i = 0; offered < MOST_IN_CATALOGUE && i < offered; i++) {
        sizes[count] = purchase->sizes.count ? purchase->sizes.items[i] : (double)(i + 1) * purchase->module;
        count += sizes[count] > 0 && sizes[count] <= purchase->most + 1e-9;
    }
    return offered < MOST_IN_CATALOGUE ? count : 0;
}

/* False where the designs on sale are too many. */
static bool settle_catalogue(Search *search) {
    double sizes[MOST_GEAR][MOST_IN_CATALOGUE];
    int counts[MOST_GEAR];
    int count = 1;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        counts[gear] = list_sizes(search->terms, gear, sizes[gear]);
        count = count * counts[gear] <= MOST_IN_CATALOGUE ? count * counts[gear] : 0;
    }
    if (count == 0) {
        return false;
    }
    Design *designs = combine(sizes, counts, count);
    double without = cutting_without(search->cutting);
    size_t open = 0;
    for (int i = 0; i < count; i++) {
        double most = without - master_estimate(search->bills, search->terms, search->cutting->lives, designs[i]);
        bool affordable =
            !(investment_of(search->terms, designs[i]).outlay > search->terms->finance.budget * (1 + 1e-6));
        designs[open] = designs[i];
        open += affordable && (!cutting_proves(search->cutting) || most > search->best.npv);
    }
    progress_report(search->progress, 0.5, "Valuing %zu designs of the catalogue", open);
    consider(search, designs, open, INFINITY);
    search->best.bound = search->best.npv;
    free(designs);
    return true;
}

Found size_search(DesignBills *bills, const Terms *terms, bool bounded, const Progress *progress) {
    Cutting *cutting = cutting_new(bills, terms, progress);
    Search search = {.bills = bills, .terms = terms, .progress = progress, .cutting = cutting};
    /* A program takes as long as a hundred of the kernel's years by hours, and trials need fewer. */
    bool by_trial_alone = !bounded && !bills->phases[0].convex && bills->fast && bills->phases[0].unit->hours >= 1;
    if (!by_trial_alone) {
        cutting_run(cutting);
    }
    progress_report(progress, 0.4, "Planning the year with and without it");
    Design nearest[1 + MOST_GEAR] = {on_sale(&search, MOST_GEAR)};
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        nearest[1 + gear] = on_sale(&search, gear);
    }
    consider(&search, nearest, 1, INFINITY);
    double without = cutting_without(cutting);
    search.best.bound = cutting_proves(cutting) ? without - cutting->least : INFINITY;
    if (!isnan(without) && !settle_catalogue(&search)) {
        try_designs(&search, nearest, COUNT_OF(nearest));
        if (!cutting->led || trials_allowed(&search) >= 2 * GRID_DESIGNS) {
            try_grid(&search);
        }
        try_around(&search);
    }
    free(search.tried);
    free(cutting);
    return search.best;
}
