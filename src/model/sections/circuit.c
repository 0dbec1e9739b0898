#include "offpeak/model/scenario.h"

#include <string.h>

static const Field FIELDS[] = {
    {FIELD(Circuit, name, "Name", TEXT), .help = "Its line on the bill."},
    {FIELD(Circuit, import_price, "Import price", SERIES), RANGE_PRICE, .quantity = QUANTITY_IMPORT_PRICE,
     .required = true, .help = "What a kWh costs on this meter: a price, bands or a file."},
    {"devices", "Feeds", FIELD_TEXT, offsetof(Circuit, feeds),
     .help = "Which of ev, tank, room and the flexible appliances it feeds, such as \"tank ev\"."},
    {FIELD(Circuit, power_kw, "Fixed load", SERIES), RANGE_KW(0.1), .quantity = QUANTITY_LOAD, .fallback = "0",
     .help = "What it draws that nobody plans: a power, bands, or a meter's file."},
    {FIELD(Circuit, import_limit_kw, "Import limit", SERIES), RANGE_KW(0.1), .quantity = QUANTITY_LIMIT,
     .help = "The most that it may draw; 0 in the hours in which the supplier switches it off."},
    {FIELD(Circuit, standing_charge_per_day, "Standing charge", NUMBER), RANGE("money/day", 0, 1e6, 0.05),
     .fallback = "0", .help = "Paid each day for this meter."},
    {FIELD(Circuit, enabled, "In use", SWITCH), .fallback = "yes",
     .help = "With no, its devices are on the house's meter, and its fixed load is left out."},
};

const Circuit *circuit_of(const Scenario *scenario, const char *section) {
    for (const Circuit *circuit = scenario->circuits; circuit < scenario->circuits + scenario->circuit_count;
         circuit++) {
        for (size_t i = 0; circuit->enabled && i < circuit->devices.count; i++) {
            if (text_equal(circuit->devices.items[i], section)) {
                return circuit;
            }
        }
    }
    return NULL;
}

/* NULL where a circuit can feed it; else why not. */
static const char *fault_of(const Scenario *scenario, const char *name) {
    const Section *section = section_find(name);
    const SectionHead *head = NULL;
    if (section != &section_car && section != &section_tank && section != &section_room &&
        section != &section_appliance) {
        return "is nothing that a circuit can feed; name ev, tank, room or a flexible appliance";
    }
    for (size_t i = 0; (head = scenario_section(scenario, section, i)); i++) {
        if (head->name && text_equal(head->name, name)) {
            break;
        }
    }
    if (head && section == &section_car && ((const Car *)head)->mode != CAR_CHARGE) {
        return "cannot give power to the house from a meter of its own; set its mode to charge";
    }
    if (head && section == &section_appliance && ((const Appliance *)head)->kind != KIND_FLEXIBLE) {
        return "runs at a set power; make its kind flexible, or give its times as this circuit's power_kw";
    }
    return NULL;
}

static bool is_written(const Scenario *scenario, const char *name) {
    bool written = false;
    for (size_t i = 0; i < scenario->setting_count; i++) {
        written = written || text_equal(scenario->settings[i].section, name);
    }
    return written;
}

static void check(Scenario *scenario, SectionHead *head, Diagnostics *diags) {
    Circuit *circuit = (Circuit *)head;
    Arena *arena = &scenario->arena;
    Origin origin = scenario_origin(scenario, head, "devices");
    char *rest = circuit->feeds ? arena_text(arena, circuit->feeds) : NULL;
    const char **names = ARENA_NEW(arena, const char *, rest ? strlen(rest) : 0);
    circuit->name = circuit->name ? circuit->name : head->id;
    circuit->devices.items = names;
    while (rest) {
        const char *name = strsep(&rest, ", ");
        name = scenario_appliance(scenario, name) ? arena_format(arena, "appliance.%s", name) : name;
        const char *fault = circuit->enabled && circuit_of(scenario, name) ? "is on a circuit already; name it once"
                                                                           : fault_of(scenario, name);
        if (*name && fault) {
            diag_error(diags, origin, "%s %s", name, fault);
        } else if (*name && !is_written(scenario, name) && scenario->settings_dropped == 0) {
            diag_warn(diags, origin, "the home has no [%s] to put on this circuit", name);
        }
        if (*name && !fault) {
            names[circuit->devices.count++] = name;
        }
    }
}

const Section section_circuit = {"circuit", "Second meter", SECTION_FIELDS(FIELDS),
                                 SECTION_REPEATED(Circuit, circuits, circuit_count, MOST_CIRCUITS), .check = check};
