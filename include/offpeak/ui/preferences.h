/* The theme and the mouse as last chosen, under $XDG_CONFIG_HOME/offpeak. */
#ifndef OFFPEAK_UI_PREFERENCES_H
#define OFFPEAK_UI_PREFERENCES_H

#include "offpeak/ui/app.h"

void preferences_load(App *app, Diagnostics *diags);
void preferences_save(App *app);

#endif
