#include "offpeak/model/scenario.h"

#include <string.h>

static const Field RISK[] = {
    {FIELD(RiskSettings, samples, "Sampled years", INTEGER), RANGE("years", 2, MOST_SAMPLES, 100), .fallback = "500",
     .help = "Four times as many halve the sampling error."},
    {FIELD(RiskSettings, seed, "Seed", INTEGER), RANGE("", 0, 1e9, 1), .fallback = "1",
     .help = "The same seed gives the same years."},
    {FIELD(RiskSettings, stretch_days, "Days drawn together", INTEGER), RANGE("days", 1, 28, 1), .fallback = "14",
     .help = "Days drawn singly jump in price at midnight, which flatters a battery."},
    {FIELD(RiskSettings, unpredictable_load, "Unpredictable load", SHARE), RANGE_SHARE(0.01), .fallback = "0",
     .help = "Each slot gets a random extra of up to this share of the base load."},
    {FIELD(RiskSettings, time_spread_hours, "Spread of the car's times", NUMBER), RANGE("h", 0, 6, 0.25),
     .fallback = "2", .help = "The standard deviation around its arrival and departure."},
    {FIELD(RiskSettings, arrive_earliest, "Earliest arrival", CLOCK), .step = 60, .fallback = "12:00",
     .help = "Sampled arrivals lie from here."},
    {FIELD(RiskSettings, arrive_latest, "Latest arrival", CLOCK), .step = 60, .fallback = "24:00",
     .help = "Sampled arrivals lie up to here."},
    {FIELD(RiskSettings, depart_earliest, "Earliest departure", CLOCK), .step = 60, .fallback = "05:00",
     .help = "Sampled departures lie from here."},
    {FIELD(RiskSettings, depart_latest, "Latest departure", CLOCK), .step = 60, .fallback = "12:00",
     .help = "Sampled departures lie up to here."},
    {FIELD(RiskSettings, trip_log_mean, "Trip, log mean", NUMBER), RANGE("", -5, 4.6, 0.1),
     .help = "Of the per cent that a day's driving uses. Without it, from the car's own charges."},
    {FIELD(RiskSettings, trip_log_spread, "Trip, log spread", NUMBER), RANGE("", 0, 2, 0.05), .fallback = "0.42",
     .help = "The standard deviation of that logarithm."},
    {FIELD(RiskSettings, wanted_spread, "Spread of the wanted charge", SHARE), RANGE("%", 0, 0.5, 0.05),
     .fallback = "20%", .help = "The standard deviation around soc_depart."},
    {FIELD(RiskSettings, weekend_share, "Weekend driving", SHARE), RANGE_SHARE(0.1), .fallback = "50%",
     .help = "The share of a weekday's distance and time away."},
};

static const Field SWARM[] = {
    {FIELD(SwarmSettings, particles, "Particles", INTEGER), RANGE("", 2, 1000, 5), .fallback = "30",
     .help = "Designs that are tried in each step."},
    {FIELD(SwarmSettings, steps, "Steps", INTEGER), RANGE("", 1, MOST_SWARM_STEPS, 10), .fallback = "50",
     .help = "How often they move."},
    {FIELD(SwarmSettings, samples, "Sampled years", INTEGER), RANGE("years", 1, 100, 5), .fallback = "20",
     .help = "Every design is tried on the same ones."},
    {FIELD(SwarmSettings, inertia, "Inertia", NUMBER), RANGE("", 0, 1, 0.05), .fallback = "0.6",
     .help = "The share of its speed that a particle keeps."},
    {FIELD(SwarmSettings, own_pull, "Pull of its own best", NUMBER), RANGE("", 0, 4, 0.1), .fallback = "1.6",
     .help = "The cognitive weight."},
    {FIELD(SwarmSettings, social_pull, "Pull of the swarm's best", NUMBER), RANGE("", 0, 4, 0.1), .fallback = "1.6",
     .help = "The social weight."},
};

static const Field CASE[] = {
    {FIELD(Case, changes, "Changes", TEXT), .help = "Between bars: \"ev.mode=v2h | wind.enabled=no\"."},
    {FIELD(Case, note, "Note", TEXT), .help = "Shown beside its result."},
};

static void check_risk(Scenario *scenario, SectionHead *head, Diagnostics *diags) {
    const RiskSettings *risk = &scenario->risk;
    if (risk->depart_earliest > risk->depart_latest || risk->depart_latest > risk->arrive_earliest ||
        risk->arrive_earliest > risk->arrive_latest) {
        diag_error(
            diags, (Origin){scenario->file, head->line, head->name, NULL},
            "depart_earliest, depart_latest, arrive_earliest and arrive_latest must follow each other within a day");
    }
}

const Setting *case_changes(const Scenario *scenario, const Case *variant, Arena *arena, size_t *count) {
    Origin origin = scenario_origin(scenario, &variant->head, "changes");
    char *rest = variant->changes ? arena_text(arena, variant->changes) : NULL;
    Setting *changes = ARENA_NEW(arena, Setting, rest ? strlen(rest) + 1 : 0);
    for (*count = 0; rest; (*count)++) {
        changes[*count] = (Setting){.file = origin.file, .line = origin.line};
        if (!setting_split(strsep(&rest, "|"), &changes[*count])) {
            return NULL;
        }
    }
    return changes;
}

static void check_case(Scenario *scenario, SectionHead *head, Diagnostics *diags) {
    size_t count = 0;
    if (!case_changes(scenario, (const Case *)head, &scenario->arena, &count)) {
        diag_error(diags, scenario_origin(scenario, head, "changes"),
                   "write each as section.key=value, with | between them");
    }
}

const Section section_risk = {"risk", "Risk", SECTION_FIELDS(RISK), SECTION_ONCE(RiskSettings, risk),
                              .check = check_risk};
const Section section_swarm = {"swarm", "Swarm", SECTION_FIELDS(SWARM), SECTION_ONCE(SwarmSettings, swarm)};
const Section section_case = {"case", "Sizing case", SECTION_FIELDS(CASE),
                              SECTION_REPEATED(Case, cases, case_count, MOST_CASES), .check = check_case};
