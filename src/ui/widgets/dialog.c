#include "offpeak/ui/widgets/dialog.h"

#include "offpeak/base/number.h"

#include <stdlib.h>
#include <string.h>

static void dialog_free(Dialog *dialog) {
    if (dialog) {
        if (dialog->release) {
            dialog->release(dialog);
        }
        free(dialog->choices);
        text_free(&dialog->line.text);
        arena_free(&dialog->arena);
        free(dialog);
    }
}

void dialog_close(App *app) {
    dialog_free(app->dialog);
    app->dialog = NULL;
}

Dialog *dialog_open(App *app, DialogKind kind, const char *title,
                    void (*answer)(App *app, const Dialog *dialog, const char *value)) {
    Dialog *dialog = NEW(Dialog, 1);
    *dialog = (Dialog){.kind = kind, .answer = answer};
    dialog->title = arena_text(&dialog->arena, title);
    dialog_close(app);
    return app->dialog = dialog;
}

void dialog_add(Dialog *dialog, Choice choice) {
    Arena *arena = &dialog->arena;
    RESERVE(dialog->choices, dialog->capacity, dialog->count + 1);
    dialog->choices[dialog->count++] =
        (Choice){arena_text(arena, choice.label), arena_text(arena, choice.detail ? choice.detail : ""),
                 arena_text(arena, choice.value ? choice.value : choice.label), choice.key};
}

static bool matches(const Dialog *dialog, const Choice *choice) {
    const char *sought = text_chars(&dialog->line.text);
    return dialog->search || strcasestr(choice->label, sought) || strcasestr(choice->detail, sought);
}

/* The `index`th choice that matches, or NULL; `*count`, if given, gets how many do. */
static const Choice *matching(const Dialog *dialog, int index, int *count) {
    const Choice *found = NULL;
    int seen = 0;
    for (size_t i = 0; i < dialog->count; i++) {
        if (matches(dialog, &dialog->choices[i]) && seen++ == index) {
            found = &dialog->choices[i];
        }
    }
    if (count) {
        *count = seen;
    }
    return found;
}

static void highlight(App *app, int index) {
    Dialog *dialog = app->dialog;
    int count = 0;
    matching(dialog, 0, &count);
    dialog->selected = int_max(0, int_min(index, count - 1));
    const Choice *choice = matching(dialog, dialog->selected, NULL);
    if (dialog->browse) {
        dialog->browse(app, dialog, choice ? choice->value : "");
    }
}

void dialog_select(App *app, const char *value) {
    int index = 0;
    for (size_t i = 0; i < app->dialog->count; i++) {
        index = value && text_equal(app->dialog->choices[i].value, value) ? (int)i : index;
    }
    highlight(app, index);
}

static void answer(App *app, const char *value) {
    Dialog *dialog = app->dialog;
    app->dialog = NULL;
    if (dialog->answer) {
        dialog->answer(app, dialog, value);
    }
    dialog_free(dialog);
}

static void move(App *app, int direction) {
    highlight(app, app->dialog->selected + direction);
}

static void page(App *app, int direction) {
    move(app, direction * int_max(1, app->dialog->list.h - 1));
}

static void accept(App *app, int direction) {
    (void)direction;
    Dialog *dialog = app->dialog;
    const Choice *choice = matching(dialog, dialog->selected, NULL);
    if (choice) {
        answer(app, choice->value);
    } else if ((dialog->kind == DIALOG_PROMPT || dialog->takes_typed) && dialog->line.text.length > 0) {
        answer(app, text_trim(dialog->line.text.chars));
    }
}

static void dismiss(App *app, int direction) {
    (void)direction;
    if (app->dialog->browse) {
        app->dialog->browse(app, app->dialog, NULL);
    }
    dialog_close(app);
}

static bool has_choices(App *app) {
    return app->dialog->count > 0;
}

static const Action ACTIONS[] = {
    {"up shift-tab", "down tab", "choose", "Move through a list; type to search it", move, has_choices},
    {"pgup", "pgdn", NULL, "Move by a page", page, has_choices},
    {NULL, "enter", "OK", "Take the answer", accept, NULL},
    {NULL, "esc", "back", "Leave without answering", dismiss, NULL},
};

const ActionList dialog_actions = ACTION_LIST("Lists and questions", ACTIONS);

/* The first choice whose label begins with what is typed, else the first with a word that does. */
static int likeliest(const Dialog *dialog) {
    const char *sought = text_chars(&dialog->line.text);
    sought = dialog->picker && strrchr(sought, '/') ? strrchr(sought, '/') + 1 : sought;
    Label word = label_format(" %s", sought);
    int best = 0;
    int best_fit = 0;
    for (int i = 0, index = 0; (!dialog->search || dialog->picker) && i < (int)dialog->count; i++) {
        const char *label = dialog->choices[i].label;
        int fit = strcasestr(label, sought) == label ? 2 : strcasestr(label, word.text) != NULL;
        best = fit > best_fit ? index : best;
        best_fit = int_max(best_fit, fit);
        index += matches(dialog, &dialog->choices[i]);
    }
    return best;
}

void dialog_type(App *app, Key key) {
    Dialog *dialog = app->dialog;
    if (dialog->kind != DIALOG_QUESTION) {
        if (line_key(&dialog->line, key)) {
            if (dialog->search) {
                dialog->search(app, dialog);
            }
            highlight(app, likeliest(dialog));
        }
        return;
    }
    for (size_t i = 0; i < dialog->count; i++) {
        if (dialog->choices[i].key == key.code) {
            answer(app, dialog->choices[i].value);
            return;
        }
    }
}

void dialog_mouse(App *app, Key key) {
    Dialog *dialog = app->dialog;
    int index = dialog->scroll + key.y - dialog->list.y;
    if (key.code == PRESS_CLICK && rect_holds(dialog->list, key.x, key.y) && matching(dialog, index, NULL)) {
        bool again = index == dialog->selected || dialog->kind == DIALOG_QUESTION;
        highlight(app, index);
        if (again) {
            accept(app, 1);
        }
    }
}

enum { MOST_DETAIL_LINES = 4 };

/* The column at which the details begin. */
static int detail_column(const Dialog *dialog, int width) {
    int column = 0;
    for (const Choice *choice = dialog->choices; choice < dialog->choices + dialog->count; choice++) {
        column = int_max(column, columns_of(choice->label) + (choice->key ? 6 : 3));
    }
    return int_min(column, width / 2);
}

/* Where a list has no room for a choice's whole sentence, the selected one's stands beneath it. */
static int detail_lines(const Dialog *dialog, int width) {
    int room = width - detail_column(dialog, width);
    int lines = 0;
    for (size_t i = 0; dialog->kind == DIALOG_LIST && !dialog->search && i < dialog->count; i++) {
        const char *detail = dialog->choices[i].detail;
        lines = columns_of(detail) > room ? int_max(lines, canvas_lines(detail, width - 2)) : lines;
    }
    return int_min(lines, MOST_DETAIL_LINES);
}

static void draw_choices(App *app, Dialog *dialog, Rect rect) {
    int count = 0;
    const Choice *chosen = matching(dialog, dialog->selected, &count);
    int column = detail_column(dialog, rect.w);
    int lines = detail_lines(dialog, rect.w);
    if (lines > 0 && rect.h >= lines + int_min(count, 2)) {
        canvas_wrap(&app->canvas, rect_inset(rect_bottom(&rect, lines), 1), ROLE_TEXT, chosen ? chosen->detail : "");
        if (rect.h > MOST_DETAIL_LINES) {
            canvas_rule(&app->canvas, rect_bottom(&rect, 1), chosen ? chosen->label : "");
        }
    }
    dialog->list = rect;
    dialog->scroll = scroll_to(dialog->scroll, dialog->selected, count, rect.h);
    for (int row = 0; row < rect.h && dialog->scroll + row < count; row++) {
        const Choice *choice = matching(dialog, dialog->scroll + row, NULL);
        bool selected = dialog->scroll + row == dialog->selected;
        Pen pen = pen_at(&app->canvas, rect, row);
        pen_write(&pen, ROLE_KEY, "%s", selected ? "▸" : " ");
        if (choice->key) {
            pen_write(&pen, ROLE_KEY, "%c  ", choice->key);
        }
        pen_write(&pen, ROLE_TEXT, "%s ", choice->label);
        pen.x = int_max(pen.x, rect.x + column);
        pen_opening(&pen, ROLE_DIM, choice->detail);
        if (selected) {
            canvas_mark(&app->canvas, (Rect){rect.x, pen.y, rect.w, 1}, ROLE_SELECTED);
        }
    }
    Pen pen = pen_at(&app->canvas, rect, 0);
    if (count == 0 && dialog->kind == DIALOG_LIST) {
        pen_write(&pen, ROLE_DIM, "%s", dialog->takes_typed ? " Enter takes what is typed." : " Nothing matches.");
    }
}

void dialog_draw(App *app, Rect rect) {
    Dialog *dialog = app->dialog;
    if (!dialog) {
        return;
    }
    if (dialog->draw) {
        dialog->draw(app, canvas_box(&app->canvas, rect, dialog->title));
        return;
    }
    int width = int_min(rect.w, dialog->draw_aside ? 130 : dialog->kind == DIALOG_LIST ? 96 : 66);
    int text_lines = dialog->text ? canvas_lines(dialog->text, width - 4) + 1 : 0;
    int details = detail_lines(dialog, width - 4);
    int lines =
        dialog->search ? 12 : (int)dialog->count + details + (details > 0 && dialog->count >= MOST_DETAIL_LINES);
    int height = int_min(rect.h, dialog->draw_aside ? 32 : 2 + text_lines + (dialog->kind != DIALOG_QUESTION) + lines);
    Rect inside =
        canvas_box(&app->canvas, (Rect){rect.x + (rect.w - width) / 2, rect.y + (rect.h - height) / 3, width, height},
                   dialog->title);
    if (dialog->text) {
        canvas_wrap(&app->canvas,
                    rect_top(&inside, int_min(text_lines, inside.h - int_clamp((int)dialog->count, 1, 3))), ROLE_TEXT,
                    dialog->text);
    }
    if (dialog->draw_aside) {
        dialog->draw_aside(app, dialog, rect_inset(rect_right(&inside, inside.w * 3 / 5), 1));
    }
    if (dialog->kind != DIALOG_QUESTION) {
        Pen pen = pen_at(&app->canvas, rect_top(&inside, 1), 0);
        pen_write(&pen, ROLE_DIM, "%s", dialog->kind == DIALOG_LIST ? " Search: " : "");
        line_draw(&dialog->line, &pen);
    }
    draw_choices(app, dialog, inside);
}
