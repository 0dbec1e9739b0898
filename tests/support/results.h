/* A command's JSON. Each function fails the test where that is not as asked. */
#ifndef TESTS_SUPPORT_RESULTS_H
#define TESTS_SUPPORT_RESULTS_H

#include "support/program.h"

#include <jansson.h>

/* Frees the outcome, which must have that exit status. */
json_t *json_of(Outcome outcome, int status);
double number_in(const json_t *object, const char *key);

#endif
