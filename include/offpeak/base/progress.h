/* How long work tells its caller how far it is, and learns that it should stop. A NULL Progress is allowed. */
#ifndef OFFPEAK_BASE_PROGRESS_H
#define OFFPEAK_BASE_PROGRESS_H

#include "offpeak/base/deadline.h"

typedef struct Progress {
    const atomic_bool *cancel; /* may be NULL */
    /* May be NULL. Called from any of the work's threads; `note` is the best answer so far, or what is being done. */
    void (*report)(const struct Progress *progress, double share, const char *note);
} Progress;

__attribute__((format(printf, 3, 4))) void progress_report(const Progress *progress, double share, const char *format,
                                                           ...);
bool progress_cancelled(const Progress *progress);
/* Passes when the work is cancelled, or after `seconds`. */
Deadline progress_deadline(const Progress *progress, double seconds);
/* For a part of the work: it stops with the whole, and reports nothing. */
Progress progress_quiet(const Progress *progress);

#endif
