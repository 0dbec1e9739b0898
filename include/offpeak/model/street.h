/* [street] and [home.ID]: a neighbourhood whose homes are other scenario files. */
#ifndef OFFPEAK_MODEL_STREET_H
#define OFFPEAK_MODEL_STREET_H

#include "offpeak/model/section.h"

typedef struct {
    SectionHead head;
    Series alpha;
} Street;

typedef struct {
    SectionHead head;
    const char *scenario;
    int count;
} Home;

extern const Section section_street;
extern const Section section_home;

#endif
