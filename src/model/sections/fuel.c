#include "offpeak/model/scenario.h"

#include "offpeak/base/money.h"

#include <math.h>
#include <string.h>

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
    {FIELD(Fuel, billed_in, "Billed in", TEXT), .help = "The unit in which a report gives it, such as litres."},
    {FIELD(Fuel, kwh_per_unit, "One such unit holds", NUMBER), RANGE("kWh", 0.001, 1e5, 0.1),
     .help = "It only turns kWh into that unit, and changes no sum."},
};

static void check(Scenario *scenario, SectionHead *head, Diagnostics *diags) {
    Fuel *fuel = (Fuel *)head;
    if (fuel->billed_in && isnan(fuel->kwh_per_unit)) {
        diag_warn(diags, scenario_origin(scenario, head, "billed_in"),
                  "is not used without kwh_per_unit; give that, such as 9.5 for a litre of petrol");
        fuel->billed_in = NULL;
    }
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

Label fuel_amount_label(const Fuel *fuel, double kwh) {
    return label_format("%s %s", money_grouped(fuel->billed_in ? kwh / fuel->kwh_per_unit : kwh, 0).text,
                        fuel->billed_in ? fuel->billed_in : "kWh");
}

Label fuel_price_label(const Fuel *fuel, const char *currency, double price) {
    const char *unit = fuel->billed_in ? fuel->billed_in : "kWh";
    int length = (int)strlen(unit);
    length -= length > 1 && unit[length - 1] == 's';
    return label_format(
        "%s a %.*s",
        money_price(currency, fuel->billed_in ? round(price * fuel->kwh_per_unit * 1e3) / 1e3 : price).text, length,
        unit);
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
