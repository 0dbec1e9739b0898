/* A program on a pseudo-terminal of 80 by 24, with its XDG folders in scratch space. */
#ifndef TESTS_SUPPORT_CHILD_H
#define TESTS_SUPPORT_CHILD_H

#include <sys/types.h>

typedef struct {
    pid_t pid;
    int master;
} Child;

/* `words` ends with NULL. */
Child child_start(const char *const words[]);
/* Reads on until `part` comes, and fails the test if it does not. */
void child_expect(Child child, const char *part);
void child_send(Child child, const char *keys);
/* Takes waitpid's options and returns its status. */
int child_wait(Child child, int options);

#endif
