/* Scratch files, and other programs run as a user would run them. */
#ifndef TESTS_SUPPORT_PROGRAM_H
#define TESTS_SUPPORT_PROGRAM_H

#include "offpeak/base/text.h"

typedef struct {
    int status; /* the exit status, or 128 plus a signal */
    Text out;
    Text err;
    double seconds;
    double peak_mb;
} Outcome;

/* A path in a folder that is removed when the test program ends. The string lasts as long. */
const char *scratch_path(const char *name);
/* Writes that file and returns its path. */
const char *scratch_file(const char *name, const char *text);
/* The program under test. */
const char *program_path(void);
/* Runs words[0] from PATH; `words` ends with NULL. Standard input is the file `input`, or empty for NULL. */
Outcome program_run(const char *const words[], const char *input);
/* Runs a bash script that stops at its first failure, in the scratch folder. It finds the program as offpeak on its
 * PATH, the folder of the source in $top, and the bundled scenarios in data. */
Outcome script_run(const char *script);
void outcome_free(Outcome *outcome);

#define RUN_OFFPEAK(...) program_run((const char *const[]){program_path(), __VA_ARGS__, NULL}, NULL)

#endif
