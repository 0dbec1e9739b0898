/* Money over the years, in homes that can be worked by hand. The house draws 1 kW at 0.30, and nothing is discounted.
 * Each kW of panels gives 0.5 kW for four hours a day: 730 kWh a year. */
#include "support/check.h"
#include "support/homes.h"
#include "support/results.h"

#include <stdlib.h>

#define HOME                                                                                                           \
    "[scenario]\ntimezone = UTC\ndate = 2025-01-01\nstep_minutes = 60\n[load]\npower_kw = 1\n[grid]\nimport_price = "  \
    "0.3\nexport_price = 0.1\n[pv]\nyield = 0 from 14:00, 0.5 from 10:00\npeak_kw = 0\n[finance]\nyears = "            \
    "10\ndiscount_rate = 0\n"

/* Saves 2 x 730 x 0.30 = 438 a year. */
#define PANELS "[option.a]\npv.peak_kw = 2\nprice = 3000\n"

static json_t *run(const char *command, const char *text) {
    return json_of(RUN_OFFPEAK(command, scratch_file("home.ini", text), "--json"), 0);
}

static double figure(const char *text, const char *name) {
    json_t *result = run("compare", text);
    double value = number_in(json_object_get(json_object_get(result, "options"), "a"), name);
    json_decref(result);
    return value;
}

static void assert_says(const char *command, const char *text, const char *words, bool wanted) {
    json_t *result = run(command, text);
    char *all = json_dumps(result, 0);
    check_contains(all, words, wanted, __FILE__, __LINE__);
    free(all);
    json_decref(result);
}

TEST(salvage_gives_back_the_life_that_is_left_and_a_note_tells_what_its_absence_hides) {
    static const char off[] = HOME PANELS "pv.life_years = 8\n";
    static const char on[] = HOME "salvage = yes\n" PANELS "pv.life_years = 8\n";
    assert_near(figure(off, "npv"), 4380 - 2 * 3000, 0.01);
    assert_near(figure(on, "npv"), 4380 - 2 * 3000 + 3000 * 6.0 / 8, 0.01);
    assert_near(figure(on, "simple_payback_years"), 3000.0 / 438, 0.01);
    assert_says("compare", off, "It would add 2,250", true);
    assert_says("compare", on, "It would add", false);
}

TEST(a_payment_runs_between_its_years_and_grows_from_its_second) {
    assert_near(figure(HOME PANELS "payment.p.amount = 100\n", "npv"), 1380 - 1000, 0.01);
    static const char rising[] = HOME PANELS
        "payment.p.amount = 100\npayment.p.from_year = 3\npayment.p.until_year = 5\npayment.p.growth = 10%\n";
    assert_near(figure(rising, "npv"), 1380 - 100 - 110 - 121, 0.01);
    assert_near(figure(HOME PANELS "payment.p.amount = 120\n", "monthly_payment"), 10, 1e-6);
    assert_near(figure(HOME PANELS "finance.loan_share = 1\nfinance.loan_rate = 0\n", "monthly_payment"), 25, 1e-6);
    assert_near(figure(HOME PANELS "finance.loan_share = 1\nfinance.loan_rate = 6%\n", "monthly_payment"), 33.306,
                1e-3);
}

TEST(a_grant_that_comes_with_panels_enters_their_size) {
    static const char grant[] = HOME "[payment.grant]\namount = -2000\nfrom_year = 0\nuntil_year = 0\nwith = pv\n";
    json_t *result = json_of(RUN_OFFPEAK("size", scratch_file("home.ini", grant), "--json", "--set", "pv.max_kw=4",
                                         "--set", "pv.sizes_kw=2 4", "--set", "pv.cost_per_kw=2500"),
                             0);
    assert_near(number_in(result, "pv_kw"), 2, 1e-9);
    assert_near(number_in(result, "npv"), 4380 - 5000 + 2000, 0.01);
    assert_near(number_in(result, "npv_bound"), 1380, 1);
    json_decref(result);
}

TEST(a_later_change_counts_by_its_days_and_is_told) {
    static const char whole[] = HOME PANELS "[later.dearer]\nfrom = 2029-01-01\ngrid.import_price = 0.4\n";
    static const char part[] = HOME PANELS "[later.dearer]\nfrom = 2029-03-15\ngrid.import_price = 0.4\n";
    assert_near(figure(whole, "npv"), 4 * 438 + 6 * 584 - 3000, 0.01);
    assert_near(figure(part, "npv"), 4 * 438 + (73 * 438 + 292 * 584) / 365.0 + 5 * 584 - 3000, 0.01);
    assert_near(figure(whole, "yearly_saving"), 438, 0.01);
    assert_says("compare", whole, "Import price changes: from 1 January 2029", true);
    assert_near(figure(HOME PANELS "[later.never]\nfrom = 2029-01-01\nenabled = no\ngrid.import_price = 9\n", "npv"),
                1380, 0.01);
}

#define GAS "[fuel.gas]\nprice = 0.1\nkwh_per_year = 10000\nstanding_charge_per_day = 0.2\nco2_kg_per_kwh = 0.2\n"
#define ELECTRIC "[option.a]\nprice = 1000\nwithout = fuel.gas\nload.power_kw = 1.25\n"

TEST(a_fuel_is_on_the_bill_grows_by_itself_and_takes_its_standing_charge_with_it) {
    json_t *year = run("year", HOME GAS);
    assert_near(number_in(year, "fuel_bill"), 1073, 0.01);
    assert_near(number_in(year, "bill"), 2628 + 1073, 0.01);
    json_decref(year);
    assert_near(figure(HOME GAS ELECTRIC, "npv"), 10 * (1073 - 657) - 1000, 0.01);
    assert_near(figure(HOME GAS "growth = 10%\n" ELECTRIC, "npv"), 1073 * (pow(1.1, 10) - 1) / 0.1 - 6570 - 1000, 0.01);
    assert_near(figure(HOME GAS ELECTRIC, "co2_kg"), 1.25 * 8760 * 0.25, 0.01);
    assert_near(figure(HOME GAS PANELS, "co2_kg"), (8760 - 1460) * 0.25 + 2000, 0.01);
}

TEST(a_device_with_a_life_is_bought_again) {
#define TANK "[option.a]\nprice = 900\ntank.volume_l = 100\ntank.power_kw = 2\ntank.draws = 10 at 07:00\n"
    assert_near(figure(HOME TANK, "npv") - figure(HOME TANK "tank.life_years = 4\n", "npv"), 2 * 900, 0.01);
}

TEST(a_charge_on_generation_counts_what_is_not_curtailed) {
#define PAID "[charge.fit]\non = generation\nrate = -0.05\n[option.a]\nprice = 0\npv.peak_kw = 4\n"
    assert_near(figure(HOME PAID, "yearly_saving"), 438 + 146 + 2920 * 0.05, 0.01);
    assert_near(figure(HOME PAID "grid.export_limit_kw = 0.5\n", "yearly_saving"), 438 + 73 + 2190 * 0.05, 0.01);
}

TEST(carried_credit_warns_without_its_true_up_month) {
    assert_says("year", HOME "[wind]\npeak_kw = 2\nyield = 0 1\n[tariff]\ncredit = carried\n", "true_up", true);
    assert_says("year", HOME "[wind]\npeak_kw = 2\nyield = 0 1\n[tariff]\ncredit = carried\ntrue_up = mar\n", "true_up",
                false);
}

TEST(the_cash_flow_adds_up_to_the_worth) {
    json_t *result = run("compare", HOME "salvage = yes\nloan_share = 50%\nprice_growth = 2%\n" GAS ELECTRIC
                                         "pv.peak_kw = 3\npv.life_years = 7\npv.upkeep = 1%\npayment.p.amount = 9\n"
                                         "finance.discount_rate = 4%\n");
    static const char *const items[] = {
        "electricity_bought", "electricity_sold", "fuel",         "other",  "purchase", "loan",
        "payments",           "upkeep",           "replacements", "salvage"};
    const json_t *option = json_object_get(json_object_get(result, "options"), "a");
    const json_t *rows = json_object_get(option, "cash_flow_items");
    assert_int_equal(json_array_size(rows), 11);
    double worth = 0;
    for (size_t year = 0; year <= 10; year++) {
        for (size_t i = 0; i < COUNT_OF(items); i++) {
            worth += number_in(json_array_get(rows, year), items[i]) / pow(1.04, (double)year);
        }
    }
    assert_near(worth, number_in(option, "npv"), 0.01);
    json_decref(result);
}

TEST(the_dutch_template_ends_netting_and_another_template_drops_that) {
    Outcome dutch =
        RUN_OFFPEAK("tariff", scratch_file("home.ini", HOME "[option.a]\npv.peak_kw = 4\nprice = 0\n"), "--template",
                    "dutch-netting", "--rate", "price=0.3", "--rate", "feed_in_cost=0", "--rate", "export_later=0.02");
    assert_near(figure(dutch.out.chars, "npv"), 2 * 876 + 8 * (438 + 1460 * 0.02), 0.01);
    Outcome flat = RUN_OFFPEAK("tariff", scratch_file("dutch.ini", dutch.out.chars), "--template", "flat");
    assert_lacks(flat.out.chars, "later");
    outcome_free(&flat);
    outcome_free(&dutch);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(salvage_gives_back_the_life_that_is_left_and_a_note_tells_what_its_absence_hides),
        cmocka_unit_test(a_payment_runs_between_its_years_and_grows_from_its_second),
        cmocka_unit_test(a_grant_that_comes_with_panels_enters_their_size),
        cmocka_unit_test(a_later_change_counts_by_its_days_and_is_told),
        cmocka_unit_test(a_fuel_is_on_the_bill_grows_by_itself_and_takes_its_standing_charge_with_it),
        cmocka_unit_test(a_device_with_a_life_is_bought_again),
        cmocka_unit_test(a_charge_on_generation_counts_what_is_not_curtailed),
        cmocka_unit_test(carried_credit_warns_without_its_true_up_month),
        cmocka_unit_test(the_cash_flow_adds_up_to_the_worth),
        cmocka_unit_test(the_dutch_template_ends_netting_and_another_template_drops_that),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
