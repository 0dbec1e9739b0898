#include "offpeak/study/sweep.h"

#include "offpeak/base/parallel.h"

#include <pthread.h>
#include <stdlib.h>

size_t sweep_rows(const Sweep *sweep) {
    size_t rows = 1;
    for (size_t a = 0; a < sweep->axis_count && rows <= SWEEP_MOST_ROWS; a++) {
        rows *= sweep->axes[a].values.count;
    }
    return rows;
}

const char *sweep_value(const Sweep *sweep, size_t row, size_t axis) {
    for (size_t a = sweep->axis_count - 1; a > axis; a--) {
        row /= sweep->axes[a].values.count;
    }
    return sweep->axes[axis].values.items[row % sweep->axes[axis].values.count];
}

static Problem *row_problem(const Sweep *sweep, size_t row, Diagnostics *diags) {
    Setting *changes = NEW(Setting, sweep->axis_count);
    for (size_t a = 0; a < sweep->axis_count; a++) {
        changes[a] = (Setting){sweep->axes[a].section, sweep->axes[a].key, sweep_value(sweep, row, a), "--vary", 0};
    }
    Scenario *scenario = sweep->source->load(sweep->source, changes, sweep->axis_count, diags);
    Problem *problem = scenario ? problem_of(scenario, diags) : NULL;
    scenario_free(scenario);
    free(changes);
    return problem;
}

typedef struct {
    Sweep *sweep;
    pthread_mutex_t lock;
    size_t done;
} Work;

static void solve_row(void *context, size_t row) {
    Work *work = context;
    Sweep *sweep = work->sweep;
    Diagnostics reported = {0};
    Problem *problem = progress_cancelled(sweep->progress) ? NULL : row_problem(sweep, row, &reported);
    if (problem) {
        Figures figures = figures_solve(problem, sweep->time_limit_s, sweep->progress);
        pthread_mutex_lock(&work->lock);
        sweep->rows[row] = figures;
        work->done++;
        progress_report(sweep->progress, (double)work->done / (double)sweep_rows(sweep), "%zu of %zu plans", work->done,
                        sweep_rows(sweep));
        if (sweep->row_done) {
            sweep->row_done(sweep, row);
        }
        pthread_mutex_unlock(&work->lock);
    }
    problem_release(problem);
    diag_free(&reported);
}

bool sweep_run(Sweep *sweep, Diagnostics *diags) {
    size_t errors = diags->errors;
    for (size_t row = 0;
         row < sweep_rows(sweep) && diags->errors < errors + 100 && !progress_cancelled(sweep->progress); row++) {
        problem_release(row_problem(sweep, row, diags));
    }
    if (diags->errors > errors) {
        return false;
    }
    Work work = {sweep, PTHREAD_MUTEX_INITIALIZER, 0};
    parallel_for(sweep_rows(sweep), 0, solve_row, &work);
    return true;
}
