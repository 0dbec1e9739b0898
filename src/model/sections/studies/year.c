#include "offpeak/model/scenario.h"

static const char *const FORESIGHTS[] = {"perfect", "day-ahead", NULL};

static const Field YEAR[] = {
    {FIELD(YearSettings, foresight, "Foresight", CHOICE), .choices = FORESIGHTS, .fallback = "perfect",
     .help = "day-ahead plans each day knowing only that day's prices and forecast."},
    {FIELD(YearSettings, span_years, "Years planned", INTEGER), RANGE("years", 1, 10, 1), .fallback = "1",
     .help = "More years of data to plan over; results are yearly means."},
};

#define AS_AT_HOME "As in [tariff]. Without it, the home's."

static const Field OFFER[] = {
    {FIELD(Offer, name, "Name", TEXT), .help = "Shown when tariffs are compared over the year."},
    {FIELD(Offer, import_price, "Import price", SERIES), RANGE_PRICE, .quantity = QUANTITY_IMPORT_PRICE,
     .required = true, .help = "As in [grid]."},
    {FIELD(Offer, export_price, "Export price", SERIES), RANGE_PRICE, .quantity = QUANTITY_EXPORT_PRICE,
     .help = "As in [grid]. Without it nothing is exported."},
    {FIELD(Offer, standing_charge_per_day, "Standing charge", NUMBER), RANGE("money/day", 0, 1e6, 0.05),
     .fallback = "0", .help = "As in [tariff]."},
    {FIELD(Offer, tiers, "Tiers", STEPS), RANGE("money/kWh", 0, 1e5, 0), .help = "As in [tariff]."},
    {FIELD(Offer, net_metering, "Net metering", SWITCH), .fallback = "no", .help = "As in [tariff]."},
    {FIELD(Offer, peak_charge_per_kw, "Peak charge", NUMBER), RANGE("money/kW", 0, 1e6, 0.5), .fallback = "0",
     .help = "As in [tariff]."},
    {FIELD(Offer, standing_charge_per_month, "Monthly charge", NUMBER), RANGE("money", 0, 1e7, 1), .fallback = "0",
     .help = "As in [tariff]."},
    {FIELD(Offer, charges, "Charges in force", NAMES), .help = "IDs of [charge.ID], or none. Without it, the home's."},
    {FIELD(Offer, billing_period, "Billing period", CHOICE), .choices = BILLING_PERIODS, .help = AS_AT_HOME},
    {FIELD(Offer, credit, "Credit", CHOICE), .choices = CREDITS, .help = AS_AT_HOME},
    {FIELD(Offer, true_up, "True-up month", CHOICE), .choices = TRUE_UPS, .help = AS_AT_HOME},
    {FIELD(Offer, minimum_charge, "Minimum bill", NUMBER), RANGE("money", 0, 1e7, 1), .help = AS_AT_HOME},
    {FIELD(Offer, sell_all, "Sell all generation", SWITCH), .help = AS_AT_HOME},
};

const Section section_year = {"year", "Year", SECTION_FIELDS(YEAR), SECTION_ONCE(YearSettings, year)};
const Section section_offer = {"offer", "Other tariff", SECTION_FIELDS(OFFER),
                               SECTION_REPEATED(Offer, offers, offer_count, MOST_OFFERS)};

Horizon year_horizon(const Scenario *scenario) {
    const General *general = &scenario->general;
    CivilDate end = date_to_civil(general->date);
    end.year += scenario->year.span_years;
    return horizon_make(general->timezone, general->date, 0, date_from_civil(end) - general->date,
                        general->step_minutes);
}

const Generator *year_seasonless_generator(const Scenario *scenario) {
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        const Generator *generator = gear_generator(scenario, gear);
        if (generator && generator->head.name && generator->enabled && generator->yield.form == SERIES_VALUES) {
            return generator;
        }
    }
    return NULL;
}

void year_check_seasons(const Scenario *scenario, Diagnostics *diags) {
    const Generator *generator = year_seasonless_generator(scenario);
    if (generator) {
        diag_warn(diags, generator->yield.origin,
                  "one day's yield repeats all year; for seasons, give a weather file or synthetic");
    }
}

size_t offer_changes(const Scenario *scenario, const Offer *offer, Setting *changes) {
    size_t count = 0;
    for (const Field *field = OFFER + 1; field < OFFER + COUNT_OF(OFFER); field++) {
        const Setting *given = scenario_setting(scenario, offer->head.name, field->key);
        if (!given && field->offset >= offsetof(Offer, charges)) {
            continue;
        }
        changes[count++] = (Setting){section_field(&section_grid, field->key) ? "grid" : "tariff", field->key,
                                     given ? given->value : "", scenario->file, given ? given->line : offer->head.line};
    }
    return count;
}
