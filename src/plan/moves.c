#include "offpeak/plan/moves.h"

#include "offpeak/base/number.h"

#include <math.h>

static bool is_on(const Run *run, const int *slots, int slot) {
    for (int i = 0; i < run->length; i++) {
        if (slots[i] == slot) {
            return true;
        }
    }
    return false;
}

static bool place(Board *board, int index, int start) {
    const Run *run = &board->problem->runs[index];
    Change *change = board_stage(board, index);
    start = run_nearest_start(run, start);
    bool moved = change && (change->slots[0] != start || change->slots[run->length - 1] != start + run->length - 1);
    for (int i = 0; moved && i < run->length; i++) {
        change->slots[i] = start + i;
    }
    return moved;
}

static void push_leaders(Board *board, int index) {
    const Run *runs = board->problem->runs;
    for (int hops = 0; hops < BOARD_MOST_CHANGES && runs[index].after != NO_INDEX; hops++) {
        int leader = runs[index].after;
        int latest = board_slots(board, index)[0] - runs[index].after_shift - 1;
        if (board_slots(board, leader)[runs[leader].length - 1] <= latest ||
            !place(board, leader, latest - runs[leader].length + 1)) {
            return;
        }
        index = leader;
    }
}

/* Followers that are pushed join the staged changes, and so push their own in turn. */
static void push_followers(Board *board) {
    const Run *runs = board->problem->runs;
    for (int c = 0; c < board->change_count; c++) {
        int index = board->changes[c].run;
        for (int f = board->first_follower[index]; f != NO_INDEX; f = board->next_follower[f]) {
            int earliest = board_slots(board, index)[runs[index].length - 1] + runs[f].after_shift + 1;
            if (board_slots(board, f)[0] < earliest) {
                place(board, f, earliest);
            }
        }
    }
}

void move_to(Board *board, int run, int start) {
    place(board, run, start);
    push_leaders(board, run);
    push_followers(board);
}

bool move_slot(Board *board, int run, int index, int slot) {
    const Run *moved = &board->problem->runs[run];
    Change *change = slot < moved->open || slot >= moved->close || is_on(moved, board_slots(board, run), slot)
                         ? NULL
                         : board_stage(board, run);
    if (!change) {
        return false;
    }
    int *slots = change->slots;
    for (; index > 0 && slots[index - 1] > slot; index--) {
        slots[index] = slots[index - 1];
    }
    for (; index + 1 < moved->length && slots[index + 1] < slot; index++) {
        slots[index] = slots[index + 1];
    }
    slots[index] = slot;
    return true;
}

static int random_slot(const Run *run, Random *random) {
    return run->open + random_below(random, run->close - run->open);
}

static int nudge(Random *random) {
    return (random_below(random, 2) ? 1 : -1) * (1 + random_below(random, 2) * random_below(random, 4));
}

/* Moves some neighbouring slots together: one, or as many as the least on-time, to anywhere or beside another. */
static void move_burst(Board *board, int index, Random *random) {
    const Run *run = &board->problem->runs[index];
    int count = random_below(random, 2) ? 1 : int_min(run->length, run->min_on + random_below(random, 3));
    int first = random_below(random, run->length - count + 1);
    const int *old = board->schedule->slots + run->offset;
    int target =
        random_below(random, 2) ? random_slot(run, random) : old[random_below(random, run->length)] + nudge(random);
    for (int i = 0; i < count; i++) {
        const int *slots = board_slots(board, index);
        int at = 0;
        while (at < run->length && slots[at] != old[first + i]) {
            at++;
        }
        if (at < run->length) {
            move_slot(board, index, at, target + i);
        }
    }
}

void move_randomly(Board *board, int run, Random *random) {
    const Run *moved = &board->problem->runs[run];
    bool skipped = board->schedule->skipped[run];
    if (skipped || (!isnan(moved->worth) && random_below(random, 4) == 0)) {
        board_stage(board, run)->skipped = !skipped;
        if (!skipped) {
            return;
        }
    }
    if (!run_is_unbroken(board->problem, moved) && random_below(random, 8) > 0) {
        move_burst(board, run, random);
        return;
    }
    int start = board_slots(board, run)[0];
    int starts = moved->close - moved->open - moved->length + 1;
    int other = moved->open + (start - moved->open + 1 + random_below(random, starts - 1)) % starts;
    move_to(board, run, starts > 8 && random_below(random, 2) ? start + nudge(random) : other);
}

void move_aside(Board *board, int run, int other, Random *random) {
    const Run *first = &board->problem->runs[run];
    const Run *second = &board->problem->runs[other];
    const int *left = board->schedule->slots + first->offset;
    const int *taken = board_slots(board, run);
    if (run_is_unbroken(board->problem, second)) {
        const int starts[] = {left[0],
                              left[first->length - 1] + 1 - second->length,
                              taken[first->length - 1] + 1,
                              taken[0] - second->length,
                              board_slots(board, other)[0] + taken[0] - left[0],
                              random_slot(second, random)};
        move_to(board, other, starts[random_below(random, COUNT_OF(starts))]);
        return;
    }
    int vacated = 0;
    for (int i = 0; i < first->length; i++) {
        const int *slots = board_slots(board, other);
        int at = 0;
        while (at < second->length && slots[at] != taken[i]) {
            at++;
        }
        if (at == second->length || is_on(first, left, taken[i])) {
            continue;
        }
        while (vacated < first->length && is_on(first, taken, left[vacated])) {
            vacated++;
        }
        if (vacated == first->length || !move_slot(board, other, at, left[vacated++])) {
            move_slot(board, other, at, random_slot(second, random));
        }
    }
}
