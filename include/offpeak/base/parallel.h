/* Independent jobs dealt to the machine's cores. */
#ifndef OFFPEAK_BASE_PARALLEL_H
#define OFFPEAK_BASE_PARALLEL_H

#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>

typedef void (*ParallelJob)(void *context, size_t index);

int parallel_cores(void);
/* Calls `job` once for each index below `count`, started in rising order, on up to `threads` threads (0: as many as
 * there are idle cores), the caller's among them. Returns when all are done. */
void parallel_for(size_t count, int threads, ParallelJob job, void *context);

/* The same, but starts no more once `cancel`, which may be NULL, is set. */
void parallel_until(size_t count, int threads, ParallelJob job, void *context, const atomic_bool *cancel);

/* pthread_cond_wait for a job, whose core then counts as idle. */
void parallel_wait(pthread_cond_t *condition, pthread_mutex_t *lock);

/* Between these, only one thread of the process works at a time. A core that waits for its turn counts as idle. */
void parallel_turn_begin(void);
void parallel_turn_end(void);

#endif
