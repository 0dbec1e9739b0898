/* A schedule whose runs can be moved, priced and moved back quickly. A move is a few board_stage calls and then
 * board_decide. */
#ifndef OFFPEAK_PLAN_BOARD_H
#define OFFPEAK_PLAN_BOARD_H

#include "offpeak/plan/dispatch.h"

enum { BOARD_MOST_CHANGES = 6 };

typedef struct {
    int run;
    bool skipped;
    int *slots;
} Change;

typedef struct {
    const Problem *problem;
    Schedule *schedule;
    Arena arena;
    Demand *demands;
    Dispatcher *dispatcher;
    double energy_cost;  /* the dispatcher's */
    uint16_t *occupancy; /* by device and slot: the runs that are on */
    int *first_follower; /* by run: the runs that come after it, as a list through next_follower */
    int *next_follower;
    Change changes[BOARD_MOST_CHANGES]; /* the staged placements; after board_decide's swap, the old ones */
    int change_count;
    int *touched;     /* slots */
    double *shift_kw; /* by slot */
    bool *is_touched;
    long work;
} Board;

void board_open(Board *board, const Problem *problem, Schedule *schedule);
void board_close(Board *board);
long board_work(const Board *board);

/* The staged change of a run, begun as a copy of its present place; NULL when the move is full. */
Change *board_stage(Board *board, int run);
/* A run's slots as staged, or else as they are. */
const int *board_slots(const Board *board, int run);
/* Makes the staged move if it raises the cost by less than `allowance`, and clears it. */
bool board_decide(Board *board, double allowance);
/* What one slot of mean distance from the preferred time adds. */
double board_distance_rate(const Problem *problem);

#endif
