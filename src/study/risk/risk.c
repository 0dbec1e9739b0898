/* A sampled year is valued as the home's own year is, as if it repeated: the deal's savings year by year, plus the
 * sample's difference from the own year at the same sizes. That difference is tallied as one sum, the yearly saving on
 * imports with the same present value. */
#include "offpeak/study/risk/risk.h"

#include "offpeak/base/parallel.h"
#include "offpeak/base/tally.h"
#include "offpeak/study/risk/pool.h"
#include "offpeak/study/worth/deal.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH = 250 };

typedef enum { FIGURE_BILL, FIGURE_SAVINGS, FIGURE_LEVELLED, FIGURES } Figure;

typedef struct {
    Sampler *samplers[2]; /* with the purchase, and without: the same one where only sizes change */
    Batch years;
    Deal deal;
    bool priced;
    Controller controller; /* of the samples */
    Design designs[2];     /* added to each home's base: what brings the purchase to its mean age, and nothing */
    double *loads[2];      /* likewise */
    Trade sides[2];        /* what those loads leave out of each bill */
    Trade day_ahead[2];    /* what planning only a day ahead adds to each */
    LifeSavings ageing;    /* what each year saves beyond the first phase's at the mean age */
    Trade weights;         /* the present value of 1 of each kind saved each year, against that of 1 bought */
    Trade usual;           /* saved on the mean of the first samples */
    Pool pool;             /* where it has years, samples are drawn from it */
    int done;
    int losses;
    Drawn batch[BATCH];
    Tally tallies[FIGURES];
    double origin[RISK_DRIVERS];
    double moments[RISK_DRIVERS][3]; /* sums of x, x squared and x times the savings */
} Study;

static double mean_of(const double *values, int count) {
    double sum = 0;
    for (int t = 0; t < count; t++) {
        sum += values[t];
    }
    return sum / count;
}

static bool has_two_homes(const Study *study) {
    return study->samplers[0] != study->samplers[1];
}

/* One sampled year in both homes. */
typedef struct {
    Sample samples[2];
    Problem *problems[2];
} Paired;

typedef Sample Drawing(const Sampler *sampler, uint64_t seed, uint64_t number, const double *const loads[2]);

static Paired paired_draw(const Study *study, Drawing *drawing, uint64_t number) {
    Paired year;
    uint64_t seed = (uint64_t)study->samplers[0]->scenario->risk.seed;
    bool two = has_two_homes(study);
    for (int i = 0; i < 2; i++) {
        const double *loads[] = {study->loads[i], study->loads[two ? i : 1]};
        year.samples[i] = i == 0 || two ? drawing(study->samplers[i], seed, number, loads) : year.samples[0];
        year.problems[i] = sample_problem(study->samplers[i], &year.samples[i], i, study->designs[i]);
    }
    return year;
}

static void paired_release(const Study *study, const Paired *year) {
    problem_release(year->problems[0]);
    problem_release(year->problems[1]);
    problem_release(year->samples[0].unit);
    problem_release(has_two_homes(study) ? year->samples[1].unit : NULL);
}

static Drawn run_sample(const Study *study, uint64_t number) {
    Paired paired = paired_draw(study, sampler_draw, number);
    const Problem *year = paired.samples[0].unit;
    Drawn drawn = {.drivers = {mean_of(year->pv_kw, year->slots), mean_of(year->wind_kw, year->slots),
                               mean_of(year->buy, year->slots), mean_of(year->base_kw, year->slots),
                               paired.samples[0].driven_kwh}};
    Depth depth = study->controller == CONTROLLER_RULES ? DEPTH_BILL : deal_least_depth(&study->deal.terms);
    for (int i = 0; i < 2; i++) {
        YearOutcome outcome =
            control_outcome(study->samplers[i]->scenario, paired.problems[i], study->controller, depth, NULL);
        drawn.trades[i] = trade_add(outcome.trade, 1, study->sides[i]);
        drawn.broken = drawn.broken || outcome.broken;
    }
    paired_release(study, &paired);
    return drawn;
}

static void draw_one(void *context, size_t index) {
    Study *study = context;
    const Sampler *sampler = study->samplers[0];
    uint64_t number = (uint64_t)study->done + index;
    Drawn *drawn = &study->batch[index];
    *drawn = study->pool.years > 0 ? pool_draw(&study->pool, sampler, (uint64_t)sampler->scenario->risk.seed, number)
                                   : run_sample(study, number);
    drawn->trades[1] = deal_placed(&study->deal, study->samplers[1]->scenario, drawn->trades[1]);
}

static Trade saved_by(const Study *study, const Drawn *drawn) {
    return trade_add(trade_add(drawn->trades[1], 1, study->day_ahead[1]), -1,
                     trade_add(drawn->trades[0], 1, study->day_ahead[0]));
}

static double figure_of(const Study *study, const Drawn *drawn, Figure figure) {
    Trade saved = saved_by(study, drawn);
    double levelled = saved.bought - study->weights.sold * (saved.sold - study->usual.sold);
    for (int place = 0; place < FUEL_PLACES; place++) {
        levelled += study->weights.fuel[place] * (saved.fuel[place] - study->usual.fuel[place]);
    }
    return figure == FIGURE_BILL      ? trade_bill(drawn->trades[0]) + trade_bill(study->day_ahead[0])
           : figure == FIGURE_SAVINGS ? trade_bill(saved) - study->deal.yearly_cost
                                      : levelled;
}

static LifeSavings savings_at(const Study *study, double levelled) {
    Trade levelled_trade = study->usual;
    levelled_trade.bought = levelled;
    return life_savings_plus(&study->ageing, levelled_trade);
}

static void open_tallies(Study *study, int count) {
    study->usual = (Trade){0};
    for (int i = 0; i < count; i++) {
        study->usual = trade_add(study->usual, 1.0 / count, saved_by(study, &study->batch[i]));
    }
    for (Figure figure = 0; figure < FIGURES; figure++) {
        double first[BATCH];
        for (int i = 0; i < count; i++) {
            first[i] = figure_of(study, &study->batch[i], figure);
        }
        tally_open(&study->tallies[figure], first, count);
    }
}

static void count_draw(Study *study, const Drawn *draw) {
    for (Figure figure = 0; figure < FIGURES; figure++) {
        tally_add(&study->tallies[figure], figure_of(study, draw, figure));
    }
    for (Driver driver = 0; driver < RISK_DRIVERS; driver++) {
        study->origin[driver] = study->done == 0 ? draw->drivers[driver] : study->origin[driver];
        double x = draw->drivers[driver] - study->origin[driver];
        study->moments[driver][0] += x;
        study->moments[driver][1] += x * x;
        study->moments[driver][2] += x * (figure_of(study, draw, FIGURE_SAVINGS) - study->tallies[FIGURE_SAVINGS].from);
    }
    LifeSavings savings = savings_at(study, figure_of(study, draw, FIGURE_LEVELLED));
    Investment investment = deal_investment(&study->deal);
    study->losses += cash_flow_npv(&study->deal.terms, &investment, &savings) < 0;
    study->done++;
}

static double measured(const Study *study, RiskMeasure measure, double figure) {
    if (measure <= MEASURE_SAVINGS || !study->priced) {
        return measure <= MEASURE_SAVINGS ? figure : NAN;
    }
    LifeSavings savings = savings_at(study, figure);
    Appraisal appraisal = deal_appraise(&study->deal, &savings);
    return measure == MEASURE_NPV ? appraisal.npv : isnan(appraisal.payback_years) ? INFINITY : appraisal.payback_years;
}

static Spread spread_of(const Study *study, RiskMeasure measure) {
    const Tally *tally = &study->tallies[int_min((int)measure, FIGURE_LEVELLED)];
    int count = study->done;
    bool falls = measure == MEASURE_PAYBACK;
    double mean = tally_mean(tally);
    double error = sqrt(tally_variance(tally) / count);
    Spread spread = {measured(study, measure, tally_quantile(tally, falls ? 0.9 : 0.1)),
                     measured(study, measure, tally_quantile(tally, 0.5)),
                     measured(study, measure, tally_quantile(tally, falls ? 0.1 : 0.9)),
                     falls ? NAN : measured(study, measure, mean),
                     NAN,
                     measured(study, measure, falls ? tally->most : tally->least),
                     measured(study, measure, falls ? tally->least : tally->most),
                     {0}};
    spread.error = measured(study, measure, mean + error) - spread.mean;
    spread.high = isinf(spread.high) ? study->deal.terms.finance.years : spread.high;
    for (int bin = 0; bin < TALLY_BINS && isfinite(spread.low); bin++) {
        double value = tally->counts[bin] ? measured(study, measure, tally_bin_middle(tally, bin)) : NAN;
        double place = spread.high > spread.low ? (value - spread.low) / (spread.high - spread.low) : 0.5;
        if (isfinite(value)) {
            spread.bins[(int)number_clamp(place * RISK_BINS, 0, RISK_BINS - 1)] += (double)tally->counts[bin] / count;
        }
    }
    return spread;
}

static void summarise(const Study *study, Risk *risk) {
    int count = risk->samples = study->done;
    for (RiskMeasure measure = 0; measure < RISK_MEASURES; measure++) {
        risk->spreads[measure] = spread_of(study, measure);
    }
    LifeSavings middle = savings_at(study, tally_quantile(&study->tallies[FIGURE_LEVELLED], 0.5));
    risk->simple_payback_years = study->priced ? deal_appraise(&study->deal, &middle).simple_payback_years : NAN;
    risk->years = study->deal.terms.finance.years;
    risk->loss_chance = study->priced ? (double)study->losses / count : NAN;
    risk->loss_error = sqrt(risk->loss_chance * (1 - risk->loss_chance) / count);
    const Tally *savings = &study->tallies[FIGURE_SAVINGS];
    for (Driver driver = 0; driver < RISK_DRIVERS; driver++) {
        const double *sums = study->moments[driver];
        double own = (sums[1] - sums[0] * sums[0] / count) / (count - 1);
        double shared = (sums[2] - sums[0] * savings->sum / count) / (count - 1);
        bool varies =
            own > 1e-18 * study->origin[driver] * study->origin[driver] + 1e-24 && tally_variance(savings) > 1e-12;
        risk->explained[driver] = varies ? shared * shared / (own * tally_variance(savings)) : 0;
        risk->chief = risk->explained[driver] > risk->explained[risk->chief] ? driver : risk->chief;
    }
}

static void run_batches(Study *study, const RiskRequest *request, int samples, Risk *risk) {
    study->done = study->losses = risk->broken = 0;
    memset(study->moments, 0, sizeof study->moments);
    double posted_at = 0;
    while (study->done < samples && !progress_cancelled(request->progress)) {
        int count = int_min(BATCH, samples - study->done);
        parallel_until((size_t)count, request->threads, draw_one, study,
                       request->progress ? request->progress->cancel : NULL);
        if (progress_cancelled(request->progress)) {
            return;
        }
        if (study->done == 0) {
            open_tallies(study, count);
        }
        for (int i = 0; i < count; i++) {
            count_draw(study, &study->batch[i]);
            risk->broken += study->batch[i].broken;
        }
        progress_report(request->progress, (double)study->done / samples, "%d of %d years", study->done, samples);
        if (request->interim && deadline_now() > posted_at + 0.2) {
            summarise(study, risk);
            request->interim(request, risk);
            posted_at = deadline_now();
        }
    }
}

static YearOrder own_year(const Study *study, int side, Controller controller, Depth depth) {
    return (YearOrder){study->samplers[side]->home, study->designs[side], controller, depth, 0};
}

/* Only ageing, later changes and day-ahead planning make the samples' values rest on the home's own years. */
static void value_own_years(Study *study, const Risk *risk, const Progress *progress) {
    while (!design_near(risk->aged, risk->design, 0) || risk->day_ahead || risk->changes_from) {
        Trade own[2];
        for (int i = 0; i < 2; i++) {
            own[i] = deal_bill(&study->years, &study->deal, own_year(study, i, study->deal.controller, DEPTH_BILL));
            Trade sampled = deal_bill(&study->years, &study->deal, own_year(study, i, study->controller, DEPTH_BILL));
            study->day_ahead[i] = isnan(own[i].bought - sampled.bought) ? (Trade){0} : trade_add(own[i], -1, sampled);
        }
        LifeSavings savings = deal_savings(&study->years, &study->deal);
        savings = life_savings_plus(&savings, trade_add(own[0], -1, own[1]));
        study->ageing = isnan(deal_appraise(&study->deal, &savings).npv) ? (LifeSavings){0} : savings;
        if (!batch_solve(&study->years, progress, NULL)) {
            return;
        }
    }
}

/* Smart control keeps each day's runs and heat as it plans them in the home's own year. That year's days give a first
 * spread. False when cancelled. */
static bool plan_loads(Study *study, const RiskRequest *request, Risk *risk) {
    Operation pair[2];
    const Year *own[2];
    do {
        for (int i = 0; i < 2; i++) {
            own[i] = batch_ask(&study->years, own_year(study, i, study->controller, DEPTH_WHOLE)).year;
        }
    } while (batch_solve(&study->years, request->progress, NULL));
    if (!own[0] || !own[1]) {
        return false;
    }
    for (int i = 0; i < 2; i++) {
        study->loads[i] = sampler_load(study->samplers[i], own[i]->problem, &own[i]->schedule);
        study->sides[i] = sampler_side_trade(own[i]->problem, &own[i]->schedule);
        pair[i] = (Operation){.problem = own[i]->problem, .plan.schedule = own[i]->schedule};
    }
    if (request->interim) {
        Progress quiet = progress_quiet(request->progress);
        pool_add(&study->pool, pair, (Trade[2]){0}, NULL);
        run_batches(study, &(RiskRequest){.threads = request->threads, .progress = &quiet},
                    int_min(100, study->samplers[0]->scenario->risk.samples), risk);
        study->pool.years = 0;
        if (!progress_cancelled(&quiet)) {
            summarise(study, risk);
            request->interim(request, risk);
        }
    }
    return true;
}

/* Every limit holds with the battery idle, with room for another draw of the load, so that the kernel's least cost has
 * no penalty in it. */
static bool suits_kernel(const Study *study, const Paired *year, int side) {
    const Problem *problem = year->problems[side];
    const Store *battery = problem_store(problem, STORE_BATTERY);
    bool fits =
        control_has_fast_path(study->samplers[side]->scenario, problem, study->controller) &&
        (!battery || (!battery->firm_band && (battery->final_low <= battery->low[0] || !battery->surplus_only)));
    for (int t = 0; fits && t < problem->slots; t++) {
        fits = 2 * problem->base_kw[t] - problem->pv_kw[t] - problem->wind_kw[t] <= problem->import_limit_kw[t];
    }
    return fits;
}

typedef struct {
    const Study *study;
    Progress quiet;
    Paired paired;
    Operation pair[2];
} PoolYear;

static void plan_pool_year(void *context, size_t side) {
    PoolYear *year = context;
    const Study *study = year->study;
    year->pair[side] = evaluator_operate(study->years.evaluator, study->samplers[side]->scenario,
                                         year->paired.problems[side], study->controller, &year->quiet);
}

/* Leaves the pool empty where the kernel alone gives each sampled year's bill. */
static void fill_pool(Study *study, const RiskRequest *request, Risk *risk) {
    int span = study->samplers[0]->scenario->year.span_years;
    int years = span * ((POOL_YEARS + span - 1) / span);
    for (int y = 0; y < years && !progress_cancelled(request->progress); y++) {
        progress_report(request->progress, 0.3 + 0.6 * y / years, "Planning sampled year %d of %d", y + 1, years);
        PoolYear year = {.study = study,
                         .quiet = progress_quiet(request->progress),
                         .paired = paired_draw(study, sampler_vary, (uint64_t)y)};
        if (y == 0 && suits_kernel(study, &year.paired, 0) && suits_kernel(study, &year.paired, 1)) {
            years = 0;
        } else {
            parallel_for(2, 0, plan_pool_year, &year);
            pool_add(&study->pool, year.pair, study->sides, year.paired.samples[0].driven_by_day);
            risk->fell_back = risk->fell_back || year.pair[0].plan.fell_back || year.pair[1].plan.fell_back;
        }
        for (int i = 0; i < 2; i++) {
            operation_free(&year.pair[i]);
        }
        paired_release(study, &year.paired);
    }
}

static void sample_years(Study *study, const RiskRequest *request, Risk *risk) {
    bool by_rules = study->controller == CONTROLLER_RULES;
    bool moves = problem_moves_loads(study->samplers[0]->unit) || problem_moves_loads(study->samplers[1]->unit);
    progress_report(request->progress, 0, "Arranging the loads");
    if (!by_rules && moves && !plan_loads(study, request, risk)) {
        return;
    }
    for (int i = 0; i < 2; i++) {
        study->loads[i] = study->loads[i] ? study->loads[i]
                                          : sampler_rules_load(study->samplers[i], study->designs[i], &study->sides[i]);
    }
    value_own_years(study, risk, request->progress);
    risk->fell_back = batch_fell_back(&study->years, study->samplers[0]->home) ||
                      batch_fell_back(&study->years, study->samplers[1]->home);
    if (!by_rules) {
        fill_pool(study, request, risk);
    }
    run_batches(study, request, study->samplers[0]->scenario->risk.samples, risk);
}

/* What is known before any year is sampled. */
static Risk risk_opening(const Study *study, const Lifetime *life) {
    const Scenario *home = study->samplers[0]->scenario;
    const Scenario *today = study->samplers[1]->scenario;
    const Scenario *next = home->next ? home->next : today->next;
    bool by_rules = study->controller == CONTROLLER_RULES;
    return (Risk){.synthetic = scenario_is_synthetic(home) || scenario_is_synthetic(today),
                  .estimates = estimates_join(estimates_of_year(home), estimates_of_year(today)),
                  .currency = label_format("%.16s", home->general.currency ? home->general.currency : ""),
                  .method = label_format("%s", by_rules ? rules_name(&home->rules) : "optimal dispatch"),
                  .of_option = has_two_homes(study),
                  .design = study->deal.bought,
                  .aged = lifetime_mean_design(life, study->deal.bought),
                  .trips_drawn = study->samplers[0]->stay.count > 0,
                  .day_ahead = !by_rules && home->year.foresight == FORESIGHT_DAY_AHEAD,
                  .changes_from = next ? next->begun_by->from : 0,
                  .extra_use = home->risk.unpredictable_load / 2};
}

/* False when cancelled. */
static bool study_deal(Sampler *with, Sampler *without, const Deal *deal, const RiskRequest *request, Risk *risk) {
    Study *study = NEW(Study, 1);
    study->samplers[0] = with;
    study->samplers[1] = without;
    study->deal = *deal;
    study->deal.controller = request->controller;
    study->priced = (has_two_homes(study) || !design_is_empty(deal->bought)) && !deal_is_unpriced(deal);
    study->years.evaluator = evaluator_hold(request->evaluator);
    study->controller = request->controller == CONTROLLER_RULES ? CONTROLLER_RULES : CONTROLLER_PERFECT;
    Lifetime life = lifetime_of(&deal->terms, deal->bought);
    *risk = risk_opening(study, &life);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        study->designs[0].size[gear] = risk->aged.size[gear] - deal->in_base.size[gear];
    }
    study->weights.sold = life.sold_weight / life.bought_weight;
    for (int place = 0; place < deal->terms.fuel_count; place++) {
        Finance growing = deal->terms.finance;
        growing.import_growth = terms_fuel_growth(&deal->terms, place);
        study->weights.fuel[place] = finance_annuity(&growing) / life.bought_weight;
    }
    sample_years(study, request, risk);
    bool done = study->done > 0 && !progress_cancelled(request->progress);
    if (done) {
        summarise(study, risk);
    }
    batch_free(&study->years);
    free(study->loads[0]);
    free(study->loads[1]);
    free(study);
    return done;
}

bool risk_study(const Scenario *scenario, const RiskRequest *request, Risk *risk, Diagnostics *diags) {
    Terms terms = terms_of(scenario);
    Arena arena = {0};
    const Scenario *home = terms_size_any(&terms) ? scenario : scenario_all_on_sale(scenario, &arena);
    terms = terms_of(home);
    terms_warn_of_own_payments(scenario, diags);
    Sampler sampler;
    bool done = sampler_open(&sampler, home, (HouseholdForm){.for_sale = true}, diags);
    if (done) {
        Deal deal = deal_of_design(sampler.home, &terms, design_of(home));
        done = study_deal(&sampler, &sampler, &deal, request, risk);
    }
    sampler_close(&sampler);
    arena_free(&arena);
    return done;
}

static bool study_variant(const Scenario *today, const Scenario *changed, const Variant *option,
                          const RiskRequest *request, Risk *risk, Diagnostics *diags) {
    if (today->general.currency && changed->general.currency &&
        !text_equal(today->general.currency, changed->general.currency)) {
        diag_error(diags, (Origin){.file = today->file}, "the sums of %s are in another currency; give it the home's",
                   option->name);
        return false;
    }
    /* The same days are drawn only under the same settings. */
    Scenario alike = *today;
    alike.risk = changed->risk;
    Sampler with = {0};
    Sampler without = {0};
    bool done = sampler_open(&with, changed, (HouseholdForm){0}, diags) &&
                sampler_open(&without, &alike, (HouseholdForm){0}, diags);
    if (done) {
        Deal deal = deal_of_option(without.home, with.home, option->price, option->yearly_cost);
        done = study_deal(&with, &without, &deal, request, risk);
    }
    sampler_close(&with);
    sampler_close(&without);
    return done;
}

bool risk_of_option(const ScenarioSource *source, const char *id, const RiskRequest *request, Risk *risk,
                    Diagnostics *diags) {
    Scenario *today = source->load(source, NULL, 0, diags);
    Arena arena = {0};
    VariantList variants = today ? variants_of(today, &arena) : (VariantList){0};
    const Variant *option = NULL;
    for (size_t i = 0; i < variants.count; i++) {
        option = text_equal(variants.items[i].id, id) ? &variants.items[i] : option;
    }
    if (today && !option) {
        diag_error(diags, (Origin){.file = today->file}, "has no option \"%s\"; give the ID of an [option.ID]", id);
    }
    Scenario *changed = option ? variant_load(source, option, diags) : NULL;
    bool done = changed && study_variant(today, changed, option, request, risk, diags);
    scenario_free(changed);
    scenario_free(today);
    arena_free(&arena);
    return done;
}
