/* The searchable list of keys. */
#include "offpeak/ui/widgets/pickers.h"

#include "offpeak/ui/widgets/dialog.h"
#include "offpeak/ui/widgets/form.h"

static void add_keys(const char *list, Text *out) {
    if (list) {
        text_format(out, "%s%s", out->length ? " " : "", key_label(key_first(list)).text);
    }
}

static void add_actions(Dialog *dialog, const ActionList *list) {
    for (const Action *action = list->items; action < list->items + list->count; action++) {
        Text keys = {0};
        add_keys(action->back, &keys);
        add_keys(action->keys, &keys);
        dialog_add(dialog, (Choice){.label = text_chars(&keys),
                                    .detail = arena_format(&dialog->arena, "%s: %s", list->title, action->help)});
        text_free(&keys);
    }
}

void show_help(App *app) {
    const ActionList *own = app->form ? &form_actions : &app->screen->actions;
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "Keys", NULL);
    Text about = {0};
    if (app->form) {
        form_about(app, &about);
    } else if (app->screen->about) {
        app->screen->about(app, &about);
    }
    const char *left_out = app->form ? "" : text_chars(&app->canvas.left_out);
    if (*left_out || about.length) {
        dialog->text =
            arena_format(&dialog->arena, "%s%s%s", left_out, *left_out && about.length ? "\n" : "", text_chars(&about));
    }
    text_free(&about);
    add_actions(dialog, own);
    add_actions(dialog, app->anywhere);
    for (size_t i = 0; i < SCREEN_COUNT; i++) {
        if (&app->screens[i]->actions != own) {
            add_actions(dialog, &app->screens[i]->actions);
        }
    }
    if (own != &form_actions) {
        add_actions(dialog, &form_actions);
    }
    add_actions(dialog, &typing_actions);
    add_actions(dialog, &dialog_actions);
}
