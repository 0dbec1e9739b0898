/* The Day screen's key that starts and ends the battery where the year has it. */
#include "offpeak/ui/screens/day.h"

#include "offpeak/study/year/day_start.h"

#include <stdlib.h>

static void *work(Order *order) {
    DayStart *start = NEW(DayStart, 1);
    if (!day_start_of(&order->source.source, order->progress, start, &order->diags)) {
        free(start);
        return NULL;
    }
    return start;
}

void day_sync_from_year(App *app, Day *day, bool shown) {
    static const StudyKind kind = {work, free, 0, .of_day = true};
    Study *study = &day->from_year;
    if (!day->awaits_year) {
        return;
    }
    study_sync(app, study, &kind, NULL, shown);
    day->awaits_year = shown && study->state.busy && !study->fresh;
    const DayStart *start = study->fresh ? study->result : NULL;
    if (day->awaits_year) {
        app_say(app, ROLE_DIM, "Planning the year to see how full the battery is…");
    } else if (start) {
        for (const BatteryStart *battery = start->batteries; battery < start->batteries + start->count; battery++) {
            document_set(app->document, battery->section.text, "soc_initial", battery->initial.text);
            document_set(app->document, battery->section.text, "soc_final", battery->final.text);
        }
        app_edited(app);
        app_say(app, ROLE_TEXT, "As in the year, the %sbattery now starts at %s and ends at %s; u undoes that.",
                start->count > 1 ? "first " : "", start->batteries->initial.text, start->batteries->final.text);
    } else {
        text_clear(&app->message);
        app_complain(app, &study->diags);
    }
}
