#include "offpeak/io/scenario_data.h"

DataCache *data_cache_new(void) {
    return NULL;
}

void data_cache_free(DataCache *cache) {
    (void)cache;
}

void scenario_attach_data(Scenario *scenario, DataCache *cache, Diagnostics *diags) {
    (void)scenario, (void)cache, (void)diags;
}
