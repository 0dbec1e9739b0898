/* The Day screen's layout: the time axis, the rows' heights, the cursor and the reasons. */
#include "offpeak/ui/screens/day.h"

#include "offpeak/base/number.h"
#include "offpeak/plan/explain/charging.h"
#include "offpeak/plan/explain/reasons.h"
#include "offpeak/ui/dialogs/warnings.h"
#include "offpeak/view/plain_words.h"

#include <math.h>
#include <string.h>

/* Where there is room, each hour gets a whole number of columns, so that bars and runs keep their widths as they move.
 */
static Ruler make_ruler(const Day *day, const Problem *problem, Rect rect, int label_width) {
    Ruler ruler = {.count = problem->slots};
    if (day->zoomed && problem->horizon.days > 1) {
        ruler.count = (int)lround(24 / problem->hours);
        ruler.first = int_min(day->cursor / ruler.count * ruler.count, problem->slots - ruler.count);
    }
    int hours = int_max(1, (int)lround(ruler.count * problem->hours));
    int room = rect.w - label_width - 1;
    int note = room - 15 >= 2 * hours || room - 15 >= 100 || (hours > 25 && room >= 63) ? 15 : 0;
    room -= note;
    int per_hour = room / hours;

    int width = per_hour >= 2 || (per_hour == 1 && room - hours < 16) ? per_hour * hours : room;
    /* The hour that autumn adds must not cut the notes short. */
    width = hours == 25 && note == 0 && room - 14 >= 48 ? int_min(width, room - 14) : width;
    ruler.plot = (Rect){rect.x + label_width, rect.y, int_max(1, width), rect.h};
    return ruler;
}

static void draw_axis(App *app, const Problem *problem, const Ruler *ruler, Rect line) {
    const Horizon *horizon = &problem->horizon;
    LocalTime at = horizon_local(horizon, day_state(app)->cursor);
    Pen pen = pen_at(&app->canvas, (Rect){line.x + 1, line.y, ruler->plot.x - line.x - 2, line.h}, 0);
    Label date = date_label(at.date);
    const char *shown = date.text + (pen.end - pen.x < columns_of("Mon 2025-07-14") ? strlen("2025-") : 0);
    pen_write(&pen, ROLE_DIM, "%s %s", date_weekday_name(at.date), shown);
    double per_hour = ruler->plot.w / (ruler->count * problem->hours);
    int every = per_hour >= 4     ? 1
                : per_hour >= 2.5 ? 2
                : per_hour >= 1.5 ? 3
                : per_hour >= 0.8 ? 6
                : per_hour >= 0.6 ? 12
                                  : 24;
    for (int t = ruler->first, free_from = 0; t < ruler->first + ruler->count; t++) {
        int minute = horizon_local(horizon, t).second / 60;
        pen = pen_at(&app->canvas, line, 0);
        pen.x = ruler->plot.x + (t - ruler->first) * ruler->plot.w / ruler->count;
        if (minute % (every * 60) == 0 && pen.x >= free_from) {
            bool names_day = minute == 0 && horizon->days > 1;
            pen_write(&pen, names_day ? ROLE_TEXT : ROLE_DIM, "%.*s", names_day ? 3 : 2,
                      names_day ? horizon_slot_label(horizon, t).text : clock_label(minute).text);
            free_from = pen.x + 1;
        }
    }
    int x = ruler_column(ruler, day_state(app)->cursor);
    Label clock = horizon_slot_label(horizon, day_state(app)->cursor);
    int width = columns_of(clock.text) + 1;
    bool flipped = x + width + 1 > line.x + line.w;
    Rect tag = {flipped ? x - width + 1 : x, line.y, width, line.h};
    /* Clears the whole of any hour that the tag touches. */
    for (int side = -1; side <= 1 && line.h > 0; side += 2) {
        for (int edge = side < 0 ? tag.x - 1 : tag.x + tag.w;
             edge >= ruler->plot.x && canvas_at(&app->canvas, edge, line.y) &&
             canvas_at(&app->canvas, edge, line.y)->glyph != L' ';
             edge += side) {
            canvas_put(&app->canvas, edge, line.y, L' ', ROLE_TEXT);
        }
    }
    pen = pen_at(&app->canvas, tag, 0);
    pen_write(&pen, ROLE_CURSOR, "%s%s%s", flipped ? "" : "▼", clock.text, flipped ? "▼" : "");
}

static int wanted_lines(const Problem *problem, TrackKind kind) {
    bool flat = kind == TRACK_EXPORT_PRICE;
    for (int t = 1; flat && t < problem->slots; t++) {
        flat = problem->sell[t] == problem->sell[0];
    }
    return flat ? 1 : TRACK_STYLES[kind].wanted_lines;
}

/* Every row gets a line. Spare lines go round the charts in proportion to what each wants. */
static void share_lines(const DayTrack *tracks, int count, const Problem *problem, int room, int *lines) {
    int wants[MOST_TRACKS] = {0};
    int wanted = 0;
    for (int i = 0; i < count; i++) {
        lines[i] = 1;
        wants[i] = wanted_lines(problem, tracks[i].kind);
        wanted += wants[i] - 1;
    }
    for (int spare = int_min(room - count, wanted * 3); spare > 0; spare--) {
        int neediest = 0;
        double most = 0;
        for (int i = 0; i < count; i++) {
            double need = wants[i] > 1 ? (double)wants[i] / (lines[i] + 1) : 0;
            neediest = need > most ? i : neediest;
            most = number_max(most, need);
        }
        lines[neediest]++;
    }
}

static void draw_track(App *app, const Plan *plan, DayTrack *track, bool selected) {
    const Ruler *ruler = &day_state(app)->ruler;
    Rect note = track->rect;
    Rect label = rect_left(&note, ruler->plot.x - note.x);
    Rect plot = rect_left(&note, ruler->plot.w);
    note = rect_inset(note, 1);
    note.w++;
    Pen pen = pen_at(&app->canvas, label, 0);
    pen.end--;
    pen_write(&pen, selected ? ROLE_SELECTED : ROLE_TEXT, "%s%s", selected ? "▸" : " ",
              day_track_name(plan, track).label.text);
    if (track->kind == TRACK_APPLIANCE) {
        day_draw_runs(app, plan, track, plot, note);
    } else {
        day_draw_chart(app, plan, track, label, plot, note);
    }
    for (int y = plot.y; y < plot.y + plot.h; y++) {
        int x = ruler_column(ruler, day_state(app)->cursor);
        Tile *tile = canvas_at(&app->canvas, x, y);
        if (tile && tile->glyph == L' ') {
            canvas_put(&app->canvas, x, y, L'│', ROLE_BORDER);
        } else if (tile && selected) {
            tile->role = ROLE_CURSOR;
        }
    }
}

static void draw_tracks(App *app, const Plan *plan, Rect rect) {
    Day *day = day_state(app);
    int lines[COUNT_OF(day->tracks)] = {0};
    int gaps = rect.h >= 2 * day->track_count + 8 ? day->track_count - plan->problem->device_count : 0;
    share_lines(day->tracks, day->track_count, plan->problem, rect.h - gaps, lines);
    day->scroll = scroll_to(day->scroll, day->selected, day->track_count, rect.h);
    Rect whole = rect;
    for (int i = 0; i < day->track_count; i++) {
        DayTrack *track = &day->tracks[i];
        rect_top(&rect, gaps > 0 && i > 0 && track->kind != day->tracks[i - 1].kind);
        track->rect = rect_top(&rect, i < day->scroll ? 0 : lines[i]);
        if (track->rect.h > 0) {
            draw_track(app, plan, track, i == day->selected);
        }
    }
    if (day->scroll > 0) {
        canvas_put(&app->canvas, whole.x + whole.w - 1, whole.y, L'↑', ROLE_KEY);
    }
    if (day->scroll + whole.h < day->track_count) {
        canvas_put(&app->canvas, whole.x + whole.w - 1, whole.y + whole.h - 1, L'↓', ROLE_KEY);
    }
}

static void draw_reasons(App *app, const Plan *plan, Rect rect) {
    const Day *day = day_state(app);
    const DayTrack *track = &day->tracks[day->selected];
    int run = day_run_at(plan, track, day->cursor);
    Text reason = {0};
    if (run != NO_INDEX) {
        reason_for_run(plan, run, &reason);
    } else if (track->kind == TRACK_APPLIANCE) {
        text_add(&reason, "It has no run on this day.");
    } else if (track->kind == TRACK_RULES) {
        text_add(&reason, "The battery's charge under the rules.");
    } else if (track->kind == TRACK_CAR) {
        charging_describe(plan, &reason);
        text_add(&reason, " ");
        reason_for_store(plan, STORE_CAR, day->cursor, &reason);
    } else if (track->kind == TRACK_SIDE && plan->sides[track->device].heats != STORE_BATTERY) {
        reason_for_store(plan, plan->sides[track->device].heats, day->cursor, &reason);
    } else if (track->kind > TRACK_BATTERY) {
        reason_for_store(plan, TRACK_STYLES[track->kind].store, day->cursor, &reason);
    } else {
        if (!day->moved && track->kind == TRACK_PRICE) {
            charging_describe(plan, &reason);
            text_add(&reason, reason.length ? " " : "");
        }
        reason_for_slot(plan, day->cursor, &reason);
    }
    text_add(&reason, " ");
    size_t first = reason.length;
    reason_for_margin(plan, day->cursor, &reason);
    bool margin_first = track->kind == TRACK_MARGINAL;
    if (!margin_first && canvas_lines(reason.chars, rect.w) > rect.h) {
        reason.chars[first] = '\0';
    }
    canvas_wrap(&app->canvas, rect, ROLE_TEXT, reason.chars + (margin_first ? first : 0));
    text_free(&reason);
}

static void draw_details(App *app, const Plan *plan, Rect line) {
    Pen pen = pen_at(&app->canvas, line, 0);
    pen_write(&pen, ROLE_DIM, "Objective %.4f, bound %.4f; ", plan->objective, plan->bound);
    if (plan->model.rows > 0) {
        pen_write(&pen, ROLE_DIM, "%d rows, %d columns, %d binaries; ", plan->model.rows, plan->model.columns,
                  plan->model.binaries);
    } else {
        pen_write(&pen, ROLE_DIM, "%s; ", plan->status == PLAN_OPTIMAL ? "proven without a solver" : "no model yet");
    }
    pen_write(&pen, ROLE_DIM, "first plan %.0f ms", plan->first_plan_ms);
}

static void draw_conflicts(App *app, Rect *rect) {
    const Plan *plan = app->plan;
    Text text = {0};
    for (int i = 0; plan && i < plan->conflict_count; i++) {
        text_add(&text, i ? "" : "No plan. ");
        plain_text(app->document, NULL, plan->conflicts[i], &text);
        text_add(&text, " ");
    }
    if (plan && plan->conflict_count > 0 && plan->has_schedule) {
        text_add(&text, "Below is the closest plan.");
    }
    Rect lines = rect_inset(*rect, 1);
    lines.h = int_min(lines.h, plan && plan->has_schedule ? int_max(2, rect->h / 4) : lines.h);
    rect_top(rect, canvas_wrap(&app->canvas, lines, ROLE_BAD, text_chars(&text)));
    text_free(&text);
}

static int label_width(const Plan *plan, const Day *day, int width) {
    int longest = 12;
    for (int d = 0; d < day->track_count; d++) {
        longest = int_max(longest, columns_of(day_track_name(plan, &day->tracks[d]).label.text));
    }
    return int_min(longest + 2, width < 70 ? 11 : width < 120 ? 17 : 26);
}

void day_draw(App *app, Rect rect) {
    Day *day = day_state(app);
    const Plan *plan = day_plan(app);
    draw_conflicts(app, &rect);
    if (!plan) {
        bool is_street = app_is_street(app);
        canvas_wrap(&app->canvas, rect_inset(rect, 1), ROLE_DIM,
                    is_street      ? "This file is a street; its homes are on the Street screen."
                    : app->solving ? "Planning…"
                                   : "There is no plan to show. Press 2 to edit the home, or u to undo.");
        return;
    }
    warnings_draw_lines(app, &app->diags, &rect);
    if (day->details) {
        draw_details(app, plan, rect_inset(rect_bottom(&rect, 1), 1));
    }
    if (day->rules_note.length > 0) {
        canvas_wrap(&app->canvas,
                    rect_inset(rect_bottom(&rect, int_min(2, canvas_lines(day->rules_note.chars, rect.w - 2))), 1),
                    ROLE_KEY, day->rules_note.chars);
    }
    draw_reasons(app, plan, rect_inset(rect_bottom(&rect, rect.h < 12 ? (rect.h > 6) : 2), 1));
    rect_bottom(&rect, rect.h > day->track_count + 12);
    rect_top(&rect, rect.h > day->track_count + 14);
    day->ruler = make_ruler(day, plan->problem, rect, label_width(plan, day, rect.w));
    draw_axis(app, plan->problem, &day->ruler, rect_top(&rect, 1));
    draw_tracks(app, plan, rect);
}

static bool shows(const Plan *plan, const DayTrack *track, const char *section) {
    TrackName name = day_track_name(plan, track);
    return name.key && text_equal(name.section, section);
}

/* The lower, the sooner a row is shown where not all fit. */
static int rank_of(const Plan *plan, const DayTrack *track, const char *section) {
    TrackKind kind = track->kind;
    return kind == TRACK_PRICE || shows(plan, track, section) ? 0
           : kind == TRACK_GRID                               ? 1
           : kind >= TRACK_SIDE || kind == TRACK_PV           ? 2
           : kind == TRACK_APPLIANCE                          ? 3
                                                              : 4;
}

void day_draw_glance(App *app, Rect rect, const char *section, bool conflicts) {
    Day *day = day_state(app);
    const Plan *plan = day_plan(app);
    if (conflicts) {
        draw_conflicts(app, &rect);
    }
    if (!plan || rect.h < 3) {
        return;
    }
    const Problem *problem = plan->problem;
    day->ruler = make_ruler(day, problem, rect, label_width(plan, day, rect.w));
    draw_axis(app, problem, &day->ruler, rect_top(&rect, 1));
    bool chosen[MOST_TRACKS] = {false};
    for (int rank = 0, room = rect.h - (rect.h > 5); rank <= 4; rank++) {
        for (int i = 0; i < day->track_count && room > 0; i++) {
            room -= rank_of(plan, &day->tracks[i], section) == rank;
            chosen[i] = chosen[i] || rank_of(plan, &day->tracks[i], section) == rank;
        }
    }
    DayTrack tracks[MOST_TRACKS];
    int lines[MOST_TRACKS] = {0};
    int count = 0;
    for (int i = 0; i < day->track_count; i++) {
        tracks[count] = day->tracks[i];
        count += chosen[i];
    }
    share_lines(tracks, count, problem, rect.h, lines);
    for (int i = 0; i < count; i++) {
        tracks[i].rect = rect_top(&rect, lines[i]);
        draw_track(app, plan, &tracks[i], false);
    }
}
