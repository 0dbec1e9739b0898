#include "support/check.h"

void check_near(double actual, double wanted, double tolerance, const char *what, const char *file, int line) {
    if (!(fabs(actual - wanted) <= tolerance)) {
        print_error("%s is %.9g, wanted %.9g within %g\n", what, actual, wanted, tolerance);
        _fail(file, line);
    }
}

void check_contains(const char *text, const char *part, int wanted, const char *file, int line) {
    if (!text || (strstr(text, part) != NULL) != wanted) {
        print_error("\"%s\" should %sbe in:\n%s\n", part, wanted ? "" : "not ", text ? text : "(null)");
        _fail(file, line);
    }
}
