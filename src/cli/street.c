#include "offpeak/cli/command.h"

static ExitStatus run(const Arguments *arguments) {
    return command_misused(arguments->command, "not built yet");
}

const Command command_street = {.name = "street", .usage = "FILE", .summary = "", .run = run};
