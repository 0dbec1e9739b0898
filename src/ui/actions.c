/* The keys that work on every screen. */
#include "offpeak/ui/app.h"

#include "offpeak/base/number.h"
#include "offpeak/ui/chosen_home.h"
#include "offpeak/ui/dialogs/download.h"
#include "offpeak/ui/dialogs/warnings.h"
#include "offpeak/ui/files.h"
#include "offpeak/ui/preferences.h"
#include "offpeak/ui/report.h"
#include "offpeak/ui/screens/compare.h"
#include "offpeak/ui/screens/compare_pins.h"
#include "offpeak/ui/widgets/form.h"
#include "offpeak/ui/widgets/pickers.h"

static void show_screen(App *app, int direction) {
    (void)direction;
    for (size_t i = 0; screen_at(i); i++) {
        if (key_listed(app->key, screen_at(i)->key)) {
            app_show(app, screen_at(i));
        }
    }
}

static void step_delta(App *app, int direction) {
    if (app->scenario) {
        document_set(
            app->document, "scenario", "delta",
            label_format("%s%%", number_label(delta_step(app->scenario->general.delta, direction) * 100, 4).text).text);
        app_edited(app);
    }
    if (app->scenario && app->screen->own_headline) {
        app_say(app, ROLE_TEXT, "How much your usual times matter, δ, is now %s; at 0%% only money counts.",
                document_get(app->document, "scenario", "delta"));
    }
}

static void undo(App *app, int direction) {
    if (!app_travel(app, -direction)) {
        app_say(app, ROLE_DIM, "There is nothing to %s.", direction > 0 ? "undo" : "redo");
    }
}

static void redo(App *app, int direction) {
    undo(app, -direction);
}

static void save(App *app, int direction) {
    (void)direction;
    file_save(app, false, THEN_STAY);
}

static void save_as(App *app, int direction) {
    (void)direction;
    file_save(app, true, THEN_STAY);
}

static void start_anew(App *app, int direction) {
    (void)direction;
    file_leave(app, THEN_NEW);
}

static void open_other(App *app, int direction) {
    (void)direction;
    file_leave(app, THEN_OPEN);
}

static void quit(App *app, int direction) {
    (void)direction;
    file_leave(app, THEN_QUIT);
}

static void add(App *app, int direction) {
    (void)direction;
    pick_addition(app);
}

static void choose_theme(App *app, int direction) {
    (void)direction;
    pick_theme(app);
}

static void toggle_mouse(App *app, int direction) {
    (void)direction;
    app->mouse = !app->mouse;
    app_say(app, ROLE_TEXT, "%s", app->mouse ? "The mouse is on." : "The mouse is off, so text can be selected.");
    preferences_save(app);
}

static void export_table(App *app, int direction) {
    (void)direction;
    file_export_table(app, app->screen->actions.title, app->screen->table ? app->screen->table(app) : (Table){0});
}

static void show_warnings(App *app, int direction) {
    (void)direction;
    warnings_show(app);
}

static void download(App *app, int direction) {
    (void)direction;
    download_ask(app);
}

static bool has_warnings(App *app) {
    return warnings_exist(app) && !(app->form && app->form->answers);
}

static bool edits_home(App *app) {
    return !app->form || !app->form->answers;
}

static bool plans_a_day(App *app) {
    return edits_home(app) && !app_is_street(app);
}

static void help(App *app, int direction) {
    (void)direction;
    show_help(app);
}

static void suspend(App *app, int direction) {
    (void)direction;
    app->suspend = true;
}

static void repaint(App *app, int direction) {
    (void)direction;
    app->repaint = true;
}

static const Action ACTIONS[] = {
    {NULL, "!", "warnings", "Show errors, warnings and notes, and settle or dismiss them", show_warnings, has_warnings},
    {"9", "0", "home", "Choose the home that every screen shows: today's, or an option's", chosen_step,
     chosen_has_options},
    {NULL, "a", "add", "Add an appliance, a roof, air conditioning or other equipment", add, edits_home},
    {"[", "]", "δ", "Lower or raise δ, how much your usual times matter", step_delta, plans_a_day},
    {NULL, "u", "undo", "Undo", undo, edits_home},
    {NULL, "s ctrl-s", "save", "Save", save, edits_home},
    {NULL, "w", "without", "Try the home without its battery, PV or shifting", compare_without, plans_a_day},
    {NULL, "p", "pin", "Pin the home as it is, keep its changes as an option, or copy the option shown", compare_pin,
     plans_a_day},
    {NULL, "n", "new home", "Build a new home from a few questions", start_anew, edits_home},
    {"{", "}", "date", "Plan the day before or after", app_step_date, edits_home},
    {NULL, "D", "download", "Download weather, or the prices of a dynamic tariff", download, plans_a_day},
    {NULL, "U ctrl-r", NULL, "Redo", redo, edits_home},
    {NULL, "1 2 3 4 5 6 7 c", NULL, "Switch screens: each tab shows its key", show_screen, edits_home},
    {NULL, "S", NULL, "Save under another name", save_as, edits_home},
    {NULL, "o", "open", "Open a scenario or an example", open_other, edits_home},
    {NULL, "x", "CSV", "Export this screen's table as CSV", export_table, edits_home},
    {NULL, "R", "report", "Write the consultant's report for a client as HTML, or stop making it", report_toggle,
     plans_a_day},
    {NULL, "t", "theme", "Choose a theme", choose_theme, edits_home},
    {NULL, "M", NULL, "Switch the mouse off or on", toggle_mouse, edits_home},
    {NULL, "ctrl-z", NULL, "Suspend", suspend, NULL},
    {NULL, "ctrl-l", NULL, "Repaint", repaint, NULL},
    {NULL, "?", "help", "Search the keys", help, NULL},
    {NULL, "q ctrl-c", "quit", "Quit, asking about unsaved changes", quit, NULL},
};

const ActionList global_actions = ACTION_LIST("Anywhere", ACTIONS);
