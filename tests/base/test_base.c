#include "offpeak/base/diag.h"
#include "offpeak/base/number.h"
#include "offpeak/base/parallel.h"
#include "offpeak/base/random.h"
#include "offpeak/base/zone.h"
#include "support/check.h"

#include <time.h>

TEST(dates_agree_with_the_c_library) {
    for (Date date = 0; date < 48000; date += 3) {
        struct tm wanted;
        gmtime_r(&(time_t){(time_t)date * SECONDS_PER_DAY}, &wanted);
        CivilDate civil = date_to_civil(date);
        assert_true(civil.year == wanted.tm_year + 1900 && civil.month == wanted.tm_mon + 1 &&
                    civil.day == wanted.tm_mday);
        assert_int_equal(date_from_civil(civil), date);
        assert_int_equal(date_weekday(date), (wanted.tm_wday + 6) % 7);
    }
    Date date = 0;
    assert_true(date_parse("2024-02-29", &date));
    assert_false(date_parse("2025-02-29", &date));
    assert_false(date_parse("01/02/2025", &date));
}

TEST(clocks_are_read_strictly) {
    static const struct {
        const char *text;
        int minute;
    } cases[] = {{"07:30", 450},   {"7:30", 450}, {"24:00", 1440}, {"07:30:00", 450}, {"12:15 am", 15},
                 {"7:30PM", 1170}, {"24:01", -1}, {"7:5", -1},     {"07:60", -1},     {"730", -1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *at = cases[i].text;
        int minute = -1;
        clock_scan(&at, &minute);
        assert_int_equal(minute, cases[i].minute);
    }
}

TEST(zones_know_their_clock_changes) {
    const Zone *berlin = zone_find("europe/berlin");
    assert_string_equal(zone_name(berlin), "Europe/Berlin");
    LocalTime repeated = {date_from_civil((CivilDate){2025, 10, 26}), 2 * 3600 + 1800};
    assert_string_equal(zone_stamp(berlin, zone_instant(berlin, repeated, ZONE_EARLIER)).text,
                        "2025-10-26T02:30:00+02:00");
    assert_string_equal(zone_stamp(berlin, zone_instant(berlin, repeated, ZONE_LATER)).text,
                        "2025-10-26T02:30:00+01:00");
    LocalTime skipped = {date_from_civil((CivilDate){2025, 3, 30}), 2 * 3600 + 1800};
    assert_string_equal(zone_stamp(berlin, zone_instant(berlin, skipped, ZONE_LATER)).text,
                        "2025-03-30T03:30:00+02:00");
    assert_string_equal(zone_stamp(zone_find("America/St_Johns"), 1751371200).text, "2025-07-01T09:30:00-02:30");
    assert_null(zone_find("Europe/Berlim"));
    assert_null(zone_find("Europe"));
    assert_null(zone_find("../zoneinfo/UTC"));
    assert_null(zone_find("zone.tab"));
}

TEST(numbers_are_read_strictly_and_written_tidily) {
    static const char *const bad[] = {"", "1,5", "0x10", "inf", "nan", "1e999", "1.2.3", "5 kW"};
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(number_parse(bad[i], &value));
    }
    assert_true(number_parse(" 08 ", &value));
    assert_near(value, 8, 0);
    assert_true(number_parse("\u22120.05", &value));
    assert_near(value, -0.05, 0);
    assert_string_equal(number_label(100, 2).text, "100");
    assert_string_equal(number_fixed(-0.001, 2).text, "0.00");
    assert_string_equal(number_price(0.1).text, "0.10");
}

TEST(messages_hold_no_control_characters) {
    Diagnostics diags = {0};
    diag_error(&diags, (Origin){"a\x1b.ini", 3, "pv", "yield"}, "%s", "é\x1b[2J\xC2\x9B");
    Text text = {0};
    diag_describe(&diags.items[0], &text);
    assert_string_equal(text_chars(&text), "a?.ini:3: [pv] yield: é?[2J?");
    assert_int_equal(text_width("é洗濯"), 5);
    text_free(&text);
    diag_free(&diags);
}

static void draw(void *context, size_t index) {
    Random random = random_start(7, index);
    ((double *)context)[index] = random_normal(&random);
}

TEST(random_streams_do_not_depend_on_threads) {
    enum { COUNT = 20000 };
    static double alone[COUNT];
    static double together[COUNT];
    parallel_for(COUNT, 1, draw, alone);
    parallel_for(COUNT, 4, draw, together);
    assert_memory_equal(alone, together, sizeof alone);
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < COUNT; i++) {
        sum += alone[i];
        squares += alone[i] * alone[i];
    }
    assert_near(sum / COUNT, 0, 0.03);
    assert_near(squares / COUNT, 1, 0.04);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dates_agree_with_the_c_library),
        cmocka_unit_test(clocks_are_read_strictly),
        cmocka_unit_test(zones_know_their_clock_changes),
        cmocka_unit_test(numbers_are_read_strictly_and_written_tidily),
        cmocka_unit_test(messages_hold_no_control_characters),
        cmocka_unit_test(random_streams_do_not_depend_on_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
