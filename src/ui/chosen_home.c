#include "offpeak/ui/chosen_home.h"

#include "offpeak/io/scenario/options/option_view.h"
#include "offpeak/ui/widgets/form.h"

static const char TODAY[] = "Today";

/* 0 for today's home, and from 1 its options. */
static size_t place_of(const App *app, NameList options) {
    size_t place = options.count;
    while (place > 0 && !text_equal(options.items[place - 1], text_chars(&app->chosen))) {
        place--;
    }
    return place;
}

static const char *name_at(const App *app, NameList options, size_t place) {
    return place ? option_name(app->file, options.items[place - 1]) : TODAY;
}

void chosen_set(App *app, const char *option) {
    Text section = {0};
    text_add(&section, option ? option : "");
    form_close(app);
    text_free(&app->chosen);
    app->chosen = section;
    text_clear(&app->selected);
    text_add(&app->selected, text_chars(&section));
    app->before = (Figures){0}; /* the headline's brackets show what an edit changed, and this is none */
    if (option) {
        app_say(app, ROLE_GOOD, "Every screen now shows %s, and edits go to it. 0 shows the next home.",
                option_name(app->file, text_chars(&section)));
    } else {
        app_say(app, ROLE_GOOD, "Every screen now shows the home as it is today.");
    }
}

/* A click's hotspot carries the home's place, plus 1, in place of a column. */
void chosen_step(App *app, int direction) {
    Arena arena = {0};
    NameList options = option_sections(app->file, &arena);
    size_t homes = options.count + 1;
    size_t place = app->key.x > 0 ? (size_t)app->key.x - 1 : place_of(app, options) + (direction > 0 ? 1 : homes - 1);
    chosen_set(app, place % homes ? options.items[place % homes - 1] : NULL);
    arena_free(&arena);
}

int chosen_width(const App *app) {
    Arena arena = {0};
    NameList options = option_sections(app->file, &arena);
    int width = options.count > 0;
    for (size_t place = 0; options.count > 0 && place <= options.count; place++) {
        width += 2 + columns_of(name_at(app, options, place));
    }
    arena_free(&arena);
    return width;
}

bool chosen_has_options(App *app) {
    return chosen_width(app) > 0 && !(app->form && app->form->answers);
}

void chosen_draw(App *app, Pen *pen) {
    Arena arena = {0};
    NameList options = option_sections(app->file, &arena);
    size_t chosen = place_of(app, options);
    bool all = chosen_width(app) <= pen->end - pen->x;
    pen_write(pen, ROLE_KEY, "0");
    for (size_t place = all ? 0 : chosen; place <= (all ? options.count : chosen); place++) {
        int from = pen->x += all;
        pen_write(pen, place == chosen ? ROLE_SELECTED : ROLE_DIM, "%s%s", place == chosen ? "▸" : " ",
                  name_at(app, options, place));
        Key key = key_first("0");
        key.x = all ? (int)place + 1 : 0;
        if (!app->dialog && !app->form) {
            app_add_hotspot(app, (Rect){from, pen->y, pen->x - from, 1}, key);
        }
    }
    arena_free(&arena);
}
