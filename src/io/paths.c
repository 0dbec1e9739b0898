/* Where files lie. */
#include "offpeak/io/file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *file_absolute(const char *path) {
    char *real = realpath(path, NULL);
    if (real) {
        return real;
    }
    char *folder = file_beside(path, ".");
    real = realpath(folder, NULL);
    Text joined = {0};
    text_format(&joined, "%s%s%s", real ? real : "", real && real[1] ? "/" : "", real ? basename(path) : path);
    free(real);
    free(folder);
    return text_take(&joined);
}

char *file_seen_from(const char *beside, const char *target) {
    char *here = file_beside(beside, ".");
    char *folder = file_absolute(here);
    char *path = file_absolute(target);
    size_t length = strlen(folder);
    if (strncmp(path, folder, length) == 0 && path[length] == '/') {
        memmove(path, path + length + 1, strlen(path + length));
    }
    free(folder);
    free(here);
    return path;
}

char *file_in_home(const char *variable, const char *otherwise, const char *name, bool make_folder) {
    const char *base = getenv(variable);
    const char *home = getenv("HOME");
    Text path = {0};
    if (base && base[0] == '/') {
        text_format(&path, "%s/offpeak/%s", base, name);
    } else if (home && home[0] == '/') {
        text_format(&path, "%s/%s/offpeak/%s", home, otherwise, name);
    }
    for (char *slash = path.chars; make_folder && slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path.chars, 0700);
        *slash = '/';
    }
    return path.chars;
}

char *file_beside(const char *beside, const char *path) {
    const char *slash = strrchr(beside, '/');
    Text joined = {0};
    if (slash && path[0] != '/' && strcmp(path, "-") != 0) {
        text_add_slice(&joined, beside, (size_t)(slash - beside) + 1);
    }
    text_add(&joined, path);
    return text_take(&joined);
}

char *file_bundled(const char *relative) {
    static const char *const places[] = {"share/offpeak/", ""};
    char *folder = realpath("/proc/self/exe", NULL);
    Text path = {0};
    bool found = false;
    for (char *slash; folder && !found && (slash = strrchr(folder, '/')) && slash != folder;) {
        *slash = '\0';
        for (size_t i = 0; !found && i < COUNT_OF(places); i++) {
            text_clear(&path);
            text_format(&path, "%s/%s%s", folder, places[i], relative);
            found = access(path.chars, R_OK) == 0;
        }
    }
    free(folder);
    if (!found) {
        text_free(&path);
    }
    return path.chars;
}

bool file_is_bundled(const char *path) {
    char *example = file_bundled("data/house.ini");
    char *seen = example ? file_seen_from(example, path) : NULL;
    bool bundled = seen && seen[0] != '/';
    free(seen);
    free(example);
    return bundled;
}

bool file_is_same(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

const char *file_typed_path(const char *typed, Arena *arena) {
    const char *home = getenv("HOME");
    return home && text_starts(typed, "~/") ? arena_format(arena, "%s%s", home, typed + 1) : typed;
}
