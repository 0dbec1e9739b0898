#include "offpeak/ui/dialogs/new_home.h"

#include "offpeak/io/scenario/new_home.h"
#include "offpeak/ui/dialogs/controlled_load.h"
#include "offpeak/ui/dialogs/data_choice.h"
#include "offpeak/ui/dialogs/download.h"
#include "offpeak/ui/dialogs/tariff_choice.h"
#include "offpeak/ui/widgets/chart.h"

#include <stdlib.h>
#include <string.h>

/* How far the import price moves within a day; 0 where that is not known. */
static double price_spread(const Scenario *scenario, Date date) {
    Horizon day = horizon_make(scenario->general.timezone, date, 0, 1, scenario->general.step_minutes);
    double *prices = NEW(double, day.slots);
    Diagnostics unheard = {0};
    bool known = series_sample(&scenario->grid.import_price, &day, 0, prices, &unheard);
    Scale scale = known ? chart_scale(prices, day.slots, prices[0]) : (Scale){0};
    diag_free(&unheard);
    free(prices);
    return scale.high - scale.low;
}

/* A weekend or a holiday may hide the hours that the tariff was just given. */
static void look_at_dear_hours(App *app) {
    enum { DAYS_TRIED = 7 };
    Date own = app->scenario->general.date;
    bool is_flat = price_spread(app->scenario, own) == 0;
    for (Date day = own + 1; is_flat && day < own + DAYS_TRIED; day++) {
        if (price_spread(app->scenario, day) > 0) {
            app_look_at(app, day);
            return;
        }
    }
}

static void create(App *app, const Document *answers) {
    Diagnostics diags = {0};
    Document *home = new_home(answers, "home.ini", &diags);
    if (home) {
        app_adopt(app, home, NULL);
        app_show(app, app->screens[SCREEN_HOME]);
        if (app->diags.errors == 0) {
            app_say(app, ROLE_GOOD, "Your home. 1 shows when to run things, c compares tariffs and quotes, s saves.");
        }
        data_cover_day(app);
        if (app->diags.errors == 0) {
            look_at_dear_hours(app);
        }
        controlled_load_offer(app);
        if (app->diags.errors == 0 && !app->dialog) {
            download_offer_weather(app);
        }
    }
    app_complain(app, &diags);
    diag_free(&diags);
}

static void list(const Form *form, FormRows *rows) {
    const Section *table = &section_questions;
    for (const Field *field = table->fields; field < table->fields + table->field_count; field++) {
        if (new_home_asks(form->answers, field)) {
            form_rows_add(rows, table->name, table, field);
        }
        if (strcmp(field->key, "tariff") == 0) {
            int first = rows->count;
            rows->items[first - 1].pick = tariff_pick;
            tariff_list_rates(form, rows);
            for (FormRow *row = rows->items + first; row < rows->items + rows->count; row++) {
                row->label = arena_format(&rows->arena, "  %s", row->label);
            }
        }
    }
}

void new_home_ask(App *app) {
    static const Questions questions = {
        &section_questions, "Create this home", "Everything can be changed later.", create, list, new_home_answered};
    form_ask(app, &questions, document_parse("", "[questions]\ncurrency =\n"));
}
