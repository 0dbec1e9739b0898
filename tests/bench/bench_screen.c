/* From a key press to the end of the repaint through ncurses, with a key held down at 30 presses a second. */
#include "offpeak/base/deadline.h"
#include "offpeak/ui/terminal.h"
#include "support/driver.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { PRESSES = 300 };

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void hold_delta(Terminal *terminal, const char *file) {
    Diagnostics diags = {0};
    App *app = app_new(document_read(file, &diags), data_cache_new());
    double ms[PRESSES];
    for (int i = 0; i < PRESSES; i++) {
        usleep(33000);
        double start = deadline_now();
        app_key(app, key_first(i / 6 % 2 ? "[" : "]"));
        app_sync(app);
        terminal_paint(terminal, app);
        ms[i] = (deadline_now() - start) * 1e3;
    }
    qsort(ms, PRESSES, sizeof *ms, ascending);
    printf("  %-44s median %.1f ms, 99th percentile %.1f ms\n", file, ms[PRESSES / 2], ms[PRESSES * 99 / 100]);
    app->quit = true;
    app_free(app);
}

int main(void) {
    use_scratch_folders();
    setenv("LC_ALL", "C.UTF-8", 1);
    setenv("COLUMNS", "160", 1);
    setenv("LINES", "48", 1);
    int nowhere = open("/dev/null", O_RDWR);
    Diagnostics diags = {0};
    Terminal *terminal = nowhere < 0 ? NULL : terminal_open("xterm-256color", nowhere, nowhere, &diags);
    if (!terminal) {
        return 1;
    }
    printf("\nKey press to repaint at 160x48, holding a key on delta\n");
    hold_delta(terminal, "data/house.ini");
    hold_delta(terminal, "tests/cases/market-export-above-all.ini");
    terminal_close(terminal);
    return 0;
}
