/* Where features meet: what each answer says of a home that combines them. */
#include "offpeak/view/describe/contenders.h"
#include "offpeak/view/render/layout.h"
#include "support/check.h"
#include "support/results.h"

/* It uses 1 kW, and each kW of PV gives 4 kWh a day. */
#define HOME(date)                                                                                                     \
    "[scenario]\ntimezone = UTC\ndate = " date                                                                         \
    "\nstep_minutes = 60\n[load]\npower_kw = 1\n[grid]\nimport_price = 0.3\nexport_price = 0.05\n"
#define PANELS "[pv]\nyield = 0 from 14:00, 1 from 10:00\n"

static void assert_says(const char *command, const char *home, const char *words) {
    Outcome outcome = RUN_OFFPEAK(command, scratch_file("home.ini", home));
    for (char *at = outcome.out.chars; at && *at; at++) {
        *at = *at == '\n' ? ' ' : *at;
    }
    assert_contains(text_chars(&outcome.out), words);
    outcome_free(&outcome);
}

TEST(the_baseline_of_a_home_that_sells_all_has_no_generation) {
    const char *path = scratch_file("home.ini", HOME("2023-01-01") PANELS "peak_kw = 3\n[tariff]\nsell_all = yes\n");
    json_t *plan = json_of(RUN_OFFPEAK("plan", path, "--json"), 0);
    json_t *year = json_of(RUN_OFFPEAK("year", path, "--json"), 0);
    assert_near(number_in(plan, "baseline_bill"), 24 * 0.3, 1e-6);
    assert_near(number_in(json_object_get(plan, "savings"), "generation"), 12 * 0.05, 1e-6);
    assert_near(number_in(year, "baseline_bill"), 8760 * 0.3, 1e-6);
    assert_near(number_in(json_object_get(year, "savings"), "total"), 365 * 12 * 0.05, 1e-6);
    json_decref(plan);
    json_decref(year);
}

TEST(the_two_ends_of_a_split_month_are_said_to_be_one_bill) {
    assert_says("year", HOME("2022-03-15") "[tariff]\nminimum_charge = 300\n",
                "2022-03 and 2023-03 are billed as one month: 300.00.");
}

TEST(an_option_names_the_tariff_s_export_price_under_netting_too) {
    assert_says("compare",
                HOME("2023-01-01") PANELS
                "peak_kw = 1\n[tariff]\nnet_metering = yes\n[option.a]\npv.peak_kw = 8\nprice = 100\n",
                "exports at 0.05 a kWh");
}

TEST(risk_says_why_its_bills_are_above_the_year_s) {
    assert_says("risk", HOME("2023-01-01") "[risk]\nsamples = 10\nunpredictable_load = 5%\n", "2.5% more everyday use");
}

TEST(the_report_gives_today_s_bill_without_planning_too) {
    assert_says(
        "report",
        "[scenario]\ntimezone = UTC\ndate = 2023-01-01\nstep_minutes = 60\n[grid]\nimport_price = 0.1 from 00:00, 0.4 "
        "from 07:00\n"
        "[appliance.a]\npower_kw = 1\nruns = 08:00 for 60 within 00:00-12:00\n[option.a]\ngrid.import_price = 0.05\n",
        "with timers alone it is 146.");
}

TEST(a_date_s_comparison_keeps_the_names_of_its_rows_in_csv) {
    Table table = layout_take_csv(describe_contenders(&(Contender){"Now", NULL, {.solved = true}}, 1, NULL));
    Text csv = {0};
    table_write_csv(&table, &csv);
    assert_contains(csv.chars,
                    "Savings,0.00\n  of the baseline,0.0%\n  by generation,0.00\n  by shifting,0.00\n  by the battery");
    text_free(&csv);
    table_free(&table);
}

TEST(ageing_a_loan_and_a_binding_limit_are_said) {
#define BUYING HOME("2023-01-01") PANELS "max_kw = 1\ncost_per_kw = 100\nageing = 10%\n"
    assert_says("size", BUYING "[finance]\nloan_share = 50%\n", "50% of the price is borrowed");
    assert_says("risk", BUYING "peak_kw = 1\n[finance]\nyears = 2\ndiscount_rate = 0\n[risk]\nsamples = 10\n",
                "mean wear, which leaves 0.95 kW of PV");
}

/* Petrol cost 1,000 a year. The car takes 2 kWh a day, at 0.30. */
TEST(risk_of_a_car_counts_the_fuel_that_it_replaces) {
    const char *home =
        scratch_file("car.ini", HOME("2023-01-01") "[risk]\nsamples = 10\n[fuel.petrol]\nprice = 0.2\n"
                                                   "kwh_per_year = 5000\n[option.car]\nwithout = "
                                                   "fuel.petrol\nev.capacity_kwh = 50\nev.charge_kw = 7\n"
                                                   "ev.charge_efficiency = 1\nev.arrive = 18:00\nev.depart = "
                                                   "07:00\nev.soc_depart = 80%\nev.trip_kwh = 2\n");
    json_t *risk = json_of(RUN_OFFPEAK("risk", home, "--option", "car", "--controller", "rules", "--json"), 0);
    assert_near(number_in(json_object_get(risk, "savings"), "mean"), 1000 - 365 * 2 * 0.3, 2);
    json_decref(risk);
    Outcome unknown = RUN_OFFPEAK("risk", home, "--option", "bus");
    assert_contains(unknown.err.chars, "has no option \"bus\"");
    outcome_free(&unknown);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_baseline_of_a_home_that_sells_all_has_no_generation),
        cmocka_unit_test(the_two_ends_of_a_split_month_are_said_to_be_one_bill),
        cmocka_unit_test(an_option_names_the_tariff_s_export_price_under_netting_too),
        cmocka_unit_test(risk_says_why_its_bills_are_above_the_year_s),
        cmocka_unit_test(the_report_gives_today_s_bill_without_planning_too),
        cmocka_unit_test(a_date_s_comparison_keeps_the_names_of_its_rows_in_csv),
        cmocka_unit_test(ageing_a_loan_and_a_binding_limit_are_said),
        cmocka_unit_test(risk_of_a_car_counts_the_fuel_that_it_replaces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
