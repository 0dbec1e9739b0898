#include "offpeak/study/size/design_bills.h"

#include <stdlib.h>

/* What a step of a store or a run takes to plan, against the kernel's least cost for one slot and its battery's step.
 */
static const double EFFORT_ESTIMATED = 0.5;
static const double EFFORT_BY_KERNEL = 2;
static const double EFFORT_BY_PROGRAMS = 20;
static const double EFFORT_DAY_BY_DAY = 40;

static bool prices_are_convex(const Problem *unit) {
    bool convex = unit->battery_count == 0 || (!unit->stores[0].surplus_only && unit->stores[0].exports);
    for (int t = 0; convex && t < unit->slots; t++) {
        convex = unit->buy[t] >= 0 && (unit->export_limit_kw[t] == 0 || unit->sell[t] <= unit->buy[t]);
    }
    return convex;
}

DesignBills *design_bills_new(Evaluator *evaluator, const Scenario *scenario, bool shifting, Diagnostics *diags) {
    Household *home = household_new(scenario, (HouseholdForm){.for_sale = true, .unshifted = !shifting});
    if (!household_open(home, diags)) {
        household_free(home);
        return NULL;
    }
    Terms terms = terms_of(scenario);
    DesignBills *bills = NEW(DesignBills, 1);
    *bills = (DesignBills){
        .phase_count = terms_phases_counted(&terms), .batch.evaluator = evaluator_hold(evaluator), .fast = true};
    for (PhaseBills *phase = bills->phases; phase < bills->phases + bills->phase_count; phase++, home = home->next) {
        Problem *unit = household_problem(home);
        bool fast = control_has_fast_path(home->scenario, unit, CONTROLLER_OPTIMAL);
        *phase = (PhaseBills){.home = home, .unit = unit, .convex = fast && prices_are_convex(unit)};
        evaluator_recall_cuts(bills->batch.evaluator, home, &phase->cuts);
        bills->fast = bills->fast && fast;
        bills->movable = bills->movable || problem_moves_loads(unit);
    }
    return bills;
}

void design_bills_free(DesignBills *bills) {
    if (bills) {
        batch_free(&bills->batch);
        household_free(bills->phases[0].home);
        for (int phase = 0; phase < bills->phase_count; phase++) {
            free(bills->phases[phase].cuts.items);
        }
        free(bills);
    }
}

void design_bills_distrust_kernel(DesignBills *bills) {
    bills->fast = false;
    for (PhaseBills *phase = bills->phases; phase < bills->phases + bills->phase_count; phase++) {
        phase->cuts.count = 0;
        phase->convex = false;
    }
}

Trade design_bills_without(DesignBills *bills, int phase, const Progress *progress) {
    Trade trade;
    do {
        trade =
            batch_ask(&bills->batch, (YearOrder){.home = bills->phases[phase].home, .depth = DEPTH_BILL}).outcome.trade;
    } while (batch_solve(&bills->batch, progress, NULL));
    return trade;
}

void design_bills_value(DesignBills *bills, const Terms *terms, const Design *designs, size_t count, bool audited,
                        Worth *worths, const Progress *progress) {
    do {
        for (size_t i = 0; i < count; i++) {
            Deal deal = deal_of_design(bills->phases[0].home, terms, designs[i]);
            deal.depth = bills->fast && !audited && !design_is_empty(designs[i]) ? deal_least_depth(terms) : DEPTH_BILL;
            LifeSavings savings = deal_savings(&bills->batch, &deal);
            Appraisal appraisal = deal_appraise(&deal, &savings);
            bool open = !isnan(appraisal.npv) && !(appraisal.outlay > terms->finance.budget * (1 + 1e-6));
            double bill = trade_bill(deal_bill(&bills->batch, &deal, deal_year(&deal, SIDE_BOUGHT, 0, designs[i])));
            worths[i] = (Worth){open ? appraisal.npv : -INFINITY, isnan(appraisal.npv) ? NAN : bill, appraisal};
        }
    } while (batch_solve(&bills->batch, progress, NULL));
}

void design_bills_cash_flow(DesignBills *bills, const Terms *terms, Design design, CashFlow *flow) {
    Deal deal = deal_of_design(bills->phases[0].home, terms, design);
    LifeSavings savings = deal_savings(&bills->batch, &deal);
    Investment investment = deal_investment(&deal);
    cash_flow_lay_out(terms, &investment, &savings, flow);
}

double design_bills_effort(const DesignBills *bills, const Terms *terms) {
    double effort = 0;
    for (int phase = 0; phase < bills->phase_count; phase++) {
        const Problem *unit = bills->phases[phase].unit;
        const Household *home = bills->phases[phase].home;
        bool by_programs = control_needs_programs(home->scenario, unit, CONTROLLER_OPTIMAL);
        double per_step = bills->fast && deal_least_depth(terms) == DEPTH_ESTIMATE ? EFFORT_ESTIMATED
                          : !by_programs                                           ? EFFORT_BY_KERNEL
                          : home->scenario->year.foresight == FORESIGHT_DAY_AHEAD  ? EFFORT_DAY_BY_DAY
                                                                                   : EFFORT_BY_PROGRAMS;
        double aged_share = by_programs ? (double)home->step_minutes / home->by_hours->step_minutes : 1;
        double years = 1 + aged_share * (lifetime_in(terms, terms_largest(terms), phase).count - 1);
        effort += per_step * years * (unit->slots + unit->store_steps + unit->run_slots) / 8760.0;
    }
    return effort;
}

void design_bills_add_cut(DesignBills *bills, int phase, BillCut cut) {
    bill_cuts_add(&bills->phases[phase].cuts, cut);
    evaluator_keep_cut(bills->batch.evaluator, bills->phases[phase].home, cut);
}
