/* The document's life: edits, undo, planning it again, and its recovery file. */
#include "offpeak/ui/app.h"

#include "offpeak/io/file.h"
#include "offpeak/io/scenario/options/option_view.h"
#include "offpeak/plan/solve.h"
#include "offpeak/view/plain_words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Longer than the command's limit, as nobody waits for it. */
static const double SOLVE_SECONDS = 4;

static void post_plan(Plan *plan, void *job) {
    job_post(job, plan);
}

static void solve(Job *job, void *problem) {
    job_post(job, solve_plan(problem, &(SolveOptions){.time_limit_s = SOLVE_SECONDS,
                                                      .cancel = job_progress(job)->cancel,
                                                      .listener = post_plan,
                                                      .context = job}));
}

static void release_problem(void *problem) {
    problem_release(problem);
}

static void release_plan(void *plan) {
    plan_free(plan);
}

static const LaneKind SOLVER = {solve, release_problem, release_plan, 3};

typedef struct {
    const char *path;
    Document *document; /* NULL to remove the file */
    char *saved_text;
} Keepsake;

static void keep(Job *job, void *input) {
    const Keepsake *keepsake = input;
    Diagnostics diags = {0};
    if (!recovery_write(keepsake->path, keepsake->document, keepsake->saved_text, &diags)) {
        job_post(job, memory_text(diags.items[0].message));
    }
    diag_free(&diags);
}

static void free_keepsake(void *input) {
    document_free(((Keepsake *)input)->document);
    free(((Keepsake *)input)->saved_text);
    free(input);
}

static const LaneKind KEEPER = {keep, free_keepsake, free, 1};

bool app_is_dirty(const App *app) {
    return !app->saved_text || strcmp(app->saved_text, document_text(app->file)) != 0;
}

void app_keep(App *app) {
    if (app->recovery.path) {
        Keepsake *keepsake = NEW(Keepsake, 1);
        *keepsake = (Keepsake){app->recovery.path, app_is_dirty(app) && !app->quit ? document_copy(app->file) : NULL,
                               app->saved_text ? memory_text(app->saved_text) : NULL};
        lane_submit(app->keeper, keepsake);
    }
}

Label app_proposed_name(const App *app) {
    const char *name = document_get(app->document, "scenario", "name");
    char stem[36] = "";
    size_t length = 0;
    for (const char *at = name; at && *at && length < sizeof stem - ((*at & 0xC0) == 0x80 ? 1 : 5); at++) {
        if (isalnum((unsigned char)*at) || (*at & 0x80)) {
            stem[length++] = (char)tolower((unsigned char)*at);
        } else if (length > 0 && stem[length - 1] != '-' && *at != '\'') {
            stem[length++] = '-';
        }
    }
    length -= length > 0 && stem[length - 1] == '-';
    return length > 0 ? label_format("%.*s.ini", (int)length, stem)
                      : label_format("my-%s.ini", app_is_street(app) ? "street" : "home");
}

const char *app_shown_option(App *app) {
    bool shown = app->chosen.length > 0 && document_has_section(app->file, app->chosen.chars) &&
                 !(app->screen->shows_all && app->screen->shows_all(app));
    return shown ? app->chosen.chars : NULL;
}

DocumentSource app_source(const App *app, const Document *file, bool of_day, Arena *arena) {
    DocumentSource source = document_source(file, NULL, app->cache);
    Changes changes = edit_differences(file, app->viewed, arena);
    Setting *standing = ARENA_NEW(arena, Setting, changes.count + 1);
    memcpy(standing, changes.items, changes.count * sizeof *standing);
    standing[changes.count] =
        (Setting){section_general.name, "date", arena_text(arena, date_label(app->day).text), "", 0};
    source.standing = standing;
    source.standing_count = changes.count + (of_day && app->day);
    return source;
}

/* Without what the screen assumes. The caller frees it. */
static Document *plain_view(const App *app, const char *option) {
    return option ? option_view(app->file, option) : document_copy(app->file);
}

static uint64_t outlook_of(App *app) {
    Text text = {0};
    text_format(&text, "%s %s", app_shown_option(app) ? app->chosen.chars : "",
                app->screen->assume ? app->screen->key : "");
    uint64_t outlook = text_hash(text.chars, text.length);
    text_free(&text);
    return outlook;
}

/* Returns the edition of what is now shown. */
static unsigned make_view(App *app) {
    Document *view = plain_view(app, app_shown_option(app));
    app->outlook = outlook_of(app);
    text_clear(&app->shown);
    text_add(&app->shown, app_shown_option(app) ? app->chosen.chars : "");
    text_clear(&app->assumed);
    if (app->screen->assume) {
        app->screen->assume(app, view, &app->assumed);
    }
    document_free(app->viewed);
    app->viewed = view;
    if (!app->document || strcmp(document_text(app->document), document_text(view)) != 0 ||
        strcmp(document_file(app->document), document_file(view)) != 0) {
        document_free(app->document);
        app->document = document_copy(view);
    }
    /* Two options that differ only in price have one view. */
    uint64_t hash = text_hash(document_text(view), strlen(document_text(view))) +
                    text_hash(text_chars(&app->shown), app->shown.length);
    return ((unsigned)hash + 2 * app->loads) | 1;
}

/* NULL for a street, and after errors. */
static Problem *load_view(App *app) {
    Arena arena = {0};
    DocumentSource source = app_source(app, app->file, true, &arena);
    scenario_free(app->scenario);
    diag_free(&app->diags);
    app->scenario = source.source.load(&source.source, NULL, 0, &app->diags);
    arena_free(&arena);
    bool is_street = app->scenario && app->scenario->street.head.name;
    return app->scenario && !is_street ? problem_of(app->scenario, &app->diags) : NULL;
}

/* Says why, and stays with the home's own date, where only the day that is looked at has errors. */
static Problem *load_own_date_instead(App *app) {
    Date day = app->day;
    Diagnostics faults = app->diags;
    app->diags = (Diagnostics){0};
    app->day = 0;
    Problem *problem = load_view(app);
    if (problem) {
        app_complain(app, &faults);
    } else {
        app->day = day;
        problem = load_view(app);
    }
    diag_free(&faults);
    return problem;
}

static void plan_view(App *app) {
    Problem *problem = load_view(app);
    problem = !problem && app->day ? load_own_date_instead(app) : problem;
    if (problem) {
        lane_submit(app->solver, problem);
    } else {
        lane_cancel(app->solver);
    }
    app->solving = problem != NULL;
    app->outdated = true;
}

void app_review(App *app) {
    unsigned edition = app->outlook == outlook_of(app) ? app->edition : make_view(app);
    if (edition != app->edition) {
        app->edition = edition;
        plan_view(app);
    }
}

void app_reload(App *app) {
    app->loads++;
    app->edition = make_view(app);
    plan_view(app);
    app_recall_dismissed(app);
    app_keep(app);
}

bool app_look_at(App *app, Date day) {
    app->day = day;
    app->before = (Figures){0};
    app_reload(app);
    return app->day == day;
}

static void push(History *history, const char *text, Date day) {
    RESERVE(history->snapshots, history->capacity, history->count + 1);
    history->snapshots[history->count++] = (Snapshot){memory_text(text), day};
}

static void forget(History *history) {
    while (history->count > 0) {
        free(history->snapshots[--history->count].text);
    }
    free(history->snapshots);
    *history = (History){0};
}

bool app_go_to(App *app, Date day) {
    Date left = app->day;
    bool went = app_look_at(app, day);
    if (went) {
        push(&app->undo, document_text(app->file), left);
        forget(&app->redo);
    }
    return went;
}

/* A street has no year that its date could move. */
void app_step_date(App *app, int direction) {
    if (app->scenario && !app_is_street(app)) {
        app_go_to(app, app->scenario->general.date + direction);
    } else if (app->scenario) {
        document_set(app->document, "scenario", "date", date_label(app->scenario->general.date + direction).text);
        app_edited(app);
    }
}

static void note_figures(App *app) {
    app->before = app->plan && !app->outdated ? figures_of(app->plan) : app->before;
}

void app_file_edited(App *app, char *before) {
    if (!app->merging && strcmp(before, document_text(app->file)) != 0) {
        push(&app->undo, before, app->day);
        note_figures(app);
    }
    free(before);
    app->merging = app->key.code == PRESS_DRAG;
    forget(&app->redo);
    app_reload(app);
}

static bool touches_assumed(const App *app, const Document *plain) {
    Arena arena = {0};
    Changes assumed = edit_all_differences(plain, app->viewed, &arena);
    Changes edits = edit_all_differences(app->viewed, app->document, &arena);
    bool touches = false;
    for (size_t i = 0; i < assumed.count * edits.count; i++) {
        touches = touches || text_equal(assumed.items[i / edits.count].section, edits.items[i % edits.count].section);
    }
    arena_free(&arena);
    return touches;
}

void app_edited(App *app) {
    if (strcmp(document_text(app->viewed), document_text(app->document)) == 0) {
        return;
    }
    const char *old_date = document_get(app->viewed, section_general.name, "date");
    const char *new_date = document_get(app->document, section_general.name, "date");
    app->day = text_equal(old_date ? old_date : "", new_date ? new_date : "") ? app->day : 0;
    char *before = memory_text(document_text(app->file));
    const char *option = app->shown.length > 0 ? app->shown.chars : NULL;
    Document *plain = plain_view(app, option);
    bool keeps_all = app->assumed.length == 0 || touches_assumed(app, plain);
    if (!option && keeps_all) {
        document_free(app->file);
        app->file = document_copy(app->document);
    } else {
        option_take_edits(app->file, option, keeps_all ? plain : app->viewed, app->document);
    }
    document_free(plain);
    app_file_edited(app, before);
}

static void say_travelled(App *app, int direction, const Document *from) {
    Arena arena = {0};
    Changes changes = edit_all_differences(from, app->file, &arena);
    const Setting *first = changes.items;
    app_say(app, ROLE_TEXT, "%s", direction < 0 ? "Undone" : "Redone");
    if (changes.count > 0 && text_equal(first->key, SETTING_DROPS_SECTION)) {
        text_format(&app->message, ": %s is gone", plain_section(from, first->section).text);
    } else if (changes.count > 0 && !document_has_section(from, first->section) && changes.count > 1) {
        text_format(&app->message, ": %s is back", plain_section(app->file, first->section).text);
    } else if (changes.count > 0) {
        text_add(&app->message, ": ");
        plain_key(app->file, first->section, first->key, &app->message);
        text_format(&app->message, " is %s",
                    *first->value ? plain_value(app->file, first->section, first->key, first->value, &arena)
                                  : "not given");
        text_add(&app->message, changes.count > 1 ? label_format(", with %zu more", changes.count - 1).text : "");
    } else {
        text_format(&app->message, ": the day is %s", app->day ? date_words(app->day).text : "the home's own");
    }
    text_add(&app->message, ".");
    arena_free(&arena);
}

bool app_travel(App *app, int direction) {
    History *from = direction < 0 ? &app->undo : &app->redo;
    if (from->count == 0) {
        return false;
    }
    push(direction < 0 ? &app->redo : &app->undo, document_text(app->file), app->day);
    Snapshot snapshot = from->snapshots[--from->count];
    Document *document = document_parse(document_file(app->file), snapshot.text);
    free(snapshot.text);
    app->day = snapshot.day;
    if (from->pinned > from->count) {
        from->pinned = 0;
        from->was_pinned = false;
    }
    Document *left = app->file;
    app->file = document;
    say_travelled(app, direction, left);
    document_free(left);
    note_figures(app);
    app_reload(app);
    return true;
}

void app_adopt(App *app, Document *document, const char *saved_text) {
    char *saved = saved_text ? memory_text(saved_text) : NULL;
    free(app->saved_text);
    document_free(app->file);
    app->file = document;
    text_clear(&app->chosen);
    text_clear(&app->selected);
    app->day = 0;
    diag_free(&app->dismissed_now);
    memset(app->sightings, 0, sizeof app->sightings);
    app->saved_text = saved;
    app->homes++;
    app->needs_name = !saved || file_is_bundled(document_file(document)) || strcmp(document_file(document), "-") == 0;
    forget(&app->undo);
    forget(&app->redo);
    plan_free(app->plan);
    app->plan = NULL;
    app->before = (Figures){0};
    app_reload(app);
}

void app_open_editing(App *app) {
    app->solver = lane_new(&SOLVER, app->wake);
    app->keeper = lane_new(&KEEPER, app->wake);
    app->recovery = recovery_open();
}

void app_close_editing(App *app) {
    app_keep(app);
    lane_wait(app->keeper);
    lane_free(app->keeper);
    recovery_close(&app->recovery);
    lane_free(app->solver);
    plan_free(app->plan);
    scenario_free(app->scenario);
    diag_free(&app->diags);
    document_free(app->document);
    forget(&app->undo);
    forget(&app->redo);
    free(app->saved_text);
    document_free(app->file);
    document_free(app->viewed);
    text_free(&app->chosen);
    text_free(&app->selected);
    text_free(&app->shown);
    text_free(&app->assumed);
    diag_free(&app->dismissed_now);
    free(app->data_folder);
}

bool app_drag_run(App *app, const char *section, size_t listed, Grip grip, int steps) {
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

bool app_is_street(const App *app) {
    return document_has_section(app->document, section_street.name);
}
