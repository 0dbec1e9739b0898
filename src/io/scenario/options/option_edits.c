#include "offpeak/io/scenario/options/option_edits.h"

#include "offpeak/base/number.h"
#include "offpeak/io/scenario/edits.h"
#include "offpeak/model/series/source.h"

#include <ctype.h>
#include <string.h>

enum { MOST_FORM_FIELDS = 150 };

static bool describes_the_home(const Setting *setting) {
    bool heading = setting->key && text_equal(setting->section, "scenario") &&
                   (text_equal(setting->key, "date") || text_equal(setting->key, "name"));
    return !heading && !section_is_aside(section_find(setting->section));
}

static Setting kept_in(Arena *arena, const char *section, const char *key, const char *value) {
    return (Setting){arena_text(arena, section), arena_text(arena, key), arena_text(arena, value), "", 0};
}

static Changes differences(const Document *from, const Document *to, bool all, Arena *arena) {
    size_t old_count = 0;
    size_t new_count = 0;
    const Setting *old = document_settings(from, &old_count);
    const Setting *new = document_settings(to, &new_count);
    Setting *items = ARENA_NEW(arena, Setting, old_count + new_count);
    size_t count = 0;
    for (size_t i = 0; i < old_count; i++) {
        bool stays = document_has_section(to, old[i].section);
        if ((all || describes_the_home(&old[i])) &&
            (old[i].key ? stays && !document_get(to, old[i].section, old[i].key) : !stays)) {
            items[count++] = kept_in(arena, old[i].section, old[i].key ? old[i].key : SETTING_DROPS_SECTION, "");
        }
    }
    for (size_t i = 0; i < new_count; i++) {
        const char *before = document_get(from, new[i].section, new[i].key);
        if (new[i].key && (all || describes_the_home(&new[i])) && strcmp(before ? before : "", new[i].value) != 0) {
            items[count++] = kept_in(arena, new[i].section, new[i].key, new[i].value);
        }
    }
    return (Changes){items, count};
}

Changes edit_differences(const Document *from, const Document *to, Arena *arena) {
    return differences(from, to, false, arena);
}

Changes edit_all_differences(const Document *from, const Document *to, Arena *arena) {
    Changes changes = differences(from, to, true, arena);
    size_t count = 0;
    const Setting *new = document_settings(to, &count);
    Setting *items = ARENA_NEW(arena, Setting, changes.count + count);
    memcpy(items, changes.items, changes.count * sizeof *items);
    /* In an option an empty value says something, so it differs from none. */
    for (size_t i = 0; i < count; i++) {
        if (new[i].key && !*new[i].value && !document_get(from, new[i].section, new[i].key)) {
            items[changes.count++] = kept_in(arena, new[i].section, new[i].key, "");
        }
    }
    return (Changes){items, changes.count};
}

void edit_apply(Document *document, Changes changes) {
    for (size_t i = 0; i < changes.count; i++) {
        const Setting *change = &changes.items[i];
        if (strcmp(change->key, SETTING_DROPS_SECTION) == 0) {
            document_remove_section(document, change->section);
        } else if (*change->value) {
            document_set(document, change->section, change->key, change->value);
        } else {
            document_unset(document, change->section, change->key);
        }
    }
}

NameList edit_variant_sections(const Document *document, Arena *arena) {
    const Section *const kinds[] = {&section_option, &section_offer, &section_case};
    size_t count = 0;
    const Setting *settings = document_settings(document, &count);
    const char **names = ARENA_NEW(arena, const char *, count);
    size_t found = 0;
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        for (size_t i = 0; i < count; i++) {
            if (!settings[i].key && section_find(settings[i].section) == kinds[k]) {
                names[found++] = arena_text(arena, settings[i].section);
            }
        }
    }
    return (NameList){names, found};
}

static bool name_is_taken(const Document *document, const char *name) {
    size_t count = 0;
    const Setting *settings = document_settings(document, &count);
    for (size_t i = 0; i < count; i++) {
        if (section_find(settings[i].section) == &section_option && settings[i].key &&
            text_equal(settings[i].key, "name") && text_equal(settings[i].value, name)) {
            return true;
        }
    }
    return false;
}

Label edit_option_name(const Document *document, const char *stem) {
    char letter = 'A';
    while (letter < 'Z' && name_is_taken(document, label_format("%s %c", stem, letter).text)) {
        letter++;
    }
    return label_format("%s %c", stem, letter);
}

static void write_changes(Document *document, const char *section, Changes changes) {
    Text without = {0};
    Text key = {0};
    for (size_t i = 0; i < changes.count; i++) {
        const Setting *change = &changes.items[i];
        if (strcmp(change->key, SETTING_DROPS_SECTION) == 0) {
            text_format(&without, "%s%s", without.length ? ", " : "", change->section);
        } else {
            text_clear(&key);
            text_format(&key, "%s.%s", change->section, change->key);
            document_set(document, section, key.chars, change->value);
        }
    }
    if (without.length) {
        document_set(document, section, "without", without.chars);
    }
    text_free(&without);
    text_free(&key);
}

static Label id_from(const char *name) {
    Label id = {""};
    size_t length = 0;
    for (const char *at = name; *at && length < 30; at++) {
        if ((unsigned char)*at < 128 && isalnum((unsigned char)*at)) {
            id.text[length++] = (char)tolower((unsigned char)*at);
        } else if (length > 0 && id.text[length - 1] != '-') {
            id.text[length++] = '-';
        }
    }
    id.text[length - (length > 0 && id.text[length - 1] == '-')] = '\0';
    return length ? id : (Label){"new"};
}

void edit_add_option(Document *document, const char *name, const Document *changed, Text *section) {
    Arena arena = {0};
    Changes changes = edit_differences(document, changed, &arena);
    /* Options that are there already keep their figures. */
    if (edit_variant_sections(document, &arena).count == 0 && !document_get(document, "finance", "salvage")) {
        document_set(document, "finance", "salvage", "yes");
    }
    for (int number = 1; number == 1 || document_has_section(document, section->chars); number++) {
        text_clear(section);
        text_format(section, "option.%s%s", id_from(name).text, number > 1 ? label_format("-%d", number).text : "");
    }
    document_set(document, section->chars, "name", name);
    write_changes(document, section->chars, changes);
    arena_free(&arena);
}

/* How the gear is bought is Size's question, and would only lengthen an option. */
static void add_starters(Document *document, const Section *table) {
    Text name = {0};
    edit_add_section(document, table, NULL, &name);
    document_unset(document, name.chars, "module_kw");
    document_unset(document, name.chars, "module_kwh");
    text_free(&name);
}

void edit_size_gear(Document *document, GearKind gear, double size) {
    static const char *const WEAR[] = {"life_years", "ageing", "upkeep", "standby_w"};
    const char *section = GEARS[gear].section;
    const char *enabled = document_get(document, section, "enabled");
    const char *before = document_get(document, section, GEARS[gear].size_key);
    double had = 0;
    bool in_use = before && !(number_parse(before, &had) && had == 0) && !(enabled && field_means_no(enabled));
    if (!document_has_section(document, section)) {
        add_starters(document, section_find(section));
        /* These are not the panels that the meter shows. */
        if (gear != GEAR_BATTERY && document_has_section(document, "meter")) {
            document_set(document, section, GEARS[gear].owned_key, "0");
        }
    }
    Document *fresh = document_parse("", "");
    add_starters(fresh, section_find(section));
    /* A battery that is there already draws its standby in both bills, or in neither. */
    for (size_t i = 0; i < COUNT_OF(WEAR) - in_use; i++) {
        if (!document_get(document, section, WEAR[i]) && document_get(fresh, section, WEAR[i])) {
            document_set(document, section, WEAR[i], document_get(fresh, section, WEAR[i]));
        }
    }
    document_free(fresh);
    document_unset(document, section, "enabled");
    document_set(document, section, GEARS[gear].size_key, number_label(size, 4).text);
}

void edit_add_roof(Document *document, double size_kw, const char *bearing, double kwh_per_kw) {
    Text name = {0};
    if (document_has_section(document, section_pv.name)) {
        edit_add_another(document, &section_pv, bearing, &name);
        document_unset(document, name.chars, "module_kw");
        document_set(document, name.chars, "peak_kw", number_label(size_kw, 4).text);
    } else {
        edit_size_gear(document, GEAR_PV, size_kw);
        text_add(&name, section_pv.name);
    }
    document_set(document, name.chars, "azimuth_deg", bearing);
    if (kwh_per_kw > 0) {
        document_set(document, name.chars, "kwh_per_kw", number_label(kwh_per_kw, 1).text);
    }
    text_free(&name);
}

void edit_hold_plant_size(Document *document, const Scenario *scenario, Gear gear) {
    const Generator *generator = gear_generator(scenario, gear);
    const Series *yield = generator ? &generator->yield : NULL;
    if (!yield || !yield->source || !source_follows_installed_size(yield->source)) {
        return;
    }
    Text name = {0};
    if (yield->form == SERIES_FILE) {
        edit_add_file_series(document, yield->name, &name);
        document_set(document, generator->head.name, "yield", label_format("@%s", strchr(name.chars, '.') + 1).text);
    } else {
        text_format(&name, "series.%s", yield->name);
    }
    document_set(document, name.chars, "peak_kw", number_label(generator->peak_kw, 6).text);
    text_free(&name);
}

static bool changes_section(const Document *document, const char *section, const char *target, Arena *arena) {
    size_t count = 0;
    const Setting *settings = document_settings(document, &count);
    Setting change;
    for (size_t i = 0; i < count; i++) {
        if (text_equal(settings[i].section, section) && option_change(&settings[i], arena, &change) &&
            text_equal(change.section, target)) {
            return true;
        }
    }
    return false;
}

void edit_prepare_option(Document *document, const char *section, const char *key) {
    Arena arena = {0};
    Setting change;
    const Section *table = option_change(&(Setting){.key = key}, &arena, &change) ? section_find(change.section) : NULL;
    if (table && !table->most && !document_has_section(document, change.section) &&
        !changes_section(document, section, change.section, &arena)) {
        Document *changed = document_copy(document);
        add_starters(changed, table);
        write_changes(document, section, edit_differences(document, changed, &arena));
        document_free(changed);
    }
    arena_free(&arena);
}

void edit_unset_option(Document *document, const char *section, const char *key) {
    document_unset(document, section, key);
    for (GearKind gear = 0; gear < GEAR_KINDS; gear++) {
        const Section *table = section_find(GEARS[gear].section);
        bool gone = text_equal(key, label_format("%s.%s", table->name, GEARS[gear].size_key).text) &&
                    !document_has_section(document, table->name);
        for (size_t i = 0; gone && i < table->field_count; i++) {
            document_unset(document, section, label_format("%s.%s", table->name, table->fields[i].key).text);
        }
    }
}

typedef struct {
    const Document *document;
    Arena *arena;
    Field *fields;
    size_t count;
} FormTable;

static void add_change_field(FormTable *form, const char *key) {
    Setting change;
    const Section *table =
        option_change(&(Setting){.key = key}, form->arena, &change) ? section_find(change.section) : NULL;
    const Field *field = table ? section_field(table, change.key) : NULL;
    if (!field || form->count == MOST_FORM_FIELDS ||
        section_field(&(Section){.fields = form->fields, .field_count = form->count}, key)) {
        return;
    }
    const char *today = document_has_section(form->document, change.section)
                            ? edit_value(form->document, change.section, field, table)
                            : NULL;
    Field *copy = &form->fields[form->count++];
    *copy = *field;
    copy->key = arena_text(form->arena, key);
    copy->fallback = today ? arena_text(form->arena, today) : NULL;
    copy->type = field->type == FIELD_PRESET ? FIELD_TEXT : field->type;
}

const Section *edit_option_table(const Document *document, const char *section, Arena *arena) {
    static const char *const USUAL[] = {"pv.peak_kw", "battery.capacity_kwh", "grid.import_price", "grid.export_price"};
    enum { LEADING = 2, FIRST_PRICE = 2 }; /* the name and the price or date lead; a later change is of prices */
    const Section *own = section_find(section);
    FormTable form = {document, arena, ARENA_NEW(arena, Field, MOST_FORM_FIELDS), 0};
    for (size_t i = 0; i < own->field_count; i++) {
        for (size_t u = own == &section_later ? FIRST_PRICE : 0; i == LEADING && u < COUNT_OF(USUAL); u++) {
            add_change_field(&form, USUAL[u]);
        }
        form.fields[form.count++] = own->fields[i];
    }
    size_t count = 0;
    const Setting *settings = document_settings(document, &count);
    for (size_t i = 0; i < count; i++) {
        if (text_equal(settings[i].section, section)) {
            add_change_field(&form, settings[i].key);
        }
    }
    Section *table = ARENA_COPY(arena, Section, own, 1);
    table->fields = form.fields;
    table->field_count = form.count;
    return table;
}
