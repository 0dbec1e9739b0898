#include "offpeak/base/progress.h"

#include <stdarg.h>
#include <stdio.h>

void progress_report(const Progress *progress, double share, const char *format, ...) {
    if (progress && progress->report) {
        char note[160];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(note, sizeof note, format, arguments);
        va_end(arguments);
        progress->report(progress, share, note);
    }
}

bool progress_cancelled(const Progress *progress) {
    return progress && progress->cancel && atomic_load(progress->cancel);
}

Deadline progress_deadline(const Progress *progress, double seconds) {
    return (Deadline){deadline_now() + seconds, progress ? progress->cancel : NULL, NULL};
}

Progress progress_quiet(const Progress *progress) {
    return (Progress){progress ? progress->cancel : NULL, NULL};
}
