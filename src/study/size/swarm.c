#include "offpeak/study/size/swarm.h"

#include "offpeak/base/number.h"
#include "offpeak/base/parallel.h"

#include <math.h>
#include <stdlib.h>

/* The study's annual cost: generation at its levelised cost whether it is used or not, and the battery by the hour. */
static void add_levelised(const Rules *rules, const Operation *year, double share, Outturn *mean) {
    const Problem *problem = year->problem;
    double hours = problem->hours * share;
    double pv_price = rules_levelised_price(rules, 1, 0);
    double wind_price = rules_levelised_price(rules, 0, 1);
    for (int t = 0; t < problem->slots; t++) {
        mean->levelised += (pv_price * problem->pv_kw[t] + wind_price * problem->wind_kw[t]) * hours;
        mean->demand_kwh += problem->base_kw[t] * hours;
    }
    for (const Store *store = problem->stores; store < problem->stores + problem->store_count; store++) {
        const double *power_kw = year->plan.schedule.store_kw + store->offset;
        bool battery = store->kind == STORE_BATTERY;
        mean->levelised += battery ? rules->battery_levelised_per_kwh_hour * store->capacity * store->count * hours : 0;
        for (int k = 0; !battery && k < store->count; k++) {
            mean->demand_kwh += power_kw[k] * hours;
            mean->levelised -= rules->ev_levelised_per_kwh * number_min(0, power_kw[k]) * hours;
        }
    }
}

static Outturn mean_outturn(const Leg *leg, Design design, Depth depth) {
    const Scenario *scenario = leg->sampler.scenario;
    Outturn mean = {0};
    for (int i = 0; i < leg->count; i++) {
        Problem *problem = sample_problem(&leg->sampler, &leg->samples[i], 0, design);
        Operation year = control_operate(scenario, problem, CONTROLLER_RULES, depth, NULL);
        YearOutcome outcome = operation_outcome(&year);
        mean.trade = trade_add(mean.trade, 1.0 / leg->count, outcome.trade);
        mean.broken = mean.broken || outcome.broken;
        if (rules_have_levelised_costs(&scenario->rules)) {
            add_levelised(&scenario->rules, &year, 1.0 / leg->count, &mean);
        }
        operation_free(&year);
        problem_release(problem);
    }
    mean.trade = trade_add(mean.trade, 1, leg->sides);
    mean.levelised += trade_bill(mean.trade);
    return mean;
}

/* The levelised cost knows one year, which is taken at the gear's mean age. */
static Design shown_year(const Course *course, Design design) {
    Lifetime life = lifetime_of(&course->terms, design);
    return course->levelised ? lifetime_mean_design(&life, design) : design;
}

static LifeSavings savings_of(const Course *course, Design design) {
    LifeSavings savings = {0};
    for (int phase = 0; phase < course->leg_count; phase++) {
        const Leg *leg = &course->legs[phase];
        Lifetime life = lifetime_in(&course->terms, design, phase);
        Trade *with = NEW(Trade, life.count);
        for (int p = 0; p < life.count; p++) {
            with[p] = mean_outturn(leg, lifetime_design(&life.points[p], design), DEPTH_ESTIMATE).trade;
        }
        life_savings_add_in(&savings, &course->terms, phase, 1, leg->without.trade);
        lifetime_charge(&life, with, &savings);
        free(with);
    }
    return savings;
}

/* Loads move by prices alone, but their decision intervals depend on the mix of PV and wind: the largest sizes set it.
 */
static bool open_leg(Leg *leg, const Scenario *scenario, Design largest, Diagnostics *diags) {
    if (!sampler_open(&leg->sampler, scenario, (HouseholdForm){.for_sale = true}, diags)) {
        return false;
    }
    double *house_kw = sampler_rules_load(&leg->sampler, largest, &leg->sides);
    leg->count = scenario->swarm.samples;
    leg->samples = NEW(Sample, leg->count);
    for (int i = 0; i < leg->count; i++) {
        leg->samples[i] = sampler_draw(&leg->sampler, (uint64_t)scenario->risk.seed, (uint64_t)i,
                                       (const double *[]){house_kw, house_kw});
    }
    free(house_kw);
    leg->without = mean_outturn(leg, (Design){.size = {0}}, DEPTH_ESTIMATE);
    return true;
}

bool course_open(Course *course, const Scenario *scenario, Diagnostics *diags) {
    *course = (Course){.terms = terms_of(scenario), .levelised = rules_have_levelised_costs(&scenario->rules)};
    bool opened = true;
    do {
        opened = open_leg(&course->legs[course->leg_count++], scenario, terms_largest(&course->terms), diags);
        scenario = scenario->next;
    } while (opened && scenario && course->leg_count < terms_phases_counted(&course->terms));
    return opened;
}

void course_close(Course *course) {
    for (Leg *leg = course->legs; leg < course->legs + course->leg_count; leg++) {
        for (int i = 0; i < leg->count; i++) {
            problem_release(leg->samples[i].unit);
        }
        free(leg->samples);
        sampler_close(&leg->sampler);
    }
}

double course_score(const Course *course, Design design) {
    Investment investment = investment_of(&course->terms, design);
    if (investment.outlay > course->terms.finance.budget) {
        return -INFINITY;
    }
    if (course->levelised) {
        return -mean_outturn(course->legs, shown_year(course, design), DEPTH_ESTIMATE).levelised;
    }
    LifeSavings savings = savings_of(course, design);
    return cash_flow_npv(&course->terms, &investment, &savings);
}

typedef struct {
    Design place;
    Design speed;
    Design offered; /* the nearest design that can be bought */
    double score;
    Design best;
    double best_score;
} Particle;

typedef struct {
    const Course *course;
    Particle *particles;
} Flock;

static void score_particle(void *context, size_t index) {
    const Flock *flock = context;
    Particle *particle = &flock->particles[index];
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        particle->offered.size[gear] =
            purchase_nearest(&flock->course->terms.purchases[gear], round(particle->place.size[gear] * 100) / 100);
    }
    particle->score = course_score(flock->course, particle->offered);
}

/* A particle that meets a wall stops there, so that nothing and the largest size are both tried. */
static void move_particle(Particle *particle, Design leader, Design largest, const Scenario *scenario, Random *random) {
    const SwarmSettings *settings = &scenario->swarm;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        if (!gear_head(scenario, gear)) {
            continue;
        }
        double place = particle->place.size[gear];
        double speed = settings->inertia * particle->speed.size[gear] +
                       settings->own_pull * random_unit(random) * (particle->best.size[gear] - place);
        speed += settings->social_pull * random_unit(random) * (leader.size[gear] - place);
        particle->place.size[gear] = number_clamp(place + speed, 0, largest.size[gear]);
        particle->speed.size[gear] = particle->place.size[gear] - place;
    }
}

static void describe(const Course *course, Design design, Depth depth, Sizing *sizing, Diagnostics *diags) {
    Outturn outturn = mean_outturn(course->legs, shown_year(course, design), depth);
    sizing->design = design;
    sizing->bill_without = trade_bill(course->legs[0].without.trade);
    sizing->bill_with = trade_bill(outturn.trade);
    if (course->levelised) {
        sizing->annual_cost = outturn.levelised;
        sizing->annual_cost_without = course->legs[0].without.levelised;
        sizing->lcoe = outturn.demand_kwh > 0 ? outturn.levelised / outturn.demand_kwh : 0;
        sizing->appraisal =
            (Appraisal){.outlay = NAN, .present_cost = NAN, .npv = NAN, .bcr = NAN, .payback_years = NAN, .irr = NAN};
    } else {
        LifeSavings savings = savings_of(course, design);
        Investment investment = investment_of(&course->terms, design);
        sizing->appraisal = cash_flow_appraise(&course->terms, &investment, &savings);
        cash_flow_lay_out(&course->terms, &investment, &savings, &sizing->cash_flow);
    }
    if (outturn.broken) {
        diag_warn(diags, (Origin){.file = course->legs[0].sampler.scenario->file},
                  "in some sampled years the rules pass a limit or miss a target; offpeak risk --controller rules "
                  "counts them");
    }
}

static void fly(const Course *course, const SizeRequest *request, Sizing *sizing, Diagnostics *diags) {
    const Scenario *scenario = course->legs[0].sampler.scenario;
    const SwarmSettings *settings = &scenario->swarm;
    Design largest = terms_largest(&course->terms);
    Random random = random_start((uint64_t)scenario->risk.seed, UINT32_MAX);
    Flock flock = {course, NEW(Particle, settings->particles)};
    Particle *end = flock.particles + settings->particles;
    for (Particle *particle = flock.particles; particle < end; particle++) {
        for (Gear gear = 0; gear < MOST_GEAR; gear++) {
            particle->place.size[gear] = gear_head(scenario, gear) ? random_unit(&random) * largest.size[gear] : 0;
        }
        particle->best_score = -INFINITY;
    }
    Particle leader = {.best_score = course_score(course, (Design){.size = {0}})};
    while (sizing->steps < settings->steps && !progress_cancelled(request->progress)) {
        parallel_until((size_t)settings->particles, 0, score_particle, &flock,
                       request->progress ? request->progress->cancel : NULL);
        for (Particle *particle = flock.particles; particle < end && !progress_cancelled(request->progress);
             particle++) {
            particle->best = particle->score > particle->best_score ? particle->offered : particle->best;
            particle->best_score = number_max(particle->best_score, particle->score);
            leader = particle->best_score > leader.best_score ? *particle : leader;
        }
        /* Each follows the best of its ring of neighbours at first, and the swarm's only later, so that it explores. */
        for (int i = 0; i < settings->particles; i++) {
            const Particle *sides[] = {&flock.particles[(i + 1) % settings->particles],
                                       &flock.particles[(i + settings->particles - 1) % settings->particles]};
            const Particle *guide =
                sizing->steps * 3 >= settings->steps ? &leader : sides[sides[1]->best_score > sides[0]->best_score];
            move_particle(&flock.particles[i], guide->best, largest, scenario, &random);
        }
        sizing->best_by_step[sizing->steps++] = course->levelised ? -leader.best_score : leader.best_score;
        progress_report(request->progress, (double)sizing->steps / settings->steps, "Step %d: best %s", sizing->steps,
                        number_fixed(sizing->best_by_step[sizing->steps - 1], 2).text);
        if (request->interim) {
            describe(course, leader.best, DEPTH_ESTIMATE, sizing, diags);
            request->interim(request, sizing);
        }
    }
    describe(course, leader.best, DEPTH_BILL, sizing, diags);
    free(flock.particles);
}

bool swarm_study(const Scenario *scenario, const SizeRequest *request, Sizing *sizing, Diagnostics *diags) {
    if (!size_begin(scenario, !rules_have_levelised_costs(&scenario->rules), sizing, diags)) {
        return false;
    }
    Course course;
    bool opened = course_open(&course, scenario, diags);
    if (opened) {
        fly(&course, request, sizing, diags);
    }
    course_close(&course);
    return opened && !progress_cancelled(request->progress);
}
