#include "offpeak/base/calendar.h"

#include <ctype.h>
#include <string.h>

static bool is_leap(int year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

static int days_before_month(int year, int month) {
    static const int before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    return before[month - 1] + (month > 2 && is_leap(year));
}

static Date new_year(int year) {
    enum { DAYS_FROM_YEAR_1_TO_1970 = 719162 };
    int past = year - 1;
    return past * 365 + past / 4 - past / 100 + past / 400 - DAYS_FROM_YEAR_1_TO_1970;
}

Date date_from_civil(CivilDate civil) {
    return new_year(civil.year) + days_before_month(civil.year, civil.month) + civil.day - 1;
}

CivilDate date_to_civil(Date date) {
    int year = 1971 + (int)(date / 365.2425);
    while (new_year(year) > date) {
        year--;
    }
    int day = date - new_year(year);
    int month = day / 31 + 1;
    month += month < 12 && day >= days_before_month(year, month + 1);
    return (CivilDate){year, month, day - days_before_month(year, month) + 1};
}

bool date_is_valid(CivilDate civil) {
    return civil.year >= 1 && civil.year <= 9999 && civil.month >= 1 && civil.month <= 12 && civil.day >= 1 &&
           civil.day <= days_before_month(civil.year, civil.month + 1) - days_before_month(civil.year, civil.month);
}

DateRange date_month(Date date) {
    Date first = date - date_to_civil(date).day + 1;
    Date in_next = first + 31;
    return (DateRange){first, in_next - date_to_civil(in_next).day + 1};
}

int date_weekday(Date date) {
    return (date % 7 + 10) % 7;
}

static bool scan_digits(const char **cursor, int least, int most, int *value) {
    int count = 0;
    for (*value = 0; count < most && isdigit((unsigned char)**cursor); count++) {
        *value = *value * 10 + *(*cursor)++ - '0';
    }
    return count >= least && !isdigit((unsigned char)**cursor);
}

bool date_parse(const char *text, Date *date) {
    CivilDate civil = {0};
    bool read = scan_digits(&text, 4, 4, &civil.year) && *text && strchr("-/.", *text++) &&
                scan_digits(&text, 1, 2, &civil.month) && *text && strchr("-/.", *text++) &&
                scan_digits(&text, 1, 2, &civil.day) && !*text;
    if (!read || !date_is_valid(civil)) {
        return false;
    }
    *date = date_from_civil(civil);
    return true;
}

Label date_label(Date date) {
    CivilDate civil = date_to_civil(date);
    return label_format("%04d-%02d-%02d", civil.year, civil.month, civil.day);
}

const char *month_name(int index) {
    static const char *const names[] = {"January", "February", "March",     "April",   "May",      "June",
                                        "July",    "August",   "September", "October", "November", "December"};
    return names[index];
}

Label date_words(Date date) {
    CivilDate civil = date_to_civil(date);
    return label_format("%d %s %d", civil.day, month_name(civil.month - 1), civil.year);
}

const char *date_weekday_name(Date date) {
    static const char *const names[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    return names[date_weekday(date)];
}

bool clock_scan(const char **cursor, int *minute) {
    const char *at = *cursor;
    int hours = 0;
    int minutes = 0;
    if (!scan_digits(&at, 1, 2, &hours)) {
        return false;
    }
    char mark = *at == ':' || *at == '.' ? *at++ : '\0';
    if (mark && (!scan_digits(&at, 2, 2, &minutes) || minutes > 59)) {
        return false;
    }
    at += text_starts(at, ":00") ? 3 : 0;
    const char *half = at + text_space(at);
    if ((text_starts(half, "am") || text_starts(half, "pm")) && !isalpha((unsigned char)half[2]) && hours >= 1 &&
        hours <= 12) {
        hours = hours % 12 + (text_starts(half, "pm") ? 12 : 0);
        at = half + 2;
    } else if (mark != ':') {
        return false;
    }
    if (hours * 60 + minutes > MINUTES_PER_DAY) {
        return false;
    }
    *minute = hours * 60 + minutes;
    *cursor = at;
    return true;
}

Label clock_label(int minute) {
    return label_format("%02d:%02d", minute / 60, minute % 60);
}

Label duration_label(int minutes) {
    Label rest = label_format("%d minute%s", minutes % 60, minutes % 60 == 1 ? "" : "s");
    if (minutes < 60) {
        return rest;
    }
    return label_format("%d hour%s%s%s", minutes / 60, minutes < 120 ? "" : "s", minutes % 60 ? " " : "",
                        minutes % 60 ? rest.text : "");
}
