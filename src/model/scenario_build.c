/* From settings to a checked Scenario, by the field tables. */
#include "offpeak/model/scenario.h"
#include "offpeak/model/unnamed.h"

#include <stdlib.h>
#include <string.h>

/* One section of the file while it is read. */
typedef struct {
    const Section *section;
    SectionHead *head;
    const Setting **given; /* by field */
    bool sound;
} Draft;

typedef struct {
    Scenario *scenario;
    Diagnostics *diags;
    Arena scratch;
    Draft *drafts;
    size_t count;
    size_t capacity;
} Builder;

static Origin origin_of(const Setting *setting) {
    return (Origin){setting->file, setting->line, setting->section, setting->key};
}

static const Section *known_section(Builder *builder, const Setting *setting) {
    Origin origin = {setting->file, setting->line, setting->section, NULL};
    const Section *section = section_find(setting->section);
    const char *dot = strchr(setting->section, '.');
    if (!section) {
        Suggestion suggestion = {
            .word = arena_slice(&builder->scratch, setting->section, strcspn(setting->section, ". :"))};
        for (size_t i = 0; section_at(i); i++) {
            suggestion_offer(&suggestion, section_at(i)->name);
        }
        const char *id = dot && section_takes_ids(section_find(suggestion.nearest)) ? dot
                         : section_find(suggestion.nearest)->most                   ? ".ID"
                                                                                    : "";
        diag_error(builder->diags, origin, "unknown section; did you mean [%s%s]?", suggestion.nearest, id);
    } else if (dot ? section_takes_ids(section) && (!dot[1] || strpbrk(dot + 1, ",=@")) : section->most > 0) {
        diag_error(builder->diags, origin, "needs an ID without , = or @, as in [%s.one]", section->name);
    } else if (!section_takes_ids(section) && dot) {
        diag_error(builder->diags, origin, "takes no ID; write [%s]", section->name);
    } else {
        return section;
    }
    return NULL;
}

static SectionHead *add_repeated(Builder *builder, const Section *section, const Setting *setting) {
    char *base = (char *)builder->scenario;
    size_t *count = (size_t *)(base + section->count_offset);
    if (*count == section->most + section->listed) {
        diag_error(builder->diags, (Origin){.file = setting->file}, "has more than %zu [%s.ID] sections; remove some",
                   section->listed ? section->listed - 1 : section->most, section->name);
        return NULL;
    }
    if (*count == 0) {
        size_t room =
            builder->scenario->setting_count < section->most ? builder->scenario->setting_count : section->most;
        void *items = arena_new(&builder->scenario->arena, room, section->size);
        memcpy(base + section->offset, &items, sizeof items);
    }
    return scenario_edit_section(builder->scenario, section, (*count)++);
}

static Draft *add_draft(Builder *builder, const Section *section, SectionHead *head) {
    RESERVE(builder->drafts, builder->capacity, builder->count + 1);
    builder->drafts[builder->count] =
        (Draft){section, head, ARENA_NEW(&builder->scratch, const Setting *, section->field_count), true};
    return &builder->drafts[builder->count++];
}

static Draft *draft_for(Builder *builder, const Setting *setting) {
    for (size_t i = builder->count; i-- > 0;) {
        if (text_equal(builder->drafts[i].head->name, setting->section)) {
            return &builder->drafts[i];
        }
    }
    const Section *section = known_section(builder, setting);
    const char *dot = strchr(setting->section, '.');
    SectionHead *head = !section ? NULL
                        : dot    ? add_repeated(builder, section, setting)
                                 : scenario_edit_section(builder->scenario, section, 0);
    if (!head) {
        return NULL;
    }
    *head = (SectionHead){setting->section, dot ? dot + 1 : NULL, setting->line};
    return add_draft(builder, section, head);
}

static void report_unknown_key(Builder *builder, const Section *section, const Setting *setting) {
    Suggestion suggestion = {.word = setting->key};
    for (size_t i = 0; i < section->field_count; i++) {
        suggestion_offer(&suggestion, section->fields[i].key);
    }
    for (size_t i = 0; suggestion.distance > 2 && section_at(i); i++) {
        if (section_holds_changes(section) && section_field(section_at(i), setting->key)) {
            diag_error(builder->diags, origin_of(setting), "say which section it changes, as in %s%s.%s",
                       section_at(i)->name, section_at(i)->most ? ".ID" : "", setting->key);
            return;
        }
        if (section_field(section_at(i), setting->key)) {
            diag_error(builder->diags, origin_of(setting),
                       "unknown key here; it belongs in [%s%s], or did you mean %s?", section_at(i)->name,
                       section_at(i)->most ? ".ID" : "", suggestion.nearest);
            return;
        }
    }
    diag_error(builder->diags, origin_of(setting), "unknown key; did you mean %s?", suggestion.nearest);
}

/* What can be told of an option's change without building that home. */
static void check_change(Builder *builder, const Section *holder, const Setting *change, Origin origin) {
    Builder trial = {.scenario = builder->scenario, .diags = &(Diagnostics){0}};
    const Section *section = known_section(&trial, change);
    const Field *field = section ? section_field(section, change->key) : NULL;
    Text complaint = {0};
    if (section_is_aside(section)) {
        diag_error(trial.diags, origin, "an option changes the home, and [%s] is no part of it", change->section);
    } else if (section && holder == &section_later && !later_may_change(section)) {
        diag_error(trial.diags, origin, "[%s] holds for all the years, and cannot change later; move this key there",
                   change->section);
    } else if (section && !field && !(section == &section_later && strchr(change->key, '.'))) {
        report_unknown_key(&trial, section, change);
    } else if (field && *change->value &&
               !field_parse(field, change->value, arena_new(&trial.scratch, 1, section->size), &trial.scratch,
                            &complaint)) {
        diag_error(trial.diags, origin, "%s", text_chars(&complaint));
    }
    for (size_t i = 0; i < trial.diags->count; i++) {
        diag_error(builder->diags, origin, "%s", trial.diags->items[i].message);
    }
    text_free(&complaint);
    diag_free(trial.diags);
    arena_free(&trial.scratch);
}

static void sort_settings(Builder *builder) {
    const Scenario *scenario = builder->scenario;
    const char *refused = NULL;
    for (const Setting *setting = scenario->settings; setting < scenario->settings + scenario->setting_count;
         setting++) {
        if (refused && setting->key && text_equal(refused, setting->section)) {
            continue;
        }
        Draft *draft = draft_for(builder, setting);
        refused = draft ? NULL : setting->section;
        Setting change;
        if (draft && section_holds_changes(draft->section) && option_change(setting, &builder->scratch, &change)) {
            check_change(builder, draft->section, &change, origin_of(setting));
        } else if (draft && setting->key) {
            const Field *field = section_field(draft->section, setting->key);
            if (field) {
                draft->given[field - draft->section->fields] = *setting->value ? setting : NULL;
            } else {
                report_unknown_key(builder, draft->section, setting);
                draft->sound = false;
            }
        }
    }
    const Section *section = NULL;
    for (size_t i = 0; (section = section_at(i)); i++) {
        SectionHead *head = section->most ? NULL : scenario_edit_section(builder->scenario, section, 0);
        if (head && !head->name) {
            add_draft(builder, section, head);
        }
    }
}

static const Preset *read_preset(Builder *builder, Draft *draft) {
    const Section *section = draft->section;
    const Field *field = section->presets ? section_field(section, "preset") : NULL;
    const Setting *setting = field ? draft->given[field - section->fields] : NULL;
    const Preset *preset = setting ? section_preset(section, setting->value) : NULL;
    if (setting && !preset) {
        Text names = {0};
        for (size_t i = 0; i < section->preset_count; i++) {
            text_format(&names, "%s%s", i ? ", " : "", section->presets[i].name);
        }
        draft->sound = diag_error(builder->diags, origin_of(setting), "there is no preset \"%s\"; choose from %s",
                                  setting->value, text_chars(&names));
        text_free(&names);
    }
    return preset;
}

static void read_fields(Builder *builder, Draft *draft) {
    const Preset *preset = read_preset(builder, draft);
    bool keys_known = draft->sound;
    SectionHead *head = draft->head;
    Text complaint = {0};
    for (size_t i = 0; i < draft->section->field_count; i++) {
        const Field *field = &draft->section->fields[i];
        const Setting *setting = draft->given[i];
        const char *fallback = section_fallback(preset, field);
        Origin origin = setting ? origin_of(setting)
                                : (Origin){builder->scenario->file, head->line,
                                           head->name ? head->name : draft->section->name, field->key};
        text_clear(&complaint);
        bool read = setting && field_parse(field, setting->value, head, &builder->scenario->arena, &complaint);
        if (setting && !read) {
            draft->sound = diag_error(builder->diags, origin, "%s", text_chars(&complaint));
        }
        if (!read) {
            field_set_default(field, fallback, head, &builder->scenario->arena);
        }
        if (!setting && !fallback && field->required && head->name && keys_known) {
            draft->sound = diag_error(builder->diags, origin, "missing; add it. %s", field->help);
        }
        if (field->type == FIELD_SERIES) {
            ((Series *)field_place(field, head))->origin = origin;
        }
    }
    text_free(&complaint);
}

static size_t drop_section(Setting *settings, size_t count, const char *section) {
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        settings[left] = settings[i];
        left += !text_equal(settings[i].section, section);
    }
    return left;
}

static void copy_settings(Scenario *scenario, const Setting *settings, size_t count) {
    Arena *arena = &scenario->arena;
    Setting *copies = ARENA_NEW(arena, Setting, count);
    for (size_t i = 0; i < count; i++) {
        const Setting *setting = &settings[i];
        if (setting->key && strcmp(setting->key, SETTING_DROPS_SECTION) == 0) {
            scenario->setting_count = drop_section(copies, scenario->setting_count, setting->section);
            continue;
        }
        copies[scenario->setting_count++] = (Setting){
            arena_text(arena, setting->section), setting->key ? arena_text(arena, setting->key) : NULL,
            arena_text(arena, setting->key ? setting->value : ""), arena_text(arena, setting->file), setting->line};
    }
    scenario->settings = copies;
    scenario->settings_dropped = count - scenario->setting_count;
}

/* It names other sections, so it is checked here, above them all. */
static void check_without(const Scenario *scenario, const SectionHead *head, NameList without, Diagnostics *diags) {
    for (size_t i = 0; i < without.count; i++) {
        const Section *section = section_find(without.items[i]);
        bool present = false;
        for (size_t s = 0; s < scenario->setting_count; s++) {
            present = present || text_equal(scenario->settings[s].section, without.items[i]);
        }
        Origin origin = scenario_origin(scenario, head, "without");
        if (!section || section_is_aside(section)) {
            diag_error(diags, origin, "%s is no part of a home; name sections, such as tank or appliance.dryer",
                       without.items[i]);
        } else if (!present && scenario->settings_dropped == 0) {
            diag_warn(diags, origin, "the home has no [%s] to leave out", without.items[i]);
        }
    }
}

static void name_if_unnamed(Scenario *scenario, const Draft *draft) {
    const Field *field = draft->head->id ? section_field(draft->section, "name") : NULL;
    const char **name = field ? field_place(field, draft->head) : NULL;
    if (name && !*name) {
        Label title = unnamed_title(scenario->settings, scenario->setting_count, draft->head->name);
        *name = *title.text ? arena_text(&scenario->arena, title.text) : NULL;
    }
}

Scenario *scenario_build(const char *file, const Setting *settings, size_t count, Diagnostics *diags) {
    Scenario *scenario = NEW(Scenario, 1);
    scenario->file = arena_text(&scenario->arena, file);
    scenario->roof_count = scenario->turbine_count = scenario->battery_count = scenario->car_count = 1;
    copy_settings(scenario, settings, count);
    Builder builder = {.scenario = scenario, .diags = diags};
    sort_settings(&builder);
    for (size_t i = 0; i < builder.count; i++) {
        read_fields(&builder, &builder.drafts[i]);
        name_if_unnamed(scenario, &builder.drafts[i]);
    }
    General *general = &scenario->general;
    general->timezone = general->timezone ? general->timezone : zone_find(NULL);
    general->date = general->date ? general->date : zone_today(general->timezone);
    for (size_t i = 0; i < builder.count; i++) {
        const Draft *draft = &builder.drafts[i];
        if (draft->sound && draft->head->name && draft->section->check) {
            draft->section->check(scenario, draft->head, diags);
        }
    }
    for (size_t i = 0; i < scenario->option_count; i++) {
        check_without(scenario, &scenario->options[i].head, scenario->options[i].without, diags);
    }
    for (size_t i = 0; i < scenario->later_count; i++) {
        check_without(scenario, &scenario->laters[i].head, scenario->laters[i].without, diags);
    }
    free(builder.drafts);
    arena_free(&builder.scratch);
    return scenario;
}
