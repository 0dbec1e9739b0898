#include "offpeak/view/render/layout.h"

#include "offpeak/base/number.h"

#include <math.h>
#include <stdlib.h>

enum { MACHINE_DECIMALS = 6 };

Label layout_number(const Result *result, double value, Format format, bool alone) {
    static const char *const units[] = {
        [SHOW_KWH] = " kWh", [SHOW_KW] = " kW", [SHOW_YEARS] = " years", [SHOW_CELSIUS] = " °C"};
    if (!isfinite(value)) {
        return (Label){""};
    }
    bool plain = result->plain_money;
    switch (format.as) {
    case SHOW_NUMBER:
    case SHOW_COUNT:
        return number_fixed(value, format.decimals);
    case SHOW_TRIMMED:
        return number_label(value, format.decimals);
    case SHOW_MONEY:
        return plain ? money_plain("", value, format.decimals) : money_label(result->currency, value, format.decimals);
    case SHOW_CHANGE:
        return plain ? label_format("%+.*f", format.decimals, value)
                     : money_change(result->currency, value, format.decimals);
    case SHOW_PRICE:
        return money_price(plain ? "" : result->currency, value);
    case SHOW_SHARE:
        return label_format("%s%%", number_fixed(value * 100, format.decimals).text);
    default:
        return label_format("%s%s", (plain ? number_fixed : money_grouped)(value, format.decimals).text,
                            alone ? units[format.as] : "");
    }
}

static const char *figure_text(const Part *figure, bool alone, Label *room) {
    if (figure->kind == PART_FLAG) {
        return figure->value != 0 ? "yes" : "no";
    }
    if (figure->text || figure->kind == PART_TEXT) {
        return figure->text ? figure->text : "";
    }
    *room = layout_number(figure->result, figure->value, figure->format, alone);
    return room->text;
}

const char *layout_figure(const Part *figure, Label *room) {
    return figure_text(figure, true, room);
}

static void add_cell(Table *table, const Part *figure, Audience to, bool across) {
    Label room;
    if (figure->kind == PART_NUMBER && to == TO_CSV) {
        table_number(table, figure->value, figure->format.as == SHOW_COUNT ? 0 : MACHINE_DECIMALS);
    } else if (figure->kind == PART_NUMBER || across) {
        table_figure(table, figure_text(figure, across, &room));
    } else {
        table_text(table, "%s", figure_text(figure, false, &room));
    }
    table->cells[table->count - 1].rank = (int)figure->rank;
}

static const char *heading_of(const Part *part, Audience to) {
    return to == TO_CSV ? part->name : part->label;
}

/* Adds a row's cells or their headings; those of its groups count as its own. */
static void add_row(Table *table, const Part *row, Audience to, bool headings, bool across) {
    for (const Part *cell = row->first; cell; cell = cell->next) {
        if ((cell->to & to) && cell->kind == PART_GROUP) {
            add_row(table, cell, to, headings, across);
        } else if ((cell->to & to) && part_is_figure(cell) && headings) {
            table_text(table, "%s", heading_of(cell, to));
        } else if ((cell->to & to) && part_is_figure(cell)) {
            add_cell(table, cell, to, across);
        }
    }
}

static void turn(Table *table) {
    size_t rows = table->count / table->columns;
    Cell *cells = NEW(Cell, table->count);
    for (size_t i = 0; i < table->count; i++) {
        cells[i % table->columns * rows + i / table->columns] = table->cells[i];
    }
    free(table->cells);
    table->cells = cells;
    table->capacity = table->count;
    table->columns = rows;
}

/* The first row gives the headings, even to those who do not see it. A short row is filled up. */
static Table from_rows(const Part *part, Audience to) {
    Table table = {0};
    bool across = part->across && to != TO_CSV;
    for (const Part *row = part->first; row; row = row->next) {
        if (row->kind == PART_GROUP && table.columns == 0) {
            add_row(&table, row, to, true, false);
            table.columns = table.count;
        }
        if (row->kind == PART_GROUP && (row->to & to) && table.columns > 0) {
            add_row(&table, row, to, false, across);
            while (table.count % table.columns) {
                table_text(&table, "%s", "");
            }
        }
    }
    if (across && table.columns > 0) {
        turn(&table);
    }
    return table;
}

typedef struct {
    const Part *column;
    const Part *item; /* the next of a list */
} Cursor;

static Table from_columns(const Part *part, Audience to) {
    Table table = {0};
    Cursor *cursors = NULL;
    size_t capacity = 0;
    size_t rows = 0;
    for (const Part *column = part->first; column; column = column->next) {
        if ((column->to & to) && (column->kind == PART_NUMBERS || column->kind == PART_LIST)) {
            RESERVE(cursors, capacity, table.columns + 1);
            cursors[table.columns++] = (Cursor){column, column->first};
            table_text(&table, "%s", heading_of(column, to));
            rows = column->count > rows ? column->count : rows;
        }
    }
    for (size_t row = 0; row < rows; row++) {
        for (size_t c = 0; c < table.columns; c++) {
            const Part *column = cursors[c].column;
            const Part number = {.kind = PART_NUMBER,
                                 .result = part->result,
                                 .value = row < column->count ? column->values[row] : NAN,
                                 .format = column->format};
            add_cell(&table, cursors[c].item ? cursors[c].item : &number, to, false);
            cursors[c].item = cursors[c].item ? cursors[c].item->next : NULL;
        }
    }
    free(cursors);
    return table;
}

Table layout_table(const Part *part, Audience to) {
    if (part && part->kind == PART_GROUP) {
        Table table = {0};
        add_row(&table, part, to, true, false);
        table.columns = table.count;
        add_row(&table, part, to, false, false);
        return table;
    }
    to = part && part->as_read && to == TO_CSV ? TO_TEXT : to;
    return !part ? (Table){0} : part->kind == PART_TABLE ? from_rows(part, to) : from_columns(part, to);
}

Table layout_csv(const Result *result) {
    return layout_table(result->csv, TO_CSV);
}

Table layout_take_csv(Result *result) {
    if (result) {
        result->plain_money = true;
    }
    Table table = result ? layout_csv(result) : (Table){0};
    result_free(result);
    return table;
}

static void read_group(Reading *reading, const Part *group, Audience to) {
    for (const Part *part = group->first; part; part = part->next) {
        if ((part->to & to) && part->kind != PART_NUMBERS && part->kind != PART_LIST &&
            (part->kind != PART_GROUP || part->label)) {
            RESERVE(reading->parts, reading->capacity, reading->count + 1);
            reading->parts[reading->count++] = part;
        }
        if ((part->to & to) && part->kind == PART_GROUP) {
            read_group(reading, part, to);
        }
    }
}

Reading layout_reading(const Part *group, Audience to) {
    Reading reading = {0};
    read_group(&reading, group, to);
    return reading;
}

void layout_paragraph(const Reading *reading, size_t *at, Text *out) {
    const Part *first = reading->parts[(*at)++];
    text_add(out, first->text);
    for (; first->words != WORDS_HEADLINE && *at < reading->count && reading->parts[*at]->kind == PART_WORDS &&
           reading->parts[*at]->words == WORDS_SENTENCE;
         ++*at) {
        text_format(out, " %s", reading->parts[*at]->text);
    }
}

size_t layout_figure_run(const Reading *reading, size_t at) {
    size_t end = at;
    while (end < reading->count && part_is_figure(reading->parts[end])) {
        end++;
    }
    return end - at;
}

void layout_words(const Part *group, Audience to, Text *out) {
    Reading reading = layout_reading(group, to);
    for (size_t i = 0, start = out->length; i < reading.count; i++) {
        if (reading.parts[i]->kind == PART_WORDS) {
            text_format(out, "%s%s", out->length > start ? " " : "", reading.parts[i]->text);
        }
    }
    free(reading.parts);
}
