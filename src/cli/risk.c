#include "offpeak/cli/command.h"

#include "offpeak/view/describe/risk.h"

static const Option OPTIONS[] = {
    {"controller", "optimal|rules", "What runs the home (optimal)", 0},
    {"seed", "N", "Draw other years", 0},
    {"option", "ID", "Set this option against today's home", 0},
};

static ExitStatus run(const Arguments *arguments) {
    int controller = arguments_choice(arguments, &OPTIONS[0]);
    if (controller < 0) {
        return EXIT_USAGE;
    }
    Input input = input_open(arguments);
    Risk risk;
    RiskRequest request = {.controller = (Controller)controller, .progress = &command_progress};
    const char *option = arguments_value(arguments, "option");
    const ScenarioSource *source = input.document ? &input.source.source : NULL;
    Scenario *scenario = source && !option ? source->load(source, NULL, 0, &input.diags) : NULL;
    bool done = scenario ? risk_study(scenario, &request, &risk, &input.diags)
                         : source && option && risk_of_option(source, option, &request, &risk, &input.diags);
    command_report(&input.diags);
    ExitStatus status =
        command_show(arguments, done ? describe_risk(&risk) : NULL, &input.diags, done ? EXIT_RESULT : EXIT_BAD_INPUT);
    scenario_free(scenario);
    input_close(&input);
    return status;
}

const Command command_risk = {.name = "risk",
                              .usage = "FILE [OPTION]...",
                              .summary = "Print how sure the bill, savings and payback are.",
                              .options = OPTIONS,
                              .option_count = COUNT_OF(OPTIONS),
                              .takes_formats = true,
                              .takes_set = true,
                              .run = run};
