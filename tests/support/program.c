#include "support/program.h"

#include "offpeak/base/deadline.h"
#include "offpeak/io/file.h"

#include <fcntl.h>
#include <ftw.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static char folder[] = "/tmp/offpeak-test-XXXXXX";
static pid_t owner;
static Arena paths;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_folder(void) {
    if (getpid() == owner) {
        nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    }
    arena_free(&paths);
}

const char *scratch_path(const char *name) {
    if (!owner) {
        if (!mkdtemp(folder)) {
            abort();
        }
        owner = getpid();
        atexit(remove_folder);
    }
    return arena_format(&paths, "%s/%s", folder, name);
}

const char *scratch_file(const char *name, const char *text) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    if (!file || fputs(text, file) < 0 || fclose(file) != 0) {
        abort();
    }
    return path;
}

const char *program_path(void) {
    const char *path = getenv("OFFPEAK");
    return path ? path : "build/offpeak";
}

Outcome program_run(const char *const words[], const char *input) {
    const char *out = scratch_path("stdout");
    const char *err = scratch_path("stderr");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, 0, input ? input : "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, 1, out, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_addopen(&actions, 2, err, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    Outcome outcome = {.status = 127};
    double began = deadline_now();
    pid_t child = 0;
    int status = 0;
    struct rusage usage;
    if (posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ) == 0 &&
        wait4(child, &status, 0, &usage) == child) {
        outcome.seconds = deadline_now() - began;
        outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
        outcome.peak_mb = (double)usage.ru_maxrss / 1024;
    }
    posix_spawn_file_actions_destroy(&actions);
    Diagnostics ignored = {0};
    file_read(out, 1 << 28, (Origin){0}, &outcome.out, &ignored);
    file_read(err, 1 << 28, (Origin){0}, &outcome.err, &ignored);
    diag_free(&ignored);
    return outcome;
}

Outcome script_run(const char *script) {
    static const char PRELUDE[] =
        "top=$PWD; PATH=$2/bin:$(dirname \"$(realpath \"$1\")\"):$PATH; cd \"$2\"; export HOME=$PWD; "
        "unset MAKEFLAGS MAKELEVEL BUILD ONLY; ln -sfn \"$top/data\" data; eval \"$3\"";
    return program_run((const char *const[]){"bash", "-eo", "pipefail", "-c", PRELUDE, "script", program_path(),
                                             scratch_path("."), script, NULL},
                       NULL);
}

void outcome_free(Outcome *outcome) {
    text_free(&outcome->out);
    text_free(&outcome->err);
}
