/* Year, size, compare and risk as whole processes. CBC gets the models that --export-lp writes. It gets the full homes
 * by hours, and with any argument their years by quarter hours too, on which it takes minutes. */
#include "offpeak/base/deadline.h"
#include "offpeak/io/scenario/scenario_file.h"
#include "offpeak/model/variant.h"
#include "offpeak/study/risk/risk.h"
#include "support/peers.h"

#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SHARED(file) ("../shared/cases/" file)
#define TIME(title, ...) report(title, RUN_OFFPEAK(__VA_ARGS__, "--json"))

static const char HOME[] = "[scenario]\ntimezone = UTC\ndate = 2025-01-01\nstep_minutes = 60\n"
                           "[site]\nlatitude = 45\nannual_kwh = 4500\n[load]\npower_kw = synthetic\n"
                           "[grid]\nimport_price = 0.15 from 23:00, 0.3 from 07:00\nexport_price = 0.03\n"
                           "[pv]\nyield = synthetic\npeak_kw = 3\nmax_kw = 10\ncost_per_kw = 1200\n"
                           "[battery]\ncapacity_kwh = 5\nc_rate = 0.5\nmax_kwh = 15\ncost_per_kwh = 300\n";

static double report(const char *title, Outcome outcome) {
    if (outcome.status != 0) {
        fprintf(stderr, "%s failed: %s\n", title, outcome.err.chars);
        exit(1);
    }
    json_t *result = json_loads(outcome.out.chars, 0, NULL);
    const char *status = json_string_value(json_object_get(result, "status"));
    printf("  %-52s %6.2f s %4.0f MB  %s\n", title, outcome.seconds, outcome.peak_mb, status ? status : "");
    double seconds = outcome.seconds;
    json_decref(result);
    outcome_free(&outcome);
    return seconds;
}

/* A command line, which always ends with NULL. */
typedef struct {
    const char *words[32];
    size_t count;
} Line;

static Line with(Line line, const char *word, const char *value) {
    if (line.count + 2 >= COUNT_OF(line.words)) {
        abort();
    }
    line.words[line.count++] = word;
    line.words[line.count] = value;
    line.count += value != NULL;
    return line;
}

static Line line_of(const char *command, const char *file, bool by_hours) {
    Line line = {{program_path(), command, file, "--json"}, 4};
    return by_hours ? with(line, "--set", "scenario.step_minutes=60") : line;
}

/* CBC may stop as far from its bound as offpeak is from its own. */
static PeerAnswer cbc_on(Line line) {
    const char *model = scratch_path("year.lp");
    Outcome exported = program_run(with(line, "--export-lp", model).words, NULL);
    json_t *result = json_loads(text_chars(&exported.out), 0, NULL);
    if (!result) {
        fprintf(stderr, "No model was written: %s\n", text_chars(&exported.err));
        exit(1);
    }
    PeerAnswer cbc = ask_cbc(model, 60, fmax(0.01, json_number_value(json_object_get(result, "objective_gap"))));
    json_decref(result);
    outcome_free(&exported);
    return cbc;
}

static void report_cbc(PeerAnswer cbc, double seconds) {
    printf("    CBC %s %.1f s, %.0f times as long\n", cbc.proven ? "takes" : "is not done in", cbc.seconds,
           cbc.seconds / seconds);
}

static void beside_cbc(const char *title, Line line) {
    double seconds = report(title, program_run(line.words, NULL));
    report_cbc(cbc_on(line), seconds);
}

/* CBC gets only the first year of today's home and of each option, and none of the aged or doubted ones. */
static void compare_beside_cbc(const char *file) {
    double seconds =
        report("four options by hours, and how sure", program_run(line_of("compare", file, true).words, NULL));
    Diagnostics diags = {0};
    Arena arena = {0};
    Scenario *scenario = scenario_read(file, NULL, NULL, &diags);
    VariantList options = variants_of(scenario, &arena);
    PeerAnswer all = cbc_on(line_of("year", file, true));
    for (const Variant *option = options.items; option < options.items + options.count; option++) {
        Line line = line_of("year", file, true);
        for (const Setting *change = option->changes; change < option->changes + option->change_count; change++) {
            line = with(line, "--set", arena_format(&arena, "%s.%s=%s", change->section, change->key, change->value));
        }
        PeerAnswer cbc = cbc_on(line);
        all.proven = all.proven && cbc.proven;
        all.seconds += cbc.seconds;
    }
    report_cbc(all, seconds);
    arena_free(&arena);
    scenario_free(scenario);
    diag_free(&diags);
}

static void full_home(const char *file, bool with_cbc) {
    printf("\n%s\n", basename(file));
    if (with_cbc) {
        beside_cbc("a year", line_of("year", file, false));
    } else {
        TIME("a year", "year", file);
    }
    beside_cbc("by hours", line_of("year", file, true));
    TIME("planned a day ahead", "year", file, "--set", "year.foresight=day-ahead");
    TIME("its sizing", "size", file);
    beside_cbc("by hours", line_of("size", file, true));
    TIME("with day-ahead foresight", "size", file, "--set", "year.foresight=day-ahead");
    TIME("500 sampled years", "risk", file, "--set", "risk.samples=500");
    report("its report", RUN_OFFPEAK("report", file, "-o", scratch_path("report.html")));
}

static void rules_rate(const char *file) {
    Diagnostics diags = {0};
    Scenario *scenario = scenario_read(file, NULL, NULL, &diags);
    scenario->risk.samples = 3000;
    double rates[2];
    for (int i = 0; i < 2; i++) {
        Risk risk;
        double start = deadline_now();
        risk_study(scenario, &(RiskRequest){.controller = CONTROLLER_RULES, .threads = i + 1}, &risk, &diags);
        rates[i] = 2 * risk.samples / (deadline_now() - start); /* with and without the equipment */
    }
    printf("  years simulated and audited under the rules: %.0f a second on one core, %.2f times that on two\n",
           rates[0], rates[1] / rates[0]);
    scenario_free(scenario);
}

int main(int argc, char *argv[]) {
    (void)argv;
    memory_tune(); /* as the program does */
    const char *home = scratch_file("home.ini", HOME);
    bool shared = access(SHARED("year"), R_OK) == 0;
    const char *linear = shared ? SHARED("size/linear-costs.ini") : home;
    printf("\nYear and size\n");
    beside_cbc("PV and battery at linear costs", line_of("size", linear, false));
    TIME("its 6 by 5 sensitivity table", "size", linear, "--sensitivity");
    TIME("the example house's year", "year", "data/house.ini");
    TIME("the example house's sizing", "size", "data/house.ini");
    TIME("the V2H household's sizing", "size", "data/sizing/household-1.ini");
    TIME("a PV and battery home sized on one year", "size", home);
    TIME("and on ten", "size", home, "--set", "year.span_years=10");
    TIME("the synthetic home's year", "year", "data/synthetic-home.ini");
    TIME("and ten of them", "year", "data/synthetic-home.ini", "--set", "year.span_years=10");
    printf("\nRisk, for the PV and battery home\n");
    rules_rate(home);
    TIME("30 particles, 50 steps, 20 years", "size", home, "--method", "swarm");
    TIME("1,000 years under optimal dispatch", "risk", home, "--set", "risk.samples=1000");
    TIME("and 5,000", "risk", home, "--set", "risk.samples=5000");
    if (shared) {
        printf("\nLinear programs by hours\n");
        beside_cbc("a year with four stores and a peak charge", line_of("year", SHARED("year/peak-all.ini"), false));
        beside_cbc("sizing under a peak charge", line_of("size", SHARED("year/size-peak.ini"), false));
        beside_cbc("sizing with a car", line_of("size", SHARED("year/size-wcar.ini"), false));
        full_home(SHARED("year/full-home.ini"), argc > 1);
        full_home(SHARED("year/british.ini"), argc > 1);
        printf("\nfull-home-options.ini\n");
        TIME("four options, and how sure", "compare", SHARED("year/full-home-options.ini"));
        compare_beside_cbc(SHARED("year/full-home-options.ini"));
    }
    return 0;
}
