/* Whole files in and out, and where things live. */
#ifndef OFFPEAK_IO_FILE_H
#define OFFPEAK_IO_FILE_H

#include "offpeak/base/diag.h"

/* Reads a file, or standard input for "-", of at most `limit_bytes`. Errors carry `origin`. `out` may hold NUL bytes.
 */
bool file_read(const char *path, size_t limit_bytes, Origin origin, Text *out, Diagnostics *diags);
/* Writes a temporary file beside the target and renames it, so the old file stays whole on any failure. Follows a
 * symbolic link, keeps the old file's permissions, and refuses a file that is read-only. */
bool file_write(const char *path, const char *bytes, size_t length, Diagnostics *diags);
/* `path` as seen from the folder that holds the file `beside`. The caller frees it. */
char *file_beside(const char *beside, const char *path);
/* Also for a file that does not exist yet. The caller frees these three. */
char *file_absolute(const char *path);
/* `target` as the file `beside` would name it: relative if it lies in or below that file's folder, else absolute. */
char *file_seen_from(const char *beside, const char *target);
/* `name` in the folder offpeak under an XDG `variable`, or else under `otherwise` in the home folder; NULL without
 * either. */
char *file_in_home(const char *variable, const char *otherwise, const char *name, bool make_folder);
/* A file or folder that comes with the program, such as "data/house.ini" or "themes": looked for in the folders above
 * the executable and in their share/offpeak. NULL when it is missing. The caller frees it. */
char *file_bundled(const char *relative);
/* Expands "~/", where no shell was there to do it. */
const char *file_typed_path(const char *typed, Arena *arena);
/* Both exist, and are one file. */
bool file_is_same(const char *a, const char *b);
/* It lies among the bundled examples. */
bool file_is_bundled(const char *path);

#endif
