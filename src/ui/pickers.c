#include "offpeak/ui/pickers.h"

#include "offpeak/base/number.h"
#include "offpeak/io/file.h"
#include "offpeak/io/places.h"
#include "offpeak/ui/dialog.h"
#include "offpeak/ui/form.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void set_field(App *app, const Dialog *dialog, const char *value) {
    (void)dialog;
    form_set(app, value);
}

void pick_place(App *app) {
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "Type the city of your time zone", set_field);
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

static void add_presets(Dialog *dialog, const Section *table, const char *prefix) {
    for (const Preset *preset = table->presets; preset < table->presets + table->preset_count; preset++) {
        Text detail = {0};
        for (size_t i = 0; i < COUNT_OF(preset->values) && preset->values[i].key; i++) {
            const Field *field = section_field(table, preset->values[i].key);
            bool power = strcmp(field->key, "power_kw") == 0;
            bool named = !power && field->type != FIELD_CHOICE;
            text_format(&detail, "%s%s%s%s%s", i ? ", " : "", named ? field->label : "", named ? " " : "",
                        preset->values[i].value, power ? " kW" : "");
        }
        dialog_add(dialog, (Choice){.label = preset->label,
                                    .detail = text_chars(&detail),
                                    .value = arena_format(&dialog->arena, "%s%s", prefix, preset->name)});
        text_free(&detail);
    }
}

void pick_preset(App *app, const Section *table) {
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "Presets", set_field);
    dialog_add(dialog, (Choice){.label = "None", .value = ""});
    add_presets(dialog, table, "");
}

static void add_section(App *app, const Dialog *dialog, const char *value) {
    (void)dialog;
    const Section *section = section_find(value);
    const char *preset = strchr(value, '.');
    Text name = {0};
    edit_add_section(app->document, section, section_preset(section, preset ? preset + 1 : NULL), &name);
    app_edited(app);
    form_open(app, name.chars, preset ? "runs" : NULL, 0);
    text_free(&name);
}

void pick_addition(App *app) {
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "Add to the home", add_section);
    bool is_street = document_has_section(app->document, "street");
    if (!is_street) {
        add_presets(dialog, &section_appliance, "appliance.");
        dialog_add(dialog, (Choice){.label = "Another appliance", .value = "appliance"});
    }
    const Section *section = NULL;
    for (size_t i = 0; (section = section_at(i)); i++) {
        bool fits =
            section != &section_appliance && section != &section_street && (section == &section_home) == is_street;
        if (fits && (section->most || !document_has_section(app->document, section->name))) {
            dialog_add(dialog,
                       (Choice){.label = section->label,
                                .detail = label_format("[%s%s]", section->name, section->most ? ".ID" : "").text,
                                .value = section->name});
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

static void add_keys(const char *list, Text *out) {
    if (list) {
        text_format(out, "%s%s", out->length ? " " : "", key_label(key_first(list)).text);
    }
}

static void add_actions(Dialog *dialog, const ActionList *list) {
    for (const Action *action = list->items; action < list->items + list->count; action++) {
        Text keys = {0};
        add_keys(action->back, &keys);
        add_keys(action->keys, &keys);
        dialog_add(dialog, (Choice){.label = text_chars(&keys),
                                    .detail = arena_format(&dialog->arena, "%s: %s", list->title, action->help)});
        text_free(&keys);
    }
}

void show_help(App *app) {
    const ActionList *own = app->form ? &form_actions : &app->screen->actions;
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "Keys", NULL);
    dialog->text = "On the Day screen █ is a run, ░ where you would prefer it, and · its window. δ is how much moving "
                   "a run counts against the money that it saves.";
    add_actions(dialog, own);
    add_actions(dialog, &global_actions);
    for (size_t i = 0; screen_at(i); i++) {
        if (&screen_at(i)->actions != own) {
            add_actions(dialog, &screen_at(i)->actions);
        }
    }
    if (own != &form_actions) {
        add_actions(dialog, &form_actions);
    }
    add_actions(dialog, &typing_actions);
    add_actions(dialog, &dialog_actions);
}

bool run_drag(App *app, const char *section, size_t listed, Grip grip, int steps) {
    const Appliance *appliance =
        app->scenario && strchr(section, '.') ? scenario_appliance(app->scenario, strchr(section, '.') + 1) : NULL;
    if (!appliance || listed >= appliance->runs.count) {
        return false;
    }
    int step = app->scenario->general.step_minutes;
    int length =
        appliance->kind == KIND_FLEXIBLE ? step : appliance_run_minutes(appliance, &appliance->runs.items[listed]);
    return edit_move_run(app->document, section, listed, grip, steps * step, length);
}

static char *preferences_path(bool make_folder) {
    return file_in_home("XDG_CONFIG_HOME", ".config", "screen.ini", make_folder);
}

static Document *read_preferences(const char *path) {
    Diagnostics ignored = {0};
    Document *document = path ? document_read(path, &ignored) : NULL;
    diag_free(&ignored);
    return document ? document : document_parse("screen.ini", "[screen]\nformat = 1\n");
}

void preferences_load(App *app, Diagnostics *diags) {
    char *path = preferences_path(false);
    Document *document = read_preferences(path);
    const char *theme = document_get(document, "screen", "theme");
    const char *mouse = document_get(document, "screen", "mouse");
    app->mouse = !mouse || !text_equal(mouse, "no");
    if (!theme || !theme_load(theme, &app->theme, diags)) {
        theme_load("default", &app->theme, diags);
    }
    document_free(document);
    free(path);
}

void preferences_save(App *app) {
    char *path = preferences_path(true);
    Document *document = read_preferences(path);
    Diagnostics diags = {0};
    document_set(document, "screen", "theme", app->theme.name.text);
    document_set(document, "screen", "mouse", app->mouse ? "yes" : "no");
    if (path) {
        file_write(path, document_text(document), strlen(document_text(document)), &diags);
    }
    app_complain(app, &diags);
    diag_free(&diags);
    document_free(document);
    free(path);
}
