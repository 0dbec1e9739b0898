#include "offpeak/view/plain_words.h"

#include "offpeak/base/number.h"
#include "offpeak/io/scenario/data_files.h"
#include "offpeak/io/scenario/example_rates.h"
#include "offpeak/model/unnamed.h"

#include <ctype.h>
#include <string.h>

#define SERIES_WORD "[series.ID]"

/* A section, a key or both, as a message names them. */
typedef struct {
    Label section;
    const Field *field;
    size_t length; /* 0 for none */
    bool bare;     /* a key without its section */
} Mention;

Label plain_section(const Document *document, const char *section) {
    const Section *table = section_find(section);
    const char *id = strchr(section, '.');
    const char *mode = table == &section_room ? document_get(document, section, "mode") : NULL;
    if (mode && text_equal(mode, "cool")) {
        return label_format("Air conditioner");
    }
    if (!table || !id || strcmp(id, ".ID") == 0) {
        return label_format("%s", !table ? section : table == &section_grid ? section_tariff.label : table->label);
    }
    const char *name = document_get(document, section, table == &section_series ? "file" : "name");
    if (table == &section_series && !name && text_starts(id, ".tariff-")) {
        return label_format("%s's %s", section_tariff.label, id + strlen(".tariff-"));
    }
    const Preset *preset = section_preset(table, document_get(document, section, "preset"));
    if (name && *name) {
        return label_format("%s", table == &section_series ? basename(name) : name);
    }
    size_t count = 0;
    const Setting *settings = document_settings(document, &count);
    Label title = unnamed_title(settings, count, section);
    if (*title.text && !preset) {
        return title;
    }
    return preset || table == &section_appliance ? label_format("%s", preset ? preset->label : id + 1)
                                                 : label_format("%s: %s", table->label, id + 1);
}

const char *plain_formula(const char *formula, Arena *arena) {
    char *plain = arena_text(arena, formula);
    for (char *at = plain; (at = strchr(at, '@'));) {
        size_t length = text_starts(at, "@tariff-") ? strlen("@tariff-") : 1;
        memmove(at, at + length, strlen(at + length) + 1);
    }
    return plain;
}

static Label word_at(const char *text) {
    size_t length = strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789_");
    bool file = text[length] == '.' && isalnum((unsigned char)text[length + 1]);
    return label_format("%.*s", file ? 0 : (int)length, text);
}

static Mention mention_section(const char *text) {
    size_t length = strcspn(text, "] ");
    Mention mention = {.section = label_format("%.*s", (int)length - 1, text + 1)};
    const Section *table = text[length] == ']' ? section_find(mention.section.text) : NULL;
    if (table) {
        Label key = text[length + 1] == ' ' ? word_at(text + length + 2) : (Label){""};
        mention.field = section_field(table, key.text);
        mention.length = length + 1 + (mention.field ? 1 + strlen(key.text) : 0);
    }
    return mention;
}

/* Only a word with an underscore is surely a key. */
static Mention mention_key(const char *text, const char *section) {
    Label key = word_at(text);
    if (!strchr(key.text, '_')) {
        return (Mention){0};
    }
    const Section *table = strstr(text, SERIES_WORD) ? &section_series : section ? section_find(section) : NULL;
    bool own = table && section_field(table, key.text);
    for (size_t i = 0; !table || !section_field(table, key.text); i++) {
        if (!(table = section_at(i))) {
            return (Mention){0};
        }
    }
    return (Mention){label_format("%s", own && table != &section_series ? section : table->name),
                     section_field(table, key.text), strlen(key.text), true};
}

static Mention mention_at(const char *whole, const char *at, const char *section) {
    bool begins = at == whole || at[-1] == ' ' || at[-1] == '(';
    return !begins ? (Mention){0} : *at == '[' ? mention_section(at) : mention_key(at, section);
}

static void drop_article(Text *out) {
    for (size_t length = 3; length <= 4; length++) {
        if (out->length >= length && strcmp(out->chars + out->length - length, length == 3 ? " a " : " an ") == 0) {
            out->length -= length - 1;
            out->chars[out->length] = '\0';
        }
    }
}

void plain_text(const Document *document, const char *section, const char *text, Text *out) {
    for (const char *at = text; *at;) {
        Mention mention = mention_at(text, at, section);
        if (mention.length == 0) {
            text_add_slice(out, at, 1);
        } else if (text_starts(at, SERIES_WORD)) {
            drop_article(out);
            text_add(out, "\"How it is read\"");
            mention.length = strlen(SERIES_WORD);
        } else if (!mention.field) {
            drop_article(out);
            text_format(out, "\"%s\"", plain_section(document, mention.section.text).text);
        } else {
            text_format(out, "\"%s\"%s%s", mention.field->label, mention.bare ? "" : " under ",
                        mention.bare ? "" : plain_section(document, mention.section.text).text);
        }
        at += mention.length ? mention.length : 1;
    }
}

void plain_reword(Text *words) {
    if (strchr(text_chars(words), '[')) {
        Document *none = document_parse("", "");
        Text plain = {0};
        plain_text(none, NULL, words->chars, &plain);
        document_free(none);
        text_free(words);
        *words = plain;
    }
}

static const Field *field_at(Origin origin) {
    const Section *table = origin.section && origin.key ? section_find(origin.section) : NULL;
    return table ? section_field(table, origin.key) : NULL;
}

void plain_key(const Document *document, const char *section, const char *key, Text *out) {
    Arena arena = {0};
    Setting change = {.section = section, .key = key};
    text_add(out, plain_section(document, section).text);
    if (section_holds_changes(section_find(section)) && option_change(&(Setting){.key = key}, &arena, &change)) {
        text_format(out, ", %s", plain_section(document, change.section).text);
    }
    const Field *field = field_at((Origin){.section = change.section, .key = change.key});
    text_format(out, "%s%s", key ? ", " : "", field ? field->label : key ? change.key : "");
    arena_free(&arena);
}

static const char *parts_words(const Document *document, const char *sections, Arena *arena) {
    const char *words = "";
    for (char *rest = arena_text(arena, sections); rest;) {
        words = arena_format(arena, "%s%s%s", words, *words ? ", " : "",
                             plain_section(document, text_trim(strsep(&rest, ","))).text);
    }
    return words;
}

static const char *stages_words(const char *value, Arena *arena) {
    Text complaint = {0};
    StageList stages = {0};
    const char *words = stages_parse(&(Phrase){value, arena, &complaint}, &stages) ? "" : value;
    for (size_t i = 0; words != value && i < stages.count; i++) {
        words = arena_format(arena, "%s%s%s kW for %d min", words, i ? ", " : "",
                             number_label(stages.items[i].power_kw, 4).text, stages.items[i].minutes);
    }
    text_free(&complaint);
    return words;
}

const char *plain_value(const Document *document, const char *section, const char *key, const char *value,
                        Arena *arena) {
    Setting change = {.section = section, .key = key};
    if (section_holds_changes(section_find(section))) {
        option_change(&(Setting){.key = key}, arena, &change);
    }
    const Field *field = field_at((Origin){.section = change.section, .key = change.key});
    return !field                              ? value
           : text_equal(field->key, "without") ? parts_words(document, value, arena)
           : field->type == FIELD_STAGES       ? stages_words(value, arena)
           : field->type == FIELD_SERIES       ? plain_formula(value, arena)
                                               : value;
}

const char *plain_label(const Document *document, const char *section, const Field *field, Arena *arena) {
    Label part = plain_section(document, section);
    return text_starts(field->label, part.text) ? field->label : arena_format(arena, "%s: %s", part.text, field->label);
}

void plain_message(const Document *document, const Diagnostic *diagnostic, Text *out) {
    Origin origin = diagnostic->origin;
    const Field *field = field_at(origin);
    const char *message = diagnostic->message;
    bool begins_with_file = origin.section && memchr(message, '.', strcspn(message, " ")) &&
                            isalpha((unsigned char)message[strcspn(message, " ") - 1]);
    if (begins_with_file) {
        plain_text(document, origin.section, message, out);
        return;
    }
    if (field && section_find(origin.section) == &section_series &&
        (field->type == FIELD_PATH || text_equal(field->key, "values"))) {
        text_format(out, "%s: ", plain_section(document, origin.section).text);
    } else if (field && text_starts(field->label, plain_section(document, origin.section).text)) {
        text_format(out, "%s: ", field->label);
    } else if (origin.section) {
        plain_key(document, origin.section, origin.key, out);
        text_add(out, ": ");
    } else if (origin.file) {
        text_format(out, "%s%s: ", basename(origin.file),
                    origin.line ? label_format(", line %d", origin.line).text : "");
    }
    plain_text(document, origin.section, message, out);
}

/* The last key of a series that the advice names before `end`. */
static const Field *reading_key(const char *advice, const char *end) {
    const Field *found = section_field(&section_series, "column");
    for (const char *at = advice; at < end; at++) {
        const Field *field = *at == ' ' ? section_field(&section_series, word_at(at + 1).text) : NULL;
        found = field && strcmp(field->key, "file") != 0 ? field : found;
    }
    return found;
}

Remedy plain_remedy(const Document *document, const Diagnostic *diagnostic) {
    Origin origin = diagnostic->origin;
    const Setting *user = !origin.section && origin.file ? data_file_user(document, origin.file) : NULL;
    origin = user ? (Origin){.section = user->section, .key = user->key} : origin;
    const char *example =
        origin.key && text_equal(origin.key, "example_rates") ? example_rates_first_key(document) : NULL;
    if (example) {
        origin = (Origin){.section = section_field(&section_grid, example) ? "grid" : "tariff", .key = example};
    }
    Remedy remedy = {label_format("%s", origin.section ? origin.section : ""), field_at(origin), NULL};
    const char *message = diagnostic->message;
    const char *advice = strchr(message, ';')   ? strchr(message, ';')
                         : strchr(message, '?') ? strchr(message, '?')
                                                : message + strlen(message);
    for (const char *at = advice; *at; at++) {
        Mention mention = mention_at(message, at, origin.section);
        if (mention.length > 0 && section_find(mention.section.text) != &section_series) {
            mention.section.text[strlen(mention.section.text) - (strstr(mention.section.text, ".ID") ? 3 : 0)] = '\0';
            return (Remedy){mention.section, mention.field, NULL};
        }
        if (mention.length > 0) {
            remedy.reading = mention.field ? mention.field : reading_key(advice, at);
            return remedy;
        }
    }
    remedy.reading = user ? reading_key(advice, message + strlen(message)) : NULL;
    return remedy;
}
