/* Dates and clock times, without time zones. */
#ifndef OFFPEAK_BASE_CALENDAR_H
#define OFFPEAK_BASE_CALENDAR_H

#include "offpeak/base/text.h"
#include <stdint.h>

enum { MINUTES_PER_DAY = 1440, SECONDS_PER_DAY = 86400, MONTHS_PER_YEAR = 12 };

/* Days since 1970-01-01. */
typedef int32_t Date;

typedef struct {
    int year;
    int month; /* 1 to 12 */
    int day;   /* 1 to 31 */
} CivilDate;

typedef struct {
    Date first;
    Date end; /* the day after the last */
} DateRange;

/* A day past the month's end runs on into the next month. */
Date date_from_civil(CivilDate civil);
CivilDate date_to_civil(Date date);
bool date_is_valid(CivilDate civil);
/* The calendar month that holds the date. */
DateRange date_month(Date date);
/* 0 is Monday. */
int date_weekday(Date date);
/* YYYY-MM-DD. */
bool date_parse(const char *text, Date *date);
Label date_label(Date date);
/* "14 July 2025", for a sentence. */
Label date_words(Date date);
/* From 0. */
const char *month_name(int index);
/* "Mon". */
const char *date_weekday_name(Date date);

/* Reads H:MM or HH:MM, with an optional ":00" and am or pm, or 7pm, up to 24:00, as minutes, and moves past it. */
bool clock_scan(const char **cursor, int *minute);
Label clock_label(int minute);
/* "45 minutes", "1 hour", "2 hours 30 minutes". */
Label duration_label(int minutes);

#endif
