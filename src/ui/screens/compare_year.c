#include "offpeak/ui/screens/compare_year.h"

#include "offpeak/base/number.h"
#include "offpeak/ui/widgets/answer.h"
#include "offpeak/ui/widgets/chart.h"
#include "offpeak/view/describe/comparison.h"
#include "offpeak/view/plain_words.h"
#include "offpeak/view/render/layout.h"

enum {
    LABEL_WIDTH = 27,
    LEAST_COLUMN = 12,
    MOST_COLUMN = 24,
    LEAST_CHART_LINES = 5,
    GOOD_CHART_LINES = 9,
    MOST_CHART_LINES = 16
};
/* More than the words on one option ever take. */
enum { PAGE_LINES = 400 };

/* The options side by side. Today's column stays, and the others move to keep the chosen one in view. */
typedef struct {
    Table table;
    size_t rows;   /* with the heading */
    size_t chosen; /* a column; 0 for none */
    size_t first;  /* the column after today's */
    int shown;     /* columns of homes */
    int width;     /* of each, with the space before it */
    int label_width;
    Rank rank; /* the last that is shown */
} Columns;

static Columns columns_for(const Part *options, size_t chosen, int width) {
    Columns columns = {.table = layout_table(options, TO_SCREEN),
                       .chosen = chosen,
                       .label_width = int_min(LABEL_WIDTH, width / 2),
                       .rank = RANK_MINOR};
    int homes = (int)columns.table.columns - 1;
    int room = width - columns.label_width;
    columns.rows = columns.table.count / columns.table.columns;
    columns.shown = int_clamp(room / LEAST_COLUMN, int_min(2, homes), homes);
    columns.width = int_clamp(room / columns.shown, 2, MOST_COLUMN);
    columns.first = 2 + (size_t)scroll_to(0, int_max(0, (int)chosen - 2), homes - 1, columns.shown - 1);
    if (chosen > 0) {
        Cell *name = &columns.table.cells[chosen];
        name->text = arena_format(&columns.table.arena, "▸%s", name->text);
    }
    return columns;
}

static size_t column_at(const Columns *columns, int place) {
    return place == 0 ? 1 : columns->first + (size_t)place - 1;
}

/* Long cells wrap. 0 for a row that no home ranks high enough. */
static int row_lines(const Columns *columns, size_t row) {
    const Cell *cells = &columns->table.cells[row * columns->table.columns];
    bool wanted = false;
    for (size_t column = 1; column < columns->table.columns; column++) {
        wanted = wanted || cells[column].rank <= (int)columns->rank;
    }
    int lines = 1;
    for (int place = 0; place < columns->shown; place++) {
        lines = int_max(lines, canvas_lines(cells[column_at(columns, place)].text, columns->width - 1));
    }
    return wanted ? lines : 0;
}

/* Of the heading, and of the rows from `first_row` on. */
static int table_lines(const Columns *columns, size_t first_row) {
    int lines = row_lines(columns, 0);
    for (size_t row = first_row; row < columns->rows; row++) {
        lines += row_lines(columns, row);
    }
    return lines;
}

static void draw_row(Canvas *canvas, Rect *rect, const Columns *columns, size_t row) {
    const Cell *cells = &columns->table.cells[row * columns->table.columns];
    Rect lines = rect_top(rect, row_lines(columns, row));
    Pen label = pen_at(canvas, rect_left(&lines, columns->label_width), 0);
    pen_write(&label, cells->text[0] == ' ' ? ROLE_DIM : ROLE_TEXT, "%s", cells->text);
    if (row == 0 && columns->first > 2) {
        pen_right(&label, ROLE_DIM, "%zu more ←", columns->first - 2);
    }
    for (int place = 0; place < columns->shown; place++) {
        size_t column = column_at(columns, place);
        Rect cell = rect_left(&lines, columns->width);
        rect_left(&cell, 1);
        canvas_wrap_right(canvas, cell,
                          row == 0 && column == columns->chosen   ? ROLE_SELECTED
                          : row == 0 || column == columns->chosen ? ROLE_TITLE
                                                                  : ROLE_TEXT,
                          cells[column].text);
    }
}

/* In lines cut off the top of `*rect`. */
static void draw_table(Canvas *canvas, Rect *rect, const Columns *columns, size_t first_row) {
    Pen corner = pen_at(canvas, (Rect){rect->x, rect->y, LABEL_WIDTH / 2 + 3, rect->h}, 0);
    pen_write(&corner, ROLE_DIM, "%s%s",
              columns->rank < RANK_MINOR || table_lines(columns, first_row) > rect->h ? "↓ more " : "",
              column_at(columns, columns->shown) < columns->table.columns ? "→ more" : "");
    draw_row(canvas, rect, columns, 0);
    for (size_t row = first_row; row < columns->rows && row_lines(columns, row) <= rect->h; row++) {
        draw_row(canvas, rect, columns, row);
    }
}

/* `group` may be NULL. */
static Text words_of(const Part *group) {
    Text words = {0};
    if (group) {
        layout_words(group, TO_SCREEN, &words);
    }
    plain_reword(&words);
    return words;
}

/* In lines cut off the top of `*rect`. */
static void draw_words(Canvas *canvas, Rect *rect, const Part *group, Role role, int most_lines) {
    Text words = words_of(group);
    Rect lines = {rect->x, rect->y, rect->w, int_min(rect->h, most_lines)};
    rect_top(rect, canvas_wrap_spare(canvas, lines, role, text_chars(&words)));
    text_free(&words);
}

static int lines_of(const Part *group, int width) {
    Text words = words_of(group);
    int lines = canvas_lines(text_chars(&words), width);
    text_free(&words);
    return lines;
}

/* Where all does not fit, the first page has the main figures and the chart, and the rows after it every figure. */
void compare_draw_options(Canvas *canvas, Rect rect, const Comparison *comparison, const Candidate *selected,
                          int *row) {
    Result *result = describe_comparison(comparison, selected);
    const Part *options = part_find(result->top, "options");
    const Part *chart = part_find(result->top, "running");
    const Part *cautions = part_find(result->top, "cautions");
    const Part *words = part_find(result->top, "assumptions");
    rect = rect_inset(rect, 1);
    Rect lines = {rect.x, rect.y, rect.w, int_min(rect.h, 3)};
    rect_top(&rect, canvas_wrap(canvas, lines, ROLE_TITLE, part_find(result->top, "verdict")->text));
    Columns columns = columns_for(options, selected ? (size_t)(selected - comparison->today) + 1 : 0, rect.w);
    int spare = rect.h - table_lines(&columns, 1) - lines_of(words, rect.w) - lines_of(cautions, rect.w);
    bool fits = !chart || spare >= GOOD_CHART_LINES + 2;
    bool brief = !fits && *row == 0;
    draw_words(canvas, &rect, cautions, ROLE_WARNING, fits && chart ? rect.h : rect.h >= 26 ? 4 : 2);
    const Part *in_brief = part_find(result->top, "brief");
    Rect foot = rect_bottom(&rect, lines_of(in_brief, rect.w));
    draw_words(canvas, &foot, in_brief, ROLE_TEXT, foot.h);
    columns.rank = brief ? RANK_DETAIL : RANK_MINOR;
    while (brief && columns.rank > RANK_CHIEF && table_lines(&columns, 1) + LEAST_CHART_LINES > rect.h) {
        columns.rank--;
    }
    size_t first_row = 1;
    while ((int)first_row <= *row - !fits && first_row + 1 < columns.rows &&
           table_lines(&columns, first_row) > rect.h) {
        first_row++;
    }
    draw_table(canvas, &rect, &columns, first_row);
    *row = (int)first_row - 1 + (!fits && !brief);
    table_free(&columns.table);
    if (lines_of(words, rect.w) + (fits || brief ? GOOD_CHART_LINES : 0) <= rect.h) {
        draw_words(canvas, &rect, words, ROLE_DIM, rect.h);
    }
    if (chart && rect.h >= LEAST_CHART_LINES) {
        answer_draw_chart(canvas, rect_top(&rect, MOST_CHART_LINES), chart);
    }
    result_free(result);
}

/* Returns the lines used. */
static int draw_page(Canvas *page, const Result *result) {
    Rect rect = {1, 0, page->width - 2, page->height};
    const Part *sure = part_find(result->top, "sure");
    draw_words(page, &rect, sure, ROLE_TITLE, rect.h);
    rect_top(&rect, 1);
    rect_top(&rect,
             1 + answer_draw_table(page, (Rect){0, rect.y, page->width, rect.h}, part_find(sure, "varied"), NO_INDEX));
    draw_words(page, &rect, part_find(result->top, "assumptions"), ROLE_TEXT, rect.h);
    draw_words(page, &rect, part_find(result->top, "cautions"), ROLE_WARNING, rect.h);
    draw_words(page, &rect, part_find(result->top, "meanings"), ROLE_DIM, rect.h);
    return rect.y;
}

void compare_draw_option(Canvas *canvas, Rect rect, const Comparison *comparison, const Candidate *option, int *row) {
    Result *result = describe_comparison(comparison, option);
    if (!part_find(result->top, "sure")) {
        canvas_wrap(canvas, rect_inset(rect, 1), ROLE_DIM, "There is no option with a value to say more about yet.");
        result_free(result);
        return;
    }
    Canvas page = {.ascii = canvas->ascii};
    canvas_start(&page, rect.w, PAGE_LINES);
    int lines = draw_page(&page, result);
    Pen more = pen_at(canvas, rect_bottom(&rect, lines > rect.h), 0);
    *row = int_clamp(*row, 0, int_max(0, lines - rect.h));
    pen_write(&more, ROLE_DIM, " %s", *row + rect.h < lines ? "↓ more" : "↑ more");
    canvas_copy(canvas, rect, &page, *row);
    rect_top(&rect, lines + 1);
    if (rect.h >= LEAST_CHART_LINES) {
        answer_draw_chart(canvas, rect_inset(rect_top(&rect, MOST_CHART_LINES), 1), part_find(result->top, "running"));
    }
    canvas_free(&page);
    result_free(result);
}

void compare_draw_cash_flow(Canvas *canvas, Rect rect, const Comparison *comparison, const Candidate *option,
                            int *row) {
    Result *result = describe_cash_flows(comparison, option);
    const Part *table = option ? part_find(result->top, "cash") : NULL;
    if (table) {
        Rect foot = rect_bottom(&rect, canvas_lines(table->term, rect.w - 2));
        canvas_wrap(canvas, rect_inset(foot, 1), ROLE_DIM, table->term);
        *row = int_min(*row, option->appraisal.years);
        answer_draw_table(canvas, rect, table, *row);
    } else {
        canvas_wrap(canvas, rect_inset(rect, 1), ROLE_DIM, "This option has no cash flow yet.");
    }
    result_free(result);
}
