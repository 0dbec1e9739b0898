/* The list values of a scenario: runs, stages, steps, timed amounts and names. Each parser reads a whole value. */
#ifndef OFFPEAK_MODEL_LISTS_H
#define OFFPEAK_MODEL_LISTS_H

#include "offpeak/model/phrase.h"

enum { CLOCK_NONE = -1 };

/* One entry of `runs`. Times are clock minutes. */
typedef struct {
    int start;         /* preferred; CLOCK_NONE in "4.5 kWh within ..." */
    int minutes;       /* 0 when not given */
    double energy_kwh; /* of a flexible run */
    int opens;         /* CLOCK_NONE without a window */
    int closes;
    When when;
} RunSpec;

typedef struct {
    const RunSpec *items;
    size_t count;
} RunList;

bool runs_parse(Phrase *phrase, RunList *runs);
void run_write(const RunSpec *run, Text *out);
/* Clock minutes from a window's opening to its closing, 1 to 1440. */
int run_window_minutes(const RunSpec *run);

typedef struct {
    double power_kw;
    int minutes;
} Stage;

typedef struct {
    const Stage *items;
    size_t count;
} StageList;

/* "2.5 for 30, 0.3 for 45". */
bool stages_parse(Phrase *phrase, StageList *stages);

typedef struct {
    double value;
    double from;
} Step;

/* Thresholds rise, and the first is 0. */
typedef struct {
    const Step *items;
    size_t count;
} StepList;

/* "1330 from 0, 1300 from 1", or one number. */
bool steps_parse(Phrase *phrase, StepList *steps);

/* A value tied to a clock time: a price band from it, or an amount at it. */
typedef struct {
    double value;
    int minute;
    When when;
} Timed;

typedef struct {
    const Timed *items;
    size_t count;
} TimedList;

/* "0.07 from 23:30, 0.27 from 05:30 on weekdays", where `word` is "from". */
bool timed_parse(Phrase *phrase, const char *word, TimedList *list);
void timed_write(TimedList list, const char *word, Text *out);

typedef struct {
    const double *items;
    size_t count;
} NumberList;

/* Numbers between spaces or commas. */
bool numbers_parse(Phrase *phrase, NumberList *numbers);

typedef struct {
    const char *const *items;
    size_t count;
} NameList;

/* Names between commas. */
bool names_parse(Phrase *phrase, NameList *names);

#endif
