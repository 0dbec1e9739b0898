#include "offpeak/cli/command.h"

Input input_open(const Arguments *arguments) {
    Input input = {.cache = data_cache_new()};
    input.document = document_read(arguments->file, &input.diags);
    input.source = document_source(input.document, &arguments->overrides, input.cache);
    return input;
}

void input_close(Input *input) {
    document_free(input->document);
    data_cache_free(input->cache);
    diag_free(&input->diags);
}
