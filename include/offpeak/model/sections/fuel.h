/* [fuel.ID]: gas, oil, petrol or anything else that the home burns and pays for. */
#ifndef OFFPEAK_MODEL_SECTIONS_FUEL_H
#define OFFPEAK_MODEL_SECTIONS_FUEL_H

#include "offpeak/model/section.h"
#include "offpeak/model/series/series.h"

enum { MOST_FUELS = 4 };

typedef struct {
    SectionHead head;
    const char *name; /* its ID where the file gives none */
    Series price;
    double kwh_per_year;
    double standing_charge_per_day;
    double co2_kg_per_kwh; /* NAN when not given */
    double growth;         /* NAN where price_growth gives it */
    const char *billed_in; /* "litres", for people alone; NULL for kWh */
    double kwh_per_unit;   /* NAN when not given */
} Fuel;

extern const Section section_fuel;

/* NULL for none. */
const Fuel *scenario_fuel(const Scenario *scenario, const char *id);

/* So many kWh of it, in the unit of its bills: "1,023 litres". */
Label fuel_amount_label(const Fuel *fuel, double kwh);

/* A price for a kWh of it, likewise: "£1.40 a litre". */
Label fuel_price_label(const Fuel *fuel, const char *currency, double price);

/* A boiler or a generator: a second source for what a section needs. */
typedef struct {
    const char *fuel; /* the ID of a [fuel.ID]; NULL for none */
    double fuel_kw;   /* the most heat or power that it gives */
    double fuel_efficiency;
} BurnerKeys;

#define BURNER_FIELDS(Owner, noun, role, efficiency)                                                                   \
    {"fuel", noun "'s fuel", FIELD_TEXT, offsetof(Owner, burner.fuel),                                                 \
     .help = "For " role ": the ID of the fuel that it burns, such as gas."},                                          \
        {"fuel_kw",    noun "'s power",                                                                                \
         FIELD_NUMBER, offsetof(Owner, burner.fuel_kw),                                                                \
         RANGE_KW(1),  .help = "The most that it gives."},                                                             \
    {                                                                                                                  \
        "fuel_efficiency", noun "'s efficiency", FIELD_SHARE, offsetof(Owner, burner.fuel_efficiency),                 \
            RANGE("%", 0.05, 1.2, 0.01), .fallback = (efficiency), .help = "What it gives for each kWh of fuel."       \
    }

void burner_check(const Scenario *scenario, const SectionHead *head, const BurnerKeys *burner, Diagnostics *diags);

#endif
