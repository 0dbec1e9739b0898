#include "support/driver.h"

#include "support/program.h"

#include <locale.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

const char SMALL_HOME[] =
    "; My comment\n[scenario]\nname = Café 家\ntimezone = UTC\ndate = 2025-05-14\nstep_minutes = 60\n"
    "delta = 1%\n[site]\nlatitude = 45\nannual_kwh = 3000\n"
    "[grid]\nimport_price = 0.01 from 00:00, 0.3 from 06:00\nexport_price = 0.005\n"
    "[load]\npower_kw = synthetic\n"
    "[appliance.dryer]\npower_kw = 2\nruns = 08:00 for 60 within 03:00-10:00 on wed in may\n"
    "[pv]\nyield = synthetic\npeak_kw = 2\nmax_kw = 6\ncost_per_kw = 1000\n"
    "[battery]\ncapacity_kwh = 2\nc_rate = 0.5\nmax_kwh = 8\ncost_per_kwh = 300\n[risk]\nsamples = 10\n";

void use_scratch_folders(void) {
    setlocale(LC_CTYPE, "C.UTF-8");
    setenv("OFFPEAK_FETCH_URL", "none", 0); /* so that no key reaches a real service */
    setenv("XDG_STATE_HOME", scratch_path("state"), 1);
    setenv("XDG_CONFIG_HOME", scratch_path("config"), 1);
}

App *drive_open(const char *name, const char *text) {
    use_scratch_folders();
    App *app = app_new(document_parse(scratch_file(name, text), text), data_cache_new());
    drive_look(app, 80, 24);
    return app;
}

static void press(App *app, Key key) {
    app_key(app, key);
    app_sync(app);
    app_draw(app, app->canvas.width, app->canvas.height);
}

void drive_press(App *app, const char *keys) {
    for (const char *at = keys; *at; at += strspn(at, " ")) {
        press(app, key_first(at));
        at += strcspn(at, " ");
    }
}

void drive_type(App *app, const char *text) {
    for (const char *at = text; *at; at++) {
        press(app, (Key){.code = (unsigned char)*at});
    }
}

const char *drive_look(App *app, int width, int height) {
    static Text shown;
    lane_wait(app->solver);
    app_sync(app);
    app_draw(app, width, height);
    text_free(&shown);
    canvas_write(&app->canvas, &shown);
    return shown.chars;
}

const char *drive_await(App *app, int width, int height, const char *part) {
    const char *shown = drive_look(app, width, height);
    for (time_t end = time(NULL) + 60; !strstr(shown, part) && time(NULL) < end;) {
        poll(&(struct pollfd){app->wake, POLLIN, 0}, 1, 100);
        shown = drive_look(app, width, height);
    }
    if (!strstr(shown, part)) {
        fprintf(stderr, "ERROR: the screen never showed \"%s\":\n%s", part, shown);
        abort();
    }
    return shown;
}
