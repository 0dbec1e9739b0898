#include "offpeak/ui/screens/compare_pins.h"

#include "offpeak/io/scenario/options/option_edits.h"
#include "offpeak/ui/chosen_home.h"
#include "offpeak/ui/screens/compare_adding.h"
#include "offpeak/ui/widgets/dialog.h"

#include <string.h>

enum { MOST_LISTED = 6 };

/* The home as it was last pinned, saved or opened. The caller frees it. */
static Document *pinned_home(const App *app) {
    const History *undo = &app->undo;
    size_t at = undo->count;
    const char *text = document_text(app->file);
    while (at > undo->pinned && !(app->saved_text && strcmp(text, app->saved_text) == 0)) {
        text = undo->snapshots[--at].text;
    }
    return document_parse(document_file(app->document), text);
}

static Changes unpinned(const App *app, Arena *arena) {
    Document *before = pinned_home(app);
    Changes changes = edit_differences(before, app->file, arena);
    document_free(before);
    return changes;
}

static void pin_here(App *app) {
    app->undo.pinned = app->undo.count;
    app->undo.was_pinned = true;
}

bool compare_has_unpinned(const App *app) {
    Arena arena = {0};
    bool any = app->undo.was_pinned && unpinned(app, &arena).count > 0;
    arena_free(&arena);
    return any;
}

static void keep_option(App *app, const Dialog *dialog, const char *name) {
    (void)dialog;
    Arena arena = {0};
    Text section = {0};
    char *text = memory_text(document_text(app->file));
    Document *tried = document_copy(app->file);
    Document *before = pinned_home(app);
    edit_apply(app->file, edit_differences(tried, before, &arena));
    edit_add_option(app->file, name, tried, &section);
    app_file_edited(app, text);
    pin_here(app);
    app_say(app, ROLE_GOOD, "Kept as %s, and the home is as it was. Press c to compare, and to give it a price.", name);
    document_free(before);
    document_free(tried);
    text_free(&section);
    arena_free(&arena);
}

static void say_pinned(App *app) {
    pin_here(app);
    app_say(app, ROLE_GOOD, "Pinned as the home today. Change it, and p keeps the changes as an option.");
}

static void decide(App *app, const Dialog *dialog, const char *value) {
    (void)dialog;
    if (strcmp(value, "today") == 0) {
        say_pinned(app);
    } else {
        line_set(&dialog_open(app, DIALOG_PROMPT, "Name the option", keep_option)->line,
                 edit_option_name(app->document, "Option").text);
    }
}

static void list_changes(Changes changes, Text *out) {
    text_add(out, "Changed since the home was last pinned, saved or opened:");
    for (size_t i = 0; i < changes.count && i < MOST_LISTED; i++) {
        const Setting *change = &changes.items[i];
        const Section *table = section_find(change->section);
        const Field *field = section_field(table, change->key);
        const char *id = strchr(change->section, '.');
        text_format(out, "\n%s%s%s: %s", id ? id + 1 : table->label, field ? ", " : "", field ? field->label : "",
                    *change->value ? change->value : "removed");
    }
    if (changes.count > MOST_LISTED) {
        text_format(out, "\nand %zu more", changes.count - MOST_LISTED);
    }
}

void compare_pin(App *app, int direction) {
    (void)direction;
    Arena arena = {0};
    Changes changes = unpinned(app, &arena);
    if (!app->scenario) {
        app_say(app, ROLE_WARNING, "Only a home without errors can be pinned.");
    } else if (app_shown_option(app)) {
        Text copy = {0};
        compare_copy(app, app->chosen.chars, &copy);
        chosen_set(app, copy.length > 0 ? copy.chars : app->chosen.chars);
        text_free(&copy);
    } else if (changes.count == 0) {
        say_pinned(app);
    } else {
        Dialog *dialog = dialog_open(app, DIALOG_QUESTION, "Pin", decide);
        Text text = {0};
        list_changes(changes, &text);
        dialog->text = arena_text(&dialog->arena, text.chars);
        text_free(&text);
        dialog_add(dialog, (Choice){.label = "Keep that as an option, and put the home back", .value = "", .key = 'o'});
        dialog_add(dialog, (Choice){.label = "This is the home today", .value = "today", .key = 't'});
    }
    arena_free(&arena);
}

void compare_try(App *app, const Variant *option) {
    pin_here(app);
    for (size_t i = 0; i < option->change_count; i++) {
        for (GearKind gear = GEAR_PV; gear <= GEAR_WIND; gear++) {
            if (text_equal(option->changes[i].section, GEARS[gear].section) &&
                text_equal(option->changes[i].key, GEARS[gear].size_key)) {
                edit_hold_plant_size(app->document, app->scenario, gear);
            }
        }
    }
    edit_apply(app->document, (Changes){option->changes, option->change_count});
    app_say(app, ROLE_GOOD, "Today's home is now as %s has it. u takes that back.", option->name);
    app_edited(app);
}
