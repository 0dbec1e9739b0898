#include "support/child.h"

#include "support/check.h"
#include "support/driver.h"

#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* It stays in this session with a group of its own: a stop signal is ignored in an orphaned group. */
Child child_start(const char *const words[]) {
    use_scratch_folders();
    Child child = {0};
    int slave = -1;
    assert_int_equal(openpty(&child.master, &slave, NULL, NULL, &(struct winsize){24, 80, 0, 0}), 0);
    child.pid = fork();
    if (child.pid == 0) {
        setpgid(0, 0);
        close(child.master);
        dup2(slave, STDIN_FILENO);
        dup2(slave, STDOUT_FILENO);
        setenv("TERM", "xterm", 1);
        setenv("LC_ALL", "C.UTF-8", 1);
        signal(SIGHUP, SIG_DFL);
        execvp(words[0], (char *const *)words);
        _exit(127);
    }
    close(slave);
    return child;
}

void child_expect(Child child, const char *part) {
    Text seen = {0};
    text_add(&seen, " ");
    for (time_t end = time(NULL) + 120; !strstr(seen.chars, part) && time(NULL) < end;) {
        char chunk[4096];
        ssize_t got =
            poll(&(struct pollfd){child.master, POLLIN, 0}, 1, 100) > 0 ? read(child.master, chunk, sizeof chunk) : 0;
        if (got < 0) {
            break;
        }
        text_add_slice(&seen, chunk, (size_t)got);
    }
    assert_contains(seen.chars, part);
    text_free(&seen);
}

void child_send(Child child, const char *keys) {
    assert_int_equal(write(child.master, keys, strlen(keys)), strlen(keys));
}

int child_wait(Child child, int options) {
    int status = 0;
    assert_int_equal(waitpid(child.pid, &status, options), child.pid);
    return status;
}
