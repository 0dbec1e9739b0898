#include "offpeak/view/render/table.h"

#include "offpeak/base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add(Table *table, const char *text, bool numeric) {
    Text clean = {0};
    text_add_printable(&clean, text);
    RESERVE(table->cells, table->capacity, table->count + 1);
    table->cells[table->count++] = (Cell){arena_text(&table->arena, text_chars(&clean)), numeric, 0};
    text_free(&clean);
}

void table_text(Table *table, const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&text, format, arguments);
    va_end(arguments);
    add(table, text_chars(&text), false);
    text_free(&text);
}

void table_number(Table *table, double value, int decimals) {
    add(table, isfinite(value) ? number_fixed(value, decimals).text : "", true);
}

void table_row(Table *table, const char *const cells[]) {
    for (; *cells; cells++) {
        add(table, *cells, false);
    }
    table->columns = table->columns ? table->columns : table->count;
}

void table_figure(Table *table, const char *text) {
    add(table, text, true);
}

void table_measure(const Table *table, size_t *widths, bool *right) {
    for (size_t i = 0; i < table->count; i++) {
        size_t width = text_width(table->cells[i].text);
        size_t column = i % table->columns;
        widths[column] = width > widths[column] ? width : widths[column];
        right[column] = right[column] || table->cells[i].numeric;
    }
}

void table_write(const Table *table, Text *out) {
    size_t *widths = NEW(size_t, table->columns);
    bool *right = NEW(bool, table->columns);
    table_measure(table, widths, right);
    for (size_t i = 0; i < table->count; i++) {
        size_t column = i % table->columns;
        int padding = (int)(widths[column] - text_width(table->cells[i].text));
        text_format(out, "%*s%s%*s", right[column] ? padding : 0, "", table->cells[i].text,
                    (right[column] ? 0 : padding) + 2, "");
        if (column + 1 == table->columns) {
            while (out->length > 0 && out->chars[out->length - 1] == ' ') {
                out->length--;
            }
            text_add(out, "\n");
        }
    }
    free(widths);
    free(right);
}

void table_write_csv(const Table *table, Text *out) {
    for (size_t i = 0; i < table->count; i++) {
        const Cell *cell = &table->cells[i];
        double number = 0;
        const char *quote = strpbrk(cell->text, ",\"") ? "\"" : "";
        bool formula = *cell->text && strchr("=+-@", *cell->text) && !number_parse(cell->text, &number);
        text_format(out, "%s%s", quote, formula ? "'" : "");
        for (const char *at = cell->text; *at; at++) {
            text_add_slice(out, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
        }
        text_format(out, "%s%s", quote, (i + 1) % table->columns ? "," : "\n");
    }
}

void table_free(Table *table) {
    free(table->cells);
    arena_free(&table->arena);
    *table = (Table){.columns = table->columns};
}
