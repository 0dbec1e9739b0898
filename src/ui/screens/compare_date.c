#include "offpeak/ui/screens/compare_date.h"

#include "offpeak/base/number.h"
#include "offpeak/base/parallel.h"
#include "offpeak/io/scenario/options/option_edits.h"
#include "offpeak/model/variant.h"
#include "offpeak/plan/problem/stripped.h"
#include "offpeak/ui/widgets/chart.h"
#include "offpeak/view/describe/contenders.h"
#include "offpeak/view/render/layout.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_COLUMNS = 1 + MOST_OPTIONS + MOST_OFFERS + MOST_CASES, MOST_BARS = 5 };

typedef struct {
    DateColumns of;
    size_t count;
    Contender contenders[MOST_COLUMNS];
    Document *documents[MOST_COLUMNS];
    Problem *problems[MOST_COLUMNS]; /* until they are solved */
    const Progress *progress;
    Arena arena;
} Columns;

static void add_column(Columns *columns, const char *title, Problem *problem, Document *document) {
    columns->contenders[columns->count] = (Contender){arena_text(&columns->arena, title), document, {0}};
    columns->documents[columns->count] = document;
    columns->problems[columns->count++] = problem;
}

static void add_options(Columns *columns, Order *order, const Scenario *home, Problem *problem) {
    add_column(columns, "Today", problem, document_copy(order->document));
    VariantList variants = variants_of(home, &columns->arena);
    for (const Variant *variant = variants.items; variant < variants.items + variants.count; variant++) {
        Scenario *changed = variant_load(&order->source.source, variant, &order->diags);
        Problem *own = changed ? problem_of(changed, &order->diags) : NULL;
        if (own) {
            Document *document = document_copy(order->document);
            edit_apply(document, (Changes){variant->changes, variant->change_count});
            add_column(columns, variant->name, own, document);
        }
        scenario_free(changed);
    }
}

static bool has_panels(const Problem *problem) {
    return chart_scale(problem->pv_kw, problem->slots, 0).high > 0;
}

bool compare_date_has_parts(const Problem *problem) {
    return problem->battery_count > 0 || has_panels(problem) || problem_moves_loads(problem);
}

static void add_without(Columns *columns, Problem *problem) {
    add_column(columns, "As it is", problem, NULL);
    if (problem->battery_count > 0) {
        add_column(columns, "No battery", problem_with_batteries(problem, NULL, 0), NULL);
    }
    if (has_panels(problem)) {
        add_column(columns, problem->estimates.meter_only ? "No surplus" : "No PV", problem_without_pv(problem), NULL);
    }
    if (problem_moves_loads(problem)) {
        add_column(columns, "No shifting", problem_without_shifting(problem), NULL);
    }
}

static void solve_column(void *context, size_t index) {
    Columns *columns = context;
    columns->contenders[index].figures = figures_solve(columns->problems[index], 1, columns->progress);
    problem_release(columns->problems[index]);
}

static void *work(Order *order) {
    Scenario *home = order_load(order);
    Problem *problem = home ? problem_of(home, &order->diags) : NULL;
    Columns *columns = problem ? NEW(Columns, 1) : NULL;
    if (columns) {
        columns->of = *(const DateColumns *)order->settings;
        columns->progress = order->progress;
        if (columns->of == DATE_OF_OPTIONS) {
            add_options(columns, order, home, problem);
        } else {
            add_without(columns, problem);
        }
        parallel_for(columns->count, 0, solve_column, columns);
    }
    scenario_free(home);
    return columns;
}

static void free_columns(void *result) {
    Columns *columns = result;
    for (size_t i = 0; i < columns->count; i++) {
        document_free(columns->documents[i]);
    }
    arena_free(&columns->arena);
    free(columns);
}

const StudyKind compare_date_kind = {work, free_columns, sizeof(DateColumns), .of_day = true};

Table compare_date_table(const Study *study) {
    const Columns *columns = study->result;
    return layout_take_csv(columns ? describe_contenders(columns->contenders, columns->count, NULL) : NULL);
}

static void draw_bills(App *app, const Columns *columns, Rect rect) {
    enum { SUM_WIDTH = 12 };
    double bills[MOST_COLUMNS];
    int longest = 0;
    for (size_t i = 0; i < columns->count; i++) {
        longest = int_max(longest, int_min(columns_of(columns->contenders[i].title), rect.w / 2));
        bills[i] = columns->contenders[i].figures.bill;
    }
    Scale scale = chart_scale(bills, (int)columns->count, 0);
    rect = rect_inset(canvas_rule(&app->canvas, rect, "Bills"), 1);
    for (size_t i = 0; i < columns->count; i++) {
        Rect line = rect_top(&rect, 1);
        Pen pen = pen_at(&app->canvas, rect_left(&line, longest + SUM_WIDTH), 0);
        pen_right(&pen, ROLE_TEXT, " %s ", isnan(bills[i]) ? "no plan" : app_money(app, bills[i]).text);
        pen_write(&pen, ROLE_TEXT, "%s", columns->contenders[i].title);
        line.w = int_min(line.w, 90);
        chart_gauge(&app->canvas, line, fabs(bills[i]) / number_max(scale.high, -scale.low),
                    bills[i] < 0 ? ROLE_EXPORT
                    : i          ? ROLE_LOAD
                                 : ROLE_RUN);
    }
}

void compare_date_draw(App *app, const Study *study, int *row, Rect rect) {
    const Columns *columns = study->result;
    study_draw_status(app, study, &rect);
    Rect whole = rect;
    if (!columns) {
        study_draw_veil(app, study, whole, "What does this date cost each way?");
        return;
    }
    if (rect.h >= 17 && columns->count <= MOST_BARS) {
        draw_bills(app, columns, rect_top(&rect, (int)columns->count + 1 + (rect.h > 24)));
    }
    Result *described = describe_contenders(columns->contenders, columns->count, app_currency(app));
    Table rows = layout_table(described->csv, TO_SCREEN);
    result_free(described);
    int row_count = (int)(rows.count / rows.columns) - 1;
    *row = int_min(*row, row_count - 1);
    rect = canvas_rule(&app->canvas, rect,
                       columns->of == DATE_WITHOUT_PARTS ? "This date, without each part of the home"
                                                         : "This date's figures, and the inputs that differ");
    chart_table(&app->canvas, rect, &rows, row_count >= rect.h ? *row : NO_INDEX);
    table_free(&rows);
    study_draw_veil(app, study, whole, "");
}
