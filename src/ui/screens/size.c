/* The Size screen: the best design, a map of the others, sensitivity tables, and the swarm. */
#include "offpeak/ui/app.h"

#include "offpeak/base/number.h"
#include "offpeak/io/scenario/edits.h"
#include "offpeak/io/scenario/options/option_edits.h"
#include "offpeak/io/scenario/options/quote_costs.h"
#include "offpeak/study/size/swarm.h"
#include "offpeak/ui/screens/compare.h"
#include "offpeak/ui/study.h"
#include "offpeak/ui/widgets/answer.h"
#include "offpeak/ui/widgets/chart.h"
#include "offpeak/ui/widgets/form.h"
#include "offpeak/view/describe/designs.h"
#include "offpeak/view/describe/size.h"
#include "offpeak/view/render/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum { VIEW_BEST, VIEW_SENSITIVITY, VIEW_CASES } SizeView;
typedef enum { METHOD_EXACT, METHOD_SWARM } SizeMethod;

typedef struct {
    SizeView view;
    SizeMethod method;
} Settings;

typedef struct {
    SizeView view;
    union {
        Sizing sizing;
        Sensitivity table;
        CaseStudy cases;
    };
} Outcome;

typedef struct {
    Study study;
    Settings settings;
    bool has_cursor;
    int x;
    int y;
    Rect map;
} SizeState;

typedef struct {
    union {
        SizeRequest size;
        SensitivityRequest table;
    };
    Order *order;
} Request;

static void post_sizing(const SizeRequest *request, const Sizing *sizing) {
    Outcome *result = NEW(Outcome, 1);
    result->sizing = *sizing;
    order_post(((const Request *)request)->order, result);
}

static void post_table(const SensitivityRequest *request, const Sensitivity *table) {
    Outcome *result = NEW(Outcome, 1);
    *result = (Outcome){VIEW_SENSITIVITY, .table = *table};
    order_post(((const Request *)request)->order, result);
}

static void *work(Order *order) {
    const Settings *settings = order->settings;
    Outcome *result = NEW(Outcome, 1);
    result->view = settings->view;
    Request request = {.table = {&order->source.source,
                                 .size = settings->method == METHOD_SWARM ? swarm_study : size_study,
                                 .progress = order->progress, .evaluator = order->evaluator, .interim = post_table},
                       .order = order};
    bool done = false;
    if (settings->view == VIEW_BEST) {
        Scenario *scenario = order_load(order);
        Request best = {.size = {order->progress, order->evaluator, .map = true, .interim = post_sizing},
                        .order = order};
        done = scenario && request.table.size(scenario, &best.size, &result->sizing, &order->diags);
        scenario_free(scenario);
    } else {
        done = settings->view == VIEW_CASES ? cases_study(&request.table, &result->cases, &order->diags)
                                            : sensitivity_study(&request.table, &result->table, &order->diags);
    }
    if (!done) {
        free(result);
    }
    return done ? result : NULL;
}

static const StudyKind KIND = {work, free, sizeof(Settings), .of_day = false};

static SizeState *state(App *app) {
    return app_state(app, &screen_size);
}

static const Sizing *shown_sizing(App *app) {
    const Outcome *result = state(app)->study.result;
    return result && result->view == VIEW_BEST ? &result->sizing : NULL;
}

static bool has_sizing(App *app) {
    return shown_sizing(app);
}

static bool has_map(App *app) {
    return shown_sizing(app) && shown_sizing(app)->map.columns > 0;
}

static void sync_screen(App *app, bool shown) {
    SizeState *size = state(app);
    study_sync(app, &size->study, &KIND, &size->settings, shown);
}

static void close_screen(App *app) {
    study_close(&state(app)->study);
}

/* The cell of the map that is nearest to the best design. */
static int best_cell(const Sizing *sizing) {
    const SizeMap *map = &sizing->map;
    int best = 0;
    double least = INFINITY;
    for (int i = 0; i < map->columns * map->rows; i++) {
        double away = fabs(map->designs[i].size[map->across] - sizing->design.size[map->across]) +
                      fabs(map->designs[i].size[map->up] - sizing->design.size[map->up]);
        best = away < least ? i : best;
        least = number_min(least, away);
    }
    return best;
}

static int cursor_cell(App *app) {
    const SizeState *size = state(app);
    const SizeMap *map = &shown_sizing(app)->map;
    return size->has_cursor
               ? int_clamp(size->y, 0, map->rows - 1) * map->columns + int_clamp(size->x, 0, map->columns - 1)
               : best_cell(shown_sizing(app));
}

static void move_by(App *app, int right, int up) {
    SizeState *size = state(app);
    int cell = cursor_cell(app);
    size->x = cell % shown_sizing(app)->map.columns + right;
    size->y = cell / shown_sizing(app)->map.columns + up;
    size->has_cursor = true;
}

static void move_across(App *app, int direction) {
    move_by(app, direction, 0);
}

static void move_down(App *app, int direction) {
    move_by(app, 0, -direction);
}

static bool tries_another(App *app) {
    return state(app)->has_cursor && has_map(app);
}

static Design chosen_design(App *app) {
    return tries_another(app) ? shown_sizing(app)->map.designs[cursor_cell(app)] : shown_sizing(app)->design;
}

static void offer(App *app, int direction) {
    (void)direction;
    if (!app->scenario || !state(app)->study.fresh) {
        app_say(app, ROLE_DIM, "That design is outdated; wait for the new one.");
    } else if (design_is_empty(chosen_design(app))) {
        app_say(app, ROLE_DIM, "That design buys nothing; the arrows try another.");
    } else {
        compare_design(app, chosen_design(app));
    }
}

static void adopt(App *app, int direction) {
    (void)direction;
    if (!app->scenario || !state(app)->study.fresh) {
        app_say(app, ROLE_DIM, "That design is outdated; wait for the new one.");
        return;
    }
    Design design = chosen_design(app);
    Terms terms = terms_of(app->scenario);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        design.size[gear] = round(design.size[gear] * 100) / 100;
    }
    design = design_sum(terms_owned(&terms), design);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        if (terms_sizes(&terms, gear)) {
            edit_hold_plant_size(app->document, app->scenario, gear);
            document_set(app->document, gear_section(app->scenario, gear), gear_names(gear)->size_key,
                         number_label(design.size[gear], 6).text);
        }
        if (terms_sizes(&terms, gear) && terms.purchases[gear].owned == 0) {
            document_set(app->document, gear_section(app->scenario, gear), gear_names(gear)->owned_key, "0");
        }
    }
    app_edited(app);
    app_say(app, ROLE_GOOD, "The other screens now plan the home with ");
    design_describe(design, &app->message);
}

static void nudge_costs(App *app, int direction) {
    edit_nudge(app->document, "finance", section_field(&section_finance, "cost_ratio"), &section_finance, direction);
    app_edited(app);
    app_say(app, ROLE_TEXT, "All costs at %s", document_get(app->document, "finance", "cost_ratio"));
}

static void edit_finance(App *app, int direction) {
    (void)direction;
    form_open(app, "finance", NULL, NO_INDEX);
}

static void next_view(App *app, int direction) {
    (void)direction;
    int views = app->scenario && app->scenario->case_count > 0 ? VIEW_CASES + 1 : VIEW_CASES;
    state(app)->settings.view = (SizeView)(((int)state(app)->settings.view + 1) % views);
}

static void switch_method(App *app, int direction) {
    (void)direction;
    state(app)->settings.method = state(app)->settings.method == METHOD_SWARM ? METHOD_EXACT : METHOD_SWARM;
}

static void go_back(App *app, int direction) {
    (void)direction;
    if (!state(app)->has_cursor) {
        study_toggle(&state(app)->study);
    }
    state(app)->has_cursor = false;
}

static const Action ACTIONS[] = {
    {"left h", "right l", "try", "Try another PV size", move_across, has_map},
    {NULL, "enter", "use", "Give the home the best design, or the one being tried", adopt, has_sizing},
    {NULL, "O", "as option", "Keep that design as an option, to compare it", offer, has_sizing},
    {"-", "+ =", "costs", "Lower or raise all costs", nudge_costs, NULL},
    {NULL, "e", "finance", "Edit the finance", edit_finance, NULL},
    {NULL, "tab", "tables", "Switch between the best design, the sensitivity tables and the cases", next_view, NULL},
    {NULL, "m", "method", "Switch between the exact method and the swarm", switch_method, NULL},
    {NULL, "P", "PV", "Edit the PV and its costs", form_open_pv, NULL},
    {NULL, "B", "battery", "Edit the battery and its costs", form_open_battery, NULL},
    {"up k", "down j", NULL, "Try another battery size", move_down, has_map},
    {NULL, "esc", NULL, "Go back to the best design; stop the work, or start it again", go_back, NULL},
};

static void draw_cell(App *app, const Sizing *sizing, int index, Scale scale, Rect cell) {
    double npv = sizing->map.npv[index];
    bool best = index == best_cell(sizing);
    Pen pen = pen_at(&app->canvas, cell, 0);
    if (cell.w >= 7) {
        pen_right(&pen,
                  npv > 0   ? ROLE_CHEAP
                  : npv < 0 ? ROLE_DEAR
                            : ROLE_DIM,
                  "%s%s ",
                  best                           ? "★"
                  : sizing->map.estimated[index] ? "?"
                                                 : "",
                  isfinite(npv) ? (columns_of(money_grouped(npv, 0).text) + 2 <= cell.w ? money_grouped(npv, 0)
                                                                                        : chart_figure(npv))
                                      .text
                                : "–");
    } else {
        chart_shade(&app->canvas, cell, npv / (npv < 0 ? -scale.low : scale.high), ROLE_CHEAP, ROLE_DEAR);
        if (best || sizing->map.estimated[index]) {
            canvas_put(&app->canvas, cell.x + cell.w / 2, cell.y, best ? L'★' : L'?', best ? ROLE_CURSOR : ROLE_DIM);
        }
    }
    if (state(app)->has_cursor && index == cursor_cell(app)) {
        canvas_put(&app->canvas, cell.x, cell.y, L'▸', ROLE_SELECTED);
        canvas_mark(&app->canvas, cell, ROLE_SELECTED);
    }
}

static void draw_map(App *app, const Sizing *sizing, Rect rect) {
    const SizeMap *map = &sizing->map;
    bool estimated = false;
    for (int i = 0; i < map->columns * map->rows; i++) {
        estimated = estimated || map->estimated[i];
    }
    const char *sign = money_sign(sizing->currency.text);
    Label title = estimated ? label_format("Worth by size; ? is an estimate")
                            : label_format("Worth%s%.6s; battery kWh at the left", *sign ? " in " : "", sign);
    rect = canvas_rule(&app->canvas, rect, title.text);
    Rect side = rect_left(&rect, 6);
    int width = int_min(9, rect.w / map->columns);
    int rows = int_clamp(rect.h - 1, 0, map->rows);
    int top = map->rows - 1 - scroll_to(0, map->rows - 1 - cursor_cell(app) / map->columns, map->rows, rows);
    Scale scale = chart_scale(map->npv, map->columns * map->rows, 0);
    state(app)->map = (Rect){rect.x, rect.y + top - map->rows + 1, width * map->columns, map->rows};
    for (int row = 0; row < rows && width > 0; row++) {
        Pen pen = pen_at(&app->canvas, side, row);
        pen_right(&pen, ROLE_DIM, "%s ", chart_figure(map->designs[(top - row) * map->columns].size[map->up]).text);
        for (int x = 0; x < map->columns; x++) {
            draw_cell(app, sizing, (top - row) * map->columns + x, scale,
                      (Rect){rect.x + x * width, rect.y + row, width, 1});
        }
    }
    Pen corner = pen_at(&app->canvas, side, rows);
    pen_write(&corner, ROLE_TITLE, "%s", gear_kind(map->across) == GEAR_PV ? " PV kW" : " Wind");
    for (int x = 0; x < map->columns; x += width < 5 ? 2 : 1) {
        Pen pen = pen_at(&app->canvas, (Rect){rect.x + x * width, rect.y, width < 5 ? 2 * width : width, rect.h}, rows);
        (width >= 7 ? pen_right : pen_write)(&pen, ROLE_DIM, "%s ",
                                             number_label(map->designs[x].size[map->across], 1).text);
    }
}

static Result *described(App *app) {
    const Outcome *outcome = state(app)->study.result;
    return !outcome                            ? NULL
           : outcome->view == VIEW_CASES       ? describe_cases(&outcome->cases)
           : outcome->view == VIEW_SENSITIVITY ? describe_sensitivity(&outcome->table)
           : tries_another(app)                ? describe_size_cell(&outcome->sizing, cursor_cell(app))
                                               : describe_size(&outcome->sizing);
}

/* The answer's room does not change, so that the map stays under the cursor. */
static void draw_best(App *app, const Sizing *sizing, const Result *result, Rect rect) {
    Rect answer = rect_top(&rect, rect.h < 16 ? 5 : rect.h < 28 ? 7 : 10);
    answer_draw(&app->canvas, &answer, result->top, answer.h);
    const Part *cash = part_find(result->top, "cash");
    Rect left =
        rect.w < 76 || !cash ? rect_left(&rect, rect.w)
        : rect.h >= 24
            ? rect_top(&rect, sizing->map.rows ? sizing->map.rows + 3 : 14)
            : rect_left(&rect, int_max(41, int_min(rect.w - 30, 8 + (rect.w >= 130 ? 9 : 7) * sizing->map.columns)));
    if (sizing->map.columns > 0) {
        draw_map(app, sizing, left);
    } else if (sizing->steps > 0) {
        Bars bars = {.values = sizing->best_by_step,
                     .scale = chart_scale(sizing->best_by_step, sizing->steps, NAN),
                     .role = ROLE_RUN};
        chart_series(&app->canvas, rect_inset(canvas_rule(&app->canvas, left, "The swarm's best so far"), 1), bars,
                     sizing->steps, "step 1", label_format("%d", sizing->steps).text);
    }
    if (cash && rect.w > 0 && rect.h > 0) {
        Rect first = rect.w >= 100 ? rect_left(&rect, rect.w / 2) : rect_top(&rect, rect.h / 2);
        answer_draw_chart(&app->canvas, first, cash);
        answer_draw_chart(&app->canvas, rect, part_find(result->top, "running"));
    }
}

static void draw_sensitivity(App *app, const Sensitivity *table, const Result *result, Rect rect) {
    answer_draw(&app->canvas, &rect, result->top, 3);
    Rect row = {0};
    for (const Part *grid = result->top->first; grid; grid = grid->next) {
        if (grid->kind == PART_TABLE && grid->label) {
            row = row.w >= 39 ? row : rect_top(&rect, table->counts[0] + 3);
            int width = row.w < 78 || (!grid->next->label && row.w < 100) ? row.w : int_min(row.w / 2, 60);
            answer_draw_table(&app->canvas, rect_left(&row, width), grid, NO_INDEX);
        }
    }
}

static Table table(App *app) {
    const Outcome *outcome = state(app)->study.result;
    if (!outcome) {
        return (Table){0};
    }
    Result *result = outcome->view == VIEW_BEST    ? describe_size(&outcome->sizing)
                     : outcome->view == VIEW_CASES ? describe_cases(&outcome->cases)
                                                   : describe_sensitivity(&outcome->table);
    result->plain_money = true;
    const Part *seen = outcome->view == VIEW_CASES ? result->csv : part_find(result->top, "value_map");
    Table rows = seen ? layout_table(seen, TO_SCREEN) : layout_csv(result);
    result_free(result);
    return rows;
}

static void assume(const App *app, Document *view, Text *said) {
    quote_costs_for_sizing(app->file, view, said);
}

static void draw(App *app, Rect rect) {
    const Outcome *result = state(app)->study.result;
    study_draw_status(app, &state(app)->study, &rect);
    study_draw_assumed(app, &rect);
    state(app)->map = (Rect){0};
    Result *answer = described(app);
    Rect rest = rect;
    if (result && result->view == VIEW_BEST) {
        draw_best(app, &result->sizing, answer, rect);
    } else if (result && result->view == VIEW_SENSITIVITY) {
        draw_sensitivity(app, &result->table, answer, rect);
    } else if (result) {
        answer_draw(&app->canvas, &rest, answer->top, 4);
        answer_draw_table(&app->canvas, rest, answer->csv, NO_INDEX);
    }
    result_free(answer);
    study_draw_veil(app, &state(app)->study, rect, "Which solar panels and battery would pay best?");
}

static void about(App *app, Text *out) {
    Result *answer = described(app);
    if (answer) {
        answer_explain(answer->top, out);
    }
    result_free(answer);
}

static void mouse(App *app, Key key) {
    SizeState *size = state(app);
    if (key.code != PRESS_RELEASE && has_map(app) && rect_holds(size->map, key.x, key.y)) {
        size->x = (key.x - size->map.x) * shown_sizing(app)->map.columns / size->map.w;
        size->y = size->map.h - 1 - (key.y - size->map.y);
        size->has_cursor = true;
    }
}

const Screen screen_size = {.key = "5",
                            .actions = ACTION_LIST("Size", ACTIONS),
                            .state_size = sizeof(SizeState),
                            .own_headline = true,
                            .draw = draw,
                            .sync = sync_screen,
                            .mouse = mouse,
                            .table = table,
                            .close = close_screen,
                            .about = about,
                            .assume = assume};
