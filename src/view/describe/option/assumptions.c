/* What an option's worth assumes, and what the figures beside it mean. */
#include "offpeak/view/describe/option.h"

#include "offpeak/base/number.h"
#include "offpeak/view/describe/bill.h"

#include <math.h>
#include <string.h>

static const char *const GEAR_WORDS[GEAR_KINDS] = {"the PV", "the turbine", "the battery"};

static void add_growth(Part *words, const Candidate *option) {
    double bought = finance_import_growth(&option->scenario->finance);
    double sold = finance_export_growth(&option->scenario->finance);
    if (bought == 0) {
        part_append(words, "; prices that stay the same");
    } else {
        part_append(words, "; prices that %s %s a year", bought > 0 ? "rise" : "fall",
                    describe_percent(fabs(bought)).text);
    }
    const Year *year = option->year;
    if (year->total.export_kwh >= 1 && year->outcome.trade.sold != 0) {
        double price = describe_export_earnings(year->statement) / year->total.export_kwh;
        part_append(words, "; exports at %s a kWh",
                    money_price(words->result->currency, round(price * 1e3) / 1e3).text);
        if (sold != bought && sold == 0) {
            part_append(words, ", which stays");
        } else if (sold != bought) {
            part_append(words, ", %s %s a year", sold < 0 ? "falling" : "rising", describe_percent(fabs(sold)).text);
        }
    } else if (year->total.export_kwh < 1 &&
               design_total(option->added, GEAR_PV) + design_total(option->added, GEAR_WIND) > 0) {
        part_append(words, "; nothing exported");
    }
}

static void add_gear(Part *words, const Candidate *option, Gear gear) {
    Terms terms = terms_of(option->scenario);
    const Purchase *purchase = &terms.purchases[gear];
    double price = option->investment.assets[gear].price;
    const Generator *roof = gear_generator(option->scenario, gear);
    const char *id = gear_head(option->scenario, gear)->id;
    part_append(words, "; %s", GEAR_WORDS[gear_kind(gear)]);
    if (roof && gear_kind(gear) == GEAR_PV && !isnan(roof->azimuth_deg)) {
        part_append(words, " facing %s,", BEARINGS[lround(roof->azimuth_deg / 45) % 8]);
    } else if (id) {
        part_append(words, " \"%s\"", id);
    }
    const Problem *problem = option->year->problem;
    for (const Plant *plant = problem->plants; plant < problem->plants + problem->plant_count; plant++) {
        if (plant->gear == gear && !plant->metered) {
            double kwh = 0;
            for (int t = 0; t < problem->slots; t++) {
                kwh += plant->yield[t] * problem->hours / option->scenario->year.span_years;
            }
            part_append(words, " giving %s kWh a year for each kW,", money_grouped(round(kwh / 10) * 10, 0).text);
        }
    }
    const Battery *battery = gear_battery(option->scenario, gear);
    if (battery && battery->standby_w > 0) {
        part_append(words, " drawing %s W on standby,", number_label(battery->standby_w, 0).text);
    }
    if (purchase->ageing > 0) {
        part_append(words, " fading %s a year", describe_percent(purchase->ageing).text);
    } else {
        part_append(words, " never fading");
    }
    if (purchase->life_years > 0 && purchase->life_years < terms.finance.years + terms.finance.replace_in_last_year) {
        part_append(words, " and replaced after %d years for %s", purchase->life_years,
                    result_money(words->result, price).text);
    }
}

static Label drift_words(double growth) {
    return growth == 0
               ? label_format("stays the same")
               : label_format("%s %s a year", growth > 0 ? "rises" : "falls", describe_percent(fabs(growth)).text);
}

void describe_payment(Text *out, const char *currency, const Payment *payment, int years) {
    int last = int_min(payment->until_year, years);
    text_format(out, "%s, %s %s", payment->name, money_label(currency, fabs(payment->amount), 0).text,
                payment->amount < 0 ? "received" : "paid");
    if (last == payment->from_year) {
        text_format(out, last ? " in year %d" : " at the start", last);
    } else {
        text_format(out, " a year from year %d to %d", payment->from_year, last);
    }
    if (last > payment->from_year && payment->growth != 0) {
        text_format(out, ", which %s", drift_words(payment->growth).text);
    }
}

static void add_fuels_and_payments(Part *words, const Comparison *comparison, const Candidate *option) {
    static const char *const DEVICES[] = {"car", "heat pump", "tank"};
    const Scenario *scenario = option->scenario;
    Terms terms = terms_of(scenario);
    terms_add_fuels(&terms, comparison->today->scenario);
    for (int place = 0; place < terms.fuel_count; place++) {
        part_append(words, "; a price of %s that %s", terms.fuels[place].name,
                    drift_words(terms_fuel_growth(&terms, place)).text);
    }
    for (int i = ASSET_CAR; i < MOST_ASSETS; i++) {
        const Asset *piece = &option->investment.assets[i];
        if (piece->life_years > 0 && piece->price > 0) {
            part_append(words, "; a %s that lasts %d years and costs %s to renew", DEVICES[i - ASSET_CAR],
                        piece->life_years, result_money(words->result, piece->price).text);
        }
    }
    for (size_t i = 0; i < scenario->payment_count; i++) {
        if (terms.paid_with[i] == MOST_GEAR || option->added.size[terms.paid_with[i]] > 0) {
            Text payment = {0};
            describe_payment(&payment, words->result->currency, &scenario->payments[i], terms.finance.years);
            part_append(words, "; %s", payment.chars);
            text_free(&payment);
        }
    }
    if (terms.finance.salvage && option->appraisal.life_left >= 0.5) {
        part_append(words, "; %s for the life that is left at the end",
                    result_money(words->result, option->appraisal.life_left).text);
    }
}

void describe_assumptions(Part *parent, const Comparison *comparison, const Candidate *option) {
    Result *result = parent->result;
    Terms terms = terms_of(option->scenario);
    const Finance *finance = &terms.finance;
    Part *words = part_paragraph(
        parent, "%s assumes%s: a controller that knows %s; a discount rate of %s", describe_name(result, option),
        option->year->problem->synthetic || comparison->today->year->problem->synthetic ? ", on synthetic data" : "",
        option->scenario->year.foresight == FORESIGHT_PERFECT ? "the future" : "the day ahead",
        describe_percent(finance->discount_rate).text);
    add_growth(words, option);
    double upkeep = 0;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        if (option->added.size[gear] > 0) {
            add_gear(words, option, gear);
            upkeep += option->investment.assets[gear].price * terms.purchases[gear].upkeep;
        }
    }
    if (!design_is_empty(option->added)) {
        part_append(words, upkeep > 0 ? "; upkeep of %s a year" : "; no upkeep",
                    money_label(result->currency, upkeep, 0).text);
    }
    double more_kwh = option->year->total.load_kwh - comparison->today->year->total.load_kwh;
    if (fabs(more_kwh) >= 50) {
        part_append(words, "; %s kWh a year %s use", money_grouped(round(fabs(more_kwh) / 10) * 10, 0).text,
                    more_kwh > 0 ? "more" : "less");
    }
    add_fuels_and_payments(words, comparison, option);
    double other = option->investment.yearly_cost;
    if (other != 0) {
        part_append(words, "; %s a year %s on other things, which does not grow",
                    result_money(result, fabs(other)).text, other > 0 ? "more" : "less");
    }
    if (finance->loan_share > 0 && option->investment.outlay > 0) {
        part_append(words, "; %s borrowed at %s over %d years, which the worth counts as %s at the end of each year",
                    describe_percent(finance->loan_share).text, describe_percent(finance->loan_rate).text,
                    finance->loan_years,
                    result_money(result, option->appraisal.first_payments - option->investment.instalments).text);
    }
    part_append(words, ".");
}

/* Anyone divides the price by the yearly saving. Where the payback is over half a year longer, this says why. */
static void add_slow_payback(Part *parent, const Candidate *option) {
    static const char *const COSTS[CASH_ITEMS] = {[CASH_LOAN] = "interest on the loan",
                                                  [CASH_PAYMENTS] = "later payments",
                                                  [CASH_UPKEEP] = "upkeep",
                                                  [CASH_REPLACEMENTS] = "replacements"};
    const Appraisal *appraisal = &option->appraisal;
    double plain_years = appraisal->outlay / option->yearly_saving;
    if (!(plain_years > 0 && plain_years < appraisal->years) || appraisal->simple_payback_years <= plain_years + 0.5) {
        return;
    }
    int years = isnan(appraisal->simple_payback_years) ? appraisal->years : (int)ceil(appraisal->simple_payback_years);
    double saved = 0;
    Text causes = {0};
    for (CashItem item = 0; item < CASH_ITEMS; item++) {
        double sum = 0;
        for (int year = 1; year <= years; year++) {
            sum += option->cash_flow.items[year][item];
        }
        saved += item < CASH_PURCHASE ? sum : 0;
        describe_add_once(&causes, COSTS[item] && sum < 0 ? COSTS[item] : "");
    }
    describe_add_once(&causes, saved < years * option->yearly_saving - 1 ? "a saving that shrinks" : "");
    if (causes.length > 0) {
        part_sentence(parent, "The price is %s years of today's saving, but the payback also counts %s.",
                      number_label(plain_years, 1).text, causes.chars);
    }
    text_free(&causes);
}

void describe_better_on_timers(Part *words, const Comparison *comparison, const Candidate *option) {
    const Candidate *today = comparison->today;
    if (option->shipped_appraisal.npv >= option->appraisal.npv + 1 && today->shipped_bill > today->bill) {
        part_append(words,
                    " It looks better with timers only because today's bill is then %s a year higher, which leaves "
                    "more to save.",
                    result_money(words->result, today->shipped_bill - today->bill).text);
    }
}

void describe_side_figures(Part *parent, const Comparison *comparison, const Candidate *option) {
    const Timer *timer = &option->shipped.timer;
    Part *words = part_paragraph(
        parent, "Smart control plans around prices and weather. With timers alone, nothing is planned ahead");
    if (timer->battery != TIMER_OFF || timer->car) {
        part_append(words, ", and a timer from %s to %s charges %s%s%s", clock_label(timer->from).text,
                    clock_label(timer->until).text, timer->car ? "the car" : "",
                    timer->car && timer->battery != TIMER_OFF ? " and " : "",
                    timer->battery == TIMER_IN_WINTER  ? "the battery in the darker half of the year"
                    : timer->battery == TIMER_ALL_YEAR ? "the battery"
                                                       : "");
    }
    part_append(words, ".%s", isnan(option->shipped_bill) ? " That would break a limit, so it has no bill." : "");
    describe_better_on_timers(words, comparison, option);
    add_slow_payback(parent, option);
    part_sentence(parent, "CO2 is counted at %s kg for each kWh bought, less those sold.",
                  number_label(comparison->today->scenario->compare.co2_kg_per_kwh, 3).text);
    for (const Candidate *home = comparison->today; home; home = home == option ? NULL : option) {
        for (const Fuel *fuel = home->scenario->fuels; fuel < home->scenario->fuels + home->scenario->fuel_count;
             fuel++) {
            if (home == comparison->today || !scenario_fuel(comparison->today->scenario, fuel->head.id)) {
                part_sentence(parent,
                              isnan(fuel->co2_kg_per_kwh) ? "That of %s is not given, and is left out."
                                                          : "%s counts %s kg a kWh.",
                              fuel->name, number_label(fuel->co2_kg_per_kwh, 3).text);
            }
        }
    }
    if (!isnan(option->shipped.backup_hours)) {
        part_sentence(parent,
                      "The power cut finds the battery full, with no sun and no car; it needs a backup switch.");
    }
}
