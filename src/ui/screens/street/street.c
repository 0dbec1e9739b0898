/* The Street screen: the homes, both solutions, and the charts that explain them. */
#include "offpeak/ui/screens/street/street.h"

#include "offpeak/base/number.h"
#include "offpeak/io/file.h"
#include "offpeak/io/scenario/edits.h"
#include "offpeak/io/scenario/street_file.h"
#include "offpeak/ui/files.h"
#include "offpeak/ui/study.h"
#include "offpeak/ui/widgets/answer.h"
#include "offpeak/ui/widgets/chart.h"
#include "offpeak/ui/widgets/form.h"
#include "offpeak/ui/widgets/pickers.h"
#include "offpeak/view/describe/street.h"
#include "offpeak/view/describe/street_tables.h"
#include "offpeak/view/render/layout.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Work that ends sooner is shown only whole, so that a nudge does not blank the screen. */
static const double QUIET_SECONDS = 0.8;
static const double POST_SECONDS = 0.1;

static const char EXAMPLE_STREET[] = "data/street/three-homes.ini";

enum { LINES_FOR_LESSON = 18, LINES_FOR_ALL_PANELS = 30 };

typedef struct {
    Study study;
    int selected;
    Way way;
    StreetPanel panel;
    bool joined; /* the file is one home, and is shown as a guest of the example street */
    bool home_open;
    bool all_panels;
    Rect list;
    int list_first; /* the home on its first line */
} StreetView;

typedef struct {
    Order *order;
    double next_post;
} Poster;

static void post_partial(const StreetResult *result, void *context) {
    Poster *poster = context;
    if (deadline_now() >= poster->next_post || (result->with[WAY_EQUILIBRIUM] && result->street->home_count > 20)) {
        poster->next_post = deadline_now() + POST_SECONDS;
        order_post(poster->order, street_result_copy(result));
    }
}

static Neighbourhood *load(Order *order) {
    StreetFault fault;
    if (!*(const bool *)order->settings) {
        return street_load(order->document, NULL, order->cache, &fault, &order->diags);
    }
    char *path = file_bundled(EXAMPLE_STREET);
    Document *example = document_read(path ? path : EXAMPLE_STREET, &order->diags);
    Neighbourhood *street =
        example ? street_load_joined(example, order->document, NULL, order->cache, &fault, &order->diags) : NULL;
    document_free(example);
    free(path);
    return street;
}

static void *solve(Order *order) {
    Poster poster = {order, deadline_now() + QUIET_SECONDS};
    Neighbourhood *street = load(order);
    StreetOptions options = {
        .front = true, .prices = true, .progress = order->progress, .listener = post_partial, .context = &poster};
    StreetResult *result = street ? street_solve(street, &options, &order->diags) : NULL;
    neighbourhood_release(street);
    return result;
}

static void free_result(void *result) {
    street_result_free(result);
}

static const StudyKind KIND = {solve, free_result, sizeof(bool), .of_day = false};

static StreetView *view_of(App *app) {
    return app_state(app, &screen_street);
}

static bool is_street(App *app) {
    return app_is_street(app);
}

static bool shows_street(App *app) {
    return is_street(app) || view_of(app)->joined;
}

/* The header of the document's `index`th home, or NULL; `count`, which may be NULL, gets how many there are. */
static const char *home_section(App *app, int index, int *count) {
    size_t total = 0;
    const Setting *settings = document_settings(app->document, &total);
    const char *found = NULL;
    int seen = 0;
    for (size_t i = 0; i < total; i++) {
        if (!settings[i].key && text_starts(settings[i].section, "home.") && seen++ == index) {
            found = settings[i].section;
        }
    }
    if (count) {
        *count = seen;
    }
    return found;
}

/* NULL unless the result is of the homes that the document lists. */
static const StreetResult *result_of(App *app) {
    const StreetResult *result = view_of(app)->study.result;
    int count = 0;
    home_section(app, 0, &count);
    return result && (view_of(app)->joined || (is_street(app) && result->street->dwelling_count == count)) ? result
                                                                                                           : NULL;
}

static void sync_screen(App *app, bool shown) {
    StreetView *view = view_of(app);
    view->joined = view->joined && !is_street(app);
    study_sync(app, &view->study, &KIND, &view->joined, shown && shows_street(app));
    int count = 0;
    home_section(app, 0, &count);
    if (view->joined) {
        count = result_of(app) ? result_of(app)->street->dwelling_count : INT_MAX;
    }
    view->selected = int_clamp(view->selected, 0, int_max(0, count - 1));
}

static void close_view(App *app) {
    study_close(&view_of(app)->study);
}

static bool is_home(App *app) {
    return !is_street(app);
}

static bool is_alone(App *app) {
    return !shows_street(app);
}

static bool has_home(App *app) {
    return is_street(app) && home_section(app, 0, NULL);
}

static bool has_solution(App *app) {
    return result_of(app) && result_of(app)->with[view_of(app)->way];
}

static bool lists_homes(App *app) {
    return has_home(app) || result_of(app);
}

static bool shows_home(App *app) {
    return view_of(app)->home_open && has_solution(app);
}

static bool may_open_home(App *app) {
    return !view_of(app)->home_open && has_solution(app);
}

static bool pages_panels(App *app) {
    return shows_street(app) && !shows_home(app) && !view_of(app)->all_panels;
}

static bool may_stop(App *app) {
    return shows_street(app) && (view_of(app)->study.state.busy || view_of(app)->study.stopped);
}

static void open_example(App *app, int direction) {
    (void)direction;
    char *path = file_bundled(EXAMPLE_STREET);
    if (app_is_dirty(app)) {
        app_say(app, ROLE_WARNING, "This home has unsaved edits: s saves them, and o opens a file without them.");
    } else if (path) {
        file_open(app, path);
    } else {
        app_say(app, ROLE_BAD, "The example street is not installed.");
    }
    free(path);
}

/* The joiner is the last home. What was solved before is of another street. */
static void toggle_joined(App *app, int direction) {
    (void)direction;
    StreetView *view = view_of(app);
    study_close(&view->study);
    *view = (StreetView){.joined = !view->joined, .selected = INT_MAX};
}

static void move(App *app, int direction) {
    int count = result_of(app) ? result_of(app)->street->dwelling_count : 0;
    home_section(app, 0, view_of(app)->joined ? NULL : &count);
    view_of(app)->selected = int_clamp(view_of(app)->selected + direction, 0, count - 1);
}

static void toggle_home(App *app, int direction) {
    (void)direction;
    view_of(app)->home_open = !view_of(app)->home_open;
}

static void toggle_way(App *app, int direction) {
    (void)direction;
    view_of(app)->way = view_of(app)->way == WAY_EQUILIBRIUM ? WAY_COOPERATIVE : WAY_EQUILIBRIUM;
}

static void turn_panel(App *app, int direction) {
    view_of(app)->panel = (StreetPanel)(((int)view_of(app)->panel + PANEL_COUNT + direction) % PANEL_COUNT);
}

static void nudge(App *app, const char *section, const char *key, int direction) {
    char *name = memory_text(section);
    const Section *table = section_find(name);
    edit_nudge(app->document, name, section_field(table, key), table, direction);
    app_edited(app);
    app_say(app, ROLE_TEXT, "[%s] %s = %s", name, key,
            edit_value(app->document, name, section_field(table, key), table));
    free(name);
}

static void step_count(App *app, int direction) {
    nudge(app, home_section(app, view_of(app)->selected, NULL), "count", direction);
}

static void step_role(App *app, int direction) {
    nudge(app, home_section(app, view_of(app)->selected, NULL), "role", direction);
}

static void step_method(App *app, int direction) {
    nudge(app, "street", "method", direction);
}

static void edit_home(App *app, int direction) {
    (void)direction;
    form_open(app, home_section(app, view_of(app)->selected, NULL), NULL, 0);
}

static void edit_street(App *app, int direction) {
    (void)direction;
    form_open(app, "street", NULL, 0);
}

/* It starts as a twin of the selected home, so that the street stays whole. */
static void add_home(App *app, int direction) {
    (void)direction;
    int count = 0;
    const char *twin = home_section(app, view_of(app)->selected, &count);
    const char *given = twin ? document_get(app->document, twin, "scenario") : NULL;
    char *file = memory_text(given ? given : "");
    Text name = {0};
    edit_add_section(app->document, &section_home, NULL, &name);
    document_set(app->document, name.chars, "scenario", file);
    view_of(app)->selected = count;
    app_edited(app);
    form_open(app, name.chars, "scenario", 0);
    text_free(&name);
    free(file);
}

static void remove_home(App *app, int direction) {
    (void)direction;
    char *name = memory_text(home_section(app, view_of(app)->selected, NULL));
    edit_remove_section(app->document, name);
    app_edited(app);
    app_say(app, ROLE_TEXT, "Removed [%s]; u brings it back.", name);
    free(name);
}

static void stop(App *app, int direction) {
    (void)direction;
    study_toggle(&view_of(app)->study);
}

static const Action ACTIONS[] = {
    {NULL, "enter", "example street", "Open the example street", open_example, is_alone},
    {NULL, "y", "your home", "Let this home join the example street, or leave it", toggle_joined, is_home},
    {NULL, "enter", "day", "Open the selected home's day", toggle_home, may_open_home},
    {NULL, "esc enter", "back", "Go back from a home's day to the street", toggle_home, shows_home},
    {"shift-tab left h", "tab right l", NULL, "Show the next charts: load and price, the game, sizes, costs",
     turn_panel, pages_panels},
    {NULL, "b", "solution", "Chart the other solution: each for itself, or all together", toggle_way, shows_street},
    {"-", "+ =", "count", "Fewer or more homes like the selected one", step_count, has_home},
    {NULL, "r", "role", "Change the selected home's role", step_role, has_home},
    {NULL, "a", "add", "Add a home", add_home, is_street},
    {NULL, "e", "edit", "Edit the selected home's file name, count, role and blocks", edit_home, has_home},
    {NULL, "d del", "remove", "Remove the selected home", remove_home, has_home},
    {NULL, "m", "method", "Play the game by the next method", step_method, is_street},
    {NULL, "g", "street", "Edit the street's price slope, interest and method", edit_street, is_street},
    {"up k", "down j", "home", "Select a home", move, lists_homes},
    {NULL, "esc", NULL, "Stop the work, or start it again", stop, may_stop},
};

/* What the document says, for when there is no result. */
static Table listed_homes(App *app) {
    static const char *const keys[] = {"role", "count", "scenario"};
    Table table = {.columns = 1 + COUNT_OF(keys)};
    table_text(&table, "Home");
    for (size_t k = 0; k < COUNT_OF(keys); k++) {
        table_text(&table, "%s", section_field(&section_home, keys[k])->label);
    }
    const char *section = NULL;
    for (int i = 0; (section = home_section(app, i, NULL)); i++) {
        table_text(&table, "%s", strchr(section, '.') + 1);
        for (size_t k = 0; k < COUNT_OF(keys); k++) {
            const char *value =
                edit_value(app->document, section, section_field(&section_home, keys[k]), &section_home);
            table_text(&table, "%s", value ? value : "");
        }
    }
    return table;
}

static void draw_homes(App *app, const StreetResult *result, Rect *rect) {
    StreetView *view = view_of(app);
    Result *costs = result_new(result ? result->street->currency : NULL);
    Table table = result ? layout_table(describe_street_costs(costs->top, result), TO_SCREEN) : listed_homes(app);
    result_free(costs);
    int rows = (int)(table.count / table.columns);
    view->list = rect_top(rect, int_min(rows, result ? int_max(4, rect->h / 4) : rect->h));
    view->list_first = scroll_to(0, view->selected, rows - 1, view->list.h - 1);
    chart_table(&app->canvas, view->list, &table, view->selected);
    table_free(&table);
}

static Result *answer_of(const StreetResult *result) {
    Result *answer = result_new(result->street->currency);
    describe_street_answer(answer->top, result);
    return answer;
}

static void draw_answer(App *app, const StreetResult *result, Rect *rect) {
    Result *answer = answer_of(result);
    rect_top(rect, rect->h >= LINES_FOR_LESSON
                       ? canvas_wrap(&app->canvas, rect_inset(*rect, 1), ROLE_DIM, STREET_LESSON)
                       : 0);
    answer_draw(&app->canvas, rect, answer->top, 7);
    result_free(answer);
    draw_homes(app, result, rect);
    const char *assumed = result->street->dwellings[view_of(app)->selected].assumed;
    rect_top(rect, assumed ? canvas_wrap(&app->canvas, rect_inset(*rect, 1), ROLE_DIM, assumed) : 0);
}

static void draw_panel_tabs(App *app, Rect line, StreetPanel shown) {
    static const char *const names[PANEL_COUNT] = {"Load and price", "Game and splits", "Sizes", "Costs"};
    Pen pen = pen_at(&app->canvas, rect_inset(line, 1), 0);
    pen_write(&pen, ROLE_KEY, "Tab");
    for (StreetPanel panel = 0; panel < PANEL_COUNT; panel++) {
        pen.x += 2;
        pen_write(&pen, panel == shown ? ROLE_SELECTED : ROLE_DIM, panel == shown ? "[%s]" : " %s ", names[panel]);
    }
    app_add_hotspot(app, (Rect){line.x, line.y, pen.x - line.x, line.h}, key_first("tab"));
}

static void draw_panels(App *app, const StreetResult *result, Rect rect) {
    StreetView *view = view_of(app);
    view->all_panels = rect.h >= LINES_FOR_ALL_PANELS;
    if (view->all_panels) {
        for (StreetPanel panel = 0; panel < PANEL_COUNT; panel++) {
            int lines = panel == PANEL_LOAD ? rect.h / 3 : rect.h / (PANEL_COUNT - (int)panel);
            street_draw_panel(&app->canvas, rect_top(&rect, lines), result, panel, view->selected, view->way);
        }
    } else {
        StreetPanel panel = result->with[WAY_EQUILIBRIUM] ? view->panel : PANEL_GAME;
        draw_panel_tabs(app, rect_top(&rect, 1), panel);
        street_draw_panel(&app->canvas, rect, result, panel, view->selected, view->way);
    }
}

static void draw(App *app, Rect rect) {
    StreetView *view = view_of(app);
    view->list = (Rect){0};
    if (!shows_street(app)) {
        rect_top(&rect, 1);
        rect_top(&rect, canvas_wrap(&app->canvas, rect_inset(rect, 1), ROLE_TITLE, STREET_LESSON));
        canvas_wrap(
            &app->canvas, rect_inset(rect, 1), ROLE_TEXT,
            "\nThis file is one home. A street is a file that lists several.\n\n"
            "y lets this home join the example street, as you have it here.\n\n"
            "Enter opens the example street, whose homes you can edit, count and equip. \"man offpeak-street\" shows "
            "how to list your own.");
        return;
    }
    study_draw_status(app, &view->study, &rect);
    const StreetResult *result = result_of(app);
    if (shows_home(app)) {
        street_draw_home(&app->canvas, rect, result, view->selected, view->way);
    } else if (result) {
        draw_answer(app, result, &rect);
        draw_panels(app, result, rect);
    } else if (!view->joined) {
        Rect list = rect;
        rect_top(&list, view->study.state.busy && !view->study.result ? 6 : 0);
        draw_homes(app, NULL, &list);
    }
    study_draw_veil(app, &view->study, rect, "What would these homes save by planning together?");
}

static void about(App *app, Text *out) {
    if (result_of(app)) {
        Result *answer = answer_of(result_of(app));
        answer_explain(answer->top, out);
        text_add(out, "\nBest splits: the Pareto front, of local optima.\nRole: a home that may buy, \"deciding\" in "
                      "its form, chooses its own PV, wind and battery. An owner keeps what it has.");
        result_free(answer);
    }
}

static void mouse(App *app, Key key) {
    StreetView *view = view_of(app);
    if (key.code == PRESS_CLICK && rect_holds(view->list, key.x, key.y) && key.y > view->list.y) {
        int clicked = view->list_first + key.y - view->list.y - 1;
        view->home_open = clicked == view->selected && has_solution(app);
        view->selected = clicked;
    }
}

/* That of the charts in view. */
static Table table(App *app) {
    const StreetView *view = view_of(app);
    const StreetResult *result = result_of(app);
    if (!result) {
        return (Table){0};
    }
    static const char *const names[PANEL_COUNT] = {"slots", "front", "sizes_by_price", "costs_by_round"};
    Result *described = describe_street(result);
    describe_street_rounds(described->top, result);
    described->csv = part_find(described->top, view->all_panels || view->home_open ? "rows" : names[view->panel]);
    return layout_take_csv(described);
}

const Screen screen_street = {.key = "7",
                              .actions = ACTION_LIST("Street", ACTIONS),
                              .state_size = sizeof(StreetView),
                              .own_headline = true,
                              .draw = draw,
                              .sync = sync_screen,
                              .mouse = mouse,
                              .table = table,
                              .close = close_view,
                              .about = about};
