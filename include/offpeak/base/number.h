/* Strict reading and tidy writing of numbers, with a decimal point in every locale. */
#ifndef OFFPEAK_BASE_NUMBER_H
#define OFFPEAK_BASE_NUMBER_H

#include "offpeak/base/text.h"

/* Reads a finite decimal number at *cursor and moves past it. Hexadecimal, "inf" and "nan" are not numbers. */
bool number_scan(const char **cursor, double *value);
/* The whole of `text` is one number. */
bool number_parse(const char *text, double *value);
/* At most `decimals` decimals, without trailing zeros or a negative zero. */
Label number_label(double value, int decimals);
/* Exactly `decimals` decimals, without a negative zero. */
Label number_fixed(double value, int decimals);
/* A price per kWh: two decimals, or up to four where it has them. */
Label number_price(double value);

/* Unlike fmin and fmax these compile to one instruction; neither argument may be NaN. */
static inline double number_min(double a, double b) {
    return a < b ? a : b;
}

static inline double number_max(double a, double b) {
    return a > b ? a : b;
}

static inline double number_clamp(double value, double low, double high) {
    return number_min(number_max(value, low), high);
}

static inline int int_min(int a, int b) {
    return a < b ? a : b;
}

static inline int int_max(int a, int b) {
    return a > b ? a : b;
}

static inline int int_clamp(int value, int low, int high) {
    return int_min(int_max(value, low), high);
}

#endif
