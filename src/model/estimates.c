#include "offpeak/model/estimates.h"

#include "offpeak/base/number.h"
#include "offpeak/model/series/filling.h"
#include "offpeak/model/series/meter_record.h"

/* From about half a year, the worst errors measured pass a quarter; see offpeak-data(7). */
static const double MUCH = 0.45;

Estimates estimates_over(const Scenario *scenario, const Horizon *horizon, bool *estimated) {
    const MeterRecord *meter = scenario->meter.record;
    Estimates estimates = {.use_share = filling_share(scenario->data.tracks, horizon, PATTERN_USE, estimated),
                           .pv_share = filling_share(scenario->data.tracks, horizon, PATTERN_SUN, estimated),
                           .price_share = filling_share(scenario->data.tracks, horizon, PATTERN_PRICE, estimated),
                           .meter_only = meter && meter->import.export_kw && !meter->generation_kw};
    for (const TrackInUse *used = scenario->data.tracks; used; used = used->next) {
        estimates.shaped = estimates.shaped || used->shaped;
    }
    /* The days that a file lacks have their shares above. */
    for (Guess guess = 0; guess < GUESS_DAYS; guess++) {
        estimates.guessed[guess] = guess_is_made(scenario, guess);
        estimates.by_latitude =
            estimates.by_latitude || (estimates.guessed[guess] && guess_is_by_latitude(scenario, guess));
    }
    const Site *site = &scenario->data.site;
    estimates.has_climate = site->monthly_temperature_c.count && site->monthly_sun_kwh_m2.count;
    for (int m = 0; estimates.has_climate && m < MONTHS_PER_YEAR; m++) {
        estimates.climate.temperature_c[m] = site->monthly_temperature_c.items[m];
        estimates.climate.sun_kwh_m2[m] = site->monthly_sun_kwh_m2.items[m];
    }
    estimates.from_bills = scenario->bills.in_use;
    return estimates;
}

Estimates estimates_of_year(const Scenario *scenario) {
    Horizon horizon = year_horizon(scenario);
    return estimates_over(scenario, &horizon, NULL);
}

Estimates estimates_join(Estimates a, Estimates b) {
    Estimates both = {.use_share = number_max(a.use_share, b.use_share),
                      .pv_share = number_max(a.pv_share, b.pv_share),
                      .price_share = number_max(a.price_share, b.price_share),
                      .shaped = a.shaped || b.shaped,
                      .meter_only = a.meter_only || b.meter_only,
                      .by_latitude = a.by_latitude || b.by_latitude,
                      .from_bills = a.from_bills || b.from_bills,
                      .climate = a.has_climate ? a.climate : b.climate,
                      .has_climate = a.has_climate || b.has_climate};
    for (Guess guess = 0; guess < GUESS_DAYS; guess++) {
        both.guessed[guess] = a.guessed[guess] || b.guessed[guess];
    }
    return both;
}

bool estimates_any(Estimates estimates) {
    return estimates.use_share + estimates.pv_share + estimates.price_share > 0 || estimates.shaped;
}

static Label share_label(double share) {
    return share >= 1 ? label_format("all")
           : share < 0.001
               ? label_format("under 0.1%%")
               : label_format("%s%%", number_label(share * 100, share < 0.095 || share > 0.99 ? 1 : 0).text);
}

void estimates_describe(Estimates estimates, Text *out) {
    const struct {
        double share;
        const char *name;
    } parts[] = {
        {estimates.use_share, "the use"}, {estimates.pv_share, "the PV"}, {estimates.price_share, "the prices"}};
    size_t start = out->length;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i].share > 0) {
            text_format(out, "%s%s of %s", out->length == start ? "Estimated where the files have no values: " : ", ",
                        share_label(parts[i].share).text, parts[i].name);
        }
    }
    text_add(out, out->length > start ? "." : "");
    if (number_max(estimates.use_share, estimates.pv_share) > MUCH) {
        text_add(out, " That can put the figures out by a quarter or more.");
    }
    if (estimates.shaped) {
        text_format(out, "%sA file has only daily or monthly totals, so its hours are a typical day's.",
                    out->length > start ? " " : "");
    }
}

void estimates_describe_guesses(Estimates estimates, Text *out) {
    bool sun = estimates.guessed[GUESS_SUN];
    bool air = estimates.guessed[GUESS_TEMPERATURE];
    bool times = estimates.guessed[GUESS_TIMES];
    text_add(out, sun || air || times ? "Guessed: " : "");
    if (sun || air) {
        text_format(out, "%s, from %s%s",
                    sun && air ? "the weather"
                    : sun      ? "the sun"
                               : "the temperatures",
                    estimates.by_latitude ? "the latitude alone" : "an AI model's climate estimate",
                    times ? "; " : ".");
    }
    if (times) {
        text_format(out, "when power is used%s.", estimates.from_bills ? ", though its total is the bills'" : "");
    }
}
