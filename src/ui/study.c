#include "offpeak/ui/study.h"

#include "offpeak/base/number.h"
#include "offpeak/ui/dialogs/warnings.h"
#include "offpeak/ui/widgets/chart.h"
#include "offpeak/view/plain_words.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Order order;
    const StudyKind *kind;
    void *settings;
    Document *file;
    Arena arena;
} Request;

typedef struct {
    const StudyKind *kind;
    void *result;
    Diagnostics diags;
} Parcel;

static void post(Request *request, void *result, bool final) {
    Parcel *parcel = NEW(Parcel, 1);
    *parcel = (Parcel){request->kind, result, {0}};
    if (final) {
        diag_append(&parcel->diags, &request->order.diags);
    }
    job_post(request->order.job, parcel);
}

Scenario *order_load(Order *order) {
    return order->source.source.load(&order->source.source, NULL, 0, &order->diags);
}

void order_post(Order *order, void *result) {
    post((Request *)order, result, false);
}

static void work(Job *job, void *input) {
    Request *request = input;
    request->order.job = job;
    request->order.progress = job_progress(job);
    post(request, request->kind->work(&request->order), true);
}

static void free_request(void *input) {
    Request *request = input;
    document_free(request->order.document);
    document_free(request->file);
    arena_free(&request->arena);
    diag_free(&request->order.diags);
    free(request->settings);
    free(request);
}

static void free_parcel(void *result) {
    Parcel *parcel = result;
    if (parcel->result) {
        parcel->kind->free_result(parcel->result);
    }
    diag_free(&parcel->diags);
    free(parcel);
}

static const LaneKind STUDIES = {work, free_request, free_parcel, 2};

static void *copy_settings(const StudyKind *kind, const void *settings) {
    void *copy = memory_new(kind->settings_size, 1);
    return settings ? memcpy(copy, settings, kind->settings_size) : copy;
}

static void start(App *app, Study *study, const void *settings) {
    free(study->settings);
    study->settings = copy_settings(study->kind, settings);
    study->edition = app->edition;
    study->fresh = study->stopped = false;
    if (!app->scenario) {
        lane_cancel(study->lane);
        return;
    }
    Request *request = NEW(Request, 1);
    *request = (Request){{.document = document_copy(app->document), .cache = app->cache, .evaluator = app->evaluator},
                         study->kind,
                         copy_settings(study->kind, settings),
                         document_copy(app->file),
                         {0}};
    request->order.source = app_source(app, request->file, study->kind->of_day, &request->arena);
    request->order.option = arena_text(&request->arena, text_chars(&app->shown));
    request->order.settings = request->settings;
    diag_free(&study->diags);
    lane_submit(study->lane, request);
}

void study_sync(App *app, Study *study, const StudyKind *kind, const void *settings, bool shown) {
    study->kind = kind;
    study->lane = study->lane ? study->lane : lane_new(&STUDIES, app->wake);
    if (shown &&
        (study->edition != app->edition || (settings && memcmp(settings, study->settings, kind->settings_size) != 0))) {
        start(app, study, settings);
    }
    Parcel *parcel = lane_take(study->lane, &study->state);
    if (parcel) {
        void *old = study->result;
        study->result = parcel->result;
        study->fresh = true;
        parcel->result = old;
        diag_append(&study->diags, &parcel->diags);
        free_parcel(parcel);
    }
    if (!shown && study->state.busy) {
        lane_cancel(study->lane);
        study->state.busy = false;
        study->edition = 0;
    }
}

void study_toggle(Study *study) {
    if (study->state.busy) {
        lane_cancel(study->lane);
        study->stopped = true;
    } else if (study->stopped) {
        study->edition = 0;
    }
}

void study_close(Study *study) {
    lane_free(study->lane);
    if (study->result) {
        study->kind->free_result(study->result);
    }
    free(study->settings);
    diag_free(&study->diags);
}

static void draw_progress(Canvas *canvas, Rect line, double share) {
    Pen pen = pen_at(canvas, rect_right(&line, 5), 0);
    pen_right(&pen, ROLE_TEXT, "%.0f%%", 100 * number_clamp(share, 0, 0.99));
    canvas_fill(canvas, line, L'·', ROLE_WINDOW);
    chart_gauge(canvas, line, share, ROLE_RUN);
}

void study_draw_status(App *app, const Study *study, Rect *rect) {
    Text errors = {0};
    for (size_t i = 0; i < study->diags.count; i++) {
        if (study->diags.items[i].severity == DIAG_ERROR) {
            plain_message(app->document, &study->diags.items[i], &errors);
            text_add(&errors, "\n");
        }
    }
    rect_top(rect, canvas_wrap(&app->canvas, rect_inset(*rect, 1), ROLE_BAD, text_chars(&errors)));
    text_free(&errors);
    app->study_diags = &study->diags;
    const char *age = study->result && !study->fresh ? "Outdated. " : "";
    bool at_rest = !study->state.busy && !study->stopped && !*age;
    app->status_line = (Rect){rect->x, rect->y + rect->h - 1, rect->w, 1};
    if (at_rest) {
        int lines = rect->h;
        warnings_draw_lines(app, &study->diags, rect);
        rect_bottom(rect, rect->h == lines);
        return;
    }
    Rect line = rect_inset(rect_bottom(rect, 1), 1);
    if (study->state.busy) {
        draw_progress(&app->canvas, rect_left(&line, int_min(36, line.w / 3)), study->state.share);
    }
    Pen pen = pen_at(&app->canvas, line, 0);
    if (study->state.busy) {
        pen_write(&pen, ROLE_DIM, " %s%s", age, *study->state.note ? study->state.note : "Working…");
    } else {
        pen_write(&pen, ROLE_WARNING, "%s%s", age,
                  study->stopped ? "Stopped before the end; Esc starts it again." : "");
    }
}

void study_draw_assumed(App *app, Rect *rect) {
    Rect lines = rect_inset(*rect, 1);
    int count = app->assumed.length > 0 ? canvas_lines(app->assumed.chars, lines.w) : 0;
    canvas_wrap(&app->canvas, rect_inset(rect_bottom(rect, count), 1), ROLE_WARNING, text_chars(&app->assumed));
}

void study_draw_veil(App *app, const Study *study, Rect rect, const char *question) {
    for (int y = 0; study->result && !study->fresh && y < rect.h; y++) {
        canvas_mark(&app->canvas, (Rect){rect.x, rect.y + y, rect.w, 1}, ROLE_DIM);
    }
    if (study->result || !study->state.busy) {
        return;
    }
    canvas_fill(&app->canvas, app->status_line, L' ', ROLE_TEXT);
    rect = rect_inset(rect, 1);
    rect_top(&rect, canvas_wrap(&app->canvas, rect, ROLE_TITLE, question) + 1);
    Rect bar = rect_top(&rect, 1);
    bar.w = int_min(bar.w, 78);
    draw_progress(&app->canvas, bar, study->state.share);
    Pen pen = pen_at(&app->canvas, rect, 1);
    pen_write(&pen, ROLE_DIM, "%s%sEsc stops the work.", study->state.note, *study->state.note ? ". " : "");
}
