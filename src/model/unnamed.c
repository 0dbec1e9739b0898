#include "offpeak/model/unnamed.h"

#include "offpeak/base/number.h"
#include "offpeak/model/scenario.h"

#include <string.h>

/* Prices go by their own labels, and all else by the part of the home. */
static const char *changed_thing(const Setting *setting, Arena *arena) {
    Setting change;
    const Section *table = option_change(setting, arena, &change) ? section_find(change.section) : NULL;
    const Field *field = table == &section_grid ? section_field(table, change.key) : NULL;
    return field ? field->label : !table ? NULL : table == &section_series ? section_tariff.label : table->label;
}

static Label later_title(const Setting *settings, size_t count, const char *section) {
    Arena arena = {0};
    const char *first = NULL;
    const Section *ending = NULL;
    bool more = false;
    for (const Setting *setting = settings; setting < settings + count; setting++) {
        if (setting->key && text_equal(setting->section, section)) {
            const char *thing = changed_thing(setting, &arena);
            more = more || (first && thing && !text_equal(first, thing));
            first = first ? first : thing;
            ending = text_equal(setting->key, "without")
                         ? section_find(arena_slice(&arena, setting->value, strcspn(setting->value, ", ")))
                         : ending;
        }
    }
    arena_free(&arena);
    return first    ? label_format(more || ending ? "%s and more change" : "%s changes", first)
           : ending ? label_format("%s ends", ending->label)
                    : label_format("%s", section_later.label);
}

Label unnamed_title(const Setting *settings, size_t count, const char *section) {
    const Section *table = section_find(section);
    const char *id = strchr(section, '.');
    if (table == &section_later) {
        return later_title(settings, count, section);
    }
    const char *number = table && id && text_starts(id + 1, UNNAMED_ID) ? id + 1 + strlen(UNNAMED_ID) : NULL;
    if (!number || number[strspn(number, "0123456789")]) {
        return (Label){""};
    }
    for (const Setting *setting = settings; table == &section_offer && setting < settings + count; setting++) {
        double price = 0;
        if (setting->key && text_equal(setting->section, section) && text_equal(setting->key, "import_price") &&
            number_parse(setting->value, &price)) {
            return label_format("%s at %s", table->label, number_price(price).text);
        }
    }
    return label_format("%s%s%s", table->label, *number ? " " : "", number);
}
