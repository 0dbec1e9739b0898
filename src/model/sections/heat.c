#include "offpeak/model/scenario.h"

#include <math.h>

#define RANGE_WATER RANGE("°C", 0, 100, 1)
#define RANGE_AIR RANGE("°C", -70, 70, 0.5)

#define RATED_COP(Owner)                                                                                               \
    {                                                                                                                  \
        FIELD(Owner, rated_cop, "Rated heat per kWh", NUMBER), RANGE("", 1, 10, 0.1),                                  \
            .fallback = "3.9",                                                                                         \
            .help = "The data sheet's COP: kWh of heat for a kWh of power, at 7 °C outdoors and a flow of 35 °C."    \
    }

static const Field TANK[] = {
    {FIELD(Tank, volume_l, "Volume", NUMBER), RANGE("L", 5, 1e5, 10), .required = true,
     .help = "The water that the tank holds."},
    {FIELD(Tank, power_kw, "Heater power", NUMBER), RANGE_KW(0.1), .required = true,
     .help = "The electric power of its heater; 0 where a boiler alone heats."},
    {FIELD(Tank, draws, "Draws", AMOUNTS), RANGE("L", 0, 1e5, 0),
     .help = "Litres at the tap, such as \"50 at 07:00, 80 at 19:30 on weekends\"."},
    {FIELD(Tank, min_c, "Lowest temperature", SERIES), RANGE_WATER, .fallback = "45",
     .help = "It is kept above this; bands may vary it over the day."},
    {FIELD(Tank, max_c, "Highest temperature", NUMBER), RANGE_WATER, .fallback = "70",
     .help = "It is never heated above this."},
    {FIELD(Tank, thermostat_c, "Thermostat", NUMBER), RANGE_WATER, .fallback = "55",
     .help = "What a plain thermostat would hold: the baseline for savings."},
    {FIELD(Tank, initial_c, "At the start", NUMBER), RANGE_WATER, .help = "Without it, the thermostat's temperature."},
    {FIELD(Tank, cop, "Heat per kWh (COP)", NUMBER), RANGE("", 0.1, 10, 0.1), .fallback = "1",
     .help = "Heat for each kWh of power: 1 for an element, about 3 for a heat pump."},
    {FIELD(Tank, outdoor_c, "Heat pump's air", SERIES), RANGE_AIR, .quantity = QUANTITY_TEMPERATURE,
     .help = "For a heat pump: the outdoor temperature, which its heat per kWh then follows."},
    RATED_COP(Tank),
    {FIELD(Tank, loss_w_per_k, "Loss", NUMBER), RANGE("W/K", 0, 100, 0.1), .fallback = "1.5",
     .help = "Heat lost for each degree above its surroundings."},
    {FIELD(Tank, ambient_c, "Surroundings", NUMBER), RANGE_AIR, .fallback = "18", .help = "The air around the tank."},
    {FIELD(Tank, draw_c, "At the tap", NUMBER), RANGE_WATER, .fallback = "40",
     .help = "The temperature of the drawn litres, mixed with cold."},
    {FIELD(Tank, inlet_c, "Cold water", NUMBER), RANGE_WATER, .fallback = "12",
     .help = "The temperature of the mains water."},
    BURNER_FIELDS(Tank, "Boiler", "a boiler that can heat it too", "90%"),
    {FIELD(Tank, life_years, "Life", INTEGER), RANGE("years", 0, 200, 1), .fallback = "0",
     .help = "An option that adds it buys it again after so many years; 0 for never."},
    {FIELD(Tank, enabled, "In use", SWITCH), .fallback = "yes", .help = "With no, the home is planned without it."},
};

/* A COP is fixed by cop, or follows the weather from rated_cop once `key` is given. Says which key goes unused. */
static void check_cop(const Scenario *scenario, const SectionHead *head, const char *key, bool cools,
                      Diagnostics *diags) {
    bool follows = scenario_setting(scenario, head->name, key);
    if (follows && !cools && scenario_setting(scenario, head->name, "cop")) {
        diag_warn(diags, scenario_origin(scenario, head, "cop"),
                  "is not used: with %s the COP follows the weather; give the data sheet's as rated_cop", key);
    } else if (!follows && scenario_setting(scenario, head->name, "rated_cop")) {
        diag_warn(diags, scenario_origin(scenario, head, "rated_cop"),
                  "is not used without %s; until then cop holds in all weather", key);
    }
}

static void check_room(Scenario *scenario, SectionHead *head, Diagnostics *diags) {
    const Room *room = &scenario->room;
    check_cop(scenario, head, "flow_c", room->mode != ROOM_HEAT && isnan(room->rated_cooling_cop), diags);
    if (!isnan(room->mild_flow_c) && room->flow_c.form == SERIES_ABSENT) {
        diag_warn(diags, scenario_origin(scenario, head, "mild_flow_c"),
                  "is not used without flow_c, the flow temperature in the coldest weather");
    }
    if (room->mode == ROOM_COOL && !isnan(room->rated_cooling_cop) && scenario_setting(scenario, head->name, "cop")) {
        diag_warn(diags, scenario_origin(scenario, head, "cop"), "is not used beside rated_cooling_cop");
    }
    burner_check(scenario, head, &room->burner, diags);
}

static void check_tank(Scenario *scenario, SectionHead *head, Diagnostics *diags) {
    Tank *tank = &scenario->tank;
    check_cop(scenario, head, "outdoor_c", false, diags);
    burner_check(scenario, head, &tank->burner, diags);
    tank->thermostat_c = fmin(tank->thermostat_c, tank->max_c);
    if (tank->draw_c < tank->inlet_c) {
        diag_error(diags, scenario_origin(scenario, head, "draw_c"), "is below inlet_c; give at least %g",
                   tank->inlet_c);
    }
}

static const char *const MODES[] = {"heat", "cool", "auto", NULL};

static const Field ROOM[] = {
    {FIELD(Room, power_kw, "Heat pump power", NUMBER), RANGE_KW(0.1), .required = true,
     .help = "The electric power of the heat pump; 0 where a boiler alone heats."},
    {FIELD(Room, mode, "Mode", CHOICE), .choices = MODES, .fallback = "heat",
     .help = "auto cools on days when the room would settle above the middle of its band."},
    {FIELD(Room, outdoor_c, "Outdoor temperature", SERIES), RANGE_AIR, .quantity = QUANTITY_TEMPERATURE,
     .required = true, .help = "A temperature, a day's values, a weather file, or synthetic."},
    {FIELD(Room, min_c, "Lowest temperature", SERIES), RANGE_AIR, .fallback = "20",
     .help = "The comfort band's lower edge, such as \"17 from 23:00, 20 from 07:00\"."},
    {FIELD(Room, max_c, "Highest temperature", SERIES), RANGE_AIR, .fallback = "24",
     .help = "The comfort band's upper edge."},
    {FIELD(Room, loss_kw_per_k, "Heat loss", NUMBER), RANGE("kW/K", 0, 100, 0.01), .required = true,
     .help = "Heat lost for each degree above outdoors; 0.1 to 0.3 for a house."},
    {FIELD(Room, capacity_kwh_per_k, "Heat capacity", NUMBER), RANGE("kWh/K", 0.05, 1e4, 0.5), .required = true,
     .help = "Heat that warms the building by a degree; 3 to 15 for a house."},
    {FIELD(Room, cop, "Heat per kWh (COP)", SERIES), RANGE("", 0.1, 10, 0.1), .fallback = "3",
     .help = "Heat moved for each kWh of power. With a flow temperature, only while cooling."},
    {FIELD(Room, flow_c, "Flow temperature", SERIES), RANGE("°C", 20, 80, 1),
     .help = "Makes the heat per kWh follow the weather: about 35 for floor heating, 45 to 55 for radiators."},
    {FIELD(Room, mild_flow_c, "Flow in mild weather", NUMBER), RANGE("°C", 20, 80, 1),
     .help = "With weather compensation: the flow at 15 °C outdoors, often 30. It rises as the air gets colder."},
    {FIELD(Room, design_c, "Full flow at", NUMBER), RANGE("°C", -60, 10, 1), .fallback = "-3",
     .help = "With weather compensation: the outdoor temperature at which the full flow temperature is reached."},
    RATED_COP(Room),
    {FIELD(Room, rated_cooling_cop, "Rated cooling per kWh", NUMBER), RANGE("", 1, 10, 0.1),
     .help = "The data sheet's COP: kWh of cooling for a kWh of power, at 35 °C outdoors. An EER of 11 is 3.2."},
    {FIELD(Room, gains_kw, "Free heat", SERIES), RANGE_KW(0.1), .fallback = "0",
     .help = "Heat from people, devices and the sun."},
    {FIELD(Room, thermostat_c, "Thermostat", SERIES), RANGE_AIR,
     .help = "The baseline's setting. Without it, the edge of the band."},
    {FIELD(Room, initial_c, "At the start", NUMBER), RANGE_AIR, .help = "Without it, the thermostat's temperature."},
    BURNER_FIELDS(Room, "Boiler", "a boiler that can heat it too", "90%"),
    {FIELD(Room, life_years, "Life", INTEGER), RANGE("years", 0, 200, 1), .fallback = "0",
     .help = "An option that adds it buys it again after so many years; 0 for never."},
    {FIELD(Room, enabled, "In use", SWITCH), .fallback = "yes", .help = "With no, the home is planned without it."},
};

const Section section_tank = {"tank", "Hot water", SECTION_FIELDS(TANK), SECTION_ONCE(Tank, tank), .check = check_tank};
const Section section_room = {"room", "Heat pump", SECTION_FIELDS(ROOM), SECTION_ONCE(Room, room), .check = check_room};
