/* cmocka with the headers it needs, and assertions on numbers and text. */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "offpeak/base/memory.h"

#include <cmocka.h>
#include <math.h>
#include <string.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)

void check_near(double actual, double wanted, double tolerance, const char *what, const char *file, int line);
void check_contains(const char *text, const char *part, int wanted, const char *file, int line);

#define assert_near(actual, wanted, tolerance) check_near((actual), (wanted), (tolerance), #actual, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains((text), (part), 1, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains((text), (part), 0, __FILE__, __LINE__)

/* A failed assertion never returns, which cmocka does not tell the static analyzer. */
#ifdef __clang_analyzer__
#undef assert_non_null
#undef assert_true
#define assert_non_null(pointer) ((pointer) ? (void)0 : __builtin_trap())
#define assert_true(condition) ((condition) ? (void)0 : __builtin_trap())
#endif

#endif
