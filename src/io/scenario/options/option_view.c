#include "offpeak/io/scenario/options/option_view.h"

#include "offpeak/base/number.h"
#include "offpeak/model/sections/option.h"

#include <string.h>

static NameList goes_without(const Document *file, const char *option, Arena *arena) {
    const char *written = document_get(file, option, "without");
    NameList names = {0};
    names_parse(&(Phrase){written ? written : "", arena, NULL}, &names);
    return names;
}

Changes option_changes(const Document *file, const char *option, Arena *arena) {
    size_t count = 0;
    const Setting *settings = document_settings(file, &count);
    NameList without = goes_without(file, option, arena);
    Setting *items = ARENA_NEW(arena, Setting, count + without.count);
    size_t found = 0;
    for (; found < without.count; found++) {
        items[found] = (Setting){without.items[found], SETTING_DROPS_SECTION, "", "", 0};
    }
    for (const Setting *setting = settings; setting < settings + count; setting++) {
        if (text_equal(setting->section, option) && setting->key) {
            Setting kept = {option, arena_text(arena, setting->key), arena_text(arena, setting->value), "", 0};
            found += option_change(&kept, arena, &items[found]);
        }
    }
    return (Changes){items, found};
}

NameList option_sections(const Document *file, Arena *arena) {
    NameList sections = edit_variant_sections(file, arena);
    while (sections.count > 0 && section_find(sections.items[sections.count - 1]) != &section_option) {
        sections.count--;
    }
    return sections;
}

const char *option_name(const Document *file, const char *option) {
    const char *name = document_get(file, option, "name");
    return name && *name ? name : option + strcspn(option, ".") + (strchr(option, '.') != NULL);
}

Document *option_view(const Document *file, const char *option) {
    Arena arena = {0};
    Document *view = document_copy(file);
    edit_apply(view, option_changes(file, option, &arena));
    arena_free(&arena);
    return view;
}

/* Options can only be compared over the same years and at the same rates, while a loan or a subsidy is one's own. */
static bool is_shared(const Setting *change) {
    const Section *section = section_find(change->section);
    bool own_money = text_starts(change->key, "loan_") || text_equal(change->key, "subsidy") ||
                     text_equal(change->key, "install_cost") || text_equal(change->key, "cost_ratio");
    return section_is_aside(section) || section == &section_general || section == &section_year ||
           (section == &section_finance && !own_money);
}

static void drop_section(Document *file, const char *option, const char *section, Arena *arena) {
    Changes own = option_changes(file, option, arena);
    bool listed = false;
    for (const Setting *change = own.items; change < own.items + own.count; change++) {
        if (text_equal(change->section, section)) {
            listed = listed || text_equal(change->key, SETTING_DROPS_SECTION);
            document_unset(file, option, arena_format(arena, "%s.%s", section, change->key));
        }
    }
    const char *without = document_get(file, option, "without");
    if (!listed && document_has_section(file, section)) {
        document_set(file, option, "without",
                     without && *without ? arena_format(arena, "%s, %s", without, section) : section);
    }
}

static void set_change(Document *file, const char *option, const Setting *change, Arena *arena) {
    NameList without = goes_without(file, option, arena);
    const char *key = arena_format(arena, "%s.%s", change->section, change->key);
    const char *today = document_get(file, change->section, change->key);
    for (size_t i = 0; i < without.count; i++) {
        today = text_equal(without.items[i], change->section) ? NULL : today;
    }
    if (strcmp(today ? today : "", change->value) == 0) {
        document_unset(file, option, key);
    } else {
        document_set(file, option, key, change->value);
    }
}

void option_take_edits(Document *file, const char *option, const Document *before, const Document *after) {
    Arena arena = {0};
    Changes edits = edit_all_differences(before, after, &arena);
    for (const Setting *edit = edits.items; edit < edits.items + edits.count; edit++) {
        bool own = option && document_get(file, option, arena_format(&arena, "%s.%s", edit->section, edit->key));
        if (document_get(after, edit->section, edit->key) && section_is_aside(section_find(edit->section))) {
            document_set(file, edit->section, edit->key, edit->value);
        } else if (!option || !document_has_section(file, option) || (is_shared(edit) && !own)) {
            edit_apply(file, (Changes){edit, 1});
        } else if (text_equal(edit->key, SETTING_DROPS_SECTION)) {
            drop_section(file, option, edit->section, &arena);
        } else {
            set_change(file, option, edit, &arena);
        }
    }
    arena_free(&arena);
}

bool option_is_a_tariff(const Document *file, const char *option) {
    Arena arena = {0};
    Changes changes = option_changes(file, option, &arena);
    bool tariff = changes.count > 0;
    for (const Setting *change = changes.items; change < changes.items + changes.count; change++) {
        const Section *section = section_find(change->section);
        tariff = tariff && (section == &section_grid || section == &section_tariff || section == &section_charge ||
                            section == &section_series || section == &section_days || section == &section_later);
    }
    arena_free(&arena);
    return tariff;
}

static void copy_keys(Document *file, const Document *from, const char *option, const char *to) {
    size_t count = 0;
    const Setting *settings = document_settings(from, &count);
    for (const Setting *setting = settings; setting < settings + count; setting++) {
        if (!setting->key || !text_equal(setting->section, option) || text_equal(setting->key, "name")) {
            continue;
        }
        const char *has = document_get(file, to, setting->key);
        Text value = {0};
        double sums[2];
        if (has && !strchr(setting->key, '.') && number_parse(has, &sums[0]) &&
            number_parse(setting->value, &sums[1])) {
            text_add(&value, number_label(sums[0] + sums[1], 6).text);
        } else if (has && text_equal(setting->key, "without")) {
            text_format(&value, "%s, %s", has, setting->value);
        } else {
            text_add(&value, setting->value);
        }
        document_set(file, to, setting->key, text_chars(&value));
        text_free(&value);
    }
}

void option_combine(Document *file, const char *first, const char *second, const char *name, Text *section) {
    Document *before = document_copy(file);
    edit_add_option(file, name, before, section);
    copy_keys(file, before, first, section->chars);
    if (second) {
        copy_keys(file, before, second, section->chars);
    }
    document_free(before);
}

Label option_joined_name(const char *equipment, const char *tariff) {
    Label name = label_format("%s, %s", equipment, tariff);
    char *last_space = strrchr(name.text, ' ');
    if (strlen(name.text) < strlen(equipment) + strlen(", ") + strlen(tariff) && last_space) {
        *last_space = '\0';
    }
    return name;
}

/* "Heat pump, Night rate"; the equipment comes first. */
static Label crossed_name(const Document *file, const char *equipment, const char *tariff) {
    return option_joined_name(option_name(file, equipment), option_name(file, tariff));
}

static bool has_name(const Document *file, NameList options, const char *name) {
    bool has = false;
    for (size_t i = 0; i < options.count; i++) {
        has = has || text_equal(option_name(file, options.items[i]), name);
    }
    return has;
}

bool option_sets_a_price(const Document *file, const char *option) {
    return document_get(file, option, "grid.import_price") != NULL;
}

size_t option_cross(Document *file, const char *option, bool dry) {
    Arena arena = {0};
    Text section = {0};
    NameList options = option_sections(file, &arena);
    bool is_tariff = option_is_a_tariff(file, option);
    size_t count = 0;
    for (size_t i = 0; i < options.count && options.count + count < MOST_OPTIONS; i++) {
        const char *equipment = is_tariff ? options.items[i] : option;
        const char *tariff = is_tariff ? option : options.items[i];
        Label name = crossed_name(file, equipment, tariff);
        if (option_is_a_tariff(file, tariff) && !option_is_a_tariff(file, equipment) &&
            !option_sets_a_price(file, equipment) && !has_name(file, options, name.text)) {
            count++;
            if (!dry) {
                option_combine(file, equipment, tariff, name.text, &section);
            }
        }
    }
    text_free(&section);
    arena_free(&arena);
    return count;
}
