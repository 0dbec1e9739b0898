#include "offpeak/base/diag.h"
#include "offpeak/base/memory.h"
#include "offpeak/base/number.h"
#include "offpeak/base/parallel.h"
#include "offpeak/base/random.h"
#include "offpeak/base/zone.h"
#include "support/check.h"

#include <stdalign.h>
#include <stdint.h>
#include <string.h>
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

/* The sizes pass from a few bytes to several large pages and back, so that blocks of each kind are shared. */
TEST(an_arena_hands_out_zeroed_aligned_room_that_never_overlaps) {
    static const size_t sizes[] = {0, 1, 24, 1000, 3, 70000, 5 << 20, 17, 1 << 20, 30 << 20, 40, 9 << 20, 1};
    unsigned char *rooms[COUNT_OF(sizes)];
    Arena arena = {0};
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < COUNT_OF(sizes); i++) {
            rooms[i] = ARENA_NEW(&arena, unsigned char, sizes[i]);
            assert_int_equal((uintptr_t)rooms[i] % alignof(max_align_t), 0);
            assert_true(sizes[i] == 0 || (rooms[i][0] == 0 && memcmp(rooms[i], rooms[i] + 1, sizes[i] - 1) == 0));
            memset(rooms[i], (int)i, sizes[i]);
        }
        for (size_t i = 1; i < COUNT_OF(sizes); i++) {
            assert_true(rooms[i][0] == i && rooms[i][sizes[i] - 1] == i);
        }
        arena_free(&arena);
    }
}

typedef struct {
    atomic_int at_work;
    atomic_int crowded;
    atomic_int done;
} Crowd;

static void inner_job(void *context, size_t index) {
    (void)index;
    Crowd *crowd = context;
    crowd->crowded += atomic_fetch_add(&crowd->at_work, 1) >= parallel_cores();
    nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
    crowd->at_work--;
    crowd->done++;
}

static void outer_job(void *context, size_t index) {
    (void)index;
    parallel_for(4, 0, inner_job, context);
}

/* A caller takes its core back when its helpers end, so for a moment there can be one thread too many. */
TEST(nested_jobs_all_run_and_seldom_on_more_threads_than_cores) {
    Crowd crowd = {0};
    parallel_for(100, 0, outer_job, &crowd);
    assert_int_equal(crowd.done, 400);
    assert_true(crowd.crowded < 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dates_agree_with_the_c_library),
        cmocka_unit_test(clocks_are_read_strictly),
        cmocka_unit_test(zones_know_their_clock_changes),
        cmocka_unit_test(numbers_are_read_strictly_and_written_tidily),
        cmocka_unit_test(messages_hold_no_control_characters),
        cmocka_unit_test(random_streams_do_not_depend_on_threads),
        cmocka_unit_test(an_arena_hands_out_zeroed_aligned_room_that_never_overlaps),
        cmocka_unit_test(nested_jobs_all_run_and_seldom_on_more_threads_than_cores),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
