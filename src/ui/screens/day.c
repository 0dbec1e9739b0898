/* The Day screen's keys and mouse. */
#include "offpeak/ui/screens/day.h"

#include "offpeak/base/number.h"
#include "offpeak/ui/widgets/form.h"
#include "offpeak/ui/widgets/pickers.h"
#include "offpeak/view/describe/plan.h"
#include "offpeak/view/plain_words.h"
#include "offpeak/view/render/layout.h"

#include <stdlib.h>

static DayTrack *selected(App *app) {
    Day *day = day_state(app);
    return day_plan(app) ? &day->tracks[day->selected] : NULL;
}

/* The section behind the selected row. The caller frees it. */
static char *selected_section(App *app) {
    const DayTrack *track = selected(app);
    return memory_text(track ? day_track_name(app->plan, track).section : "scenario");
}

static const Run *selected_run(App *app) {
    const DayTrack *track = selected(app);
    int run = track ? day_run_at(app->plan, track, day_state(app)->cursor) : NO_INDEX;
    return run == NO_INDEX ? NULL : &app->plan->problem->runs[run];
}

static bool on_run(App *app) {
    return selected_run(app);
}

static bool on_appliance(App *app) {
    const DayTrack *track = selected(app);
    return track && track->kind == TRACK_APPLIANCE;
}

static bool on_series(App *app) {
    const DayTrack *track = selected(app);
    return track && (track->kind == TRACK_PRICE || track->kind == TRACK_EXPORT_PRICE || track->kind == TRACK_LOAD);
}

static bool on_value(App *app) {
    const DayTrack *track = selected(app);
    return track && TRACK_STYLES[track->kind].key;
}

static void move_time(App *app, int direction) {
    Day *day = day_state(app);
    const Plan *plan = day_plan(app);
    day->cursor = plan ? problem_slot(plan->problem, day->cursor + direction) : 0;
    day->moved = true;
}

static void move_hours(App *app, int direction) {
    move_time(app, day_plan(app) ? direction * 120 / app->plan->problem->horizon.step_minutes : 0);
}

static void move_to_end(App *app, int direction) {
    day_state(app)->cursor = direction < 0 || !day_plan(app) ? 0 : app->plan->problem->slots - 1;
}

static void move_row(App *app, int direction) {
    Day *day = day_state(app);
    day->selected = day_plan(app) ? (day->selected + direction + day->track_count) % day->track_count : 0;
}

static void next_run(App *app, int direction) {
    const Run *run = selected_run(app);
    const Problem *problem = app->plan->problem;
    const Device *device = &problem->devices[run->device];
    int index = (int)(run - problem->runs) - device->first_run;
    index += day_state(app)->cursor == problem_slot(problem, run->preferred) ? direction : 0;
    day_state(app)->cursor = problem_slot(
        problem, problem->runs[device->first_run + (index + device->run_count) % device->run_count].preferred);
}

static void open_form(App *app, int direction) {
    (void)direction;
    const DayTrack *track = selected(app);
    const Run *run = selected_run(app);
    char *section = selected_section(app);
    form_open(app, section,
              run     ? "runs"
              : track ? day_track_name(app->plan, track).key
                      : NULL,
              run ? run->listed : NO_INDEX);
    free(section);
}

static void drag(App *app, int listed, Grip grip, int steps) {
    char *section = selected_section(app);
    app_drag_run(app, section, (size_t)listed, grip, steps);
    app_edited(app);
    free(section);
}

/* The cursor goes along with a run's start, so that the same run stays under it. */
static void move_run(App *app, Grip grip, int direction) {
    const Run *run = selected_run(app);
    Day *day = day_state(app);
    day->cursor = app->outdated || run->length == 0 ? day->cursor : problem_slot(app->plan->problem, run->preferred);
    drag(app, run->listed, grip, direction);
    move_time(app, grip == GRIP_START ? direction : 0);
}

static void move_start(App *app, int direction) {
    move_run(app, GRIP_START, direction);
}

static void move_opening(App *app, int direction) {
    move_run(app, GRIP_OPENING, direction);
}

static void move_closing(App *app, int direction) {
    move_run(app, GRIP_CLOSING, direction);
}

/* With a `direction` of 0, starts a band at the cursor. */
static void nudge(App *app, int direction) {
    const DayTrack *track = selected(app);
    char *section = selected_section(app);
    const Section *table = section_find(section);
    const Field *field = section_field(table, TRACK_STYLES[track->kind].key);
    LocalTime at = horizon_local(&app->plan->problem->horizon, day_state(app)->cursor);
    bool split = direction == 0;
    bool staged = track->kind == TRACK_APPLIANCE && !edit_value(app->document, section, field, table);
    bool done = !staged && (split            ? edit_split_band(app->document, section, field, at)
                            : on_series(app) ? edit_nudge_at(app->document, section, field, at, direction)
                                             : edit_nudge(app->document, section, field, table, direction));
    if (!done) {
        app_say(app, ROLE_DIM, "%s",
                staged  ? "Its power comes in stages; Enter edits them."
                : split ? "No band can start here: one does already, or the values are not typed in."
                        : "These values are not typed in; Enter shows where they come from.");
    } else if (split) {
        app_say(app, ROLE_TEXT, "A new band starts at %s; + and - set it.", clock_label(at.second / 60).text);
    } else if (!on_series(app)) {
        app_say(app, ROLE_TEXT, "%s %s %s", field->label, document_get(app->document, section, field->key),
                field_is_share(field) || !field->unit ? "" : field->unit);
    }
    app_edited(app);
    free(section);
}

static void split_band(App *app, int direction) {
    (void)direction;
    nudge(app, 0);
}

static void add_run(App *app, int direction) {
    (void)direction;
    char *section = selected_section(app);
    if (document_has_section(app->document, section)) {
        edit_add_run(app->document, section,
                     horizon_local(&app->plan->problem->horizon, day_state(app)->cursor).second / 60);
    }
    app_edited(app);
    free(section);
}

static bool on_equipment(App *app) {
    const DayTrack *track = selected(app);
    return track && track->kind >= TRACK_APPLIANCE && track->kind != TRACK_LOAD && track->kind != TRACK_GRID &&
           track->kind != TRACK_SIDE && track->kind != TRACK_RULES;
}

static void remove_selected(App *app, int direction) {
    (void)direction;
    char *section = selected_section(app);
    const Run *run = selected_run(app);
    Arena arena = {0};
    bool one_run = run && edit_runs(app->document, section, &arena).count > 1;
    app_say(app, ROLE_TEXT, "Removed %s%s; u brings it back.", one_run ? "a run of " : "",
            plain_section(app->document, section).text);
    if (one_run) {
        edit_set_run(app->document, section, (size_t)run->listed, "");
    } else {
        edit_remove_section(app->document, section);
    }
    app_edited(app);
    arena_free(&arena);
    free(section);
}

static void zoom(App *app, int direction) {
    (void)direction;
    day_state(app)->zoomed = !day_state(app)->zoomed;
}

static void show_rules(App *app, int direction) {
    (void)direction;
    day_state(app)->shows_rules = !day_state(app)->shows_rules;
}

static void show_details(App *app, int direction) {
    (void)direction;
    day_state(app)->details = !day_state(app)->details;
}

static void start_from_year(App *app, int direction) {
    (void)direction;
    day_state(app)->awaits_year = true;
    day_state(app)->from_year.edition = 0;
}

static bool has_battery(App *app) {
    return app->scenario && app->plan && app->plan->problem->battery_count > 0;
}

static bool spans_days(App *app) {
    return app->plan && app->plan->problem->horizon.days > 1;
}

static bool on_another_day(App *app) {
    return app->day != 0;
}

static void back_to_own_date(App *app, int direction) {
    (void)direction;
    app_go_to(app, 0);
}

static bool has_scenario(App *app) {
    return app->scenario && !app_is_street(app);
}

static const Action ACTIONS[] = {
    {"left h", "right l", "time", "Move the cursor through time", move_time, NULL},
    {"{", "}", "date", "Plan the day before or after", app_step_date, has_scenario},
    {"up k", "down j", "row", "Select a row", move_row, NULL},
    {NULL, "enter", "edit", "Edit what the row shows", open_form, NULL},
    {NULL, "esc", "own date", "Go back to the home's own date", back_to_own_date, on_another_day},
    {",", ".", "move", "Move the run's preferred time; or drag it", move_start, on_run},
    {"(", ")", "opens", "Move the start of its window; or drag it", move_opening, on_run},
    {"<", ">", "closes", "Move the end of its window; or drag it", move_closing, on_run},
    {"-", "+ =", "change", "Change the price or load at the cursor, or the row's size", nudge, on_value},
    {NULL, "y", "as in the year", "Start and end the battery where the year would have it", start_from_year,
     has_battery},
    {NULL, "z", "zoom", "Show one day or all", zoom, spans_days},
    {NULL, "b", NULL, "Start a new price or load band at the cursor", split_band, on_series},
    {"shift-tab", "tab", NULL, "Go to the appliance's previous or next run", next_run, on_run},
    {NULL, "A", NULL, "Add a run at the cursor", add_run, on_appliance},
    {NULL, "d del", NULL, "Remove the run, or the appliance or equipment", remove_selected, on_equipment},
    {NULL, "r", NULL, "Show what rule-based controllers would do and cost", show_rules, NULL},
    {NULL, "m", NULL, "Show marginal prices, the model's size and its bound", show_details, NULL},
    {"pgup H", "pgdn L", NULL, "Move the cursor by two hours", move_hours, NULL},
    {"home", "end", NULL, "Go to the first or last slot", move_to_end, NULL},
};

/* A press within a column of a window's edge takes that edge, unless it is on the preferred time. */
static void take_hold(App *app, Key key) {
    Day *day = day_state(app);
    const Run *run = selected_run(app);
    const Problem *problem = app->plan->problem;
    day->dragging = run || on_series(app);
    day->drag_slot = day->cursor;
    day->drag_y = key.y;
    if (run) {
        int opens = ruler_column(&day->ruler, run->open);
        int closes = ruler_column(&day->ruler, problem_slot(problem, run->close - 1));
        int reach = problem_slot(problem, day->cursor - run->preferred) < run->length ? -1 : 1;
        day->grip = abs(key.x - opens) <= reach    ? GRIP_OPENING
                    : abs(key.x - closes) <= reach ? GRIP_CLOSING
                                                   : GRIP_START;
        day->drag_listed = run->listed;
    }
}

static void mouse(App *app, Key key) {
    Day *day = day_state(app);
    if (!day_plan(app) || day->ruler.plot.w == 0) {
        return;
    }
    int slot = int_min(ruler_slot(&day->ruler, key.x), app->plan->problem->slots - 1);
    if (key.code == PRESS_DRAG && day->dragging && on_series(app)) {
        for (; day->drag_y != key.y; day->drag_y += key.y > day->drag_y ? 1 : -1) {
            nudge(app, key.y > day->drag_y ? -1 : 1);
        }
    } else if (key.code == PRESS_DRAG) {
        if (day->dragging && on_appliance(app) && slot != day->drag_slot) {
            drag(app, day->drag_listed, day->grip, slot - day->drag_slot);
        }
        day->cursor = day->drag_slot = slot;
    } else {
        day->dragging = false;
    }
    for (int i = 0; key.code == PRESS_CLICK && i < day->track_count; i++) {
        if (rect_holds(day->tracks[i].rect, key.x, key.y)) {
            bool again = i == day->selected;
            day->selected = i;
            if (key.x >= day->ruler.plot.x && key.x < day->ruler.plot.x + day->ruler.plot.w) {
                day->cursor = slot;
                take_hold(app, key);
            } else if (again) {
                open_form(app, 1);
            }
        }
    }
}

static Table table(App *app) {
    return layout_take_csv(day_plan(app) ? describe_plan(app->plan, false) : NULL);
}

static void close_screen(App *app) {
    day_close_rules(day_state(app));
    if (day_state(app)->from_year.lane) {
        study_close(&day_state(app)->from_year);
    }
}

static void sync_screen(App *app, bool shown) {
    day_sync_from_year(app, day_state(app), shown);
    day_sync_rules(app, day_state(app));
}

static void about(App *app, Text *out) {
    day_about(selected(app), out);
}

const Screen screen_day = {.key = "1",
                           .actions = ACTION_LIST("Day", ACTIONS),
                           .state_size = sizeof(Day),
                           .draw = day_draw,
                           .mouse = mouse,
                           .table = table,
                           .sync = sync_screen,
                           .about = about,
                           .close = close_screen};
