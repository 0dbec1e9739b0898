/* The day model as a mixed-integer program: its statement, the source of its bound, and the kernel's cross-check. */
#ifndef OFFPEAK_PLAN_PROGRAM_MILP_H
#define OFFPEAK_PLAN_PROGRAM_MILP_H

#include "offpeak/plan/charges/stand_in.h"
#include "offpeak/plan/problem/schedule.h"
#include "offpeak/solver/lp.h"

/* A power or a difference in level below this, in kW or kWh, counts as none. The audit allows twenty times as much. */
static const double MILP_NEGLIGIBLE = 1e-6;

typedef struct {
    /* A neighbourhood: runs not in `free_runs` stay as in `around`, and so do the either-or choices of slots not in
     * `free_slots`. With a NULL `around` everything is free; a NULL list frees nothing. */
    const Schedule *around;
    const bool *free_runs;
    const bool *free_slots;
    /* By slot: where batteries and cars choose between charging and discharging. NULL for wherever doing both
     * might pay. */
    const bool *one_way;
    /* For the interior-point method, without `around`: runs spread as in spread_runs.h, and the rules between runs and
     * the stores' either-or choices are left out. */
    bool relaxed;
    bool tightened;  /* a relaxed program gets the rows of tighten.c, which cost time and raise its bound */
    double spare_kw; /* that the caller may add to every balance, and the bounds leave room for */
    bool tidy;       /* adds a trace of cost to discharging, so that no tie burns energy; its bound is then no proof */
    bool textbook;   /* a direction binary in every slot and no strengthening rows, to compare solvers on */
    bool named;
} MilpOptions;

/* A column that, at 1, has a run on in a slot. */
typedef struct {
    int column;
    int run;
    double power_kw;
    int next; /* in the same slot, or NO_INDEX */
} Draw;

typedef struct {
    int first; /* its first start or slot binary; LP_NONE for a run that is held */
    int skip;
} RunColumns;

/* Columns and rows by slot; LP_NONE where there is none. */
typedef struct {
    int import;
    int export;
    int used;
    int exporting;     /* binary */
    int storing;       /* binary: batteries without grid charging take the surplus, and nothing is imported */
    int balance;       /* row */
    int export_source; /* row: export <= (generation - held load) * exporting + discharge */
    int inverter;      /* row: the hybrid inverter's limit */
    int first_draw;
    int first_step;     /* of the batteries and cars, as an index in Milp.steps; NO_INDEX for none */
    double held_kw;     /* base load and held runs */
    double standing_kw; /* free runs that a relaxed program has at their preferred times */
    double most_kw;     /* the most that the house and the stores could draw */
} SlotColumns;

typedef struct {
    int charge;
    int discharge;
    int level;
    int row;        /* that sets the level */
    int time_share; /* row of a relaxed program: charge / its most + discharge / its most <= 1 */
    const Store *store;
    int next; /* the next step of a battery or a car in the same slot, or NO_INDEX */
} StepColumns;

/* Rows and columns that were added together. */
typedef struct {
    int first_row;
    int row_end;
    int first_column;
    int column_end;
} Block;

typedef struct {
    const Problem *problem;
    MilpOptions options;
    Lp lp;
    Arena arena;
    BestCasePrices best_case;
    SlotColumns *slots;
    RunColumns *runs;
    StepColumns *steps; /* from Store.offset */
    int *burners;       /* by slot and then BurnerKind; NULL without side supplies */
    Block spread;
    int first_billed; /* column: the grid's and all after them are on the bill */
    Block charges;    /* the last to be added; only the firsts are set */
    double unbilled;  /* the part of the constant that is not on the bill */
    Draw *draws;
    size_t draw_count;
    size_t draw_capacity;
} Milp;

void milp_build(Milp *milp, const Problem *problem, MilpOptions options);
/* The runs and their rules alone, with power from nowhere. */
void milp_build_runs(Milp *milp, const Problem *problem, MilpOptions options);
void milp_free(Milp *milp);
/* Adds the whole program in CPLEX LP format. */
void milp_write(const Problem *problem, Text *out);
/* Reads a solution's values into a schedule; audit it. */
void milp_read(const Milp *milp, const double *values, Schedule *schedule);

/* The families of rows, in the order in which milp_build adds them. */
void milp_add_runs(Milp *milp);
void milp_add_run_rules(Milp *milp);
void milp_add_stores(Milp *milp);
void milp_add_sides(Milp *milp); /* for a problem that has any */
void milp_add_grid(Milp *milp);
void milp_tighten(Milp *milp);
/* Once the schedule has its stores' powers. */
void milp_read_burners(const Milp *milp, const double *values, Schedule *schedule);
void milp_add_charges(Milp *milp);
void milp_add_cuts(Milp *milp);
void milp_read_runs(const Milp *milp, const double *values, Schedule *schedule);

/* A binary for an either-or choice in a slot, fixed at `held` where that slot is not free. */
int milp_choice(Milp *milp, int slot, bool held, const char *name);
/* The power of a store's step in `around`; 0 without one. */
double milp_held_kw(const Milp *milp, int step);
/* Adds `factor` times the discharge of all batteries and cars in a slot. */
void milp_put_discharge(Milp *milp, int row, int slot, double factor);
/* The most that they can discharge there together. */
double milp_most_discharge_kw(const Milp *milp, int slot);
/* "battery", "ev_2" for a second car, "tank", or a flexible run's name. */
Label milp_store_name(const Milp *milp, const Store *store);
/* "washer.2": the appliance and the number of its run. */
Label milp_run_name(const Milp *milp, int run);

#endif
