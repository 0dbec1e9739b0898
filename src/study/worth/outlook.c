#include "offpeak/study/worth/outlook.h"

/* The most of the perfect saving that two controllers without foresight missed on a real home's hours, and the same
 * under peak charges. offpeak-compare(1) describes them. */
static const double MISSED_SHARE = 0.2;
static const double MISSED_UNDER_PEAK_CHARGES = 0.51;

/* The share of losses is counted over every mix of four even steps of each range, or where that is more than
 * MOST_CASES_TRIED, over so many that a Halton sequence spreads evenly. */
enum { STEPS_A_RANGE = 4, MOST_CASES_TRIED = 256 };

const Outlook OUTLOOK_UNKNOWN = {.bad_npv = NAN, .good_npv = NAN, .bad_payback_years = NAN, .loss_share = NAN};

/* Where each assumption stands in its range: from -1 to 1, with 0 as it is given. The controller's ends at 0. */
typedef struct {
    double of[DOUBT_COUNT];
} Places;

typedef struct {
    Batch *batch;
    const Deal *deal;
    const CompareSettings *ranges;
    Design aged;                /* what is bought, at its mean age */
    double missed_share;        /* by the option's controller */
    LifeSavings control;        /* what real controllers change, at the low end */
    LifeSavings ends[2][2];     /* what the export price and the yield each change alone, at the low end and the high */
    LifeSavings together[2][2]; /* what they change beyond that, by the export price's end and the yield's */
    const GuessedHomes *const *guessed;  /* by side */
    LifeSavings guesses[GUESS_COUNT][2]; /* what each changes alone, at the low end and the high */
} Doubting;

static double missed_share(const Doubting *self, const Year *year) {
    double given = self->ranges->control_range;
    return !isnan(given)                                  ? given
           : charges_count_peaks(&year->problem->charges) ? MISSED_UNDER_PEAK_CHARGES
                                                          : MISSED_SHARE;
}

/* Day-ahead planning has missed some already, and no controller need do worse than the equipment as shipped. */
static double control_loss(Doubting *self, YearOrder order) {
    const Year *year = batch_ask(self->batch, (YearOrder){.home = order.home, .depth = DEPTH_WHOLE}).year;
    if (!year || !year_has_bill(year)) {
        return 0;
    }
    self->missed_share = missed_share(self, year);
    order.controller = CONTROLLER_SHIPPED;
    double as_shipped = trade_bill(batch_ask(self->batch, order).outcome.trade) - year->total.bill;
    bool day_ahead = order.home->scenario->year.foresight == FORESIGHT_DAY_AHEAD && isfinite(year->gap);
    double missed = day_ahead ? year->gap : 0;
    double perfect_saving = year->savings.shifting + year->savings.battery + missed;
    return fmax(0, fmin(missed_share(self, year) * perfect_saving - missed, as_shipped));
}

static bool may_earn_by_export(const Scenario *scenario) {
    bool gives = !design_is_empty(design_in_use(scenario)) || scenario->meter.head.name;
    for (size_t i = 0; i < scenario->car_count; i++) {
        gives = gives || (scenario->cars[i].head.name && scenario->cars[i].mode >= CAR_V2G);
    }
    bool at_import_price = scenario->tariff.net_metering && scenario->tariff.credit == CREDIT_CARRIED;
    return gives && scenario->grid.export_price.form != SERIES_ABSENT && !at_import_price;
}

/* What each year saves more with the export price and the yield at these places. Where a changed home has no plan at
 * all, nothing is known to change. */
static LifeSavings replanned(const Doubting *self, double export_place, double yield_place) {
    const Deal *deal = self->deal;
    Design yielding = self->aged;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        yielding.size[gear] *= gear_kind(gear) == GEAR_BATTERY ? 1 : 1 + yield_place * self->ranges->yield_range;
    }
    LifeSavings more = {0};
    for (Side side = 0; side < SIDES; side++) {
        Terms terms = deal_side_terms(deal, side);
        for (int phase = 0; phase < terms_phases_counted(&terms); phase++) {
            YearOrder changed = deal_year(deal, side, phase, yielding);
            changed.export_change =
                may_earn_by_export(changed.home->scenario) ? export_place * self->ranges->export_range : 0;
            Trade trade = deal_difference(self->batch, deal, deal_year(deal, side, phase, deal->bought),
                                          deal_year(deal, side, phase, self->aged), changed);
            life_savings_add_in(&more, &terms, phase, side == SIDE_TODAY ? 1 : -1,
                                isnan(trade.bought) ? (Trade){0} : trade);
        }
    }
    return more;
}

/* What each year saves more with a guess at one end of its range. */
static LifeSavings guessed_otherwise(const Doubting *self, Guess guess, int end) {
    const Deal *deal = self->deal;
    LifeSavings more = {0};
    for (Side side = 0; side < SIDES; side++) {
        Household *other = self->guessed[side]->homes[guess][end];
        Terms terms = deal_side_terms(deal, side);
        for (int phase = 0; other && phase < terms_phases_counted(&terms); phase++) {
            YearOrder given = deal_year(deal, side, phase, self->aged);
            YearOrder changed = given;
            changed.home = household_phase(other, phase);
            Trade trade =
                deal_difference(self->batch, deal, deal_year(deal, side, phase, deal->bought), given, changed);
            life_savings_add_in(&more, &terms, phase, side == SIDE_TODAY ? 1 : -1,
                                isnan(trade.bought) ? (Trade){0} : trade);
        }
    }
    return more;
}

static int life_at(const Doubting *self, Gear gear, double place) {
    int life = self->deal->terms.purchases[gear].life_years;
    bool varies = life > 0 && gear_kind(gear) == GEAR_BATTERY;
    return varies ? (int)number_max(1, round(life * (1 + place * self->ranges->life_range))) : life;
}

static Deal deal_at(const Doubting *self, Places places) {
    Deal deal = *self->deal;
    deal.terms.finance.price_growth += places.of[DOUBT_GROWTH] * self->ranges->growth_range;
    deal.terms.finance.import_growth += places.of[DOUBT_GROWTH] * self->ranges->growth_range;
    for (int place = 0; places.of[DOUBT_FUEL] != 0 && place < deal.terms.fuel_count; place++) {
        deal.terms.fuels[place].growth =
            terms_fuel_growth(&deal.terms, place) + places.of[DOUBT_FUEL] * self->ranges->growth_range;
    }
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        deal.terms.purchases[gear].life_years = life_at(self, gear, places.of[DOUBT_LIFE]);
    }
    return deal;
}

/* Between the years that were planned anew, it is linear in each assumption. */
static Appraisal appraise_at(const Doubting *self, Places places) {
    double export = places.of[DOUBT_EXPORT];
    double yield = places.of[DOUBT_YIELD];
    Deal deal = deal_at(self, places);
    LifeSavings savings = deal_savings(self->batch, &deal);
    life_savings_add(&savings, number_max(0, -places.of[DOUBT_CONTROL]), &self->control);
    life_savings_add(&savings, fabs(export), &self->ends[0][export > 0]);
    life_savings_add(&savings, fabs(yield), &self->ends[1][yield > 0]);
    life_savings_add(&savings, fabs(export * yield), &self->together[export > 0][yield > 0]);
    for (Guess guess = 0; guess < GUESS_COUNT; guess++) {
        double place = places.of[DOUBT_GUESS + guess];
        life_savings_add(&savings, fabs(place), &self->guesses[guess][place > 0]);
    }
    return deal_appraise(&deal, &savings);
}

static double assumed(const Doubting *self, Doubt doubt, double place) {
    if (doubt >= DOUBT_GUESS) {
        Guess guess = (Guess)(doubt - DOUBT_GUESS);
        Side side = self->guessed[SIDE_BOUGHT]->homes[guess][0] ? SIDE_BOUGHT : SIDE_TODAY;
        return guess_value(self->deal->homes[side]->scenario, guess, place);
    }
    Gear battery = GEAR_BATTERY;
    for (Gear gear = MOST_GEAR - 1; gear >= 0; gear--) {
        battery = gear_kind(gear) == GEAR_BATTERY && self->deal->bought.size[gear] > 0 ? gear : battery;
    }
    const double values[DOUBT_COUNT] = {
        [DOUBT_GROWTH] = finance_import_growth(&self->deal->terms.finance) + place * self->ranges->growth_range,
        [DOUBT_EXPORT] = 1 + place * self->ranges->export_range,
        [DOUBT_LIFE] = life_at(self, battery, place),
        [DOUBT_YIELD] = 1 + place * self->ranges->yield_range,
        [DOUBT_CONTROL] = 1 + number_min(0, place) * self->missed_share,
        [DOUBT_FUEL] = terms_fuel_growth(&self->deal->terms, 0) + place * self->ranges->growth_range};
    return values[doubt];
}

static double width(const Swing *swing) {
    return fabs(swing->npv_at_high - swing->npv_at_low);
}

static void add_swing(Outlook *outlook, Doubting *self, Doubt doubt) {
    Places low = {0};
    Places high = {0};
    low.of[doubt] = -1;
    high.of[doubt] = 1;
    Swing swing = {doubt, assumed(self, doubt, -1), assumed(self, doubt, 1), appraise_at(self, low).npv,
                   appraise_at(self, high).npv};
    if (width(&swing) > 0.005) {
        int place = outlook->swing_count++;
        for (; place > 0 && width(&outlook->swings[place - 1]) < width(&swing); place--) {
            outlook->swings[place] = outlook->swings[place - 1];
        }
        outlook->swings[place] = swing;
    }
}

/* With every assumption at its better end (1) or its worse (-1). One that helps alone can harm beside another, as a
 * high export price that tempts a battery to buy at prices that then rise; it is then left as given. */
static Appraisal appraise_extreme(Doubting *self, const Outlook *outlook, double direction) {
    Places places = {0};
    for (const Swing *swing = outlook->swings; swing < outlook->swings + outlook->swing_count; swing++) {
        places.of[swing->doubt] = swing->npv_at_high > swing->npv_at_low ? direction : -direction;
    }
    double export = places.of[DOUBT_EXPORT];
    double yield = places.of[DOUBT_YIELD];
    if (export != 0 && yield != 0) {
        LifeSavings *together = &self->together[export > 0][yield > 0];
        *together = replanned(self, export, yield);
        life_savings_add(together, -1, &self->ends[0][export > 0]);
        life_savings_add(together, -1, &self->ends[1][yield > 0]);
    }
    Appraisal extreme = appraise_at(self, places);
    for (Doubt doubt = 0; doubt < DOUBT_COUNT; doubt++) {
        Places fewer = places;
        fewer.of[doubt] = 0;
        Appraisal other = appraise_at(self, fewer);
        if ((other.npv - extreme.npv) * direction > 0) {
            extreme = other;
            places = fewer;
        }
    }
    return extreme;
}

/* The digits of `index` in the `dimension`th prime base, mirrored about the point. */
static double halton(int index, int dimension) {
    static const int BASES[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    _Static_assert(COUNT_OF(BASES) >= DOUBT_COUNT, "each doubt needs a base");
    double along = 0;
    for (int base = BASES[dimension], unit = base; index > 0; index /= base, unit *= base) {
        along += (double)(index % base) / unit;
    }
    return along;
}

static double loss_share(Doubting *self, const Outlook *outlook) {
    double mixes = pow(STEPS_A_RANGE, outlook->swing_count);
    int cases = (int)number_min(mixes, MOST_CASES_TRIED);
    int losses = 0;
    for (int i = 0; i < cases; i++) {
        Places places = {0};
        for (int s = 0, rest = i; s < outlook->swing_count; s++, rest /= STEPS_A_RANGE) {
            Doubt doubt = outlook->swings[s].doubt;
            int step = mixes > cases ? (int)(halton(i + 1, s) * STEPS_A_RANGE) : rest % STEPS_A_RANGE;
            double along = (step + 0.5) / STEPS_A_RANGE;
            places.of[doubt] = doubt == DOUBT_CONTROL ? -along : 2 * along - 1;
        }
        losses += appraise_at(self, places).npv < 0;
    }
    return (double)losses / cases;
}

Outlook deal_outlook(Batch *batch, const Deal *deal, const CompareSettings *ranges,
                     const GuessedHomes *const guessed[SIDES]) {
    Lifetime life = lifetime_of(&deal->terms, deal->bought);
    Doubting self = {.batch = batch,
                     .deal = deal,
                     .ranges = ranges,
                     .guessed = guessed,
                     .aged = lifetime_mean_design(&life, deal->bought)};
    for (Side side = 0; side < SIDES; side++) {
        Terms terms = deal_side_terms(deal, side);
        for (int phase = 0; phase < terms_phases_counted(&terms); phase++) {
            Trade loss = {.bought = control_loss(&self, deal_year(deal, side, phase, deal->bought))};
            life_savings_add_in(&self.control, &terms, phase, side == SIDE_TODAY ? 1 : -1, loss);
        }
    }
    /* Today's home may lose more by a poor controller than the option does, but that is no merit of the option. */
    for (int year = 0; year <= MOST_YEARS; year++) {
        self.control.by_year[year].bought = number_min(0, self.control.by_year[year].bought);
    }
    for (int end = 0; end < 2; end++) {
        self.ends[0][end] = replanned(&self, end ? 1 : -1, 0);
        self.ends[1][end] = replanned(&self, 0, end ? 1 : -1);
        for (Guess guess = 0; guess < GUESS_COUNT; guess++) {
            self.guesses[guess][end] = guessed_otherwise(&self, guess, end);
        }
    }
    Outlook outlook = {.known = true};
    for (Doubt doubt = 0; doubt < DOUBT_COUNT; doubt++) {
        add_swing(&outlook, &self, doubt);
    }
    Appraisal worst = appraise_extreme(&self, &outlook, -1);
    outlook.bad_npv = worst.npv;
    outlook.bad_payback_years = worst.simple_payback_years;
    outlook.good_npv = appraise_extreme(&self, &outlook, 1).npv;
    if (batch_is_pending(batch)) {
        return OUTLOOK_UNKNOWN;
    }
    outlook.loss_share = outlook.bad_npv >= 0 ? 0 : outlook.good_npv < 0 ? 1 : loss_share(&self, &outlook);
    return batch_is_pending(batch) ? OUTLOOK_UNKNOWN : outlook;
}
