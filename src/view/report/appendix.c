/* The report's appendix: the figures as calculated, the inputs by their labels, and the warnings. */
#include "offpeak/view/report/chapters.h"

#include "offpeak/base/number.h"
#include "offpeak/io/scenario/example_rates.h"
#include "offpeak/view/describe/cash_flow.h"
#include "offpeak/view/describe/comparison.h"
#include "offpeak/view/plain_words.h"

#include <ctype.h>
#include <string.h>

/* The Compare screen's own table, a few options at a time. */
static void add_comparison(Part *chapter, const Story *story) {
    enum { MOST_COLUMNS = 5 };
    const Comparison *comparison = story->findings->comparison;
    size_t tables = 1 + comparison->option_count / MOST_COLUMNS;
    size_t columns = 1 + comparison->option_count / tables;
    Part *table = NULL;
    for (size_t i = 0; i <= comparison->option_count; i++) {
        if (i % columns == 0) {
            table = part_table(chapter, NULL, i ? "More options" : "The options in full");
            table->across = true;
        }
        Part *row = part_row(table, NULL);
        row->marked = &comparison->today[i] == story->best;
        describe_candidate(row, comparison, &comparison->today[i]);
        if (i == comparison->option_count || (i + 1) % columns == 0) {
            describe_hide_empty(table);
        }
    }
    part_paragraph(table, "Smart control plans ahead around prices and weather. With timers alone, equipment runs on "
                          "its own built-in timers and thermostats.");
}

static void add_months(Part *chapter, const Story *story) {
    const Findings *findings = story->findings;
    Part *table = part_table(chapter, NULL, "Month by month");
    for (int month = 0; month <= MONTHS_A_YEAR; month++) {
        bool all = month == MONTHS_A_YEAR;
        Part *row = part_row(table, NULL);
        row->marked = all;
        part_text(row, NULL, "", all ? "A year" : month_name(month));
        for (Use use = 0; use < USE_COUNT; use++) {
            if (story_has_use(findings->today, use)) {
                part_number(row, NULL, label_format("%s, kWh", story_use_name(findings->today, use)).text,
                            all ? findings->today->use_kwh[use] : findings->today->month_kwh[use][month], AS_KWH);
            }
        }
        part_number(row, NULL, "Bill today", all ? story->today->bill : findings->today->month_bills[month], AS_MONEY);
        if (story->best) {
            part_number(row, NULL, "Bill as recommended", all ? story->best->bill : findings->after->month_bills[month],
                        AS_MONEY);
        }
    }
}

static void add_cash(Part *chapter, const Story *story) {
    Part *table = part_table(chapter, NULL, "The recommendation against today, year by year");
    describe_cash_rows(table, NULL, &story->best->appraisal, &story->best->cash_flow);
    part_paragraph(table, "%s", table->term);
}

/* With its unit, named data in quotes, and a long list cut short. */
static const char *value_words(const Story *story, const Field *field, const char *value) {
    enum { LONGEST = 240 };
    bool path = field && (field->type == FIELD_PATH || field->type == FIELD_SERIES) && !strpbrk(value, "@,(") &&
                strrchr(value, '/') && isalpha((unsigned char)value[strlen(value) - 1]);
    value = path ? strrchr(value, '/') + 1 : value;
    const char *cut = strlen(value) > LONGEST ? strchr(value + LONGEST, ' ') : NULL;
    Text words = {0};
    for (const char *at = value; *at && at != cut; at++) {
        size_t name = 0;
        while (*at == '@' && field && field->type == FIELD_SERIES &&
               (isalnum((unsigned char)at[name + 1]) || at[name + 1] == '_' || at[name + 1] == '-')) {
            name++;
        }
        text_format(&words, name ? "the data “%.*s”" : "%.*s", name ? (int)name : 1, at + (name > 0));
        at += name;
    }
    double number = 0;
    const char *unit = field && field->unit && number_parse(value, &number) ? field->unit : "";
    if (text_starts(unit, "money")) {
        text_clear(&words);
        const char *currency = story->result->currency;
        text_format(&words, "%s%s", money_exact(currency, number).text, unit + strlen("money"));
    } else if (field && field_is_share(field) && *unit) {
        text_clear(&words);
        text_format(&words, "%s%%", number_label(number * 100, 4).text);
    } else {
        text_format(&words, "%s%s", cut ? " …" : *unit ? " " : "", unit);
    }
    const char *kept = result_format(story->result, "%s", text_chars(&words));
    text_free(&words);
    return kept;
}

typedef struct {
    const char *label; /* NULL for what the client is not shown */
    const char *value;
} Input;

/* Keys that say how a file is kept, and nothing of the home. Example rates have a note on the first page. */
static bool is_internal(const char *key) {
    return text_equal(key, "format") || text_equal(key, "name") || text_equal(key, "example_rates");
}

static Input input_of(const Story *story, const Setting *setting) {
    const Section *section = section_find(setting->section);
    Setting change = *setting;
    bool changes = section_holds_changes(section) && option_change(setting, &story->result->arena, &change);
    const Section *changed = section_find(change.section);
    const Field *field = changed ? section_field(changed, change.key) : NULL;
    Label part = plain_section(story->document, change.section);
    if (is_internal(change.key) || section == &section_report) {
        return (Input){0};
    }
    const char *label = field ? field->label : result_format(story->result, "%s", change.key);
    return (Input){
        changes && !text_equal(part.text, label) ? result_format(story->result, "%s: %s", part.text, label) : label,
        !*setting->value ? "none"
        : text_equal(change.key, "without")
            ? plain_value(story->document, setting->section, setting->key, setting->value, &story->result->arena)
            : value_words(story, field, setting->value)};
}

static bool is_in_force(const Scenario *home, const Setting *setting) {
    return setting->key && scenario_setting(home, setting->section, setting->key) == setting;
}

const char *report_later_words(const Story *story, const Scenario *home, const Later *later) {
    const char *words = "";
    for (const Setting *setting = home->settings; setting < home->settings + home->setting_count; setting++) {
        if (!text_equal(setting->section, later->head.name) || !is_in_force(home, setting) ||
            text_equal(setting->key, "from") || text_equal(setting->key, "enabled")) {
            continue;
        }
        Input input = input_of(story, setting);
        if (input.label) {
            words = result_format(story->result, "%s%s%s, %s", words, *words ? "; " : "", input.label, input.value);
        }
    }
    return *words ? result_format(story->result, " (%s)", words) : "";
}

/* An option lists its own example rates, under its own section. */
static bool is_example(const Story *story, const Setting *setting) {
    Setting change = *setting;
    Arena *arena = &story->result->arena;
    bool changes = section_holds_changes(section_find(setting->section)) && option_change(setting, arena, &change);
    const Setting *list = scenario_setting(story->findings->home, changes ? setting->section : "tariff",
                                           changes ? "tariff.example_rates" : "example_rates");
    return list && (text_equal(change.section, "grid") || text_equal(change.section, "tariff")) &&
           *example_rates_words(list->value, change.key, arena);
}

static void add_input(Part *row, const Story *story, const Setting *setting, Input input, bool first) {
    part_text(row, NULL, "Part of the home",
              !first ? ""
              : section_find(setting->section) == &section_series
                  ? label_format("The data “%.28s”", strchr(setting->section, '.') + 1).text
                  : plain_section(story->document, setting->section).text);
    part_text(row, NULL, "Input", input.label);
    part_text(row, NULL, "Value",
              result_format(story->result, "%s%s", input.value, is_example(story, setting) ? " (example)" : ""));
}

/* Section by section, since an override stands after all the file's settings. */
static void add_inputs(Part *chapter, const Story *story) {
    const Scenario *home = story->findings->home;
    const Setting *end = home->settings + home->setting_count;
    Part *table = part_table(chapter, NULL, "What was given");
    for (const Setting *opener = home->settings; opener < end; opener++) {
        bool first = true;
        for (const Setting *setting = home->settings; setting < end; setting++) {
            if (text_equal(setting->section, opener->section) && setting < opener) {
                break;
            }
            bool listed = text_equal(setting->section, opener->section) && is_in_force(home, setting);
            Input input = listed ? input_of(story, setting) : (Input){0};
            if (input.label) {
                add_input(part_row(table, NULL), story, setting, input, first);
                first = false;
            }
        }
    }
}

static void add_warnings(Part *chapter, const Story *story, bool notes) {
    const Diagnostics *all = &story->findings->notes;
    Part *list = NULL;
    for (const Diagnostic *item = all->items; item && item < all->items + all->count; item++) {
        if (item->is_note == notes) {
            Text words = {0};
            Diagnostic told = *item;
            const Setting *examples =
                told.origin.key && strstr(told.origin.key, "example_rates")
                    ? scenario_setting(story->findings->home, told.origin.section, told.origin.key)
                    : NULL;
            if (examples) {
                /* That warning itself tells the consultant how to be rid of it. */
                Arena *arena = &story->result->arena;
                told.message = arena_format(arena, "we made up examples for %s",
                                            example_rates_words(examples->value, NULL, arena));
                told.origin.key = NULL;
            }
            plain_message(story->document, &told, &words);
            list = list ? list : part_group(chapter, NULL, notes ? "What was done with the data" : "Warnings");
            part_line(list, "%s%s.", item->severity == DIAG_ERROR ? "A part of this report is left out. " : "",
                      text_chars(&words));
            text_free(&words);
        }
    }
}

void report_appendix(Part *top, const Story *story) {
    Part *chapter = part_group(top, NULL, "Appendix: figures and inputs");
    if (story->today && story->findings->comparison->option_count > 0) {
        add_comparison(chapter, story);
    }
    if (story->today) {
        add_months(chapter, story);
    }
    if (story->best) {
        add_cash(chapter, story);
    }
    add_inputs(chapter, story);
    add_warnings(chapter, story, true);
    add_warnings(chapter, story, false);
}
