/* The program itself on a pseudo-terminal. */
#include "offpeak/io/recovery.h"
#include "support/check.h"
#include "support/driver.h"
#include "support/program.h"

#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define LEAVE_SCREEN "\033[?1049l"

typedef struct {
    pid_t pid;
    int master;
} Child;

/* It stays in this session with a group of its own: a stop signal is ignored in an orphaned group. */
static Child start(const char *file) {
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
        execl(program_path(), "offpeak", file, NULL);
        _exit(127);
    }
    close(slave);
    return child;
}

static void expect(Child child, const char *part) {
    Text seen = {0};
    text_add(&seen, " ");
    for (time_t end = time(NULL) + 30; !strstr(seen.chars, part) && time(NULL) < end;) {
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

static void send_keys(Child child, const char *keys) {
    assert_int_equal(write(child.master, keys, strlen(keys)), strlen(keys));
}

static bool is_cooked(Child child) {
    struct termios modes;
    return tcgetattr(child.master, &modes) == 0 && (modes.c_lflag & ICANON) && (modes.c_lflag & ECHO);
}

static int wait_for(Child child, int options) {
    int status = 0;
    assert_int_equal(waitpid(child.pid, &status, options), child.pid);
    return status;
}

TEST(resizes_suspends_and_gives_the_terminal_back) {
    Child child = start(scratch_file("resize.ini", SMALL_HOME));
    expect(child, "optimal");
    assert_false(is_cooked(child));
    ioctl(child.master, TIOCSWINSZ, &(struct winsize){48, 160, 0, 0});
    kill(child.pid, SIGWINCH);
    expect(child, "\033[48");

    send_keys(child, "\032");
    expect(child, LEAVE_SCREEN);
    assert_true(WIFSTOPPED(wait_for(child, WUNTRACED)));
    assert_true(is_cooked(child));
    kill(child.pid, SIGCONT);
    expect(child, "quit");
    assert_false(is_cooked(child));

    send_keys(child, "q");
    expect(child, LEAVE_SCREEN);
    assert_int_equal(wait_for(child, 0), 0);
    assert_true(is_cooked(child));
    close(child.master);
}

TEST(edits_outlive_a_hang_up_and_are_offered_at_the_next_start) {
    const char *file = scratch_file("lost.ini", SMALL_HOME);
    Child child = start(file);
    expect(child, "optimal");
    send_keys(child, "jj.\014");
    expect(child, "09:00");
    close(child.master);
    int status = wait_for(child, 0);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGHUP);

    child = start(file);
    expect(child, "nsaved");
    send_keys(child, "\rs");
    expect(child, "Saved");
    Outcome saved = program_run((const char *const[]){"cat", file, NULL}, NULL);
    assert_contains(saved.out.chars, "runs = 09:00");
    outcome_free(&saved);
    kill(child.pid, SIGTERM);
    expect(child, LEAVE_SCREEN);
    wait_for(child, 0);
    assert_true(is_cooked(child));
    close(child.master);
}

TEST(a_recovery_file_of_format_1_opens_whole) {
    const char *file = scratch_file("kept.ini", SMALL_HOME);
    use_scratch_folders();
    Recovery recovery = recovery_open();
    Text text = {0};
    text_format(&text, "; offpeak recovery 1\n; file: %s\n%s", file, SMALL_HOME);
    FILE *out = fopen(recovery.path, "w");
    assert_non_null(out);
    fputs(text.chars, out);
    fclose(out);
    recovery_close(&recovery);
    char *path = NULL;
    Document *document = recovery_find(file, &path);
    assert_non_null(document);
    assert_string_equal(document_text(document), SMALL_HOME);
    document_free(document);
    free(path);
    text_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(resizes_suspends_and_gives_the_terminal_back),
        cmocka_unit_test(edits_outlive_a_hang_up_and_are_offered_at_the_next_start),
        cmocka_unit_test(a_recovery_file_of_format_1_opens_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
