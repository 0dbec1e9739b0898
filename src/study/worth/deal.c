#include "offpeak/study/worth/deal.h"

#include <stdlib.h>

Deal deal_of_design(Household *home, const Terms *terms, Design bought) {
    return (Deal){.homes = {home, home}, .bought = bought, .terms = *terms, .price = NAN, .depth = DEPTH_BILL};
}

Deal deal_of_option(Household *today, Household *changed, double price, double yearly_cost) {
    Design added = design_added(today->scenario, changed->scenario);
    Deal deal = {.homes = {today, changed},
                 .bought = added,
                 .in_base = added,
                 .terms = terms_of(changed->scenario),
                 .price = price,
                 .yearly_cost = yearly_cost,
                 .depth = DEPTH_BILL};
    terms_add_fuels(&deal.terms, today->scenario);
    return deal;
}

bool deal_is_unpriced(const Deal *deal) {
    const Scenario *before = deal->homes[SIDE_TODAY]->scenario;
    const Scenario *after = deal->homes[SIDE_BOUGHT]->scenario;
    bool lacking = cars_in_use(after) > cars_in_use(before) || (after->room.head.name && !before->room.head.name) ||
                   (after->tank.head.name && !before->tank.head.name);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        lacking = lacking || (deal->bought.size[gear] > 0 && deal->terms.purchases[gear].unit_cost.count == 0);
    }
    return lacking && isnan(deal->price);
}

Depth deal_least_depth(const Terms *terms) {
    return finance_import_growth(&terms->finance) == finance_export_growth(&terms->finance) ? DEPTH_ESTIMATE
                                                                                            : DEPTH_BILL;
}

Terms deal_side_terms(const Deal *deal, Side side) {
    Terms terms = deal->homes[side] == deal->homes[SIDE_BOUGHT] ? deal->terms : terms_of(deal->homes[side]->scenario);
    terms.finance = deal->terms.finance;
    return terms;
}

/* Every design is set against today's year, so that one is always audited. Gear whose size a later change sets is no
 * longer what was bought. */
YearOrder deal_year(const Deal *deal, Side side, int phase, Design left) {
    Household *first = deal->homes[side];
    YearOrder order = {.home = household_phase(first, phase), .controller = deal->controller, .depth = DEPTH_BILL};
    for (Gear gear = 0; side == SIDE_BOUGHT && gear < MOST_GEAR; gear++) {
        bool stands = order.home->base.size[gear] == first->base.size[gear];
        order.added.size[gear] = stands ? left.size[gear] - deal->in_base.size[gear] : 0;
        order.depth = deal->depth;
    }
    return order;
}

Trade deal_placed(const Deal *deal, const Scenario *scenario, Trade own) {
    Trade placed = {.bought = own.bought, .sold = own.sold};
    for (size_t f = 0; f < scenario->fuel_count; f++) {
        placed.fuel[terms_fuel_place(&deal->terms, scenario->fuels[f].head.id)] += own.fuel[f];
    }
    return placed;
}

Trade deal_bill(Batch *batch, const Deal *deal, YearOrder order) {
    return deal_placed(deal, order.home->scenario, batch_ask(batch, order).outcome.trade);
}

Trade deal_difference(Batch *batch, const Deal *deal, YearOrder fresh, YearOrder given, YearOrder changed) {
    if (given.home == changed.home && given.export_change == changed.export_change &&
        design_near(given.added, changed.added, 0)) {
        return (Trade){0};
    }
    Answer known = batch_ask(batch, fresh);
    Trade trade = known.outcome.trade;
    if (known.pending && fresh.home->by_hours != fresh.home) {
        return trade;
    }
    if (deal->rough && known.outcome.by_program) {
        given.controller = changed.controller = CONTROLLER_SHIPPED;
    }
    Household *const homes[][2] = {{given.home->by_hours, changed.home->by_hours}, {given.home, changed.home}};
    for (size_t i = !known.outcome.by_program; i < COUNT_OF(homes); i++) {
        given.home = homes[i][0];
        changed.home = homes[i][1];
        trade = trade_add(deal_bill(batch, deal, changed), -1, deal_bill(batch, deal, given));
        if (!isnan(trade.bought) || batch_ask(batch, given).pending || batch_ask(batch, changed).pending) {
            return trade;
        }
    }
    return deal->rough ? (Trade){0} : trade;
}

LifeSavings deal_savings(Batch *batch, const Deal *deal) {
    LifeSavings savings = {0};
    Terms today = deal_side_terms(deal, SIDE_TODAY);
    for (int phase = 0; phase < terms_phases_counted(&today); phase++) {
        life_savings_add_in(&savings, &today, phase, 1,
                            deal_bill(batch, deal, deal_year(deal, SIDE_TODAY, phase, deal->bought)));
    }
    for (int phase = 0; phase < deal->terms.phase_count; phase++) {
        Lifetime life = lifetime_in(&deal->terms, deal->bought, phase);
        YearOrder fresh = deal_year(deal, SIDE_BOUGHT, phase, deal->bought);
        Trade *with = NEW(Trade, life.count);
        for (int p = 0; p < life.count; p++) {
            YearOrder aged = deal_year(deal, SIDE_BOUGHT, phase, lifetime_design(&life.points[p], deal->bought));
            with[p] = deal_bill(batch, deal, fresh);
            with[p] = trade_add(with[p], 1, deal_difference(batch, deal, fresh, fresh, aged));
        }
        lifetime_charge(&life, with, &savings);
        free(with);
    }
    return savings;
}

Investment deal_investment(const Deal *deal) {
    Investment investment = investment_of(&deal->terms, deal->bought);
    if (deal->homes[SIDE_TODAY] != deal->homes[SIDE_BOUGHT]) {
        investment_add_changes(&investment, deal->homes[SIDE_TODAY]->scenario, deal->homes[SIDE_BOUGHT]->scenario);
    }
    if (!isnan(deal->price)) {
        investment_set_price(&investment, &deal->terms, deal->bought, deal->price);
    }
    investment.yearly_cost = deal->yearly_cost;
    return investment;
}

Appraisal deal_appraise(const Deal *deal, const LifeSavings *savings) {
    Investment investment = deal_investment(deal);
    return cash_flow_appraise(&deal->terms, &investment, savings);
}

static double npv_at_price(Deal *deal, const LifeSavings *savings, double price) {
    deal->price = price;
    Investment investment = deal_investment(deal);
    return cash_flow_npv(&deal->terms, &investment, savings);
}

double deal_paying_price(const Deal *deal, const LifeSavings *savings) {
    enum { HALVINGS = 36 }; /* a cent in a billion */
    Deal tried = *deal;
    double as_gift = npv_at_price(&tried, savings, 0);
    double low = 0;
    double high = as_gift / finance_loan_factor(&deal->terms.finance);
    /* Salvage gives some of a price back. */
    for (int i = 0; as_gift > 0 && i < HALVINGS && npv_at_price(&tried, savings, high) > 0.005; i++) {
        high *= 2;
    }
    for (int i = 0; as_gift > 0 && i < HALVINGS; i++) {
        double middle = (low + high) / 2;
        *(npv_at_price(&tried, savings, middle) < 0 ? &high : &low) = middle;
    }
    return as_gift > 0 ? high : NAN;
}
