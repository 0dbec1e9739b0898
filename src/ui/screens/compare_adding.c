#include "offpeak/ui/screens/compare_adding.h"

#include "offpeak/base/number.h"
#include "offpeak/io/scenario/edits.h"
#include "offpeak/io/scenario/options/option_edits.h"
#include "offpeak/io/scenario/options/option_view.h"
#include "offpeak/ui/dialogs/option_questions.h"
#include "offpeak/ui/dialogs/tariff_choice.h"
#include "offpeak/ui/widgets/dialog.h"
#include "offpeak/ui/widgets/form.h"

#include <math.h>
#include <string.h>

/* Takes over `changed`, and opens the new option's form on `key`, unless that is NULL. */
static void add_option(App *app, const char *stem, Document *changed, const char *key) {
    Text section = {0};
    app_edited(app);
    char *before = memory_text(document_text(app->file));
    edit_add_option(app->file, edit_option_name(app->file, stem).text, changed, &section);
    app_file_edited(app, before);
    if (key) {
        form_open(app, section.chars, key, NO_INDEX);
    }
    document_free(changed);
    text_free(&section);
}

static bool has_room(App *app) {
    if (!app->scenario) {
        app_say(app, ROLE_WARNING, "Mend the home's errors first; ! shows them.");
    } else if (app->scenario->option_count == MOST_OPTIONS) {
        app_say(app, ROLE_WARNING, "There are %d options already; remove one first.", MOST_OPTIONS);
    }
    return app->scenario && app->scenario->option_count < MOST_OPTIONS;
}

void compare_copy(App *app, const char *option, Text *section) {
    if (has_room(app)) {
        char *before = memory_text(document_text(app->file));
        option_combine(app->file, option, NULL, edit_option_name(app->file, option_name(app->file, option)).text,
                       section);
        app_file_edited(app, before);
    }
}

static void combine(App *app, const char *option, const char *how) {
    Text section = {0};
    if (strcmp(how, "copy") == 0) {
        compare_copy(app, option, &section);
        form_open(app, text_chars(&section), "name", NO_INDEX);
    } else if (strcmp(how, "cross") == 0) {
        char *before = memory_text(document_text(app->file));
        option_cross(app->file, option, false);
        app_file_edited(app, before);
    } else if (strcmp(how, "on-tariff") == 0) {
        tariff_choose_option(app, option);
    }
    text_free(&section);
}

static void offer_combinations(App *app, Dialog *dialog, const char *option) {
    Arena *arena = &dialog->arena;
    const char *name = option_name(app->file, option);
    bool is_tariff = option_is_a_tariff(app->file, option);
    dialog->subject = arena_text(arena, option);
    if (option_cross(app->file, option, true) > 0) {
        dialog_add(dialog, (Choice){arena_format(arena, is_tariff ? "Each option on %s" : "%s on each tariff", name),
                                    "of those that are here", "cross", 0});
    }
    if (!is_tariff) {
        dialog_add(dialog, (Choice){arena_format(arena, "%s on another tariff", name), "a copy, with other prices",
                                    "on-tariff", 0});
    }
    dialog_add(dialog, (Choice){arena_format(arena, "A copy of %s", name), "to change something in", "copy", 0});
}

static const char *const ASKED[ASK_KINDS] = {"quote", "heat-pump", "car", "cooling"};

static void begin(App *app, const Dialog *dialog, const char *value) {
    combine(app, dialog->subject, value);
    for (OptionKind kind = 0; kind < ASK_KINDS; kind++) {
        if (strcmp(value, ASKED[kind]) == 0) {
            option_ask(app, kind);
        }
    }
    if (strcmp(value, "tariff") == 0) {
        tariff_choose_option(app, NULL);
    } else if (strcmp(value, "other") == 0) {
        add_option(app, "Option", document_copy(app->document), "name");
    }
}

void compare_add(App *app, const char *selected) {
    if (!has_room(app)) {
        return;
    }
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "Add an option", begin);
    dialog_add(dialog, (Choice){"A quote", "for panels on any roof, a battery or both", ASKED[ASK_QUOTE], 0});
    dialog_add(dialog, (Choice){"Another tariff", "fixed, by the time of day, or dynamic", "tariff", 0});
    if (!scenario_has_user(app->scenario, USER_ROOM)) {
        dialog_add(dialog, (Choice){"A heat pump", "in place of a boiler", ASKED[ASK_HEAT_PUMP], 0});
    }
    if (cars_in_use(app->scenario) < MOST_CARS) {
        dialog_add(dialog, (Choice){"An electric car", "in place of one that burns fuel", ASKED[ASK_CAR], 0});
    }
    if (!scenario_has_user(app->scenario, USER_ROOM) || app->scenario->room.mode == ROOM_HEAT) {
        dialog_add(dialog,
                   (Choice){"An air conditioner", "what air conditioning would cost to run", ASKED[ASK_COOLING], 0});
    }
    if (section_find(selected) == &section_option) {
        offer_combinations(app, dialog, selected);
    }
    dialog_add(dialog, (Choice){"Something else", "any change to the home", "other", 0});
}

/* `sizes` are the added ones, between spaces. With `from_owned` the home first loses what Size does not count. */
static void add_sized(App *app, NumberList sizes, bool from_owned) {
    Terms terms = terms_of(app->scenario);
    for (Gear gear = 0; from_owned && gear < MOST_GEAR; gear++) {
        if (design_of(app->scenario).size[gear] > 0) {
            edit_hold_plant_size(app->document, app->scenario, gear);
            document_set(app->document, gear_section(app->scenario, gear), gear_names(gear)->size_key,
                         number_label(terms.purchases[gear].owned, 4).text);
        }
    }
    Document *changed = document_copy(app->document);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        if (terms_sizes(&terms, gear)) {
            document_set(changed, gear_section(app->scenario, gear), gear_names(gear)->size_key,
                         number_label(terms.purchases[gear].owned + sizes.items[gear], 4).text);
        }
    }
    add_option(app, "Design", changed, NULL);
}

static void decide_owned(App *app, const Dialog *dialog, const char *value) {
    Arena arena = {0};
    Text complaint = {0};
    NumberList sizes = {0};
    if (app->scenario && numbers_parse(&(Phrase){dialog->subject, &arena, &complaint}, &sizes)) {
        add_sized(app, sizes, strcmp(value, "tried") == 0);
    }
    text_free(&complaint);
    arena_free(&arena);
}

void compare_add_design(App *app, Design design) {
    if (!has_room(app)) {
        return;
    }
    Terms terms = terms_of(app->scenario);
    Design found = design;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        design.size[gear] =
            purchase_on_sale(&terms.purchases[gear], gear_kind(gear) == GEAR_BATTERY, design.size[gear]);
        if (fabs(design.size[gear] - found.size[gear]) > 0.005) {
            app_say(app, ROLE_TEXT, "The design is rounded to sizes that are sold.");
        }
    }
    if (design_is_empty(design_of(app->scenario)) || app_shown_option(app)) {
        add_sized(app, (NumberList){design.size, MOST_GEAR}, false);
        return;
    }
    Dialog *dialog = dialog_open(app, DIALOG_QUESTION, "Is that in the home today?", decide_owned);
    Text tried = {0};
    design_describe(design_of(app->scenario), &tried);
    dialog->text = arena_format(&dialog->arena, "The home is planned with %s, which Size counts as still to be bought.",
                                tried.chars);
    text_free(&tried);
    dialog->subject = "";
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        dialog->subject =
            arena_format(&dialog->arena, "%s %s", dialog->subject, number_label(design.size[gear], 4).text);
    }
    dialog_add(dialog, (Choice){.label = "No, take it out of today's home", .value = "tried", .key = 'n'});
    dialog_add(dialog, (Choice){.label = "Yes, count only what the design adds to it", .value = "had", .key = 'y'});
}
