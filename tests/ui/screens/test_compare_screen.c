/* The Compare screen, used by keys as a homeowner would. */
#include "offpeak/study/options/comparison.h"
#include "offpeak/ui/widgets/form.h"
#include "support/check.h"
#include "support/driver.h"
#include "support/homes.h"

/* 1 kW all day and 8 hours of sun: each kW of PV beyond the first saves 292 a year. */
static const char HOME[] =
    HOURLY "currency = GBP\n[grid]\nimport_price = 0.3\nexport_price = 0.1\n[load]\npower_kw = 1\n"
           "[pv]\npeak_kw = 1\nyield = 0 from 00:00, 1 from 08:00, 0 from 16:00\n"
           "[appliance.pump]\npower_kw = 1\nruns = 20:00 for 60\n"
           "[finance]\nyears = 10\ndiscount_rate = 0\n";

static const char *value_of(const App *app, const char *section, const char *key) {
    const char *value = document_get(app->document, section, key);
    return value ? value : "absent";
}

static void set(App *app, const char *section, const char *key, const char *value) {
    document_set(app->document, section, key, value);
    app_edited(app);
}

TEST(a_quote_goes_into_a_new_home_in_under_forty_keys) {
    static const char keys[] = "n L e e d s enter end enter c a enter 4 enter 1 0 enter 9 5 0 0 enter end enter";
    int count = 1;
    for (const char *at = keys; *at; at++) {
        count += *at == ' ';
    }
    assert_in_range(count, 1, 39);
    App *app = drive_open("first.ini", SMALL_HOME);
    drive_press(app, keys);
    const char *shown = drive_await(app, 80, 24, "What moves its");
    assert_contains(shown, "Quote A does not pay: it loses");
    assert_contains(shown, "or less.");
    assert_contains(shown, "9,500");
    assert_contains(shown, "4 kW, 10 kWh");
    assert_contains(shown, "synthetic");
    assert_lacks(shown, "for ever");
    static const char *const written[] = {"battery.life_years", "battery.ageing", "battery.standby_w",
                                          "battery.upkeep",     "pv.ageing",      "pv.upkeep"};
    for (size_t i = 0; i < COUNT_OF(written); i++) {
        assert_non_null(document_get(app->document, "option.quote-a", written[i]));
    }
    assert_false(document_has_section(app->document, "battery"));
    app_free(app);
}

TEST(a_quote_adds_to_what_is_there_and_is_edited_in_a_form) {
    App *app = drive_open("adding.ini", HOME);
    drive_press(app, "c a enter 2 enter 0 enter 1 5 0 0 0 enter end enter");
    assert_contains(drive_await(app, 80, 24, "does not pay"), "+2 kW");
    assert_string_equal(value_of(app, "option.quote-a", "pv.peak_kw"), "3");
    drive_press(app, "enter 2 0 0 0 enter down down 5 enter");
    assert_string_equal(value_of(app, "option.quote-a", "battery.life_years"), "15");
    drive_press(app, "del esc");
    assert_string_equal(value_of(app, "option.quote-a", "battery.life_years"), "absent");
    assert_contains(drive_await(app, 80, 24, "is worth it"), "£2,000");
    drive_press(app, "tab");
    assert_contains(drive_await(app, 80, 24, "What matters most"), "What matters most is the export price");
    drive_press(app, "tab tab m");
    drive_type(app, "pump: power");
    drive_press(app, "enter 2 enter esc");
    assert_string_equal(value_of(app, "option.quote-a", "appliance.pump.power_kw"), "2");
    drive_press(app, "d");
    assert_lacks(document_text(app->document), "option");
    app_free(app);
}

TEST(a_heat_pump_replaces_the_boilers_heat_and_a_car_its_fuel) {
    App *app = drive_open("fuel.ini", HOME);
    set(app, "site", "latitude", "53");
    drive_press(app, "c a");
    drive_type(app, "heat");
    drive_press(app, "enter 9 0 0 0 enter 7 5 0 0 enter down t h enter 2 7 3 enter 2 enter 0 . 3 enter end enter");
    assert_string_equal(value_of(app, "fuel.gas", "kwh_per_year"), "8001");
    assert_string_equal(value_of(app, "fuel.gas", "price"), "0.068243");
    assert_string_equal(value_of(app, "option.heat-pump", "without"), "fuel.gas");
    assert_string_equal(value_of(app, "option.heat-pump", "payment.grant.amount"), "-7500");
    assert_string_equal(value_of(app, "finance", "salvage"), "yes");
    set(app, "option.heat-pump", "room.flow_c", "");
    set(app, "option.heat-pump", "room.cop", "3.4");
    drive_press(app, "a");
    drive_type(app, "car");
    drive_press(app, "enter down 8 0 0 0 enter down down 1 . 5 enter end enter");
    assert_string_equal(value_of(app, "option.electric-car", "ev.miles_per_year"), "8000");
    assert_string_equal(
        fuel_price_label(&app->scenario->fuels[1], "GBP", app->scenario->fuels[1].price.values.items[0]).text,
        "£1.50 a litre");
    DocumentSource source = document_source(app->document, NULL, app->cache);
    Diagnostics diags = {0};
    Comparison *comparison = comparison_study(&(ComparisonRequest){.source = &source.source}, &diags);
    assert_non_null(comparison);
    assert_true(comparison->options[0].valued && comparison->options[1].unpriced);
    assert_near(comparison->options->year->total.load_kwh - comparison->today->year->total.load_kwh, 2000, 120);
    assert_near(comparison->today->year->outcome.trade.fuel[0], 273 * 2 + 365 * 0.3, 0.1);
    assert_near(comparison->today->year->outcome.trade.fuel[1], 8000.0 / 40 * 4.54609 * 1.5, 0.1);
    assert_true(comparison->options->co2_kg > 0 && comparison->options->co2_kg < comparison->today->co2_kg);
    comparison_free(comparison);
    diag_free(&diags);
    app_free(app);
}

TEST(a_quote_takes_a_loan_or_a_lease_and_shows_its_years) {
    App *app = drive_open("loan.ini", HOME);
    drive_press(app, "c a enter 0 enter 5 enter 4 0 0 0 enter down 1 0 0 0 enter l o enter 0 enter 5 enter end enter");
    const char *shown = drive_await(app, 80, 30, "What moves its");
    assert_contains(shown, "Loan or lease a month");
    assert_contains(shown, "£50");
    drive_press(app, "y");
    assert_contains(drive_look(app, 80, 24), "Worth so far");
    drive_press(app, "y a enter 0 enter 5 enter down down down l e enter 3 0 enter 3 enter end enter");
    assert_string_equal(value_of(app, "option.quote-b", "price"), "0");
    assert_string_equal(value_of(app, "option.quote-b", "payment.lease.amount"), "360");
    assert_string_equal(value_of(app, "option.quote-b", "payment.lease.growth"), "3%");
    app_free(app);
}

TEST(a_tariff_is_given_an_end_and_carried_credit_asks_for_its_month) {
    App *app = drive_open("ending.ini", HOME);
    form_open(app, "tariff", "credit", NO_INDEX);
    drive_press(app, "enter c a r enter");
    assert_contains(drive_look(app, 80, 24), "In which month");
    drive_press(app, "enter m a r enter end enter 2 0 3 0 - 0 7 - 0 1 enter down down 0 . 0 1 enter");
    assert_string_equal(value_of(app, "tariff", "true_up"), "mar");
    assert_string_equal(value_of(app, "later.tariff-ends", "from"), "2030-07-01");
    assert_string_equal(scenario_setting(app->scenario->next, "grid", "export_price")->value, "0.01");
    app_free(app);
}

TEST(a_pin_keeps_what_was_tried_as_an_option) {
    App *app = drive_open("pinning.ini", HOME);
    set(app, "load", "power_kw", "2");
    drive_press(app, "p t");
    set(app, "grid", "export_price", "0.2");
    set(app, "tariff", "standing_charge_per_day", "1");
    document_remove_section(app->document, "appliance.pump");
    app_edited(app);
    drive_press(app, "p o enter c");
    assert_string_equal(value_of(app, "load", "power_kw"), "2");
    assert_string_equal(value_of(app, "grid", "export_price"), "0.1");
    assert_string_equal(value_of(app, "appliance.pump", "power_kw"), "1");
    assert_false(document_has_section(app->document, "tariff"));
    assert_string_equal(value_of(app, "option.option-a", "load.power_kw"), "absent");
    assert_contains(drive_await(app, 100, 24, "does not pay"), "costs £25");
    drive_press(app, "tab tab");
    assert_contains(drive_await(app, 100, 40, "inputs that differ"), "Option A");
    drive_press(app, "tab G");
    assert_string_equal(value_of(app, "grid", "export_price"), "0.2");
    assert_false(document_has_section(app->document, "appliance.pump"));
    app_free(app);
}

TEST(the_chosen_option_is_shown_and_edited_on_every_screen) {
    App *app = drive_open("chosen.ini", HOME);
    drive_press(app, "c a enter 0 enter 5 enter 4 0 0 0 enter end up 1 0 enter enter 1 0");
    assert_contains(drive_look(app, 80, 24), "▸Quote A");
    assert_contains(drive_look(app, 80, 24), "Battery");
    assert_near(app->scenario->batteries[0].standby_w, 10, 0);
    set(app, "battery", "capacity_kwh", "7");
    assert_string_equal(document_get(app->file, "option.quote-a", "battery.capacity_kwh"), "7");
    assert_false(document_has_section(app->file, "battery"));
    drive_press(app, "u");
    assert_contains(drive_look(app, 80, 24), "Capacity");
    assert_string_equal(document_get(app->file, "option.quote-a", "battery.capacity_kwh"), "5");
    drive_press(app, "0");
    assert_contains(drive_look(app, 80, 24), "▸Today");
    assert_lacks(drive_look(app, 80, 24), "Battery");
    app_free(app);
}

TEST(options_are_copied_and_crossed_and_a_tariff_keeps_the_export_price) {
    App *app = drive_open("crossed.ini", HOME);
    drive_press(app, "c a enter 0 enter 5 enter 4 0 0 0 enter end enter a t enter n enter end enter left a");
    drive_type(app, "each");
    drive_press(app, "enter g");
    assert_contains(drive_look(app, 80, 24), "Quote A, Night rate");
    assert_near(app->scenario->option_count, 3, 0);
    drive_press(app, "1");
    assert_string_equal(value_of(app, "grid", "export_price"), "0.1");
    assert_string_equal(value_of(app, "battery", "capacity_kwh"), "5");
    assert_contains(value_of(app, "grid", "import_price"), "from");
    drive_press(app, "p");
    assert_contains(drive_look(app, 80, 24), "Night rate A");
    app_free(app);
}

TEST(an_option_with_a_long_id_can_be_chosen) {
    App *app = drive_open("long.ini", HOME);
    set(app, "option.heat-pump-and-battery-on-the-market-price", "load.power_kw", "3");
    drive_press(app, "0");
    drive_look(app, 80, 24);
    assert_string_equal(value_of(app, "load", "power_kw"), "3");
    set(app, "option.heat-pump-and-battery-on-the-market-price", "name",
        "A heat pump and a battery on the market price, from Miller and Daughters");
    assert_contains(drive_look(app, 200, 24), "from Miller and Daughters");
    app_free(app);
}

TEST(size_starts_from_the_costs_of_the_quotes) {
    App *app = drive_open("costs.ini", HOME);
    set(app, "pv", "peak_kw", "2");
    drive_press(app, "c a enter 0 enter 5 enter 4 0 0 0 enter end enter 5");
    assert_contains(drive_await(app, 130, 40, "a kWh of battery"), "£800 a kWh of battery (Quote A)");
    const char *shown = drive_await(app, 130, 40, "largest share");
    assert_contains(shown, "earns back the largest share of its cost");
    assert_contains(shown, "judge only your options");
    assert_contains(shown, " PV kW");
    assert_null(document_get(app->file, "battery", "cost_per_kwh"));
    app_free(app);
}

TEST(sizes_best_design_becomes_an_option_of_the_same_value) {
    App *app = drive_open("sized.ini", HOME);
    set(app, "pv", "max_kw", "4");
    set(app, "pv", "cost_per_kw", "2000");
    drive_press(app, "5");
    drive_await(app, 100, 30, "9,520");
    drive_press(app, "O n");
    assert_contains(drive_await(app, 100, 30, "is worth it"), "£9,520");
    assert_string_equal(value_of(app, "pv", "peak_kw"), "0");
    app_free(app);
}

TEST(a_poorer_controller_never_raises_a_worth) {
    App *app =
        drive_open("control.ini", HOURLY "[grid]\nimport_price = 0.1 from 00:00, 0.4 from 06:00\n"
                                         "[appliance.pump]\npower_kw = 2\nruns = 20:00 for 60 within 00:00-24:00\n"
                                         "[option.flat]\ngrid.import_price = 0.05\n");
    DocumentSource source = document_source(app->document, NULL, app->cache);
    Diagnostics diags = {0};
    Comparison *comparison = comparison_study(&(ComparisonRequest){.source = &source.source}, &diags);
    const Outlook *outlook = &comparison->options->outlook;
    assert_int_equal(outlook->swing_count, 1);
    assert_int_equal(outlook->swings->doubt, DOUBT_GROWTH);
    assert_near(outlook->good_npv, outlook->swings->npv_at_high, 1e-6);
    comparison_free(comparison);
    diag_free(&diags);
    app_free(app);
}

TEST(what_is_added_unnamed_goes_by_what_it_changes_and_gets_no_made_up_price) {
    App *app = drive_open("unnamed.ini", HOME);
    drive_press(app, "a");
    drive_type(app, "other tariff");
    drive_press(app, "enter");
    assert_string_equal(app->scenario->offers[0].name, "Other tariff at 0.30");
    assert_string_equal(value_of(app, "offer.unnamed", "export_price"), "0.1");
    drive_press(app, "esc a");
    drive_type(app, "later");
    drive_press(app, "enter down down down 0 . 0 2 enter");
    assert_string_equal(app->scenario->laters[0].name, "Export price changes");
    assert_contains(drive_look(app, 80, 24), "Export price changes");
    app_free(app);
}

TEST(forms_and_lists_show_values_in_words) {
    App *app = drive_open("words.ini", HOME);
    set(app, "fuel.petrol", "price", "0.2");
    set(app, "fuel.petrol", "name", "Petrol");
    set(app, "series.tariff-market", "values", "0.2");
    set(app, "option.car", "without", "fuel.petrol");
    set(app, "option.car", "payment.grant.amount", "-100");
    set(app, "option.car", "payment.grant.name", "State aid");
    set(app, "option.car", "grid.import_price", "@tariff-market + 0.1");
    form_open(app, "option.car", NULL, NO_INDEX);
    const char *shown = drive_look(app, 160, 48);
    assert_contains(shown, "  Petrol");
    assert_contains(shown, "State aid: Amount");
    assert_lacks(shown, "fuel.");
    assert_lacks(shown, " ID");
    drive_press(app, "esc a");
    assert_contains(drive_look(app, 160, 48), "2.5 kW for 30 min, 0.3 kW for 45 min");
    drive_press(app, "esc c tab tab");
    assert_contains(drive_await(app, 160, 48, "inputs that differ"), " market + 0.1");
    set(app, "option.roof", "pv.peak_kw", "2");
    set(app, "option.roof", "pv.life_years", "25");
    set(app, "option.roof", "price", "1000");
    drive_press(app, "tab");
    shown = drive_await(app, 400, 48, "The life left");
    assert_contains(shown, " under Finance");
    assert_lacks(shown, "[finance]");
    app_free(app);
}

/* 2 kW more save 584 a year, which repays 5,000 in 8.6 years, and with 5% of interest not within 10. */
TEST(a_payback_has_one_figure_and_one_wording_on_compare_and_risk) {
    App *app = drive_open("payback.ini", HOME);
    set(app, "finance", "discount_rate", "5%");
    set(app, "risk", "samples", "10");
    set(app, "option.more", "pv.peak_kw", "3");
    set(app, "option.more", "price", "5000");
    set(app, "appliance.pump", "enabled", "no");
    static const char *const ways[][2] = {{"c", "What moves its"}, {"0 6", "10 years were sampled"}};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        drive_press(app, ways[i][0]);
        const char *shown = drive_await(app, 130, 40, ways[i][1]);
        assert_contains(shown, "8.6 years");
        assert_contains(shown, "> 10 years");
    }
    app_free(app);
}

/* It burns 1,000 less of petrol and buys 0.25 kW more, for 657. Gas stays, and takes another place among the fuels. */
TEST(risk_sets_an_option_against_todays_home_and_shows_no_saving_without_one) {
    App *app = drive_open("against.ini", HOURLY
                          "currency = GBP\n[grid]\nimport_price = 0.3\n[load]\npower_kw = 1\n[risk]\nsamples = 10\n"
                          "[finance]\nyears = 2\ndiscount_rate = 0\n"
                          "[fuel.petrol]\nprice = 0.2\nkwh_per_year = 5000\n"
                          "[fuel.gas]\nprice = 0.1\nkwh_per_year = 1000\ngrowth = 50%\n"
                          "[option.a]\nwithout = fuel.petrol\nload.power_kw = 1.25\nprice = 100\n"
                          "[option.b]\nwithout = fuel.petrol\nload.power_kw = 1.25\nprice = 200\n");
    drive_press(app, "6");
    assert_lacks(drive_await(app, 130, 40, "10 years were sampled"), "Yearly saving");
    assert_contains(drive_look(app, 80, 24), "cost £3,728 to £3,728"); /* 8,760 x 0.30 + 1,000 + 100 */
    drive_press(app, "0");
    const char *shown = drive_await(app, 80, 24, "£586"); /* 2 x 343 - 100 */
    assert_contains(shown, "£586");
    assert_contains(shown, "save £343 to £343 against today's home");
    assert_lacks(shown, "0 shows an option");
    drive_press(app, "0");
    assert_contains(drive_await(app, 80, 24, "£486"), "£486");
    app_free(app);
}

TEST(a_second_purchase_that_pays_is_named_unless_it_is_the_best_one_s_rival) {
    App *app = drive_open("both.ini", HOME);
    static const char *const options[][3] = {{"option.large", "pv.peak_kw", "9"},
                                             {"option.small", "pv.peak_kw", "8"},
                                             {"option.lamps", "load.power_kw", "0.9"}};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        set(app, options[i][0], options[i][1], options[i][2]);
        set(app, options[i][0], "price", "100");
    }
    drive_press(app, "c");
    assert_contains(drive_await(app, 200, 40, "pays too"), "\"lamps\" pays too, and you can have both.");
    app_free(app);
}

TEST(another_tariff_asks_whether_each_option_goes_on_it_too) {
    App *app = drive_open("each.ini", HOME);
    drive_press(app, "c a enter 0 enter 5 enter 4 0 0 0 enter end enter a t enter n enter end up y end enter");
    assert_int_equal(app->scenario->option_count, 3);
    assert_string_equal(app->scenario->options[2].name, "Quote A, Night rate");
    app_free(app);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_quote_goes_into_a_new_home_in_under_forty_keys),
        cmocka_unit_test(a_quote_adds_to_what_is_there_and_is_edited_in_a_form),
        cmocka_unit_test(a_heat_pump_replaces_the_boilers_heat_and_a_car_its_fuel),
        cmocka_unit_test(a_quote_takes_a_loan_or_a_lease_and_shows_its_years),
        cmocka_unit_test(a_tariff_is_given_an_end_and_carried_credit_asks_for_its_month),
        cmocka_unit_test(a_pin_keeps_what_was_tried_as_an_option),
        cmocka_unit_test(the_chosen_option_is_shown_and_edited_on_every_screen),
        cmocka_unit_test(options_are_copied_and_crossed_and_a_tariff_keeps_the_export_price),
        cmocka_unit_test(an_option_with_a_long_id_can_be_chosen),
        cmocka_unit_test(size_starts_from_the_costs_of_the_quotes),
        cmocka_unit_test(sizes_best_design_becomes_an_option_of_the_same_value),
        cmocka_unit_test(a_poorer_controller_never_raises_a_worth),
        cmocka_unit_test(what_is_added_unnamed_goes_by_what_it_changes_and_gets_no_made_up_price),
        cmocka_unit_test(forms_and_lists_show_values_in_words),
        cmocka_unit_test(a_payback_has_one_figure_and_one_wording_on_compare_and_risk),
        cmocka_unit_test(risk_sets_an_option_against_todays_home_and_shows_no_saving_without_one),
        cmocka_unit_test(a_second_purchase_that_pays_is_named_unless_it_is_the_best_one_s_rival),
        cmocka_unit_test(another_tariff_asks_whether_each_option_goes_on_it_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
