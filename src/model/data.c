#include "offpeak/model/data.h"

const Section *data_section_at(size_t index) {
    (void)index;
    return NULL;
}
