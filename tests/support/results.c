#include "support/results.h"

#include "support/check.h"

json_t *json_of(Outcome outcome, int status) {
    assert_int_equal(outcome.status, status);
    json_t *root = json_loads(text_chars(&outcome.out), 0, NULL);
    assert_non_null(root);
    outcome_free(&outcome);
    return root;
}

double number_in(const json_t *object, const char *key) {
    assert_true(json_is_number(json_object_get(object, key)));
    return json_number_value(json_object_get(object, key));
}
