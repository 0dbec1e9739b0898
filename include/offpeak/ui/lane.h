/* Background work of one purpose, where only the latest request matters. Nothing here makes its caller wait, except
 * lane_wait and lane_free. */
#ifndef OFFPEAK_UI_LANE_H
#define OFFPEAK_UI_LANE_H

#include "offpeak/base/progress.h"
#include "offpeak/base/text.h"

typedef struct Lane Lane;
typedef struct Job Job;

typedef struct {
    void (*work)(Job *job, void *input); /* on a worker thread; it frees `input` by free_input afterwards */
    void (*free_input)(void *input);
    void (*free_result)(void *result);
    int most_threads; /* 2 lets new work start while cancelled work winds down; 1 keeps the order */
} LaneKind;

typedef struct {
    bool busy;
    double share;
    char note[160];
} LaneState;

/* Writes to the eventfd `wake` whenever there is news. */
Lane *lane_new(const LaneKind *kind, int wake);
/* Cancels what runs, and replaces what waits. */
void lane_submit(Lane *lane, void *input);
void lane_cancel(Lane *lane);
/* The latest result of the latest request, once; else NULL. `state` is as of the same moment. */
void *lane_take(Lane *lane, LaneState *state);
void lane_wait(Lane *lane);
/* Cancels and waits. */
void lane_free(Lane *lane);

/* Hands over a result, partial or final. */
void job_post(Job *job, void *result);
const Progress *job_progress(const Job *job);

#endif
