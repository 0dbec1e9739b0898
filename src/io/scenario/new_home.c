#include "offpeak/io/scenario/new_home.h"

#include "offpeak/base/number.h"
#include "offpeak/io/scenario/edits.h"
#include "offpeak/io/scenario/heat_pump_fit.h"
#include "offpeak/io/towns.h"
#include "offpeak/model/climate/home_use.h"

#include <math.h>
#include <string.h>

typedef struct {
    SectionHead head;
    const char *town;
    const char *meter;
    NumberList bought_kwh;
    unsigned first_month;
    double paid_per_month;
    const char *tariff;
    double pv_kw;
    double pv_kwh;
    NumberList sold_kwh;
    Date feed_in_ends;
    double later_export_price;
    double battery_kwh;
    bool car;
    double km_per_year;
    double miles_per_year;
    bool heat_pump;
    bool tank;
    bool electric_heating;
    bool electric_cooling;
    HomeByDay home_by_day;
    bool laundry;
    bool dishwasher;
    const char *name;
} Answers;

/* For a home that gives no bill: a year's lights, cooking and the like, and what heaters or cooling each add. */
static const double TYPICAL_KWH = 2500;
static const double TYPICAL_WEATHER_KWH = 3000;

#define DISTANCE_HELP "What it drives in a year on power from home. It is plugged in from 18:00 to 07:30."

static const Field FIELDS[] = {
    {FIELD(Answers, town, "Town", TEXT), .required = true,
     .help = "Type yours. It sets the sun, the clock and the currency."},
    {FIELD(Answers, meter, "Meter file", PATH),
     .help = "If you have one: your supplier's download of four weeks or more. It is taken to count all below."},
    {FIELD(Answers, bought_kwh, "Bought in a year", NUMBERS), RANGE("kWh", 0, 1e7, 0),
     .help = "From your bills: the total, or each quarter's or month's, as in 1200 900 800 1100. It counts all below."},
    {FIELD(Answers, first_month, "  Starting in", CHOICE), .choices = TRUE_UPS + 1, .fallback = "jan",
     .help = "The month in which the first of those bills begins."},
    {FIELD(Answers, paid_per_month, "  Or paid a month", NUMBER), RANGE("money", 0, 1e9, 10),
     .help = "Your mean monthly bill for electricity. With neither, a typical home's use is taken."},
    {FIELD(Answers, tariff, "Tariff", TEXT), .fallback = "Flat rate",
     .help = "Choose its kind, then type your own rates over the examples."},
    {FIELD(Answers, pv_kw, "Solar panels", NUMBER), RANGE_KW(0.5), .fallback = "0",
     .help = "The peak power on your roof already; 0 for none. Their age changes nothing here, but for when their "
             "feed-in ends. Quotes come later."},
    {FIELD(Answers, pv_kwh, "  They make", NUMBER), RANGE("kWh a year", 1, 1e7, 100),
     .help = "Last year's, from your inverter, which counts what age has cost them. Without it, as new panels would in "
             "your town."},
    {FIELD(Answers, sold_kwh, "  Sold in a year", NUMBERS), RANGE("kWh", 0, 1e7, 0),
     .help = "What they exported, if the same bills show it: one figure for each bill."},
    {FIELD(Answers, feed_in_ends, "  Feed-in ends on", DATE),
     .help = "If your export price runs out: a date, or its last year. A German one from 2015 lasts through 2035."},
    {FIELD(Answers, later_export_price, "  Exports then earn", NUMBER), RANGE("money/kWh", 0, 1e6, 0.01),
     .fallback = "0", .help = "What you expect for a kWh after that date, in today's money."},
    {FIELD(Answers, battery_kwh, "Battery", NUMBER), RANGE_KWH(1), .fallback = "0",
     .help = "The capacity that you have already; 0 for none."},
    {FIELD(Answers, car, "Electric car", SWITCH), .fallback = "no", .help = "Charged at home; y or n."},
    {FIELD(Answers, km_per_year, "  It drives", NUMBER), RANGE("km a year", 1, 1e5, 1000), .fallback = "12000",
     .help = DISTANCE_HELP},
    {FIELD(Answers, miles_per_year, "  It drives", NUMBER), RANGE("miles a year", 1, 6e4, 1000), .fallback = "7500",
     .help = DISTANCE_HELP},
    {FIELD(Answers, heat_pump, "Heat pump", SWITCH), .fallback = "no", .help = "For heating the rooms; y or n."},
    {FIELD(Answers, electric_heating, "Electric heaters", SWITCH), .fallback = "no",
     .help = "With yes, much of your use falls on cold days; y or n."},
    {FIELD(Answers, electric_cooling, "Air conditioning", SWITCH), .fallback = "no",
     .help = "With yes, much of your use falls in hot hours; y or n."},
    {FIELD(Answers, home_by_day, "Someone in by day", CHOICE), .choices = BY_DAY, .fallback = "sometimes",
     .help = "On weekdays. It decides how much of the sun you can use as it shines."},
    {FIELD(Answers, tank, "Hot-water tank", SWITCH), .fallback = "no", .help = "Heated by electricity; y or n."},
    {FIELD(Answers, laundry, "Washing machine", SWITCH), .fallback = "yes",
     .help = "With yes, three washes a week are planned. Add more appliances later with the key a."},
    {FIELD(Answers, dishwasher, "Dishwasher", SWITCH), .fallback = "yes",
     .help = "With yes, four loads a week are planned. Add more appliances later with the key a."},
    {FIELD(Answers, name, "Name", TEXT), .fallback = "My home", .help = "What to call it."},
};

const Section section_questions = {"questions", "A new home", SECTION_FIELDS(FIELDS), .size = sizeof(Answers)};

static const char *answer_to(const Document *answers, const char *key) {
    const char *value = document_get(answers, section_questions.name, key);
    return value ? value : "";
}

static bool is_yes(const char *answer) {
    return *answer && !field_means_no(answer);
}

/* How many totals of kWh bought have been typed. */
static size_t bill_count(const Document *answers) {
    Answers read = {0};
    Arena arena = {0};
    Text complaint = {0};
    const char *typed = answer_to(answers, "bought_kwh");
    bool sound =
        *typed && field_parse(section_field(&section_questions, "bought_kwh"), typed, &read.head, &arena, &complaint);
    text_free(&complaint);
    arena_free(&arena);
    return sound ? read.bought_kwh.count : 0;
}

bool new_home_asks(const Document *answers, const Field *field) {
    bool metered = *answer_to(answers, "meter");
    const char *currency = answer_to(answers, "currency");
    bool miles = text_equal(currency, "GBP") || text_equal(currency, "USD");
    size_t bills = bill_count(answers);
    bool season_unknown = !metered && bills < LOAD_PARTS;
    switch (field->offset) {
    case offsetof(Answers, bought_kwh):
    case offsetof(Answers, home_by_day):
        return !metered;
    case offsetof(Answers, first_month):
        return !metered && bills > 1;
    case offsetof(Answers, paid_per_month):
        return !metered && bills == 0;
    case offsetof(Answers, sold_kwh):
        return !metered && bills > 0 && is_yes(answer_to(answers, "pv_kw"));
    case offsetof(Answers, electric_heating):
        return season_unknown && !is_yes(answer_to(answers, "heat_pump"));
    case offsetof(Answers, electric_cooling):
        return season_unknown;
    case offsetof(Answers, later_export_price):
        return is_yes(answer_to(answers, "pv_kw")) && *answer_to(answers, "feed_in_ends");
    case offsetof(Answers, feed_in_ends):
    case offsetof(Answers, pv_kwh):
        return is_yes(answer_to(answers, "pv_kw"));
    case offsetof(Answers, km_per_year):
        return is_yes(answer_to(answers, "car")) && !miles;
    case offsetof(Answers, miles_per_year):
        return is_yes(answer_to(answers, "car")) && miles;
    default:
        return true;
    }
}

/* With a meter, appliances are left in its readings unless the user wants them planned. */
void new_home_answered(Document *answers, const Field *field) {
    const char *section = section_questions.name;
    Arena arena = {0};
    TownList towns = field == &FIELDS[0] ? towns_named(answer_to(answers, "town"), &arena) : (TownList){0};
    if (towns.count > 0) {
        if (!*answer_to(answers, "name") || text_starts(answer_to(answers, "name"), "Home in ")) {
            document_set(answers, section, "name", arena_format(&arena, "Home in %s", towns.items[0].name));
        }
        document_set(answers, section, "currency", towns.items[0].currency ? towns.items[0].currency : "");
        document_set(answers, section, "timezone", towns.items[0].zone);
    }
    /* A year alone is the last that is paid in full. The form shows the date that this makes. */
    const char *ends = answer_to(answers, "feed_in_ends");
    double year = 0;
    if (strlen(ends) == strlen("2035") && strspn(ends, "0123456789") == strlen(ends) && number_parse(ends, &year)) {
        document_set(answers, section, "feed_in_ends", label_format("%.0f-01-01", year + 1).text);
    }
    static const char *const appliances[] = {"laundry", "dishwasher"};
    for (size_t i = 0; field == &FIELDS[1] && *answer_to(answers, "meter") && i < COUNT_OF(appliances); i++) {
        if (!*answer_to(answers, appliances[i])) {
            document_set(answers, section, appliances[i], "no");
        }
    }
    arena_free(&arena);
}

const TariffTemplate *new_home_tariff(const TariffTemplates *templates, const Document *answers) {
    const char *label = answer_to(answers, "tariff");
    for (size_t i = 0; i < templates->count; i++) {
        if (!*label || text_equal(templates->items[i].label, label)) {
            return &templates->items[i];
        }
    }
    return NULL;
}

static void set_number(Document *home, const char *section, const char *key, double value) {
    if (!isnan(value)) {
        document_set(home, section, key, number_label(value, 4).text);
    }
}

static void write_equipment(const Answers *answers, Document *home) {
    const struct {
        bool owned;
        const Section *section;
        const char *preset;
        const char *counted; /* the meter's key that says so */
    } things[] = {
        {answers->pv_kw > 0, &section_pv, NULL, NULL},
        {answers->battery_kwh > 0, &section_battery, NULL, NULL},
        {answers->car, &section_car, NULL, "includes_ev"},
        {answers->tank, &section_tank, NULL, "includes_hot_water"},
        {answers->heat_pump, &section_room, NULL, "includes_heating"},
        {answers->laundry, &section_appliance, "washer", "includes_appliances"},
        {answers->dishwasher, &section_appliance, "dishwasher", "includes_appliances"},
    };
    Text name = {0};
    for (size_t i = 0; i < COUNT_OF(things); i++) {
        if (things[i].owned) {
            edit_add_section(home, things[i].section, section_preset(things[i].section, things[i].preset), &name);
        }
        if (things[i].owned && things[i].counted && answers->meter) {
            document_set(home, "meter", things[i].counted, "yes");
        }
    }
    text_free(&name);
    if (answers->pv_kw > 0) {
        set_number(home, "pv", "peak_kw", answers->pv_kw);
        set_number(home, "pv", "owned_kw", answers->pv_kw);
        set_number(home, "pv", "kwh_per_kw", round(answers->pv_kwh / answers->pv_kw));
    }
    if (answers->battery_kwh > 0) {
        set_number(home, "battery", "capacity_kwh", answers->battery_kwh);
        set_number(home, "battery", "owned_kwh", answers->battery_kwh);
    }
    if (answers->heat_pump) {
        heat_pump_fit(home, NULL, NAN);
    }
    if (answers->car) {
        document_unset(home, "ev", "soc_arrive");
        set_number(home, "ev", "km_per_year", answers->km_per_year);
        set_number(home, "ev", "miles_per_year", answers->miles_per_year);
    }
}

/* The answers on the home's use have the names of their keys, and are written as they were typed. */
static void write_use(const Document *answers, const Answers *read, Document *home) {
    static const Section *const sections[] = {&section_bills, &section_site};
    for (const Field *field = FIELDS; field < FIELDS + COUNT_OF(FIELDS); field++) {
        const char *typed = new_home_asks(answers, field) ? answer_to(answers, field->key) : "";
        for (size_t s = 0; *typed && s < COUNT_OF(sections); s++) {
            if (section_field(sections[s], field->key)) {
                document_set(home, sections[s]->name, field->key, typed);
            }
        }
    }
    if (!read->meter && !document_has_section(home, section_bills.name)) {
        set_number(home, "site", "annual_kwh",
                   TYPICAL_KWH + TYPICAL_WEATHER_KWH * (read->electric_heating + read->electric_cooling));
    }
    document_set(home, read->meter ? "meter" : "load", read->meter ? "file" : "power_kw",
                 read->meter ? read->meter : "synthetic");
}

static void write_feed_in_end(const Document *answers, const Answers *read, Document *home) {
    static const char SECTION[] = "later.feed-in-ends";
    if (read->pv_kw > 0 && *answer_to(answers, "feed_in_ends")) {
        document_set(home, SECTION, "name", "Feed-in ends");
        document_set(home, SECTION, "from", date_label(read->feed_in_ends).text);
        set_number(home, SECTION, "grid.export_price", read->later_export_price);
    }
}

static bool read_answers(const Document *answers, Answers *read, Arena *arena, Diagnostics *diags) {
    bool sound = true;
    Text complaint = {0};
    for (const Field *field = FIELDS; field < FIELDS + COUNT_OF(FIELDS); field++) {
        const char *value = edit_value(answers, section_questions.name, field, &section_questions);
        bool asked = new_home_asks(answers, field);
        sound = (!asked || edit_check(answers, section_questions.name, field, diags)) && sound;
        if (!asked || !value || !field_parse(field, value, &read->head, arena, &complaint)) {
            field_set_default(field, NULL, &read->head, arena);
        }
    }
    text_free(&complaint);
    return sound;
}

Document *new_home(const Document *answers, const char *file, Diagnostics *diags) {
    Answers read = {0};
    Arena arena = {0};
    TariffTemplates *templates = tariff_templates_load(diags);
    const TariffTemplate *tariff = new_home_tariff(templates, answers);
    Document *home = document_parse(file, "; \"man 5 offpeak\" explains every key.\n\n[scenario]\nformat = 1\n");
    bool sound = read_answers(answers, &read, &arena, diags);
    if (sound) {
        document_set(home, "scenario", "name", read.name);
        write_use(answers, &read, home);
        sound = tariff && tariff_template_apply(tariff, answers, home, NULL, diags);
        write_equipment(&read, home);
        write_feed_in_end(answers, &read, home);
        document_set(home, "finance", "salvage", "yes");
    }
    if (!sound) {
        document_free(home);
    }
    tariff_templates_free(templates);
    arena_free(&arena);
    return sound ? home : NULL;
}
