/* The report's chapter on what could go wrong, what is assumed, and where the data comes from. */
#include "offpeak/view/report/chapters.h"

#include "offpeak/base/number.h"
#include "offpeak/io/scenario/example_rates.h"
#include "offpeak/model/series/source.h"
#include "offpeak/view/describe/option.h"

#include <math.h>
#include <string.h>

static Label percent(double share) {
    return describe_percent(fabs(share));
}

static const char *outcome(const Story *story, double npv) {
    return result_format(story->result, "it %s %s", npv < 0 ? "loses" : "is worth", story_sum(story, fabs(npv)).text);
}

static Label drift(double growth) {
    return fabs(growth) < 1e-9 ? label_format("stay the same")
                               : label_format("%s by %s a year", growth > 0 ? "rise" : "fall", percent(growth).text);
}

static const char *guess_condition(Result *result, Guess guess, double value) {
    switch (guess) {
    case GUESS_TIMES:
        return result_format(result, "you use %s %s by day than a typical home", percent(value - 1).text,
                             value < 1 ? "less" : "more");
    case GUESS_SUN:
        return result_format(result, "the sun is %s %s than we guessed", percent(value).text,
                             value < 0 ? "weaker" : "stronger");
    case GUESS_TEMPERATURE:
        return result_format(result, "it is %s °C %s than we guessed", number_label(fabs(value), 1).text,
                             value < 0 ? "colder" : "warmer");
    default:
        return result_format(result, "you use %s %s than we estimated on the days without readings",
                             percent(value - 1).text, value < 1 ? "less" : "more");
    }
}

static const char *condition(const Story *story, Doubt doubt, double value) {
    Result *result = story->result;
    if (doubt >= DOUBT_GUESS) {
        return guess_condition(result, (Guess)(doubt - DOUBT_GUESS), value);
    }
    const char *way = value < 1 ? "less" : "more";
    switch (doubt) {
    case DOUBT_GROWTH:
        return result_format(result, "prices %s", drift(value).text);
    case DOUBT_FUEL:
        return result_format(result, "fuel prices alone %s", drift(value).text);
    case DOUBT_EXPORT:
        return result_format(result, "what you sell earns %s %s", percent(value - 1).text, way);
    case DOUBT_LIFE:
        return result_format(result, "the battery lasts %.0f years", value);
    case DOUBT_CONTROL:
        return value < 1 ? result_format(result, "a real controller gets only %s of what perfect planning saves",
                                         percent(value).text)
                         : "the controller plans perfectly";
    default:
        return result_format(result, "you make %s %s electricity", percent(value - 1).text, way);
    }
}

static void add_swings(Part *chapter, const Story *story) {
    const Candidate *option = story->subject;
    const Outlook *outlook = &option->outlook;
    Part *section = part_group(chapter, NULL, NULL);
    part_paragraph(section, "Over %s, %s %s. Each of these could change that, the weightiest first:",
                   story_years(option->appraisal.years).text,
                   story->best ? "the recommendation" : result_format(story->result, "“%s”", option->variant.name),
                   outcome(story, option->appraisal.npv) + strlen("it "));
    for (const Swing *swing = outlook->swings; swing < outlook->swings + outlook->swing_count; swing++) {
        if (fabs(swing->npv_at_low - swing->npv_at_high) < 1) {
            continue;
        }
        bool low_is_worse = swing->npv_at_low < swing->npv_at_high;
        part_line(section, "If %s, %s. If %s, %s.",
                  condition(story, swing->doubt, low_is_worse ? swing->low : swing->high),
                  outcome(story, fmin(swing->npv_at_low, swing->npv_at_high)),
                  condition(story, swing->doubt, low_is_worse ? swing->high : swing->low),
                  outcome(story, fmax(swing->npv_at_low, swing->npv_at_high)));
    }
    if (fabs(option->shipped_appraisal.npv - option->appraisal.npv) >= 1) {
        Part *words = part_line(section, "With timers alone in place of smart control, in today's home too, %s.",
                                outcome(story, option->shipped_appraisal.npv));
        describe_better_on_timers(words, story->findings->comparison, option);
    }
    if (option->appraisal.outlay > 0 && option->paying_price > 0) {
        part_line(section, "The price could change: it pays at a price up to %s.", story_paying_price(story, option));
    }
    part_line(section, "How much you use, or the terms of a tariff, could change, and neither was varied.");
}

static void add_equipment(Part *list, const Story *story, const Candidate *option) {
    static const char *const names[GEAR_KINDS] = {"The solar panels", "The wind turbine", "The battery"};
    Terms terms = terms_of(option->scenario);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        const Purchase *purchase = &terms.purchases[gear];
        double price = option->investment.assets[gear].price;
        const char *s = gear_kind(gear) == GEAR_PV ? "" : "s";
        if (option->added.size[gear] <= 0) {
            continue;
        }
        Part *words = part_line(list, "%s%s ", names[gear_kind(gear)], story_which(story, option->scenario, gear));
        if (purchase->ageing > 0) {
            part_append(words, "fade%s by %s a year", s, percent(purchase->ageing).text);
        } else {
            part_append(words, "never fade%s", s);
        }
        part_append(words, ", need%s %s", s,
                    purchase->upkeep > 0
                        ? label_format("%s of upkeep a year", story_sum(story, price * purchase->upkeep).text).text
                        : "no upkeep");
        if (purchase->life_years > 0 &&
            purchase->life_years < terms.finance.years + terms.finance.replace_in_last_year) {
            part_append(words, ", and %s replaced after %s for %s.", *s ? "is" : "are",
                        story_years(purchase->life_years).text, story_sum(story, price).text);
        } else {
            part_append(words, ", and last%s the whole %s.", s, story_years(terms.finance.years).text);
        }
    }
    static const char *const devices[MOST_ASSETS - ASSET_CAR] = {"car", "heat pump", "hot water tank"};
    for (int i = ASSET_CAR; i < MOST_ASSETS; i++) {
        const Asset *piece = &option->investment.assets[i];
        if (piece->life_years > 0 && piece->price > 0) {
            part_line(list, "The %s lasts %s, and costs %s to replace.", devices[i - ASSET_CAR],
                      story_years(piece->life_years).text, story_sum(story, piece->price).text);
        }
    }
}

static void add_finance(Part *list, const Story *story, const Candidate *option) {
    const Finance *finance = &option->scenario->finance;
    double bought = finance_import_growth(finance);
    double sold = finance_export_growth(finance);
    Part *words = part_line(list, "Electricity prices %s", drift(bought).text);
    part_append(words, sold == bought ? "." : "; those that you are paid %s.", drift(sold).text);
    part_line(
        list,
        "Money is counted over %s. All sums are in the money of their year, inflation included. In the worth, each "
        "year's counts for %s less than the year before's.",
        story_years(finance->years).text, percent(finance->discount_rate).text);
    if (finance->loan_share > 0 && option->appraisal.outlay > 0) {
        part_line(list, "%s of the price is borrowed at %s over %s.", percent(finance->loan_share).text,
                  percent(finance->loan_rate).text, story_years(finance->loan_years).text);
    }
    Terms terms = terms_of(option->scenario);
    terms_add_fuels(&terms, story->today->scenario);
    for (int place = 0; place < terms.fuel_count; place++) {
        part_line(list, "The prices of %s %s.", terms.fuels[place].name, drift(terms_fuel_growth(&terms, place)).text);
    }
    for (size_t i = 0; i < terms.payment_count; i++) {
        if (terms.paid_with[i] != MOST_GEAR && option->added.size[terms.paid_with[i]] <= 0) {
            continue;
        }
        Text payment = {0};
        describe_payment(&payment, story->result->currency, &terms.payments[i], finance->years);
        part_line(list, "A payment: %s.", payment.chars);
        text_free(&payment);
    }
    add_equipment(list, story, option);
    if (finance->salvage && option->appraisal.life_left >= 0.5) {
        part_line(list, "The life that is left in the equipment at the end adds %s to the worth.",
                  story_sum(story, option->appraisal.life_left).text);
    }
    part_line(list, "Sums that span years are given as calculated, but cannot be known that closely.");
}

static void add_later_changes(Part *list, const Story *story, const Scenario *home) {
    for (const Scenario *phase = home->next; phase; phase = phase->next) {
        const Later *later = phase->begun_by;
        part_line(list, "From %s comes “%s”%s. %s", date_words(later->from).text, later->name,
                  report_later_words(story, home, later),
                  story->subject ? "The years from then on were planned again."
                                 : "The bills in this report are those before it.");
    }
}

static void add_assumptions(Part *chapter, const Story *story) {
    const Candidate *option = story->subject ? story->subject : story->today;
    const Horizon *horizon = &story->findings->today->plan->problem->horizon;
    Part *list = part_group(chapter, NULL, "What we assumed");
    part_line(list, "We planned the home from %s to %s, in steps of %s%s.", date_words(horizon->date).text,
              date_words(horizon->date + horizon->days - 1).text, duration_label(horizon->step_minutes).text,
              !story->subject                  ? ""
              : story->subject->scenario->next ? ", and took later years to be like that, but for these changes"
                                               : ", and took every later year to be like that");
    if (option) {
        add_later_changes(list, story, option->scenario);
    }
    const Problem *problem = option ? option->year->problem : NULL;
    if (problem && (problem->store_count > 0 || problem_has_free_runs(problem))) {
        part_line(list, "Every bill, today's too, counts on smart control, which plans ahead and knows %s.",
                  option->scenario->year.foresight == FORESIGHT_PERFECT
                      ? "prices, weather and use in advance. A real controller does a little worse"
                      : "each day's prices and forecast");
    }
    if (story->subject) {
        add_finance(list, story, story->subject);
    }
}

/* The labels of the example rates in one of the home's series; "" for none. */
static const char *examples_in(const Story *story, const Scenario *home, const Series *series) {
    const char *key = series == &home->grid.import_price   ? "import_price"
                      : series == &home->grid.export_price ? "export_price"
                                                           : NULL;
    return key ? example_rates_words(home->tariff.example_rates, key, &story->result->arena) : "";
}

static const char *typed_words(const Story *story, const Scenario *home, const Series *series) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < (series->form == SERIES_BANDS ? series->bands.count : series->values.count); i++) {
        double value = series->form == SERIES_BANDS ? series->bands.items[i].value : series->values.items[i];
        low = fmin(low, value);
        high = fmax(high, value);
    }
    const char *currency = story->result->currency;
    if (series->quantity != QUANTITY_IMPORT_PRICE && series->quantity != QUANTITY_EXPORT_PRICE) {
        return low == high ? "was given to us as one figure for all hours"
                           : "was given to us as a daily pattern, which repeats";
    }
    for (const Fuel *fuel = home->fuels; fuel < home->fuels + home->fuel_count; fuel++) {
        if (series == &fuel->price && low == high) {
            return result_format(story->result, "was given to us as %s", fuel_price_label(fuel, currency, low).text);
        }
    }
    const char *rates = low == high ? result_format(story->result, "%s a kWh", money_price(currency, low).text)
                                    : result_format(story->result, "%s to %s a kWh, by the time of day",
                                                    money_price(currency, low).text, money_price(currency, high).text);
    const char *examples = examples_in(story, home, series);
    return *examples ? result_format(story->result, "is taken as %s; we were not given %s, and used an example", rates,
                                     examples)
                     : result_format(story->result, "was given to us as %s", rates);
}

static const char *origin_words(const Story *story, const Scenario *home, const Series *series) {
    if (!series->source) {
        return series->form == SERIES_VALUES || series->form == SERIES_BANDS ? typed_words(story, home, series) : NULL;
    }
    if (source_is_synthetic(series->source)) {
        return "is synthetic: made up to be typical, not measured";
    }
    Text words = {0};
    source_describe(series->source, &words);
    const char *name = text_chars(&words);
    for (const char *at = name; *at && *at != '('; at++) {
        name = *at == '/' ? at + 1 : name;
    }
    const char *kept = strchr(name, '[') || strchr(name, '@') ? "is worked out from the data that the appendix lists"
                                                              : result_format(story->result, "comes from %s", name);
    text_free(&words);
    return kept;
}

/* A series that the home does not use has no sentence. */
static const char *sentence_on(const Story *story, const Scenario *home, const char *subject, const Series *series) {
    const char *words = series ? origin_words(story, home, series) : NULL;
    return words ? result_format(story->result, "%s %s.", subject, words) : "";
}

/* Without its first letter; NULL past the last. An index stands for the same thing in every home. */
static const char *source_sentence(const Story *story, const Scenario *home, size_t index) {
    const struct {
        const char *subject;
        const Series *series;
    } all[] = {{"he price that you pay", &home->grid.import_price},
               {"he price that you are paid", &home->grid.export_price},
               {"he home's everyday use", &home->load.power_kw},
               {"he home's metered use", &home->meter.file},
               {"he measured output of the panels", &home->meter.generation},
               {"he outdoor temperature", &home->room.outdoor_c}};
    if (index < COUNT_OF(all)) {
        return sentence_on(story, home, all[index].subject, all[index].series);
    }
    index -= COUNT_OF(all);
    if (index < MOST_GEAR) {
        const Generator *piece = gear_generator(home, (Gear)index);
        return sentence_on(story, home,
                           result_format(story->result, "he output of the %s%s",
                                         gear_kind((Gear)index) == GEAR_PV ? "solar panels" : "wind turbine",
                                         story_which(story, home, (Gear)index)),
                           piece && generator_peak_kw(piece) > 0 ? &piece->yield : NULL);
    }
    index -= MOST_GEAR;
    if (index < home->fuel_count) {
        const Fuel *fuel = &home->fuels[index];
        return sentence_on(story, home, result_format(story->result, "he price of %s", fuel->name), &fuel->price);
    }
    return index < MOST_FUELS ? "" : NULL;
}

static void add_sources(Part *chapter, const Story *story) {
    Part *list = part_group(chapter, NULL, "Where the data comes from");
    const Scenario *today = story->today ? story->today->scenario : story->findings->home;
    const char *was = NULL;
    for (size_t i = 0; (was = source_sentence(story, today, i)); i++) {
        const char *now = story->subject ? source_sentence(story, story->subject->scenario, i) : "";
        if (*was) {
            part_line(list, "T%s", was);
        }
        if (*now && strcmp(was, now) != 0) {
            part_line(list, "With %s, t%s", story->best ? "the recommendation" : "the nearest option", now);
        }
    }
    part_line(list, "All else was given to us, or is a usual value or an example; the appendix lists the inputs and "
                    "names the examples.");
    if (story->subject && !design_is_empty(story->subject->added)) {
        part_paragraph(list, "This report is a calculation from those figures. It is no survey of the roof or the "
                             "wiring, and no guarantee.");
    }
}

void report_doubts(Part *top, const Story *story) {
    Part *chapter = part_group(top, NULL, story->subject ? "What could go wrong" : "What these figures rest on");
    if (story->subject) {
        add_swings(chapter, story);
    }
    add_assumptions(chapter, story);
    add_sources(chapter, story);
}
