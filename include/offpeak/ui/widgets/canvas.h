/* The screen as a grid of cells. Everything is drawn here in Unicode, and clipped; the terminal only copies it. */
#ifndef OFFPEAK_UI_WIDGETS_CANVAS_H
#define OFFPEAK_UI_WIDGETS_CANVAS_H

#include "offpeak/base/text.h"
#include "offpeak/ui/theme.h"

#include <wchar.h>

typedef struct {
    int x;
    int y;
    int w;
    int h;
} Rect;

typedef struct {
    wchar_t glyph;  /* 0 in the right half of a wide one */
    wchar_t accent; /* a combining mark, or 0 */
    Role role;
    bool inverse;
} Tile;

typedef struct {
    int width;
    int height;
    bool ascii; /* every glyph is replaced by a look-alike */
    Tile *tiles;
    size_t capacity;
    Text left_out;      /* the sentences and figures that found no room, for the help to show */
    int broken;         /* how many sentences were cut in the middle, for want of room for even one */
    bool help_reads_on; /* the help key shows `left_out` at present, so a cut text may point to it */
} Canvas;

/* Writes along one line, up to `end`. */
typedef struct {
    Canvas *canvas;
    int x;
    int y;
    int end;
} Pen;

/* Blanks it, at this size. */
void canvas_start(Canvas *canvas, int width, int height);
void canvas_free(Canvas *canvas);
/* NULL outside. */
Tile *canvas_at(const Canvas *canvas, int x, int y);
void canvas_put(Canvas *canvas, int x, int y, wchar_t glyph, Role role);
void canvas_fill(Canvas *canvas, Rect rect, wchar_t glyph, Role role);
/* Fills `rect` from another canvas, starting at that one's line `first`. */
void canvas_copy(Canvas *canvas, Rect rect, const Canvas *from, int first);
/* Gives a line's cells one role, keeping their glyphs. */
void canvas_mark(Canvas *canvas, Rect rect, Role role);
/* A blank panel with a border and a title; returns its inside. */
Rect canvas_box(Canvas *canvas, Rect rect, const char *title);
/* A line across `rect`'s top with a title in it; returns what is below. */
Rect canvas_rule(Canvas *canvas, Rect rect, const char *title);
/* Breaks text at spaces; an ellipsis stands for the sentences that do not fit. Returns the lines used. */
int canvas_wrap(Canvas *canvas, Rect rect, Role role, const char *text);
/* The same for words that can wait: where not even one sentence fits, it only points to the help. */
int canvas_wrap_spare(Canvas *canvas, Rect rect, Role role, const char *text);
/* Breaks text at spaces, and sets each line against the right edge. */
void canvas_wrap_right(Canvas *canvas, Rect rect, Role role, const char *text);
void canvas_leave_out(Canvas *canvas, const char *text);
/* The lines that canvas_wrap would need. */
int canvas_lines(const char *text, int width);
/* Adds the cells as lines of UTF-8. */
void canvas_write(const Canvas *canvas, Text *out);

/* At the left of `rect`'s line `row`; it writes nothing if the rectangle has no such line. */
Pen pen_at(Canvas *canvas, Rect rect, int row);
/* Text that does not fit ends in an ellipsis. Control characters show as '?'. */
__attribute__((format(printf, 3, 4))) void pen_write(Pen *pen, Role role, const char *format, ...);
/* Writes against the right end, which then moves left; writes nothing if that would not fit. */
__attribute__((format(printf, 3, 4))) void pen_right(Pen *pen, Role role, const char *format, ...);
/* Of a text that is too long, it writes whole sentences, or else whole words, and an ellipsis. */
void pen_opening(Pen *pen, Role role, const char *text);
int columns_of(const char *text);

/* Each cuts a part off `*rect`, as much as there is, and returns it. */
Rect rect_top(Rect *rect, int lines);
Rect rect_bottom(Rect *rect, int lines);
Rect rect_left(Rect *rect, int columns);
Rect rect_right(Rect *rect, int columns);
/* Less `columns` on either side. */
Rect rect_inset(Rect rect, int columns);
bool rect_holds(Rect rect, int x, int y);
/* The first line to show so that `selected` of `count` lines is in a view of `height`, moving `scroll` least. */
int scroll_to(int scroll, int selected, int count, int height);

#endif
