#include "offpeak/ui/dialogs/option_questions.h"

#include "offpeak/base/money.h"
#include "offpeak/base/number.h"
#include "offpeak/io/scenario/edits.h"
#include "offpeak/io/scenario/heat_pump_fit.h"
#include "offpeak/io/scenario/options/option_edits.h"
#include "offpeak/io/scenario/options/purchase_edits.h"
#include "offpeak/model/typed.h"
#include "offpeak/ui/widgets/form.h"

#include <math.h>
#include <string.h>

typedef enum { PAY_CASH, PAY_LOAN, PAY_LEASE } Paying;
typedef enum { FACING_BOTH_SIDES = 8, FACING_AS_BEFORE } Facing; /* after the eight BEARINGS */
typedef enum { IN_KM, IN_MILES } DistanceUnit;

typedef struct {
    SectionHead head;
    const char *name;
    double pv_kw;
    double pv_kwh;
    Facing facing;
    double battery_kwh;
    double standby_w;
    double price;
    double grant;
    Paying paying;
    double loan_rate;
    int loan_years;
    double monthly;
    double rise;
    int life_years;
    FuelKind fuel;
    double used;
    FuelUnit unit;
    double unit_price;
    double standing;
    double still_used;
    double distance;
    DistanceUnit distance_unit;
    double litres_per_100_km;
    double miles_per_gallon;
} Answers;

/* A round figure for a gas or oil boiler in use, between an old one's 75% and a condensing one's 92%. */
static const double BOILER_EFFICIENCY = 0.85;
enum { HEAT_PUMP_LIFE_YEARS = 20 };

static const char *const FACINGS[] = {"north", "north-east", "east",          "south-east",      "south", "south-west",
                                      "west",  "north-west", "east and west", "as my panels do", NULL};
static const char *const PAYING[] = {"cash", "loan", "lease", NULL};
static const char *const DISTANCE_UNITS[] = {"km", "miles", NULL};

#define PRICE_FIELD(words)                                                                                             \
    { FIELD(Answers, price, "Price", NUMBER), RANGE("money", 0, 1e11, 100), .help = (words) }
#define GRANT_FIELD                                                                                                    \
    {                                                                                                                  \
        FIELD(Answers, grant, "Grant", NUMBER), RANGE("money", 0, 1e11, 100),                                          \
            .fallback = "0",                                                                                           \
            .help = "What you get back of that price. It is given once, and not again for a replacement."              \
    }
#define LIFE_FIELD(years)                                                                                              \
    {                                                                                                                  \
        FIELD(Answers, life_years, "Life", INTEGER), RANGE("years", 1, 100, 1),                                        \
            .fallback = (years), .help = "After so many years it is bought again, at that price."                      \
    }
#define NAME_FIELD                                                                                                     \
    { FIELD(Answers, name, "Name", TEXT), .help = "What to call it, such as the installer's name." }

static const Field QUOTE[] = {
    {FIELD(Answers, pv_kw, "New panels", NUMBER), RANGE_KW(0.5), .fallback = "0",
     .help = "The peak power on the quote, on top of any that you have; 0 for none."},
    {FIELD(Answers, battery_kwh, "New battery", NUMBER), RANGE_KWH(1), .fallback = "0",
     .help = "The capacity on the quote, on top of any that you have; 0 for none."},
    PRICE_FIELD("With tax, before any grant. For a lease, what you pay at the start."),
    {FIELD(Answers, pv_kwh, "Panels make", NUMBER), RANGE("kWh a year", 1, 1e7, 100),
     .help = "The first year's yield on the quote. It knows your roof and its shade, which a guess does not."},
    {FIELD(Answers, facing, "Panels face", CHOICE), .choices = FACINGS,
     .help = "The way that their roof slopes down. With east and west, half go on each side."},
    NAME_FIELD,
    GRANT_FIELD,
    {FIELD(Answers, paying, "Paid by", CHOICE), .choices = PAYING, .fallback = "cash",
     .help =
         "A loan borrows the price less the grant. A lease is paid each month, for all the years that are counted."},
    {FIELD(Answers, loan_rate, "Loan rate", SHARE), RANGE("%", 0, 1, 0.005), .fallback = "6%",
     .help = "The loan's yearly interest, with its fees (APR)."},
    {FIELD(Answers, loan_years, "Loan term", INTEGER), RANGE("years", 1, MOST_YEARS, 1), .fallback = "10",
     .help = "It is repaid in equal sums over so many years."},
    {FIELD(Answers, monthly, "Lease a month", NUMBER), RANGE("money", 0, 1e9, 10), .required = true,
     .help = "The first year's monthly payment."},
    {FIELD(Answers, rise, "Rises each year by", SHARE), RANGE("%", 0, 0.5, 0.005), .fallback = "0",
     .help = "Contracts call this the escalator; 3% is common."},
    {FIELD(Answers, standby_w, "Battery standby", NUMBER), RANGE("W", 0, 1e4, 5), .fallback = "70",
     .help =
         "What it draws all the time, with its inverter. Two logged batteries lost 70 W; yours may lose far less."}};

static const Field HEAT_PUMP[] = {PRICE_FIELD("Before any grant, and less a new boiler if you would have to buy one."),
                                  GRANT_FIELD,
                                  {FIELD(Answers, fuel, "You heat with", CHOICE), .choices = HEATING_FUELS,
                                   .fallback = "gas", .help = "The fuel that it replaces. It joins today's bill."},
                                  {FIELD(Answers, unit, "Billed in", CHOICE), .choices = FUEL_UNITS, .fallback = "kWh",
                                   .help = "The unit on your bill; m3 is cubic metres."},
                                  {FIELD(Answers, used, "Used in a year", NUMBER), RANGE("", 1, 1e7, 100),
                                   .required = true, .help = "All of that fuel, from your bills."},
                                  {FIELD(Answers, unit_price, "Its price", NUMBER), RANGE("money", 0, 1e6, 0.01),
                                   .required = true, .help = "For one such unit, with tax."},
                                  {FIELD(Answers, standing, "Standing charge", NUMBER),
                                   RANGE("money/day", 0, 1e6, 0.05), .fallback = "0",
                                   .help = "The fixed part of that bill. It goes if the supply does."},
                                  {FIELD(Answers, still_used, "Still used afterwards", NUMBER), RANGE("", 0, 1e7, 100),
                                   .fallback = "0", .help = "For cooking, say. With 0, the supply is given up."},
                                  LIFE_FIELD("20"),
                                  NAME_FIELD};

static const Field CAR[] = {
    PRICE_FIELD("What it costs more than the car that you would have, with its charger."),
    {FIELD(Answers, distance, "Yearly distance", NUMBER), RANGE("", 1, 1e5, 1000), .required = true,
     .help = "All of it is charged at home."},
    {FIELD(Answers, distance_unit, "Counted in", CHOICE), .choices = DISTANCE_UNITS, .fallback = "km",
     .help = "The unit of that distance."},
    {FIELD(Answers, litres_per_100_km, "Today's car burns", NUMBER), RANGE("litres/100 km", 1, 50, 0.5),
     .fallback = "6.5", .help = "Petrol or diesel. That fuel joins today's bill."},
    {FIELD(Answers, miles_per_gallon, "Today's car does", NUMBER), RANGE("mpg", 5, 200, 1), .fallback = "40",
     .help = "American gallons where money is in US dollars, and else imperial ones. That fuel joins today's bill."},
    {FIELD(Answers, unit_price, "Its fuel's price", NUMBER), RANGE("money", 0, 1e6, 0.05), .required = true,
     .help = "At the pump, with tax."},
    GRANT_FIELD,
    LIFE_FIELD("15"),
    NAME_FIELD};

static const Field COOLING[] = {PRICE_FIELD("With its fitting. You will see what it costs to run."), LIFE_FIELD("15"),
                                NAME_FIELD};

static const Section TABLES[ASK_KINDS] = {
    {"quote", "A quote", SECTION_FIELDS(QUOTE), .size = sizeof(Answers)},
    {"heat-pump", "Heat pump", SECTION_FIELDS(HEAT_PUMP), .size = sizeof(Answers)},
    {"car", "Electric car", SECTION_FIELDS(CAR), .size = sizeof(Answers)},
    {"cooling", "Air conditioner", SECTION_FIELDS(COOLING), .size = sizeof(Answers)}};

/* Those that cannot be read yet stay at their defaults. */
static Answers read_answers(const Document *answers, const Section *table, Arena *arena) {
    Answers read = {.price = NAN};
    Text complaint = {0};
    for (const Field *field = table->fields; field < table->fields + table->field_count; field++) {
        const char *value = edit_value(answers, table->name, field, table);
        if (value) {
            field_parse(field, value, &read.head, arena, &complaint);
        }
    }
    text_free(&complaint);
    read.name = read.name ? read.name : table->label;
    return read;
}

static bool is_american(const Document *answers) {
    const char *currency = document_get(answers, TABLES[ASK_CAR].name, "currency");
    return currency && text_equal(currency, "USD");
}

/* Some questions follow from the answers to others. */
static bool is_asked(const Document *answers, const Answers *read, const Field *field) {
    switch (field->offset) {
    case offsetof(Answers, pv_kwh):
        return read->pv_kw > 0 &&
               !(read->facing == FACING_AS_BEFORE && document_get(answers, TABLES[ASK_QUOTE].name, "shares_yield"));
    case offsetof(Answers, facing):
        return read->pv_kw > 0;
    case offsetof(Answers, standby_w):
        return read->battery_kwh > 0 && !document_get(answers, TABLES[ASK_QUOTE].name, "has_battery");
    case offsetof(Answers, loan_rate):
    case offsetof(Answers, loan_years):
        return read->paying == PAY_LOAN;
    case offsetof(Answers, monthly):
    case offsetof(Answers, rise):
        return read->paying == PAY_LEASE;
    case offsetof(Answers, litres_per_100_km):
        return read->distance_unit == IN_KM;
    case offsetof(Answers, miles_per_gallon):
        return read->distance_unit == IN_MILES;
    default:
        return true;
    }
}

/* The unit of a question that takes it from another's answer. */
static const char *unit_of(const Form *form, const Answers *read, const Field *field, Arena *arena) {
    const char *fuel = form->table == &TABLES[ASK_HEAT_PUMP] ? FUEL_UNITS[read->unit]
                       : is_american(form->answers)          ? "gallons"
                                                             : "litres";
    switch (field->offset) {
    case offsetof(Answers, used):
    case offsetof(Answers, still_used):
        return fuel;
    case offsetof(Answers, unit_price):
        return arena_format(arena, "money/%.*s", (int)strlen(fuel) - (fuel[strlen(fuel) - 1] == 's'), fuel);
    case offsetof(Answers, distance):
        return DISTANCE_UNITS[read->distance_unit];
    default:
        return field->unit;
    }
}

static void list(const Form *form, FormRows *rows) {
    const Section *table = form->table;
    Answers read = read_answers(form->answers, table, &rows->arena);
    for (const Field *field = table->fields; field < table->fields + table->field_count; field++) {
        if (is_asked(form->answers, &read, field)) {
            Field *shown = ARENA_COPY(&rows->arena, Field, field, 1);
            shown->unit = unit_of(form, &read, field, &rows->arena);
            form_rows_add(rows, table->name, table, shown);
        }
    }
}

/* Takes over `changed`. Opens the new option's form on `key`, unless that is NULL. */
static void add_option(App *app, const Answers *read, Document *changed, const char *key) {
    Text section = {0};
    Financing financing = {.price = read->paying == PAY_LEASE && isnan(read->price) ? 0 : read->price,
                           .grant = read->grant,
                           .loan_years = read->paying == PAY_LOAN ? read->loan_years : 0,
                           .loan_rate = read->loan_rate,
                           .monthly_lease = read->paying == PAY_LEASE ? read->monthly : 0,
                           .lease_growth = read->rise};
    edit_add_option(app->document, read->name, changed, &section);
    edit_finance_option(app->document, section.chars, &financing);
    app_edited(app);
    if (key) {
        form_open(app, section.chars, key, NO_INDEX);
    }
    document_free(changed);
    text_free(&section);
}

static void finish_quote(App *app, const Document *answers) {
    Arena arena = {0};
    Answers read = read_answers(answers, &TABLES[ASK_QUOTE], &arena);
    Design present = app->scenario ? design_in_use(app->scenario) : (Design){0};
    Document *changed = document_copy(app->document);
    if (read.pv_kw > 0 && read.facing == FACING_AS_BEFORE) {
        edit_size_gear(changed, GEAR_PV, present.size[GEAR_PV] + read.pv_kw);
    } else if (read.pv_kw > 0 && read.facing == FACING_BOTH_SIDES) {
        edit_add_roof(changed, read.pv_kw / 2, "east", read.pv_kwh / read.pv_kw);
        edit_add_roof(changed, read.pv_kw / 2, "west", read.pv_kwh / read.pv_kw);
    } else if (read.pv_kw > 0) {
        edit_add_roof(changed, read.pv_kw, FACINGS[read.facing], read.pv_kwh / read.pv_kw);
    }
    if (read.battery_kwh > 0) {
        edit_size_gear(changed, GEAR_BATTERY, present.size[GEAR_BATTERY] + read.battery_kwh);
    }
    if (read.battery_kwh > 0 && present.size[GEAR_BATTERY] == 0) {
        document_set(changed, section_battery.name, "standby_w", number_label(read.standby_w, 1).text);
    }
    if (read.pv_kw > 0 && read.pv_kwh > 0 && read.facing == FACING_AS_BEFORE) {
        document_set(changed, section_pv.name, "kwh_per_kw", number_label(read.pv_kwh / read.pv_kw, 1).text);
    }
    add_option(app, &read, changed, NULL);
    arena_free(&arena);
}

/* A copy of the home with that part in use, or with another beside one that is. Writes its section's name. */
static Document *home_with(const App *app, const Section *part, int life_years, Text *name) {
    Document *changed = document_copy(app->document);
    if (part == &section_car && app->scenario && cars_in_use(app->scenario) > 0) {
        edit_add_another(changed, part, "second", name);
    } else if (!document_has_section(changed, part->name)) {
        edit_add_section(changed, part, NULL, name);
    } else {
        text_add(name, part->name);
    }
    document_unset(changed, name->chars, "enabled");
    document_set(changed, name->chars, "life_years", label_format("%d", life_years).text);
    return changed;
}

static void finish_heat_pump(App *app, const Document *answers) {
    Arena arena = {0};
    Answers read = read_answers(answers, &TABLES[ASK_HEAT_PUMP], &arena);
    FuelUse use = {read.fuel, read.unit, read.used, read.unit_price, read.standing};
    edit_set_fuel(app->document, use);
    Text room = {0};
    Document *changed = home_with(app, &section_room, read.life_years, &room);
    text_free(&room);
    double all_kwh = fuel_use_kwh(use);
    use.amount = number_min(read.still_used, read.used);
    edit_set_fuel(changed, use);
    bool fitted = heat_pump_fit(changed, app->cache, BOILER_EFFICIENCY * (all_kwh - fuel_use_kwh(use)));
    add_option(app, &read, changed, NULL);
    app_say(
        app, ROLE_WARNING, "%s",
        fitted ? "It gives the heat of a boiler at 85%. Enter edits it: check the flow temperature with your installer."
               : "Without a cold year to go by, the heat loss is only typical; Enter edits it.");
    arena_free(&arena);
}

static void finish_cooling(App *app, const Document *answers) {
    Arena arena = {0};
    Answers read = read_answers(answers, &TABLES[ASK_COOLING], &arena);
    Document *changed = document_copy(app->document);
    edit_add_cooling(changed);
    document_set(changed, section_room.name, "life_years", label_format("%d", read.life_years).text);
    add_option(app, &read, changed, NULL);
    app_say(app, ROLE_WARNING, "The house that it cools is only typical; Enter edits it.");
    arena_free(&arena);
}

static void finish_car(App *app, const Document *answers) {
    Arena arena = {0};
    Answers read = read_answers(answers, &TABLES[ASK_CAR], &arena);
    double km = read.distance * (read.distance_unit == IN_MILES ? KM_PER_MILE : 1);
    double gallon = is_american(answers) ? LITRES_PER_US_GALLON : LITRES_PER_IMPERIAL_GALLON;
    double litres = read.distance_unit == IN_MILES ? gallon * read.distance / read.miles_per_gallon
                                                   : read.litres_per_100_km * km / 100;
    FuelUse use = is_american(answers) ? (FuelUse){FUEL_PETROL, IN_US_GALLONS, litres / gallon, read.unit_price, 0}
                                       : (FuelUse){FUEL_PETROL, IN_LITRES, litres, read.unit_price, 0};
    edit_set_fuel(app->document, use);
    Text car = {0};
    Document *changed = home_with(app, &section_car, read.life_years, &car);
    use.amount = 0;
    edit_set_fuel(changed, use);
    static const char *const OTHER_WAYS[] = {"soc_arrive", "trip_kwh", "miles_per_year", "km_per_year"};
    for (size_t i = 0; i < COUNT_OF(OTHER_WAYS); i++) {
        document_unset(changed, car.chars, OTHER_WAYS[i]);
    }
    document_set(changed, car.chars, read.distance_unit == IN_MILES ? "miles_per_year" : "km_per_year",
                 number_label(read.distance, 0).text);
    add_option(app, &read, changed, NULL);
    text_free(&car);
    app_say(app, ROLE_WARNING, "The car and its hours at home are only typical; Enter edits them.");
    arena_free(&arena);
}

/* A home whose boiler is described already needs no questions: a heat pump goes beside it, as a hybrid. */
static void add_hybrid(App *app) {
    Text room = {0};
    Answers read = {.name = TABLES[ASK_HEAT_PUMP].label, .price = NAN};
    Document *changed = home_with(app, &section_room, HEAT_PUMP_LIFE_YEARS, &room);
    document_set(changed, room.chars, "power_kw", "2");
    document_set(changed, room.chars, "flow_c", "45");
    add_option(app, &read, changed, "price");
    app_say(app, ROLE_WARNING, "It runs beside the boiler whenever that is cheaper. Give its price and its power.");
    text_free(&room);
}

/* What the home says of its heating fuel already. */
static void recall_fuel(const Scenario *home, Document *answers) {
    const char *section = TABLES[ASK_HEAT_PUMP].name;
    for (FuelKind kind = 0; HEATING_FUELS[kind]; kind++) {
        const Fuel *fuel = scenario_fuel(home, HEATING_FUELS[kind]);
        if (fuel && fuel->kwh_per_year > 0) {
            document_set(answers, section, "fuel", HEATING_FUELS[kind]);
            document_set(answers, section, "used", number_label(fuel->kwh_per_year, 0).text);
            document_set(answers, section, "unit_price", scenario_setting(home, fuel->head.name, "price")->value);
            document_set(answers, section, "standing", number_label(fuel->standing_charge_per_day, 6).text);
            return;
        }
    }
}

/* The way that the last option's panels face, since the next quote is for the same roof; NULL for none. */
static const char *quoted_facing(const Document *file) {
    size_t count = 0;
    const Setting *settings = document_settings(file, &count);
    const char *facing = NULL;
    for (const Setting *setting = settings, *before = NULL; setting < settings + count; setting++) {
        if (section_find(setting->section) != &section_option || !setting->key ||
            !strstr(setting->key, ".azimuth_deg")) {
            continue;
        }
        bool both = before && text_equal(before->section, setting->section) && text_equal(before->value, "east") &&
                    text_equal(setting->value, "west");
        for (size_t i = 0; i < FACING_BOTH_SIDES; i++) {
            facing = text_equal(setting->value, FACINGS[i]) ? FACINGS[both ? FACING_BOTH_SIDES : i] : facing;
        }
        before = setting;
    }
    return facing;
}

void option_ask(App *app, OptionKind kind) {
#define ADD_WORDS "Add this option", "Enter adds it beside the home. It can be changed afterwards."
    static const Questions QUESTIONS[ASK_KINDS] = {{&TABLES[ASK_QUOTE], ADD_WORDS, finish_quote, list, NULL},
                                                   {&TABLES[ASK_HEAT_PUMP], ADD_WORDS, finish_heat_pump, list, NULL},
                                                   {&TABLES[ASK_CAR], ADD_WORDS, finish_car, list, NULL},
                                                   {&TABLES[ASK_COOLING], ADD_WORDS, finish_cooling, list, NULL}};
    if (kind == ASK_HEAT_PUMP && app->scenario->room.burner.fuel && app->scenario->room.enabled) {
        add_hybrid(app);
        return;
    }
    const char *section = TABLES[kind].name;
    const char *currency = app_currency(app);
    Document *answers = document_parse("", "");
    document_set(answers, section, "name",
                 kind == ASK_QUOTE ? edit_option_name(app->document, "Quote").text : TABLES[kind].label);
    document_set(answers, section, "currency", currency);
    if (text_equal(currency, "USD") || text_equal(currency, "GBP")) {
        document_set(answers, section, "distance_unit", DISTANCE_UNITS[IN_MILES]);
    }
    /* New panels on the same roof share one yield with those that are there, which the quote's figure must not change.
     */
    if (generator_peak_kw(&app->scenario->roofs[0]) > app->scenario->roofs[0].in_meter_kw) {
        document_set(answers, section, "shares_yield", "yes");
    }
    if (design_in_use(app->scenario).size[GEAR_BATTERY] > 0) {
        document_set(answers, section, "has_battery", "yes");
    }
    const char *quoted = quoted_facing(app->file);
    document_set(answers, section, "facing",
                 quoted                                  ? quoted
                 : app->scenario->roofs[0].head.name     ? FACINGS[FACING_AS_BEFORE]
                 : app->scenario->data.site.latitude < 0 ? "north"
                                                         : "south");
    if (kind == ASK_HEAT_PUMP) {
        recall_fuel(app->scenario, answers);
    }
    form_ask(app, &QUESTIONS[kind], answers);
}
