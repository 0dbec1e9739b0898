/* The planner on a real terminal: ncurses, signals and the event loop. */
#ifndef OFFPEAK_UI_TERMINAL_H
#define OFFPEAK_UI_TERMINAL_H

#include "offpeak/ui/app.h"

typedef struct Terminal Terminal;

/* Signals are taken through a descriptor, so call this before any thread starts. */
void terminal_block_signals(void);
/* NULL, with an error, if the terminal cannot be used. `type` is NULL for $TERM. */
Terminal *terminal_open(const char *type, int input, int output, Diagnostics *diags);
/* Draws the app and shows it. */
void terminal_paint(Terminal *terminal, App *app);
/* Until the user quits, the terminal hangs up or a signal ends it. Returns that signal, or 0. */
int terminal_run(Terminal *terminal, App *app);
/* Gives the terminal back as it was. */
void terminal_close(Terminal *terminal);

#endif
