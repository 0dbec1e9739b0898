/* Four options of a full home: from nothing, and after edits that the kept years should spare.
 * The home is the shared cases' where they are there, or else a synthetic one like it. */
#include "offpeak/io/scenario/scenario_file.h"
#include "offpeak/study/options/comparison.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const char HOME[] =
    "[scenario]\ntimezone = UTC\ndate = 2025-01-01\n[site]\nlatitude = 50\nannual_kwh = 4000\nmean_price = 0.3\n"
    "[load]\npower_kw = synthetic\n[grid]\nimport_price = synthetic\nexport_price = 0.05\n"
    "[pv]\nyield = synthetic\npeak_kw = 2\n[battery]\ncapacity_kwh = 2\nc_rate = 0.5\nlife_years = 15\n"
    "[room]\npower_kw = 3\nloss_kw_per_k = 0.15\ncapacity_kwh_per_k = 8\noutdoor_c = synthetic\n"
    "[tank]\nvolume_l = 200\npower_kw = 2\ndraws = 50 at 07:00, 80 at 19:00\n"
    "[ev]\ncapacity_kwh = 60\ncharge_kw = 7\nsoc_arrive = 60%\nsoc_depart = 80%\narrive = 18:00\ndepart = 07:00\n"
    "[appliance.a]\npower_kw = 2\nruns = 19:00 for 120 within 08:00-23:00\n"
    "[appliance.b]\npower_kw = 1.2\nruns = 20:00 for 60 within 18:00-07:00\n"
    "[option.panels]\npv.peak_kw = 6\nprice = 5000\n"
    "[option.battery]\nbattery.capacity_kwh = 12\nprice = 5000\n"
    "[option.both]\npv.peak_kw = 6\nbattery.capacity_kwh = 12\nprice = 9500\n"
    "[option.night-rate]\ngrid.import_price = 0.12 from 00:00, 0.33 from 07:00\n";

static double now(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static double started;

static void interim(const ComparisonRequest *request, Comparison *comparison) {
    (void)request;
    printf("    %s after %.3f s\n", comparison->rough ? "a rough verdict" : "the verdict",
           now(CLOCK_MONOTONIC) - started);
    comparison_free(comparison);
}

static bool measure(const char *title, const DocumentSource *source, Evaluator *kept) {
    Diagnostics diags = {0};
    int planned = evaluator_planned(kept);
    double wall = started = now(CLOCK_MONOTONIC);
    double cpu = now(CLOCK_PROCESS_CPUTIME_ID);
    Comparison *comparison = comparison_study(
        &(ComparisonRequest){.source = &source->source, .evaluator = kept, .interim = interim}, &diags);
    printf("  %-40s %6.3f s, %6.3f s of CPU, %d years planned\n", title, now(CLOCK_MONOTONIC) - wall,
           now(CLOCK_PROCESS_CPUTIME_ID) - cpu, evaluator_planned(kept) - planned);
    bool sound = comparison && comparison->nearest && diags.errors == 0;
    comparison_free(comparison);
    diag_free(&diags);
    return sound;
}

int main(void) {
    static const char SHARED[] = "../shared/cases/year/full-home-options.ini";
    static const char *const STEPS[][3] = {
        {"Four options of a full home", "scenario.format=1"},
        {"  another price", "option.both.price=8000"},
        {"  another discount rate", "finance.discount_rate=3%"},
        {"  another size in one option", "option.panels.pv.peak_kw=5"},
        {"  one option ages faster", "option.both.pv.ageing=1%", "option.both.battery.ageing=3%"}};
    memory_tune(); /* as the program does */
    Diagnostics diags = {0};
    Document *document = access(SHARED, R_OK) == 0 ? document_read(SHARED, &diags) : document_parse("home.ini", HOME);
    Overrides overrides = {0};
    DataCache *cache = data_cache_new();
    Evaluator *kept = evaluator_hold(NULL);
    DocumentSource source = document_source(document, &overrides, cache);
    bool sound = document != NULL;
    for (size_t i = 0; sound && i < COUNT_OF(STEPS); i++) {
        sound = overrides_add(&overrides, STEPS[i][1]) && (!STEPS[i][2] || overrides_add(&overrides, STEPS[i][2])) &&
                measure(STEPS[i][0], &source, kept);
    }
    evaluator_release(kept);
    data_cache_free(cache);
    overrides_free(&overrides);
    document_free(document);
    diag_free(&diags);
    return !sound;
}
