/* The itemised bill on the Year screen. */
#include "support/check.h"
#include "support/driver.h"
#include "support/program.h"

TEST(the_bill_goes_month_by_month_and_explains_a_charge) {
    App *app = drive_open(
        "bill.ini", "[scenario]\ntimezone = UTC\ndate = 2025-01-01\nstep_minutes = 60\n[grid]\nimport_price = 0.1\n"
                    "[load]\npower_kw = 1\n[charge.a]\nname = Capacity\non = peak\nrate = 4\nleast = 2.5\n");
    drive_press(app, "4");
    drive_await(app, 80, 24, "b bill");
    drive_press(app, "b right down");
    const char *shown = drive_look(app, 80, 24);
    assert_contains(shown, "2025-02");
    assert_contains(shown, "672.0 kWh");
    assert_contains(shown, "77.20");
    assert_contains(shown, "996.00");
    assert_contains(shown, "Capacity: on each month's peak: 4.00 a kW, on at least 2.5 kW.");
    app_free(app);
}

TEST(a_meter_s_surplus_is_told_apart_from_what_the_bill_shows_as_sold) {
    Text meter = {0};
    text_add(&meter, "time,Import (kWh),Export (kWh)\n");
    for (int hour = 0; hour < 8760; hour++) {
        text_format(&meter, "%s,%d,%d\n", zone_stamp(zone_find("UTC"), 1672531200 + (Instant)hour * 3600).text,
                    hour % 24 == 20, hour % 24 == 12 ? 3 : 0);
    }
    scratch_file("meter.csv", meter.chars);
    text_free(&meter);
    App *app = drive_open("surplus.ini", "[scenario]\ntimezone = UTC\ndate = 2023-01-01\nstep_minutes = 60\n"
                                         "currency = EUR\n[grid]\nimport_price = 0.5\nexport_price = 0.2\n[meter]\n"
                                         "file = meter.csv\n[battery]\ncapacity_kwh = 2\nc_rate = 1\n"
                                         "charge_efficiency = 1\ndischarge_efficiency = 1\n");
    drive_press(app, "4");
    const char *shown = drive_await(app, 80, 24, "b bill");
    assert_contains(shown, "Surplus, if all sold");
    assert_contains(shown, "€219"); /* 365 x 3 x 0.2 */
    assert_contains(shown, "Really sold");
    assert_contains(shown, "€146"); /* the battery keeps 1 kWh a day */
    drive_press(app, "b");
    assert_contains(drive_look(app, 80, 24), "-€146.00");
    app_free(app);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bill_goes_month_by_month_and_explains_a_charge),
        cmocka_unit_test(a_meter_s_surplus_is_told_apart_from_what_the_bill_shows_as_sold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
