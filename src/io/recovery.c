#include "offpeak/io/recovery.h"

#include "offpeak/io/file.h"

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* Format 1: this line, a line "; file: PATH", and then the scenario's text as it is. */
#define HEADER "; offpeak recovery 1\n; file: "

static char *lock_path(const char *path) {
    Text lock = {0};
    text_format(&lock, "%s.lock", path);
    return text_take(&lock);
}

Recovery recovery_open(void) {
    Recovery recovery = {file_in_home("XDG_STATE_HOME", ".local/state",
                                      label_format("recovery-%lld-%d.ini", (long long)time(NULL), (int)getpid()).text,
                                      true),
                         -1};
    if (recovery.path) {
        char *lock = lock_path(recovery.path);
        recovery.lock = open(lock, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
        if (recovery.lock >= 0) {
            flock(recovery.lock, LOCK_EX | LOCK_NB);
        }
        free(lock);
    }
    return recovery;
}

void recovery_close(Recovery *recovery) {
    if (recovery->path && recovery->lock >= 0) {
        char *lock = lock_path(recovery->path);
        unlink(lock);
        close(recovery->lock);
        free(lock);
    }
    free(recovery->path);
    *recovery = (Recovery){NULL, -1};
}

bool recovery_write(const char *path, const Document *document, Diagnostics *diags) {
    if (!document) {
        unlink(path);
        return true;
    }
    char *file = file_absolute(document_file(document));
    Text text = {0};
    text_add(&text, HEADER);
    text_add_printable(&text, file);
    text_format(&text, "\n%s", document_text(document));
    bool written = file_write(path, text.chars, text.length, diags);
    text_free(&text);
    free(file);
    return written;
}

/* Also clears away the lock of a program that is gone. */
static bool is_orphan(const char *path) {
    char *lock = lock_path(path);
    int descriptor = open(lock, O_RDONLY | O_CLOEXEC);
    bool orphan = descriptor < 0 || flock(descriptor, LOCK_EX | LOCK_NB) == 0;
    if (orphan) {
        unlink(lock);
    }
    if (descriptor >= 0) {
        close(descriptor);
    }
    free(lock);
    return orphan;
}

static Document *read_recovery(const char *path, const char *wanted) {
    Text text = {0};
    Diagnostics ignored = {0};
    Document *document = NULL;
    if (file_read(path, 8 << 20, (Origin){0}, &text, &ignored) && text_starts(text.chars, HEADER)) {
        char *rest = text.chars + strlen(HEADER);
        const char *file = strsep(&rest, "\n");
        document = rest && (!wanted || strcmp(file, wanted) == 0) ? document_parse(file, rest) : NULL;
    }
    text_free(&text);
    diag_free(&ignored);
    return document;
}

Document *recovery_find(const char *file, char **path) {
    char *pattern = file_in_home("XDG_STATE_HOME", ".local/state", "recovery-*.ini", false);
    char *wanted = file ? file_absolute(file) : NULL;
    glob_t found = {0};
    Document *document = NULL;
    for (size_t i = pattern && glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0; !document && i-- > 0;) {
        document = is_orphan(found.gl_pathv[i]) ? read_recovery(found.gl_pathv[i], wanted) : NULL;
        *path = document ? memory_text(found.gl_pathv[i]) : NULL;
    }
    globfree(&found);
    free(wanted);
    free(pattern);
    return document;
}
