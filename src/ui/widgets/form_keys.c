/* A form's keys and mouse. */
#include "offpeak/ui/widgets/form.h"

#include "offpeak/base/number.h"
#include "offpeak/io/scenario/data_files.h"
#include "offpeak/ui/dialogs/series_picker.h"
#include "offpeak/ui/dialogs/tariff_choice.h"
#include "offpeak/ui/widgets/dialog.h"
#include "offpeak/ui/widgets/pickers.h"

#include <stdlib.h>
#include <string.h>

/* How a field is given its value. */
typedef enum { ENTRY_NONE, ENTRY_FIGURES, ENTRY_WORDS, ENTRY_SWITCH, ENTRY_CHOICE, ENTRY_LIST, ENTRY_FILE } Entry;

static bool is_town(const Field *field) {
    return strcmp(field->key, "town") == 0;
}

/* Among questions, a series that would be synthetic stands for a file. */
static Entry entry_of(const Form *form, const FormRow *row) {
    const Field *field = row->field;
    if (row->kind != ROW_FIELD || row->pick) {
        return row->pick ? ENTRY_LIST : ENTRY_NONE;
    }
    if (field->type == FIELD_SERIES && (form->questions ? field->fallback && text_equal(field->fallback, "synthetic")
                                                        : text_equal(row->section, "meter"))) {
        return ENTRY_FILE;
    }
    switch (field->type) {
    case FIELD_TEXT:
    case FIELD_NAMES:
        return is_town(field) ? ENTRY_LIST : ENTRY_WORDS;
    case FIELD_ZONE:
    case FIELD_PRESET:
        return ENTRY_LIST;
    case FIELD_PATH:
        return ENTRY_FILE;
    case FIELD_SWITCH:
        return ENTRY_SWITCH;
    case FIELD_CHOICE:
        return ENTRY_CHOICE;
    default:
        return ENTRY_FIGURES;
    }
}

/* Rows, and an option's fields with them, last only for a call, so this is kept of the selected one. */
typedef struct {
    Entry entry;
    bool is_town;
    bool is_share;
    bool is_series;
} Selection;

static Selection selection_of(App *app) {
    FormRows rows = form_rows(app, app->form);
    const FormRow *row = form_selected(app->form, &rows);
    bool field = row->kind == ROW_FIELD;
    Selection selection = {entry_of(app->form, row), field && is_town(row->field), field && field_is_share(row->field),
                           field && row->field->type == FIELD_SERIES};
    form_rows_free(&rows);
    return selection;
}

static void move(App *app, int direction) {
    app->form->row += direction;
    selection_of(app);
}

static void page(App *app, int direction) {
    move(app, direction * int_max(1, app->form->list.h - 1));
}

static void move_to_end(App *app, int direction) {
    move(app, direction * 1000);
}

static void nudge(App *app, int direction) {
    FormRows rows = form_rows(app, app->form);
    const FormRow *row = form_selected(app->form, &rows);
    bool done = row->run != NO_INDEX ? app_drag_run(app, row->section, (size_t)row->run, GRIP_START, direction)
                                     : row->kind == ROW_FIELD && edit_nudge(form_prepare(app, row), row->section,
                                                                            row->field, row->table, direction);
    form_changed(app, row);
    if (!done) {
        app_say(app, ROLE_DIM, "This cannot be nudged; press Enter.");
    }
    form_rows_free(&rows);
}

static void start_typing(App *app, const FormRow *row, Arena *arena) {
    Form *form = app->form;
    const char *text = form_row_text(app, form, row, arena);
    text = text || row->run != NO_INDEX ? text
                                        : edit_value(form_document(app, form), row->section, row->field, row->table);
    line_set(&form->line, text ? text : "");
    form->typing = true;
}

static void finish_questions(App *app, const FormRows *rows) {
    Form *form = app->form;
    form_changed(app, &rows->items[form->row]);
    for (int i = 0; form->answer_faults.count > 0 && i < rows->count; i++) {
        if (rows->items[i].field && text_equal(rows->items[i].field->key, form->answer_faults.items[0].origin.key)) {
            form->row = i;
            return;
        }
    }
    const Questions *questions = form->questions;
    Document *answers = form->answers;
    form->answers = NULL;
    form_close(app);
    questions->finish(app, answers);
    document_free(answers);
}

static void open_list(App *app, const FormRow *row) {
    if (row->pick) {
        row->pick(app);
    } else if (is_town(row->field)) {
        pick_town(app);
    } else if (row->field->type == FIELD_ZONE) {
        pick_place(app);
    } else if (row->field->type == FIELD_CHOICE) {
        pick_choice(app, row->field);
    } else {
        pick_preset(app, row->table);
    }
    dialog_select(app, edit_value(form_document(app, app->form), row->section, row->field, row->table));
}

static void enter_field(App *app, const FormRow *row, Arena *arena) {
    Entry entry = entry_of(app->form, row);
    if (row->run != NO_INDEX && !form_row_text(app, app->form, row, arena)) {
        edit_add_run(app->document, row->section, (8 + 4 * row->run) % 24 * 60);
        form_changed(app, row);
    } else if (entry == ENTRY_SWITCH) {
        nudge(app, 1);
    } else if (entry == ENTRY_LIST || entry == ENTRY_CHOICE) {
        open_list(app, row);
    } else if (entry == ENTRY_FILE ||
               data_file_of(form_document(app, app->form), row->section, row->field, arena).path) {
        pick_data_file(app);
    } else {
        start_typing(app, row, arena);
    }
}

static void open_tariff_end(App *app) {
    static const char SECTION[] = "later.tariff-ends";
    if (!document_has_section(app->document, SECTION)) {
        document_set(app->document, SECTION, "name", "Tariff ends");
        edit_start_later(app->document, SECTION);
        app_edited(app);
    }
    form_open(app, SECTION, "from", NO_INDEX);
}

static void enter(App *app, int direction) {
    (void)direction;
    FormRows rows = form_rows(app, app->form);
    const FormRow *row = form_selected(app->form, &rows);
    switch (row->kind) {
    case ROW_FIELD:
        enter_field(app, row, &rows.arena);
        break;
    case ROW_READING:
        form_open_reading(app, row->section, row->field->key, "column");
        break;
    case ROW_SERIES:
        if (!series_picker_open(app, row->section, row->field->key)) {
            app_say(app, ROLE_WARNING, "This file has no columns to choose from, or its times cannot be read.");
        }
        break;
    case ROW_SECTION:
        form_open(app, row->section, NULL, NO_INDEX);
        break;
    case ROW_TARIFFS:
        tariff_choose(app, row->section);
        break;
    case ROW_END_DATE:
        open_tariff_end(app);
        break;
    case ROW_CHANGE:
        pick_change(app, row->section);
        break;
    case ROW_FINISH:
        finish_questions(app, &rows);
        break;
    }
    form_rows_free(&rows);
}

static void clear(App *app, int direction) {
    (void)direction;
    form_set(app, "");
}

static bool takes_file(App *app) {
    Selection selection = selection_of(app);
    return selection.is_series && selection.entry != ENTRY_FILE;
}

static void browse(App *app, int direction) {
    (void)direction;
    pick_data_file(app);
}

static bool asks(App *app) {
    return app->form->questions != NULL;
}

static void give_up(App *app, const Dialog *dialog, const char *value) {
    (void)dialog;
    if (*value == 'l') {
        form_close(app);
    }
}

static void leave(App *app, int direction) {
    (void)direction;
    if (asks(app) && app->form->edited > 2) {
        Dialog *dialog = dialog_open(app, DIALOG_QUESTION, "Leave these questions?", give_up);
        dialog_add(dialog, (Choice){"Go on answering", NULL, "g", 'g'});
        dialog_add(dialog, (Choice){"Leave, and lose the answers", NULL, "l", 'l'});
    } else {
        form_close(app);
    }
}

static const Action ACTIONS[] = {
    {"up k", "down j", "field", "Move between fields; typing on one edits it", move, NULL},
    {"shift-tab", "tab", NULL, "Move between questions", move, asks},
    {"left h -", "right l + =", "nudge", "Lower or raise the value", nudge, NULL},
    {NULL, "enter", "edit", "Edit the value, or add a run", enter, NULL},
    {NULL, "f", "file", "Pick a data file, with a preview", browse, takes_file},
    {NULL, "end", "finish", "Go to the end of the questions", move_to_end, asks},
    {NULL, "esc tab", "close", "Close the form", leave, NULL},
    {NULL, "del d backspace", "clear", "Go back to the default, or remove the run", clear, NULL},
    {"pgup", "pgdn", NULL, "Move by a page", page, NULL},
    {"home", "end", NULL, "Go to the first or last field", move_to_end, NULL},
};

const ActionList form_actions = ACTION_LIST("Forms", ACTIONS);

/* Shares are shown in per cent, so 19 typed on one is 19%. */
static void finish_typing(App *app, int direction) {
    Form *form = app->form;
    form->typing = false;
    if (direction > 0) {
        Arena arena = {0};
        const char *value = text_trim(arena_text(&arena, text_chars(&form->line.text)));
        double number = 0;
        bool per_cent = selection_of(app).is_share && number_parse(value, &number) && number > 1;
        form_set(app, per_cent ? arena_format(&arena, "%s%%", value) : value);
        arena_free(&arena);
    }
}

static void abandon(App *app, int direction) {
    finish_typing(app, -direction);
}

static void finish_and_move(App *app, int direction) {
    int row = app->form->row;
    finish_typing(app, 1);
    app->form->row = row;
    move(app, direction);
}

static const Action TYPING[] = {
    {NULL, "enter", "OK", "Take the value; an empty one goes back to the default", finish_typing, NULL},
    {NULL, "esc", "cancel", "Keep the old value", abandon, NULL},
    {"up shift-tab", "down tab", "OK and move", "Take the value and move on", finish_and_move, NULL},
};

const ActionList typing_actions = ACTION_LIST("Typing", TYPING);

bool form_claims(App *app, Key key) {
    if (!app->form || app->form->typing || app->dialog || !key_is_text(key) || key_listed(key, "? space")) {
        return false;
    }
    Selection selection = selection_of(app);
    bool digit = key.code >= '0' && key.code <= '9';
    bool letter = key.code > 0x7F || ((key.code | 0x20) >= 'a' && (key.code | 0x20) <= 'z');
    switch (selection.entry) {
    case ENTRY_FIGURES:
        return digit;
    case ENTRY_SWITCH:
        return key_listed(key, "y n");
    case ENTRY_CHOICE:
    case ENTRY_LIST:
        return letter && (asks(app) || selection.is_town);
    case ENTRY_WORDS:
    case ENTRY_FILE:
        return digit || letter;
    default:
        return false;
    }
}

void form_type(App *app, Key key) {
    Form *form = app->form;
    if (form && form->typing) {
        line_key(&form->line, key);
        return;
    }
    Entry entry = form && key_is_text(key) && key.code != ' ' ? selection_of(app).entry : ENTRY_NONE;
    if (entry == ENTRY_FIGURES || entry == ENTRY_WORDS) {
        line_set(&form->line, "");
        form->typing = line_key(&form->line, key);
    } else if (entry == ENTRY_SWITCH && key_listed(key, "y n")) {
        form_set(app, key.code == 'y' ? "yes" : "no");
    } else if (entry != ENTRY_NONE && entry != ENTRY_SWITCH) {
        enter(app, 1);
        dialog_type(app, key);
    }
}

bool form_mouse(App *app, Key key) {
    Form *form = app->form;
    if (!form || key.code != PRESS_CLICK) {
        return false;
    }
    if (form->typing) {
        finish_and_move(app, 0);
    }
    int row = form->scroll + key.y - form->list.y;
    if (rect_holds(form->list, key.x, key.y) && row == form->row) {
        enter(app, 1);
    } else if (rect_holds(form->list, key.x, key.y)) {
        move(app, row - form->row);
    } else if (!rect_holds(form->panel, key.x, key.y) && !form->questions) {
        form_close(app);
        return false;
    }
    return true;
}
