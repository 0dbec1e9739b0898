#include "offpeak/model/scenario.h"

#include <string.h>

static const Field OPTION[] = {
    {FIELD(HomeOption, name, "Name", TEXT), .help = "What to call it."},
    {FIELD(HomeOption, price, "Price", NUMBER), RANGE("money", 0, 1e11, 100),
     .help = "All that you pay at the start, after any grant. Without it, the unit costs of what is added."},
    {FIELD(HomeOption, yearly_cost, "Other yearly cost", NUMBER), RANGE("money", -1e10, 1e10, 50), .fallback = "0",
     .help = "Anything else that changes each year, and stays the same sum. For gas or petrol, use a fuel instead."},
    {FIELD(HomeOption, yearly_co2_kg, "Other yearly CO2", NUMBER), RANGE("kg", -1e9, 1e9, 100), .fallback = "0",
     .help = "The same for CO2: about 0.2 kg for a kWh of gas, and 2.3 kg for a litre of petrol."},
    {FIELD(HomeOption, without, "Goes without", NAMES),
     .help = "Parts of the home that it leaves out, typed as in the file: \"tank, appliance.dryer\"."},
};

static const Field COMPARE[] = {
    {FIELD(CompareSettings, growth_range, "Price growth, ±", SHARE), RANGE("%", 0, 0.2, 0.005), .fallback = "2%",
     .help = "Prices may grow this much faster or slower each year."},
    {FIELD(CompareSettings, export_range, "Export price, ±", SHARE), RANGE_SHARE(0.05), .fallback = "50%",
     .help = "The export price may be this share higher or lower."},
    {FIELD(CompareSettings, life_range, "Battery life, ±", SHARE), RANGE("%", 0, 0.9, 0.05), .fallback = "25%",
     .help = "A new battery may last this share longer or shorter."},
    {FIELD(CompareSettings, yield_range, "Yield, ±", SHARE), RANGE("%", 0, 0.5, 0.01), .fallback = "10%",
     .help = "New panels or a new turbine may give this share more or less."},
    {FIELD(CompareSettings, control_range, "Real controller, −", SHARE), RANGE_SHARE(0.05),
     .help =
         "The share of smart control's saving that a real one may miss. Without it 20%, or 51% under peak charges."},
    {FIELD(CompareSettings, daytime_range, "Daytime use, ±", SHARE), RANGE("%", 0, 0.9, 0.05),
     .help = "A synthetic load may use this share more or less from 09:00 to 17:00. Without it 65%."},
    {FIELD(CompareSettings, sun_range, "Guessed sun, ±", SHARE), RANGE("%", 0, 0.5, 0.01),
     .help = "A guessed sun may be this share stronger or weaker. Without it 7%, or 15% without a town."},
    {FIELD(CompareSettings, temperature_range_c, "Guessed temperature, ±", NUMBER), RANGE("°C", 0, 10, 0.5),
     .help = "A guessed climate may be this much warmer or colder. Without it 1.2 °C, or 3 °C without a town."},
    {FIELD(CompareSettings, estimated_range, "Missing days, ±", SHARE), RANGE_SHARE(0.05),
     .help = "The use on days that a file lacks may be this share higher or lower. Without it 25%."},
    {FIELD(CompareSettings, co2_kg_per_kwh, "CO2 of grid power", NUMBER), RANGE("kg/kWh", 0, 2, 0.01),
     .fallback = "0.25",
     .help = "Counted for what is bought, and taken off for what is sold. Your supplier states it."},
};

bool option_change(const Setting *setting, Arena *arena, Setting *change) {
    const char *dot = setting->key ? setting_key_dot(setting->key) : NULL;
    if (dot) {
        *change = (Setting){arena_slice(arena, setting->key, (size_t)(dot - setting->key)), dot + 1, setting->value,
                            setting->file, setting->line};
    }
    return dot != NULL;
}

bool section_holds_changes(const Section *section) {
    return section == &section_option || section == &section_later;
}

size_t section_changes(const Scenario *scenario, const SectionHead *head, NameList without, Arena *arena,
                       Setting *changes) {
    Origin origin = scenario_origin(scenario, head, "without");
    size_t count = 0;
    for (size_t i = 0; i < without.count; i++) {
        changes[count++] = (Setting){without.items[i], SETTING_DROPS_SECTION, "", origin.file, origin.line};
    }
    for (size_t i = 0; i < scenario->setting_count; i++) {
        count += text_equal(scenario->settings[i].section, head->name) &&
                 option_change(&scenario->settings[i], arena, &changes[count]);
    }
    return count;
}

bool section_is_aside(const Section *section) {
    static const char *const ASIDE[] = {"option", "offer", "case", "compare", "risk", "swarm", "report"};
    for (size_t i = 0; section && i < COUNT_OF(ASIDE); i++) {
        if (strcmp(section->name, ASIDE[i]) == 0) {
            return true;
        }
    }
    return false;
}

const Section section_option = {"option", "Option", SECTION_FIELDS(OPTION),
                                SECTION_REPEATED(HomeOption, options, option_count, MOST_OPTIONS)};
const Section section_compare = {"compare", "How sure", SECTION_FIELDS(COMPARE),
                                 SECTION_ONCE(CompareSettings, compare)};
