#include "offpeak/plan/board.h"

#include "offpeak/base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

double board_distance_rate(const Problem *problem) {
    return 5e-6 * problem->price_scale;
}

/* Adds or takes away a run, and returns the number of clashes with the runs that are on the board without it. */
static int occupy(Board *board, int index, int sign) {
    const Problem *problem = board->problem;
    const Run *run = &problem->runs[index];
    const Device *device = &problem->devices[run->device];
    int clashes = 0;
    for (int i = 0; !board->schedule->skipped[index] && i < run->length; i++) {
        int slot = problem_slot(problem, board->schedule->slots[run->offset + i]);
        uint16_t *own = &board->occupancy[run->device * problem->slots + slot];
        *own = (uint16_t)(*own + sign);
        clashes += *own - (sign > 0);
        for (int o = 0; o < device->never_with_count; o++) {
            clashes += board->occupancy[device->never_with[o] * problem->slots + slot];
        }
    }
    return clashes;
}

void board_open(Board *board, const Problem *problem, Schedule *schedule) {
    const Store *battery = problem_store(problem, STORE_BATTERY);
    *board = (Board){.problem = problem, .schedule = schedule, .demands = flow_demands(problem, schedule, battery)};
    Arena *arena = &board->arena;
    board->dispatcher = dispatcher_new(problem, battery, board->demands);
    board->energy_cost = dispatcher_cost(board->dispatcher);
    board->occupancy = ARENA_NEW(arena, uint16_t, problem->device_count * problem->slots);
    board->first_follower = ARENA_NEW(arena, int, problem->run_count);
    board->next_follower = ARENA_NEW(arena, int, problem->run_count);
    board->touched = ARENA_NEW(arena, int, problem->slots);
    board->shift_kw = ARENA_NEW(arena, double, problem->slots);
    board->is_touched = ARENA_NEW(arena, bool, problem->slots);
    for (int i = 0; i < BOARD_MOST_CHANGES; i++) {
        board->changes[i].slots = ARENA_NEW(arena, int, problem->slots);
    }
    for (int r = 0; r < problem->run_count; r++) {
        board->first_follower[r] = NO_INDEX;
        occupy(board, r, 1);
    }
    for (int r = 0; r < problem->run_count; r++) {
        int leader = problem->runs[r].after;
        if (leader != NO_INDEX) {
            board->next_follower[r] = board->first_follower[leader];
            board->first_follower[leader] = r;
        }
    }
}

void board_close(Board *board) {
    dispatcher_free(board->dispatcher);
    free(board->demands);
    arena_free(&board->arena);
}

long board_work(const Board *board) {
    return board->work + dispatcher_work(board->dispatcher);
}

static int staged_at(const Board *board, int run) {
    int at = 0;
    while (at < board->change_count && board->changes[at].run != run) {
        at++;
    }
    return at;
}

const int *board_slots(const Board *board, int run) {
    int at = staged_at(board, run);
    return at < board->change_count ? board->changes[at].slots
                                    : board->schedule->slots + board->problem->runs[run].offset;
}

Change *board_stage(Board *board, int run) {
    int at = staged_at(board, run);
    if (at == BOARD_MOST_CHANGES) {
        return NULL;
    }
    Change *change = &board->changes[at];
    if (at == board->change_count) {
        memcpy(change->slots, board_slots(board, run), sizeof(int) * (size_t)board->problem->runs[run].length);
        change->run = run;
        change->skipped = board->schedule->skipped[run];
        board->change_count++;
    }
    return change;
}

static int slots_too_early(const Board *board, int index) {
    const Schedule *schedule = board->schedule;
    const Run *run = &board->problem->runs[index];
    if (run->after == NO_INDEX || schedule->skipped[index] || schedule->skipped[run->after]) {
        return 0;
    }
    const Run *leader = &board->problem->runs[run->after];
    return int_max(0, schedule->slots[leader->offset + leader->length - 1] + run->after_shift + 1 -
                          schedule->slots[run->offset]);
}

/* Rules of order and least on-time that a run breaks where it stands. */
static int own_faults(const Board *board, int index) {
    const Run *run = &board->problem->runs[index];
    const int *slots = board->schedule->slots + run->offset;
    int faults = slots_too_early(board, index);
    for (int f = board->first_follower[index]; f != NO_INDEX; f = board->next_follower[f]) {
        faults += slots_too_early(board, f);
    }
    for (int i = 0, burst = 1; run->min_on > 1 && i < run->length; i++, burst++) {
        if (i + 1 == run->length || slots[i + 1] != slots[i] + 1) {
            faults += burst < run->min_on;
            burst = 0;
        }
    }
    return faults;
}

static double own_cost(const Board *board, int index) {
    const Problem *problem = board->problem;
    const Run *run = &problem->runs[index];
    const int *slots = board->schedule->slots + run->offset;
    if (board->schedule->skipped[index]) {
        return run->worth;
    }
    double inconvenience = run->still;
    for (int i = 0; i < (run_is_unbroken(problem, run) ? 1 : run->length); i++) {
        inconvenience += run->moved[slots[i] - run->open];
    }
    return problem->delta * inconvenience + board_distance_rate(problem) * schedule_distance(run, slots);
}

static void shift_load(Board *board, const Run *run, const int *slots, double sign, int *touched_count) {
    for (int i = 0; i < run->length; i++) {
        int slot = problem_slot(board->problem, slots[i]);
        if (!board->is_touched[slot]) {
            board->is_touched[slot] = true;
            board->shift_kw[slot] = 0;
            board->touched[(*touched_count)++] = slot;
        }
        board->shift_kw[slot] += sign * run->profile_kw[i];
    }
}

/* Swaps the staged placements with the schedule's, and returns what that adds in inconvenience and penalties. */
static double swap_changes(Board *board) {
    double added = 0;
    int faults = 0;
    for (Change *change = board->changes; change < board->changes + board->change_count; change++) {
        const Run *run = &board->problem->runs[change->run];
        int *slots = board->schedule->slots + run->offset;
        faults -= occupy(board, change->run, -1) + own_faults(board, change->run);
        added -= own_cost(board, change->run);
        for (int i = 0; i < run->length; i++) {
            int old = slots[i];
            slots[i] = change->slots[i];
            change->slots[i] = old;
        }
        bool was_skipped = board->schedule->skipped[change->run];
        board->schedule->skipped[change->run] = change->skipped;
        change->skipped = was_skipped;
        faults += occupy(board, change->run, 1) + own_faults(board, change->run);
        added += own_cost(board, change->run);
        board->work += 2 + run->length;
    }
    return added + faults * 4 * flow_penalty(board->problem) * board->problem->hours;
}

/* After the swap: lists the slots whose load changes, and returns how many. */
static int gather_shifts(Board *board) {
    int touched = 0;
    for (const Change *old = board->changes; old < board->changes + board->change_count; old++) {
        const Run *run = &board->problem->runs[old->run];
        if (!old->skipped) {
            shift_load(board, run, old->slots, -1, &touched);
        }
        if (!board->schedule->skipped[old->run]) {
            shift_load(board, run, board->schedule->slots + run->offset, 1, &touched);
        }
    }
    int count = 0;
    for (int i = 0; i < touched; i++) {
        int slot = board->touched[i];
        board->is_touched[slot] = false;
        if (fabs(board->shift_kw[slot]) > 1e-12) {
            board->touched[count++] = slot;
        }
    }
    return count;
}

static void apply_shifts(Board *board, int count, double sign) {
    for (int i = 0; i < count; i++) {
        board->demands[board->touched[i]].house_kw += sign * board->shift_kw[board->touched[i]];
    }
}

bool board_decide(Board *board, double allowance) {
    double added = swap_changes(board);
    /* A move that breaks a rule is not worth pricing, unless it may mend an overload. */
    double penalty = flow_penalty(board->problem) * board->problem->hours;
    bool taken = false;
    board->work += 4;
    if (board->change_count > 0 && (added < allowance + 2 * penalty || board->energy_cost > 4 * penalty)) {
        int count = gather_shifts(board);
        apply_shifts(board, count, 1);
        double cost = count > 0 ? dispatcher_try(board->dispatcher, board->touched, count) : board->energy_cost;
        taken = added + cost - board->energy_cost < allowance;
        if (taken) {
            dispatcher_keep(board->dispatcher, board->touched, count);
            board->energy_cost = cost;
        } else {
            apply_shifts(board, count, -1);
        }
    }
    if (!taken) {
        swap_changes(board);
    }
    board->change_count = 0;
    return taken;
}
