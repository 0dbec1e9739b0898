/* A home known by its bills, and how sure a verdict is that rests on guesses. */
#include "support/check.h"
#include "support/homes.h"
#include "support/results.h"

#include <stdlib.h>

#define PLACE "[scenario]\ndate = 2025-01-01\nstep_minutes = 60\n[site]\ntown = Lyon, FR\n"
#define HOME PLACE "[grid]\nimport_price = 0.3\nexport_price = 0.1\n"
#define PANELS "[pv]\npeak_kw = 4\nyield = synthetic\n"
#define QUARTERS_WITH_SUN "[bills]\nfirst_month = nov\nbought_kwh = 1200 700 400 500\nsold_kwh = 200 700 1100 800\n"
#define QUOTE "[option.a]\nprice = 6000\npv.peak_kw = 4\npv.yield = synthetic\n"

static json_t *run(const char *command, const char *home, const char *set) {
    return json_of(
        RUN_OFFPEAK(command, scratch_file("home.ini", home), "--json", "--set", set ? set : "scenario.name=Home"), 0);
}

static double year_figure(const char *home, const char *key) {
    json_t *year = json_of(RUN_OFFPEAK("year", scratch_file("home.ini", home), "--json", "--controller", "rules"), 0);
    double figure = number_in(year, key);
    json_decref(year);
    return figure;
}

static json_t *option_of(json_t *comparison) {
    return json_object_get(json_object_get(comparison, "options"), "a");
}

static void assert_says(const char *text, const char *part) {
    char *said = home_messages(text);
    assert_contains(said, part);
    free(said);
}

TEST(the_total_counts_all_equipment) {
    assert_near(year_figure(HOME "[bills]\nbought_kwh = 14000\n[appliance.w]\npreset = washer\nruns = 10:00\n[tank]\n"
                                 "volume_l = 200\npower_kw = 2\ndraws = 100 at 07:00\n",
                            "import_kwh"),
                14000, 15);
}

TEST(each_bill_is_met_both_ways_also_with_a_battery) {
    static const double BOUGHT[] = {1200, 700, 400, 500};
    static const double SOLD[] = {200, 700, 1100, 800};
    const char *file = scratch_file("home.ini", HOME QUARTERS_WITH_SUN PANELS
                                    "[battery]\ncapacity_kwh = 2\nc_rate = 0.5\nstandby_w = 30\n");
    json_t *year = json_of(RUN_OFFPEAK("year", file, "--json", "--controller", "rules"), 0);
    for (size_t bill = 0; bill < 4; bill++) {
        double bought = 0;
        double sold = 0;
        for (size_t m = 10 + 3 * bill; m < 13 + 3 * bill; m++) {
            bought += number_in(json_array_get(json_object_get(year, "months"), m % 12), "import_kwh");
            sold += number_in(json_array_get(json_object_get(year, "months"), m % 12), "export_kwh");
        }
        assert_near(bought, BOUGHT[bill], 3);
        assert_near(sold, SOLD[bill], 3);
    }
    json_decref(year);
}

TEST(money_is_turned_into_kwh_by_the_tariff_and_leaves_fuel_out) {
    assert_near(year_figure(HOME "[tariff]\nstanding_charge_per_month = 10\n[bills]\npaid_per_month = 100\n"
                                 "[fuel.gas]\nprice = 0.1\nkwh_per_year = 9000\n",
                            "import_kwh"),
                12 * 90 / 0.3, 5);
}

TEST(options_and_later_years_keep_the_fit) {
    json_t *comparison = run("compare",
                             HOME "[bills]\nbought_kwh = 3000\n[compare]\ndaytime_range = 0\n[option.a]\nprice = 0\n"
                                  "appliance.kiln.power_kw = 1\nappliance.kiln.runs = 10:00 for 60\n"
                                  "[finance]\nyears = 2\ndiscount_rate = 0\n[later.panels]\nfrom = 2026-01-01\n"
                                  "grid.import_price = 0.6\n",
                             NULL);
    assert_near(number_in(json_object_get(comparison, "today"), "bill"), 900, 1);
    assert_near(number_in(option_of(comparison), "npv"), -365 * (0.3 + 0.6), 0.5);
    json_decref(comparison);
}

TEST(panels_that_are_only_tried_are_not_in_the_bills) {
    assert_near(year_figure(HOME "[bills]\nbought_kwh = 3000\n" PANELS "owned_kw = 0\n", "load_kwh"), 3000, 3);
}

TEST(a_day_of_prices_does_not_stop_the_fit) {
    Text rows = {0};
    text_add(&rows, "start,price (EUR/kWh)\n");
    for (int hour = 0; hour < 24; hour++) {
        text_format(&rows, "2025-01-01T%02d:00+01:00,0.3\n", hour);
    }
    scratch_file("day.csv", rows.chars);
    json_t *listed = run("plan", HOME "[bills]\nbought_kwh = 3000\n", "grid.import_price=day.csv");
    json_t *flat = run("plan", HOME "[bills]\nbought_kwh = 3000\n", NULL);
    assert_near(number_in(listed, "bill"), number_in(flat, "bill"), 1e-6);
    json_decref(listed);
    json_decref(flat);
    text_free(&rows);
}

TEST(bills_that_cannot_be_used_or_met_say_so) {
    assert_says(HOME "[bills]\nbought_kwh = 1 2 3 4 5\n", "give 1, 2, 3, 4, 6 or 12");
    assert_says(HOME "[bills]\nbought_kwh = 900 900\nsold_kwh = 5\n", "so 2 and not 1");
    assert_says(HOME "[bills]\nsold_kwh = 5\n", "missing");
    assert_says(HOME "[bills]\nbought_kwh = 900\n[load]\npower_kw = 1\n", "only a synthetic base load is fitted");
    assert_says(HOME QUARTERS_WITH_SUN, "owns no panels that export");
    assert_says(HOME "[bills]\nbought_kwh = 3000\nsold_kwh = 30000\n" PANELS, "check the panels' size");
    assert_says(HOME "[bills]\nbought_kwh = 0\n[appliance.kiln]\npower_kw = 3\nruns = 10:00 for 60\n", "cannot be met");
    assert_says(HOME "[tariff]\nminimum_charge = 50\n[bills]\npaid_per_month = 10\n",
                "the nearest that the home comes");
}

/* NULL where that assumption is not varied. */
static json_t *swing_of(json_t *comparison, const char *assumption) {
    size_t index = 0;
    json_t *swing = NULL;
    json_array_foreach(json_object_get(option_of(comparison), "varied"), index, swing) {
        if (text_equal(json_string_value(json_object_get(swing, "assumption")), assumption)) {
            return swing;
        }
    }
    return NULL;
}

static void assert_low_end(const char *home, const char *assumption, const char *key) {
    json_t *given = run("compare", home, NULL);
    json_t *swing = swing_of(given, assumption);
    assert_non_null(swing);
    json_t *set = run("compare", home, label_format("%s=%g", key, number_in(swing, "low")).text);
    assert_near(number_in(swing, "npv_at_low"), number_in(option_of(set), "npv"), 1);
    assert_true(fabs(number_in(swing, "npv_at_low") - number_in(option_of(given), "npv")) > 20);
    json_decref(given);
    json_decref(set);
}

#define ONLY_GUESSES "[compare]\nexport_range = 0\nyield_range = 0\n"

TEST(each_end_of_a_guess_is_what_compare_gives_with_its_key_set) {
    assert_low_end(HOME ONLY_GUESSES QUARTERS_WITH_SUN PANELS "[option.a]\nprice = 900\npv.peak_kw = 8\n",
                   "daytime_use", "site.daytime_use");
    assert_low_end(HOME ONLY_GUESSES
                   "[option.a]\nprice = 0\nroom.power_kw = 5\nroom.outdoor_c = synthetic\nroom.loss_kw_per_k = 0.1\n"
                   "room.capacity_kwh_per_k = 1\n",
                   "temperature", "site.warmer_c");
    Text rows = {0};
    text_add(&rows, "start,Import (kWh)\n");
    for (int hour = 0; hour < 60 * 24; hour++) {
        text_format(&rows, "%sT%02d:00Z,0.5\n", date_label(date_from_civil((CivilDate){2025, 1, 1}) + hour / 24).text,
                    hour % 24);
    }
    scratch_file("winter.csv", rows.chars);
    assert_low_end(HOME ONLY_GUESSES "[meter]\nfile = winter.csv\n" QUOTE "pv.kwh_per_kw = 1200\n", "estimated_use",
                   "meter.estimated_use");
    text_free(&rows);
}

TEST(real_data_ends_a_guess_and_the_result_names_those_that_are_left) {
    const char *home = HOME ONLY_GUESSES "[bills]\nbought_kwh = 3000\n" QUOTE;
    Outcome text = RUN_OFFPEAK("compare", scratch_file("home.ini", home));
    assert_contains(text.out.chars, "Guessed: the sun, from an AI model's climate estimate");
    assert_contains(text.out.chars, "settle");
    outcome_free(&text);
    json_t *known = run("compare", home, "option.a.pv.kwh_per_kw=1200");
    assert_null(swing_of(known, "sun"));
    assert_non_null(swing_of(known, "daytime_use"));
    assert_true(json_is_false(json_object_get(known, "guessed_sun")));
    assert_int_equal(json_array_size(json_object_get(known, "monthly_temperature_c")), 12);
    json_decref(known);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_total_counts_all_equipment),
        cmocka_unit_test(each_bill_is_met_both_ways_also_with_a_battery),
        cmocka_unit_test(money_is_turned_into_kwh_by_the_tariff_and_leaves_fuel_out),
        cmocka_unit_test(options_and_later_years_keep_the_fit),
        cmocka_unit_test(panels_that_are_only_tried_are_not_in_the_bills),
        cmocka_unit_test(a_day_of_prices_does_not_stop_the_fit),
        cmocka_unit_test(bills_that_cannot_be_used_or_met_say_so),
        cmocka_unit_test(each_end_of_a_guess_is_what_compare_gives_with_its_key_set),
        cmocka_unit_test(real_data_ends_a_guess_and_the_result_names_those_that_are_left),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
