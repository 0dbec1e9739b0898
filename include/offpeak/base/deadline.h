/* When long work should stop: at a time, or when another thread says so. */
#ifndef OFFPEAK_BASE_DEADLINE_H
#define OFFPEAK_BASE_DEADLINE_H

#include <stdatomic.h>
#include <stdbool.h>

typedef struct Deadline {
    double at;                     /* on the clock of deadline_now(); INFINITY for none */
    const atomic_bool *cancel;     /* may be NULL */
    const struct Deadline *parent; /* may be NULL; stops this one too */
} Deadline;

/* Seconds on a clock that only runs forward. */
double deadline_now(void);
/* `seconds` from now, or sooner if `parent` passes. `parent` may be NULL and must outlive the result. */
Deadline deadline_in(double seconds, const Deadline *parent);
/* Seconds left; 0 once passed or cancelled. A NULL deadline never passes. */
double deadline_left(const Deadline *deadline);
bool deadline_passed(const Deadline *deadline);

#endif
