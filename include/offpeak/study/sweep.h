/* A day's figures for every combination of some keys' values, on all cores. */
#ifndef OFFPEAK_STUDY_SWEEP_H
#define OFFPEAK_STUDY_SWEEP_H

#include "offpeak/study/figures.h"

enum { SWEEP_MOST_ROWS = 100000 };

typedef struct {
    const char *section;
    const char *key;
    NameList values;
} Axis;

typedef struct Sweep {
    const ScenarioSource *source;
    const Axis *axes; /* the last one changes fastest */
    size_t axis_count;
    double time_limit_s; /* for each row */
    const Progress *progress;
    /* May be NULL. Hears each row as it is solved, one at a time. */
    void (*row_done)(const struct Sweep *sweep, size_t row);
    Figures *rows; /* sweep_rows() of them, zeroed by the caller */
} Sweep;

/* Stops counting past SWEEP_MOST_ROWS. */
size_t sweep_rows(const Sweep *sweep);
const char *sweep_value(const Sweep *sweep, size_t row, size_t axis);
/* Checks every combination before it solves any; false after errors. */
bool sweep_run(Sweep *sweep, Diagnostics *diags);

#endif
