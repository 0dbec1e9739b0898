#include "support/check.h"
#include "support/homes.h"
#include "support/program.h"
#include "support/results.h"

#include <jansson.h>

#define HOME HOURLY "[grid]\nimport_price = 0.1\n[load]\npower_kw = 1\n"

TEST(gives_a_row_for_each_combination_in_order) {
    json_t *root = json_of(RUN_OFFPEAK("sweep", scratch_file("home.ini", HOME), "--vary", "load.power_kw=1,2", "--vary",
                                       "grid.import_price=0.1|0.1 from 00:00, 0.5 from 12:00", "--json"),
                           0);
    static const double bills[] = {2.4, 7.2, 4.8, 14.4};
    assert_int_equal(json_array_size(json_object_get(root, "rows")), COUNT_OF(bills));
    for (size_t i = 0; i < COUNT_OF(bills); i++) {
        assert_near(json_number_value(json_object_get(json_array_get(json_object_get(root, "rows"), i), "bill")),
                    bills[i], 1e-9);
    }
    json_decref(root);
}

TEST(a_bad_value_is_named_and_nothing_is_printed) {
    Outcome outcome = RUN_OFFPEAK("sweep", scratch_file("home.ini", HOME), "--vary", "scenario.delta=1%,much");
    assert_int_equal(outcome.status, 1);
    assert_contains(text_chars(&outcome.err), "much");
    assert_int_equal(outcome.out.length, 0);
    outcome_free(&outcome);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gives_a_row_for_each_combination_in_order),
        cmocka_unit_test(a_bad_value_is_named_and_nothing_is_printed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
