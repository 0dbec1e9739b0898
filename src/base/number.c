#include "offpeak/base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool number_scan(const char **cursor, double *value) {
    const char *start = *cursor;
    bool typeset_minus = strncmp(start, "\u2212", 3) == 0;
    start += typeset_minus ? 3 : 0;
    char *end = NULL;
    double read = strtod(start, &end);
    if (end == start || !isfinite(read) || strspn(start, "+-.0123456789eE") < (size_t)(end - start)) {
        return false;
    }
    *value = typeset_minus ? -read : read;
    *cursor = end;
    return true;
}

bool number_parse(const char *text, double *value) {
    text += text_space(text);
    return number_scan(&text, value) && text[text_space(text)] == '\0';
}

Label number_fixed(double value, int decimals) {
    return label_format("%.*f", decimals, fabs(value) < 0.5 * pow(10, -decimals) ? 0.0 : value);
}

static Label without_zeros(Label label, size_t kept_decimals) {
    char *point = strchr(label.text, '.');
    if (point) {
        char *last = point + strlen(point) - 1;
        while (last > point + kept_decimals && *last == '0') {
            last--;
        }
        last[last == point ? 0 : 1] = '\0';
    }
    return label;
}

Label number_label(double value, int decimals) {
    return without_zeros(number_fixed(value, decimals), 0);
}

Label number_price(double value) {
    return without_zeros(number_fixed(value, fabs(value) < 0.1 ? 4 : 3), 2);
}
