#include "support/check.h"
#include "support/driver.h"

TEST(the_plan_shown_after_a_burst_of_edits_is_that_of_the_last) {
    App *app = drive_open("burst.ini", SMALL_HOME);
    for (int i = 0; i < 10; i++) {
        drive_press(app, "] ] 3 ] 4 u 5 u 6 u 1");
    }
    assert_contains(drive_look(app, 80, 24), "08:00 → ");
    assert_false(app->outdated);
    assert_int_equal(app->plan->status, PLAN_OPTIMAL);
    app_free(app);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plan_shown_after_a_burst_of_edits_is_that_of_the_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
