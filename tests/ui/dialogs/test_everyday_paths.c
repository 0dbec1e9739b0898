/* What a homeowner does on the screen without knowing the file's syntax. */
#include "offpeak/study/year/yearly_use.h"
#include "offpeak/ui/files.h"
#include "offpeak/ui/widgets/form.h"
#include "support/check.h"
#include "support/driver.h"
#include "support/mock_service.h"
#include "support/program.h"

#include <stdlib.h>
#include <unistd.h>

static const char KASSEL[] =
    "[scenario]\nname = Oma's Haus, 2\ndate = 2025-03-14\nstep_minutes = 60\n[site]\ntown = Kassel, DE\n"
    "[grid]\nimport_price = 0.3\n[load]\npower_kw = 1\n";

static void type_line(App *app, const char *text) {
    drive_type(app, text);
    drive_press(app, "enter");
}

static void write_prices(const char *name, CivilDate first) {
    char *prices = mock_market_prices(date_from_civil(first), 4);
    scratch_file(name, prices);
    free(prices);
}

TEST(typing_on_a_field_edits_it_and_commands_still_work) {
    App *app = drive_open("typed.ini", SMALL_HOME);
    form_open(app, "battery", "capacity_kwh", NO_INDEX);
    type_line(app, "4.5");
    assert_near(app->scenario->batteries[0].capacity_kwh, 4.5, 0);
    drive_press(app, "u");
    assert_near(app->scenario->batteries[0].capacity_kwh, 2, 0);
    form_open(app, "tariff", "tax", NO_INDEX);
    type_line(app, "19");
    assert_near(app->scenario->tariff.tax, 0.19, 1e-12);
    form_open(app, "scenario", "name", NO_INDEX);
    type_line(app, "quiet house");
    assert_string_equal(app->scenario->general.name, "quiet house");
    assert_false(app->quit);
    app_free(app);
}

TEST(a_town_is_found_as_it_is_typed_and_moves_the_home) {
    App *app = drive_open("town.ini", SMALL_HOME);
    form_open(app, "site", "town", NO_INDEX);
    type_line(app, "leeds");
    assert_near(app->scenario->data.site.latitude, 53.8, 0);
    assert_string_equal(zone_name(app->scenario->general.timezone), "Europe/London");
    assert_string_equal(app_currency(app), "GBP");
    app_free(app);
}

TEST(the_home_screen_shows_the_plan_and_says_at_the_field_when_there_is_none) {
    App *app = drive_open("limit.ini", SMALL_HOME);
    drive_press(app, "2");
    form_open(app, "grid", "import_limit_kw", NO_INDEX);
    assert_contains(drive_look(app, 80, 24), "▼19:00");
    type_line(app, "0.01");
    const char *shown = drive_look(app, 80, 24);
    assert_contains(shown, "│  No plan. ");
    assert_contains(shown, " ! │");
    drive_press(app, "u");
    assert_lacks(drive_look(app, 80, 24), "No plan");
    app_free(app);
}

TEST(the_home_screen_shows_where_the_kwh_go) {
    App *app =
        drive_open("use.ini", "[scenario]\ntimezone = UTC\ndate = 2025-01-01\n[grid]\nimport_price = 0.3\n[load]\n"
                              "power_kw = 0.1\n[appliance.kiln]\npower_kw = 1\nruns = 10:00 for 36\n");
    drive_press(app, "2");
    const char *shown = drive_await(app, 80, 24, "It uses");
    assert_contains(shown, "876  80%");
    assert_contains(shown, "219  20%");
    app_free(app);
}

TEST(a_kind_of_tariff_is_chosen_by_name_and_filled_in) {
    App *app = drive_open("kind.ini", KASSEL);
    form_open(app, "tariff", NULL, NO_INDEX);
    drive_press(app, "enter");
    type_line(app, "night");
    static const char *const answers[] = {"40ct", "10ct", "23:00", "5am", "0", "0.5"};
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        type_line(app, answers[i]);
    }
    drive_press(app, "enter");
    drive_look(app, 80, 24);
    assert_int_equal(app->diags.count, 0);
    assert_near(app->plan->bill, 18 * 0.4 + 6 * 0.1 + 0.5, 1e-6);
    app_free(app);
}

TEST(example_rates_are_settled_by_typing_one_s_own) {
    App *app = drive_open("examples.ini", SMALL_HOME);
    drive_press(app, "n");
    type_line(app, "leeds");
    drive_press(app, "end enter 1");
    static const char *const rates[] = {"25p", "15p", "50p"};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        assert_contains(drive_look(app, 130, 40), "made up; give yours");
        drive_press(app, "! g");
        type_line(app, rates[i]);
        drive_press(app, "esc");
    }
    assert_int_equal(app->diags.count, 0);
    assert_near(app->scenario->tariff.standing_charge_per_day, 0.5, 1e-12);
    app_free(app);
}

TEST(a_price_file_asks_for_fees_and_vat_and_shows_no_syntax) {
    write_prices("market.json", (CivilDate){2024, 5, 1});
    App *app = drive_open("fees.ini", KASSEL);
    drive_press(app, "2");
    form_open(app, "grid", "import_price", NO_INDEX);
    drive_press(app, "f");
    type_line(app, "market");
    type_line(app, "15ct");
    type_line(app, "19");
    type_line(app, "0,50");
    drive_press(app, "enter");
    const char *shown = drive_look(app, 130, 40);
    assert_contains(shown, "market.json");
    assert_contains(shown, "Fees");
    assert_contains(shown, "The planned day is now 2024-05-04");
    assert_lacks(shown, "@");
    assert_lacks(shown, "series");
    assert_int_equal(app->diags.count, 0);
    assert_near(app->plan->bill, 24 * (0.1 + 0.15) * 1.19 + 0.5, 1e-5);
    app_free(app);
}

TEST(prices_in_another_currency_need_their_rate) {
    write_prices("market.json", (CivilDate){2025, 3, 12});
    App *app =
        drive_open("rate.ini", "[scenario]\ndate = 2025-03-14\n[site]\ntown = Lund, SE\n[grid]\nimport_price = 2\n"
                               "[load]\npower_kw = 1\n");
    drive_press(app, "enter f");
    type_line(app, "market");
    drive_press(app, "end enter");
    assert_contains(drive_look(app, 80, 24), "This is needed");
    type_line(app, "11");
    drive_press(app, "enter");
    drive_look(app, 80, 24);
    assert_near(app->plan->bill, 24 * 1.1, 1e-6);
    app_free(app);
}

TEST(a_market_tariff_takes_new_prices_and_says_if_their_currency_is_another) {
    write_prices("market.json", (CivilDate){2025, 3, 12});
    App *app = drive_open("lund.ini", "[scenario]\ndate = 2025-03-14\n[site]\ntown = Lund, SE\n[load]\npower_kw = 1\n"
                                      "[grid]\nimport_price = @spot + @fees\n[series.spot]\nvalues = synthetic\n"
                                      "[series.fees]\nvalues = 0.5\n");
    drive_press(app, "enter f");
    type_line(app, "market");
    drive_press(app, "esc !");
    assert_contains(drive_look(app, 130, 40), "is in EUR but the scenario in SEK");
    drive_press(app, "g");
    type_line(app, "11");
    drive_look(app, 80, 24);
    assert_int_equal(app->diags.count, 0);
    assert_near(app->plan->bill, 24 * 1.6, 1e-6);
    app_free(app);
}

TEST(an_option_s_field_takes_a_file_too) {
    write_prices("other.json", (CivilDate){2025, 3, 12});
    Text text = {0};
    text_format(&text, "%s[option.other]\nprice = 0\n", KASSEL);
    App *app = drive_open("option.ini", text.chars);
    form_open(app, "option.other", "grid.import_price", NO_INDEX);
    drive_press(app, "f");
    type_line(app, "other.j");
    assert_string_equal(document_get(app->document, "option.other", "grid.import_price"), "other.json");
    assert_string_equal(document_get(app->document, "grid", "import_price"), "0.3");
    app_free(app);
    text_free(&text);
}

TEST(a_warning_leads_to_its_field_or_is_dismissed_for_good) {
    write_prices("spot.json", (CivilDate){2025, 3, 12});
    const char *text = "[scenario]\ndate = 2025-03-14\ntimezone = UTC\n[grid]\nimport_price = spot.json\n";
    App *app = drive_open("warned.ini", text);
    assert_contains(drive_look(app, 130, 40), "wholesale prices");
    drive_press(app, "!");
    assert_lacks(drive_look(app, 130, 40), "[series");
    drive_press(app, "g");
    type_line(app, "0.2");
    assert_lacks(drive_look(app, 130, 40), "wholesale prices");
    assert_near(app->scenario->data.series[0].add, 0.2, 0);
    drive_press(app, "esc u u ! d");
    app_free(app);
    app = drive_open("warned.ini", text);
    assert_lacks(drive_look(app, 130, 40), "wholesale prices");
    assert_int_equal(app->diags.count, 1);
    app_free(app);
    app = drive_open("another.ini", text);
    assert_contains(drive_look(app, 130, 40), "wholesale prices");
    app_free(app);
}

TEST(a_save_proposes_a_name_and_the_home_is_offered_next_time) {
    App *app = drive_open("first.ini", SMALL_HOME);
    app_adopt(app, document_parse("home.ini", KASSEL), NULL);
    drive_press(app, "s");
    assert_contains(drive_look(app, 80, 24), "omas-haus-2.ini");
    type_line(app, scratch_path("oma"));
    app_free(app);
    app = drive_open("second.ini", SMALL_HOME);
    file_offer_last_homes(app);
    assert_contains(drive_look(app, 80, 24), "1  Oma's Haus, 2");
    drive_press(app, "1");
    assert_string_equal(document_file(app->document), scratch_path("oma.ini"));
    app_free(app);
}

TEST(a_download_says_who_is_told_and_its_weather_is_offered_to_all) {
    char *year = mock_typical_year(51.32, 9.5);
    const MockReply replies[] = {{500, ""}, {200, year}, {0}};
    MockService *mock = mock_start(replies, COUNT_OF(replies));
    Text text = {0};
    text_format(&text,
                "%s[pv]\npeak_kw = 4\nyield = synthetic\n[room]\npower_kw = 3\noutdoor_c = synthetic\n"
                "loss_kw_per_k = 0.1\ncapacity_kwh_per_k = 5\n",
                KASSEL);
    App *app = drive_open("sun.ini", text.chars);
    drive_press(app, "D w");
    assert_contains(drive_look(app, 80, 24), "PVGIS (http://127.0.0.1");
    drive_press(app, "n D w y");
    assert_contains(drive_await(app, 130, 40, "Nothing was changed"), "status 500");
    assert_false(app_is_dirty(app));
    drive_press(app, "D w y");
    assert_contains(drive_await(app, 80, 24, "Use this weather"), "Heat pump alone");
    drive_press(app, "enter");
    assert_string_equal(document_get(app->document, "series.weather", "file"), "sun-weather.csv");
    drive_press(app, "a");
    type_line(app, "wind");
    drive_press(app, "esc");
    assert_non_null(app->scenario->turbines[0].head.name);
    assert_false(scenario_is_synthetic(app->scenario));
    drive_press(app, "!");
    const char *listed = drive_look(app, 130, 40);
    assert_contains(listed, "Warning  sun-weather.csv: wind power is worked out");
    assert_contains(listed, "Note     sun-weather.csv is a typical year");
    drive_press(app, "esc");
    drive_press(app, "D f y");
    drive_await(app, 80, 24, "Asking Open-Meteo");
    drive_press(app, "esc");
    assert_contains(drive_look(app, 80, 24), "The download is stopped");
    app_free(app);
    assert_lacks(strstr(strstr(mock_stop(mock), "tmy?") + 1, "tmy?") + 1, "tmy?");
    assert_int_not_equal(access(scratch_path("sun-forecast.json"), F_OK), 0);
    text_free(&text);
    free(year);
}

TEST(a_new_home_starts_from_its_bills_and_is_offered_real_weather) {
    char *year = mock_typical_year(53.8, -1.55);
    MockService *mock = mock_start((MockReply[]){{200, year}}, 1);
    App *app = drive_open("before.ini", SMALL_HOME);
    assert_int_equal(chdir(scratch_path("")), 0);
    for (int consent = 0; consent < 2; consent++) {
        drive_press(app, "n");
        type_line(app, "leeds");
        drive_press(app, "down");
        type_line(app, "14000");
        drive_press(app, "end enter");
        assert_contains(drive_look(app, 80, 24), "Download your real weather?");
        drive_press(app, consent ? "y" : "enter");
        assert_contains(drive_await(app, 80, 24, consent ? "Use this weather" : "It uses"),
                        consent ? "Use this weather" : "It uses 14,000");
    }
    drive_press(app, "enter");
    assert_non_null(document_get(app->document, "series.weather", "file"));
    app_free(app);
    assert_lacks(strstr(mock_stop(mock), "tmy?") + 1, "tmy?");
    free(year);
}

TEST(an_air_conditioner_cools_and_a_heat_pump_is_sized_for_its_winter) {
    App *app = drive_open("rooms.ini",
                          "[scenario]\ndate = 2025-07-15\n[site]\ntown = Chicago, US\n[grid]\nimport_price = 0.2\n");
    drive_press(app, "2 a");
    type_line(app, "air cond");
    assert_contains(drive_look(app, 80, 24), "─ Air conditioner ─");
    assert_int_equal(app->scenario->room.mode, ROOM_COOL);
    assert_int_equal(app->diags.count, 0);
    assert_true(app->plan->bill > 0.2);
    drive_press(app, "esc u a");
    type_line(app, "heat pump");
    assert_true(app->scenario->room.design_c < -15 && app->scenario->room.power_kw > 3.5);
    drive_press(app, "esc a");
    type_line(app, "air cond");
    assert_int_equal(app->scenario->room.mode, ROOM_AUTO);
    app_free(app);
}

TEST(a_quote_takes_its_yearly_yield_and_cooling_can_be_compared) {
    App *app = drive_open("yield.ini", KASSEL);
    drive_press(app, "c a enter 4 enter down 7 0 0 0 enter 3 4 0 0 enter end enter a");
    assert_string_equal(document_get(app->document, "option.quote-a", "pv.kwh_per_kw"), "850");
    type_line(app, "air cond");
    drive_press(app, "end enter");
    assert_string_equal(document_get(app->document, "option.air-conditioner", "room.mode"), "cool");
    app_free(app);
}

static double yearly_kwh(const App *app, const char *name) {
    Diagnostics diags = {0};
    YearlyUse *use = yearly_use_of(app->scenario, &diags);
    double kwh = 0;
    for (int i = 0; i < use->count; i++) {
        kwh += text_equal(use->uses[i].name.text, name) ? use->uses[i].kwh : 0;
    }
    free(use);
    diag_free(&diags);
    return kwh;
}

TEST(a_new_home_does_its_chores_on_some_days_of_the_week) {
    App *app = drive_open("chores.ini", SMALL_HOME);
    drive_press(app, "n");
    type_line(app, "leeds");
    drive_press(app, "end enter");
    assert_near(yearly_kwh(app, "Washing machine"), 3 * 52 * 1.625, 4);
    assert_near(yearly_kwh(app, "Dishwasher"), 4 * 52 * 1.3, 4);
    app_free(app);
}

TEST(air_conditioning_in_the_bills_has_a_line_of_its_own) {
    App *app =
        drive_open("cooled.ini", "[scenario]\nstep_minutes = 60\n[site]\ntown = Phoenix\nelectric_cooling = yes\n"
                                 "[grid]\nimport_price = 0.1\n[load]\npower_kw = synthetic\n"
                                 "[bills]\nbought_kwh = 14000\n");
    assert_near(yearly_kwh(app, "Household") + yearly_kwh(app, "Air conditioning"), 14000, 30);
    assert_in_range((int)yearly_kwh(app, "Air conditioning"), 14000 / 3, 14000 * 2 / 3);
    drive_press(app, "2");
    assert_contains(drive_await(app, 80, 24, "Air conditioning"), "is an estimate");
    app_free(app);
}

TEST(the_question_on_panels_says_that_their_age_is_not_needed) {
    App *app = drive_open("aged.ini", SMALL_HOME);
    drive_press(app, "n");
    type_line(app, "munich");
    for (int rows = 0; rows < 12 && !strstr(drive_look(app, 80, 24), "▸Solar panels"); rows++) {
        drive_press(app, "down");
    }
    assert_contains(drive_look(app, 80, 24), "Their age changes");
    app_free(app);
}

TEST(a_chore_that_is_added_is_shown_on_a_day_on_which_it_runs) {
    App *app = drive_open("iron.ini", SMALL_HOME);
    drive_press(app, "a");
    type_line(app, "iron");
    assert_contains(drive_look(app, 130, 40), "Sun 05-18");
    assert_string_equal(document_get(app->file, "scenario", "date"), "2025-05-14");
    app_free(app);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_home_starts_from_its_bills_and_is_offered_real_weather),
        cmocka_unit_test(an_air_conditioner_cools_and_a_heat_pump_is_sized_for_its_winter),
        cmocka_unit_test(a_quote_takes_its_yearly_yield_and_cooling_can_be_compared),
        cmocka_unit_test(typing_on_a_field_edits_it_and_commands_still_work),
        cmocka_unit_test(a_town_is_found_as_it_is_typed_and_moves_the_home),
        cmocka_unit_test(the_home_screen_shows_the_plan_and_says_at_the_field_when_there_is_none),
        cmocka_unit_test(the_home_screen_shows_where_the_kwh_go),
        cmocka_unit_test(a_kind_of_tariff_is_chosen_by_name_and_filled_in),
        cmocka_unit_test(example_rates_are_settled_by_typing_one_s_own),
        cmocka_unit_test(a_price_file_asks_for_fees_and_vat_and_shows_no_syntax),
        cmocka_unit_test(prices_in_another_currency_need_their_rate),
        cmocka_unit_test(a_market_tariff_takes_new_prices_and_says_if_their_currency_is_another),
        cmocka_unit_test(an_option_s_field_takes_a_file_too),
        cmocka_unit_test(a_warning_leads_to_its_field_or_is_dismissed_for_good),
        cmocka_unit_test(a_save_proposes_a_name_and_the_home_is_offered_next_time),
        cmocka_unit_test(a_download_says_who_is_told_and_its_weather_is_offered_to_all),
        cmocka_unit_test(a_new_home_does_its_chores_on_some_days_of_the_week),
        cmocka_unit_test(air_conditioning_in_the_bills_has_a_line_of_its_own),
        cmocka_unit_test(the_question_on_panels_says_that_their_age_is_not_needed),
        cmocka_unit_test(a_chore_that_is_added_is_shown_on_a_day_on_which_it_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
