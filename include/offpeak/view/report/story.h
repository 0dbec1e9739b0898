/* What the report's chapters share: its facts, and the client's words for things. Texts last as long as the result. */
#ifndef OFFPEAK_VIEW_REPORT_STORY_H
#define OFFPEAK_VIEW_REPORT_STORY_H

#include "offpeak/io/scenario/document.h"
#include "offpeak/study/report/findings.h"
#include "offpeak/view/result.h"

typedef struct {
    Result *result;
    const Findings *findings;
    const Document *document;
    const Candidate *today;   /* NULL without a year */
    const Candidate *best;    /* NULL where nothing pays */
    const Candidate *subject; /* the best option, or else the nearest; may be NULL */
    bool meter_only;          /* "use" is then what the meter saw bought, and "made" the surplus that it saw */
} Story;

/* "4 kW of solar panels, a 10 kWh battery and another tariff"; empty for no change. */
const char *story_changes(const Story *story, const Candidate *option);
/* "4 kW of solar panels", with each piece's share where `home` has several of a kind. */
const char *story_gear(const Story *story, const Scenario *home, Design design);
/* " facing east" or " “garage”" for one of several pieces of a kind; else empty. */
const char *story_which(const Story *story, const Scenario *home, Gear gear);
/* The highest price at which an option pays, as Compare's table has it. */
const char *story_paying_price(const Story *story, const Candidate *option);
/* A message with labels in place of keys. */
const char *story_plain(const Story *story, const char *message);
/* Any sum, whole, as in the tables. */
Label story_sum(const Story *story, double sum);
/* "20 years". */
Label story_years(int years);

/* The names along a chart of the twelve months. */
void story_month_axis(Part *chart);
/* Adds a use's series to a chart, in its ink. */
void story_use_series(Part *chart, const Usage *usage, Use use, const double *values, size_t count, Format format);
const char *story_use_name(const Usage *usage, Use use);
const char *story_price_title(const Usage *usage);
bool story_has_use(const Usage *usage, Use use);

#endif
