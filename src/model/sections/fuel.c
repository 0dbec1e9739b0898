#include "offpeak/model/scenario.h"

#include <math.h>

static const Field FIELDS[] = {
    {FIELD(Fuel, name, "Name", TEXT), .help = "Its line on the bill."},
    {FIELD(Fuel, price, "Price", SERIES), RANGE_COST, .quantity = QUANTITY_IMPORT_PRICE, .required = true,
     .help = "For each kWh, with tax. A therm is 29.3 kWh, a cubic metre of gas 10.5 and a litre of oil 10."},
    {FIELD(Fuel, kwh_per_year, "Yearly use", NUMBER), RANGE("kWh", 0, 1e8, 500), .fallback = "0",
     .help = "What is burnt in a year, beyond what this home's devices account for."},
    {FIELD(Fuel, standing_charge_per_day, "Standing charge", NUMBER), RANGE("money/day", 0, 1e6, 0.05), .fallback = "0",
     .help = "Paid each day for as long as the home has this supply."},
    {FIELD(Fuel, co2_kg_per_kwh, "CO2", NUMBER), RANGE("kg/kWh", 0, 2, 0.01),
     .help = "About 0.18 for gas, 0.25 for heating oil and 0.24 for petrol. Without it, none is counted."},
    {FIELD(Fuel, growth, "Price growth", SHARE), RANGE("%", -0.2, 0.5, 0.005),
     .help = "How much its price and standing charge rise each year. Without it, as other energy prices do."},
};

static void check(Scenario *scenario, SectionHead *head, Diagnostics *diags) {
    (void)scenario, (void)diags;
    Fuel *fuel = (Fuel *)head;
    fuel->name = fuel->name ? fuel->name : head->id;
}

const Section section_fuel = {"fuel", "Fuel", SECTION_FIELDS(FIELDS),
                              SECTION_REPEATED(Fuel, fuels, fuel_count, MOST_FUELS), .check = check};

const Fuel *scenario_fuel(const Scenario *scenario, const char *id) {
    for (size_t i = 0; i < scenario->fuel_count; i++) {
        if (text_equal(scenario->fuels[i].head.id, id)) {
            return &scenario->fuels[i];
        }
    }
    return NULL;
}

void burner_check(const Scenario *scenario, const SectionHead *head, const BurnerKeys *burner, Diagnostics *diags) {
    if (burner->fuel && !scenario_fuel(scenario, burner->fuel)) {
        diag_error(diags, scenario_origin(scenario, head, "fuel"),
                   "there is no [fuel.%s]; add that section with its price, or clear this key", burner->fuel);
    } else if (burner->fuel && isnan(burner->fuel_kw)) {
        diag_error(diags, scenario_origin(scenario, head, "fuel_kw"),
                   "missing; add the most that it gives from its fuel, such as 20 for a boiler");
    } else if (!burner->fuel && !isnan(burner->fuel_kw)) {
        diag_warn(diags, scenario_origin(scenario, head, "fuel_kw"),
                  "is not used without fuel; name a [fuel.ID] there");
    }
}
