/* Every template gives a home that can be billed, and takes the place of the tariff before it. */
#include "support/check.h"
#include "support/homes.h"
#include "support/program.h"
#include "support/results.h"

#include "offpeak/io/scenario/tariff_templates.h"

#include <stdlib.h>

#define HOME                                                                                                           \
    HOURLY                                                                                                             \
    "[load]\npower_kw = 1\n[grid]\nimport_price = 9\nimport_limit_kw = 7\n[tariff]\ntiers = 5\nholidays = 12-25\n"     \
    "[charge.old]\non = import\nrate = 3\n"

TEST(each_template_replaces_the_one_before) {
    Diagnostics diags = {0};
    TariffTemplates *templates = tariff_templates_load(&diags);
    assert_int_equal(templates->count, 17);
    Document *worn = document_parse("home.ini", HOME);
    for (size_t i = 0; i < templates->count; i++) {
        Document *fresh = document_parse("home.ini", HOURLY "[load]\npower_kw = 1\n");
        assert_true(tariff_template_apply(&templates->items[i], NULL, fresh, NULL, &diags));
        assert_true(tariff_template_apply(&templates->items[i], NULL, worn, NULL, &diags));
        Plan *plans[] = {home_plan(document_text(fresh)), home_plan(document_text(worn))};
        assert_near(plans[1]->bill, plans[0]->bill, 1e-9);
        char *said = home_messages(document_text(fresh));
        assert_contains(said, "made up; give yours");
        free(said);
        plan_free(plans[0]);
        plan_free(plans[1]);
        document_free(fresh);
    }
    assert_string_equal(document_get(worn, "grid", "import_limit_kw"), "7");
    assert_int_equal(diags.count, 0);
    document_free(worn);
    tariff_templates_free(templates);
    diag_free(&diags);
}

#define OWN_RATES                                                                                                      \
    "--template", "night-rate", "--rate", "price=0.3", "--rate", "night=0.1", "--rate", "night_to=6:00", "--rate",     \
        "export=0", "--rate", "standing=1"

TEST(own_rates_make_the_bill_of_a_home_or_an_option) {
    Outcome home = RUN_OFFPEAK("tariff", scratch_file("home.ini", HOME), OWN_RATES);
    assert_int_equal(home.status, 0);
    assert_lacks(text_chars(&home.out), "example_rates");
    Plan *plan = home_plan(text_chars(&home.out));
    assert_near(plan->bill, 0.6 + 5.4 + 1, 1e-9);
    plan_free(plan);
    outcome_free(&home);

    Outcome both = RUN_OFFPEAK("tariff", scratch_path("home.ini"), OWN_RATES, "--option", "night");
    json_t *root = json_of(RUN_OFFPEAK("compare", scratch_file("both.ini", text_chars(&both.out)), "--json"), 0);
    assert_near(number_in(json_object_get(root, "today"), "bill"), 8760 * 17, 1e-3);
    assert_near(number_in(json_object_get(json_object_get(root, "options"), "night"), "bill"), 365 * 7, 1e-3);
    json_decref(root);
    outcome_free(&both);
}

TEST(a_rate_that_is_left_out_stays_the_home_s_own) {
    const char *file =
        scratch_file("home.ini", HOURLY "[grid]\nimport_price = 0.3\n[tariff]\nstanding_charge_per_month = 36.5\n");
    Outcome home = RUN_OFFPEAK("tariff", file, "--template", "flat", "--rate", "price=25 ct");
    assert_contains(text_chars(&home.out), "import_price = 0.25\nexport_price = 0\n");
    assert_contains(text_chars(&home.out), "standing_charge_per_day = 1.2\n");
    assert_lacks(text_chars(&home.out), "example_rates");
    outcome_free(&home);
}

TEST(a_faulty_name_or_rate_prints_no_home) {
    static const char *const faults[][3] = {{"night-rat", "price=1", "did you mean night-rate"},
                                            {"flat", "prise=1", "a key that the template lists"},
                                            {"flat", "price=dear", "price: cannot read"},
                                            {"australian-demand", "window=evening", "expected times such as"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        Outcome outcome =
            RUN_OFFPEAK("tariff", scratch_file("home.ini", HOME), "--template", faults[i][0], "--rate", faults[i][1]);
        assert_int_not_equal(outcome.status, 0);
        assert_string_equal(text_chars(&outcome.out), "");
        assert_contains(text_chars(&outcome.err), faults[i][2]);
        outcome_free(&outcome);
    }
}

/* The bill of a day with 1 kW of use, and `more` of the home. */
static double day_under(const char *name, const char *rates, const char *more) {
    Diagnostics diags = {0};
    Text text = {0};
    text_format(&text, HOURLY "[load]\npower_kw = 1\n%s", more);
    TariffTemplates *templates = tariff_templates_load(&diags);
    Document *home = document_parse("home.ini", text.chars);
    Document *answers = document_parse("", rates);
    assert_true(tariff_template_apply(tariff_template_find(templates, name, &diags), answers, home, NULL, &diags));
    Plan *plan = home_plan(document_text(home));
    double bill = plan->bill;
    plan_free(plan);
    document_free(answers);
    document_free(home);
    tariff_templates_free(templates);
    text_free(&text);
    diag_free(&diags);
    return bill;
}

TEST(norway_s_support_and_spain_s_credit_before_tax) {
    const char *spot = "[rates]\nmarket = 0.177\nexchange = 10\nfees = 0\nsteps = 0\nmonthly = 0\n";
    assert_near(day_under("norwegian-support", spot, ""), 24 * (0.77 + 0.1) * 1.25, 1e-9);
    assert_near(day_under("norwegian-fixed-price", spot, ""), 24 * 0.5, 1e-9);
    assert_near(day_under("spanish-capped-credit",
                          "[rates]\npeak = 0.2\nprice = 0.2\nnight = 0.2\nexport = 0.1\nstanding = 0\n",
                          "[pv]\npeak_kw = 2\nyield = 1 from 12:00, 0 from 13:00\n"),
                23 * 0.2 - 0.1272, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_template_replaces_the_one_before),
        cmocka_unit_test(own_rates_make_the_bill_of_a_home_or_an_option),
        cmocka_unit_test(a_rate_that_is_left_out_stays_the_home_s_own),
        cmocka_unit_test(a_faulty_name_or_rate_prints_no_home),
        cmocka_unit_test(norway_s_support_and_spain_s_credit_before_tax),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
