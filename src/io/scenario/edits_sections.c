/* Adding and removing whole sections, and moving a document. */
#include "offpeak/io/scenario/edits.h"

#include "offpeak/base/number.h"
#include "offpeak/io/file.h"
#include "offpeak/io/file_list.h"
#include "offpeak/io/places.h"
#include "offpeak/io/scenario/attach_days.h"
#include "offpeak/io/scenario/data_files.h"
#include "offpeak/model/unnamed.h"

#include <stdlib.h>
#include <string.h>

/* What a new section starts with, so that it can be planned at once. No price is made up: another tariff or meter
 * starts with the home's, and a fuel asks for its own. */
static const Setting STARTERS[] = {
#define START(in, name, text)                                                                                          \
    { .section = (in), .key = (name), .value = (text) }
    START("pv", "peak_kw", "4"),
    START("pv", "yield", "synthetic"),
    START("pv", "life_years", "25"),
    START("pv", "ageing", "0.5%"),
    START("pv", "upkeep", "1%"),
    START("pv", "module_kw", "0.4"),
    START("wind", "peak_kw", "2"),
    START("wind", "yield", "synthetic"),
    START("wind", "life_years", "20"),
    START("wind", "ageing", "1%"),
    START("wind", "upkeep", "2%"),
    START("wind", "module_kw", "0.5"),
    START("battery", "capacity_kwh", "10"),
    START("battery", "c_rate", "0.5"),
    START("battery", "soc_min", "10%"),
    START("battery", "standby_w", "70"),
    START("battery", "life_years", "15"),
    START("battery", "ageing", "2%"),
    START("battery", "upkeep", "0.5%"),
    START("battery", "module_kwh", "2.5"),
    START("ev", "capacity_kwh", "60"),
    START("ev", "charge_kw", "7.4"),
    START("ev", "arrive", "18:00"),
    START("ev", "depart", "07:30"),
    START("ev", "soc_arrive", "65%"),
    START("ev", "soc_depart", "80%"),
    START("tank", "volume_l", "200"),
    START("tank", "power_kw", "2"),
    START("tank", "draws", "60 at 07:00, 80 at 20:00"),
    START("room", "power_kw", "2.5"),
    START("room", "outdoor_c", "synthetic"),
    START("room", "loss_kw_per_k", "0.15"),
    START("room", "capacity_kwh_per_k", "6"),
    START("room", "flow_c", "45"),
    START("room", "mild_flow_c", "30"),
    START("bills", "bought_kwh", "3500"),
    START("appliance", "power_kw", "1"),
    START("appliance", "runs", "12:00 for 60 within 09:00-17:00"),
    START("charge", "on", "peak"),
    START("charge", "rate", "0"),
    START("fuel", "name", "Gas"),
    START("fuel", "kwh_per_year", "11000"),
    START("fuel", "co2_kg_per_kwh", "0.18"),
    START("circuit", "name", "Controlled load"),
    START("days", "dates", "01-15"),
    START("payment", "amount", "0"),
    START("series", "values", "0"),
#undef START
};

static void give_place(Document *document) {
    const char *zone = document_get(document, "scenario", "timezone");
    Place place = {0};
    if (!document_get(document, "site", "latitude") && !document_get(document, "site", "town")) {
        bool known = place_find(zone ? zone : zone_name(zone_find(NULL)), &place);
        document_set(document, "site", "latitude", number_label(known ? place.latitude : 45, 2).text);
        if (known) {
            document_set(document, "site", "longitude", number_label(place.longitude, 2).text);
        }
    }
}

void edit_start_later(Document *document, const char *section) {
    const char *written = document_get(document, section_general.name, "date");
    Date date = 0;
    date = written && date_parse(written, &date) ? date : zone_today(zone_find(NULL));
    document_set(document, section, "from", label_format("%d-01-01", date_to_civil(date).year + 1).text);
}

/* Bills were run up without gear that is added now, so it must not be fitted into them. Panels are the exception
 * where the bills have exports that nothing else explains. */
static void keep_out_of_bills(Document *document, const Section *section) {
    bool explains_exports = section == &section_pv && document_get(document, "bills", "sold_kwh");
    for (GearKind kind = 0; kind < GEAR_KINDS; kind++) {
        if (text_equal(GEARS[kind].section, section->name) && document_has_section(document, "bills") &&
            !document_has_section(document, section->name) && !explains_exports) {
            document_set(document, section->name, GEARS[kind].owned_key, "0");
        }
    }
}

static void copy_prices(Document *document, const char *name, const Section *section) {
    Arena arena = {0};
    for (const Field *field = section->fields; field < section->fields + section->field_count; field++) {
        const Section *own = section_field(&section_grid, field->key) ? &section_grid : &section_tariff;
        const char *value = document_get(document, own->name, field->key);
        if (value && (section == &section_offer || text_equal(field->key, "import_price"))) {
            document_set(document, name, field->key, arena_text(&arena, value));
        }
    }
    arena_free(&arena);
}

static void add_starters(Document *document, const char *name) {
    const Section *section = section_find(name);
    if (section == &section_offer || section == &section_circuit) {
        copy_prices(document, name, section);
    }
    for (const Setting *starter = STARTERS; starter < STARTERS + COUNT_OF(STARTERS); starter++) {
        if (strcmp(starter->section, section->name) == 0 && !document_get(document, name, starter->key)) {
            bool synthetic = strcmp(starter->value, "synthetic") == 0;
            bool from_weather = synthetic && document_get(document, WEATHER_SERIES, "file");
            document_set(document, name, starter->key, from_weather ? WEATHER_VALUE : starter->value);
            if (synthetic) {
                give_place(document);
            }
        }
    }
}

void edit_add_section(Document *document, const Section *section, const Preset *preset, Text *name) {
    keep_out_of_bills(document, section);
    text_clear(name);
    text_add(name, section->name);
    for (int number = 1; section->most && (number == 1 || document_has_section(document, name->chars)); number++) {
        text_clear(name);
        text_format(name, "%s.%s%s", section->name,
                    preset                           ? preset->name
                    : section_field(section, "name") ? UNNAMED_ID
                                                     : "new",
                    number > 1 ? label_format("%d", number).text : "");
    }
    document_set(document, name->chars, NULL, NULL);
    if (section == &section_later) {
        edit_start_later(document, name->chars);
    }
    if (preset) {
        document_set(document, name->chars, "preset", preset->name);
        document_set(document, name->chars, "runs", preset->runs);
        return;
    }
    add_starters(document, name->chars);
}

void edit_add_another(Document *document, const Section *section, const char *id, Text *name) {
    for (int number = 1; number == 1 || document_has_section(document, name->chars); number++) {
        text_clear(name);
        text_format(name, "%s.%s%s", section->name, id, number > 1 ? label_format("-%d", number).text : "");
    }
    add_starters(document, name->chars);
}

void edit_add_cooling(Document *document) {
    /* A house that needs cooling is less insulated than one built for the cold, and the sun heats it by day. */
    static const char *const HOUSE[][2] = {
        {"power_kw", "4"}, {"loss_kw_per_k", "0.3"}, {"gains_kw", "1.8 from 09:00, 0.5 from 19:00"}, {"max_c", "25"}};
    const char *room = section_room.name;
    const char *enabled = document_get(document, room, "enabled");
    const char *mode = document_get(document, room, "mode");
    bool is_new = !document_has_section(document, room);
    bool heats = !is_new && !(enabled && field_means_no(enabled)) && !(mode && text_equal(mode, "cool"));
    if (is_new) {
        Text name = {0};
        edit_add_section(document, &section_room, NULL, &name);
        text_free(&name);
        document_unset(document, room, "flow_c");
        document_unset(document, room, "mild_flow_c");
    }
    for (size_t i = 0; is_new && i < COUNT_OF(HOUSE); i++) {
        document_set(document, room, HOUSE[i][0], HOUSE[i][1]);
    }
    document_unset(document, room, "enabled");
    document_set(document, room, "mode", heats ? "auto" : "cool");
    if (!document_get(document, room, "rated_cooling_cop")) {
        document_set(document, room, "rated_cooling_cop", "3.2");
    }
}

static void drop_name(Document *document, const char *section, const char *key, const char *id) {
    Arena arena = {0};
    NameList names = {0};
    const char *value = document_get(document, section, key);
    names_parse(&(Phrase){value ? value : "", &arena, NULL}, &names);
    Text kept = {0};
    bool found = false;
    for (size_t i = 0; i < names.count; i++) {
        found = found || text_equal(names.items[i], id);
        if (!text_equal(names.items[i], id)) {
            text_format(&kept, "%s%s", kept.length ? ", " : "", names.items[i]);
        }
    }
    if (found && kept.length) {
        document_set(document, section, key, kept.chars);
    } else if (found) {
        document_unset(document, section, key);
    }
    text_free(&kept);
    arena_free(&arena);
}

void edit_remove_section(Document *document, const char *section) {
    Document *before = document_parse(document_file(document), document_text(document));
    char *name = memory_text(section);
    document_remove_section(document, name);
    size_t count = 0;
    const Setting *settings = document_settings(before, &count);
    for (size_t i = 0; text_starts(name, "appliance.") && i < count; i++) {
        if (!settings[i].key && section_find(settings[i].section) == &section_appliance) {
            drop_name(document, settings[i].section, "after", strchr(name, '.') + 1);
            drop_name(document, settings[i].section, "never_with", strchr(name, '.') + 1);
        }
    }
    free(name);
    document_free(before);
}

static bool names_a_file(const Setting *setting) {
    Arena arena = {0};
    Setting change;
    if (section_holds_changes(section_find(setting->section)) && option_change(setting, &arena, &change)) {
        setting = &change;
    }
    const Section *section = section_find(setting->section);
    const Field *field = section && setting->key && *setting->value ? section_field(section, setting->key) : NULL;
    Text complaint = {0};
    Series series = {0};
    if (field && field->type == FIELD_SERIES) {
        series_parse(&(Phrase){setting->value, &arena, &complaint}, &series);
    }
    text_free(&complaint);
    arena_free(&arena);
    return field &&
           (field->type == FIELD_PATH || (section == &section_days && days_name_a_file(setting->value)) ||
            series.form == SERIES_FILE) &&
           strcmp(setting->value, "-") != 0;
}

static void relocate_files(const Document *document, const Setting *setting, Document *moved) {
    Arena arena = {0};
    Text value = {0};
    bool changed = false;
    NameList names = file_list_split(document_file(document), setting->value, &arena);
    for (size_t i = 0; i < names.count; i++) {
        char *target = file_beside(document_file(document), names.items[i]);
        char *path =
            names.items[i][0] == '/' ? memory_text(names.items[i]) : file_seen_from(document_file(moved), target);
        text_format(&value, "%s%s", i ? ", " : "", path);
        changed = changed || strcmp(path, names.items[i]) != 0;
        free(path);
        free(target);
    }
    if (changed) {
        document_set(moved, setting->section, setting->key, text_chars(&value));
    }
    text_free(&value);
    arena_free(&arena);
}

Document *edit_relocate(const Document *document, const char *file) {
    Document *moved = document_parse(file, document_text(document));
    size_t count = 0;
    const Setting *settings = document_settings(document, &count);
    for (size_t i = 0; i < count; i++) {
        if (names_a_file(&settings[i])) {
            relocate_files(document, &settings[i], moved);
        }
    }
    return moved;
}

void edit_add_file_series(Document *document, const char *path, Text *name) {
    edit_add_section(document, &section_series, NULL, name);
    document_unset(document, name->chars, "values");
    document_set(document, name->chars, "file", path);
}
