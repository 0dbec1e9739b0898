#include "offpeak/base/deadline.h"

#include "offpeak/base/number.h"

#include <math.h>
#include <time.h>

double deadline_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

Deadline deadline_in(double seconds, const Deadline *parent) {
    return (Deadline){.at = deadline_now() + seconds, .parent = parent};
}

double deadline_left(const Deadline *deadline) {
    double at = INFINITY;
    for (; deadline; deadline = deadline->parent) {
        if (deadline->cancel && atomic_load(deadline->cancel)) {
            return 0;
        }
        at = number_min(at, deadline->at);
    }
    return isinf(at) ? at : number_max(0, at - deadline_now());
}

bool deadline_passed(const Deadline *deadline) {
    return deadline_left(deadline) <= 0;
}
