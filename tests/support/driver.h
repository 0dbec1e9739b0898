/* The planner driven by keys, without a terminal, with its XDG folders in scratch space. */
#ifndef TESTS_SUPPORT_DRIVER_H
#define TESTS_SUPPORT_DRIVER_H

#include "offpeak/ui/app.h"

/* A small home with something for every screen. */
extern const char SMALL_HOME[];

void use_scratch_folders(void);
/* Saves the text as a scratch file of that name, opens it and waits for its plan. */
App *drive_open(const char *name, const char *text);
/* Key names between spaces. Draws after each, at the last size. */
void drive_press(App *app, const char *keys);
void drive_type(App *app, const char *text);
/* Waits for the plan and returns what is shown. The string lasts until the next call. */
const char *drive_look(App *app, int width, int height);
/* Looks until `part` is shown, and ends the program if it is not within a minute. */
const char *drive_await(App *app, int width, int height, const char *part);

#endif
