#include "offpeak/io/file.h"
#include "offpeak/ui/files.h"
#include "offpeak/ui/widgets/dialog.h"
#include "offpeak/ui/widgets/form.h"
#include "support/check.h"
#include "support/driver.h"
#include "support/program.h"

#include <stdio.h>
#include <stdlib.h>

static int tiles_in(const App *app, Role role) {
    int count = 0;
    for (int i = 0; i < app->canvas.width * app->canvas.height; i++) {
        count += app->canvas.tiles[i].role == role;
    }
    return count;
}

static const char *file_text(const char *path) {
    static Text text;
    Diagnostics diags = {0};
    assert_true(file_read(path, 1 << 20, (Origin){0}, &text, &diags));
    return text.chars;
}

TEST(every_screen_shows_its_result_and_its_hints_at_three_sizes) {
    static const int sizes[][2] = {{60, 16}, {80, 24}, {200, 60}};
    static const struct {
        const char *key;
        const char *part;
        Role role;
    } screens[] = {{"1", "dryer", ROLE_MOVED},      {"2", "Battery", ROLE_SELECTED},
                   {"3", "0.1%", ROLE_SELECTED},    {"4", "A year costs", ROLE_IMPORT},
                   {"5", "Worth over", ROLE_TITLE}, {"6", "Eight years in ten", ROLE_TITLE},
                   {"c", "Yearly bill", ROLE_TITLE}};
    App *app = drive_open("all.ini", SMALL_HOME);
    drive_press(app, "p");
    for (size_t s = 0; s < COUNT_OF(screens); s++) {
        drive_press(app, screens[s].key);
        for (size_t i = COUNT_OF(sizes); i-- > 0;) {
            const char *shown = drive_await(app, sizes[i][0], sizes[i][1], screens[s].part);
            assert_contains(shown, screens[s].part);
            assert_contains(shown, app->canvas.left_out.length ? "? read on" : "? help");
            assert_contains(shown, "synthetic");
            assert_true(tiles_in(app, screens[s].role) > 0);
            assert_true(tiles_in(app, ROLE_KEY) > 0);
        }
    }
    app_free(app);
}

TEST(delta_changes_the_plan_and_undo_brings_it_back) {
    App *app = drive_open("delta.ini", SMALL_HOME);
    assert_contains(drive_look(app, 80, 24), "08:00 → ");
    drive_press(app, "] ] ] ] ] ] ] ] ] ]");
    assert_lacks(drive_look(app, 80, 24), "08:00 → ");
    assert_true(app_is_dirty(app));
    drive_press(app, "u u u u u u u u u u");
    assert_contains(drive_look(app, 80, 24), "08:00 → ");
    assert_false(app_is_dirty(app));
    app_free(app);
}

TEST(a_saved_edit_keeps_the_comments) {
    App *app = drive_open("saved.ini", SMALL_HOME);
    drive_press(app, "down down . s");
    const char *saved = file_text(scratch_path("saved.ini"));
    assert_contains(saved, "runs = 09:00 for 60");
    assert_contains(saved, "; My comment\n");
    assert_false(app_is_dirty(app));
    app_free(app);
}

TEST(a_bad_value_stays_in_its_field_beside_the_last_plan) {
    App *app = drive_open("bad.ini", SMALL_HOME);
    drive_press(app, "enter enter ctrl-u");
    drive_type(app, "cheap");
    drive_press(app, "enter");
    const char *shown = drive_look(app, 160, 48);
    assert_contains(shown, "cheap");
    assert_contains(shown, "outdated");
    assert_contains(shown, "08:00 → ");
    assert_true(tiles_in(app, ROLE_BAD) > 0);
    assert_contains(drive_look(app, 60, 16), "cheap");
    app_free(app);
}

TEST(quitting_asks_about_unsaved_edits) {
    App *app = drive_open("quit.ini", SMALL_HOME);
    drive_press(app, "] ctrl-c");
    assert_false(app->quit);
    assert_non_null(app->dialog);
    drive_press(app, "esc u q");
    assert_true(app->quit);
    app_free(app);
}

TEST(a_file_changed_on_disk_is_not_overwritten_unasked) {
    App *app = drive_open("shared.ini", SMALL_HOME);
    scratch_file("shared.ini", "; someone else\n");
    drive_press(app, "] s");
    assert_non_null(app->dialog);
    assert_string_equal(file_text(scratch_path("shared.ini")), "; someone else\n");
    app_free(app);
}

TEST(outside_utf8_every_glyph_is_ascii) {
    App *app = drive_open("ascii.ini", SMALL_HOME);
    app->canvas.ascii = true;
    for (const char *at = drive_look(app, 80, 24); *at; at++) {
        assert_in_range((unsigned char)*at, 1, 126);
    }
    app_free(app);
}

TEST(every_bundled_theme_loads) {
    Arena arena = {0};
    NameList names = theme_names(&arena);
    assert_true(names.count >= 5);
    for (size_t i = 0; i < names.count; i++) {
        Theme theme = theme_plain();
        Diagnostics diags = {0};
        assert_true(theme_load(names.items[i], &theme, &diags));
    }
    arena_free(&arena);
}

TEST(the_manual_has_every_action_and_role) {
    Text page = {0};
    for (const char *at = file_text("man/offpeak-screen.7"); *at; at++) {
        text_add_slice(&page, *at == '\n' ? " " : at, !(at[0] == '\\' && at[1] == '-'));
    }
    /* The Street screen's keys are on its own page; its turn checks the global ones. */
    for (size_t s = 0; screen_at(s); s++) {
        const ActionList *list = screen_at(s)->key[0] == '7' ? &global_actions : &screen_at(s)->actions;
        for (size_t i = 0; i < list->count; i++) {
            assert_contains(page.chars, strstr(list->items[i].help, "δ") ? "\\(*d" : list->items[i].help);
        }
    }
    for (Role role = 0; role < ROLE_COUNT; role++) {
        assert_contains(page.chars, role_name(role));
    }
    text_free(&page);
}

TEST(the_size_screen_says_what_it_assumes_could_be_bought) {
    App *app = drive_open("bare.ini", "[grid]\nimport_price = 0.2\n");
    drive_press(app, "5");
    assert_contains(drive_await(app, 160, 48, "a guess"), "1,500 a kW of PV (a guess)");
    assert_int_equal(tiles_in(app, ROLE_BAD), 0);
    app_free(app);
}

TEST(a_day_of_25_hours_keeps_its_notes_at_80_columns) {
    App *app =
        drive_open("autumn.ini",
                   "[scenario]\ntimezone = Europe/Madrid\ndate = 2025-10-26\n"
                   "[grid]\nimport_price = 0.01 from 05:00, 0.3 from 06:00\n"
                   "[appliance.dryer]\nname = Washing machine\npower_kw = 2\nruns = 08:00 for 60 within 03:00-10:00\n");
    assert_contains(drive_look(app, 80, 24), "08:00 → 05:00");
    app_free(app);
}

TEST(edits_restored_to_a_file_that_has_changed_do_not_replace_it_unasked) {
    App *app = drive_open("moved-on.ini", SMALL_HOME);
    drive_press(app, "]");
    char *left = memory_text(app->recovery.path);
    app_free(app);
    /* The next App of this process may take the same name. */
    assert_int_equal(rename(left, scratch_path("state/offpeak/recovery-9.ini")), 0);
    free(left);
    const char *other = "; another home\n[grid]\nimport_price = 0.5\n";
    app = drive_open("moved-on.ini", other);
    file_offer_recovery(app, scratch_path("moved-on.ini"));
    drive_press(app, "r s");
    assert_contains(document_text(app->document), "delta = 2%");
    assert_contains(drive_look(app, 80, 24), "Save as");
    assert_string_equal(file_text(scratch_path("moved-on.ini")), other);
    app_free(app);
}

TEST(creating_a_home_goes_to_the_answer_that_is_wrong) {
    App *app = drive_open("asked.ini", SMALL_HOME);
    drive_press(app, "n");
    document_set(app->form->answers, app->form->section, "town", "Leeds, GB");
    document_set(app->form->answers, app->form->section, "battery_kwh", "lots");
    drive_press(app, "end enter");
    assert_contains(drive_look(app, 80, 24), "cannot read \"lots\"");
    app_free(app);
}

TEST(adopting_a_size_keeps_what_a_file_of_output_was_measured_on) {
    Text output = {0};
    text_add(&output, "kW\n");
    for (int hour = 0; hour < 24; hour++) {
        text_add(&output, hour >= 10 && hour < 14 ? "4\n" : "0\n");
    }
    scratch_file("output.csv", output.chars);
    text_free(&output);
    App *app = drive_open("plant.ini", "[grid]\nimport_price = 0.25\n[load]\npower_kw = 1\n[pv]\npeak_kw = 4\nyield = "
                                       "output.csv\nmax_kw = 5\ncost_per_kw = 1000\n");
    drive_press(app, "5");
    drive_await(app, 160, 48, "Buy 1 kW");
    drive_press(app, "enter");
    assert_string_equal(document_get(app->document, "pv", "peak_kw"), "1");
    assert_contains(document_text(app->document), "file = output.csv\npeak_kw = 4");
    assert_non_null(app->scenario);
    app_free(app);
}

TEST(the_year_s_tariffs_export_as_csv) {
    App *app = drive_open("offers.ini",
                          "[scenario]\ntimezone = UTC\ndate = 2025-01-01\nstep_minutes = 60\n[grid]\nimport_price = "
                          "0.1\n[load]\npower_kw = 1\n[offer.flat]\nimport_price = 0.2\n");
    drive_press(app, "4");
    drive_await(app, 160, 48, "A year costs");
    drive_press(app, "X ctrl-u");
    drive_type(app, scratch_path("tariffs.csv"));
    drive_press(app, "enter");
    assert_string_equal(file_text(scratch_path("tariffs.csv")),
                        "tariff,bill,synthetic\nown,876.000000,no\nflat,1752.000000,no\n");
    app_free(app);
}

TEST(looking_at_a_day_moves_no_year) {
    App *app = drive_open("looked.ini", "[scenario]\ntimezone = UTC\ndate = 2025-01-01\nstep_minutes = 60\n[grid]\n"
                                        "import_price = 0.1\n[load]\npower_kw = 1\n"
                                        "[later.rise]\nfrom = 2025-01-03\ngrid.import_price = 0.2\n");
    drive_press(app, "4");
    drive_await(app, 80, 24, "A year costs");
    drive_press(app, "right enter }");
    assert_contains(drive_look(app, 80, 24), "bill 4.80");
    assert_false(app_is_dirty(app));
    drive_press(app, "] 4");
    assert_string_equal(document_get(app->file, "scenario", "date"), "2025-01-01");
    drive_press(app, "r");
    assert_contains(drive_await(app, 80, 24, "self-consumption rules"), "A year costs 876");
    drive_press(app, "1 esc");
    assert_contains(drive_look(app, 80, 24), "bill 2.40");
    /* Undo takes back Esc, the weight and then one day, in turn. */
    drive_press(app, "u u u");
    assert_contains(drive_look(app, 80, 24), "Undone: the day is 2 January 2025.");
    assert_false(app_is_dirty(app));
    app_free(app);
}

TEST(size_gives_no_worth_of_another_home_beside_its_own) {
    App *app =
        drive_open("untimed.ini", "[scenario]\ntimezone = UTC\ndate = 2025-01-01\nstep_minutes = 60\n[grid]\n"
                                  "import_price = 0.01 from 00:00, 0.4 from 06:00\n[appliance.pump]\npower_kw = 2\n"
                                  "runs = 12:00 for 60 within 00:00-24:00\n[pv]\nmax_kw = 4\ncost_per_kw = 500\n"
                                  "yield = 0 from 00:00, 1 from 08:00, 0 from 16:00\n");
    drive_press(app, "5");
    const char *shown = drive_await(app, 200, 40, "never timed");
    assert_contains(shown, "Buy nothing");
    assert_contains(shown, "would buy 2 kW of PV instead.");
    app_free(app);
}

TEST(what_finds_no_room_is_left_out_whole_and_shown_by_the_help) {
    App *app = drive_open("room.ini", SMALL_HOME);
    drive_press(app, "5");
    assert_contains(drive_await(app, 80, 24, "Worth over"), "Return");
    assert_int_equal(app->canvas.broken, 0);
    drive_press(app, "?");
    assert_contains(drive_look(app, 80, 24), "Saved for each 1 spent: ");
    drive_press(app, "esc 4");
    drive_await(app, 60, 16, "A year costs");
    assert_int_equal(app->canvas.broken, 0);
    drive_press(app, "?");
    assert_contains(app->dialog->text, "full cycles a year");
    app_free(app);
}

TEST(a_list_of_choices_opens_on_the_present_one) {
    App *app = drive_open("choices.ini", SMALL_HOME);
    document_set(app->document, "scenario", "inconvenience", "distance");
    app_edited(app);
    static const char *const fields[][2] = {{"inconvenience", "▸distance"}, {"timezone", "▸UTC"}};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        form_open(app, "scenario", fields[i][0], NO_INDEX);
        drive_press(app, "enter");
        assert_contains(drive_look(app, 80, 24), fields[i][1]);
        drive_press(app, "esc");
    }
    app_free(app);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_screen_shows_its_result_and_its_hints_at_three_sizes),
        cmocka_unit_test(delta_changes_the_plan_and_undo_brings_it_back),
        cmocka_unit_test(a_saved_edit_keeps_the_comments),
        cmocka_unit_test(a_bad_value_stays_in_its_field_beside_the_last_plan),
        cmocka_unit_test(quitting_asks_about_unsaved_edits),
        cmocka_unit_test(a_file_changed_on_disk_is_not_overwritten_unasked),
        cmocka_unit_test(outside_utf8_every_glyph_is_ascii),
        cmocka_unit_test(every_bundled_theme_loads),
        cmocka_unit_test(the_manual_has_every_action_and_role),
        cmocka_unit_test(the_size_screen_says_what_it_assumes_could_be_bought),
        cmocka_unit_test(a_day_of_25_hours_keeps_its_notes_at_80_columns),
        cmocka_unit_test(edits_restored_to_a_file_that_has_changed_do_not_replace_it_unasked),
        cmocka_unit_test(creating_a_home_goes_to_the_answer_that_is_wrong),
        cmocka_unit_test(adopting_a_size_keeps_what_a_file_of_output_was_measured_on),
        cmocka_unit_test(the_year_s_tariffs_export_as_csv),
        cmocka_unit_test(looking_at_a_day_moves_no_year),
        cmocka_unit_test(size_gives_no_worth_of_another_home_beside_its_own),
        cmocka_unit_test(what_finds_no_room_is_left_out_whole_and_shown_by_the_help),
        cmocka_unit_test(a_list_of_choices_opens_on_the_present_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
