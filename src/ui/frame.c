/* What stands around every screen: tabs, headline figures, messages and the hint bar. */
#include "offpeak/ui/app.h"

#include "offpeak/base/money.h"
#include "offpeak/base/number.h"
#include "offpeak/ui/chosen_home.h"
#include "offpeak/ui/widgets/dialog.h"
#include "offpeak/ui/widgets/form.h"
#include "offpeak/view/plain_words.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { LEAST_WIDTH = 40, LEAST_HEIGHT = 10, LEAST_HOME_WIDTH = 20, MOST_NOTICE_LINES = 5 };

static int tabs_width(const App *app, bool brief) {
    int width = 0;
    for (size_t i = 0; screen_at(i); i++) {
        width += 2 + (brief && screen_at(i) != app->screen ? 0 : 1 + columns_of(screen_at(i)->actions.title));
    }
    return width + 1;
}

static void draw_tabs(App *app, Rect line) {
    bool brief = tabs_width(app, false) > line.w - 14;
    Pen pen = pen_at(&app->canvas, rect_right(&line, tabs_width(app, brief)), 0);
    for (size_t i = 0; screen_at(i); i++) {
        const Screen *screen = screen_at(i);
        bool shown = screen == app->screen;
        int from = ++pen.x;
        pen_write(&pen, shown ? ROLE_SELECTED : ROLE_KEY, "%s", screen->key);
        if (shown || !brief) {
            pen_write(&pen, shown ? ROLE_SELECTED : ROLE_DIM, " %s", screen->actions.title);
        }
        if (!app->dialog && !form_is_typing(app)) {
            app_add_hotspot(app, (Rect){from, pen.y, pen.x - from, 1}, key_first(screen->key));
        }
    }
    const char *name = document_get(app->document, "scenario", "name");
    pen = pen_at(&app->canvas, line, 0);
    pen.x++;
    pen.end--;
    name = name && *name ? name : basename(document_file(app->file));
    int homes = chosen_width(app);
    if (line.w > 36 + homes) {
        pen_write(&pen, ROLE_KEY, "offpeak  ");
    }
    if (homes == 0 || pen.end - pen.x >= columns_of(name) + 2 + int_min(homes, LEAST_HOME_WIDTH)) {
        pen_write(&pen, ROLE_TITLE, "%s%s", name, homes ? "  " : "");
    }
    if (homes > 0) {
        chosen_draw(app, &pen);
    }
    pen.end++;
    pen_write(&pen, ROLE_WARNING, "%s", app_is_dirty(app) ? "*" : "");
}

/* `better` is the direction in which a change is good. */
static void write_change(Pen *pen, double now, double before, int decimals, int better) {
    double change = now - before;
    if (fabs(change) >= 0.5 * pow(10, -decimals)) {
        pen_write(pen, change * better > 0 ? ROLE_GOOD : better ? ROLE_BAD : ROLE_DIM, " (%+.*f)", decimals, change);
    }
}

static void write_if_room(Pen *pen, const char *label, const char *value, double now, double before, int decimals,
                          int better) {
    if (pen->end - pen->x >= columns_of(label) + columns_of(value) + 12) {
        pen_write(pen, ROLE_DIM, "   %s ", label);
        pen_write(pen, ROLE_TEXT, "%s", value);
        write_change(pen, now, before, decimals, better);
    }
}

static void draw_status(App *app, Pen *pen) {
    const Plan *plan = app->plan;
    bool failed = app->diags.errors > 0;
    bool roomy = app->canvas.width >= 100;
    if (failed || !plan || app->outdated) {
        pen_right(pen, failed ? ROLE_BAD : ROLE_DIM, " %s", failed ? "outdated" : app->solving ? "planning" : "");
    } else {
        if (roomy) {
            pen_right(pen, ROLE_DIM, ", %.0f ms", plan->total_ms);
        }
        pen_right(pen,
                  plan->status == PLAN_OPTIMAL    ? ROLE_GOOD
                  : plan->status == PLAN_FEASIBLE ? ROLE_WARNING
                                                  : ROLE_BAD,
                  " %s%s", plan_verdict(plan).text, app->solving && plan->status == PLAN_FEASIBLE ? "…" : "");
    }
    if (app->scenario ? scenario_is_synthetic(app->scenario) : plan && plan->problem->synthetic) {
        pen_right(pen, ROLE_WARNING, " %s ", roomy ? "synthetic data" : "synthetic");
    }
    if (plan && estimates_any(plan->problem->estimates)) {
        pen_right(pen, ROLE_WARNING, " %s ", roomy ? "estimated day" : "estimated");
    }
}

static void draw_figures(App *app, Rect line) {
    Pen pen = pen_at(&app->canvas, rect_inset(line, 1), 0);
    draw_status(app, &pen);
    const Plan *plan = app->plan;
    if (!plan || !plan->has_schedule) {
        return;
    }
    Figures now = figures_of(plan);
    Figures before = app->before.solved && !app->outdated ? app->before : now;
    Role strong = app->diags.errors ? ROLE_DIM : ROLE_TITLE;
    bool narrow = line.w < 80;
    pen_write(&pen, ROLE_DIM, "%s ",
              narrow                            ? "Bill"
              : plan->problem->horizon.days > 1 ? label_format("%d days", plan->problem->horizon.days).text
                                                : "Day's bill");
    pen_write(&pen, ROLE_DIM, "%s", plan->problem->charges.fuel_count > 0 ? "with fuel " : "");
    pen_write(&pen, strong, "%s", money_label(plan->problem->currency, plan->bill, 2).text);
    write_change(&pen, now.bill, before.bill, 2, -1);
    pen_write(&pen, ROLE_DIM, "  saves ");
    pen_write(&pen, strong, "%s", money_label(plan->problem->currency, plan->savings.total, 2).text);
    if (isfinite(now.savings_share) && line.w >= 100) {
        pen_write(&pen, ROLE_TEXT, ", %s%%", number_fixed(now.savings_share * 100, 0).text);
    }
    if (line.w >= 100) {
        write_change(&pen, now.savings.total, before.savings.total, 2, 1);
    }
    if (pen.end - pen.x < 7) {
        return;
    }
    pen_write(&pen, ROLE_DIM, "%s",
              pen.end - pen.x >= 27   ? "  usual times matter: δ "
              : pen.end - pen.x >= 18 ? "  usual times δ "
                                      : "  δ ");
    pen_write(&pen, strong, "%s%%",
              number_label((app->scenario ? app->scenario->general.delta : plan->problem->delta) * 100, 3).text);
    write_if_room(&pen, "runs moved", label_format("%d", plan->moved_runs).text, now.moved_runs, before.moved_runs, 0,
                  0);
    write_if_room(&pen, "peak", label_format("%.1f kW", plan->peak_import_kw).text, now.peak_import_kw,
                  before.peak_import_kw, 1, -1);
    if (!plan->problem->estimates.meter_only) {
        write_if_room(&pen, "self-sufficient", label_format("%.0f%%", plan->self_sufficiency * 100).text,
                      now.self_sufficiency * 100, before.self_sufficiency * 100, 0, 1);
    }
}

static Label hint_keys(const Action *action) {
    Label forward = key_label(key_first(action->keys));
    const char *between = isdigit((unsigned char)forward.text[0]) ? "/" : "";
    return action->back ? label_format("%s%s%s", key_label(key_first(action->back)).text, between, forward.text)
                        : forward;
}

static void draw_hint(App *app, Pen *pen, const Action *action) {
    Label keys = hint_keys(action);
    if (pen->x + columns_of(keys.text) + columns_of(action->hint) + 3 <= pen->end) {
        int from = ++pen->x;
        pen_write(pen, ROLE_KEY, "%s", keys.text);
        pen_write(pen, ROLE_DIM, " %s ", action->hint);
        if (action->back) {
            app_add_hotspot(app, (Rect){from++, pen->y, 1, 1}, key_first(action->back));
        }
        app_add_hotspot(app, (Rect){from, pen->y, pen->x - from, 1}, key_first(action->keys));
    }
}

/* One of the first `count` lists takes the action's key. */
static bool is_shadowed(App *app, const ActionList *const lists[], size_t count, const Action *action) {
    Key key = key_first(action->keys);
    for (size_t i = 0; i < count; i++) {
        for (const Action *other = lists[i]->items; other < lists[i]->items + lists[i]->count; other++) {
            if (key_listed(key, other->keys) && (!other->applies || other->applies(app))) {
                return true;
            }
        }
    }
    return false;
}

/* Help and quit keep their place at the right; the others show as far as there is room. */
static void draw_hints(App *app, Rect line) {
    const ActionList *lists[4];
    size_t count = app_contexts(app, lists);
    bool reads_on = app->canvas.left_out.length > 0 && !app->form;
    Pen last = pen_at(&app->canvas, rect_right(&line, lists[count - 1] != &global_actions ? 0 : reads_on ? 19 : 16), 0);
    Pen pen = pen_at(&app->canvas, line, 0);
    pen.end += last.end > last.x;
    for (size_t i = 0; i < count; i++) {
        for (const Action *action = lists[i]->items; action < lists[i]->items + lists[i]->count; action++) {
            bool always = lists[i] == &global_actions && strchr("?q", action->keys[0]);
            if (action->hint && !form_claims(app, key_first(action->keys)) &&
                (!action->applies || action->applies(app)) && !is_shadowed(app, lists, i, action)) {
                Action hinted = *action;
                hinted.hint = always && action->keys[0] == '?' && reads_on ? "read on" : action->hint;
                draw_hint(app, always ? &last : &pen, &hinted);
            }
        }
    }
}

/* A message, or else the first error unless the open form shows it or a dialog fills the screen. Its lines are cut off
 * the foot of `*rect`, so that it hides no part of a sentence. */
static void draw_notice(App *app, Rect *rect) {
    Text error = {0};
    bool hidden = app->dialog && app->dialog->draw;
    for (size_t i = 0; !hidden && i < app->diags.count && error.length == 0 && !form_shows_error(app); i++) {
        if (app->diags.items[i].severity == DIAG_ERROR) {
            plain_message(app->document, &app->diags.items[i], &error);
            text_format(&error, " (! leads there%s)", app->undo.count ? ", u undoes the last edit" : "");
        }
    }
    const char *notice = text_chars(app->message.length ? &app->message : &error);
    Rect lines = rect_bottom(rect, int_min(MOST_NOTICE_LINES, canvas_lines(notice, rect->w - 2)));
    canvas_wrap(&app->canvas, rect_inset(lines, 1), app->message.length ? app->message_role : ROLE_BAD, notice);
    text_free(&error);
}

void app_draw(App *app, int width, int height) {
    canvas_start(&app->canvas, width, height);
    app->canvas.help_reads_on = !app->dialog && !app->form;
    app->hotspot_count = 0;
    Rect rect = {0, 0, width, height};
    if (width < LEAST_WIDTH || height < LEAST_HEIGHT) {
        canvas_wrap(&app->canvas, rect, ROLE_TEXT,
                    "offpeak needs a larger window: 60 by 16 or more. Your edits are kept.");
        return;
    }
    draw_tabs(app, rect_top(&rect, 1));
    if (!app->screen->own_headline && (!app->form || !app->form->questions)) {
        draw_figures(app, rect_top(&rect, 1));
    }
    Rect hints = rect_bottom(&rect, 1);
    draw_notice(app, &rect);
    Rect body = rect;
    form_draw(app, &body);
    if (body.w > 0 && body.h > 0) {
        app->screen->draw(app, body);
    }
    dialog_draw(app, rect);
    draw_hints(app, hints);
}
