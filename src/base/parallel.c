#include "offpeak/base/parallel.h"

#include "offpeak/base/memory.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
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

static void *drain(void *argument) {
    Queue *queue = argument;
    for (size_t index; !(queue->cancel && atomic_load(queue->cancel)) &&
                       (index = atomic_fetch_add(&queue->next, 1)) < queue->count;) {
        queue->job(queue->context, index);
    }
    return NULL;
}

void parallel_for(size_t count, int threads, ParallelJob job, void *context) {
    parallel_until(count, threads, job, context, NULL);
}

void parallel_until(size_t count, int threads, ParallelJob job, void *context, const atomic_bool *cancel) {
    Queue queue = {.count = count, .job = job, .context = context, .cancel = cancel};
    size_t wanted = (size_t)(threads > 0 ? threads : parallel_cores());
    pthread_t *helpers = NEW(pthread_t, wanted);
    size_t started = 0;
    while (started + 1 < wanted && started + 1 < count && pthread_create(&helpers[started], NULL, drain, &queue) == 0) {
        started++;
    }
    drain(&queue);
    while (started > 0) {
        pthread_join(helpers[--started], NULL);
    }
    free(helpers);
}
