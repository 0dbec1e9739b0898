#include "offpeak/io/scenario_tariff.h"

#include "offpeak/base/number.h"

#include <string.h>

static bool left_out(const Scenario *scenario, const char *key) {
    return !scenario_setting(scenario, "tariff", key);
}

static bool changes_by_month(const Rates *rates) {
    bool changes = false;
    for (int month = 1; month < 12; month++) {
        StepList tiers = rates->tiers[month];
        changes = changes || rates->peak_charge_per_kw[month] != rates->peak_charge_per_kw[0] ||
                  tiers.count != rates->tiers[0].count;
        for (size_t i = 0; !changes && i < tiers.count; i++) {
            changes = tiers.items[i].from != rates->tiers[0].items[i].from ||
                      tiers.items[i].value != rates->tiers[0].items[i].value;
        }
    }
    return changes;
}

static void take_export(Scenario *scenario, const Rates *rates, const Source *source, Text *taken) {
    Series *export = &scenario->grid.export_price;
    if (export->form != SERIES_ABSENT || !left_out(scenario, "net_metering")) {
        return;
    }
    if (rates->sells) {
        Source *sell = ARENA_COPY(&scenario->arena, Source, source, 1);
        *sell = (Source){
            SOURCE_RATES,   source->description, .track = source->track, .rates = &rates->sell, .daily_mean = NAN,
            .variation = 1, .scale = 1};
        export->form = SERIES_FILE;
        export->name = source->track.name;
        export->source = sell;
        text_add(taken, ", its sell rates as the export price");
    } else if (rates->net_metering) {
        static const double nothing = 0;
        export->form = SERIES_VALUES;
        export->values = (NumberList){&nothing, 1};
        scenario->tariff.net_metering = true;
        text_add(taken, ", net metering");
    }
}

void scenario_take_tariff(Scenario *scenario, const Rates *rates, const Source *source, Diagnostics *diags) {
    Tariff *tariff = &scenario->tariff;
    int month = date_to_civil(scenario->general.date).month - 1;
    Origin origin = scenario->grid.import_price.origin;
    Text taken = {0};
    if (left_out(scenario, "standing_charge_per_day") && rates->standing_charge_per_day > 0) {
        tariff->standing_charge_per_day = rates->standing_charge_per_day;
        text_format(&taken, ", a standing charge of %s a day", number_label(rates->standing_charge_per_day, 4).text);
    }
    if (left_out(scenario, "tiers") && rates->tiers[month].count > 0) {
        if (left_out(scenario, "billing_period") || tariff->billing_period == rates->billing_period) {
            Step *steps = ARENA_COPY(&scenario->arena, Step, rates->tiers[month].items, rates->tiers[month].count);
            for (size_t i = 0; i < rates->tiers[month].count; i++) {
                steps[i].value *= number_max(source->scale, 0);
            }
            tariff->tiers = (StepList){steps, rates->tiers[month].count};
            tariff->billing_period = rates->billing_period;
            text_format(&taken, ", %zu tiers by the %s", tariff->tiers.count,
                        rates->billing_period == BILLING_DAY ? "day" : "month");
        } else {
            diag_warn(diags, origin, "the tariff's tiers are left out, because [tariff] billing_period is not theirs");
        }
    }
    if (left_out(scenario, "peak_charge_per_kw") && rates->peak_charge_per_kw[month] > 0) {
        tariff->peak_charge_per_kw = rates->peak_charge_per_kw[month];
        text_format(&taken, ", a peak charge of %s a kW", number_label(tariff->peak_charge_per_kw, 4).text);
    }
    take_export(scenario, rates, source, &taken);
    if (taken.length > 0) {
        diag_warn(diags, origin, "also taken from %s: %s", source->track.name, text_chars(&taken) + 2);
    }
    if (changes_by_month(rates)) {
        diag_warn(diags, origin,
                  "the tariff's tiers or peak charge change with the season; those of %s hold for every planned day",
                  date_label(scenario->general.date).text);
    }
    text_free(&taken);
}
