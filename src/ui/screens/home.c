/* The Home screen: where the yearly kWh go, and every part of the home with its form, beside the live plan. */
#include "offpeak/ui/app.h"

#include "offpeak/base/money.h"
#include "offpeak/base/number.h"
#include "offpeak/io/scenario/data_files.h"
#include "offpeak/study/year/yearly_use.h"
#include "offpeak/ui/dialogs/warnings.h"
#include "offpeak/ui/screens/day.h"
#include "offpeak/ui/study.h"
#include "offpeak/ui/widgets/form.h"
#include "offpeak/view/plain_words.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int selected;
    int scroll;
    Rect list;
    Rect fields;
    Study use;
    unsigned home; /* App.homes when `selected` was last reset */
} Browser;

typedef struct {
    const char **names;
    int count;
    Arena arena;
} Listing;

/* The first entry of a home, which is no section. */
static const char USE[] = "";

static void list_kind(const App *app, const Section *section, Listing *listing) {
    size_t count = 0;
    const Setting *settings = document_settings(app->document, &count);
    for (size_t i = 0; i < count; i++) {
        if (!settings[i].key && section_find(settings[i].section) == section &&
            !(section == &section_series && data_file_owns_series(app->document, settings[i].section))) {
            listing->names[listing->count++] = arena_text(&listing->arena, settings[i].section);
        }
    }
}

/* The basic sections even where the file lacks them, then the file's own in the manual's order. A data file's series
 * is reached from the field that uses it. */
static Listing list_sections(const App *app) {
    static const Section *const basics[] = {&section_general, &section_site, &section_tariff};
    size_t count = 0;
    document_settings(app->document, &count);
    Listing listing = {0};
    listing.names = ARENA_NEW(&listing.arena, const char *, count + COUNT_OF(basics) + 2);
    bool is_street = app_is_street(app);
    if (!is_street) {
        listing.names[listing.count++] = USE;
    }
    for (size_t i = 0; i < (is_street ? 1 : COUNT_OF(basics)); i++) {
        listing.names[listing.count++] = basics[i]->name;
    }
    const Section *section = NULL;
    for (size_t s = 0; (section = section_at(s)); s++) {
        bool listed =
            section == &section_general ||
            (!is_street && (section == &section_site || section == &section_tariff || section == &section_grid));
        if (section == &section_load && !is_street && !document_has_section(app->document, "meter")) {
            listing.names[listing.count++] = section->name;
        } else if (!listed) {
            list_kind(app, section, &listing);
        }
    }
    return listing;
}

/* Follows the open form, which other keys may have moved to another section. */
static const char *selected_name(App *app, const Listing *listing) {
    Browser *browser = app_state(app, &screen_home);
    for (int i = 0; app->form && i < listing->count; i++) {
        browser->selected = text_equal(listing->names[i], app->form->section) ? i : browser->selected;
    }
    browser->selected = int_clamp(browser->selected, 0, listing->count - 1);
    return listing->count ? listing->names[browser->selected] : "scenario";
}

static void move(App *app, int direction) {
    ((Browser *)app_state(app, &screen_home))->selected += direction;
}

static void move_to_end(App *app, int direction) {
    ((Browser *)app_state(app, &screen_home))->selected = direction < 0 ? 0 : INT16_MAX;
}

static void edit(App *app, int direction) {
    (void)direction;
    Listing listing = list_sections(app);
    const char *name = selected_name(app, &listing);
    if (name == USE) {
        bool metered = document_has_section(app->document, "meter");
        bool billed = !metered && document_has_section(app->document, "bills");
        form_open(app, metered ? "meter" : billed ? "bills" : "site", billed ? "bought_kwh" : "annual_kwh", NO_INDEX);
    } else {
        form_open(app, name, NULL, 0);
    }
    arena_free(&listing.arena);
}

static void switch_off(App *app, int direction) {
    (void)direction;
    Listing listing = list_sections(app);
    const char *name = selected_name(app, &listing);
    const Field *enabled = name == USE ? NULL : section_field(section_find(name), "enabled");
    if (enabled) {
        edit_nudge(app->document, name, enabled, section_find(name), 1);
    } else {
        app_say(app, ROLE_DIM, "This cannot be switched off.");
    }
    app_edited(app);
    arena_free(&listing.arena);
}

static void remove_part(App *app, int direction) {
    (void)direction;
    Listing listing = list_sections(app);
    const char *name = selected_name(app, &listing);
    if (name == USE || section_find(name) == &section_tariff) {
        app_say(app, ROLE_DIM, "This cannot be removed.");
    } else {
        app_say(app, ROLE_TEXT, "Removed %s; u brings it back.", plain_section(app->document, name).text);
        edit_remove_section(app->document, name);
    }
    app_edited(app);
    arena_free(&listing.arena);
}

static const Action ACTIONS[] = {
    {"up k", "down j", "select", "Select a part of the home", move, NULL},
    {NULL, "enter right l tab", "edit", "Edit it", edit, NULL},
    {NULL, "space", "on/off", "Leave it out of the plan, or bring it back", switch_off, NULL},
    {NULL, "d del", "remove", "Remove it", remove_part, NULL},
    {"home", "end", NULL, "Go to the first or last part", move_to_end, NULL},
};

static Role alarm_of(const App *app, const char *name) {
    Role alarm = ROLE_TEXT;
    for (const Diagnostic *item = app->diags.items; item < app->diags.items + app->diags.count; item++) {
        const char *section = item->origin.section;
        if (section && text_equal(text_equal(section, "grid") ? "tariff" : section, name) && app_heeds(app, item)) {
            alarm = item->severity == DIAG_ERROR || alarm == ROLE_BAD ? ROLE_BAD : ROLE_WARNING;
        }
    }
    return alarm;
}

static void draw_entry(App *app, const char *name, bool selected, Rect line) {
    const char *enabled = document_get(app->document, name, "enabled");
    bool off = enabled && field_means_no(enabled);
    Pen pen = pen_at(&app->canvas, line, 0);
    Role alarm = alarm_of(app, name);
    pen_right(&pen, alarm, "%s", alarm == ROLE_TEXT ? "" : " !");
    pen_right(&pen, ROLE_DIM, "%s", off ? " off" : "");
    pen_write(&pen, ROLE_KEY, "%s", selected ? "▸" : " ");
    pen_write(&pen, off ? ROLE_DIM : ROLE_TEXT, "%s%s", text_starts(name, "charge.") ? "  " : "",
              name == USE ? "Where the kWh go" : plain_section(app->document, name).text);
    if (selected && !app->form) {
        canvas_mark(&app->canvas, line, ROLE_SELECTED);
    }
}

static void *work_out_use(Order *order) {
    Scenario *scenario = order_load(order);
    YearlyUse *use = scenario ? yearly_use_of(scenario, &order->diags) : NULL;
    scenario_free(scenario);
    return use;
}

static void sync_use(App *app, bool shown) {
    static const StudyKind kind = {work_out_use, free, 0, .of_day = false};
    Browser *browser = app_state(app, &screen_home);
    browser->selected = browser->home == app->homes ? browser->selected : 0;
    browser->home = app->homes;
    study_sync(app, &browser->use, &kind, NULL, shown && browser->selected <= 0 && !app_is_street(app));
}

static void draw_use(App *app, const Study *study, Rect rect) {
    const YearlyUse *use = study->result;
    Rect inside = rect_inset(canvas_box(&app->canvas, rect, "Where the kWh go"), 1);
    if (!use || !study->fresh) {
        study_draw_status(app, study, &inside);
        return;
    }
    Pen pen = pen_at(&app->canvas, rect_top(&inside, 1 + (inside.h > use->count + 3)), 0);
    pen_write(&pen, ROLE_TITLE, "It %s %s kWh a year.",
              use->is_as_metered ? "buys"
              : use->is_net      ? "needs"
                                 : "uses",
              money_grouped(use->total_kwh, 0).text);
    if (use->generation_kwh > 0) {
        pen_write(&pen, ROLE_TEXT,
                  use->is_as_metered ? " It sells %s."
                  : use->is_net      ? " It has %s to spare."
                                     : " It makes %s.",
                  money_grouped(use->generation_kwh, 0).text);
    }
    Text foot = {0};
    text_add(&foot, use->split_by_weather && !use->inferred ? "What the weather takes is an estimate. " : "");
    text_add(
        &foot,
        use->is_as_metered ? "The meter does not see what you use of your own sun."
        : use->is_net      ? "Both leave out the sun that you use at once. Year shows what is then bought and sold."
        : use->inferred
            ? "Heating and cooling are inferred from how your bills change with the seasons; Enter edits the bills."
        : document_has_section(app->document, "bills")
            ? "The total is fitted to your bills; Enter edits them."
            : "If your bills say otherwise, Enter sets the household's part.");
    if (inside.h >= use->count + 2) {
        canvas_wrap(&app->canvas, rect_bottom(&inside, 2), ROLE_DIM, foot.chars);
    }
    text_free(&foot);
    for (int i = 0; i < use->count && inside.h > 0; i++) {
        Rect line = rect_top(&inside, 1);
        pen = pen_at(&app->canvas, rect_left(&line, 31), 0);
        pen_right(&pen, ROLE_DIM, " %3.0f%% ", use->uses[i].share * 100);
        pen_right(&pen, ROLE_TEXT, " %s", money_grouped(use->uses[i].kwh, 0).text);
        pen_write(&pen, ROLE_TEXT, "%s", use->uses[i].name.text);
        chart_gauge(&app->canvas, line, use->uses[i].kwh / use->uses[0].kwh, ROLE_LOAD);
    }
}

/* The plan stands beside the form on a wide screen, and else under it. */
static Rect cut_plan(const App *app, Rect *rect) {
    if (app_is_street(app) || rect->h < 19) {
        return (Rect){0};
    }
    return rect->w >= 135 ? rect_right(rect, rect->w - 58) : rect_bottom(rect, rect->h * (rect->h < 30 ? 4 : 5) / 10);
}

static void draw(App *app, Rect rect) {
    Browser *browser = app_state(app, &screen_home);
    Listing listing = list_sections(app);
    const char *name = selected_name(app, &listing);
    warnings_draw_lines(app, &app->diags, &rect);
    bool one_pane = rect.w < 76 && (app->form || name != USE);
    browser->list =
        one_pane && app->form ? (Rect){0} : canvas_box(&app->canvas, rect_left(&rect, one_pane ? rect.w : 21), "Home");
    browser->scroll = scroll_to(browser->scroll, browser->selected, listing.count, browser->list.h);
    Rect list = browser->list;
    for (int i = browser->scroll; i < listing.count && list.h > 0; i++) {
        draw_entry(app, listing.names[i], i == browser->selected, rect_top(&list, 1));
    }
    Form preview = {.table = section_find(name), .section = arena_text(&listing.arena, name)};
    if (rect.w > 0) {
        day_draw_glance(app, cut_plan(app, &rect), name, !form_shows_error(app));
        if (app->form || name != USE) {
            form_draw_in(app, app->form ? app->form : &preview, rect);
        } else {
            draw_use(app, &browser->use, rect);
        }
    }
    browser->fields = preview.list;
    arena_free(&listing.arena);
}

static void about(App *app, Text *out) {
    (void)app;
    text_add(out, "The parts of your home. Enter edits one, a adds one, and the day's plan follows each change. "
                  "\"Household\" is the base load: all that cannot be moved, such as lights and cooking.");
}

static void close_screen(App *app) {
    Browser *browser = app_state(app, &screen_home);
    if (browser->use.lane) {
        study_close(&browser->use);
    }
}

static void mouse(App *app, Key key) {
    Browser *browser = app_state(app, &screen_home);
    int row = browser->scroll + key.y - browser->list.y;
    if (key.code == PRESS_CLICK && rect_holds(browser->list, key.x, key.y) && row != browser->selected) {
        browser->selected = row;
    } else if (key.code == PRESS_CLICK &&
               (rect_holds(browser->list, key.x, key.y) || rect_holds(browser->fields, key.x, key.y))) {
        edit(app, 1);
        if (app->form && rect_holds(browser->fields, key.x, key.y)) {
            app->form->row = key.y - browser->fields.y;
        }
    }
}

static Table table(App *app) {
    size_t count = 0;
    const Setting *settings = document_settings(app->document, &count);
    Table rows = {0};
    TABLE_ROW(&rows, "section", "key", "value");
    for (size_t i = 0; i < count; i++) {
        if (settings[i].key) {
            TABLE_ROW(&rows, settings[i].section, settings[i].key, settings[i].value);
        }
    }
    return rows;
}

const Screen screen_home = {.key = "2",
                            .actions = ACTION_LIST("Home", ACTIONS),
                            .state_size = sizeof(Browser),
                            .draw = draw,
                            .mouse = mouse,
                            .sync = sync_use,
                            .table = table,
                            .close = close_screen,
                            .about = about};
