/* With n_t the base load of slot t less all that generation and the stores could give in it, a run of powers P_i that
 * starts in slot s makes the home import at least max(0, n_s+i + P_i). Its least peak is the highest reading of those
 * imports, at the start where that is lowest. Runs whose windows share no day raise the peaks of different days, so the
 * mean of the highest such peaks is a lower bound on a count of several. */
#include "offpeak/plan/program/charges/least_peaks.h"

#include "offpeak/base/number.h"
#include "offpeak/plan/problem/sides.h"
#include "offpeak/plan/problem/stays.h"
#include "offpeak/plan/program/spread_runs.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* A run's least peak, and the first and last of the days that it can fall on. */
typedef struct {
    double kw;
    int first_day;
    int last_day;
} Peak;

/* The n_t. The caller frees them. */
static double *least_net_load(const Problem *problem) {
    double *net_kw = NEW(double, problem->slots);
    for (int t = 0; t < problem->slots; t++) {
        net_kw[t] = problem->base_kw[t] - problem->pv_kw[t] - problem->wind_kw[t] -
                    (problem->sides ? burner_most_kw(problem, BURNER_GENERATOR, t) : 0);
    }
    for (const Store *store = problem->stores; store < problem->stores + problem->store_count; store++) {
        for (int k = 0; k < store->count; k++) {
            net_kw[problem_slot(problem, store->first + k)] -= store_discharge_kw(store, k);
        }
    }
    return net_kw;
}

/* A load of `length` slots. */
typedef struct {
    const double *power_kw;
    int start;
    int length;
} Placing;

static double reading_kw(const double *net_kw, Span span, Placing load) {
    double sum = 0;
    for (int t = span.first; t < span.end; t++) {
        bool is_on = t >= load.start && t < load.start + load.length;
        sum += number_max(0, net_kw[t] + (is_on ? load.power_kw[t - load.start] : 0));
    }
    return sum / (span.end - span.first);
}

/* Of a run that may pause, only one slot at its highest power is certain. `spans` has room for all of the count's. */
static Peak least_peak(const Problem *problem, const double *net_kw, const Count *count, const Run *run, Span *spans) {
    int met = 0;
    Peak peak = {INFINITY, INT_MAX, INT_MIN};
    for (const Span *span = count->spans; span < count->spans + count->span_count; span++) {
        if (span->first < run->close && span->end > run->open) {
            spans[met++] = *span;
            peak.first_day = int_min(peak.first_day, span->day);
            peak.last_day = int_max(peak.last_day, span->day);
        }
    }
    double highest_kw = spread_highest_kw(run);
    Placing load = run_is_unbroken(problem, run) ? (Placing){run->profile_kw, run->open, run->length}
                                                 : (Placing){&highest_kw, run->open, 1};
    for (; load.start + load.length <= run->close && peak.kw > 0; load.start++) {
        double kw = 0;
        for (const Span *span = spans; span < spans + met; span++) {
            bool overlaps = span->first < load.start + load.length && span->end > load.start;
            kw = overlaps ? number_max(kw, reading_kw(net_kw, *span, load)) : kw;
        }
        peak.kw = number_min(peak.kw, kw);
    }
    return peak;
}

/* Takes the highest peak, strikes out those that could fall on its days, and so on. */
static double mean_of_highest(Peak *peaks, int count, int wanted) {
    double sum = 0;
    for (int taken = 0; taken < wanted; taken++) {
        Peak highest = {0};
        for (int i = 0; i < count; i++) {
            highest = peaks[i].kw > highest.kw ? peaks[i] : highest;
        }
        for (int i = 0; i < count; i++) {
            bool meets = peaks[i].first_day <= highest.last_day && peaks[i].last_day >= highest.first_day;
            peaks[i].kw = meets ? 0 : peaks[i].kw;
        }
        sum += highest.kw;
    }
    return sum / wanted;
}

static double least_count(const Problem *problem, const double *net_kw, const Count *count) {
    Peak *peaks = NEW(Peak, problem->run_count);
    Span *spans = NEW(Span, count->span_count);
    for (int r = 0; r < problem->run_count; r++) {
        const Run *run = &problem->runs[r];
        if (spread_takes(run) && isnan(run->worth) && run->close <= problem->slots) {
            peaks[r] = least_peak(problem, net_kw, count, run, spans);
        }
    }
    double kw = mean_of_highest(peaks, problem->run_count, count->peaks);
    free(spans);
    free(peaks);
    return kw;
}

Problem *least_peaks_stated(Problem *problem) {
    if (!charges_count_peaks(&problem->charges) || !problem_has_free_runs(problem)) {
        return problem_retain(problem);
    }
    Problem *stated = problem_variant(problem);
    double *net_kw = least_net_load(problem);
    for (int c = 0; c < problem->charges.count; c++) {
        if (problem->charges.items[c].kind == CHARGE_PEAK) {
            Count *counts = problem_own_counts(stated, c);
            for (Count *count = counts; count < counts + problem->charges.items[c].count; count++) {
                count->price.least = number_max(count->price.least, least_count(problem, net_kw, count));
            }
        }
    }
    free(net_kw);
    return stated;
}
