#include "offpeak/ui/dialogs/controlled_load.h"

#include "offpeak/io/import/import.h"
#include "offpeak/io/scenario/data_files.h"
#include "offpeak/io/scenario/edits.h"
#include "offpeak/model/series/meter_record.h"
#include "offpeak/ui/widgets/dialog.h"
#include "offpeak/ui/widgets/form.h"

#include <string.h>

bool controlled_load_is_meant(const Diagnostic *item) {
    return strstr(item->message, CONTROLLED_LOAD_WORDS) != NULL;
}

void controlled_load_part(App *app) {
    Arena arena = {0};
    Text series = {0};
    Text circuit = {0};
    bool exports = app->scenario && app->scenario->meter.record && app->scenario->meter.record->import.export_kw;
    const char *house = data_file_give_series(app->document, section_meter.name, "file", &arena);
    if (house) {
        document_set(app->document, house, "import", "E1");
        if (exports) {
            document_set(app->document, house, "export", "B1");
        }
        edit_add_file_series(app->document, arena_text(&arena, document_get(app->document, house, "file")), &series);
        document_set(app->document, series.chars, "use", "E2");
        edit_add_section(app->document, &section_circuit, NULL, &circuit);
        document_set(app->document, circuit.chars, "power_kw",
                     arena_format(&arena, "@%s", strchr(series.chars, '.') + 1));
        app_edited(app);
        form_open(app, circuit.chars, "import_price", NO_INDEX);
        app_say(app, ROLE_WARNING, "This price is the house's: give the controlled load's own, from your bill.");
    }
    text_free(&circuit);
    text_free(&series);
    arena_free(&arena);
}

static void answer(App *app, const Dialog *dialog, const char *value) {
    (void)dialog;
    if (*value == 'y') {
        controlled_load_part(app);
    }
}

void controlled_load_offer(App *app) {
    bool meant = false;
    for (size_t i = 0; i < app->diags.count; i++) {
        meant = meant || controlled_load_is_meant(&app->diags.items[i]);
    }
    if (meant && !app->dialog && document_get(app->document, section_meter.name, "file")) {
        Dialog *dialog = dialog_open(app, DIALOG_QUESTION, "A controlled load?", answer);
        dialog->text =
            "This file has a second channel of import. That is mostly hot water on a meter of its own, which "
            "panels and a battery cannot supply.";
        dialog_add(dialog, (Choice){"Yes, give it a meter and a price of its own", NULL, "y", 'y'});
        dialog_add(dialog, (Choice){"No, add it to the house", NULL, "n", 'n'});
    }
}
