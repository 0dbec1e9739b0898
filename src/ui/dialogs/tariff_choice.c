#include "offpeak/ui/dialogs/tariff_choice.h"

#include "offpeak/io/scenario/new_home.h"
#include "offpeak/io/scenario/options/option_edits.h"
#include "offpeak/io/scenario/options/option_view.h"
#include "offpeak/ui/dialogs/data_choice.h"
#include "offpeak/ui/widgets/dialog.h"

#include <string.h>

static const Field NAME = {"name", "Name", FIELD_TEXT, .help = "What to call it, such as the supplier's name."};
static const Field CROSS = {
    "cross", "With each option too", FIELD_SWITCH, .fallback = "no",
    .help = "With no, only today's home is put on this tariff. With yes, each of your other options is too; y or n."};
/* Without a label, the form takes the template's. */
static const Section CHOICE = {"questions", "", &NAME, .field_count = 1};

static Dialog *open_templates(App *app, void (*answer)(App *app, const Dialog *dialog, const char *value)) {
    Diagnostics diags = {0};
    TariffTemplates *templates = tariff_templates_load(&diags);
    Dialog *dialog = dialog_open(app, DIALOG_LIST, "Which kind of tariff?", answer);
    for (size_t i = 0; i < templates->count; i++) {
        dialog_add(dialog, (Choice){.label = templates->items[i].label, .detail = templates->items[i].about});
    }
    app_complain(app, &diags);
    diag_free(&diags);
    tariff_templates_free(templates);
    return dialog;
}

void tariff_list_rates(const Form *form, FormRows *rows) {
    const TariffTemplate *template = new_home_tariff(form->tariffs, form->answers);
    for (size_t i = 0; template && i < template->questions.field_count; i++) {
        Field *field = ARENA_COPY(&rows->arena, Field, &template->questions.fields[i], 1);
        if (tariff_template_may_keep(template, form->answers, field)) {
            field->fallback = NULL;
            field->help = arena_format(&rows->arena, "Left empty, your export price stays as it is. %s", field->help);
        }
        form_rows_add(rows, template->questions.name, &template->questions, field);
    }
}

static void list(const Form *form, FormRows *rows) {
    tariff_list_rates(form, rows);
    if (document_get(form->answers, CHOICE.name, "is_option")) {
        form_rows_add(rows, CHOICE.name, &CHOICE, &NAME);
    }
    if (document_get(form->answers, CHOICE.name, "can_cross")) {
        form_rows_add(rows, CHOICE.name, &CHOICE, &CROSS);
    }
}

static void finish(App *app, const Document *answers) {
    Diagnostics diags = {0};
    TariffTemplates *templates = tariff_templates_load(&diags);
    const TariffTemplate *template = new_home_tariff(templates, answers);
    const char *name = document_get(answers, CHOICE.name, NAME.key);
    Document *changed = document_copy(app->document);
    Text option = {0};
    if (document_get(answers, CHOICE.name, "into")) {
        text_add(&option, document_get(answers, CHOICE.name, "into"));
    }
    const char *base = document_get(answers, CHOICE.name, "base");
    name = name && *name ? name : template ? template->label : "";
    if (template && base) {
        option_combine(changed, base, NULL, name, &option);
    } else if (template && document_get(answers, CHOICE.name, "is_option")) {
        edit_add_option(changed, name, app->document, &option);
    }
    if (template && tariff_template_apply(template, answers, changed, option.chars, &diags)) {
        const char *cross = document_get(answers, CHOICE.name, CROSS.key);
        bool crossed = cross && !field_means_no(cross) && option_cross(changed, option.chars, false) > 0;
        Document *old = app->document;
        app->document = changed;
        changed = old;
        app_edited(app);
        if (!crossed && document_get(answers, CHOICE.name, "can_cross")) {
            app_say(app, ROLE_TEXT, "That is today's home on this tariff; a also puts each option on it.");
        }
        data_cover_day(app);
    }
    app_complain(app, &diags);
    text_free(&option);
    document_free(changed);
    diag_free(&diags);
    tariff_templates_free(templates);
}

static bool has_equipment_option(const Document *file) {
    Arena arena = {0};
    NameList options = option_sections(file, &arena);
    bool has = false;
    for (size_t i = 0; i < options.count; i++) {
        has = has || !option_sets_a_price(file, options.items[i]);
    }
    arena_free(&arena);
    return has;
}

/* `into` is the section that takes the tariff, or "" for the home itself. For an option it is the one to start from. */
static void ask_rates(App *app, const char *label, bool is_option, const char *into) {
    static const Questions own = {
        &CHOICE, "Use this tariff", "It replaces the prices and charges; u undoes that.", finish, list, NULL};
    static const Questions other = {
        &CHOICE, "Add this tariff", "It is set beside the home's own, over a year.", finish, list, NULL};
    Document *answers = document_parse(document_file(app->document), "");
    document_set(answers, CHOICE.name, "tariff", label);
    if (*into) {
        document_set(answers, CHOICE.name, is_option ? "base" : "into", into);
    }
    if (is_option) {
        Label name = *into ? option_joined_name(option_name(app->document, into), label) : label_format("%s", label);
        bool taken = strcasestr(document_text(app->document), label_format("name = %s\n", name.text).text);
        document_set(answers, CHOICE.name, "is_option", "yes");
        document_set(answers, CHOICE.name, NAME.key,
                     taken ? edit_option_name(app->document, name.text).text : name.text);
    }
    if (is_option && !*into && has_equipment_option(app->document)) {
        document_set(answers, CHOICE.name, "can_cross", "yes");
    }
    form_ask(app, is_option ? &other : &own, answers);
    const TariffTemplate *template = new_home_tariff(app->form->tariffs, answers);
    if (template) {
        tariff_template_prefill(template, app->document, answers);
    }
}

static void ask_own_rates(App *app, const Dialog *dialog, const char *value) {
    ask_rates(app, value, false, dialog->subject);
}

static void ask_other_rates(App *app, const Dialog *dialog, const char *value) {
    ask_rates(app, value, true, dialog->subject);
}

static void set_answer(App *app, const Dialog *dialog, const char *value) {
    (void)dialog;
    form_set(app, value);
}

void tariff_choose(App *app, const char *into) {
    Dialog *dialog = open_templates(app, ask_own_rates);
    dialog->subject = arena_text(&dialog->arena, into);
}

void tariff_choose_option(App *app, const char *base) {
    Dialog *dialog = open_templates(app, ask_other_rates);
    dialog->subject = arena_text(&dialog->arena, base ? base : "");
}

void tariff_pick(App *app) {
    open_templates(app, set_answer);
}
