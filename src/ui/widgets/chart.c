#include "offpeak/ui/widgets/chart.h"

#include "offpeak/base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A bar of `eighths`, from the bottom of `rect` upwards or from its top downwards. */
static void draw_bar(Canvas *canvas, Rect rect, int x, int eighths, bool hanging, Role role) {
    for (int row = 0; row < rect.h && eighths > 0; row++, eighths -= 8) {
        int y = hanging ? rect.y + row : rect.y + rect.h - 1 - row;
        int part = int_min(eighths, 8);
        /* There are no upper blocks but the half, so the others are lower ones in inverse. */
        bool inverse = hanging && part < 8 && !canvas->ascii;
        canvas_put(canvas, x, y, !hanging || part == 8 ? L'▁' + part - 1 : inverse ? L'▁' + 7 - part : L'▀', role);
        Tile *tile = canvas_at(canvas, x, y);
        if (tile) {
            tile->inverse = inverse;
        }
    }
}

static int eighths_of(double amount, double span, int rows, bool visible) {
    int eighths = span > 0 ? (int)lround(number_clamp(amount / span, 0, 1) * rows * 8) : 0;
    return visible ? int_max(1, eighths) : eighths;
}

void chart_bars(Canvas *canvas, Rect rect, const Bars *bars) {
    Scale scale = bars->scale;
    bool split = bars->signed_bars && scale.low < 0 && rect.h > 1;
    int below = !split ? 0
                : scale.high <= 0
                    ? rect.h
                    : int_clamp((int)lround(rect.h * scale.low / (scale.low - scale.high)), 1, rect.h - 1);
    Rect lower = rect_bottom(&rect, below);
    double per_row = split ? number_max(rect.h ? scale.high / rect.h : 0, -scale.low / below)
                           : number_max(scale.high, -scale.low) / int_max(1, rect.h);
    for (int x = 0; x < rect.w; x++) {
        double value = bars->values[x];
        if (!isfinite(value)) {
            continue;
        }
        Role role = bars->roles ? bars->roles[x] : bars->signed_bars && value < 0 ? bars->below : bars->role;
        if (!bars->signed_bars) {
            draw_bar(canvas, rect, rect.x + x, eighths_of(value - scale.low, scale.high - scale.low, rect.h, true),
                     false, role);
            continue;
        }
        Rect side = split && value < 0 ? lower : rect;
        draw_bar(canvas, side, rect.x + x,
                 eighths_of(fabs(value), per_row * side.h, side.h, fabs(value) > 1e-3 * per_row), value < 0, role);
    }
}

void chart_resample(const double *values, int count, int columns, double *out) {
    for (int c = 0; c < columns; c++) {
        double from = (double)c * count / columns;
        double to = (double)(c + 1) * count / columns;
        double sum = 0;
        double weight = 0;
        for (int i = (int)from; i < count && i < to; i++) {
            double share = isfinite(values[i]) ? number_min(to, i + 1) - number_max(from, i) : 0;
            sum += share > 0 ? values[i] * share : 0;
            weight += share;
        }
        out[c] = weight > 1e-9 ? sum / weight : NAN;
    }
}

Scale chart_scale(const double *values, int count, double anchor) {
    Scale scale = {anchor, anchor};
    for (int i = 0; i < count; i++) {
        if (isfinite(values[i])) {
            scale = (Scale){fmin(scale.low, values[i]), fmax(scale.high, values[i])};
        }
    }
    return isnan(scale.low) ? (Scale){0, 0} : scale;
}

Scale chart_hold(Scale *held, Scale wanted) {
    Scale both = {number_min(held->low, wanted.low), number_max(held->high, wanted.high)};
    *held = wanted.high - wanted.low < 0.4 * (both.high - both.low) || held->low == held->high ||
                    (wanted.low == 0 && held->low < 0)
                ? wanted
                : both;
    return *held;
}

void chart_gauge(Canvas *canvas, Rect rect, double share, Role role) {
    int eighths = isfinite(share) && rect.h > 0 ? (int)lround(number_clamp(share, 0, 1) * rect.w * 8) : 0;
    for (int x = rect.x; eighths > 0; x++, eighths -= 8) {
        canvas_put(canvas, x, rect.y, L'█' + 8 - int_min(eighths, 8), role);
    }
}

Label chart_figure(double value) {
    double size = fabs(value);
    if (size >= 1e4) {
        return label_format("%s%s", number_label(value / (size >= 1e7 ? 1e6 : 1e3), 0).text, size >= 1e7 ? "M" : "k");
    }
    return size < 1 && size > 0.005 ? number_fixed(value, 2) : number_label(value, size >= 100 ? 0 : 1);
}

/* Writes the scale down the left and the captions beneath, and returns the plot. */
static Rect draw_frame(Canvas *canvas, Rect rect, Scale scale, const char *left, const char *middle,
                       const char *right) {
    bool close = scale.high - scale.low < 0.1 * fabs(scale.high) && fabs(scale.high) < 1e4;
    Label high = close ? number_fixed(scale.high, fabs(scale.high) < 100 ? 2 : 0) : chart_figure(scale.high);
    Label low = close ? number_fixed(scale.low, fabs(scale.high) < 100 ? 2 : 0) : chart_figure(scale.low);
    Rect axis = rect_left(&rect, int_max(4, int_max(columns_of(high.text), columns_of(low.text))) + 1);
    Pen captions = pen_at(canvas, rect_bottom(&rect, 1), 0);
    axis.h = rect.h;
    Pen pen = pen_at(canvas, axis, 0);
    pen_right(&pen, ROLE_DIM, "%s ", high.text);
    pen = pen_at(canvas, axis, axis.h > 1 ? axis.h - 1 : -1);
    pen_right(&pen, ROLE_DIM, "%s ", low.text);
    pen_write(&captions, ROLE_DIM, "%s ", left);
    pen_right(&captions, ROLE_DIM, " %s", right);
    captions.x += int_max(0, (captions.end - captions.x - columns_of(middle)) / 2);
    pen_write(&captions, ROLE_DIM, "%s", middle);
    return rect;
}

void chart_series(Canvas *canvas, Rect rect, Bars bars, int count, const char *left, const char *right) {
    Rect plot = draw_frame(canvas, rect, bars.scale, left, "", right);
    double *values = NEW(double, plot.w);
    Role *roles = NEW(Role, plot.w);
    /* Few values get a bar each, with a gap between. */
    int width = count > 0 && plot.w >= count ? plot.w / count : 0;
    chart_resample(bars.values, count, plot.w, values);
    for (int x = 0; x < plot.w && count > 0; x++) {
        int i = x * count / plot.w;
        bool gap = width > 2 && (x + 1) * count / plot.w != i;
        values[x] = gap ? NAN : width ? bars.values[i] : values[x];
        roles[x] = bars.roles ? bars.roles[i] : ROLE_TEXT;
    }
    bars.values = values;
    bars.roles = bars.roles ? roles : NULL;
    chart_bars(canvas, plot, &bars);
    free(values);
    free(roles);
}

static int place_on(double value, Scale scale, int cells) {
    return scale.high > scale.low ? (int)lround((value - scale.low) / (scale.high - scale.low) * (cells - 1))
                                  : cells / 2;
}

/* A dotted line carries its number once in so many columns, so that it can be told without colour. */
enum { NUMBER_EVERY = 14 };

static void draw_line(Canvas *canvas, Rect plot, Scale scale, const ChartLine *line, int steps, Role role,
                      wchar_t number) {
    int last = steps > 0 ? (plot.w - 1) * (line->count - 1) / steps : 0;
    for (int x = 0; x <= last && last > 0; x++) {
        double at = (double)x * (line->count - 1) / last;
        int before = int_min((int)at, line->count - 2);
        double value = line->values[before] + (at - before) * (line->values[before + 1] - line->values[before]);
        /* Half blocks double the height's resolution. */
        int half = place_on(value, scale, 2 * plot.h);
        wchar_t glyph = line->marked ? (half % 2 ? L'▀' : L'▄') : L'·';
        canvas_put(canvas, plot.x + x, plot.y + plot.h - 1 - half / 2,
                   x == last || (!line->marked && x % NUMBER_EVERY == NUMBER_EVERY / 2) ? number : glyph, role);
    }
}

void chart_lines(Canvas *canvas, Rect rect, const ChartLine *lines, int count, const char *left, const char *right) {
    static const Role ROLES[] = {ROLE_SUN, ROLE_CHARGE, ROLE_WIND, ROLE_HEAT, ROLE_EXPORT, ROLE_LOAD};
    static const wchar_t NUMBERS[] = L"123456789abcdefghijklmnopqrstuvwxyz";
    Scale scale = {0, 0};
    int steps = 0;
    int widest = 0;
    count = int_min(count, (int)COUNT_OF(NUMBERS) - 1);
    for (const ChartLine *line = lines; line < lines + count; line++) {
        Scale own = chart_scale(line->values, line->count, 0);
        scale = (Scale){fmin(scale.low, own.low), fmax(scale.high, own.high)};
        steps = int_max(steps, line->count - 1);
        widest = int_max(widest, columns_of(line->name));
    }
    Rect key = rect_right(&rect, int_min(widest + 4, rect.w / 3));
    Rect plot = draw_frame(canvas, rect, scale, left, "", right);
    if (plot.w <= 0 || plot.h <= 0) {
        return;
    }
    canvas_fill(canvas, (Rect){plot.x, plot.y + plot.h - 1 - place_on(0, scale, 2 * plot.h) / 2, plot.w, 1}, L'─',
                ROLE_BORDER);
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < count; i++) {
            Role role = ROLES[i % (int)COUNT_OF(ROLES)];
            if (lines[i].marked == (pass == 1)) {
                draw_line(canvas, plot, scale, &lines[i], steps, role, NUMBERS[i]);
            }
        }
    }
    Rect numbers = rect_left(&key, 4);
    int needed = 0;
    for (int i = 0; i < count; i++) {
        needed += canvas_lines(lines[i].name, key.w);
    }
    bool wraps = needed <= key.h;
    for (int i = 0; i < count; i++) {
        Role role = ROLES[i % (int)COUNT_OF(ROLES)];
        int height = wraps ? canvas_lines(lines[i].name, key.w) : 1;
        Pen pen = pen_at(canvas, rect_top(&numbers, height), 0);
        pen_write(&pen, role, " %s%c", lines[i].marked ? "▸" : " ", (char)NUMBERS[i]);
        Rect name = rect_top(&key, height);
        pen = pen_at(canvas, name, 0);
        if (wraps) {
            canvas_wrap(canvas, name, role, lines[i].name);
        } else {
            pen_write(&pen, role, "%s", lines[i].name);
        }
    }
}

void chart_points(Canvas *canvas, Rect rect, const Points *points) {
    Scale across = chart_scale(points->x, points->count, NAN);
    Scale up = chart_scale(points->y, points->count, NAN);
    Rect plot =
        draw_frame(canvas, rect, up, chart_figure(across.low).text, points->x_title, chart_figure(across.high).text);
    canvas_fill(canvas, rect_left(&plot, 1), L'│', ROLE_BORDER);
    for (int pass = 0; pass < 3 && plot.w > 0 && plot.h > 0; pass++) {
        for (int i = 0, last_x = -1, last_y = 0; i < points->count; i++) {
            if (!isfinite(points->x[i]) || !isfinite(points->y[i])) {
                continue;
            }
            int x = plot.x + place_on(points->x[i], across, plot.w);
            int y = plot.y + plot.h - 1 - place_on(points->y[i], up, plot.h);
            for (int k = 1, steps = abs(x - last_x); pass == 0 && points->joined && last_x >= 0 && k < steps; k++) {
                canvas_put(canvas, last_x + (x - last_x) * k / steps,
                           last_y + (int)lround((double)(y - last_y) * k / steps), L'·', ROLE_WINDOW);
            }
            if (pass == 1 || (pass == 2 && i == points->marked)) {
                canvas_put(canvas, x, y, pass == 2 ? L'●' : L'○', pass == 2 ? ROLE_MOVED : ROLE_RUN);
            }
            last_x = x;
            last_y = y;
        }
    }
}

void chart_shade(Canvas *canvas, Rect cell, double strength, Role above, Role below) {
    int step = isfinite(strength) ? (int)ceil(number_clamp(fabs(strength) * 4 - 0.04, 0, 4)) : 0;
    canvas_fill(canvas, cell, (strength < 0 ? L" ·-−≈" : L" ░▒▓█")[step], strength < 0 ? below : above);
}

static int fit_columns(size_t *widths, size_t count, int room) {
    for (int gap = 2;; gap = 1) {
        size_t total = (size_t)gap * (count - 1);
        size_t widest = 0;
        for (size_t c = 0; c < count; c++) {
            total += widths[c];
            widest = widths[c] > widths[widest] ? c : widest;
        }
        if (total <= (size_t)int_max(0, room) || widths[widest] <= 1) {
            return gap;
        }
        widths[widest] -= gap == 1 || widths[widest] > 24 ? (widths[widest] > 400 ? widths[widest] / 2 : 1) : 0;
    }
}

/* Where the columns do not fit, narrows those whose heading is their widest cell and can stand on two lines. Returns
 * the lines of the headings. */
static int wrap_headings(const Table *table, size_t *widths, int room) {
    int excess = (int)table->columns - 1 - room;
    for (size_t c = 0; c < table->columns; c++) {
        excess += (int)widths[c];
    }
    int lines = 1;
    for (size_t c = table->columns; c-- > 0 && excess > 0;) {
        const char *heading = table->cells[c].text;
        int least = 1;
        for (size_t i = c + table->columns; i < table->count; i += table->columns) {
            least = int_max(least, columns_of(table->cells[i].text));
        }
        for (const char *word = heading; *word; word += strspn(word, " ")) {
            least = int_max(least, (int)strcspn(word, " "));
            word += strcspn(word, " ");
        }
        for (; (int)widths[c] > least && canvas_lines(heading, (int)widths[c] - 1) <= 2; excess--) {
            widths[c]--;
            lines = 2;
        }
    }
    return lines;
}

int chart_table(Canvas *canvas, Rect rect, const Table *table, int selected) {
    if (table->columns == 0) {
        return 0;
    }
    size_t *widths = NEW(size_t, table->columns);
    bool *right = NEW(bool, table->columns);
    table_measure(table, widths, right);
    int heading_lines = rect.h > 2 ? wrap_headings(table, widths, rect.w - 1) : 1;
    int gap = fit_columns(widths, table->columns, rect.w - 1);
    int rows = (int)(table->count / table->columns);
    int skipped = scroll_to(0, int_max(0, selected), rows - 1, rect.h - heading_lines);
    int line = 0;
    for (int row = 0; row < rows && line < rect.h; line += row ? 1 : heading_lines, row += 1 + (row == 0) * skipped) {
        int x = rect.x + 1;
        for (size_t c = 0; c < table->columns; x += (int)widths[c++] + gap) {
            const char *text = table->cells[(size_t)row * table->columns + c].text;
            if (row == 0 && heading_lines > 1 && canvas_lines(text, (int)widths[c]) == 2) {
                Rect cell = {x, rect.y, int_min((int)widths[c], rect.x + rect.w - x), heading_lines};
                canvas_wrap_right(canvas, cell, ROLE_TITLE, text);
                continue;
            }
            int pad = right[c] ? int_max(0, (int)widths[c] - columns_of(text)) : 0;
            pen_write(&(Pen){canvas, x + pad, rect.y + line, int_min(x + (int)widths[c], rect.x + rect.w)},
                      row ? ROLE_TEXT : ROLE_TITLE, "%s", text);
        }
        if (row > 0 && row - 1 == selected) {
            canvas_put(canvas, rect.x, rect.y + line, L'▸', ROLE_SELECTED);
            canvas_mark(canvas, (Rect){rect.x, rect.y + line, int_min(rect.w, x - gap + 1 - rect.x), 1}, ROLE_SELECTED);
        }
    }
    free(widths);
    free(right);
    return line;
}
