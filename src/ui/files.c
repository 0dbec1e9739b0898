/* Saving, opening and leaving, so that nothing is lost. */
#include "offpeak/ui/files.h"

#include "offpeak/io/file.h"
#include "offpeak/io/history.h"
#include "offpeak/ui/dialogs/new_home.h"
#include "offpeak/ui/widgets/dialog.h"
#include "offpeak/ui/widgets/pickers.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static Dialog *ask(App *app, DialogKind kind, const char *title, Then then,
                   void (*answer)(App *, const Dialog *, const char *)) {
    Dialog *dialog = dialog_open(app, kind, title, answer);
    dialog->then = then;
    return dialog;
}

void file_remember(const App *app) {
    if (!app->needs_name) {
        char *path = file_absolute(document_file(app->file));
        history_note(HISTORY_HOMES, path, true);
        free(path);
    }
}

static void go_on(App *app, Then then) {
    app->quit = then == THEN_QUIT;
    if (then == THEN_OPEN) {
        pick_scenario_file(app, file_open);
    } else if (then == THEN_NEW) {
        new_home_ask(app);
    }
}

/* Texts from before a move name their data files from the old folder. */
static void relocate_history(History *history, const char *from, const char *to) {
    for (size_t i = 0; i < history->count; i++) {
        Document *old = document_parse(from, history->snapshots[i].text);
        Document *moved = edit_relocate(old, to);
        free(history->snapshots[i].text);
        history->snapshots[i].text = memory_text(document_text(moved));
        document_free(moved);
        document_free(old);
    }
}

static void write_to(App *app, const char *path, Then then) {
    bool moves = strcmp(path, document_file(app->file)) != 0;
    Document *moved = moves ? edit_relocate(app->file, path) : document_copy(app->file);
    Diagnostics diags = {0};
    if (file_write(path, document_text(moved), strlen(document_text(moved)), &diags)) {
        if (moves) {
            relocate_history(&app->undo, document_file(app->file), path);
            relocate_history(&app->redo, document_file(app->file), path);
        }
        app_say(app, ROLE_GOOD, "Saved %s", path);
        app_rename(app, moved);
        moved = NULL;
        free(app->saved_text);
        app->saved_text = memory_text(document_text(app->file));
        app->needs_name = false;
        file_remember(app);
        (moves ? app_reload : app_keep)(app);
        go_on(app, then);
    }
    app_complain(app, &diags);
    diag_free(&diags);
    document_free(moved);
}

static void answer_overwrite(App *app, const Dialog *dialog, const char *value) {
    if (*value == 'o') {
        write_to(app, dialog->subject, dialog->then);
    } else if (*value == 'a') {
        file_save(app, true, dialog->then);
    }
}

static void ask_overwrite(App *app, const char *path, const char *trouble, Then then) {
    Dialog *dialog = ask(app, DIALOG_QUESTION, "Overwrite?", then, answer_overwrite);
    dialog->subject = arena_text(&dialog->arena, path);
    dialog->text = arena_format(&dialog->arena, "%s %s.", path, trouble);
    dialog_add(dialog, (Choice){"Save under another name", NULL, "a", 'a'});
    dialog_add(dialog, (Choice){"Overwrite it", NULL, "o", 'o'});
    dialog_add(dialog, (Choice){"Cancel", NULL, "c", 'c'});
}

static void answer_name(App *app, const Dialog *dialog, const char *value) {
    Arena arena = {0};
    const char *path = file_typed_path(value, &arena);
    path = strchr(basename(path), '.') ? path : arena_format(&arena, "%s.ini", path);
    if (access(path, F_OK) == 0) {
        ask_overwrite(app, path, "already exists", dialog->then);
    } else {
        write_to(app, path, dialog->then);
    }
    arena_free(&arena);
}

/* What the file holds now, or NULL. */
static Document *on_disk(const char *path) {
    Diagnostics ignored = {0};
    Document *document = strcmp(path, "-") == 0 ? NULL : document_read(path, &ignored);
    diag_free(&ignored);
    return document;
}

void file_save(App *app, bool ask_name, Then then) {
    const char *path = document_file(app->file);
    if (ask_name || app->needs_name) {
        Dialog *dialog = ask(app, DIALOG_PROMPT, "Save as", then, answer_name);
        line_set(&dialog->line, app->needs_name ? app_proposed_name(app).text : path);
        return;
    }
    Document *there = on_disk(path);
    if (there && strcmp(document_text(there), app->saved_text) != 0) {
        ask_overwrite(app, path, "was changed on disk since you opened it", then);
    } else {
        write_to(app, path, then);
    }
    document_free(there);
}

static void answer_leave(App *app, const Dialog *dialog, const char *value) {
    if (*value == 's') {
        file_save(app, false, dialog->then);
    } else if (*value == 'd') {
        go_on(app, dialog->then);
    }
}

void file_leave(App *app, Then then) {
    if (!app_is_dirty(app)) {
        go_on(app, then);
        return;
    }
    Dialog *dialog = ask(app, DIALOG_QUESTION, "Save your changes?", then, answer_leave);
    dialog_add(dialog, (Choice){"Save", NULL, "s", 's'});
    dialog_add(dialog, (Choice){"Discard them", NULL, "d", 'd'});
    dialog_add(dialog, (Choice){"Cancel", NULL, "c", 'c'});
}

void file_open(App *app, const char *path) {
    Diagnostics diags = {0};
    Document *document = document_read(path, &diags);
    Scenario *scenario = document ? scenario_load(document, NULL, app->cache, &diags) : NULL;
    if (scenario) {
        app_adopt(app, document, document_text(document));
        app_show_first(app, scenario);
        file_remember(app);
        file_offer_recovery(app, path);
    } else {
        document_free(document);
    }
    scenario_free(scenario);
    app_complain(app, &diags);
    diag_free(&diags);
}

static void answer_last(App *app, const Dialog *dialog, const char *value) {
    (void)dialog;
    if (*value == '/') {
        file_open(app, value);
    } else if (*value != 'e') {
        file_leave(app, *value == 'n' ? THEN_NEW : THEN_OPEN);
    }
}

void file_offer_last_homes(App *app) {
    enum { MOST_OFFERED = 6 };
    Dialog *dialog = dialog_open(app, DIALOG_QUESTION, "Your last homes", answer_last);
    NameList paths = history_read(HISTORY_HOMES, &dialog->arena);
    const char *folder = getenv("HOME") ? arena_format(&dialog->arena, "%s/", getenv("HOME")) : "~/";
    for (size_t i = 0; i < paths.count && dialog->count < MOST_OFFERED; i++) {
        const char *path = paths.items[i];
        Document *home = *path == '/' ? on_disk(path) : NULL;
        const char *name = home ? document_get(home, "scenario", "name") : NULL;
        const char *place =
            text_starts(path, folder) ? arena_format(&dialog->arena, "~/%s", path + strlen(folder)) : path;
        if (home) {
            dialog_add(dialog,
                       (Choice){name && *name ? name : basename(path), place, path, (char)('1' + dialog->count)});
        }
        document_free(home);
    }
    if (dialog->count == 0) {
        dialog_close(app);
        return;
    }
    text_clear(&app->message);
    dialog_add(dialog, (Choice){"A new home", NULL, "n", 'n'});
    dialog_add(dialog, (Choice){"Another file", NULL, "o", 'o'});
    dialog_add(dialog, (Choice){"The example house", NULL, "e", 'e'});
}
