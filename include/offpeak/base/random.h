/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef OFFPEAK_BASE_RANDOM_H
#define OFFPEAK_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

/* Streams of one seed are independent, so work can be dealt to threads without changing its result. */
Random random_start(uint64_t seed, uint64_t stream);
uint64_t random_bits(Random *random);
/* In [0, 1). */
double random_unit(Random *random);
double random_between(Random *random, double low, double high);
/* In [0, count), for count > 0. */
int random_below(Random *random, int count);
/* Mean 0, deviation 1. */
double random_normal(Random *random);

#endif
