#include "offpeak/study/year/evaluator.h"

#include "offpeak/base/parallel.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_KEPT = 2048,              /* outcomes: a sensitivity table's worth, in half a megabyte */
    MOST_WHOLE = 2 * MOST_OPTIONS, /* of them with their schedules, which take megabytes: a comparison and an edit */
    MOST_CUTS = 2048,
    MOST_PROGRAMS_AT_ONCE = 2, /* each takes two threads and over a hundred megabytes */
};

/* An order without its pointer, so that it outlives the home. */
typedef struct {
    uint64_t home;
    Design installed;
    Controller controller;
    Depth depth;
    double export_change;
} Key;

typedef struct Asked {
    Key key;
    YearOrder order;
    Answer answer;
} Asked;

struct Evaluator {
    pthread_mutex_t lock; /* over all that follows */
    pthread_cond_t program_ended;
    int holds;
    int programs;
    int planned;
    struct {
        Key key;
        Answer answer;
    } kept[MOST_KEPT]; /* the last used last */
    size_t kept_count;
    struct {
        uint64_t home;
        BillCut cut;
    } cuts[MOST_CUTS]; /* a ring */
    size_t cut_count;
};

Evaluator *evaluator_hold(Evaluator *shared) {
    Evaluator *evaluator = shared ? shared : NEW(Evaluator, 1);
    if (!shared) {
        pthread_mutex_init(&evaluator->lock, NULL);
        pthread_cond_init(&evaluator->program_ended, NULL);
    }
    pthread_mutex_lock(&evaluator->lock);
    evaluator->holds++;
    pthread_mutex_unlock(&evaluator->lock);
    return evaluator;
}

void evaluator_release(Evaluator *evaluator) {
    pthread_mutex_lock(&evaluator->lock);
    bool last = --evaluator->holds == 0;
    pthread_mutex_unlock(&evaluator->lock);
    for (size_t i = 0; last && i < evaluator->kept_count; i++) {
        year_free(evaluator->kept[i].answer.year);
    }
    free(last ? evaluator : NULL);
}

int evaluator_planned(Evaluator *evaluator) {
    pthread_mutex_lock(&evaluator->lock);
    int planned = evaluator->planned;
    pthread_mutex_unlock(&evaluator->lock);
    return planned;
}

void evaluator_keep_cut(Evaluator *evaluator, const Household *home, BillCut cut) {
    pthread_mutex_lock(&evaluator->lock);
    evaluator->cuts[evaluator->cut_count % MOST_CUTS].home = home->key;
    evaluator->cuts[evaluator->cut_count++ % MOST_CUTS].cut = cut;
    pthread_mutex_unlock(&evaluator->lock);
}

void evaluator_recall_cuts(Evaluator *evaluator, const Household *home, BillCuts *cuts) {
    pthread_mutex_lock(&evaluator->lock);
    for (size_t i = 0; i < evaluator->cut_count && i < MOST_CUTS; i++) {
        if (evaluator->cuts[i].home == home->key) {
            bill_cuts_add(cuts, evaluator->cuts[i].cut);
        }
    }
    pthread_mutex_unlock(&evaluator->lock);
}

static Key key_of(YearOrder order) {
    bool perfect = order.controller == CONTROLLER_PERFECT && order.home->scenario->year.foresight == FORESIGHT_PERFECT;
    return (Key){order.home->key, design_sum(order.home->base, order.added),
                 perfect ? CONTROLLER_OPTIMAL : order.controller, order.depth, order.export_change};
}

static bool answers(const Key *held, const Key *wanted) {
    return held->home == wanted->home && held->controller == wanted->controller && held->depth >= wanted->depth &&
           held->export_change == wanted->export_change && design_near(held->installed, wanted->installed, 1e-9);
}

/* Moves a kept year to the end of the list, over the place that it had. */
static void move_last(Evaluator *evaluator, size_t place) {
    __typeof__(*evaluator->kept) moved = evaluator->kept[place];
    memmove(evaluator->kept + place, evaluator->kept + place + 1, sizeof moved * (evaluator->kept_count - place - 1));
    evaluator->kept[evaluator->kept_count - 1] = moved;
}

static void recall(Evaluator *evaluator, Asked *asked) {
    pthread_mutex_lock(&evaluator->lock);
    for (size_t i = evaluator->kept_count; asked->answer.pending && i-- > 0;) {
        if (answers(&evaluator->kept[i].key, &asked->key)) {
            asked->answer = evaluator->kept[i].answer;
            year_retain(asked->answer.year);
            move_last(evaluator, i);
        }
    }
    pthread_mutex_unlock(&evaluator->lock);
}

static void keep(Evaluator *evaluator, const Asked *asked) {
    pthread_mutex_lock(&evaluator->lock);
    if (evaluator->kept_count == MOST_KEPT) {
        move_last(evaluator, 0);
        year_free(evaluator->kept[--evaluator->kept_count].answer.year);
    }
    evaluator->kept[evaluator->kept_count].key = asked->key;
    evaluator->kept[evaluator->kept_count++].answer = asked->answer;
    year_retain(asked->answer.year);
    evaluator->planned += asked->key.controller == CONTROLLER_OPTIMAL;
    for (size_t i = evaluator->kept_count, whole = 0; asked->answer.year && i-- > 0;) {
        if (evaluator->kept[i].answer.year && ++whole > MOST_WHOLE) {
            year_free(evaluator->kept[i].answer.year);
            evaluator->kept[i].answer.year = NULL;
            evaluator->kept[i].key.depth = DEPTH_BILL;
        }
    }
    pthread_mutex_unlock(&evaluator->lock);
}

/* Takes one of the places for programs, once there is one, or with -1 gives it back. */
static void count_program(Evaluator *evaluator, int change) {
    pthread_mutex_lock(&evaluator->lock);
    while (evaluator->programs + change > MOST_PROGRAMS_AT_ONCE) {
        parallel_wait(&evaluator->program_ended, &evaluator->lock);
    }
    evaluator->programs += change;
    pthread_cond_broadcast(&evaluator->program_ended);
    pthread_mutex_unlock(&evaluator->lock);
}

Operation evaluator_operate(Evaluator *evaluator, const Scenario *scenario, Problem *problem, Controller controller,
                            const Progress *progress) {
    count_program(evaluator, 1);
    Operation operation = control_operate(scenario, problem, controller, DEPTH_BILL, progress);
    count_program(evaluator, -1);
    return operation;
}

static void solve(Evaluator *evaluator, Asked *asked, const Progress *progress) {
    const YearOrder *order = &asked->order;
    const Scenario *scenario = order->home->scenario;
    if (!household_problem(order->home)) {
        asked->answer.pending = false;
        return;
    }
    Problem *problem = household_with(order->home, order->added);
    if (order->export_change != 0 && !problem->charges.sells_at_import_price) {
        problem->sell = problem_scaled(problem, problem->sell, 1 + order->export_change);
    }
    bool by_program = control_needs_programs(scenario, problem, order->controller);
    count_program(evaluator, by_program);
    Year *year =
        order->depth == DEPTH_WHOLE ? year_new(order->home, order->added, problem, order->controller, progress) : NULL;
    YearOutcome outcome =
        year ? year->outcome : control_outcome(scenario, problem, order->controller, order->depth, progress);
    count_program(evaluator, -(int)by_program);
    problem_release(problem);
    if (progress_cancelled(progress)) {
        year_free(year);
        return;
    }
    asked->key.depth = by_program && asked->key.depth == DEPTH_ESTIMATE ? DEPTH_BILL : asked->key.depth;
    outcome.by_program = by_program;
    outcome.trade = outcome.broken ? (Trade){.bought = NAN, .sold = NAN} : outcome.trade;
    asked->answer = (Answer){outcome, year, false};
    keep(evaluator, asked);
}

Answer batch_ask(Batch *batch, YearOrder order) {
    Key key = key_of(order);
    for (size_t i = batch->count; i-- > 0;) {
        if (answers(&batch->asked[i].key, &key)) {
            return batch->asked[i].answer;
        }
    }
    RESERVE(batch->asked, batch->capacity, batch->count + 1);
    Asked *asked = &batch->asked[batch->count++];
    *asked = (Asked){key, order, {{.trade = {.bought = NAN, .sold = NAN}, .shipped.backup_hours = NAN}, NULL, true}};
    recall(batch->evaluator, asked);
    return asked->answer;
}

typedef struct {
    Batch *batch;
    size_t first; /* that is pending */
    const Progress *progress;
    const char *note;
    atomic_size_t done;
} Round;

static void solve_one(void *context, size_t index) {
    Round *round = context;
    Asked *asked = &round->batch->asked[round->first + index];
    Progress quiet = progress_quiet(round->progress);
    if (asked->answer.pending) {
        solve(round->batch->evaluator, asked, &quiet);
    }
    double share = (double)(atomic_fetch_add(&round->done, 1) + 1) / (double)(round->batch->count - round->first);
    if (round->note) {
        progress_report(round->progress, share, "%s", round->note);
    }
}

static size_t first_pending(const Batch *batch) {
    size_t first = 0;
    while (first < batch->count && !batch->asked[first].answer.pending) {
        first++;
    }
    return first;
}

bool batch_is_pending(const Batch *batch) {
    return first_pending(batch) < batch->count;
}

bool batch_fell_back(const Batch *batch, const Household *home) {
    bool fell_back = false;
    for (; home; home = home->next) {
        for (const Asked *asked = batch->asked; asked < batch->asked + batch->count; asked++) {
            bool own = asked->key.home == home->key || asked->key.home == home->by_hours->key;
            fell_back = fell_back || (own && asked->answer.outcome.fell_back);
        }
    }
    return fell_back;
}

bool batch_solve(Batch *batch, const Progress *progress, const char *note) {
    Round round = {batch, first_pending(batch), progress, note, 0};
    parallel_until(batch->count - round.first, 0, solve_one, &round, progress ? progress->cancel : NULL);
    return round.first < batch->count && !progress_cancelled(progress);
}

void batch_free(Batch *batch) {
    for (size_t i = 0; i < batch->count; i++) {
        year_free(batch->asked[i].answer.year);
    }
    free(batch->asked);
    evaluator_release(batch->evaluator);
}

Year *evaluator_year(Evaluator *evaluator, const Scenario *scenario, Controller controller, const Progress *progress,
                     Diagnostics *diags) {
    Household *home = household_new(scenario, (HouseholdForm){0});
    Batch batch = {.evaluator = evaluator_hold(evaluator)};
    if (batch_ask(&batch, (YearOrder){.home = home, .controller = controller, .depth = DEPTH_WHOLE}).pending) {
        solve(batch.evaluator, batch.asked, progress);
    }
    Year *year = year_retain(batch.asked->answer.year);
    diag_append(diags, year ? &year->diags : &home->diags);
    batch_free(&batch);
    household_free(home);
    return year;
}
