#include "offpeak/ui/preferences.h"

#include "offpeak/io/file.h"

#include <stdlib.h>
#include <string.h>

static char *preferences_path(bool make_folder) {
    return file_in_home("XDG_CONFIG_HOME", ".config", "screen.ini", make_folder);
}

static Document *read_preferences(const char *path) {
    Diagnostics ignored = {0};
    Document *document = path ? document_read(path, &ignored) : NULL;
    diag_free(&ignored);
    return document ? document : document_parse("screen.ini", "[screen]\nformat = 1\n");
}

void preferences_load(App *app, Diagnostics *diags) {
    char *path = preferences_path(false);
    Document *document = read_preferences(path);
    const char *theme = document_get(document, "screen", "theme");
    const char *mouse = document_get(document, "screen", "mouse");
    app->mouse = !mouse || !text_equal(mouse, "no");
    if (!theme || !theme_load(theme, &app->theme, diags)) {
        theme_load("default", &app->theme, diags);
    }
    document_free(document);
    free(path);
}

void preferences_save(App *app) {
    char *path = preferences_path(true);
    Document *document = read_preferences(path);
    Diagnostics diags = {0};
    document_set(document, "screen", "theme", app->theme.name.text);
    document_set(document, "screen", "mouse", app->mouse ? "yes" : "no");
    if (path) {
        file_write(path, document_text(document), strlen(document_text(document)), &diags);
    }
    app_complain(app, &diags);
    diag_free(&diags);
    document_free(document);
    free(path);
}
