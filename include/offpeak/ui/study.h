/* A screen's long calculation: started when the screen is shown, started again when the scenario or the screen's own
 * settings change, and stopped when the screen is left. A zeroed Study is ready. */
#ifndef OFFPEAK_UI_STUDY_H
#define OFFPEAK_UI_STUDY_H

#include "offpeak/ui/app.h"

/* What the work gets, all its own. */
typedef struct {
    Job *job;
    const Progress *progress;
    Document *document;
    DataCache *cache;
    Evaluator *evaluator;  /* the years that every screen shares */
    DocumentSource source; /* of the home that `document` shows */
    const char *option;    /* the section of the option that this home is; "" for today's */
    Diagnostics diags;     /* errors here are shown on the screen */
    const void *settings;  /* a copy of the screen's */
} Order;

typedef struct {
    /* On a worker thread. Returns the final result, or NULL after errors or when cancelled. */
    void *(*work)(Order *order);
    void (*free_result)(void *result);
    size_t settings_size;
    bool of_day; /* it is about the day that is looked at, and not about the home's years */
} StudyKind;

typedef struct {
    const StudyKind *kind;
    Lane *lane;
    unsigned edition; /* that was last asked about; 0 to ask again */
    void *settings;
    void *result; /* the latest, partial or final, perhaps of an earlier edition; may be NULL */
    bool fresh;   /* it is of this edition and these settings */
    bool stopped; /* by the user */
    LaneState state;
    Diagnostics diags;
} Study;

/* Call from the screen's sync. `settings` are compared byte by byte, and may be NULL where their size is 0. */
void study_sync(App *app, Study *study, const StudyKind *kind, const void *settings, bool shown);
/* Stops the work and keeps its best result so far, or starts stopped work again. */
void study_toggle(Study *study);
void study_close(Study *study);
/* The home that is shown; NULL after errors. */
Scenario *order_load(Order *order);

/* Hands a partial result to the screen. */
void order_post(Order *order, void *result);
/* Draws progress, errors or a note on outdated results in lines cut off the foot of `*rect`. */
void study_draw_status(App *app, const Study *study, Rect *rect);

/* The same for what the screen assumes. */
void study_draw_assumed(App *app, Rect *rect);

/* Call last, with what study_draw_status left. It dims an outdated answer; before the first, it shows `question` and
 * how far the work is. */
void study_draw_veil(App *app, const Study *study, Rect rect, const char *question);

#endif
