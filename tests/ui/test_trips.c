/* Trips from nothing to an answer, each within its count of keys and with no error on the way. */
#include "support/check.h"
#include "support/driver.h"
#include "support/mock_service.h"
#include "support/program.h"

#include "offpeak/io/file.h"
#include "offpeak/ui/widgets/form.h"

#include <stdlib.h>
#include <unistd.h>

typedef struct {
    App *app;
    int keys;
} Trip;

static Trip set_out(void) {
    assert_int_equal(chdir(scratch_path("")), 0);
    return (Trip){drive_open("example.ini", SMALL_HOME), 0};
}

static void assert_whole_sentences(const App *app) {
    if (app->canvas.broken > 0) {
        fail_msg("A sentence is cut: %s", app->canvas.left_out.chars);
    }
}

static void step(Trip *trip, const char *key) {
    App *app = trip->app;
    drive_press(app, key);
    trip->keys++;
    assert_int_equal(app->diags.errors, 0);
    assert_whole_sentences(app);
    assert_true(app->message.length == 0 || app->message_role != ROLE_BAD);
    for (size_t i = 0; app->form && i < app->form->answer_faults.count; i++) {
        assert_contains(app->form->answer_faults.items[i].message, "This is needed"); /* not yet answered */
    }
}

/* A word in angle brackets is a key's name, and all else is typed. */
static void go(Trip *trip, const char *keys) {
    for (const char *at = keys; *at; at++) {
        int length = *at == '<' ? (int)strcspn(at, ">") : 0;
        step(trip, length       ? label_format("%.*s", length - 1, at + 1).text
                   : *at == ' ' ? "space"
                                : label_format("%c", *at).text);
        at += length;
    }
}

/* At both sizes, and without the file's syntax. */
static void see(const Trip *trip, const char *part) {
    static const int sizes[][2] = {{130, 40}, {80, 24}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const char *shown = drive_await(trip->app, sizes[i][0], sizes[i][1], part);
        assert_contains(shown, part);
        assert_lacks(shown, "[series");
        assert_lacks(shown, "@");
        assert_lacks(shown, "_kw");
    }
}

/* No part of a trip: years of hours take a quarter of the time. */
static void plan_by_hours(const Trip *trip) {
    document_set(trip->app->document, "scenario", "step_minutes", "60");
    app_edited(trip->app);
}

static void arrive(Trip *trip, int fewer_than) {
    trip->keys++; /* on a terminal, one more declines the weather */
    print_message("%d keys\n", trip->keys);
    assert_in_range(trip->keys, 1, fewer_than - 1);
    app_free(trip->app);
}

TEST(a_new_home_in_leeds_learns_when_to_charge_and_which_tariff_is_best) {
    Trip trip = set_out();
    go(&trip, "nlee<enter><down><down><down>n<enter>27p<enter>8p<enter>0:30<enter>5:30<enter><down><down><down><down>y"
              "9000<enter><end><enter>");
    see(&trip, "kWh a year");
    go(&trip, "1");
    see(&trip, "↑00:30-");
    see(&trip, "The car charges");
    plan_by_hours(&trip);
    go(&trip, "cat<enter><enter>25p<enter><end><enter>");
    go(&trip, "at<enter>n<enter>29p<enter>2p<enter><end><enter>");
    see(&trip, "Night rate is the b");
    see(&trip, "Flat rate");
    arrive(&trip, 80);
}

/* A year in which the home buys 1 kW for 16 hours a day and sells 2 kW for 8. */
static void write_meter(const char *name) {
    Text rows = {0};
    text_add(&rows, "Start,Import (kWh),Export (kWh)\n");
    for (int hour = 0; hour < 8760; hour++) {
        bool sunny = hour % 24 >= 8 && hour % 24 < 16;
        text_format(&rows, "%sT%02d:00Z,%d,%d\n", date_label(date_from_civil((CivilDate){2025, 1, 1}) + hour / 24).text,
                    hour % 24, !sunny, 2 * sunny);
    }
    scratch_file(name, rows.chars);
    text_free(&rows);
}

TEST(a_solar_home_goes_from_its_meter_file_to_whether_a_battery_pays) {
    write_meter("readings.csv");
    Trip trip = set_out();
    go(&trip, "nutr<enter>");
    drive_type(trip.app, "readings.csv");
    go(&trip, "<enter><down>0.3<enter>0.05<enter>0.5<enter>4<enter><end><enter>");
    see(&trip, "buys 5,840 kWh a year");
    plan_by_hours(&trip);
    go(&trip, "ca<enter><down>5<enter>1800<enter><end><enter>");
    see(&trip, "Quote A is worth it");
    see(&trip, "€1,64"); /* 5,840 x (0.30 - 0.05) + 365 x 0.50 */
    assert_lacks(drive_look(trip.app, 130, 40), "synthetic");
    arrive(&trip, 50);
}

TEST(a_german_home_with_its_files_compares_three_options_and_gets_a_report) {
    char *prices = mock_market_prices(date_from_civil((CivilDate){2024, 12, 31}), 367);
    char *weather = mock_typical_year(51.32, 9.5);
    scratch_file("market.json", prices);
    scratch_file("weather.csv", weather);
    Trip trip = set_out();
    go(&trip, "nkassel<enter><down>3000<enter>mar<enter>");
    go(&trip, "market<enter>0.16<enter>19<enter>0.01<enter>12<enter><down><down><down>y<end><enter>");
    see(&trip, "Heat pump");
    go(&trip, "<down><down><enter><down>weather<enter><enter><esc>");
    plan_by_hours(&trip);
    go(&trip, "ca<enter>8<enter><down>11000<enter><end><enter>");
    go(&trip, "a<enter>8<enter>10<enter>16000<enter><end><enter>");
    go(&trip, "at<enter><enter>0.34<enter>0.08<enter>0.5<enter><end><enter>");
    see(&trip, "Flat rate");
    assert_lacks(drive_await(trip.app, 130, 40, "assumes"), "_");
    go(&trip, "<enter>");
    assert_lacks(drive_look(trip.app, 130, 40), "19%"); /* the flat rate is with tax */
    go(&trip, "<esc>R<end><enter>");
    see(&trip, "Write the report");
    go(&trip, "<enter>");
    Text page = {0};
    Diagnostics diags = {0};
    assert_true(file_read(scratch_path("report.html"), 1 << 24, (Origin){0}, &page, &diags));
    assert_contains(page.chars, "Quote B");
    assert_contains(page.chars, "weather.csv");
    assert_near(trip.app->scenario->tariff.tax, 0.19, 1e-12);
    arrive(&trip, 150);
    text_free(&page);
    free(weather);
    free(prices);
}

/* The verdict, on the smallest screen that is complete. */
static const char *verdict(const Trip *trip, const char *last_to_come) {
    const char *shown = drive_await(trip->app, 80, 24, last_to_come);
    assert_lacks(shown, "Roughly");
    assert_whole_sentences(trip->app);
    return shown;
}

/* No part of a trip: a look elsewhere, and the way back. */
static void glance(const Trip *trip, const char *keys, const char *part, const char *back) {
    drive_press(trip->app, keys);
    assert_contains(drive_await(trip->app, 80, 24, part), part);
    drive_press(trip->app, back);
}

TEST(phoenix_weighs_two_roofs_in_cash_against_a_battery_on_a_loan) {
    Trip trip = set_out();
    go(&trip,
       "nphoen<enter><down><down>210<enter><enter>weekd<down><enter>.12<enter>.34<enter><down>7pm<enter>.07<enter>"
       "<down>15<enter><down><down><down><down><down>y<end><enter>");
    assert_true(trip.app->scenario->data.site.electric_cooling);
    assert_in_range(date_weekday(trip.app->scenario->general.date), 0, 4); /* with its dear afternoon */
    assert_null(document_get(trip.app->file, "scenario", "date"));
    plan_by_hours(&trip);
    go(&trip, "ca<enter>8<enter><down>21000<enter><down>and<enter><end><enter>");
    go(&trip, "a<enter>8<enter>13.5<enter>33000<enter><down><down><down><down>lo<enter><end><enter>");
    const char *shown = verdict(&trip, "$366");
    assert_contains(shown, "None of these pays: Quote A loses");
    assert_contains(shown, "$2,520"); /* 12 x 210 */
    assert_contains(shown, "$366");   /* 33,000 x 0.005 / (1 - 1.005^-120) */
    assert_string_equal(document_get(trip.app->file, "option.quote-b", "pv.west.azimuth_deg"), "west");
    glance(&trip, "tab tab y", "year by year", "y");
    go(&trip, "g1");
    assert_contains(drive_look(trip.app, 80, 24), "{} date");
    assert_near(trip.app->scenario->roofs[0].peak_kw, 4, 1e-9);
    assert_near(trip.app->scenario->roofs[1].azimuth_deg - trip.app->scenario->roofs[0].azimuth_deg, 180, 1e-9);
    arrive(&trip, 150);
}

TEST(bristol_weighs_a_heat_pump_on_two_tariffs_and_a_car) {
    Trip trip = set_out();
    go(&trip, "nbrist<enter><end><enter>");
    plan_by_hours(&trip);
    go(&trip, "caheat<enter>12000<enter>7500<enter><down><down>12000<enter>6.5p<enter>30p<enter><end><enter>");
    assert_null(trip.app->form);
    go(&trip, "aon an<enter>spells<enter><end><enter>");
    go(&trip, "acar<enter>5000<enter>9000<enter><down><down>1.45<enter><end><enter>");
    assert_null(trip.app->form);
    const char *shown = verdict(&trip, "best of the 3");
    assert_contains(shown, "Electric car is the best of the 3");
    assert_contains(shown, "Worth so far");
    assert_contains(shown, "Today includes Gas £890, Petrol £1,483.");
    glance(&trip, "1", "Day's bill with fuel", "c");
    verdict(&trip, "best of the 3");
    go(&trip, "<down>");
    shown = drive_look(trip.app, 80, 24);
    assert_contains(shown, "  spells"); /* the heading's last line */
    assert_lacks(shown, ",…");
    assert_contains(shown, "£890");   /* 12,000 x 0.065 + 365 x 0.30 */
    assert_contains(shown, "£1,483"); /* 9,000 / 40 x 4.546 x 1.45 */
    arrive(&trip, 130);
}

TEST(munich_weighs_a_battery_as_its_feed_in_tariff_ends_and_gets_a_report) {
    char *prices = mock_market_prices(date_from_civil((CivilDate){2024, 12, 31}), 367);
    scratch_file("market.json", prices);
    write_meter("readings.csv");
    unlink(scratch_path("report.html"));
    Trip trip = set_out();
    go(&trip, "nmunich<enter>read<enter><down>.34<enter>.123<enter>.4<enter>7<enter><down>2035<enter>.03<enter><"
              "end><enter>");
    assert_string_equal(scenario_setting(trip.app->scenario->next, "grid", "export_price")->value, "0.03");
    plan_by_hours(&trip);
    go(&trip, "ca<enter><down>8<enter>4500<enter><end><enter>");
    go(&trip, "aon an<enter>dyn<enter>market<enter>.16<enter>19<enter><end><enter>");
    const char *shown = verdict(&trip, "better of the two");
    assert_contains(shown, "is the better of the two");
    assert_string_equal(document_get(trip.app->file, "later.feed-in-ends", "from"), "2036-01-01");
    assert_contains(shown, "? read on");
    assert_contains(shown, "€1,413"); /* 5,840 x (0.34 - 0.123) + 365 x 0.40 */
    go(&trip, "<tab>");
    assert_contains(drive_look(trip.app, 130, 40), "70 W on standby");
    go(&trip, "g");
    glance(&trip, "2", "It needs 6,453 kWh a year. It has 5,840 to spare.", "4"); /* 5,840 + 0.07 x 8,760 */
    glance(&trip, "2", "Household           5,840", "4");
    glance(&trip, "2", "Battery standby       613", "4");
    go(&trip, "4");
    drive_await(trip.app, 80, 24, "Enter open");
    assert_non_null(document_get(trip.app->document, "battery", "capacity_kwh"));
    glance(&trip, "tab", "Without  Bought kWh", "tab");
    for (int month = date_to_civil(trip.app->scenario->general.date).month; month % 12 != 1; month++) {
        go(&trip, "<pgdn>");
    }
    go(&trip, "<enter>");
    assert_int_equal(date_to_civil(trip.app->scenario->general.date).month, 1);
    assert_contains(drive_look(trip.app, 80, 24), "Battery");
    go(&trip, "RAnn<enter>Max<enter><end><enter>");
    see(&trip, "Write the report");
    go(&trip, "<enter>");
    Text page = {0};
    Diagnostics diags = {0};
    assert_true(file_read(scratch_path("report.html"), 1 << 24, (Origin){0}, &page, &diags));
    assert_contains(page.chars, "Max");
    assert_contains(page.chars, "2036");
    arrive(&trip, 160);
    text_free(&page);
    free(prices);
}

TEST(sydney_goes_from_four_bills_to_whether_a_battery_pays) {
    Trip trip = set_out();
    go(&trip, "nsyd<enter><down>1300 1100 1500 1200<enter><down><down>33c<enter>5c<enter>1.1<enter>6.6<enter><down>"
              "1900 1300 1200 1800<enter><end><enter>");
    plan_by_hours(&trip);
    go(&trip, "ca<enter><down>10<enter>9000<enter><end><enter>");
    assert_contains(verdict(&trip, "Quote A does not pay"), "Quote A does not pay");
    go(&trip, "<down>");
    assert_contains(drive_look(trip.app, 80, 24),
                    "A$1,77"); /* with timers alone: 5,100 x 0.33 + 365 x 1.10 - 6,200 x 0.05 */
    drive_press(trip.app, "y");
    assert_lacks(drive_look(trip.app, 80, 24), "…");
    assert_lacks(drive_look(trip.app, 76, 24), "…"); /* the last heading takes two lines */
    drive_look(trip.app, 80, 24);
    glance(&trip, "a t enter", "A dear weekday afternoon. …", "esc");
    glance(&trip, "2", "Heating and cooling are inferred", "c");
    arrive(&trip, 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_home_in_leeds_learns_when_to_charge_and_which_tariff_is_best),
        cmocka_unit_test(a_solar_home_goes_from_its_meter_file_to_whether_a_battery_pays),
        cmocka_unit_test(a_german_home_with_its_files_compares_three_options_and_gets_a_report),
        cmocka_unit_test(phoenix_weighs_two_roofs_in_cash_against_a_battery_on_a_loan),
        cmocka_unit_test(bristol_weighs_a_heat_pump_on_two_tariffs_and_a_car),
        cmocka_unit_test(munich_weighs_a_battery_as_its_feed_in_tariff_ends_and_gets_a_report),
        cmocka_unit_test(sydney_goes_from_four_bills_to_whether_a_battery_pays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
