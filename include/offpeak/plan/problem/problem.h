/* One horizon of a home as arrays by slot: all that a solver needs, and nothing of where it came from. It does not
 * change once built, and threads share it by counting references.
 *
 * The horizon is a loop for runs and stays: their slots count on past `slots`, and problem_slot() wraps them. */
#ifndef OFFPEAK_PLAN_PROBLEM_PROBLEM_H
#define OFFPEAK_PLAN_PROBLEM_PROBLEM_H

#include "offpeak/model/estimates.h"
#include "offpeak/model/gear.h"
#include "offpeak/plan/charges/charges.h"

#include <stdatomic.h>

enum { NO_INDEX = -1 };

/* An appliance that is in use. */
typedef struct {
    const char *section;
    const char *id;
    const char *name;
    ApplianceKind kind;
    double weight;
    int first_run; /* its runs stand together, by day and then as listed */
    int run_count;
    const int *never_with; /* appliances; if A lists B, B lists A */
    int never_with_count;
} Device;

typedef struct {
    int device;
    int day;    /* of the horizon */
    int listed; /* its place in the appliance's `runs` */
    int open;   /* the window: 0 <= open < slots, open <= close <= open + slots */
    int close;
    int preferred; /* first slot; may lie outside the window, even below 0 */
    int length;    /* in slots; 0 for a flexible run, which `store` describes */
    const double *profile_kw;
    int short_minutes; /* by how much the window is too short for the run; 0 in a home that has a plan */
    bool pinned;       /* it has no window and stays where it is */
    int min_on;        /* slots; at least 1 */
    double worth;      /* NAN unless it may be skipped */
    int after;         /* the run that must end first, or NO_INDEX */
    int after_shift;   /* added to that run's slots before comparing: a multiple of `slots` */
    int store;         /* NO_INDEX unless flexible */
    int offset;        /* of its slots in Schedule.slots */
    /* Its inconvenience is `still` plus, for a cycle, moved[start - open], or for an interruptible run the sum of
     * moved[slot - open] over its slots. Optional runs count none when skipped. */
    double still;
    const double *moved;
} Run;

typedef enum { STORE_BATTERY, STORE_CAR, STORE_TANK, STORE_ROOM, STORE_FLEXIBLE } StoreKind;

/* Whatever turns power into a level: batteries and cars (kWh), the tank and the room (degrees), and
 * each flexible run (kWh delivered). A car is a store for each stay, or one with `away` where its charge carries.
 * Arrays go by step, which is slot - first. With p its power in kW,
 *
 *     level[k] = keep * level[k - 1] + drift[k] + (p >= 0 ? gain[k] : drain) * p */
typedef struct {
    StoreKind kind;
    const char *section; /* of a battery or a car, such as "battery.old"; else NULL */
    int owner;           /* a battery's Gear, or a car's index in the scenario */
    int run;             /* of a flexible store, else NO_INDEX */
    int circuit;         /* that feeds it, counting from 1; 0 for the house's own meter */
    int first;
    int count;
    int offset; /* of its powers in Schedule.store_kw */
    double initial;
    double keep;
    const double *drift;
    const double *gain; /* negative while a room is cooled */
    double drain;
    const double *low; /* the band at each step's end; a battery or car may start outside it */
    const double *high;
    double final_low;  /* -INFINITY for none */
    double final_high; /* INFINITY for none */
    double capacity;   /* kWh at 100%, of a battery or a car */
    double charge_kw;
    double discharge_kw;
    const bool *away;          /* the steps without any power, between the stays of a car that carries; else NULL */
    double floor_kw;           /* drawn in every step */
    double least_kw;           /* charging is off or at least this */
    double wear;               /* per kWh discharged */
    double end_value;          /* per kWh that the level has risen by the end */
    bool firm_band;            /* a battery or car that is held to its band from the first step, wherever it starts */
    bool exports;              /* may discharge while the house exports */
    double standby_kw;         /* that a battery draws all the time; it is part of Problem.base_kw */
    const double *baseline_kw; /* with nobody planning: as early as it can, or by thermostat */

    /* Each of these rules binds the sum of the stores that have it. "The house" is all but batteries and cars. */
    bool surplus_only; /* a battery that charges from surplus generation alone, never in a slot that imports */
    bool spares_cars;  /* a battery that gives no more than the house and the grid take */
    bool within_house; /* a car that gives no more than the house takes */
} Store;

/* A roof or a turbine, or what a meter recorded of those that the home has. */
typedef struct {
    Gear gear;
    bool metered;               /* `yield` is the meter's record in kW, and no design changes it */
    double size_kw;             /* beyond `in_meter_kw`; 1 where it is metered */
    double in_meter_kw;         /* of the gear's installed size */
    const double *yield;        /* by slot, in kW for each kW */
    const double *actual_yield; /* the same array unless the scenario has one */
    bool curtails;
    const char *section; /* NULL where it is metered */
} Plant;

/* A battery at any size. */
typedef struct {
    Gear gear;
    Store unit; /* at 1 kWh; its rules and its standby power are the same at every size */
    bool charge_follows_size;
    bool discharge_follows_size;
} BatteryModel;

typedef enum { BURNER_TANK, BURNER_ROOM, BURNER_GENERATOR, BURNER_KINDS } BurnerKind;

/* A boiler or a generator. What it gives is counted as the electric power that it stands in for, so a heat store's
 * power is its heater's and its boiler's together. Arrays go by slot. */
typedef struct {
    const double *most_kw; /* NULL where the home has none; read it through burner_most_kw */
    const double *burns;   /* kWh of fuel for each such kWh */
    const double *price;   /* of that fuel */
    double heater_kw;      /* the power of the electric heater beside a boiler */
    double efficiency;
    int fuel;    /* in Charges.fuels */
    int circuit; /* of a boiler's store */
} Burner;

/* A circuit with a meter of its own. Sums are with tax. */
typedef struct {
    const char *section;
    const char *name;
    const double *price;
    const double *limit_kw;
    const double *fixed_kw;
    double standing_per_day;
} SideMeter;

/* Side supplies: all that meets a need without passing the house's own meter; see sides.h. */
typedef struct {
    Burner burners[BURNER_KINDS];
    SideMeter circuits[MOST_CIRCUITS];
    int circuit_count;
} Sides;

typedef struct Problem {
    atomic_int references;
    struct Problem *parent; /* whose arrays a variant shares */
    Arena arena;
    const char *name;     /* never NULL */
    const char *currency; /* "" for none */
    bool synthetic;
    Estimates estimates;
    const bool *estimated; /* by slot of the horizon that was built: some file lacks it */
    Horizon horizon;
    int slots;
    double hours; /* of a slot */
    double delta;
    Measure measure;
    double price_scale; /* a typical price, above 0, that tolerances and penalties follow */

    const double *buy; /* with tax */
    const double *sell;
    const double *import_limit_kw; /* INFINITY for none */
    const double *export_limit_kw; /* 0 where nothing is exported */
    const double *base_kw;         /* with the standby power of the batteries */
    const Plant *plants;           /* none in a slice, which has their sums alone */
    int plant_count;
    const double *pv_kw; /* the sums of the plants' expected output */
    const double *wind_kw;
    const double *must_run_kw; /* the part that cannot be curtailed; NULL for none */
    const BatteryModel *battery_models;
    int battery_model_count;
    double inverter_kw; /* of the hybrid inverter that all panels and batteries share; INFINITY without one */
    Charges charges;
    const Sides *sides; /* NULL for none */

    const Device *devices;
    int device_count;
    const Run *runs;
    int run_count;
    int run_slots; /* the length of Schedule.slots */
    const Store *stores;
    int store_count;
    int store_steps;   /* the length of Schedule.store_kw */
    int battery_count; /* they come first in `stores`, and each has a step for every slot */
} Problem;

/* NULL, with errors, where a series has a gap or the like. The problem does not refer to the scenario afterwards. */
Problem *problem_build(const Scenario *scenario, const Horizon *horizon, Diagnostics *diags);
/* For the scenario's own horizon. */
Problem *problem_of(const Scenario *scenario, Diagnostics *diags);
/* A copy for the caller to alter before sharing it. It shares its parent's arrays: replace them, never write to them.
 */
Problem *problem_variant(Problem *parent);
/* A variant with `count` other batteries, whose arrays it borrows. Other stores move along. */
Problem *problem_with_batteries(Problem *parent, const Store *batteries, int count);
/* A variant in which no battery draws standby power, at this size or any other. */
Problem *problem_without_standby(Problem *parent);
/* Adds the scenario's cars, over the problem's own horizon, after the stores that it has. */
void problem_add_car(Problem *problem, const Scenario *scenario);
/* The standby power that is in `base_kw`. */
double problem_standby_kw(const Problem *problem);
/* `load_kw`, which has the standby power of `from`, with that of `to` instead: itself, or a copy in that one's arena.
 */
const double *problem_carry_load(const Problem *from, Problem *to, const double *load_kw);
/* An array in the problem's arena. */
double *problem_filled(Problem *problem, int count, double value);
/* One with an entry a slot: `values` times `factor`. */
double *problem_scaled(Problem *problem, const double *values, double factor);
/* Gives a variant its own copy of one charge's counts, to change. */
Count *problem_own_counts(Problem *variant, int charge);
/* Gives a battery or a stay arrays as long as its `count`, each filled with its first value, and an idle baseline. */
void problem_level_store(Problem *problem, Store *store);
Problem *problem_retain(Problem *problem);
void problem_release(Problem *problem);

/* The first store of a kind, or NULL. */
const Store *problem_store(const Problem *problem, StoreKind kind);
/* Which of the home's batteries or cars it belongs to, counting from 1; 0 where the home has no other of its kind. */
int store_number(const Problem *problem, const Store *store);
/* "Battery", or among several "Battery 1" and "Battery old". */
Label store_label(const Problem *problem, const Store *store);
/* A battery or a car as the subject of a sentence: "The battery", or its label among several. */
Label store_subject(const Problem *problem, const Store *store);

/* The mean of the import price's magnitude. */
double problem_mean_price(const Problem *problem);
bool problem_has_free_runs(const Problem *problem);
/* Any store beside the batteries. */
bool problem_has_other_stores(const Problem *problem);
/* Either of those: some load can be timed. */
bool problem_moves_loads(const Problem *problem);
/* A battery or a car whose first level lies outside its band. */
bool store_starts_outside(const Store *store);
/* The least of its start and its band's lower edge. */
double store_lowest_level(const Store *store);
/* It has more than one way to run. */
bool run_is_free(const Run *run);
/* Narrows its window to those slots, which lie within it. */
void run_hold(Run *run, int open, int close);
/* The start nearest to `wanted` that its window allows. */
int run_nearest_start(const Run *run, int wanted);

/* Its start decides all its slots. */
static inline bool run_is_unbroken(const Problem *problem, const Run *run) {
    return run->pinned || problem->devices[run->device].kind != KIND_INTERRUPTIBLE;
}

static inline int problem_slot(const Problem *problem, int slot) {
    while (slot >= problem->slots) {
        slot -= problem->slots;
    }
    while (slot < 0) {
        slot += problem->slots;
    }
    return slot;
}

/* It is a battery or a car. All other stores count as the house's load. */
static inline bool store_holds_charge(const Store *store) {
    return store->kind == STORE_BATTERY || store->kind == STORE_CAR;
}

static inline bool store_holds_heat(const Store *store) {
    return store->kind == STORE_TANK || store->kind == STORE_ROOM;
}

/* Of the tank or the room, whether or not it has one. */
static inline BurnerKind store_boiler(const Store *store) {
    return store->kind == STORE_TANK ? BURNER_TANK : BURNER_ROOM;
}

static inline bool store_is_away(const Store *store, int step) {
    return store->away && store->away[step];
}

/* The most that it takes, and gives, in a step. */
static inline double store_charge_kw(const Store *store, int step) {
    return store_is_away(store, step) ? 0 : store->charge_kw;
}

static inline double store_discharge_kw(const Store *store, int step) {
    return store_is_away(store, step) ? 0 : store->discharge_kw;
}

static inline double store_next_level(const Store *store, int step, double level, double power_kw) {
    return store->keep * level + store->drift[step] + (power_kw >= 0 ? store->gain[step] : store->drain) * power_kw;
}

#endif
