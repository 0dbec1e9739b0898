#include "offpeak/base/random.h"

#include <math.h>

uint64_t random_bits(Random *random) {
    uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

Random random_start(uint64_t seed, uint64_t stream) {
    Random mixed = {random_bits(&(Random){seed}) + stream};
    return (Random){random_bits(&mixed)};
}

double random_unit(Random *random) {
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

double random_between(Random *random, double low, double high) {
    return low + (high - low) * random_unit(random);
}

int random_below(Random *random, int count) {
    return (int)(random_unit(random) * count);
}

double random_normal(Random *random) {
    double radius = sqrt(-2 * log(1 - random_unit(random)));
    return radius * cos(2 * M_PI * random_unit(random));
}
