#include "offpeak/ui/lane.h"

#include "offpeak/base/memory.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <unistd.h>

struct Job {
    Progress progress;
    Lane *lane;
    atomic_bool cancel;
};

struct Lane {
    const LaneKind *kind;
    int wake;
    pthread_mutex_t lock; /* over all that follows */
    pthread_cond_t idle;
    void *waiting;
    Job *current;
    int threads;
    void *result;
    LaneState state;
};

Lane *lane_new(const LaneKind *kind, int wake) {
    Lane *lane = NEW(Lane, 1);
    *lane = (Lane){.kind = kind, .wake = wake, .lock = PTHREAD_MUTEX_INITIALIZER, .idle = PTHREAD_COND_INITIALIZER};
    return lane;
}

static void report(const Progress *progress, double share, const char *note) {
    const Job *job = (const Job *)progress;
    Lane *lane = job->lane;
    pthread_mutex_lock(&lane->lock);
    if (lane->current == job) {
        lane->state.share = share;
        snprintf(lane->state.note, sizeof lane->state.note, "%s", note);
        eventfd_write(lane->wake, 1);
    }
    pthread_mutex_unlock(&lane->lock);
}

const Progress *job_progress(const Job *job) {
    return &job->progress;
}

void job_post(Job *job, void *result) {
    Lane *lane = job->lane;
    pthread_mutex_lock(&lane->lock);
    void *unwanted = lane->current == job ? lane->result : result;
    if (lane->current == job) {
        lane->result = result;
        eventfd_write(lane->wake, 1);
    }
    pthread_mutex_unlock(&lane->lock);
    if (unwanted) {
        lane->kind->free_result(unwanted);
    }
}

static void drain(Lane *lane) {
    pthread_mutex_lock(&lane->lock);
    while (lane->waiting) {
        void *input = lane->waiting;
        Job job = {.lane = lane};
        job.progress = (Progress){&job.cancel, report};
        lane->waiting = NULL;
        lane->current = &job;
        pthread_mutex_unlock(&lane->lock);
        lane->kind->work(&job, input);
        lane->kind->free_input(input);
        pthread_mutex_lock(&lane->lock);
        if (lane->current == &job) {
            lane->current = NULL;
            lane->state.busy = false;
            eventfd_write(lane->wake, 1);
        }
    }
    lane->threads--;
    pthread_cond_broadcast(&lane->idle);
    pthread_mutex_unlock(&lane->lock);
}

/* Workers yield to the thread that answers keys. */
static void *start_worker(void *lane) {
    setpriority(PRIO_PROCESS, (id_t)gettid(), getpriority(PRIO_PROCESS, 0) + 5);
    drain(lane);
    return NULL;
}

/* Under the lock. */
static void drop_work(Lane *lane) {
    if (lane->current) {
        atomic_store(&lane->current->cancel, true);
    }
    if (lane->waiting) {
        lane->kind->free_input(lane->waiting);
    }
    if (lane->result) {
        lane->kind->free_result(lane->result);
    }
    lane->current = NULL;
    lane->waiting = lane->result = NULL;
    lane->state = (LaneState){0};
}

void lane_submit(Lane *lane, void *input) {
    pthread_mutex_lock(&lane->lock);
    drop_work(lane);
    lane->waiting = input;
    lane->state.busy = true;
    bool wanted = lane->threads < lane->kind->most_threads;
    lane->threads += wanted;
    pthread_mutex_unlock(&lane->lock);
    pthread_t thread;
    if (wanted && pthread_create(&thread, NULL, start_worker, lane) == 0) {
        pthread_detach(thread);
    } else if (wanted) {
        drain(lane);
    }
}

void lane_cancel(Lane *lane) {
    pthread_mutex_lock(&lane->lock);
    drop_work(lane);
    pthread_mutex_unlock(&lane->lock);
}

void *lane_take(Lane *lane, LaneState *state) {
    pthread_mutex_lock(&lane->lock);
    void *result = lane->result;
    lane->result = NULL;
    *state = lane->state;
    pthread_mutex_unlock(&lane->lock);
    return result;
}

void lane_wait(Lane *lane) {
    pthread_mutex_lock(&lane->lock);
    while (lane->threads > 0) {
        pthread_cond_wait(&lane->idle, &lane->lock);
    }
    pthread_mutex_unlock(&lane->lock);
}

void lane_free(Lane *lane) {
    if (lane) {
        lane_cancel(lane);
        lane_wait(lane);
        free(lane);
    }
}
