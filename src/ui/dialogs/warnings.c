#include "offpeak/ui/dialogs/warnings.h"

#include "offpeak/ui/dialogs/controlled_load.h"
#include "offpeak/ui/dialogs/series_picker.h"
#include "offpeak/ui/widgets/dialog.h"
#include "offpeak/ui/widgets/form.h"
#include "offpeak/view/plain_words.h"

/* In the order in which they are listed. */
typedef enum { STANDING_ERROR, STANDING_WARNING, STANDING_NOTE, STANDING_DISMISSED, STANDINGS } Standing;

static const char *const TITLES[STANDINGS] = {"Error", "Warning", "Note", "Dismissed"};

static Standing standing_of(const App *app, const Diagnostic *item) {
    return item->severity == DIAG_ERROR ? STANDING_ERROR
           : item->is_note              ? STANDING_NOTE
           : app_heeds(app, item)       ? STANDING_WARNING
                                        : STANDING_DISMISSED;
}

/* The home's own, then those of the study on the screen; NULL past the last. */
static const Diagnostic *message_at(const App *app, size_t index) {
    if (index < app->diags.count) {
        return &app->diags.items[index];
    }
    index -= app->diags.count;
    for (size_t i = 0; app->study_diags && i < app->study_diags->count; i++) {
        bool known = false;
        for (size_t own = 0; own < app->diags.count; own++) {
            known = known || text_equal(app->diags.items[own].message, app->study_diags->items[i].message);
        }
        if (!known && index-- == 0) {
            return &app->study_diags->items[i];
        }
    }
    return NULL;
}

/* A study may have gone on since the list was made, so a message is found again by its words. */
static const Diagnostic *worded(const App *app, const char *words) {
    const Diagnostic *item = NULL;
    Text text = {0};
    for (size_t i = 0; (item = message_at(app, i)); i++) {
        text_clear(&text);
        plain_message(app->document, item, &text);
        if (text_equal(text_chars(&text), words)) {
            break;
        }
    }
    text_free(&text);
    return item;
}

bool warnings_exist(const App *app) {
    return message_at(app, 0) != NULL;
}

static void go_to(App *app, Remedy remedy) {
    const Section *table = section_find(remedy.section.text);
    Text name = {0};
    text_add(&name, remedy.section.text);
    if (table->most && !document_has_section(app->document, name.chars)) {
        edit_add_section(app->document, table, NULL, &name);
        app_edited(app);
    }
    if (remedy.reading && remedy.field && table != &section_series) {
        bool asks_which = remedy.reading >= meaning_field(0) || text_equal(remedy.reading->key, "column");
        if (!asks_which || !series_picker_open(app, name.chars, remedy.field->key)) {
            form_open_reading(app, name.chars, remedy.field->key, remedy.reading->key);
        }
    } else {
        const Field *field = remedy.reading ? remedy.reading : remedy.field;
        form_open(app, name.chars, field ? field->key : NULL, NO_INDEX);
    }
    text_free(&name);
}

static void settle(App *app, const Dialog *dialog, const char *value) {
    const Diagnostic *item = worded(app, dialog->subject);
    if (item && *value == 'g') {
        go_to(app, plain_remedy(app->document, item));
    } else if (item && *value == 'p') {
        controlled_load_part(app);
    } else if (item && (*value == 'd' || *value == 'b')) {
        app_dismiss(app, item, *value == 'd');
        app_say(app, ROLE_DIM, "%s", *value == 'd' ? "Dismissed for this home; ! still lists it." : "");
    }
}

static void show_one(App *app, const Diagnostic *item) {
    if (!item) {
        return;
    }
    Standing standing = standing_of(app, item);
    Dialog *dialog = dialog_open(app, DIALOG_QUESTION, TITLES[standing], settle);
    Text message = {0};
    plain_message(app->document, item, &message);
    dialog->text = arena_format(&dialog->arena, "%s.", text_chars(&message));
    dialog->subject = arena_text(&dialog->arena, text_chars(&message));
    text_free(&message);
    Remedy remedy = plain_remedy(app->document, item);
    if (section_find(remedy.section.text)) {
        const Field *field = remedy.reading ? remedy.reading : remedy.field;
        const char *place = remedy.reading
                                ? "How it is read"
                                : arena_text(&dialog->arena, plain_section(app->document, remedy.section.text).text);
        dialog_add(dialog, (Choice){arena_format(&dialog->arena, "Go to %s%s%s", place, field ? ", " : "",
                                                 field ? field->label : ""),
                                    NULL, "g", 'g'});
    }
    if (controlled_load_is_meant(item) && document_get(app->document, section_meter.name, "file")) {
        dialog_add(dialog, (Choice){"Put it on a meter of its own, at its own price", NULL, "p", 'p'});
    }
    if (standing == STANDING_WARNING) {
        dialog_add(dialog, (Choice){"Dismiss it", NULL, "d", 'd'});
    } else if (standing == STANDING_DISMISSED) {
        dialog_add(dialog, (Choice){"Bring it back", NULL, "b", 'b'});
    }
    dialog_add(dialog, (Choice){"Close", NULL, "c", 'c'});
}

static void choose(App *app, const Dialog *dialog, const char *value) {
    (void)dialog;
    show_one(app, worded(app, value));
}

void warnings_show(App *app) {
    if (!message_at(app, 1)) {
        show_one(app, message_at(app, 0));
        return;
    }
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "Errors, warnings and notes", choose);
    dialog->text = "Enter shows one in full, and how to settle it. A note asks for nothing.";
    for (Standing standing = 0; standing < STANDINGS; standing++) {
        const Diagnostic *item = NULL;
        for (size_t i = 0; (item = message_at(app, i)); i++) {
            if (standing_of(app, item) == standing) {
                Text message = {0};
                plain_message(app->document, item, &message);
                dialog_add(dialog, (Choice){TITLES[standing], text_chars(&message), text_chars(&message), 0});
                text_free(&message);
            }
        }
    }
}

void warnings_draw_lines(App *app, const Diagnostics *diags, Rect *rect) {
    enum { MOST_LINES = 3 };
    const Diagnostic *first = NULL;
    int count = 0;
    for (size_t i = diags->count; i-- > 0;) {
        const Diagnostic *item = &diags->items[i];
        Standing standing = standing_of(app, item);
        bool shown = standing == STANDING_WARNING || standing == STANDING_NOTE;
        count += shown;
        first = shown && app_still_shows(app, item) && (!first || standing <= standing_of(app, first)) ? item : first;
    }
    /* A message takes its place for a moment. */
    if (!first || rect->h < 12 || diags->errors > 0 || app->message.length > 0) {
        return;
    }
    Text message = {0};
    text_add(&message, first->is_note ? "Note: " : "");
    plain_message(app->document, first, &message);
    text_format(&message, ". ! %s",
                count > 1        ? label_format("shows all %d.", count).text
                : first->is_note ? "shows it."
                                 : "settles it.");
    int lines = int_min(MOST_LINES, canvas_lines(message.chars, rect->w - 2));
    canvas_wrap(&app->canvas, rect_inset(rect_bottom(rect, lines), 1), first->is_note ? ROLE_DIM : ROLE_WARNING,
                message.chars);
    text_free(&message);
}
