#include "offpeak/ui/widgets/answer.h"

#include "offpeak/base/number.h"
#include "offpeak/ui/widgets/chart.h"
#include "offpeak/view/plain_words.h"
#include "offpeak/view/render/layout.h"

#include <stdlib.h>

enum { FIGURE_GAP = 2, MOST_FIGURE_GAP = 8 };

static Text words_of(const Reading *reading, WordsKind kind) {
    Text words = {0};
    for (size_t at = 0; at < reading->count;) {
        const Part *part = reading->parts[at];
        if (part->kind != PART_WORDS) {
            at++;
            continue;
        }
        bool wanted =
            (part->words == WORDS_HEADLINE || part->words == WORDS_NOTE ? part->words : WORDS_PARAGRAPH) == kind;
        Text paragraph = {0};
        layout_paragraph(reading, &at, &paragraph);
        if (wanted) {
            text_format(&words, "%s%s",
                        !words.length               ? ""
                        : part->words == WORDS_LINE ? "\n"
                                                    : " ",
                        text_chars(&paragraph));
        }
        text_free(&paragraph);
    }
    plain_reword(&words);
    return words;
}

/* Frees the words. */
static void draw_words(Canvas *canvas, Rect *rect, Text words, Role role) {
    rect_top(rect, (role == ROLE_TEXT ? canvas_wrap_spare : canvas_wrap)(canvas, *rect, role, text_chars(&words)));
    text_free(&words);
}

static int figure_width(const Part *figure) {
    Label room;
    return int_max(columns_of(figure->label), columns_of(layout_figure(figure, &room)));
}

static void leave_out_figures(Canvas *canvas, const Reading *reading, size_t from) {
    for (size_t at = from; at < reading->count; at++) {
        if (part_is_figure(reading->parts[at])) {
            Label room;
            Text words = {0};
            text_format(&words, "%s: %s.", reading->parts[at]->label, layout_figure(reading->parts[at], &room));
            canvas_leave_out(canvas, words.chars);
            text_free(&words);
        }
    }
}

/* Labels above their figures, as many as fit from the first; remarks go beneath where they all have room. */
static void draw_figures(Canvas *canvas, Rect *rect, const Reading *reading, bool roomy) {
    int count = 0;
    int least = -FIGURE_GAP;
    int remarked = -FIGURE_GAP;
    bool remarks = false;
    size_t end = 0;
    for (; end < reading->count; end++) {
        const Part *figure = reading->parts[end];
        if (part_is_figure(figure)) {
            if (least + FIGURE_GAP + figure_width(figure) > rect->w) {
                break;
            }
            count++;
            least += FIGURE_GAP + figure_width(figure);
            remarked += FIGURE_GAP + int_max(figure_width(figure), columns_of(figure->remark ? figure->remark : ""));
            remarks = remarks || figure->remark;
        }
    }
    leave_out_figures(canvas, reading, rect->h < 2 ? 0 : end);
    if (count == 0 || rect->h < 2) {
        return;
    }
    remarks = remarks && remarked <= rect->w && rect->h >= 4;
    int gap = FIGURE_GAP + int_min(MOST_FIGURE_GAP - FIGURE_GAP, (rect->w - (remarks ? remarked : least)) / count);
    rect_top(rect, roomy);
    Rect band = rect_top(rect, 2 + remarks);
    rect_top(rect, roomy);
    for (size_t at = 0; at < end; at++) {
        const Part *figure = reading->parts[at];
        if (part_is_figure(figure)) {
            Label room;
            const char *lines[] = {figure->label, layout_figure(figure, &room),
                                   remarks && figure->remark ? figure->remark : ""};
            Rect tile = rect_left(&band, int_max(figure_width(figure), columns_of(lines[2])) + gap);
            for (int line = 0; line < 3; line++) {
                Pen pen = pen_at(canvas, tile, line);
                pen_write(&pen, line == 1 ? ROLE_TITLE : ROLE_DIM, "%s", lines[line]);
            }
        }
    }
}

void answer_draw(Canvas *canvas, Rect *rect, const Part *group, int most_lines) {
    Reading reading = layout_reading(group, TO_SCREEN);
    Rect lines = rect_inset(*rect, 1);
    lines.h = int_min(lines.h, most_lines);
    bool roomy = lines.h >= 10;
    Text notes = words_of(&reading, WORDS_NOTE);
    int kept =
        notes.length && lines.h > 1 ? int_clamp(canvas_lines(notes.chars, lines.w), 1, int_max(1, lines.h - 3)) : 0;
    lines.h -= kept;
    draw_words(canvas, &lines, words_of(&reading, WORDS_HEADLINE), ROLE_TITLE);
    draw_figures(canvas, &lines, &reading, roomy && lines.h >= 7);
    lines.h += kept;
    draw_words(canvas, &lines, notes, ROLE_WARNING);
    draw_words(canvas, &lines, words_of(&reading, WORDS_PARAGRAPH), ROLE_TEXT);
    rect_top(rect, lines.y - rect->y);
    free(reading.parts);
}

void answer_explain(const Part *group, Text *out) {
    Reading reading = layout_reading(group, TO_SCREEN);
    for (size_t at = 0; at < reading.count; at++) {
        const Part *part = reading.parts[at];
        if (part->term) {
            text_format(out, "%s%s%s%s", out->length ? "\n" : "", part_is_figure(part) ? part->label : "",
                        part_is_figure(part) ? ": " : "", part->term);
        }
    }
    free(reading.parts);
}

int answer_draw_table(Canvas *canvas, Rect rect, const Part *table, int selected) {
    Table cells = layout_table(table, TO_SCREEN);
    bool titled = cells.count > 0 && table->label && *table->label;
    int lines = titled + chart_table(canvas, titled ? canvas_rule(canvas, rect, table->label) : rect, &cells, selected);
    table_free(&cells);
    return lines;
}

static void draw_lines(Canvas *canvas, Rect rect, const Part *chart, const Part *axis) {
    int count = 0;
    for (const Part *part = chart->first; part; part = part->next) {
        count += part->kind == PART_NUMBERS;
    }
    ChartLine *lines = NEW(ChartLine, count);
    ChartLine *next = lines;
    for (const Part *part = chart->first; part; part = part->next) {
        if (part->kind == PART_NUMBERS) {
            *next++ = (ChartLine){part->label, part->values, (int)part->count, part->marked};
        }
    }
    chart_lines(canvas, rect, lines, count, axis ? axis->first->text : "", axis ? axis->last->text : "");
    free(lines);
}

void answer_draw_chart(Canvas *canvas, Rect rect, const Part *chart) {
    static const Role roles[INK_COUNT][2] = {
        [INK_MAIN] = {ROLE_LOAD, ROLE_EXPORT},     [INK_BEFORE] = {ROLE_WINDOW, ROLE_WINDOW},
        [INK_BOUGHT] = {ROLE_IMPORT, ROLE_EXPORT}, [INK_SOLD] = {ROLE_EXPORT, ROLE_EXPORT},
        [INK_SUN] = {ROLE_SUN, ROLE_SUN},          [INK_STORE] = {ROLE_CHARGE, ROLE_DISCHARGE},
        [INK_HEAT] = {ROLE_DEAR, ROLE_CHEAP},      [INK_GAIN] = {ROLE_CHEAP, ROLE_DEAR},
        [INK_LOSS] = {ROLE_DEAR, ROLE_CHEAP}};
    const Part *axis = NULL;
    const Part *series = NULL;
    for (const Part *part = chart->first; part; part = part->next) {
        axis = part->kind == PART_LIST && part->first ? part : axis;
        series = part->kind == PART_NUMBERS ? part : series;
    }
    rect = rect_inset(canvas_rule(canvas, rect, chart->label), 1);
    if (series && chart->chart == CHART_LINES) {
        draw_lines(canvas, rect, chart, axis);
    } else if (series) {
        Bars bars = {.values = series->values,
                     .scale = chart_scale(series->values, (int)series->count, 0),
                     .signed_bars = true,
                     .role = roles[series->ink][0],
                     .below = roles[series->ink][1]};
        chart_series(canvas, rect, bars, (int)series->count, axis ? axis->first->text : "",
                     axis ? axis->last->text : "");
    }
}
