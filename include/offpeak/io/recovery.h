/* Unsaved edits, kept under $XDG_STATE_HOME/offpeak until they are saved or given up. Each running program holds a
 * lock, so a recovery file without one was left by a program that died. */
#ifndef OFFPEAK_IO_RECOVERY_H
#define OFFPEAK_IO_RECOVERY_H

#include "offpeak/io/document.h"

typedef struct {
    char *path; /* NULL where there is no folder to keep it in */
    int lock;
} Recovery;

Recovery recovery_open(void);
/* Leaves the file, if there is one, for the next start. */
void recovery_close(Recovery *recovery);
/* With a NULL document, removes the file. */
bool recovery_write(const char *path, const Document *document, Diagnostics *diags);

/* The newest edits left behind for `file`, or with NULL for any file. Returns their document, and in `*path` where they
 * lie; the caller frees both. NULL for none. */
Document *recovery_find(const char *file, char **path);

#endif
