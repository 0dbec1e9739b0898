/* Which rows a form has. */
#include "offpeak/ui/widgets/form.h"

#include "offpeak/base/number.h"
#include "offpeak/io/import/import.h"
#include "offpeak/io/scenario/data_files.h"
#include "offpeak/io/scenario/options/option_edits.h"
#include "offpeak/io/scenario/options/option_view.h"
#include "offpeak/view/plain_words.h"

#include <stdlib.h>
#include <string.h>

static const char READING_HELP[] = "The file's column, unit, time zone and scale.";

Document *form_document(const App *app, const Form *form) {
    return form->answers ? form->answers : app->document;
}

static FormRow *add_row(FormRows *rows, FormRow row) {
    RESERVE(rows->items, rows->capacity, (size_t)rows->count + 1);
    row.section = arena_text(&rows->arena, row.section);
    rows->items[rows->count] = row;
    return &rows->items[rows->count++];
}

static FormRow row_of(const char *section, const Section *table, const Field *field) {
    return (FormRow){ROW_FIELD, field->label, field->help, section, table, field, NO_INDEX, NULL};
}

void form_rows_add(FormRows *rows, const char *section, const Section *table, const Field *field) {
    add_row(rows, row_of(section, table, field));
}

/* The row after the last run adds one. */
static void add_runs(FormRows *rows, const Document *document, FormRow row) {
    int runs = int_min((int)edit_runs(document, row.section, &rows->arena).count, 2 * MOST_RUNS_A_DAY);
    for (row.run = 0; row.run <= runs; row.run++) {
        row.label = arena_format(&rows->arena, "Run %d", row.run + 1);
        add_row(rows, row);
    }
}

/* Under a formula of the import price stand the series that it is made of. */
static void add_parts(FormRows *rows, const Document *document, const FormRow *row) {
    NameList parts =
        data_file_named_series(document, document_get(document, row->section, row->field->key), &rows->arena);
    for (size_t i = 0; i < parts.count; i++) {
        FormRow part = row_of(parts.items[i], &section_series, data_file_content(document, parts.items[i]));
        part.label =
            arena_format(&rows->arena, "  %s",
                         plain_formula(arena_format(&rows->arena, "@%s", strchr(part.section, '.') + 1), &rows->arena));
        part.help = "A part of the import price, before tax: a sum, bands such as 0.08 from 22:00, or a file.";
        add_row(rows, part);
        if (data_file_of(document, part.section, part.field, &rows->arena).path) {
            add_row(rows, (FormRow){ROW_SECTION, "    How it is read…", READING_HELP, part.section, .run = NO_INDEX});
        }
    }
}

/* Under a field that names a data file stand the fees on its prices, and the way to how it is read. */
static void add_reading(FormRows *rows, const Document *document, FormRow row) {
    DataFile file = data_file_of(document, row.section, row.field, &rows->arena);
    if (file.series && row.field->quantity == QUANTITY_IMPORT_PRICE) {
        FormRow *fees = add_row(rows, row_of(file.series, &section_series, section_field(&section_series, "add")));
        fees->label = "  Fees";
        fees->help = "Added to each kWh before tax: the network's fees, levies and the supplier's margin.";
    }
    if (file.path && row.field->type == FIELD_SERIES && row.table != &section_series) {
        row.kind = ROW_READING;
        row.label = "  How it is read…";
        row.help = READING_HELP;
        add_row(rows, row);
        row.kind = ROW_SERIES;
        row.label = "  What it holds…";
        row.help = "Shows the file's columns, for you to say which is which.";
        if (import_kind(row.field->quantity) != DATA_PLAIN) {
            add_row(rows, row);
        }
    } else if (row.table == &section_grid && row.field->quantity == QUANTITY_IMPORT_PRICE) {
        add_parts(rows, document, &row);
    }
}

static void add_fields(FormRows *rows, const Document *document, const char *section, const Section *table, size_t from,
                       size_t to) {
    for (const Field *field = table->fields + from; field < table->fields + to; field++) {
        FormRow row = row_of(section, table, field);
        if (table == &section_appliance && field->type == FIELD_RUNS) {
            add_runs(rows, document, row);
        } else {
            add_row(rows, row);
            add_reading(rows, document, row);
        }
        if (table == &section_site && field == table->fields) {
            FormRow *weather =
                add_row(rows, row_of(WEATHER_SERIES, &section_series, section_field(&section_series, "file")));
            weather->label = "Weather file";
            weather->help = "Real sun, wind and temperature. Enter picks a file; Esc and D download one.";
        }
    }
}

/* Prices, then charges, then the connection's limits. */
static void add_tariff(FormRows *rows, const Document *document) {
    size_t prices = (size_t)(section_field(&section_grid, "export_price") - section_grid.fields) + 1;
    add_row(rows, (FormRow){ROW_TARIFFS, "Choose a kind of tariff…",
                            "Flat, night rate, market price and others, each filled in with your own rates.", "",
                            .run = NO_INDEX});
    add_fields(rows, document, section_grid.name, &section_grid, 0, prices);
    size_t count = 0;
    const Setting *settings = document_settings(document, &count);
    for (size_t i = 0; i < count; i++) {
        if (!settings[i].key && text_starts(settings[i].section, "charge.")) {
            add_row(rows,
                    (FormRow){ROW_SECTION,
                              arena_format(&rows->arena, "%s…", plain_section(document, settings[i].section).text),
                              "A charge of this tariff. Enter edits it, and a adds another.", settings[i].section,
                              .run = NO_INDEX});
        }
    }
    add_fields(rows, document, section_tariff.name, &section_tariff, 0, section_tariff.field_count);
    add_fields(rows, document, section_grid.name, &section_grid, prices, section_grid.field_count);
    add_row(rows, (FormRow){ROW_END_DATE, "It ends on a date…",
                            "For a feed-in tariff or a contract that runs out: give the date, and the prices after it.",
                            "", .run = NO_INDEX});
}

static void add_changes(FormRows *rows, const Document *document, const Form *form) {
    const Section *table = edit_option_table(document, form->section, &rows->arena);
    add_fields(rows, document, form->section, table, 0, table->field_count);
    Document *changed = option_view(document, form->section);
    for (FormRow *row = rows->items; row < rows->items + rows->count; row++) {
        Setting change;
        if (row->kind == ROW_FIELD && option_change(&(Setting){.key = row->field->key}, &rows->arena, &change) &&
            section_find(change.section) != &section_grid) {
            row->label = plain_label(changed, change.section, row->field, &rows->arena);
        }
    }
    document_free(changed);
    if (form->table == &section_later) {
        add_row(rows, (FormRow){ROW_TARIFFS, "Choose the tariff that follows…",
                                "It takes the place of all the prices and charges from that date.", form->section,
                                .run = NO_INDEX});
    }
    add_row(rows, (FormRow){ROW_CHANGE, "Change something more…", "Any other value of the home.", form->section,
                            .run = NO_INDEX});
}

FormRows form_rows(const App *app, const Form *form) {
    FormRows rows = {0};
    const Questions *questions = form->questions;
    if (questions && questions->list) {
        questions->list(form, &rows);
    } else if (questions) {
        for (size_t i = 0; i < form->table->field_count; i++) {
            form_rows_add(&rows, form->section, form->table, &form->table->fields[i]);
        }
    } else if (section_holds_changes(form->table)) {
        add_changes(&rows, app->document, form);
    } else if (form->table == &section_tariff) {
        add_tariff(&rows, app->document);
    } else {
        add_fields(&rows, app->document, form->section, form->table, 0, form->table->field_count);
    }
    if (questions) {
        add_row(&rows, (FormRow){ROW_FINISH, questions->finish_label, questions->finish_help, "", .run = NO_INDEX});
    }
    return rows;
}

void form_rows_free(FormRows *rows) {
    free(rows->items);
    arena_free(&rows->arena);
}

const FormRow *form_selected(Form *form, const FormRows *rows) {
    form->row = int_clamp(form->row, 0, rows->count - 1);
    return &rows->items[form->row];
}

const char *form_row_text(const App *app, const Form *form, const FormRow *row, Arena *arena) {
    if (row->run != NO_INDEX) {
        NameList runs = edit_runs(app->document, row->section, arena);
        return (size_t)row->run < runs.count ? runs.items[row->run] : NULL;
    }
    const char *text =
        row->kind == ROW_FIELD ? document_get(form_document(app, form), row->section, row->field->key) : NULL;
    return text && *text ? arena_text(arena, text) : NULL;
}
