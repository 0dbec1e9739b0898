/* The sections that say where series come from. */
#ifndef OFFPEAK_MODEL_DATA_H
#define OFFPEAK_MODEL_DATA_H

#include "offpeak/model/section.h"

typedef struct {
    size_t count;
} DataSections;

/* NULL past the last. */
const Section *data_section_at(size_t index);

#endif
