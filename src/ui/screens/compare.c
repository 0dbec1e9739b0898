/* The Compare screen: the home today beside its options, with a verdict. */
#include "offpeak/ui/screens/compare.h"

#include "offpeak/base/number.h"
#include "offpeak/io/scenario/options/option_edits.h"
#include "offpeak/ui/chosen_home.h"
#include "offpeak/ui/report.h"
#include "offpeak/ui/screens/compare_adding.h"
#include "offpeak/ui/screens/compare_date.h"
#include "offpeak/ui/screens/compare_pins.h"
#include "offpeak/ui/screens/compare_year.h"
#include "offpeak/ui/widgets/form.h"
#include "offpeak/ui/widgets/pickers.h"
#include "offpeak/view/describe/comparison.h"
#include "offpeak/view/render/layout.h"

#include <string.h>

typedef enum { VIEW_OPTIONS, VIEW_HOW_SURE, VIEW_CASH_FLOW, VIEW_DATE, VIEW_WITHOUT } CompareView;

typedef struct {
    Study years;
    Study date;
    CompareView view;
    Text known;         /* the options' sections when last seen, each between brackets */
    const Screen *left; /* for the view without parts */
    int row;
} CompareState;

typedef struct {
    ComparisonRequest request;
    Order *order;
} Request;

static void post(const ComparisonRequest *request, Comparison *comparison) {
    order_post(((const Request *)request)->order, comparison);
}

static void *work(Order *order) {
    Request request = {
        {&order->source.source, .evaluator = order->evaluator, .progress = order->progress, .interim = post}, order};
    return comparison_study(&request.request, &order->diags);
}

static void free_result(void *result) {
    comparison_free(result);
}

static const StudyKind KIND = {work, free_result, 0, .of_day = false};

static CompareState *state(App *app) {
    return app_state(app, &screen_compare);
}

/* One option more than before is the one just added, wherever that was done. */
static void notice_new_option(App *app) {
    CompareState *compare = state(app);
    Arena arena = {0};
    Text all = {0};
    NameList sections = edit_variant_sections(app->document, &arena);
    const char *newest = NULL;
    size_t unknown = 0;
    for (size_t i = 0; i < sections.count; i++) {
        const char *marked = arena_format(&arena, "[%s]", sections.items[i]);
        bool known = strstr(text_chars(&compare->known), marked);
        newest = known ? newest : sections.items[i];
        unknown += !known;
        text_add(&all, marked);
    }
    if (unknown == 1) {
        text_clear(&app->selected);
        text_add(&app->selected, newest);
    }
    text_free(&compare->known);
    compare->known = all;
    arena_free(&arena);
}

static void sync_screen(App *app, bool shown) {
    CompareState *compare = state(app);
    notice_new_option(app);
    compare->view = shown ? compare->view : VIEW_OPTIONS;
    DateColumns columns = compare->view == VIEW_WITHOUT ? DATE_WITHOUT_PARTS : DATE_OF_OPTIONS;
    study_sync(app, &compare->years, &KIND, NULL, shown && compare->view < VIEW_DATE);
    study_sync(app, &compare->date, &compare_date_kind, &columns, shown && compare->view >= VIEW_DATE);
}

static void close_screen(App *app) {
    CompareState *compare = state(app);
    study_close(&compare->years);
    study_close(&compare->date);
    text_free(&compare->known);
}

void compare_without(App *app, int direction) {
    (void)direction;
    CompareState *compare = state(app);
    if (app->screen == &screen_compare && compare->view == VIEW_WITHOUT) {
        compare->view = VIEW_OPTIONS;
        app_show(app, compare->left);
    } else if (app->plan && !compare_date_has_parts(app->plan->problem)) {
        app_say(app, ROLE_DIM,
                "This home has no battery, no panels and nothing to move, so there is nothing to take out.");
    } else {
        compare->view = VIEW_WITHOUT;
        compare->left = app->screen;
        app_show(app, &screen_compare);
    }
}

static bool shows_all(App *app) {
    return state(app)->view != VIEW_WITHOUT;
}

void compare_design(App *app, Design design) {
    state(app)->view = VIEW_OPTIONS;
    compare_add_design(app, design);
    app_show(app, &screen_compare);
}

/* Among the document's options, which outlast a result and its errors; NO_INDEX where there are none. */
static int selected_index(App *app, NameList sections) {
    const CompareState *compare = state(app);
    const Comparison *comparison = compare->years.result;
    const char *named = comparison && comparison->nearest ? comparison->nearest->variant.section : "";
    int index = sections.count ? 0 : NO_INDEX;
    for (size_t i = 0; i < sections.count; i++) {
        if (text_equal(sections.items[i], text_chars(&app->selected))) {
            return (int)i;
        }
        index = text_equal(sections.items[i], named) ? (int)i : index;
    }
    return index;
}

/* From now on it stays selected, whatever the verdict. "" where there is none. */
static const char *select_by(App *app, int steps) {
    Arena arena = {0};
    NameList sections = edit_variant_sections(app->document, &arena);
    int index = int_clamp(selected_index(app, sections) + steps, 0, (int)sections.count - 1);
    Text *selected = &app->selected;
    text_clear(selected);
    text_add(selected, sections.count ? sections.items[index] : "");
    arena_free(&arena);
    return text_chars(selected);
}

static const Candidate *selected_candidate(App *app, const Comparison *comparison) {
    Arena arena = {0};
    NameList sections = edit_variant_sections(app->document, &arena);
    int index = selected_index(app, sections);
    const Candidate *found = NULL;
    for (size_t i = 0; index != NO_INDEX && i < comparison->option_count; i++) {
        found =
            text_equal(comparison->options[i].variant.section, sections.items[index]) ? &comparison->options[i] : found;
    }
    arena_free(&arena);
    return found;
}

static bool has_options(App *app) {
    return state(app)->known.length > 0 && state(app)->view < VIEW_DATE;
}

static bool has_cash_flows(App *app) {
    return state(app)->known.length > 0 && state(app)->view != VIEW_WITHOUT;
}

static void move(App *app, int direction) {
    select_by(app, direction);
}

static void scroll(App *app, int direction) {
    state(app)->row = int_max(0, state(app)->row + direction);
}

static void add(App *app, int direction) {
    (void)direction;
    form_close(app);
    state(app)->view = VIEW_OPTIONS;
    app_review(app);
    compare_add(app, select_by(app, 0));
}

static void edit(App *app, int direction) {
    (void)direction;
    form_open(app, select_by(app, 0), "price", NO_INDEX);
}

static void add_change(App *app, int direction) {
    (void)direction;
    const char *section = select_by(app, 0);
    if (section_find(section) == &section_option) {
        pick_change(app, section);
    } else {
        form_open(app, section, NULL, NO_INDEX);
    }
}

static void remove_option(App *app, int direction) {
    (void)direction;
    document_remove_section(app->document, select_by(app, 0));
    app_edited(app);
    app_say(app, ROLE_TEXT, "The option is removed; u brings it back.");
}

static void try_option(App *app, int direction) {
    (void)direction;
    Arena arena = {0};
    const char *section = select_by(app, 0);
    VariantList variants = app->scenario ? variants_of(app->scenario, &arena) : (VariantList){0};
    for (size_t i = 0; i < variants.count; i++) {
        if (text_equal(variants.items[i].section, section)) {
            compare_try(app, &variants.items[i]);
            break;
        }
    }
    arena_free(&arena);
}

static void show_option(App *app, int direction) {
    const char *section = select_by(app, 0);
    if (section_find(section) == &section_option) {
        chosen_set(app, section);
    } else {
        try_option(app, direction);
    }
}

static bool shows_years(App *app) {
    return state(app)->view < VIEW_DATE && !app_is_street(app);
}

static void edit_assumptions(App *app, int direction) {
    (void)direction;
    form_open(app, state(app)->view == VIEW_HOW_SURE ? section_compare.name : section_finance.name, NULL, NO_INDEX);
}

static void next_view(App *app, int direction) {
    (void)direction;
    CompareState *compare = state(app);
    compare->view = compare->view == VIEW_OPTIONS    ? VIEW_HOW_SURE
                    : compare->view == VIEW_HOW_SURE ? VIEW_DATE
                                                     : VIEW_OPTIONS;
    compare->row = 0;
}

static void toggle_cash_flow(App *app, int direction) {
    (void)direction;
    CompareState *compare = state(app);
    compare->view = compare->view == VIEW_CASH_FLOW ? VIEW_OPTIONS : VIEW_CASH_FLOW;
    compare->row = 0;
}

static void stop(App *app, int direction) {
    (void)direction;
    study_toggle(&state(app)->years);
}

static const Action ACTIONS[] = {
    {NULL, "a", "add", "Add a quote, another tariff, a copy or any other option", add, NULL},
    {"left h", "right l", NULL, "Select an option", move, has_options},
    {NULL, "enter", "edit", "Edit the option", edit, has_options},
    {NULL, "tab", "how sure", "Switch between the options, how sure one is, and this date", next_view, NULL},
    {NULL, "g", "show", "Show the option on every screen", show_option, has_options},
    {NULL, "R", "report", "Write the consultant's report for a client as HTML, or stop making it", report_toggle,
     shows_years},
    {NULL, "y", "years", "Show the option's cash flow, year by year and item by item, or go back", toggle_cash_flow,
     has_cash_flows},
    {NULL, "e", "assumptions", "Edit the finance, or under how sure the ranges", edit_assumptions, NULL},
    {NULL, "m", "more", "Have the option change something more", add_change, has_options},
    {NULL, "d del", "remove", "Remove the option", remove_option, has_options},
    {NULL, "G", NULL, "Make today's home as the option has it, once it is bought", try_option, has_options},
    {"up k", "down j", NULL, "Move through the rows", scroll, NULL},
    {NULL, "esc", NULL, "Stop the work, or start it again", stop, NULL},
};

static Table table(App *app) {
    const CompareState *compare = state(app);
    if (compare->view >= VIEW_DATE) {
        return compare_date_table(&compare->date);
    }
    const Comparison *comparison = compare->years.result;
    Result *result = !comparison                       ? NULL
                     : compare->view == VIEW_CASH_FLOW ? describe_cash_flows(comparison, NULL)
                                                       : describe_comparison(comparison, NULL);
    Table rows = result ? layout_csv(result) : (Table){0};
    result_free(result);
    return rows;
}

static const char *hint(App *app) {
    const CompareState *compare = state(app);
    return compare_has_unpinned(app) ? "Today includes your changes since the pin; p keeps them as an option instead."
           : !compare->years.result && compare->years.diags.errors > 0 ? "Tab compares this date alone."
           : compare->known.length == 0 ? "Press a to enter a quote or another tariff. Or change the home and press p, "
                                          "to keep the changes as an "
                                          "option; w tries it without its battery, PV or shifting."
                                        : NULL;
}

static void draw(App *app, Rect rect) {
    CompareState *compare = state(app);
    if (compare->view >= VIEW_DATE) {
        if (compare->view == VIEW_WITHOUT) {
            canvas_wrap(&app->canvas, rect_inset(rect_bottom(&rect, 1), 1), ROLE_KEY,
                        "w goes back. Nothing was changed.");
        }
        compare_date_draw(app, &compare->date, &compare->row, rect);
        return;
    }
    study_draw_status(app, &compare->years, &rect);
    const char *words = hint(app);
    if (words) {
        canvas_wrap(&app->canvas, rect_inset(rect_bottom(&rect, canvas_lines(words, rect.w - 2)), 1), ROLE_KEY, words);
    }
    const Comparison *comparison = compare->years.result;
    if (comparison && compare->view == VIEW_OPTIONS) {
        compare_draw_options(&app->canvas, rect, comparison, selected_candidate(app, comparison), &compare->row);
    } else if (comparison && compare->view == VIEW_CASH_FLOW) {
        compare_draw_cash_flow(&app->canvas, rect, comparison, selected_candidate(app, comparison), &compare->row);
    } else if (comparison) {
        compare_draw_option(&app->canvas, rect, comparison, selected_candidate(app, comparison), &compare->row);
    }
    study_draw_veil(app, &compare->years, rect, "Which option pays best?");
}

static void about(App *app, Text *out) {
    (void)app;
    text_add(out, "Worth is the net present value (NPV): all that an option saves less all that it costs, with later "
                  "years counting for less. \"Pays for itself in\" adds up the years as they come: the simple payback. "
                  "\"With interest\" counts later years for less: the discounted payback. Smart control plans ahead "
                  "around prices and weather; with timers alone, equipment follows its own clock and thermostat.");
}

const Screen screen_compare = {.key = "c",
                               .actions = ACTION_LIST("Compare", ACTIONS),
                               .own_headline = true,
                               .state_size = sizeof(CompareState),
                               .draw = draw,
                               .sync = sync_screen,
                               .table = table,
                               .close = close_screen,
                               .about = about,
                               .shows_all = shows_all};
