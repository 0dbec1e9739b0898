#include "offpeak/io/scenario/example_rates.h"

#include <string.h>

static const char *key_of(const char *label) {
    static const char *const keys[][2] = {{"Standing charge a day", "standing_charge_per_day"},
                                          {"Fixed charge a month", "standing_charge_per_month"}};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (text_equal(label, keys[i][0])) {
            return keys[i][1];
        }
    }
    if (strcasestr(label, "export")) {
        return strcasestr(label, "price") ? "export_price" : NULL;
    }
    return strcasestr(label, "price") && !strcasestr(label, "market") ? "import_price" : NULL;
}

static char *listed(const Document *document, Arena *arena) {
    const char *labels = document_get(document, "tariff", "example_rates");
    return labels ? arena_text(arena, labels) : NULL;
}

void example_rates_strike(Document *document, const char *key) {
    Arena arena = {0};
    Text kept = {0};
    bool found = false;
    for (char *rest = listed(document, &arena); rest;) {
        const char *label = text_trim(strsep(&rest, "/"));
        if (key_of(label) && strcmp(key_of(label), key) == 0) {
            found = true;
        } else {
            text_format(&kept, "%s%s", kept.length ? " / " : "", label);
        }
    }
    if (found && kept.length > 0) {
        document_set(document, "tariff", "example_rates", kept.chars);
    } else if (found) {
        document_unset(document, "tariff", "example_rates");
    }
    text_free(&kept);
    arena_free(&arena);
}

const char *example_rates_words(const char *labels, const char *key, Arena *arena) {
    const char *words = "";
    for (char *rest = labels ? arena_text(arena, labels) : NULL; rest;) {
        const char *label = text_trim(strsep(&rest, "/"));
        if (*label && (!key || (key_of(label) && text_equal(key_of(label), key)))) {
            words = arena_format(arena, "%s%s“%s”", words, *words ? ", " : "", label);
        }
    }
    return words;
}

const char *example_rates_first_key(const Document *document) {
    Arena arena = {0};
    const char *key = NULL;
    for (char *rest = listed(document, &arena); rest && !key;) {
        key = key_of(text_trim(strsep(&rest, "/")));
    }
    arena_free(&arena);
    return key;
}
