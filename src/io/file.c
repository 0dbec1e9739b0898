#include "offpeak/io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool read_all(int descriptor, size_t limit_bytes, Text *out) {
    enum { CHUNK = 1 << 16 };
    for (ssize_t got = 1; got != 0;) {
        RESERVE(out->chars, out->capacity, out->length + CHUNK + 1);
        got = read(descriptor, out->chars + out->length, CHUNK);
        if (got < 0 && errno != EINTR) {
            return false;
        }
        out->length += got > 0 ? (size_t)got : 0;
        out->chars[out->length] = '\0';
        if (out->length > limit_bytes) {
            errno = EFBIG;
            return false;
        }
    }
    return true;
}

bool file_read(const char *path, size_t limit_bytes, Origin origin, Text *out, Diagnostics *diags) {
    text_clear(out);
    int descriptor = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    bool too_large = descriptor >= 0 && fstat(descriptor, &status) == 0 && (size_t)status.st_size > limit_bytes;
    bool done = descriptor >= 0 && !too_large && read_all(descriptor, limit_bytes, out);
    int error = too_large ? EFBIG : errno;
    if (descriptor >= 0) {
        close(descriptor);
    }
    if (done) {
        return true;
    }
    text_clear(out);
    if (error == EFBIG) {
        return diag_error(diags, origin, "%s is larger than the limit of %zu MB; split it or cut it down", path,
                          limit_bytes >> 20);
    }
    return diag_error(diags, origin, "cannot read %s: %s; check the file's name and permissions", path,
                      strerror(error));
}

static bool write_all(int descriptor, const char *bytes, size_t length) {
    while (length > 0) {
        ssize_t put = write(descriptor, bytes, length);
        if (put < 0 && errno != EINTR) {
            return false;
        }
        bytes += put > 0 ? put : 0;
        length -= put > 0 ? (size_t)put : 0;
    }
    return true;
}

/* Returns 0 or an errno. */
static int replace(const char *target, const struct stat *old, const char *bytes, size_t length) {
    Text temporary = {0};
    text_format(&temporary, "%s.%ld.tmp", target, (long)gettid());
    unlink(temporary.chars);
    int descriptor = open(temporary.chars, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    bool done = descriptor >= 0 && (!old || fchmod(descriptor, old->st_mode & 07777) == 0) &&
                write_all(descriptor, bytes, length) && fsync(descriptor) == 0;
    int error = done ? 0 : errno;
    if (descriptor >= 0 && close(descriptor) != 0 && !error) {
        error = errno;
    }
    if (!error && rename(temporary.chars, target) != 0) {
        error = errno;
    }
    if (error) {
        unlink(temporary.chars);
    }
    text_free(&temporary);
    return error;
}

/* A device or a pipe is written to, never replaced. */
static int pour(const char *target, const char *bytes, size_t length) {
    int descriptor = open(target, O_WRONLY | O_CLOEXEC);
    int error = descriptor >= 0 && write_all(descriptor, bytes, length) ? 0 : errno;
    if (descriptor >= 0) {
        close(descriptor);
    }
    return error;
}

bool file_write(const char *path, const char *bytes, size_t length, Diagnostics *diags) {
    struct stat old;
    bool exists = stat(path, &old) == 0;
    char *real = exists ? realpath(path, NULL) : NULL;
    int error = 0;
    if (exists && !S_ISREG(old.st_mode)) {
        error = pour(path, bytes, length);
    } else if (exists && (!(old.st_mode & 0222) || access(path, W_OK) != 0)) {
        error = EACCES;
    } else {
        error = replace(real ? real : path, exists ? &old : NULL, bytes, length);
    }
    free(real);
    return !error ||
           diag_error(diags, (Origin){.file = path},
                      "cannot write: %s; nothing was changed, so try another name or folder", strerror(error));
}
