#include "offpeak/ui/widgets/canvas.h"

#include "offpeak/base/number.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each glyph above its stand-in for terminals without UTF-8. */
static const wchar_t *const LOOK_ALIKES[][2] = {
    {L"€£¥₹₩₪", L"ELYRWS"},
    {L"▁▂▃▄▅▆▇█▀▌▐▏▎▍▋▊▉░▒▓·│─┄╭╮╰╯▼▸●○◆★…→←↑↓±°δ²×−–≈", L"_.-=+*##\"##|||###:+*.|--++++v>@o@*~><^v+ d2x--~"},
    {L"àáâãäåçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜ",
     L"aaaaaaceeeeiiiinoooooouuuuyysAAAAAACEEEEIIIINOOOOOOUUUU"},
};

static wchar_t in_ascii(wchar_t glyph) {
    for (size_t i = 0; glyph > 0x7E && i < COUNT_OF(LOOK_ALIKES); i++) {
        const wchar_t *found = wcschr(LOOK_ALIKES[i][0], glyph);
        glyph = found ? LOOK_ALIKES[i][1][found - LOOK_ALIKES[i][0]] : glyph;
    }
    return glyph > 0x7E ? L'?' : glyph;
}

/* Decodes UTF-8 whatever the locale. */
static wchar_t next_glyph(const char **text) {
    unsigned lead = (unsigned char)*(*text)++;
    int more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : lead >= 0xC0 ? 1 : 0;
    unsigned glyph = more ? lead & (0x3FU >> more) : lead;
    for (; more > 0 && (**text & 0xC0) == 0x80; more--) {
        glyph = glyph << 6 | ((unsigned char)*(*text)++ & 0x3FU);
    }
    return more > 0 || (lead >= 0x80 && lead < 0xC0) || glyph < ' ' || (glyph >= 0x7F && glyph < 0xA0) ? L'?'
                                                                                                       : (wchar_t)glyph;
}

static int glyph_width(wchar_t glyph) {
    int width = glyph < 0x300 ? 1 : wcwidth(glyph);
    return width < 0 ? 1 : width;
}

int columns_of(const char *text) {
    int columns = 0;
    while (*text) {
        columns += glyph_width(next_glyph(&text));
    }
    return columns;
}

void canvas_start(Canvas *canvas, int width, int height) {
    canvas->width = width;
    canvas->height = height;
    canvas->broken = 0;
    text_clear(&canvas->left_out);
    RESERVE(canvas->tiles, canvas->capacity, (size_t)(width * height));
    for (int i = 0; i < width * height; i++) {
        canvas->tiles[i] = (Tile){.glyph = L' '};
    }
}

void canvas_free(Canvas *canvas) {
    free(canvas->tiles);
    text_free(&canvas->left_out);
    *canvas = (Canvas){0};
}

Tile *canvas_at(const Canvas *canvas, int x, int y) {
    return x >= 0 && x < canvas->width && y >= 0 && y < canvas->height ? &canvas->tiles[y * canvas->width + x] : NULL;
}

void canvas_put(Canvas *canvas, int x, int y, wchar_t glyph, Role role) {
    Tile *tile = canvas_at(canvas, x, y);
    if (!tile) {
        return;
    }
    /* Half of a wide glyph cannot stay. */
    if (tile->glyph == 0 && x > 0) {
        tile[-1].glyph = L' ';
    }
    if (x + 1 < canvas->width && tile[1].glyph == 0) {
        tile[1].glyph = L' ';
    }
    *tile = (Tile){.glyph = canvas->ascii ? in_ascii(glyph)
                            : glyph >= 0x300 && (glyph < 0x2190 || glyph > 0x2605) && wcwidth(glyph) < 0 ? L'?'
                                                                                                         : glyph,
                   .role = role};
}

void canvas_fill(Canvas *canvas, Rect rect, wchar_t glyph, Role role) {
    for (int y = rect.y; y < rect.y + rect.h; y++) {
        for (int x = rect.x; x < rect.x + rect.w; x++) {
            canvas_put(canvas, x, y, glyph, role);
        }
    }
}

void canvas_copy(Canvas *canvas, Rect rect, const Canvas *from, int first) {
    for (int y = 0; y < rect.h; y++) {
        for (int x = 0; x < rect.w; x++) {
            const Tile *source = canvas_at(from, x, first + y);
            Tile *target = canvas_at(canvas, rect.x + x, rect.y + y);
            if (source && target) {
                *target = *source;
            }
        }
    }
}

void canvas_mark(Canvas *canvas, Rect rect, Role role) {
    for (int x = rect.x; rect.h > 0 && x < rect.x + rect.w; x++) {
        Tile *tile = canvas_at(canvas, x, rect.y);
        if (tile) {
            tile->role = role;
        }
    }
}

Pen pen_at(Canvas *canvas, Rect rect, int row) {
    return (Pen){canvas, rect.x, rect.y + row,
                 row >= 0 && row < rect.h ? int_min(rect.x + rect.w, canvas->width) : rect.x};
}

static void pen_text(Pen *pen, Role role, const char *text) {
    bool cut = columns_of(text) > pen->end - pen->x;
    while (*text) {
        wchar_t glyph = next_glyph(&text);
        int width = glyph_width(glyph);
        if (pen->x + width > pen->end - cut) {
            break;
        }
        Tile *before = width == 0 && !pen->canvas->ascii ? canvas_at(pen->canvas, pen->x - 1, pen->y) : NULL;
        if (before) {
            before->accent = glyph;
        }
        for (int half = width - 1; half >= 0; half--) {
            canvas_put(pen->canvas, pen->x + half, pen->y, half ? L' ' : glyph, role);
        }
        Tile *right = width == 2 && !pen->canvas->ascii ? canvas_at(pen->canvas, pen->x + 1, pen->y) : NULL;
        if (right) {
            right->glyph = 0;
        }
        pen->x += width;
    }
    if (cut && pen->x < pen->end) {
        canvas_put(pen->canvas, pen->x, pen->y, L'…', role);
        pen->x = pen->end;
    }
}

enum { LONGEST_LINE = 2048 };

void pen_write(Pen *pen, Role role, const char *format, ...) {
    char line[LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    pen_text(pen, role, line);
}

void pen_right(Pen *pen, Role role, const char *format, ...) {
    char line[LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    int from = pen->end - columns_of(line);
    if (from >= pen->x) {
        pen_text(&(Pen){pen->canvas, from, pen->y, pen->end}, role, line);
        pen->end = from;
    }
}

Rect canvas_rule(Canvas *canvas, Rect rect, const char *title) {
    Rect line = rect_top(&rect, 1);
    canvas_fill(canvas, line, L'─', ROLE_BORDER);
    Pen pen = pen_at(canvas, rect_inset(line, 1), 0);
    if (*title) {
        pen_write(&pen, ROLE_TITLE, " %s ", title);
    }
    return rect;
}

Rect canvas_box(Canvas *canvas, Rect rect, const char *title) {
    canvas_fill(canvas, rect, L'│', ROLE_BORDER);
    Rect inside = canvas_rule(canvas, rect_inset(rect, 1), title);
    canvas_fill(canvas, rect_bottom(&inside, 1), L'─', ROLE_BORDER);
    canvas_fill(canvas, inside, L' ', ROLE_TEXT);
    for (int corner = 0; corner < 4 && rect.w > 1 && rect.h > 1; corner++) {
        canvas_put(canvas, rect.x + corner % 2 * (rect.w - 1), rect.y + corner / 2 * (rect.h - 1), L"╭╮╰╯"[corner],
                   ROLE_BORDER);
    }
    return rect_inset(inside, 1);
}

/* Where the line that starts at `text` ends. */
static const char *line_end(const char *text, int width) {
    const char *space = NULL;
    const char *at = text;
    for (int columns = 0; *at && *at != '\n';) {
        const char *next = at;
        space = *at == ' ' ? at : space;
        columns += glyph_width(next_glyph(&next));
        if (columns > width && at > text) {
            return space ? space : at;
        }
        at = next;
    }
    return at;
}

int canvas_lines(const char *text, int width) {
    int lines = 0;
    for (; *text; lines++) {
        text = line_end(text, width);
        text += *text == ' ' || *text == '\n';
    }
    return lines;
}

static int write_lines(Canvas *canvas, Rect rect, Role role, const char *text) {
    int row = 0;
    for (; *text && row < rect.h; row++) {
        const char *end = row + 1 == rect.h ? text + strcspn(text, "\n") : line_end(text, rect.w);
        Pen pen = pen_at(canvas, rect, row);
        pen_write(&pen, role, "%.*s", (int)(end - text), text);
        text = end + (*end == ' ' || *end == '\n');
    }
    return row;
}

void canvas_leave_out(Canvas *canvas, const char *text) {
    text += text_space(text);
    text_format(&canvas->left_out, "%s%s", canvas->left_out.length && *text ? " " : "", text);
}

/* The bytes of as much as fits with an ellipsis after it, up to one of the `stops` that a space follows. */
static size_t length_within(Rect rect, const char *text, const char *stops) {
    size_t length = 0;
    Text tried = {0};
    for (const char *stop = text; (stop = strpbrk(stop, stops)); stop++) {
        if (*stop == ' ' || stop[1] == ' ' || stop[1] == '\n') {
            int end = (int)(stop - text) + (*stop != ' ');
            text_clear(&tried);
            text_format(&tried, "%.*s …", end, text);
            if (canvas_lines(tried.chars, rect.w) > rect.h) {
                break;
            }
            length = (size_t)end;
        }
    }
    text_free(&tried);
    return length;
}

/* The same for a whole sentence, or failing that a clause, or failing that a word. */
static size_t length_of_opening(Rect rect, const char *text) {
    static const char *const STOPS[] = {".", ";", " "};
    size_t length = 0;
    for (size_t i = 0; length == 0 && i < COUNT_OF(STOPS); i++) {
        length = length_within(rect, text, STOPS[i]);
    }
    return length;
}

void pen_opening(Pen *pen, Role role, const char *text) {
    Rect rest = {0, 0, pen->end - pen->x, 1};
    size_t length = columns_of(text) > rest.w ? length_of_opening(rest, text) : 0;
    pen_write(pen, role, "%.*s%s", (int)(length ? length : strlen(text)), text, length ? " …" : "");
}

/* `instead` stands for a text of which no sentence fits. */
static int wrap(Canvas *canvas, Rect rect, Role role, const char *text, const char *instead) {
    if (rect.w <= 0 || canvas_lines(text, rect.w) <= rect.h) {
        return write_lines(canvas, rect, role, text);
    }
    size_t length = length_within(rect, text, ".");
    canvas_leave_out(canvas, text + length);
    canvas->broken += length == 0 && instead == text && rect.h > 0;
    length = length == 0 && instead == text ? length_of_opening(rect, text) : length;
    Text whole = {0};
    text_format(&whole, "%.*s … ? reads on", (int)length, text);
    if (!canvas->help_reads_on || canvas_lines(whole.chars, rect.w) > rect.h) {
        text_clear(&whole);
        text_format(&whole, "%.*s …", (int)length, text);
    }
    int lines = write_lines(canvas, rect, role, length > 0 ? whole.chars : instead);
    text_free(&whole);
    return lines;
}

int canvas_wrap(Canvas *canvas, Rect rect, Role role, const char *text) {
    return wrap(canvas, rect, role, text, text);
}

int canvas_wrap_spare(Canvas *canvas, Rect rect, Role role, const char *text) {
    return wrap(canvas, rect, role, text, "… ? reads on");
}

void canvas_wrap_right(Canvas *canvas, Rect rect, Role role, const char *text) {
    for (int row = 0; *text && row < rect.h; row++) {
        const char *end = line_end(text, rect.w);
        Pen pen = pen_at(canvas, rect, row);
        pen_right(&pen, role, "%.*s", (int)(end - text), text);
        text = end + (*end == ' ' || *end == '\n');
    }
}

void canvas_write(const Canvas *canvas, Text *out) {
    for (int i = 0; i < canvas->width * canvas->height; i++) {
        text_add_glyph(out, canvas->tiles[i].glyph);
        text_add_glyph(out, canvas->tiles[i].accent);
        text_add(out, (i + 1) % canvas->width ? "" : "\n");
    }
}
