/* The Year screen: a heat map of days by hours, and the months' bills. */
#include "offpeak/ui/app.h"

#include "offpeak/base/number.h"
#include "offpeak/study/year/offers.h"
#include "offpeak/ui/files.h"
#include "offpeak/ui/study.h"
#include "offpeak/ui/widgets/answer.h"
#include "offpeak/ui/widgets/chart.h"
#include "offpeak/view/describe/bill.h"
#include "offpeak/view/describe/year.h"
#include "offpeak/view/render/layout.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    Year *year;
    Result *described;
    Part **bills; /* by month, each beside the year */
    double *hours[YEAR_VIEWS];
    bool *estimated; /* by day; NULL where none is */
} Charted;

typedef struct {
    Study study;
    Controller controller;
    YearView view;
    bool shows_months; /* where the map and the table do not both fit */
    bool shows_bill;
    int bill_row;
    int day;
    Rect map;
} YearState;

static const char *const VIEW_TITLES[YEAR_VIEWS] = {"Grid kW: █ bought, ≈ sold", "Import price", "Load kW",
                                                    "Generation used, kW", "Battery kW: █ charging, ≈ discharging"};
static const Role VIEW_ROLES[YEAR_VIEWS][2] = {{ROLE_IMPORT, ROLE_EXPORT},
                                               {ROLE_DEAR, ROLE_CHEAP},
                                               {ROLE_LOAD, ROLE_EXPORT},
                                               {ROLE_SUN, ROLE_SUN},
                                               {ROLE_CHARGE, ROLE_DISCHARGE}};

static void free_charted(void *result) {
    Charted *charted = result;
    for (YearView view = 0; view < YEAR_VIEWS; view++) {
        free(charted->hours[view]);
    }
    free(charted->bills);
    free(charted->estimated);
    result_free(charted->described);
    year_free(charted->year);
    free(charted);
}

static void *work(Order *order) {
    Year *year = year_study(order->evaluator, &order->source.source, *(const Controller *)order->settings,
                            order->progress, &order->diags);
    if (!year) {
        return NULL;
    }
    Charted *charted = NEW(Charted, 1);
    *charted = (Charted){.year = year, .described = describe_year(year), .estimated = year_estimated_days(year)};
    charted->bills = NEW(Part *, year->month_count);
    Part *aside = part_only(part_group(charted->described->top, "monthly_bills", NULL), TO_NOBODY);
    for (int m = 0; m < year->month_count; m++) {
        charted->bills[m] = describe_bill_table(aside, year->statement, m);
    }
    for (YearView view = 0; view < YEAR_VIEWS; view++) {
        charted->hours[view] = year_by_hour(year, view);
    }
    return charted;
}

static const StudyKind KIND = {work, free_charted, sizeof(Controller), .of_day = false};

static YearState *state(App *app) {
    return app_state(app, &screen_year);
}

static const Year *shown_year(App *app) {
    const Charted *charted = state(app)->study.result;
    return charted && year_has_bill(charted->year) ? charted->year : NULL;
}

static const Part *shown_part(App *app, const char *name) {
    const Charted *charted = state(app)->study.result;
    return part_find(charted->described->top, name);
}

static bool has_year(App *app) {
    return shown_year(app);
}

static void sync_screen(App *app, bool shown) {
    study_sync(app, &state(app)->study, &KIND, &state(app)->controller, shown);
}

static void close_screen(App *app) {
    study_close(&state(app)->study);
}

static int selected_month(App *app) {
    const Year *year = shown_year(app);
    int month = 0;
    while (month + 1 < year->month_count &&
           year->months[month + 1].first <= year->problem->horizon.date + state(app)->day) {
        month++;
    }
    return month;
}

static bool shows_bill(App *app) {
    return shown_year(app) && state(app)->shows_bill;
}

static bool shows_days(App *app) {
    return shown_year(app) && !state(app)->shows_bill;
}

static void switch_bill(App *app, int direction) {
    (void)direction;
    state(app)->shows_bill = !state(app)->shows_bill;
}

static void move_months(App *app, int direction) {
    const Year *year = shown_year(app);
    int month = (selected_month(app) + direction + year->month_count) % year->month_count;
    state(app)->day = year->months[month].first - year->problem->horizon.date;
}

static void move_items(App *app, int direction) {
    state(app)->bill_row = int_clamp(state(app)->bill_row + direction, 0, shown_year(app)->statement->count - 1);
}

static void move_days(App *app, int direction) {
    int days = shown_year(app)->problem->horizon.days;
    state(app)->day = (state(app)->day + direction + days) % days;
}

static void move_weeks(App *app, int direction) {
    if (state(app)->shows_months) {
        move_months(app, direction);
    } else {
        move_days(app, 7 * direction);
    }
}

static void open_day(App *app, int direction) {
    (void)direction;
    if (app_go_to(app, shown_year(app)->problem->horizon.date + state(app)->day)) {
        app_show(app, app->screens[SCREEN_DAY]);
        app_say(app, ROLE_TEXT, "This day is planned on its own. Esc goes back to the home's own date.");
    }
}

static void switch_table(App *app, int direction) {
    (void)direction;
    state(app)->shows_months = !state(app)->shows_months;
}

static void next_view(App *app, int direction) {
    (void)direction;
    state(app)->view = (state(app)->view + 1) % YEAR_VIEWS;
}

static void switch_controller(App *app, int direction) {
    (void)direction;
    state(app)->controller = state(app)->controller == CONTROLLER_RULES ? CONTROLLER_OPTIMAL : CONTROLLER_RULES;
}

static void switch_foresight(App *app, int direction) {
    (void)direction;
    document_set(app->document, "year", "foresight",
                 app->scenario && app->scenario->year.foresight == FORESIGHT_PERFECT ? "day-ahead" : "perfect");
    app_edited(app);
}

static void stop(App *app, int direction) {
    (void)direction;
    study_toggle(&state(app)->study);
}

static bool has_offers(App *app) {
    return shown_year(app) && shown_year(app)->offer_count > 0;
}

static void export_offers(App *app, int direction) {
    (void)direction;
    file_export_table(app, "tariffs", layout_table(shown_part(app, "offers"), TO_CSV));
}

static const Action ACTIONS[] = {
    {"left h", "right l", "day", "Select a day", move_days, shows_days},
    {"left h", "right l", "month", "Select a month's bill", move_months, shows_bill},
    {NULL, "b", "bill", "Show the bill item by item, or go back to the map", switch_bill, has_year},
    {"up k", "down j", "item", "Select an item of the bill", move_items, shows_bill},
    {NULL, "enter", "open", "Open it on the Day screen", open_day, shows_days},
    {NULL, "tab", "months", "Switch between the map and the table of months and tariffs", switch_table, NULL},
    {NULL, "v", "view", "Map the grid, price, load, generation or battery", next_view, NULL},
    {NULL, "r", "rules", "Switch between smart control and fixed rules", switch_controller, NULL},
    {NULL, "f", "foresight", "Switch between knowing the year ahead and only the day ahead", switch_foresight, NULL},
    {NULL, "X", "tariffs CSV", "Export the table of tariffs as CSV", export_offers, has_offers},
    {"up k", "down j", NULL, "Move by a week, or in the table by a month", move_weeks, shows_days},
    {"pgup", "pgdn", NULL, "Move by a month", move_months, shows_days},
    {NULL, "esc", NULL, "Stop the work, or start it again", stop, NULL},
};

static double cell_mean(const double *hours, int days, Rect map, int x, int y) {
    double sum = 0;
    int count = 0;
    for (int day = x * days / map.w; day < int_max((x + 1) * days / map.w, x * days / map.w + 1); day++) {
        for (int hour = y * 24 / map.h; hour < (y + 1) * 24 / map.h; hour++) {
            count += !isnan(hours[day * 24 + hour]);
            sum += isnan(hours[day * 24 + hour]) ? 0 : hours[day * 24 + hour];
        }
    }
    return count ? sum / count : NAN;
}

static void draw_months_axis(App *app, const Year *year, Rect axis) {
    const Horizon *horizon = &year->problem->horizon;
    int cursor = axis.x + state(app)->day * axis.w / horizon->days;
    for (int m = 0, free_from = 0; m < year->month_count; m++) {
        Pen pen = pen_at(&app->canvas, axis, 0);
        pen.x += (year->months[m].first - horizon->date) * axis.w / horizon->days;
        pen.x += pen.x == cursor;
        if ((cursor < pen.x || cursor >= pen.x + 3) && pen.x >= free_from && pen.x + 3 <= pen.end) {
            pen_write(&pen, ROLE_DIM, "%.3s", month_name(date_to_civil(year->months[m].first).month - 1));
            free_from = pen.x + 1;
        }
    }
    canvas_put(&app->canvas, cursor, axis.y, L'▼', ROLE_CURSOR);
}

/* A mark under each column of the map that holds such a day. */
static void draw_estimated(App *app, const bool *estimated, int days, Rect line) {
    for (int x = 0; line.h > 0 && x < line.w; x++) {
        for (int day = x * days / line.w; day < int_max((x + 1) * days / line.w, x * days / line.w + 1); day++) {
            if (estimated[day]) {
                canvas_put(&app->canvas, line.x + x, line.y, L'^', ROLE_WARNING);
            }
        }
    }
}

static void draw_map(App *app, const Charted *charted, Rect rect) {
    YearState *view = state(app);
    const Horizon *horizon = &charted->year->problem->horizon;
    const double *hours = charted->hours[view->view];
    Pen title = pen_at(&app->canvas, rect_inset(rect, 1), 0);
    rect = rect_inset(canvas_rule(&app->canvas, rect, VIEW_TITLES[view->view]), 1);
    Rect clock = rect_left(&rect, 3);
    Rect axis = rect_top(&rect, 1);
    int lines = int_clamp(rect.h - (charted->estimated != NULL), 1, 24);
    view->map = rect_top(&rect, lines);
    if (view->map.w <= 0 || view->map.h <= 0) {
        return;
    }
    draw_months_axis(app, charted->year, axis);
    double *cells = NEW(double, view->map.w *lines);
    for (int i = 0; i < view->map.w * lines; i++) {
        cells[i] = cell_mean(hours, horizon->days, view->map, i % view->map.w, i / view->map.w);
    }
    Scale scale = chart_scale(cells, view->map.w * lines, 0);
    /* A trickle below 0 must not be shaded as if it were the year's most. */
    double deepest = number_max(-scale.low, 0.2 * scale.high);
    for (int i = 0; i < view->map.w * lines; i++) {
        Rect cell = {view->map.x + i % view->map.w, view->map.y + i / view->map.w, 1, 1};
        chart_shade(&app->canvas, cell, cells[i] / (cells[i] < 0 ? deepest : scale.high), VIEW_ROLES[view->view][0],
                    VIEW_ROLES[view->view][1]);
    }
    for (int y = 0; y < lines; y += 1 + (lines > 8) + (lines > 12)) {
        Pen pen = pen_at(&app->canvas, clock, y + 1);
        pen_write(&pen, ROLE_DIM, "%02d", y * 24 / lines);
    }
    title.x += columns_of(VIEW_TITLES[view->view]) + 2;
    bool estimated = charted->estimated && charted->estimated[view->day];
    pen_right(&title, ROLE_CURSOR, " %s%s ", estimated ? "^" : "", date_label(horizon->date + view->day).text);
    if (charted->estimated) {
        draw_estimated(app, charted->estimated, horizon->days, rect);
        pen_right(&title, ROLE_WARNING, " ^ estimated ");
    }
    pen_right(&title, ROLE_DIM, " %s to %s ", chart_figure(scale.low).text, chart_figure(scale.high).text);
    free(cells);
}

static void draw_tables(App *app, const Year *year, Rect rect) {
    Table offers = layout_table(year->offer_count ? shown_part(app, "offers") : NULL, TO_SCREEN);
    Table months = layout_table(shown_part(app, "months"), TO_SCREEN);
    if (offers.count > 0) {
        chart_table(&app->canvas,
                    canvas_rule(&app->canvas, rect_top(&rect, (int)year->offer_count + 3),
                                "Tariffs, each with its own best schedule"),
                    &offers, NO_INDEX);
    }
    chart_table(&app->canvas, canvas_rule(&app->canvas, rect, "Months"), &months, selected_month(app));
    table_free(&offers);
    table_free(&months);
}

/* The selected item's terms stand under the table. */
static void draw_bill(App *app, const Charted *charted, Rect rect) {
    const Statement *statement = charted->year->statement;
    int row = int_min(state(app)->bill_row, statement->count - 1);
    rect = canvas_rule(&app->canvas, rect, "The bill, item by item");
    Rect table = rect_top(&rect, int_min(statement->count + 2, rect.h - 2));
    answer_draw_table(&app->canvas, table, charted->bills[selected_month(app)], row);
    if (statement->items[row].terms) {
        Text terms = {0};
        text_format(&terms, "%s: %s.", statement->items[row].name, statement->items[row].terms);
        canvas_wrap(&app->canvas, rect_inset(rect, 1), ROLE_DIM, terms.chars);
        text_free(&terms);
    }
}

static void draw_year(App *app, const Charted *charted, Rect rect) {
    YearState *view = state(app);
    answer_draw(&app->canvas, &rect, charted->described->top,
                rect.h >= 40  ? 11
                : rect.h < 16 ? 5
                : rect.h < 28 ? 7
                              : 8);
    const Year *year = shown_year(app);
    if (!year) {
        return;
    }
    view->day = int_min(view->day, year->problem->horizon.days - 1);
    if (view->shows_bill) {
        draw_bill(app, charted, rect);
        return;
    }
    bool both = rect.h >= 30;
    if (both || !view->shows_months) {
        draw_map(app, charted, rect_top(&rect, !both ? rect.h : rect.h >= 42 ? 26 : rect.h - 16));
    }
    if (rect.w >= 120 && rect.h > 5) {
        answer_draw_chart(&app->canvas, rect_right(&rect, rect.w - 74), shown_part(app, "bills"));
    }
    if (rect.h > 0) {
        draw_tables(app, year, rect);
    }
}

static void draw(App *app, Rect rect) {
    YearState *view = state(app);
    study_draw_status(app, &view->study, &rect);
    view->map = (Rect){0};
    if (view->study.result) {
        draw_year(app, view->study.result, rect);
    }
    study_draw_veil(app, &view->study, rect, "What does a year cost?");
}

static void about(App *app, Text *out) {
    const Charted *charted = state(app)->study.result;
    if (charted) {
        answer_explain(charted->described->top, out);
    }
}

static void mouse(App *app, Key key) {
    YearState *view = state(app);
    if (key.code != PRESS_RELEASE && shown_year(app) && rect_holds(view->map, key.x, key.y)) {
        view->day = ((key.x - view->map.x) * shown_year(app)->problem->horizon.days + view->map.w - 1) / view->map.w;
    }
}

static Table table(App *app) {
    return shown_year(app) ? layout_table(shown_part(app, shows_bill(app) ? "items" : "months"), TO_CSV) : (Table){0};
}

const Screen screen_year = {.key = "4",
                            .actions = ACTION_LIST("Year", ACTIONS),
                            .state_size = sizeof(YearState),
                            .own_headline = true,
                            .draw = draw,
                            .sync = sync_screen,
                            .mouse = mouse,
                            .table = table,
                            .close = close_screen,
                            .about = about};
