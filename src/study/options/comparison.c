#include "offpeak/study/options/comparison.h"

#include <stdlib.h>

static Comparison *load(const ComparisonRequest *request, Diagnostics *diags) {
    Scenario *home = request->source->load(request->source, NULL, 0, diags);
    if (!home) {
        return NULL;
    }
    Comparison *comparison = NEW(Comparison, 1);
    atomic_init(&comparison->references, 1);
    VariantList own = variants_of(home, &comparison->arena);
    comparison->option_count = own.count + request->other_count;
    comparison->today = ARENA_NEW(&comparison->arena, Candidate, 1 + comparison->option_count);
    comparison->options = comparison->today + 1;
    comparison->today->variant = (Variant){.kind = VARIANT_TODAY, .id = "today", .name = "Today", .price = NAN};
    comparison->today->scenario = home;
    comparison->today->home = household_new(home, (HouseholdForm){0});
    for (size_t i = 0; i < comparison->option_count; i++) {
        Candidate *option = &comparison->options[i];
        option->variant = i < own.count ? own.items[i] : request->others[i - own.count];
        option->scenario = variant_load(request->source, &option->variant, diags);
        if (option->scenario) {
            option->home = household_new(option->scenario, (HouseholdForm){0});
            option->added = design_added(home, option->scenario);
        }
    }
    return comparison;
}

static Household *home_of(const Comparison *comparison, const Candidate *candidate) {
    return comparison->rough ? candidate->home->by_hours : candidate->home;
}

static Answer new_year(Batch *batch, Household *home, Controller controller) {
    Depth depth = controller == CONTROLLER_SHIPPED ? DEPTH_BILL : DEPTH_WHOLE;
    return batch_ask(batch, (YearOrder){.home = home, .controller = controller, .depth = depth});
}

static double co2_of(const Comparison *comparison, const Candidate *candidate) {
    const YearOutcome *outcome = &candidate->year->outcome;
    double kg = (outcome->import_kwh - outcome->export_kwh) * comparison->today->scenario->compare.co2_kg_per_kwh;
    for (size_t f = 0; f < candidate->scenario->fuel_count; f++) {
        kg += outcome->fuel_kwh[f] * fmax(0, candidate->scenario->fuels[f].co2_kg_per_kwh);
    }
    return kg + candidate->variant.yearly_co2_kg;
}

static void take_years(Comparison *comparison, Candidate *candidate, Batch *batch, Diagnostics *diags) {
    year_free(candidate->held);
    *candidate = (Candidate){.variant = candidate->variant,
                             .scenario = candidate->scenario,
                             .home = candidate->home,
                             .added = candidate->added,
                             .trouble = "its settings have errors",
                             .bill = NAN,
                             .shipped.backup_hours = NAN,
                             .shipped_bill = NAN,
                             .co2_kg = NAN,
                             .outlook = OUTLOOK_UNKNOWN};
    Household *home = candidate->home ? home_of(comparison, candidate) : NULL;
    double *later_bill = candidate->later_bills;
    for (Household *phase = home; phase; phase = phase->next) {
        Answer answer = new_year(batch, phase, CONTROLLER_OPTIMAL);
        variant_relay(&candidate->variant, answer.year ? &answer.year->diags : &phase->diags, diags);
        candidate->held = phase == home ? year_retain(answer.year) : candidate->held;
        *later_bill++ = trade_bill(answer.outcome.trade);
    }
    const Year *year = candidate->held;
    if (!year || !year_has_bill(year)) {
        candidate->trouble = year ? text_chars(&year->trouble) : candidate->trouble;
        return;
    }
    YearOutcome shipped = new_year(batch, home, CONTROLLER_SHIPPED).outcome;
    candidate->year = year;
    candidate->trouble = NULL;
    candidate->bill = year->total.bill;
    candidate->shipped = shipped.shipped;
    candidate->shipped_bill = trade_bill(shipped.trade);
    candidate->co2_kg = co2_of(comparison, candidate);
    comparison->synthetic = comparison->synthetic || year->problem->synthetic;
    comparison->estimates = estimates_join(comparison->estimates, year->problem->estimates);
}

static bool same_money(const Scenario *a, const Scenario *b) {
    return !a->general.currency || !b->general.currency || text_equal(a->general.currency, b->general.currency);
}

static Deal deal_of(const Comparison *comparison, const Candidate *option, Controller controller) {
    Deal deal = deal_of_option(home_of(comparison, comparison->today), home_of(comparison, option),
                               option->variant.price, option->variant.yearly_cost);
    deal.controller = controller;
    deal.rough = comparison->rough;
    return deal;
}

static void value(const Comparison *comparison, Batch *batch, Candidate *option) {
    const Candidate *today = comparison->today;
    if (!same_money(today->scenario, option->scenario)) {
        option->trouble = "its sums are in another currency";
        return;
    }
    Deal deal = deal_of(comparison, option, CONTROLLER_OPTIMAL);
    Deal shipped = deal_of(comparison, option, CONTROLLER_SHIPPED);
    LifeSavings savings = deal_savings(batch, &deal);
    LifeSavings shipped_savings = deal_savings(batch, &shipped);
    option->appraisal = deal_appraise(&deal, &savings);
    option->valued = !isnan(option->appraisal.npv);
    option->trouble = option->valued ? NULL
                      : option->scenario->next || today->scenario->next
                          ? "no plan was found for the years after a later change, or with aged equipment"
                          : "no plan was found for the years in which its equipment has aged";
    option->unpriced = deal_is_unpriced(&deal);
    option->investment = deal_investment(&deal);
    cash_flow_lay_out(&deal.terms, &option->investment, &savings, &option->cash_flow);
    option->yearly_saving = today->bill - option->bill - deal.yearly_cost;
    option->shipped_appraisal = deal_appraise(&shipped, &shipped_savings);
    option->paying_price = deal_paying_price(&deal, &savings);
}

static bool pays(const Candidate *option) {
    return option->appraisal.npv > 0.005;
}

/* Of two that lose, one with a price to bargain over comes first. */
static bool outranks(const Candidate *option, const Candidate *other) {
    bool bought = option->appraisal.outlay > 0;
    return pays(option) || pays(other) || bought == (other->appraisal.outlay > 0)
               ? option->appraisal.npv > other->appraisal.npv
               : bought;
}

/* Hands on a copy of the comparison as it stands. */
static void post(const ComparisonRequest *request, Comparison *comparison) {
    if (!request->interim || progress_cancelled(request->progress)) {
        return;
    }
    Comparison *copy = NEW(Comparison, 1);
    atomic_init(&copy->references, 1);
    atomic_fetch_add(&comparison->references, 1);
    copy->parent = comparison;
    copy->option_count = comparison->option_count;
    copy->today = ARENA_COPY(&copy->arena, Candidate, comparison->today, 1 + comparison->option_count);
    copy->options = copy->today + 1;
    copy->nearest = comparison->nearest ? copy->today + (comparison->nearest - comparison->today) : NULL;
    copy->best = comparison->best ? copy->nearest : NULL;
    for (size_t i = 0; i <= copy->option_count; i++) {
        year_retain(copy->today[i].held);
    }
    copy->rough = comparison->rough;
    copy->synthetic = comparison->synthetic;
    copy->estimates = comparison->estimates;
    request->interim(request, copy);
}

/* Asks for every home's new years: those under smart control first, since they take longest. */
static void ask_new_years(const Comparison *comparison, Batch *batch) {
    const Controller controllers[] = {CONTROLLER_OPTIMAL, CONTROLLER_SHIPPED};
    for (size_t c = 0; c < COUNT_OF(controllers); c++) {
        for (const Candidate *next = comparison->today; next <= comparison->today + comparison->option_count; next++) {
            for (Household *phase = next->home ? home_of(comparison, next) : NULL; phase; phase = phase->next) {
                new_year(batch, phase, controllers[c]);
            }
        }
    }
}

/* Gives every home its bill and every option its worth, and picks the best. */
static void judge(Comparison *comparison, Batch *batch, const Progress *progress, Diagnostics *diags) {
    Candidate *end = comparison->options + comparison->option_count;
    ask_new_years(comparison, batch);
    batch_solve(batch, progress, "Planning a year for each option");
    for (Candidate *next = comparison->today; next < end && !progress_cancelled(progress); next++) {
        take_years(comparison, next, batch, diags);
    }
    do {
        comparison->nearest = NULL;
        for (Candidate *option = comparison->options; comparison->today->year && option < end; option++) {
            if (option->year) {
                value(comparison, batch, option);
            }
            if (option->valued && !option->unpriced &&
                (!comparison->nearest || outranks(option, comparison->nearest))) {
                comparison->nearest = option;
            }
        }
    } while (batch_solve(batch, progress, "Planning years with aged gear"));
    comparison->best = comparison->nearest && pays(comparison->nearest) ? comparison->nearest : NULL;
}

/* A first verdict by hours pays where some year that is not known yet takes programs in shorter steps. */
static bool rough_verdict_pays(Comparison *comparison, Evaluator *evaluator) {
    bool pays = false;
    Batch known = {.evaluator = evaluator_hold(evaluator)};
    for (const Candidate *next = comparison->today; !pays && next <= comparison->today + comparison->option_count;
         next++) {
        Household *home = next->home;
        pays = home && home->by_hours != home && new_year(&known, home, CONTROLLER_OPTIMAL).pending &&
               household_problem(home->by_hours) &&
               control_needs_programs(home->scenario, household_problem(home->by_hours), CONTROLLER_OPTIMAL);
    }
    batch_free(&known);
    return pays;
}

/* `guessed` has room for every candidate, and is filled here. */
static void doubt(const ComparisonRequest *request, Comparison *comparison, Batch *batch, GuessedHomes *guessed) {
    const Candidate *today = comparison->today;
    for (size_t i = 0; comparison->option_count > 0 && i <= comparison->option_count; i++) {
        if ((i ? today[i].valued : today->year != NULL) && !progress_cancelled(request->progress)) {
            guessed[i] = guessed_homes_load(request->source, &today[i].variant, today[i].scenario, today->scenario);
        }
    }
    for (int round = 0; round == 0 || batch_solve(batch, request->progress, "Seeing how sure that is"); round++) {
        for (Candidate *next = comparison->today; next <= comparison->today + comparison->option_count; next++) {
            if (next->valued) {
                Deal deal = deal_of(comparison, next, CONTROLLER_OPTIMAL);
                const GuessedHomes *const sides[SIDES] = {guessed, guessed + (next - today)};
                next->outlook = deal_outlook(batch, &deal, &today->scenario->compare, sides);
            }
            next->fell_back = next->home && batch_fell_back(batch, next->home);
        }
        if (round == 0 && batch_is_pending(batch)) {
            post(request, comparison);
        }
    }
}

Comparison *comparison_study(const ComparisonRequest *request, Diagnostics *diags) {
    Comparison *comparison = load(request, diags);
    Batch batch = {.evaluator = evaluator_hold(request->evaluator)};
    if (comparison && request->interim && comparison->option_count > 0 &&
        rough_verdict_pays(comparison, batch.evaluator)) {
        Diagnostics unheard = {0};
        comparison->rough = true;
        judge(comparison, &batch, request->progress, &unheard);
        post(request, comparison);
        comparison->rough = false;
        diag_free(&unheard);
    }
    if (comparison && !progress_cancelled(request->progress)) {
        judge(comparison, &batch, request->progress, diags);
    }
    size_t count = comparison ? 1 + comparison->option_count : 0;
    GuessedHomes *guessed = NEW(GuessedHomes, count);
    if (comparison && !progress_cancelled(request->progress)) {
        doubt(request, comparison, &batch, guessed);
    }
    batch_free(&batch);
    for (size_t i = 0; i < count; i++) {
        guessed_homes_free(&guessed[i]);
    }
    free(guessed);
    if (comparison && (!comparison->today->held || progress_cancelled(request->progress))) {
        comparison_free(comparison);
        return NULL;
    }
    return comparison;
}

void comparison_free(Comparison *comparison) {
    while (comparison && atomic_fetch_sub(&comparison->references, 1) == 1) {
        Comparison *parent = comparison->parent;
        for (size_t i = 0; i <= comparison->option_count; i++) {
            year_free(comparison->today[i].held);
            household_free(parent ? NULL : comparison->today[i].home);
            scenario_free(parent ? NULL : comparison->today[i].scenario);
        }
        arena_free(&comparison->arena);
        free(comparison);
        comparison = parent;
    }
}
