#include "offpeak/study/size/size.h"

#include "offpeak/base/number.h"
#include "offpeak/base/parallel.h"
#include "offpeak/study/size/cutting.h"
#include "offpeak/study/size/map.h"
#include "offpeak/study/size/search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A design is optimal within OPTIMAL_SHARE of the bills' present value, or where the bills are next to nothing, within
 * the price of so many kWh, which is about a cent. */
static const double OPTIMAL_WORTH_KWH = 0.04;
/* From this effort on, a design takes a quarter of a second, and a map that nobody asked for has fewer cells. */
static const double SLOW_EFFORT = 100;
enum { MAP_SIDE = 6, SLOW_MAP_SIDE = 4 };

/* A size beside max_ may be what the home has or what is being tried. Only owned_ says which. */
static void warn_of_unowned(const Scenario *scenario, const SectionHead *head, Gear gear, Diagnostics *diags) {
    const GearNames *names = gear_names(gear);
    Label size = number_label(design_of(scenario).size[gear], 3);
    if (design_of(scenario).size[gear] > 0 && !scenario_setting(scenario, head->name, names->owned_key)) {
        diag_warn(
            diags, scenario_origin(scenario, head, names->size_key),
            "sizing counts from a home with no %s; if it has these %s %s already, give %s = %s, and if not, %s = 0",
            strrchr(names->unit, ' ') + 1, size.text, names->unit, names->owned_key, size.text, names->owned_key);
    }
}

bool size_begin(const Scenario *scenario, bool priced, Sizing *sizing, Diagnostics *diags) {
    Terms terms = terms_of(scenario);
    bool sound = true;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        warn_of_unowned(scenario, gear_head(scenario, gear), gear, diags);
        if (priced && terms_sizes(&terms, gear) && terms.purchases[gear].unit_cost.count == 0) {
            sound = diag_error(diags, scenario_origin(scenario, gear_head(scenario, gear), gear_names(gear)->cost_key),
                               "missing; what is being sized needs a price");
        }
    }
    terms_warn_of_own_payments(scenario, diags);
    *sizing = (Sizing){.status = PLAN_FEASIBLE,
                       .synthetic = scenario_is_synthetic(scenario),
                       .estimates = estimates_of_year(scenario),
                       .currency = label_format("%.16s", scenario->general.currency ? scenario->general.currency : ""),
                       .owned = terms_owned(&terms),
                       .bound = INFINITY,
                       .annual_cost = NAN,
                       .annual_cost_without = NAN,
                       .loan_share = terms.finance.loan_share,
                       .salvage = terms.finance.salvage,
                       .changes_from = scenario->next ? scenario->next->begun_by->from : 0,
                       .lcoe = NAN};
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        sizing->most.size[gear] = terms.purchases[gear].most;
        sizing->sections[gear] = label_format("%s", gear_section(scenario, gear));
        sizing->has_further_gear = sizing->has_further_gear || (gear >= GEAR_KINDS && terms_sizes(&terms, gear));
    }
    return terms_size_any(&terms)
               ? sound
               : diag_error(diags, (Origin){.file = scenario->file},
                            "nothing is up for sizing; give [pv] or [wind] max_kw and cost_per_kw, or [battery] "
                            "max_kwh and cost_per_kwh");
}

/* Makes `design` the answer if its audited years pay more than the answer so far. False if it has no plan. */
static bool adopt(DesignBills *bills, const Terms *terms, Design design, const Progress *progress, Sizing *sizing) {
    Worth worth;
    design_bills_value(bills, terms, &design, 1, true, &worth, progress);
    if (worth.npv > sizing->appraisal.npv || design_is_empty(design)) {
        sizing->design = design;
        sizing->bill_with = worth.bill;
        sizing->appraisal = worth.appraisal;
        design_bills_cash_flow(bills, terms, design, &sizing->cash_flow);
    }
    sizing->bound = number_max(sizing->bound, sizing->appraisal.npv);
    double tolerance = OPTIMAL_SHARE * fabs(sizing->bill_without) * finance_annuity(&terms->finance);
    sizing->status = sizing->bound - sizing->appraisal.npv <=
                             number_max(tolerance, OPTIMAL_WORTH_KWH * bills->phases[0].unit->price_scale)
                         ? PLAN_OPTIMAL
                         : PLAN_FEASIBLE;
    sizing->fell_back = batch_fell_back(&bills->batch, bills->phases[0].home);
    return isfinite(worth.bill);
}

static bool find_best(DesignBills *bills, const Terms *terms, bool bounded, const Progress *progress, Sizing *sizing) {
    Found found = size_search(bills, terms, bounded, progress);
    Trade without = design_bills_without(bills, 0, progress);
    sizing->bill_without = trade_bill(without);
    sizing->bound = found.bound;
    if (!adopt(bills, terms, (Design){0}, progress, sizing)) {
        return false;
    }
    /* The kernel's least cost can hide a broken limit. */
    if (!adopt(bills, terms, found.design, progress, sizing) && bills->fast && !progress_cancelled(progress)) {
        design_bills_distrust_kernel(bills);
        found = size_search(bills, terms, bounded, progress);
        sizing->bound = found.bound;
        adopt(bills, terms, found.design, progress, sizing);
    }
    return true;
}

static void find_miss(const Terms *terms, const SizeMap *map, Sizing *sizing) {
    for (int i = 0; i < map->columns * map->rows; i++) {
        const Appraisal *appraisal = &map->appraisals[i];
        if (isfinite(map->npv[i]) && appraisal->npv <= 0 &&
            appraisal->bcr > (sizing->has_miss ? sizing->miss_appraisal.bcr + 1e-9 : 0)) {
            sizing->has_miss = true;
            sizing->miss = map->designs[i];
            sizing->miss_appraisal = *appraisal;
        }
    }
    sizing->paying_cost_ratio = terms->finance.cost_ratio * sizing->miss_appraisal.bcr;
    for (Gear gear = 0; sizing->has_miss && gear < MOST_GEAR; gear++) {
        sizing->paying_unit_cost[gear] =
            purchase_unit_cost(&terms->purchases[gear], sizing->miss.size[gear]) * sizing->paying_cost_ratio;
    }
}

static void post(const SizeRequest *request, const Sizing *sizing) {
    if (request->interim && !progress_cancelled(request->progress)) {
        request->interim(request, sizing);
    }
}

/* Slow years go a few at a time, so that the map is seen to fill in. The search can miss what the map comes upon. */
static void add_map(DesignBills *bills, const Terms *terms, const SizeRequest *request, Sizing *sizing) {
    SizeMap *map = &sizing->map;
    bool slow = design_bills_effort(bills, terms) > SLOW_EFFORT;
    map_lay_out(map, terms, sizing->design,
                request->map ? (bills->fast ? MAP_MOST_SIDE : MAP_SIDE)
                : slow       ? SLOW_MAP_SIDE
                             : MAP_SIDE);
    int cells = map->columns * map->rows;
    for (int left = cells; left > 0 && !progress_cancelled(request->progress);) {
        progress_report(request->progress, 1 - 0.25 * left / cells, "Mapping other sizes: %d of %d", cells - left,
                        cells);
        left = map_advance(map, bills, terms, bills->fast || !request->interim ? cells : 2 * parallel_cores(),
                           request->progress);
        if (left > 0) {
            post(request, sizing);
        }
    }
    int best = map->best;
    for (int i = 0; i < cells; i++) {
        best = map->npv[i] > map->npv[best] + 0.01 ? i : best;
    }
    if (best != map->best && sizing->status != PLAN_OPTIMAL) {
        adopt(bills, terms, map->designs[best], request->progress, sizing);
    }
    if (design_is_empty(sizing->design)) {
        find_miss(terms, map, sizing);
    }
}

static void add_details(const Scenario *scenario, const SizeRequest *request, DesignBills *bills, Sizing *sizing,
                        Diagnostics *diags) {
    Terms terms = terms_of(scenario);
    post(request, sizing);
    if (bills->movable) {
        progress_report(request->progress, 0.7, "Sizing without shifting");
        Progress quiet = progress_quiet(request->progress);
        DesignBills *unshifted = design_bills_new(bills->batch.evaluator, scenario, false, diags);
        Sizing *still = NEW(Sizing, 1);
        sizing->has_unshifted = unshifted && find_best(unshifted, &terms, false, &quiet, still);
        sizing->unshifted = still->design;
        sizing->unshifted_npv = still->appraisal.npv;
        free(still);
        design_bills_free(unshifted);
        post(request, sizing);
    }
    if (request->map || design_is_empty(sizing->design)) {
        add_map(bills, &terms, request, sizing);
    }
}

bool size_export(const Scenario *scenario, Text *out, Diagnostics *diags) {
    Sizing *sizing = NEW(Sizing, 1);
    Household *home = household_new(scenario, (HouseholdForm){.for_sale = true});
    bool opened = size_begin(scenario, true, sizing, diags) && household_open(home, diags);
    if (opened) {
        Terms terms = terms_of(scenario);
        cutting_write_program(home, &terms, out);
    }
    household_free(home);
    free(sizing);
    return opened;
}

bool size_study(const Scenario *scenario, const SizeRequest *request, Sizing *sizing, Diagnostics *diags) {
    if (!size_begin(scenario, true, sizing, diags)) {
        return false;
    }
    Terms terms = terms_of(scenario);
    DesignBills *bills = design_bills_new(request->evaluator, scenario, true, diags);
    bool found = bills && find_best(bills, &terms, !request->brief, request->progress, sizing);
    if (bills && !found && !progress_cancelled(request->progress)) {
        diag_error(diags, (Origin){.file = scenario->file},
                   "no plan was found for the year without the equipment, so there is no bill to save on; offpeak year "
                   "with its sizes at 0 names the day");
    }
    if (found && !request->brief && !progress_cancelled(request->progress)) {
        add_details(scenario, request, bills, sizing, diags);
    }
    design_bills_free(bills);
    return found && !progress_cancelled(request->progress);
}
