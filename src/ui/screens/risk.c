/* The Risk screen: histograms over sampled years. */
#include "offpeak/ui/app.h"

#include "offpeak/base/number.h"
#include "offpeak/ui/chosen_home.h"
#include "offpeak/ui/study.h"
#include "offpeak/ui/widgets/answer.h"
#include "offpeak/ui/widgets/chart.h"
#include "offpeak/ui/widgets/form.h"
#include "offpeak/view/describe/risk.h"
#include "offpeak/view/render/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Study study;
    Controller controller;
} RiskState;

typedef struct {
    RiskRequest request;
    Order *order;
} Request;

static Risk *copy_of(const Risk *risk) {
    Risk *copy = NEW(Risk, 1);
    *copy = *risk;
    return copy;
}

static void post(const RiskRequest *request, const Risk *risk) {
    order_post(((const Request *)request)->order, copy_of(risk));
}

static void *work(Order *order) {
    Request request = {{*(const Controller *)order->settings, 0, order->progress, post, order->evaluator}, order};
    Risk risk;
    if (*order->option) {
        DocumentSource today = document_source(order->source.document, NULL, order->cache);
        const char *id = strchr(order->option, '.') + 1;
        return risk_of_option(&today.source, id, &request.request, &risk, &order->diags) ? copy_of(&risk) : NULL;
    }
    Scenario *scenario = order_load(order);
    bool done = scenario && risk_study(scenario, &request.request, &risk, &order->diags);
    scenario_free(scenario);
    return done ? copy_of(&risk) : NULL;
}

static const StudyKind KIND = {work, free, sizeof(Controller), .of_day = false};

static RiskState *state(App *app) {
    return app_state(app, &screen_risk);
}

static void sync_screen(App *app, bool shown) {
    study_sync(app, &state(app)->study, &KIND, &state(app)->controller, shown);
}

static void close_screen(App *app) {
    study_close(&state(app)->study);
}

static void switch_controller(App *app, int direction) {
    (void)direction;
    state(app)->controller = state(app)->controller == CONTROLLER_RULES ? CONTROLLER_OPTIMAL : CONTROLLER_RULES;
}

static void edit_sampling(App *app, int direction) {
    (void)direction;
    form_open(app, "risk", NULL, NO_INDEX);
}

static void stop(App *app, int direction) {
    (void)direction;
    study_toggle(&state(app)->study);
}

static const Action ACTIONS[] = {
    {NULL, "r", "rules", "Switch between smart control and fixed rules", switch_controller, NULL},
    {NULL, "e enter", "sampling", "Edit how years are sampled", edit_sampling, NULL},
    {NULL, "P", "PV", "Edit the PV", form_open_pv, NULL},
    {NULL, "B", "battery", "Edit the battery", form_open_battery, NULL},
    {NULL, "esc", NULL, "Stop the work, or start it again", stop, NULL},
};

/* The middle eight tenths stand out from the tails. */
static void draw_histogram(App *app, const Risk *risk, RiskMeasure measure, Rect rect) {
    const Spread *spread = &risk->spreads[measure];
    rect = rect_inset(
        canvas_rule(&app->canvas, rect, label_format("%s (%% of years)", risk_measure_title(measure)).text), 1);
    if (!isfinite(spread->low)) {
        canvas_wrap(&app->canvas, rect, ROLE_DIM, label_format("It takes more than %d years.", risk->years).text);
        return;
    }
    double percents[RISK_BINS];
    Role roles[RISK_BINS];
    for (int bin = 0; bin < RISK_BINS; bin++) {
        double width = (spread->high - spread->low) / RISK_BINS;
        percents[bin] = spread->bins[bin] * 100;
        roles[bin] = spread->low + (bin + 1) * width < spread->p10 || spread->low + bin * width > spread->p90
                         ? ROLE_WINDOW
                     : measure == MEASURE_NPV && spread->low + (bin + 0.5) * width < 0 ? ROLE_DEAR
                                                                                       : ROLE_RUN;
    }
    int decimals = spread->high - spread->low < 10 ? 1 + (spread->high - spread->low < 1) : 0;
    Bars bars = {.values = percents, .scale = chart_scale(percents, RISK_BINS, 0), .signed_bars = true, .roles = roles};
    const char *currency = measure == MEASURE_PAYBACK ? NULL : risk->currency.text;
    decimals += currency && decimals == 1;
    chart_series(&app->canvas, rect, bars, RISK_BINS, money_label(currency, spread->low, decimals).text,
                 money_label(currency, spread->high, decimals).text);
}

static Result *described(App *app) {
    return state(app)->study.result ? describe_risk(state(app)->study.result) : NULL;
}

static void draw_risk(App *app, const Risk *risk, Rect rect) {
    Result *result = described(app);
    answer_draw(&app->canvas, &rect, result->top, rect.h >= 28 ? 11 : int_clamp(rect.h - 12, 4, 8));
    bool priced = !isnan(risk->loss_chance);
    int gap = rect.h > 20;
    rect_top(&rect, answer_draw_table(&app->canvas, rect, result->csv, NO_INDEX) + gap);
    result_free(result);
    if (!risk_has_saving(risk) && rect.h >= 3) {
        draw_histogram(app, risk, MEASURE_BILL, rect_top(&rect, rect.h));
    }
    for (int rows = rect.h >= 10 && priced ? 2 : rect.h >= 3, row = 0; row < rows; row++) {
        Rect line = rect_top(&rect, rect.h / (rows - row));
        RiskMeasure first = row ? MEASURE_PAYBACK : MEASURE_BILL;
        draw_histogram(app, risk, first, rect_left(&line, line.w / 2));
        draw_histogram(app, risk, first + 1, line);
    }
}

static void draw(App *app, Rect rect) {
    const Study *study = &state(app)->study;
    study_draw_status(app, study, &rect);
    const Risk *risk = study->result;
    if (risk && !risk_has_saving(risk) && chosen_has_options(app)) {
        canvas_wrap(&app->canvas, rect_inset(rect_bottom(&rect, 1), 1), ROLE_KEY,
                    "0 shows an option, and what it saves against today.");
    }
    if (study->result) {
        draw_risk(app, study->result, rect);
    }
    study_draw_veil(app, study, rect, "How much do the bill and the savings change from year to year?");
}

static Table table(App *app) {
    return layout_take_csv(described(app));
}

static void about(App *app, Text *out) {
    Result *result = described(app);
    if (result) {
        answer_explain(result->top, out);
    }
    result_free(result);
}

const Screen screen_risk = {.key = "6",
                            .actions = ACTION_LIST("Risk", ACTIONS),
                            .state_size = sizeof(RiskState),
                            .own_headline = true,
                            .draw = draw,
                            .sync = sync_screen,
                            .table = table,
                            .close = close_screen,
                            .about = about};
