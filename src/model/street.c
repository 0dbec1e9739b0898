#include "offpeak/model/scenario.h"

static const Field STREET[] = {
    {FIELD(Street, alpha, "Price slope", SERIES), RANGE("money/kWh²", 0, 1e5, 0.01), .required = true,
     .help = "A slot's price is this times the street's kWh in that slot."},
};

static const Field HOME[] = {
    {FIELD(Home, scenario, "Scenario", PATH), .required = true, .help = "The file that describes this home."},
    {FIELD(Home, count, "Count", INTEGER), RANGE("", 1, 10000, 1), .fallback = "1",
     .help = "How many such homes the street has."},
};

const Section section_street = {"street", "Street", SECTION_FIELDS(STREET), SECTION_ONCE(Street, street)};
const Section section_home = {"home", "Home", SECTION_FIELDS(HOME), SECTION_REPEATED(Home, homes, home_count, 2000)};
