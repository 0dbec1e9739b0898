/* A result, described once as figures, tables, charts and sentences. Text, JSON, CSV, HTML and the screen render it.
 *
 * A result is a tree of parts. A part with a `name` goes to machines (JSON, CSV), a part with a `label` to people
 * (text, screen, page), and one with both to all; either may be NULL. All texts and numbers are copied.
 *
 *     Result *result = result_new(currency);
 *     part_headline(result->top, "A year costs %s.", result_money(result, bill).text);
 *     part_number(result->top, "bill", "Yearly bill", bill, AS_MONEY);
 *     Part *months = result->csv = part_table(result->top, "months", "Months");
 *     Part *row = part_row(months, NULL);
 *     part_text(row, "month", "Month", "2025-04");
 *     part_number(row, "import_kwh", "Bought, kWh", 310.2, AS_KWH);
 */
#ifndef OFFPEAK_VIEW_RESULT_H
#define OFFPEAK_VIEW_RESULT_H

#include "offpeak/base/diag.h"
#include "offpeak/base/memory.h"
#include "offpeak/base/money.h"

typedef enum {
    TO_NOBODY = 0,
    TO_JSON = 1,
    TO_CSV = 2,
    TO_TEXT = 4,
    TO_SCREEN = 8,
    TO_PAGE = 16,
    TO_MACHINES = TO_JSON | TO_CSV,
    TO_PEOPLE = TO_TEXT | TO_SCREEN | TO_PAGE,
    TO_ALL = TO_MACHINES | TO_PEOPLE
} Audience;

typedef enum {
    SHOW_NUMBER,
    SHOW_TRIMMED, /* without trailing zeros */
    SHOW_COUNT,   /* a whole number, to machines too */
    SHOW_MONEY,
    SHOW_CHANGE, /* money, with "+" before a gain */
    SHOW_PRICE,  /* per kWh */
    SHOW_SHARE,  /* 0.25 is "25%" */
    SHOW_KWH,
    SHOW_KW,
    SHOW_YEARS,
    SHOW_CELSIUS
} Showing;

/* How people see a number; machines get it whole. kWh, kW, years and °C are written after a figure that stands alone,
 * and left to the heading in a column. */
typedef struct {
    Showing as;
    int decimals;
} Format;

#define AS_NUMBER(decimals) ((Format){SHOW_NUMBER, (decimals)})
#define AS_TRIMMED(decimals) ((Format){SHOW_TRIMMED, (decimals)})
#define AS_COUNT ((Format){SHOW_COUNT, 0})
#define AS_MONEY ((Format){SHOW_MONEY, 0})
#define AS_CENTS ((Format){SHOW_MONEY, 2})
#define AS_CHANGE ((Format){SHOW_CHANGE, 0})
#define AS_PRICE ((Format){SHOW_PRICE, 0})
#define AS_SHARE ((Format){SHOW_SHARE, 0})
#define AS_KWH ((Format){SHOW_KWH, 0})
#define AS_KW ((Format){SHOW_KW, 1})
#define AS_YEARS ((Format){SHOW_YEARS, 1})

typedef enum {
    PART_NUMBER,
    PART_TEXT,
    PART_FLAG,
    PART_NUMBERS,
    PART_LIST,
    PART_GROUP,
    PART_TABLE,
    PART_COLUMNS,
    PART_CHART,
    PART_WORDS
} PartKind;

typedef enum {
    WORDS_SENTENCE,  /* goes on with the paragraph before it */
    WORDS_PARAGRAPH, /* starts one */
    WORDS_LINE,      /* an item of a list; text does not wrap it */
    WORDS_HEADLINE,
    WORDS_NOTE /* what is left out, estimated or assumed */
} WordsKind;

typedef enum {
    CHART_BARS, /* the series side by side */
    CHART_STACKED,
    CHART_LYING, /* stacked, as rows */
    CHART_AREAS, /* stacked over time, without gaps */
    CHART_LINES,
    CHART_STEPS /* lines that hold each value over its time */
} ChartKind;

/* What a chart's numbers stand for, which decides their colour and pattern. */
typedef enum {
    INK_MAIN,
    INK_BEFORE,
    INK_BOUGHT,
    INK_SOLD,
    INK_SUN,
    INK_STORE,
    INK_HEAT,
    INK_GAIN,
    INK_LOSS,
    INK_APPLIANCE,
    INK_WATER,
    INK_CAR,
    INK_COUNT
} Ink;

typedef enum { RANK_CHIEF, RANK_HELPFUL, RANK_DETAIL, RANK_MINOR } Rank;

typedef struct Result Result;
typedef struct Part Part;

/* The functions below set what a part needs; the fields marked "may be set" are the describer's. */
struct Part {
    PartKind kind;
    Audience to;
    const char *name;
    const char *label;
    Result *result;
    Part *first; /* of those inside it */
    Part *last;
    Part *next;

    double value;
    const double *values;
    size_t count;
    Format format;
    const char *text;   /* of words or a text; may be set on a number, for people to read in its place: "never" */
    const char *remark; /* may be set: a few words beside a figure that stands alone */
    const char *term;   /* may be set: the technical term and what it means, for the screen's help */
    WordsKind words;
    bool across;     /* may be set: people see a table's rows as columns, side by side */
    bool marked;     /* may be set: this row, or these numbers of a chart, are the ones to notice */
    Rank rank;       /* may be set: how soon a small screen leaves this figure until it is asked for */
    bool as_read;    /* may be set: this table's CSV has the labels and figures that people read */
    ChartKind chart; /* may be set on a chart's numbers, to draw them as lines or steps over the others */
    double low;      /* may be set: what a chart's axis reaches at least; NAN to fit its numbers */
    double high;
    Ink ink; /* may be set on a chart's numbers */
};

struct Result {
    Part *top;
    Part *csv; /* may be set: the table or columns that CSV gives, or a group for one row of its figures */
    const char *currency;
    bool plain_money; /* may be set: sums have no sign or separators, and in tables no currency */
    Arena arena;
};

Result *result_new(const char *currency);
void result_free(Result *result);
/* A sum for a sentence: "£1,620", with cents below 100. */
Label result_money(const Result *result, double sum);
/* " in EUR", for the title of a table whose sums are bare; empty without a currency. */
Label result_in_money(const Result *result);
/* Formats a text that lasts as long as the result. */
__attribute__((format(printf, 2, 3))) const char *result_format(Result *result, const char *format, ...);
/* Adds each warning as a sentence to the list "warnings", which is made if it is not there. */
void result_add_warnings(Result *result, const Diagnostics *diags);

/* Figures. In a row they are its cells; elsewhere people see them as labelled figures. A number that is not finite is
 * null in JSON and otherwise empty, and so is a NULL text. */
Part *part_number(Part *parent, const char *name, const char *label, double value, Format format);
Part *part_text(Part *parent, const char *name, const char *label, const char *text);
Part *part_flag(Part *parent, const char *name, const char *label, bool value);
/* A number for machines alone. */
Part *part_datum(Part *parent, const char *name, double value);

/* An array; in columns or a chart, one of its series. */
Part *part_numbers(Part *parent, const char *name, const char *label, const double *values, size_t count,
                   Format format);
/* An array of the figures put into it, which need no name or label; in a chart, the words along its axis. */
Part *part_list(Part *parent, const char *name, const char *label);
/* With a name, an object in JSON; without, its parts count as the parent's. Its label is a heading. */
Part *part_group(Part *parent, const char *name, const char *label);

/* Rows of the same figures, whose labels and names head the columns. `title` may be "". In JSON it is an array, or an
 * object where the rows have keys. Words put into it stand beneath it. */
Part *part_table(Part *parent, const char *name, const char *title);
Part *part_row(Part *table, const char *key);
/* A table given by columns, as numbers and lists of one length. In JSON it is an object of arrays. */
Part *part_columns(Part *parent, const char *name, const char *title);
/* Holds numbers, and perhaps a list for its axis. `name` only finds it: charts go to the screen and the page. */
Part *part_chart(Part *parent, const char *name, const char *title, ChartKind kind);

/* Words, for people. */
__attribute__((format(printf, 2, 3))) Part *part_headline(Part *parent, const char *format, ...);
__attribute__((format(printf, 2, 3))) Part *part_paragraph(Part *parent, const char *format, ...);
__attribute__((format(printf, 2, 3))) Part *part_sentence(Part *parent, const char *format, ...);
__attribute__((format(printf, 2, 3))) Part *part_line(Part *parent, const char *format, ...);
__attribute__((format(printf, 2, 3))) Part *part_note(Part *parent, const char *format, ...);
__attribute__((format(printf, 2, 3))) void part_append(Part *words, const char *format, ...);

/* Narrows who sees a part and all inside it, and returns it. */
Part *part_only(Part *part, Audience to);
/* The first of that name inside `parent`, or inside its groups that have no name; NULL for none. */
Part *part_find(const Part *parent, const char *name);
bool part_is_figure(const Part *part);

#endif
