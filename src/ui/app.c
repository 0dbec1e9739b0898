/* Keys, to whoever should have them. */
#include "offpeak/ui/app.h"

#include "offpeak/ui/dialogs/download.h"
#include "offpeak/ui/report.h"
#include "offpeak/ui/widgets/dialog.h"
#include "offpeak/ui/widgets/form.h"

#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

App *app_new(Document *document, DataCache *cache) {
    App *app = NEW(App, 1);
    app->cache = cache;
    app->evaluator = evaluator_hold(NULL);
    app->wake = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    app->theme = theme_plain();
    app->mouse = true;
    for (size_t i = 0; i < SCREEN_COUNT; i++) {
        app->screens[i] = screen_at(i);
    }
    app->anywhere = &global_actions;
    app->screen = app->screens[SCREEN_DAY];
    app_open_editing(app);
    app_adopt(app, document, document_text(document));
    return app;
}

void app_free(App *app) {
    dialog_close(app);
    form_close(app);
    for (size_t i = 0; screen_at(i); i++) {
        if (app->states[i] && screen_at(i)->close) {
            screen_at(i)->close(app);
        }
        free(app->states[i]);
    }
    if (app->reporter) {
        lane_free(app->reporter);
    }
    if (app->downloader) {
        lane_free(app->downloader);
    }
    app_close_editing(app);
    evaluator_release(app->evaluator);
    data_cache_free(app->cache);
    canvas_free(&app->canvas);
    text_free(&app->message);
    close(app->wake);
    free(app);
}

size_t app_contexts(App *app, const ActionList *lists[4]) {
    size_t count = 0;
    if (app->dialog) {
        lists[count++] = app->dialog->actions ? app->dialog->actions : &dialog_actions;
    } else if (form_is_typing(app)) {
        lists[count++] = &typing_actions;
    } else {
        lists[count++] = app->form ? &form_actions : &app->screen->actions;
        lists[count++] = &global_actions;
    }
    return count;
}

static bool run_action(App *app, const ActionList *list) {
    for (const Action *action = list->items; action < list->items + list->count; action++) {
        int direction = key_listed(app->key, action->keys) - key_listed(app->key, action->back);
        if (direction != 0 && (!action->applies || action->applies(app))) {
            action->run(app, direction);
            return true;
        }
    }
    return false;
}

/* Under a form of the home, a key of every screen keeps the meaning that this screen gives it. The screen's other keys
 * stay out of the way, since they may begin a value. */
static bool run_as_on_screen(App *app) {
    bool is_global = false;
    for (size_t i = 0; i < global_actions.count; i++) {
        is_global = is_global || key_listed(app->key, global_actions.items[i].keys);
    }
    return is_global && app->form && !app->form->answers && run_action(app, &app->screen->actions);
}

static void route_mouse(App *app, Key key) {
    if (app->dialog) {
        dialog_mouse(app, key);
    } else if (!form_mouse(app, key) && app->screen->mouse) {
        app->screen->mouse(app, key);
    }
}

/* Ctrl-C, Ctrl-Z and Ctrl-L work everywhere. */
void app_key(App *app, Key key) {
    for (size_t i = 0; key.code == PRESS_CLICK && i < app->hotspot_count; i++) {
        key = rect_holds(app->hotspots[i].rect, key.x, key.y) ? app->hotspots[i].key : key;
    }
    app->key = key;
    app->keys += !key_is_mouse(key) || key.code == PRESS_CLICK;
    app->merging = app->merging && key.code == PRESS_DRAG;
    if (key.code != PRESS_RELEASE) {
        text_clear(&app->message);
    }
    const ActionList *lists[4];
    size_t count = app_contexts(app, lists);
    bool handled = key_listed(key, "ctrl-c ctrl-z ctrl-l") && run_action(app, &global_actions);
    for (size_t i = form_claims(app, key) ? count : 0; !handled && i < count; i++) {
        handled = (lists[i] == &global_actions && run_as_on_screen(app)) || run_action(app, lists[i]);
    }
    if (!handled && key_is_mouse(key)) {
        route_mouse(app, key);
    } else if (!handled && app->dialog) {
        dialog_type(app, key);
    } else if (!handled) {
        form_type(app, key);
    }
    app_sync(app);
}

void app_sync(App *app) {
    eventfd_t ignored = 0;
    eventfd_read(app->wake, &ignored);
    app_review(app);
    LaneState state;
    Plan *plan = lane_take(app->solver, &state);
    app->solving = state.busy;
    if (plan) {
        plan_free(app->plan);
        app->plan = plan;
        app->outdated = false;
    }
    char *trouble = lane_take(app->keeper, &state);
    if (trouble) {
        app_say(app, ROLE_WARNING, "Unsaved edits cannot be kept for recovery: %s", trouble);
    }
    free(trouble);
    download_sync(app);
    report_sync(app);
    for (size_t i = 0; screen_at(i); i++) {
        const Screen *screen = screen_at(i);
        if (screen->sync && (screen == app->screen || app->states[i])) {
            screen->sync(app, screen == app->screen);
        }
    }
}
