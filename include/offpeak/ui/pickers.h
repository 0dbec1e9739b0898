/* The lists and questions that actions open. */
#ifndef OFFPEAK_UI_PICKERS_H
#define OFFPEAK_UI_PICKERS_H

#include "offpeak/io/edits.h"
#include "offpeak/ui/app.h"

/* These three set the open form's selected field. */
void pick_place(App *app);
void pick_preset(App *app, const Section *table);
void pick_data_file(App *app, const Field *field);

/* Appliances and equipment to add; opens the form of what is chosen. */
void pick_addition(App *app);
void pick_theme(App *app);
void pick_scenario_file(App *app);
void show_help(App *app);

/* Moves part of a run by `steps` slots in the document; call app_edited afterwards. */
bool run_drag(App *app, const char *section, size_t listed, Grip grip, int steps);

typedef enum { THEN_STAY, THEN_QUIT, THEN_OPEN, THEN_NEW } Then;

/* Saves, asking for a name or about a file that changed on disk where need be, and then goes on. */
void file_save(App *app, bool ask_name, Then then);
/* Goes on at once, or after asking what to do with unsaved edits. */
void file_leave(App *app, Then then);
/* Opens a scenario, unless it has errors. */
void file_open(App *app, const char *path);
/* Offers what an earlier run left unsaved: of `file`, or with NULL of any. */
void file_offer_recovery(App *app, const char *file);
/* Asks for a name, and whether to replace a file of that name, and writes `contents`. */
void file_export(App *app, const char *title, const char *suggested, const char *contents);

/* The theme and the mouse as last chosen, under $XDG_CONFIG_HOME/offpeak. */
void preferences_load(App *app, Diagnostics *diags);
void preferences_save(App *app);

#endif
