#include "offpeak/view/report/report.h"

#include "offpeak/io/file.h"
#include "offpeak/io/picture.h"
#include "offpeak/view/render/html.h"
#include "offpeak/view/report/chapters.h"

#include <stdlib.h>

/* Read ahead of the studies, so that a wrong name costs no wait. */
static bool read_logo(const DocumentSource *source, Text *logo, Diagnostics *diags) {
    Diagnostics unheard = {0};
    Scenario *outline = scenario_outline(source->document, source->overrides, &unheard);
    char *path = outline && outline->report.logo ? file_beside(outline->file, outline->report.logo) : NULL;
    bool read = !path || picture_embed(path, scenario_origin(outline, &outline->report.head, "logo"), logo, diags);
    free(path);
    scenario_free(outline);
    diag_free(&unheard);
    return read;
}

static Letterhead letterhead_of(const Story *story, const Text *logo) {
    const Scenario *home = story->findings->home;
    const ReportSettings *report = &home->report;
    Result *result = story->result;
    const char *name = scenario_setting(home, "scenario", "name") ? home->general.name : NULL;
    bool named = report->client || report->consultant;
    return (Letterhead){result_format(result, "Home energy report%s%s", name ? ": " : "", name ? name : ""),
                        result_format(result, "%s%s%s%s%s%s", date_words(zone_today(home->general.timezone)).text,
                                      named ? ". Prepared" : "", report->client ? " for " : "",
                                      report->client ? report->client : "", report->consultant ? " by " : "",
                                      report->consultant ? report->consultant : ""),
                        text_chars(logo)};
}

static void write_page(const Findings *findings, const Document *document, const Text *logo, Text *out) {
    const Comparison *comparison = findings->comparison;
    Story story = {.result = result_new(findings->home->general.currency), .findings = findings, .document = document};
    if (comparison) {
        story.today = comparison->today;
        story.best = comparison->best;
        story.subject = comparison->nearest;
    }
    story.meter_only = findings->today && findings->today->plan->problem->estimates.meter_only;
    Part *top = story.result->top;
    report_opening(top, &story);
    if (story.today) {
        report_home_today(top, &story);
    }
    if (story.best) {
        report_recommendation(top, &story);
    }
    if (findings->today) {
        report_days(top, &story);
        report_doubts(top, &story);
    }
    report_appendix(top, &story);
    Letterhead letterhead = letterhead_of(&story, logo);
    render_html(story.result, &letterhead, out);
    result_free(story.result);
}

bool report_make(const ReportRequest *request, Text *out, PlanStatus *status, Diagnostics *diags) {
    Text logo = {0};
    Findings *findings = read_logo(request->source, &logo, diags)
                             ? findings_study(&(ComparisonRequest){.source = &request->source->source,
                                                                   .others = request->others,
                                                                   .other_count = request->other_count,
                                                                   .evaluator = request->evaluator,
                                                                   .progress = request->progress},
                                              diags)
                             : NULL;
    bool made = findings;
    if (made) {
        *status = findings->status;
        write_page(findings, request->source->document, &logo, out);
    }
    for (size_t i = 0; made && i < findings->notes.count; i++) {
        const Diagnostic *note = &findings->notes.items[i];
        if (note->severity == DIAG_ERROR) {
            diag_warn(diags, note->origin, "a part of the report is left out: %s", note->message);
        }
    }
    findings_free(findings);
    text_free(&logo);
    return made;
}
