#include "offpeak/base/parallel.h"

#include "offpeak/base/memory.h"

#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

typedef struct {
    atomic_size_t next;
    size_t count;
    ParallelJob job;
    void *context;
    const atomic_bool *cancel;
} Queue;

int parallel_cores(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

/* Threads at work beyond the first. Jobs nest, as a year's two halves do within a batch of years, and more threads than
 * cores only take turns. The cores belong to the whole process, so this count does too. */
static atomic_int further_threads;

static bool take_core(int most) {
    bool taken = atomic_fetch_add(&further_threads, 1) < most;
    atomic_fetch_sub(&further_threads, !taken);
    return taken;
}

static bool has_work(const Queue *queue, size_t index) {
    return index < queue->count && !(queue->cancel && atomic_load(queue->cancel));
}

static void *help(void *argument) {
    Queue *queue = argument;
    for (size_t index; has_work(queue, index = atomic_fetch_add(&queue->next, 1));) {
        queue->job(queue->context, index);
    }
    atomic_fetch_sub(&further_threads, 1);
    return NULL;
}

static bool start_helper(Queue *queue, pthread_t *helper) {
    bool started = pthread_create(helper, NULL, help, queue) == 0;
    atomic_fetch_sub(&further_threads, !started);
    return started;
}

void parallel_wait(pthread_cond_t *condition, pthread_mutex_t *lock) {
    atomic_fetch_sub(&further_threads, 1);
    pthread_cond_wait(condition, lock);
    atomic_fetch_add(&further_threads, 1);
}

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

void parallel_turn_begin(void) {
    atomic_fetch_sub(&further_threads, 1);
    pthread_mutex_lock(&turn);
    atomic_fetch_add(&further_threads, 1);
}

void parallel_turn_end(void) {
    pthread_mutex_unlock(&turn);
}

void parallel_for(size_t count, int threads, ParallelJob job, void *context) {
    parallel_until(count, threads, job, context, NULL);
}

/* A core may come free while the jobs go on, so the caller looks for one before each of its own. */
void parallel_until(size_t count, int threads, ParallelJob job, void *context, const atomic_bool *cancel) {
    Queue queue = {.count = count, .job = job, .context = context, .cancel = cancel};
    int wanted = threads > 0 ? threads : parallel_cores();
    pthread_t *helpers = NEW(pthread_t, wanted);
    int started = 0;
    for (size_t index; has_work(&queue, index = atomic_fetch_add(&queue.next, 1));) {
        while (started + 1 < wanted && has_work(&queue, index + 1 + (size_t)started) &&
               take_core(threads > 0 ? INT_MAX : wanted - 1) && start_helper(&queue, &helpers[started])) {
            started++;
        }
        job(context, index);
    }
    int lent = started > 0;
    atomic_fetch_sub(&further_threads, lent);
    while (started > 0) {
        pthread_join(helpers[--started], NULL);
    }
    atomic_fetch_add(&further_threads, lent);
    free(helpers);
}
