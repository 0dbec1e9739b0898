/* Drawing a form: its values, and under them the selected field's help or what is wrong with it. */
#include "offpeak/ui/widgets/form.h"

#include "offpeak/base/money.h"
#include "offpeak/base/number.h"
#include "offpeak/io/scenario/data_files.h"
#include "offpeak/view/plain_words.h"

#include <string.h>

static const Diagnostic *complaint_about(const App *app, const Form *form, const FormRow *row) {
    const Diagnostics *diags = form->answers ? &form->answer_faults : &app->diags;
    if (row->kind != ROW_FIELD || diags->count == 0) {
        return NULL;
    }
    Arena arena = {0};
    const char *series = data_file_of(form_document(app, form), row->section, row->field, &arena).series;
    const Diagnostic *found = NULL;
    for (size_t i = diags->count; i-- > 0;) {
        const Diagnostic *item = &diags->items[i];
        Origin at = item->origin;
        bool here = at.section && at.key &&
                    ((text_equal(at.section, row->section) && text_equal(at.key, row->field->key)) ||
                     (series && text_equal(at.section, series) && text_equal(at.key, "file")));
        found = here && app_heeds(app, item) && (!found || item->severity >= found->severity) ? item : found;
    }
    arena_free(&arena);
    return found;
}

/* The home has had no plan since this row was edited. */
static bool left_no_plan(const App *app, const Form *form, int row) {
    return !form->answers && form->edited == app->edition && form->edited_row == row && app->plan && !app->outdated &&
           app->plan->conflict_count > 0;
}

bool form_shows_error(App *app) {
    Form *form = app->form;
    if (!form) {
        return false;
    }
    FormRows rows = form_rows(app, form);
    const Diagnostic *complaint = complaint_about(app, form, form_selected(form, &rows));
    form_rows_free(&rows);
    return complaint ? complaint->severity == DIAG_ERROR : left_no_plan(app, form, form->row);
}

/* The field's unit, with the currency for "money". A share carries its own sign. */
static Label unit_of(const App *app, const Form *form, const FormRow *row) {
    const Field *field = row->field;
    bool fees = form->table == &section_tariff && row->table == &section_series;
    const char *unit = fees && row->field->type != FIELD_PATH  ? "money/kWh"
                       : field->unit && !field_is_share(field) ? field->unit
                                                               : "";
    const char *currency = form->answers ? document_get(form->answers, form->section, "currency") : NULL;
    return text_starts(unit, "money")
               ? label_format("%.16s%s", money_sign(currency ? currency : app_currency(app)), unit + strlen("money"))
               : label_format("%s", unit);
}

/* Without a value of its own: what the town gives it, or its default. An option's empty value drops the home's. */
static const char *standing_value(const App *app, const Form *form, const FormRow *row) {
    if (section_holds_changes(form->table) && document_get(app->document, row->section, row->field->key)) {
        return "taken away";
    }
    const Setting *implied =
        app->scenario && !form->answers ? scenario_setting(app->scenario, row->section, row->field->key) : NULL;
    return implied ? implied->value : edit_value(form_document(app, form), row->section, row->field, row->table);
}

static void draw_value(App *app, const Form *form, const FormRows *rows, int index, Pen *pen) {
    const FormRow *row = &rows->items[index];
    Arena arena = {0};
    const char *given = form_row_text(app, form, row, &arena);
    const char *file = data_file_of(form_document(app, form), row->section, row->field, &arena).path;
    const char *shown = file ? basename(file) : given || row->run != NO_INDEX ? given : standing_value(app, form, row);
    shown = shown && !file ? plain_value(app->file, row->section, row->field->key, shown, &arena) : shown;
    const Diagnostic *complaint = complaint_about(app, form, row);
    Role role = left_no_plan(app, form, index)      ? ROLE_BAD
                : !complaint                        ? (given ? ROLE_TEXT : ROLE_DIM)
                : complaint->severity == DIAG_ERROR ? ROLE_BAD
                                                    : ROLE_WARNING;
    if (role == ROLE_BAD || role == ROLE_WARNING) {
        pen_right(pen, role, " !");
    }
    pen_write(pen, role, "%s", shown && *shown ? shown : row->run != NO_INDEX ? "add a run" : "–");
    Label unit = unit_of(app, form, row);
    if (shown && *shown && !strchr(shown, ':') && pen->end - pen->x > columns_of(unit.text) &&
        strchr("0123456789", shown[strlen(shown) - 1])) {
        bool singular = strcmp(shown, "1") == 0 && (strcmp(unit.text, "days") == 0 || strcmp(unit.text, "years") == 0);
        pen_write(pen, ROLE_DIM, " %.*s", (int)strlen(unit.text) - singular, unit.text);
    }
    arena_free(&arena);
}

static void draw_row(App *app, const Form *form, const FormRows *rows, int index, int label_width, Rect line) {
    const FormRow *row = &rows->items[index];
    bool selected = form == app->form && index == form->row;
    bool valued = row->kind == ROW_FIELD;
    Pen pen = pen_at(&app->canvas, line, 0);
    pen_write(&pen, ROLE_KEY, "%s", selected ? "▸" : " ");
    pen.end = valued ? int_min(pen.end, pen.x + label_width) : pen.end;
    pen_write(&pen, valued ? ROLE_TEXT : ROLE_KEY, "%s", row->label);
    int marked = int_min(line.w, int_max(label_width + 2, pen.x - line.x));
    pen = (Pen){&app->canvas, line.x + label_width + 3, line.y, line.x + line.w};
    if (selected && form->typing) {
        line_draw(&form->line, &pen);
        Label unit = unit_of(app, form, row);
        if (pen.end - pen.x > columns_of(unit.text)) {
            pen_write(&pen, ROLE_DIM, " %s", unit.text);
        }
    } else if (valued) {
        draw_value(app, form, rows, index, &pen);
    }
    if (selected) {
        canvas_mark(&app->canvas, (Rect){line.x, line.y, marked, 1}, ROLE_SELECTED);
    }
}

/* Why the value is bad or leaves no plan, or else its help. */
static Role describe(App *app, Form *form, const FormRows *rows, Text *out) {
    const FormRow *row = form_selected(form, rows);
    const Diagnostic *complaint = complaint_about(app, form, row);
    if (left_no_plan(app, form, form->row)) {
        text_add(out, "No plan. ");
        plain_text(app->document, row->section, app->plan->conflicts[0], out);
        return ROLE_BAD;
    }
    if (complaint) {
        plain_text(app->document, row->section, complaint->message, out);
        return complaint->severity == DIAG_ERROR ? ROLE_BAD : ROLE_WARNING;
    }
    /* Twelve months are too wide for their row. */
    const char *months =
        row->table == &section_site && row->field->type == FIELD_NUMBERS ? standing_value(app, form, row) : NULL;
    text_format(out, months ? "%s. " : "%s", months ? months : "");
    plain_text(app->document, row->section, row->help, out);
    return ROLE_DIM;
}

void form_about(App *app, Text *out) {
    Form *form = app->form;
    FormRows rows = form_rows(app, form);
    const FormRow *row = form_selected(form, &rows);
    text_format(out, "%s: %s", row->label + text_space(row->label), row->help);
    if (row->kind == ROW_FIELD) {
        Text range = {0};
        field_describe_range(row->field, &range);
        text_format(out, "%s%s%s", range.length ? " It takes " : "", text_chars(&range), range.length ? "." : "");
        if (!form->answers) {
            text_format(out, " In the file it is [%s] %s.", row->section, row->field->key);
        }
        text_free(&range);
    }
    form_rows_free(&rows);
}

static void draw_help(App *app, Form *form, const FormRows *rows, Rect *inside) {
    Text help = {0};
    Role role = describe(app, form, rows, &help);
    int lines = inside->w < 60 && inside->h > 14 ? 4 : inside->w < 60 && inside->h > 11 ? 3 : 2;
    lines = int_clamp(canvas_lines(text_chars(&help), inside->w - 2), lines, int_max(lines, inside->h - 3));
    rect_bottom(inside, inside->h - rows->count - 1 - lines);
    canvas_wrap(&app->canvas, rect_inset(rect_bottom(inside, lines), 1), role, text_chars(&help));
    rect_bottom(inside, inside->h > rows->count || inside->h > 7);
    text_free(&help);
}

void form_draw_in(App *app, Form *form, Rect rect) {
    FormRows rows = form_rows(app, form);
    const Section *titled = form->answers && text_equal(form->table->label, "") ? rows.items[0].table : form->table;
    Label title =
        form->answers ? label_format("%s", titled ? titled->label : "") : plain_section(app->document, form->section);
    form->panel = rect;
    Rect inside = canvas_box(&app->canvas, rect, title.text);
    form_selected(form, &rows);
    if (form == app->form) {
        draw_help(app, form, &rows, &inside);
    }
    form->list = inside;
    form->scroll = scroll_to(form->scroll, form->row, rows.count, inside.h);
    int label_width = 16;
    for (int i = 0; i < rows.count; i++) {
        label_width = int_max(label_width, rows.items[i].kind == ROW_FIELD ? columns_of(rows.items[i].label) : 0);
    }
    label_width = int_min(label_width, inside.w / 2 - 2);
    for (int i = form->scroll; i < rows.count && inside.h > 0; i++) {
        draw_row(app, form, &rows, i, label_width, rect_top(&inside, 1));
    }
    Pen more = pen_at(&app->canvas, rect_inset(rect, 2), rect.h - 1);
    if (rows.count > form->list.h) {
        pen_right(&more, ROLE_DIM, " %d of %d ", form->row + 1, rows.count);
    }
    form_rows_free(&rows);
}

void form_draw(App *app, Rect *body) {
    Form *form = app->form;
    if (!form || (app->screen == app->screens[SCREEN_HOME] && !form->answers)) {
        return;
    }
    if (form->answers) {
        Rect whole = rect_top(body, body->h);
        FormRows rows = form_rows(app, form);
        form_draw_in(app, form, rect_inset(rect_top(&whole, rows.count + 5), int_max(0, (whole.w - 78) / 2)));
        form_rows_free(&rows);
    } else if (body->w >= 130) {
        form_draw_in(app, form, rect_right(body, int_min(62, body->w - 80)));
    } else {
        form_draw_in(app, form, rect_bottom(body, body->h < 18 ? body->h : int_max(9, body->h * 2 / 5)));
    }
}
