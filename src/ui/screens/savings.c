/* The Savings screen: the ladder, and savings against inconvenience over the weights. */
#include "offpeak/ui/app.h"

#include "offpeak/base/money.h"
#include "offpeak/base/number.h"
#include "offpeak/plan/problem/sized.h"
#include "offpeak/ui/study.h"
#include "offpeak/ui/widgets/chart.h"
#include "offpeak/view/describe/sweep.h"
#include "offpeak/view/render/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Figures rows[DELTA_STEPS];
} Weights;

typedef struct {
    Study study;
    int selected;
    unsigned edition; /* at which `selected` was last set to the home's own weight */
    Rect table;
    int shown[DELTA_STEPS]; /* the weight of each line of the table */
    int shown_count;
} SavingsView;

typedef struct {
    Sweep sweep;
    Order *order;
} Work;

static Weights *copy_rows(const Sweep *sweep) {
    Weights *weights = NEW(Weights, 1);
    memcpy(weights->rows, sweep->rows, sizeof weights->rows);
    return weights;
}

static void post_row(const Sweep *sweep, size_t row) {
    (void)row;
    order_post(((const Work *)sweep)->order, copy_rows(sweep));
}

static void *solve_weights(Order *order) {
    Label labels[DELTA_STEPS];
    const char *values[DELTA_STEPS];
    for (int i = 0; i < DELTA_STEPS; i++) {
        labels[i] = number_label(DELTAS[i], 6);
        values[i] = labels[i].text;
    }
    Weights weights = {0};
    Axis axis = {"scenario", "delta", {values, DELTA_STEPS}};
    Work work = {{&order->source.source, &axis, 1, 1, order->progress, post_row, weights.rows}, order};
    return sweep_run(&work.sweep, &order->diags) ? copy_rows(&work.sweep) : NULL;
}

static const StudyKind KIND = {solve_weights, free, 0, .of_day = true};

static SavingsView *view_of(App *app) {
    return app_state(app, &screen_savings);
}

static void sync_screen(App *app, bool shown) {
    SavingsView *view = view_of(app);
    study_sync(app, &view->study, &KIND, NULL, shown);
    for (int i = DELTA_STEPS - 1; app->scenario && view->edition != app->edition && i >= 0; i--) {
        view->selected = DELTAS[i] <= app->scenario->general.delta + 1e-9 ? i : view->selected;
    }
    view->edition = app->edition;
}

static void close_view(App *app) {
    study_close(&view_of(app)->study);
}

static void move(App *app, int direction) {
    view_of(app)->selected = int_clamp(view_of(app)->selected + direction, 0, DELTA_STEPS - 1);
}

static void choose(App *app, int direction) {
    (void)direction;
    document_set(app->document, "scenario", "delta",
                 label_format("%s%%", number_label(DELTAS[view_of(app)->selected] * 100, 4).text).text);
    app_edited(app);
}

static const Action ACTIONS[] = {
    {"up left k h", "down right j l", "point", "Select a weight on the table and the curve", move, NULL},
    {NULL, "enter", "use this δ", "Plan the home with that weight", choose, NULL},
};

static void draw_rung(App *app, Rect line, const char *label, double from, double to, Scale scale, Role role) {
    Pen pen = pen_at(&app->canvas, rect_left(&line, 32), 0);
    pen_right(&pen, ROLE_TEXT, "%s ", money_label(app_currency(app), to - from, 2).text);
    pen_write(&pen, label[0] == ' ' ? ROLE_TEXT : ROLE_TITLE, " %s", label);
    line.w = int_min(line.w - 1, 90);
    double per_money = scale.high > scale.low ? line.w / (scale.high - scale.low) : 0;
    rect_left(&line, (int)lround((number_min(from, to) - scale.low) * per_money));
    chart_gauge(&app->canvas, line,
                number_max(fabs(to - from) * per_money, fabs(to - from) > 0.005 ? 0.2 : 0) / int_max(1, line.w), role);
}

static void draw_ladder(App *app, const Plan *plan, Rect rect) {
    const double bills[] = {plan->baseline_bill, plan->baseline_bill - plan->savings.generation,
                            plan->bill + plan->savings.battery, plan->bill};
    Scale scale = chart_scale(bills, COUNT_OF(bills), 0);
    bool unseen = plan->problem->estimates.meter_only;
    rect = canvas_rule(&app->canvas, rect,
                       unseen        ? "Besides the sun that you use, which the meter misses"
                       : rect.w < 76 ? "Against no planning, solar or battery"
                                     : "What the day saves, against your usual times with no solar or battery");
    draw_rung(app, rect_top(&rect, 1), "Without any of it", 0, bills[0], scale, ROLE_LOAD);
    draw_rung(app, rect_top(&rect, 1), unseen ? "  surplus earns" : "  sun and wind save", bills[1], bills[0], scale,
              ROLE_SUN);
    draw_rung(app, rect_top(&rect, 1), "  timing saves", bills[2], bills[1], scale, ROLE_MOVED);
    draw_rung(app, rect_top(&rect, 1), "  the battery saves", bills[3], bills[2], scale, ROLE_CHARGE);
    draw_rung(app, rect_top(&rect, 1), plan->status == PLAN_INFEASIBLE ? "Closest plan's bill" : "Bill", 0, bills[3],
              scale, ROLE_LOAD);
}

static void add_weight(Table *table, const char *currency, double delta, const Figures *row, bool actual) {
    table_figure(table, label_format("%s%%", number_label(delta * 100, 3).text).text);
    const Label cells[] = {
        number_fixed(row->moved_runs, 0),
        number_fixed(row->inconvenience, 2),
        money_label(currency, row->bill, 2),
        money_label(currency, row->savings.total, 2),
        isfinite(row->savings_share) ? label_format("%.0f%%", row->savings_share * 100) : (Label){""},
        money_label(currency, row->savings.battery, 2),
        actual && row->status == PLAN_OPTIMAL ? money_label(currency, row->actual_bill, 2) : row->verdict};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        table_figure(table, row->solved && (isfinite(row->bill) || i + 1 == COUNT_OF(cells)) ? cells[i].text : "");
    }
}

/* All weights where there is room; else the study's four and the selected one. */
static void draw_table(App *app, const Weights *weights, Rect *rect, bool all) {
    SavingsView *view = view_of(app);
    bool actual = app->plan && problem_has_actual_yield(app->plan->problem);
    Table table = {0};
    TABLE_ROW(&table, "δ", "Runs moved", "Bother", "Bill", "Saves", "Share", "Battery",
              actual ? "If sun differs" : "Plan");
    int selected = 0;
    view->shown_count = 0;
    for (int i = 0; i < DELTA_STEPS; i++) {
        if (all || i % 3 == 0 || i == view->selected) {
            selected = i == view->selected ? view->shown_count : selected;
            add_weight(&table, app_currency(app), DELTAS[i], &weights->rows[i], actual);
            view->shown[view->shown_count++] = i;
        }
    }
    view->table =
        canvas_rule(&app->canvas, rect_top(rect, all ? DELTA_STEPS + 3 : 7),
                    rect->w < 76 ? "δ: usual times matter. Bother: cost of moving"
                                 : "δ: how much usual times matter. Bother: a price on the hours that runs move");
    chart_table(&app->canvas, view->table, &table, selected);
    table_free(&table);
}

static void about(App *app, Text *out) {
    (void)app;
    text_add(out,
             "The first bill is the baseline, and timing is load shifting. Bother is the inconvenience: the hours "
             "that runs are out of place, each at its price. Comfort δ is its weight against the bill. \"If sun "
             "differs\" is the actual bill, under the yield that came and not the forecast. x exports every figure.");
}

static void draw_curve(App *app, const Weights *weights, Rect rect) {
    double inconvenience[DELTA_STEPS];
    double savings[DELTA_STEPS];
    for (int i = 0; i < DELTA_STEPS; i++) {
        inconvenience[i] = weights->rows[i].solved ? weights->rows[i].inconvenience : NAN;
        savings[i] = weights->rows[i].savings.total;
        savings[i] = weights->rows[i].solved ? savings[i] : NAN;
    }
    rect = rect_inset(canvas_rule(&app->canvas, rect, "What more bother would save"), 1);
    chart_points(&app->canvas, rect,
                 &(Points){inconvenience, savings, DELTA_STEPS, view_of(app)->selected, true, "bother"});
}

static void draw(App *app, Rect rect) {
    static const Weights none = {0};
    const Study *study = &view_of(app)->study;
    const Weights *weights = study->result ? study->result : &none;
    study_draw_status(app, study, &rect);
    if (app->plan && app->plan->has_schedule) {
        draw_ladder(app, app->plan, rect_top(&rect, rect.h > 28 ? 7 : 6));
    }
    Rect studied = rect;
    bool beside = rect.w >= 150 && rect.h < 30;
    Rect side = rect_right(&rect, beside ? rect.w - 92 : 0);
    draw_table(app, weights, &rect, rect.h >= (beside ? 13 : 24));
    if (beside || rect.h >= 5) {
        draw_curve(app, weights, beside ? side : rect);
    }
    if (study->result) {
        study_draw_veil(app, study, studied, "");
    }
}

static void mouse(App *app, Key key) {
    SavingsView *view = view_of(app);
    int line = key.y - view->table.y - 1;
    if (key.code == PRESS_CLICK && rect_holds(view->table, key.x, key.y) && line >= 0 && line < view->shown_count) {
        bool again = view->selected == view->shown[line];
        view->selected = view->shown[line];
        if (again) {
            choose(app, 1);
        }
    }
}

static Table table(App *app) {
    const Weights *weights = view_of(app)->study.result;
    return layout_take_csv(weights ? describe_weights(DELTAS, weights->rows, DELTA_STEPS) : NULL);
}

const Screen screen_savings = {.key = "3",
                               .actions = ACTION_LIST("Savings", ACTIONS),
                               .state_size = sizeof(SavingsView),
                               .draw = draw,
                               .sync = sync_screen,
                               .mouse = mouse,
                               .table = table,
                               .about = about,
                               .close = close_view};
