#include "offpeak/model/source.h"

bool source_sample(const Source *source, const Horizon *horizon, Origin origin, double *out, Diagnostics *diags) {
    (void)source, (void)horizon;
    *out = 0;
    return diag_error(diags, origin, "data files are not read yet");
}

bool source_is_synthetic(const Source *source) {
    (void)source;
    return false;
}

void source_describe(const Source *source, Text *out) {
    (void)source, (void)out;
}
