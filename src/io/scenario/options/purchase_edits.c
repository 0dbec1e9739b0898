#include "offpeak/io/scenario/options/purchase_edits.h"

#include "offpeak/base/number.h"

#include <math.h>

const char *const HEATING_FUELS[] = {"gas", "oil", "lpg", NULL};
const char *const FUEL_UNITS[] = {"kWh", "therms", "m3", "litres", "gallons", NULL};

/* Gross calorific values, by which fuel is billed, and the CO2 of burning it. They are rounded from the UK
 * government's conversion factors for company reporting; a cubic metre of gas varies from 9.8 to 11.5 kWh. */
static const struct {
    const char *section;
    const char *name;
    double kwh_per_litre; /* of the liquid; for gas, of a thousandth of a cubic metre */
    const char *co2_kg_per_kwh;
} FUELS[FUEL_KINDS] = {{"fuel.gas", "Gas", 0.0105, "0.18"},
                       {"fuel.oil", "Heating oil", 10.3, "0.25"},
                       {"fuel.lpg", "LPG", 7.1, "0.21"},
                       {"fuel.petrol", "Petrol", 9.5, "0.24"}};

static const double KWH_PER_THERM = 29.3071;
static const double KWH_PER_CUBIC_METRE_OF_LPG_VAPOUR = 26;

static double kwh_per_unit(FuelUse use) {
    double litre = FUELS[use.kind].kwh_per_litre;
    switch (use.unit) {
    case IN_THERMS:
        return KWH_PER_THERM;
    case IN_CUBIC_METRES:
        return use.kind == FUEL_LPG ? KWH_PER_CUBIC_METRE_OF_LPG_VAPOUR : 1000 * litre;
    case IN_LITRES:
        return litre;
    case IN_US_GALLONS:
        return LITRES_PER_US_GALLON * litre;
    default:
        return 1;
    }
}

double fuel_use_kwh(FuelUse use) {
    return use.amount * kwh_per_unit(use);
}

static bool is_burnt_by_a_device(const Document *document, const char *section) {
    size_t count = 0;
    const Setting *settings = document_settings(document, &count);
    bool burnt = false;
    for (const Setting *setting = settings; setting < settings + count; setting++) {
        burnt = burnt || (setting->key && text_equal(setting->key, "fuel") &&
                          text_equal(label_format("fuel.%s", setting->value).text, section));
    }
    return burnt;
}

void edit_set_fuel(Document *document, FuelUse use) {
    const char *section = FUELS[use.kind].section;
    if (use.amount == 0 && !is_burnt_by_a_device(document, section)) {
        document_remove_section(document, section);
        return;
    }
    if (!document_has_section(document, section)) {
        document_set(document, section, "name", FUELS[use.kind].name);
        document_set(document, section, "co2_kg_per_kwh", FUELS[use.kind].co2_kg_per_kwh);
    }
    document_set(document, section, "price", number_label(use.price / kwh_per_unit(use), 6).text);
    document_set(document, section, "kwh_per_year", number_label(fuel_use_kwh(use), 0).text);
    if (kwh_per_unit(use) != 1) {
        document_set(document, section, "billed_in", FUEL_UNITS[use.unit]);
        document_set(document, section, "kwh_per_unit", number_label(kwh_per_unit(use), 4).text);
    }
    if (use.standing_charge_per_day > 0 || document_get(document, section, "standing_charge_per_day")) {
        document_set(document, section, "standing_charge_per_day", number_label(use.standing_charge_per_day, 6).text);
    }
}

static Label per_cent(double share) {
    return label_format("%s%%", number_label(100 * share, 4).text);
}

void edit_finance_option(Document *document, const char *option, const Financing *financing) {
    if (!isnan(financing->price)) {
        document_set(document, option, "price", number_label(financing->price, 2).text);
    }
    if (financing->grant > 0) {
        document_set(document, option, "payment.grant.amount", number_label(-financing->grant, 2).text);
        document_set(document, option, "payment.grant.from_year", "0");
        document_set(document, option, "payment.grant.until_year", "0");
    }
    if (financing->loan_years > 0) {
        double granted = financing->price > 0 ? number_min(1, financing->grant / financing->price) : 0;
        document_set(document, option, "finance.loan_share", per_cent(1 - granted).text);
        document_set(document, option, "finance.loan_rate", per_cent(financing->loan_rate).text);
        document_set(document, option, "finance.loan_years", label_format("%d", financing->loan_years).text);
    }
    if (financing->monthly_lease > 0) {
        document_set(document, option, "payment.lease.amount", number_label(12 * financing->monthly_lease, 2).text);
        document_set(document, option, "payment.lease.growth", per_cent(financing->lease_growth).text);
    }
}
