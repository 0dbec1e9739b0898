#include "offpeak/base/money.h"
#include "offpeak/base/number.h"
#include "offpeak/model/scenario.h"
#include "support/check.h"
#include "support/driver.h"
#include "support/homes.h"
#include "support/results.h"

#include <stdlib.h>

#define BARE HOURLY "currency = GBP\n[grid]\nimport_price = 0.30\nexport_price = 0.05\n[load]\npower_kw = 0.5\n"
#define SUNNY                                                                                                          \
    HOURLY "currency = GBP\n[site]\nlatitude = 52\nlongitude = 0\n[grid]\nimport_price = 0.30\nexport_price = 0.05\n"  \
           "[load]\npower_kw = synthetic\n[series.new]\nvalues = synthetic\n"
#define QUOTES                                                                                                         \
    SUNNY "[option.panels]\npv.peak_kw = 4\npv.yield = @new\nprice = 9000\n"                                           \
          "[option.both]\nname = Panels and store\npv.peak_kw = 4\npv.yield = @new\nbattery.capacity_kwh = 5\n"        \
          "battery.c_rate = 0.5\nbattery.life_years = 12\ngrid.import_price = 0.1 from 00:00, 0.3 from 07:00\n"        \
          "price = 5499\n"

/* The words between two marks, with a space for each run of tags. The string lasts until the next call. */
static const char *words_of(const Outcome *report, const char *from, const char *until) {
    static char words[1 << 15];
    assert_contains(report->out.chars, from);
    const char *at = strstr(report->out.chars, from);
    assert_contains(at, until);
    size_t length = 0;
    for (const char *end = strstr(at, until); at < end && length + 1 < sizeof words; at++) {
        bool gap = *at == '<' || *at == '\n';
        at = *at == '<' ? strchr(at, '>') : at;
        if (!gap || (length > 0 && words[length - 1] != ' ')) {
            words[length++] = gap ? ' ' : *at;
        }
    }
    words[length] = '\0';
    return words;
}

static Label pounds(const json_t *object, const char *key) {
    return money_label("GBP", number_in(object, key), 0);
}

TEST(opens_with_the_best_option_and_its_figures_are_those_of_compare) {
    const char *home = scratch_file("quotes.ini", QUOTES);
    json_t *compared = json_of(RUN_OFFPEAK("compare", home, "--json"), 0);
    assert_string_equal(json_string_value(json_object_get(compared, "best")), "both");
    const json_t *today = json_object_get(compared, "today");
    const json_t *both = json_object_get(json_object_get(compared, "options"), "both");
    const json_t *panels = json_object_get(json_object_get(compared, "options"), "panels");
    Outcome report = RUN_OFFPEAK("report", home);
    assert_int_equal(report.status, 0);
    const char *page = words_of(&report, "<main>", "<h2>");
    assert_true(text_starts(page, "We recommend “Panels and store”"));
    Text wanted = {0};
    text_format(&wanted,
                "Price £5,499 paid at the start Yearly saving %s in the first year Pays for itself in %s years",
                pounds(both, "yearly_saving").text, number_fixed(number_in(both, "simple_payback_years"), 1).text);
    assert_contains(page, wanted.chars);
    text_clear(&wanted);
    text_format(&wanted, "Yearly bill %s %s %s", pounds(today, "bill").text, pounds(panels, "bill").text,
                pounds(both, "bill").text);
    assert_contains(page, wanted.chars);
    assert_contains(page,
                    label_format("years %s with later", money_change("GBP", number_in(both, "npv"), 0).text).text);
    assert_contains(page, "is synthetic");
    assert_contains(words_of(&report, "<h2>Your home today", "<h2>With"),
                    label_format("The bill is %s", pounds(today, "bill").text).text);
    const char *appendix = words_of(&report, "<h2>Appendix", "</html>");
    Label worths =
        label_format(" %s +%s ", money_change("GBP", number_in(panels, "npv"), 0).text, pounds(both, "npv").text);
    assert_contains(appendix, worths.text);
    assert_contains(appendix, label_format(" %s Each sum is against", pounds(both, "npv").text).text);
    assert_contains(words_of(&report, "<main>", "<h2>"), worths.text);
    assert_contains(report.out.chars, label_format("the recommendation is worth %s.", pounds(both, "npv").text).text);
    text_free(&wanted);
    json_decref(compared);
    outcome_free(&report);
}

static void assert_names_no_key(const char *words) {
    const Section *section = NULL;
    for (size_t s = 0; (section = section_at(s)); s++) {
        assert_lacks(words, label_format("[%s", section->name).text);
        for (size_t f = 0; f < section->field_count; f++) {
            assert_lacks(words, strchr(section->fields[f].key, '_') ? section->fields[f].key : "@");
        }
    }
    assert_lacks(words, ".ini");
}

TEST(tells_its_story_in_order_in_the_client_s_words_and_needs_nothing_else) {
    Outcome report = RUN_OFFPEAK("report", scratch_file("story.ini", QUOTES));
    static const char *const parts[] = {"How sure is that",
                                        "side by side",
                                        "<h2>Your home today",
                                        "Where the money goes",
                                        "<h2>With the recommendation",
                                        "Monthly bills",
                                        "that you make goes",
                                        "running total",
                                        "<h2>A summer and a winter day",
                                        "July 2025",
                                        "January 2026",
                                        "The battery charges",
                                        "s charge",
                                        ">0%<",
                                        ">100%<",
                                        "<h2>What could go wrong",
                                        "If the battery lasts",
                                        "replaced after 12 years",
                                        "Where the data comes from",
                                        "<h2>Appendix",
                                        "the data “new”",
                                        "C rate",
                                        "</html>"};
    const char *at = report.out.chars;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_contains(at, parts[i]);
        at = strstr(at, parts[i]);
    }
    assert_names_no_key(words_of(&report, "<header>", "<h2>Appendix"));
    static const char *const unwanted[] = {"http", "<script", "href", " nan", " inf<", "c_rate", "@new"};
    for (size_t i = 0; i < COUNT_OF(unwanted); i++) {
        assert_lacks(report.out.chars, unwanted[i]);
    }
    outcome_free(&report);
}

TEST(equipment_being_tried_is_an_option_beside_the_best_size_and_not_today_s) {
    const char *home =
        scratch_file("sizing.ini", SUNNY "[pv]\npeak_kw = 6\nyield = synthetic\nmax_kw = 8\ncost_per_kw = 1100\n");
    json_t *sized = json_of(RUN_OFFPEAK("size", home, "--json"), 0);
    Outcome report = RUN_OFFPEAK("report", home);
    const char *page = words_of(&report, "<main>", "<h2>");
    assert_contains(page,
                    label_format("We recommend %s kW of solar", number_label(number_in(sized, "pv_kw"), 2).text).text);
    assert_contains(
        page,
        label_format("from %s to %s a year", pounds(sized, "bill_without").text, pounds(sized, "bill_with").text).text);
    assert_contains(page, "without the 6 kW of solar panels being tried");
    assert_contains(page, "Size tried");
    assert_contains(words_of(&report, "<h2>Appendix", "</html>"),
                    label_format(" +%s ", pounds(sized, "npv").text).text);
    json_decref(sized);
    outcome_free(&report);
}

TEST(where_nothing_pays_it_says_so) {
    Outcome report = RUN_OFFPEAK("report", scratch_file("dear.ini", BARE "[option.dear]\ngrid.import_price = 0.40\n"));
    const char *page = words_of(&report, "<main>", "<h2>");
    assert_contains(page, "We recommend leaving things as they are");
    assert_contains(page, "costs £438 a year more");
    assert_lacks(report.out.chars, "With the recommendation");
    outcome_free(&report);
}

/* 4,380 kWh at 0.10 less save 438 a year, which at 5% over 20 years is worth 5,458.45. */
#define SAVES_438 BARE "[option.deal]\ngrid.import_price = 0.20\n"

TEST(a_payback_without_interest_does_not_contradict_a_loss_and_one_price_breaks_even) {
    Outcome report = RUN_OFFPEAK("report", scratch_file("near.ini", SAVES_438 "price = 6220\n"));
    const char *page = words_of(&report, "<main>", "<h2>");
    assert_contains(page, "Nothing that was considered leaves you better off");
    assert_contains(page, "loses £762 over 20 years. It pays for itself in 14.2 years, but not with interest");
    assert_contains(page, "Pays for itself in 14.2 years with interest &#62; 20 years Worth over 20 years -£762");
    assert_contains(page, "a price up to £5,450.");
    assert_contains(words_of(&report, "<h2>What could go wrong", "<h2>Appendix"), "a price up to £5,450.");
    assert_contains(words_of(&report, "<h2>Appendix", "</html>"), " £5,450 ");
    assert_lacks(report.out.chars, "£5,5");
    assert_lacks(report.out.chars, "£5,46");
    assert_lacks(report.out.chars, "Price over saving");
    outcome_free(&report);
}

TEST(a_loan_a_grant_and_a_lease_are_told_with_what_they_do_to_the_payback) {
    Outcome report = RUN_OFFPEAK(
        "report", scratch_file("loan.ini", SAVES_438
                               "price = 2190\n[finance]\nloan_share = 100%\nloan_rate = 8%\nloan_years = 10\n"));
    const char *page = words_of(&report, "<main>", "<h2>");
    assert_contains(page, "pay £27 a month for the loan. The loan runs for 10 years at 8%.");
    assert_contains(page, "Price over saving is 5.0 years; the payback is longer because of the loan");
    outcome_free(&report);
    report = RUN_OFFPEAK("report", scratch_file("grant.ini", SAVES_438
                                                "price = 2190\npayment.grant.amount = -876\n"
                                                "payment.grant.from_year = 0\npayment.grant.until_year = 0\n"));
    page = words_of(&report, "<main>", "<h2>");
    assert_contains(page, "Price £2,190 before a grant of £876");
    assert_contains(page, "Pays for itself in 3.0 years");
    assert_contains(page, "shorter because of money that you receive");
    outcome_free(&report);
    report = RUN_OFFPEAK("report", scratch_file("lease.ini", SAVES_438 "price = 0\npayment.lease.amount = 538\n"));
    assert_contains(words_of(&report, "<main>", "<h2>"), "which loses £1,246 over 20 years.");
    outcome_free(&report);
}

TEST(fuels_and_later_changes_are_told_and_internal_settings_are_not) {
    Outcome report = RUN_OFFPEAK(
        "report",
        scratch_file("fuel.ini", BARE "[fuel.gas]\nprice = 0.1\nkwh_per_year = 20000\n"
                                      "[later.rise]\nname = The cap ends\nfrom = 2030-01-01\ngrid.import_price = 0.35\n"
                                      "[option.electric]\nprice = 1000\nwithout = fuel.gas\nload.power_kw = 1\n"
                                      "tariff.example_rates = Import price\n"));
    const char *words = words_of(&report, "<main>", "</html>");
    assert_contains(words, "That means no more gas");
    assert_contains(words, "Electricity goes from £1,314 to £2,628; gas from £2,000 to nothing.");
    assert_contains(words, "It also uses 20,000 kWh of gas, for £2,000.");
    assert_contains(words, "From 1 January 2030 comes “The cap ends” (Tariff: Import price, £0.35/kWh).");
    assert_contains(words, "are only examples");
    assert_lacks(words, "Example rates");
    assert_lacks(words, "clear this");
    assert_lacks(words, "fuel.gas");
    assert_names_no_key(words);
    outcome_free(&report);
}

TEST(each_roof_is_named) {
    Outcome report =
        RUN_OFFPEAK("report", scratch_file("roofs.ini", BARE
                                           "[option.both]\nprice = 1000\npv.barn.peak_kw = 1\npv.barn.yield = 0.1\n"
                                           "pv.porch.peak_kw = 2\npv.porch.yield = 0.1\n"));
    assert_contains(report.out.chars, "3 kW of solar panels (1 kW “barn” and 2 kW “porch”)");
    assert_contains(report.out.chars, "The solar panels “porch” never fade");
    assert_contains(report.out.chars, "the output of the solar panels “barn” was given");
    outcome_free(&report);
}

TEST(a_home_without_options_gets_a_shorter_report) {
    Outcome report = RUN_OFFPEAK("report", scratch_file("bare.ini", BARE "[tariff]\nstanding_charge_per_day = 1\n"));
    assert_contains(report.out.chars, "<h1>Your electricity costs £1,679 a year");
    assert_contains(words_of(&report, "<h3>Where the money goes", "</table>"), "4,380 kWh £1,314");
    assert_lacks(report.out.chars, "How sure");
    assert_lacks(report.out.chars, "is synthetic");
    outcome_free(&report);
}

TEST(data_for_one_day_gives_that_day_and_the_reason) {
    Text prices = {0};
    text_add(&prices, "start,price (GBP/kWh)\n");
    for (int hour = 0; hour < 24; hour++) {
        text_format(&prices, "2025-05-14T%02d:00Z,%s\n", hour, hour == 3 ? "0.1" : "0.3");
    }
    scratch_file("prices.csv", prices.chars);
    text_free(&prices);
    Outcome report = RUN_OFFPEAK(
        "report", scratch_file("day.ini", HOURLY
                               "currency = GBP\n[grid]\nimport_price = prices.csv\n"
                               "[appliance.x]\nname = Washer\npower_kw = 2\nruns = 08:00 for 60 within 00:00-12:00\n"));
    assert_int_equal(report.status, 0);
    assert_contains(words_of(&report, "<main>", "<h2>Appendix"), "14 May 2025 costs £0.20");
    assert_contains(words_of(&report, "<main>", "<h2>Appendix"), "Washer 03:00–04:00");
    assert_contains(words_of(&report, "<h2>Appendix", "</html>"), "A part of this report is left out");
    assert_contains(report.err.chars, "left out");
    outcome_free(&report);
}

TEST(a_meter_alone_is_not_taken_for_the_home_s_use_and_estimates_are_flagged_first) {
    Text meter = {0};
    text_add(&meter, "start,import (kWh),export (kWh)\n");
    Date first = date_from_civil((CivilDate){2025, 5, 14});
    for (int hour = 0; hour < 340 * 24; hour++) {
        text_format(&meter, "%sT%02d:00Z,%s\n", date_label(first + hour / 24).text, hour % 24,
                    hour % 24 == 12 ? "0,2" : "1,0");
    }
    scratch_file("meter.csv", meter.chars);
    text_free(&meter);
    Outcome report = RUN_OFFPEAK(
        "report", scratch_file("metered.ini",
                               HOURLY "[grid]\nimport_price = 0.3\nexport_price = 0.05\n[meter]\nfile = meter.csv\n"));
    assert_contains(words_of(&report, "<main>", "<h2>"), "Estimated where the files have no values: 6.8%");
    json_t *year = json_of(RUN_OFFPEAK("year", scratch_path("metered.ini"), "--json"), 0);
    assert_contains(report.out.chars,
                    label_format("the home buys %s kWh", money_grouped(number_in(year, "import_kwh"), 0).text).text);
    json_decref(year);
    assert_lacks(report.out.chars, "the home uses");
    assert_lacks(report.out.chars, "Electricity used</dt>");
    assert_names_no_key(words_of(&report, "<header>", "<h2>Appendix"));
    outcome_free(&report);
}

TEST(a_user_s_text_stays_text) {
    Outcome report =
        RUN_OFFPEAK("report", scratch_file("odd.ini", HOURLY
                                           "name = <script>a&b\ncurrency = <b>\n[grid]\nimport_price = 0.2\n"
                                           "[appliance.x]\nname = </svg><b>\npower_kw = 1\nruns = 08:00 for 60\n"
                                           "[option.a]\nname = <b>%s%n\ngrid.import_price = 0.1\n"
                                           "[report]\nclient = <b>\nconsultant = \"><b>\nnotes = <b>one | two\n"));
    assert_contains(report.out.chars, "&#60;script&#62;a&#38;b");
    assert_contains(report.out.chars, "recommend “&#60;b&#62;%s%n”");
    assert_contains(report.out.chars, "<p>&#60;b&#62;one</p>\n<p>two</p>");
    assert_lacks(report.out.chars, "<script");
    assert_lacks(report.out.chars, "<b>");
    outcome_free(&report);
}

TEST(a_logo_is_embedded_and_a_bad_one_is_named) {
    scratch_file("logo.gif", "GIF89a!");
    const char *home =
        scratch_file("logo.ini", BARE "[report]\nclient = Mill Lane\nconsultant = Sun Ltd\nlogo = logo.gif\n");
    Outcome report = RUN_OFFPEAK("report", home);
    assert_contains(report.out.chars, "Prepared for Mill Lane by Sun Ltd");
    assert_contains(report.out.chars, "src=\"data:image/gif;base64,R0lGODlhIQ==\"");
    outcome_free(&report);
    scratch_file("logo.gif", "no picture");
    report = RUN_OFFPEAK("report", home);
    assert_int_equal(report.status, 1);
    assert_contains(report.err.chars, "logo.ini:14: [report] logo:");
    assert_int_equal(report.out.length, 0);
    outcome_free(&report);
}

TEST(a_home_without_a_plan_is_told_so) {
    Outcome report = RUN_OFFPEAK("report", "tests/cases/house-infeasible-limit.ini");
    assert_int_equal(report.status, 3);
    assert_contains(report.out.chars, "No plan keeps all");
    assert_names_no_key(words_of(&report, "<header>", "<h2>Appendix"));
    outcome_free(&report);
}

TEST(one_key_writes_it_with_the_options) {
    App *app = drive_open("keyed.ini", BARE "[option.cheap]\ngrid.import_price = 0.2\n[report]\nclient = Mill Lane\n");
    drive_press(app, "R");
    assert_contains(drive_await(app, 80, 24, "report.html"), "report.html");
    drive_press(app, "ctrl-u");
    drive_type(app, scratch_path("out.html"));
    drive_press(app, "enter");
    Outcome written = program_run((const char *const[]){"cat", scratch_path("out.html"), NULL}, NULL);
    assert_contains(written.out.chars, "We recommend “cheap”");
    outcome_free(&written);
    app_free(app);
}

TEST(another_file_is_an_option_without_the_overrides_and_in_its_own_currency) {
    const char *home = scratch_file("other.ini", BARE);
    Outcome report = RUN_OFFPEAK("report", home, "--set", "load.power_kw=1", "--compare", home);
    assert_contains(words_of(&report, "<main>", "<h2>"), "Yearly bill £2,628 £1,314");
    assert_contains(words_of(&report, "<h2>Appendix", "</html>"), " 1 kW");
    outcome_free(&report);
    report = RUN_OFFPEAK("report", home, "--set", "scenario.currency=EUR", "--compare", home);
    assert_contains(words_of(&report, "<main>", "<h2>"), "another currency");
    assert_contains(words_of(&report, "<main>", "<h2>"), "Yearly bill €1,314 £1,314");
    outcome_free(&report);
}

/* A cent off 4,380 kWh is 43.80 of 1,314. The other saves 438 a year, which is worth 5,458. */
TEST(a_slight_saving_says_what_was_not_varied_and_the_purchase_is_answered_too) {
    const char *home =
        scratch_file("slight.ini", BARE "[option.a]\nname = Cent\ngrid.import_price = 0.29\n"
                                        "[option.b]\nname = Gear\ngrid.import_price = 0.2\nprice = 6000\n");
    Outcome report = RUN_OFFPEAK("report", home);
    const char *page = words_of(&report, "<main>", "<h2>");
    assert_contains(page, "We varied only price growth: not how much you use");
    assert_contains(page, "It saves just 3.3% of what you pay");
    assert_contains(page, "No purchase pays: at best, Gear loses £542.");
    outcome_free(&report);
    json_t *compared = json_of(RUN_OFFPEAK("compare", home, "--json"), 0);
    assert_contains(json_string_value(json_object_get(compared, "verdict")), "Gear loses £542.");
    json_decref(compared);
}

TEST(example_rates_are_not_called_the_client_s_and_a_fuel_keeps_its_unit) {
    Outcome report = RUN_OFFPEAK(
        "report", scratch_file("examples.ini", BARE "[tariff]\nexample_rates = Export price / Standing charge a day\n"
                                                    "[fuel.petrol]\nprice = 0.147368\nkwh_per_year = 9500\n"
                                                    "billed_in = litres\nkwh_per_unit = 9.5\n"));
    const char *words = words_of(&report, "<main>", "</html>");
    assert_contains(words, "you pay was given to us as £0.30 a kWh.");
    assert_contains(words, "you are paid is taken as £0.05 a kWh; we were not given “Export price”");
    assert_contains(words, "£0.30/kWh Export price £0.05/kWh (example)");
    assert_contains(words, "Tariff: we made up examples for “Export price”, “Standing charge a day”.");
    assert_contains(words, "1,000 litres of petrol, for £1,400");
    assert_contains(words, "petrol 1,000 litres £1,400");
    assert_contains(words, "given to us as £1.40 a litre");
    outcome_free(&report);
}

/* Planning moves 2 kWh a day from 0.40 to 0.10, which saves 219 a year. A flat price leaves it nothing to save. */
TEST(an_option_that_is_worth_more_on_timers_says_why) {
    Outcome report = RUN_OFFPEAK(
        "report", scratch_file("timers.ini", HOURLY
                               "currency = GBP\ndelta = 0\n[grid]\nimport_price = 0.1 from 00:00, 0.4 from 06:00\n"
                               "[appliance.pump]\npower_kw = 2\nruns = 20:00 for 60 within 00:00-24:00\n"
                               "[option.flat]\ngrid.import_price = 0.05\n"));
    assert_contains(words_of(&report, "<main>", "</html>"),
                    "bill is then £219 a year higher, which leaves more to save");
    outcome_free(&report);
}

TEST(a_battery_s_standby_is_not_passed_off_as_everyday_use) {
    Outcome report = RUN_OFFPEAK(
        "report", scratch_file("standby.ini", BARE "[battery]\ncapacity_kwh = 5\nc_rate = 0.5\nstandby_w = 70\n"));
    assert_contains(words_of(&report, "<main>", "</html>"), "Everyday use, battery standby");
    outcome_free(&report);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(opens_with_the_best_option_and_its_figures_are_those_of_compare),
        cmocka_unit_test(tells_its_story_in_order_in_the_client_s_words_and_needs_nothing_else),
        cmocka_unit_test(equipment_being_tried_is_an_option_beside_the_best_size_and_not_today_s),
        cmocka_unit_test(where_nothing_pays_it_says_so),
        cmocka_unit_test(a_payback_without_interest_does_not_contradict_a_loss_and_one_price_breaks_even),
        cmocka_unit_test(a_loan_a_grant_and_a_lease_are_told_with_what_they_do_to_the_payback),
        cmocka_unit_test(fuels_and_later_changes_are_told_and_internal_settings_are_not),
        cmocka_unit_test(each_roof_is_named),
        cmocka_unit_test(a_home_without_options_gets_a_shorter_report),
        cmocka_unit_test(data_for_one_day_gives_that_day_and_the_reason),
        cmocka_unit_test(a_meter_alone_is_not_taken_for_the_home_s_use_and_estimates_are_flagged_first),
        cmocka_unit_test(a_user_s_text_stays_text),
        cmocka_unit_test(a_logo_is_embedded_and_a_bad_one_is_named),
        cmocka_unit_test(a_home_without_a_plan_is_told_so),
        cmocka_unit_test(one_key_writes_it_with_the_options),
        cmocka_unit_test(another_file_is_an_option_without_the_overrides_and_in_its_own_currency),
        cmocka_unit_test(a_slight_saving_says_what_was_not_varied_and_the_purchase_is_answered_too),
        cmocka_unit_test(example_rates_are_not_called_the_client_s_and_a_fuel_keeps_its_unit),
        cmocka_unit_test(an_option_that_is_worth_more_on_timers_says_why),
        cmocka_unit_test(a_battery_s_standby_is_not_passed_off_as_everyday_use),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
