/* What has been released keeps working: files of format 1, commands, and JSON field names. */
#include "offpeak/io/file.h"
#include "offpeak/ui/theme.h"
#include "support/check.h"
#include "support/driver.h"
#include "support/program.h"
#include "support/results.h"

#include <jansson.h>
#include <stdlib.h>

#define FIXTURES "tests/fixtures/format-1"

static void assert_field(const json_t *json, char *path) {
    char *value = strchr(path, '=');
    if (value) {
        *value++ = '\0';
    }
    for (char *name; (name = strsep(&path, "."));) {
        json = json_is_array(json) ? json_array_get(json, 0) : json_object_get(json, name);
        if (!json) {
            fail_msg("the field %s is gone", name);
        }
    }
    if (value) {
        assert_near(json_number_value(json), strtod(value, NULL), 1e-6);
    }
}

TEST(format_1_scenarios_give_every_released_field) {
    Text list = {0};
    Diagnostics diags = {0};
    assert_true(file_read(FIXTURES "/fields.txt", 1 << 20, (Origin){0}, &list, &diags));
    json_t *result = NULL;
    int fields = 0;
    for (char *rest = list.chars, *line; (line = strsep(&rest, "\n"));) {
        if (line[0] == '$') {
            Text script = {0};
            text_format(&script, "cd \"$top\"/" FIXTURES "; offpeak %s --json", line + 2);
            json_decref(result);
            result = json_of(script_run(script.chars), 0);
            text_free(&script);
        }
        for (char *path; line && *line && !strchr("$#", *line) && (path = strsep(&line, " ")); fields++) {
            assert_field(result, path);
        }
    }
    assert_true(fields > 300);
    json_decref(result);
    text_free(&list);
}

TEST(a_format_1_theme_opens_whole) {
    use_scratch_folders();
    Outcome copied =
        script_run("mkdir -p config/offpeak/themes; cp \"$top\"/" FIXTURES "/theme.ini config/offpeak/themes/old.ini");
    outcome_free(&copied);
    Theme theme = theme_plain();
    Diagnostics diags = {0};
    assert_true(theme_load("old", &theme, &diags));
    assert_int_equal(diags.count, 0);
    assert_true(theme.looks[ROLE_KEY].bold && theme.looks[ROLE_KEY].rich == 25);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(format_1_scenarios_give_every_released_field),
        cmocka_unit_test(a_format_1_theme_opens_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
