#include "offpeak/ui/widgets/pickers.h"

#include "offpeak/base/number.h"
#include "offpeak/io/places.h"
#include "offpeak/io/scenario/heat_pump_fit.h"
#include "offpeak/io/scenario/options/option_edits.h"
#include "offpeak/io/towns.h"
#include "offpeak/ui/preferences.h"
#include "offpeak/ui/widgets/dialog.h"
#include "offpeak/ui/widgets/form.h"
#include "offpeak/view/plain_words.h"

#include <stdlib.h>
#include <string.h>

static void set_field(App *app, const Dialog *dialog, const char *value) {
    (void)dialog;
    form_set(app, value);
}

/* What the town gives takes the place of what the file gave. */
static void set_town(App *app, const Dialog *dialog, const char *value) {
    static const char *const given[][2] = {{"site", "latitude"}, {"site", "longitude"}, {"scenario", "timezone"}};
    if (app->form && !app->form->answers) {
        for (size_t i = 0; i < COUNT_OF(given); i++) {
            document_unset(app->document, given[i][0], given[i][1]);
        }
        Arena arena = {0};
        TownList towns = towns_named(value, &arena);
        if (towns.count > 0 && towns.items[0].currency) {
            document_unset(app->document, "scenario", "currency");
        }
        arena_free(&arena);
    }
    set_field(app, dialog, value);
}

static void search_towns(App *app, Dialog *dialog) {
    (void)app;
    const char *typed = text_chars(&dialog->line.text);
    bool hopeless = dialog->subject && text_starts(typed, dialog->subject);
    Arena arena = {0};
    TownList towns = hopeless ? (TownList){0} : towns_search(typed, zone_name(zone_find(NULL)), &arena);
    if (!hopeless && towns.count == 0 && strcspn(typed, ",") > 3 && !strchr(typed, ',')) {
        dialog->subject = arena_text(&dialog->arena, typed); /* no longer name can match */
    }
    dialog->count = 0;
    for (const Town *town = towns.items; town < towns.items + towns.count; town++) {
        dialog_add(dialog, (Choice){town->name, *town->where ? town->where : town->zone, town->label, 0});
    }
    arena_free(&arena);
}

void pick_town(App *app) {
    Dialog *dialog = dialog_open(app, DIALOG_LIST,
                                 towns_installed() ? "Type your town, or the nearest of 15,000 people"
                                                   : "Type your time zone's city, often the capital",
                                 set_town);
    dialog->search = search_towns;
}

void pick_choice(App *app, const Field *field) {
    Dialog *dialog = dialog_open(app, DIALOG_LIST, field->label, set_field);
    dialog->text = field->help;
    for (const char *const *choice = field->choices; *choice; choice++) {
        dialog_add(dialog, (Choice){.label = *choice});
    }
}

void pick_place(App *app) {
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "Type your time zone's city, often the capital", set_field);
    size_t count = 0;
    const Place *places = places_read(&dialog->arena, &count);
    for (size_t i = 0; i < count; i++) {
        char *city = arena_text(&dialog->arena, basename(places[i].zone));
        for (char *at = city; (at = strchr(at, '_'));) {
            *at = ' ';
        }
        dialog_add(dialog, (Choice){.label = city, .detail = places[i].zone, .value = places[i].zone});
    }
    dialog_add(dialog, (Choice){.label = "UTC"});
}

/* The appliance of this name only runs by the clock, so adding one adds a room that cools instead. */
static const char AIR_CONDITIONER[] = "appliance.air-conditioner";

static void add_presets(Dialog *dialog, const Section *table, const char *prefix) {
    for (const Preset *preset = table->presets; preset < table->presets + table->preset_count; preset++) {
        Text detail = {0};
        for (size_t i = 0; i < COUNT_OF(preset->values) && preset->values[i].key; i++) {
            const Field *field = section_field(table, preset->values[i].key);
            bool power = strcmp(field->key, "power_kw") == 0;
            bool named = !power && field->type != FIELD_CHOICE && field->type != FIELD_STAGES;
            text_format(&detail, "%s%s%s%s%s", i ? ", " : "", named ? field->label : "", named ? " " : "",
                        plain_value(NULL, table->name, field->key, preset->values[i].value, &dialog->arena),
                        power ? " kW" : "");
        }
        const char *value = arena_format(&dialog->arena, "%s%s", prefix, preset->name);
        bool cools = strcmp(value, AIR_CONDITIONER) == 0;
        dialog_add(dialog, (Choice){.label = preset->label,
                                    .detail = cools ? "air conditioning that cools the rooms" : text_chars(&detail),
                                    .value = value});
        text_free(&detail);
    }
}

void pick_preset(App *app, const Section *table) {
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "Presets", set_field);
    dialog_add(dialog, (Choice){.label = "None", .value = ""});
    add_presets(dialog, table, "");
}

/* A chore may have no run on the day that is shown. */
static void look_at_first_run(App *app, const char *section) {
    const Appliance *appliance = app->scenario ? scenario_appliance(app->scenario, strchr(section, '.') + 1) : NULL;
    unsigned weekdays = appliance ? appliance->runs.items[0].when.weekdays : 0;
    if (weekdays && !(weekdays >> date_weekday(app->scenario->general.date) & 1)) {
        Date day = app->scenario->general.date;
        while (!(weekdays >> date_weekday(day) & 1)) {
            day++;
        }
        app_look_at(app, day);
    }
}

static void add_section(App *app, const Dialog *dialog, const char *value) {
    (void)dialog;
    const Section *section = section_find(value);
    const char *preset = strchr(value, '.');
    if (section == &section_meter) {
        form_open(app, section->name, "file", NO_INDEX);
        pick_data_file(app);
        return;
    }
    if (strcmp(value, AIR_CONDITIONER) == 0) {
        edit_add_cooling(app->document);
        app_edited(app);
        form_open(app, section_room.name, "max_c", 0);
        return;
    }
    Text name = {0};
    if (section->listed && document_has_section(app->document, section->name)) {
        edit_add_another(app->document, section, "other", &name);
    } else {
        edit_add_section(app->document, section, section_preset(section, preset ? preset + 1 : NULL), &name);
    }
    if (section == &section_room) {
        heat_pump_fit(app->document, app->cache, NAN);
    }
    app_edited(app);
    if (preset) {
        look_at_first_run(app, name.chars);
    }
    static const char *const FIRST_ASKED[] = {"import_price", "price", "rate"};
    const char *key = preset ? "runs" : NULL;
    for (size_t i = 0; !key && i < COUNT_OF(FIRST_ASKED); i++) {
        key = section_field(section, FIRST_ASKED[i]) ? FIRST_ASKED[i] : NULL;
    }
    form_open(app, name.chars, key, preset ? 0 : NO_INDEX);
    text_free(&name);
}

/* With the words that a homeowner would search for. */
static Choice addition(const Section *section) {
    static const char *const details[][2] = {
        {"charge", "of the tariff, such as a fee on peaks"},
        {"meter", "your supplier's file of readings"},
        {"bills", "the kWh bought and sold, without a meter file"},
        {"pv", "solar panels, on a roof that faces any way"},
        {"circuit", "controlled load, or a rate for the car or the heat pump"},
        {"days", "announced dear days or events, for prices to name"},
        {"report", "the consultant's and the client's names"},
        {"wind", "a turbine"},
        {"tank", "a tank or cylinder"},
        {"room", "heating, or a boiler"},
        {"fuel", "gas, oil or petrol that you burn"},
        {"payment", "a grant, a lease or a fee that comes with a purchase"},
        {"later", "from a date: a tariff or feed-in ends, prices change"},
        {"array", "the panels' losses, mounting and data sheet"},
        {"option", "c and then a asks for a quote or a tariff"},
    };
    Choice choice = {.label = section == &section_car ? "Car, electric" : section->label, .value = section->name};
    for (size_t i = 0; i < COUNT_OF(details); i++) {
        choice.detail = strcmp(details[i][0], section->name) == 0 ? details[i][1] : choice.detail;
    }
    return choice;
}

void pick_addition(App *app) {
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "Add to the home", add_section);
    bool is_street = app_is_street(app);
    const Section *section = NULL;
    for (size_t i = 0; (section = section_at(i)); i++) {
        if (section == &section_appliance && !is_street) {
            add_presets(dialog, &section_appliance, "appliance.");
            dialog_add(dialog, (Choice){.label = "Another appliance", .value = "appliance"});
        }
        bool fits = section != &section_tariff && section != &section_grid && section != &section_appliance &&
                    section != &section_street && (section == &section_home) == is_street;
        bool has = document_has_section(app->document, section->name);
        if (fits && (section_takes_ids(section) || !has)) {
            Choice choice = addition(section);
            choice.label = has ? arena_format(&dialog->arena, "%s, another", choice.label) : choice.label;
            dialog_add(dialog, choice);
        }
    }
}

static void open_change(App *app, const Dialog *dialog, const char *key) {
    Arena arena = {0};
    Setting change;
    option_change(&(Setting){.key = key}, &arena, &change);
    edit_prepare_option(app->document, dialog->subject, key);
    if (!document_get(app->document, dialog->subject, key)) {
        const Section *table = section_find(change.section);
        const char *today = edit_value(app->document, change.section, section_field(table, change.key), table);
        document_set(app->document, dialog->subject, key, arena_text(&arena, today ? today : ""));
    }
    app_edited(app);
    form_open(app, dialog->subject, key, NO_INDEX);
    arena_free(&arena);
}

static void offer_fields(Dialog *dialog, const Document *document, const Section *table, const char *section) {
    for (const Field *field = table->fields; field < table->fields + table->field_count; field++) {
        dialog_add(dialog, (Choice){plain_label(document, section, field, &dialog->arena), field->help,
                                    arena_format(&dialog->arena, "%s.%s", section, field->key), 0});
    }
}

void pick_change(App *app, const char *section) {
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "What else does it change?", open_change);
    dialog->subject = arena_text(&dialog->arena, section);
    size_t count = 0;
    const Setting *settings = document_settings(app->document, &count);
    const Section *table = NULL;
    for (size_t s = 0; (table = section_at(s)); s++) {
        if (section_is_aside(table) || table == &section_street || table == &section_home || table == &section_later ||
            (section_find(section) == &section_later && !later_may_change(table))) {
            continue;
        }
        if (!table->most) {
            offer_fields(dialog, app->document, table, table->name);
        }
        for (size_t i = 0; i < count; i++) {
            if (!settings[i].key && strchr(settings[i].section, '.') && section_find(settings[i].section) == table) {
                offer_fields(dialog, app->document, table, settings[i].section);
            }
        }
    }
}

static void try_theme(App *app, Dialog *dialog, const char *value) {
    Diagnostics diags = {0};
    if (!value || *value) {
        theme_load(value ? value : dialog->subject, &app->theme, &diags);
    }
    app_complain(app, &diags);
    diag_free(&diags);
}

static void keep_theme(App *app, const Dialog *dialog, const char *value) {
    (void)dialog, (void)value;
    preferences_save(app);
}

void pick_theme(App *app) {
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "Themes", keep_theme);
    NameList names = theme_names(&dialog->arena);
    for (size_t i = 0; i < names.count; i++) {
        dialog_add(dialog, (Choice){.label = names.items[i]});
    }
    dialog->subject = arena_text(&dialog->arena, app->theme.name.text);
    dialog->browse = try_theme;
    dialog_select(app, dialog->subject);
}
