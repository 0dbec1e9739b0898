#include "offpeak/view/describe/contenders.h"

#include "offpeak/view/plain_words.h"

#include <math.h>
#include <string.h>

static const char *setting_in(const Contender *contender, const Setting *setting) {
    return contender->document ? document_get(contender->document, setting->section, setting->key) : NULL;
}

/* Adds each setting of contender `own` that no earlier one has, unless all agree on it, to every row. */
static void add_differences(Part *table, const Contender *contenders, size_t count, size_t own) {
    size_t setting_count = 0;
    const Document *document = contenders[own].document;
    const Setting *settings = document ? document_settings(document, &setting_count) : NULL;
    for (size_t s = 0; s < setting_count; s++) {
        bool listed = !settings[s].key;
        bool differs = false;
        for (size_t c = 0; !listed && c < count; c++) {
            const char *value = setting_in(&contenders[c], &settings[s]);
            listed = c < own && value;
            differs = differs || (contenders[c].document && (!value || strcmp(value, settings[s].value) != 0));
        }
        if (!differs || listed) {
            continue;
        }
        const Section *section = section_find(settings[s].section);
        const Field *field = section ? section_field(section, settings[s].key) : NULL;
        const char *label = result_format(table->result, "%s: %s", plain_section(document, settings[s].section).text,
                                          field ? field->label : settings[s].key);
        const Contender *contender = contenders;
        for (Part *row = table->first; row; row = row->next, contender++) {
            const char *value = setting_in(contender, &settings[s]);
            part_only(part_text(row, NULL, label, value ? value : "–"), TO_TEXT);
            value =
                value ? plain_value(document, settings[s].section, settings[s].key, value, &table->result->arena) : "–";
            part_only(part_text(row, NULL, label, value), TO_SCREEN);
        }
    }
}

static const Setting CURRENCY = {.section = "scenario", .key = "currency"};

static bool currencies_differ(const Contender *contenders, size_t count) {
    const char *first = NULL;
    bool differ = false;
    for (size_t c = 0; c < count; c++) {
        const char *own = setting_in(&contenders[c], &CURRENCY);
        first = first ? first : own;
        differ = differ || (own && !text_equal(own, first));
    }
    return differ;
}

/* Scripts know a row of the CSV, which is laid out as text, by its first words. Only the screen has the newer ones. */
static void add_reworded(Part *row, const char *label, const char *csv_label, double value, Format format) {
    part_only(part_number(row, NULL, label, value, format), TO_SCREEN);
    part_only(part_number(row, NULL, csv_label, value, format), TO_TEXT);
}

static void add_figures(Part *row, const Figures *figures) {
    double known = figures->solved ? 0 : NAN;
    part_number(row, NULL, "Bill", known + figures->bill, AS_CENTS);
    part_number(row, NULL, "Savings", known + figures->savings.total, AS_CENTS);
    add_reworded(row, "  as a share", "  of the baseline", known + figures->savings_share, (Format){SHOW_SHARE, 1});
    add_reworded(row, "  by sun and wind", "  by generation", known + figures->savings.generation, AS_CENTS);
    add_reworded(row, "  by timing", "  by shifting", known + figures->savings.shifting, AS_CENTS);
    part_number(row, NULL, "  by the battery", known + figures->savings.battery, AS_CENTS);
    part_number(row, NULL, "Peak import, kW", known + figures->peak_import_kw, AS_NUMBER(1));
    part_number(row, NULL, "Self-sufficiency", known + figures->self_sufficiency, AS_SHARE);
    part_number(row, NULL, "Runs moved", known + figures->moved_runs, AS_COUNT);
    part_text(row, NULL, "Plan", figures->solved ? figures->verdict.text : "solving");
    part_text(row, NULL, "Data", !figures->solved ? "" : figures->synthetic ? "synthetic" : "as given");
}

/* Sums are never converted: where the currencies differ, they have no sign, and a row names each. */
Result *describe_contenders(const Contender *contenders, size_t count, const char *currency) {
    bool mixed = currencies_differ(contenders, count);
    Result *result = result_new(mixed ? NULL : currency);
    Part *table = result->csv = part_table(result->top, NULL, "");
    table->across = table->as_read = true;
    for (size_t c = 0; c < count; c++) {
        Part *row = part_row(table, NULL);
        part_text(row, NULL, "", contenders[c].title);
        part_text(row, NULL, mixed ? "Currency" : NULL, setting_in(&contenders[c], &CURRENCY));
        add_figures(row, &contenders[c].figures);
    }
    for (size_t c = 0; c < count; c++) {
        add_differences(table, contenders, count, c);
    }
    return result;
}
