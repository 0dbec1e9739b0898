#include "offpeak/model/series/track.h"

#include "offpeak/base/number.h"
#include "offpeak/model/climate/turbine.h"
#include "offpeak/model/series/overlay.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const Track *track;
    const Zone *zone;
    bool lenient;  /* what cannot be had is NAN, and no error */
    bool *lacking; /* by slot; may be NULL */
    bool bridged;  /* since the last slot began */
    size_t left;   /* the rows without a value that were last met */
    size_t right;
    size_t row; /* the last one worked out, and its value */
    double value;
    Interval gap; /* the last one met, with the values on either side */
    double before;
    double after;
    Interval first_gap;
    int gaps;
    int borrowed_days;
    int missing_days;
    Date first_borrowed;
    Overlay first_overlay;
} Sampler;

static double row_value(const Track *track, size_t row) {
    const Timeline *timeline = track->timeline;
    if (track->solar) {
        return solar_yield(track->solar, timeline, row);
    }
    double value = timeline_value(timeline, track->channel, row);
    return track->turbine ? turbine_yield(track->turbine, value, timeline->wind_height_m) : value;
}

/* Finds the gap around `wanted`, whose first interval not yet over is `row`. False when it is too long to fill. */
static bool open_gap(Sampler *sampler, size_t row, Interval wanted) {
    const Track *track = sampler->track;
    const Timeline *timeline = track->timeline;
    bool again = row >= sampler->left && row < sampler->right;
    size_t left = again ? sampler->left : row;
    size_t right = again ? sampler->right : row;
    while (left > 0 && isnan(row_value(track, left - 1))) {
        left--;
    }
    while (right < timeline->count && isnan(row_value(track, right))) {
        right++;
    }
    sampler->left = left;
    sampler->right = right;
    bool has_left = left > 0;
    bool has_right = right < timeline->count;
    Interval gap = {has_left ? timeline->intervals[left - 1].end : wanted.start,
                    has_right ? timeline->intervals[right].start : wanted.end};
    bool known = sampler->gaps > 0 && (gap.start == sampler->gap.start || gap.end == sampler->gap.end);
    sampler->gap = gap;
    if ((!has_left && !has_right) || gap.end - gap.start > (Instant)track->fill_minutes * 60) {
        return false;
    }
    sampler->gaps += !known;
    sampler->bridged = true;
    if (sampler->gaps == 1 && (!known || gap.start == sampler->first_gap.start)) {
        sampler->first_gap = gap;
    }
    sampler->before = row_value(track, has_left ? left - 1 : right);
    sampler->after = row_value(track, has_right ? right : left - 1);
    return true;
}

/* Adds the integral over `wanted`, in value seconds. */
static bool integrate(Sampler *sampler, Interval wanted, double *sum) {
    const Timeline *timeline = sampler->track->timeline;
    const Interval *intervals = timeline->intervals;
    for (Instant at = wanted.start; at < wanted.end;) {
        size_t row = sampler->row;
        if (row >= timeline->count || at < intervals[row].start || at >= intervals[row].end) {
            bool next = row < timeline->count - 1 && at == intervals[row + 1].start;
            row = sampler->row = next ? row + 1 : timeline_find(timeline, at);
            sampler->value = row < timeline->count ? row_value(sampler->track, row) : (double)NAN;
        }
        bool held = !isnan(sampler->value) && at >= intervals[row].start;
        if (!held && !open_gap(sampler, row, (Interval){at, wanted.end})) {
            return false;
        }
        Instant end = held ? intervals[row].end : sampler->gap.end;
        end = end < wanted.end ? end : wanted.end;
        double value = sampler->value;
        if (!held) {
            Interval gap = sampler->gap;
            double share = ((double)(at + end) / 2 - (double)gap.start) / (double)(gap.end - gap.start);
            value = sampler->before + share * (sampler->after - sampler->before);
        }
        *sum += value * (double)(end - at);
        at = end;
    }
    return true;
}

/* Adds one local day's share to the slots that it touches. */
static bool sample_day(Sampler *sampler, const Horizon *horizon, Date date, Interval part, Overlay overlay,
                       double *out) {
    const Track *track = sampler->track;
    Instant step = (Instant)horizon->step_minutes * 60;
    Instant shift = overlay_instant(track, overlay, horizon->zone, date, part.start) - part.start;
    bool steady = overlay_instant(track, overlay, horizon->zone, date, part.end - 1) - (part.end - 1) == shift;
    Instant slot = (part.start - horizon->start) / step;
    for (Instant at = part.start; at < part.end;) {
        Instant slot_end = horizon->start + (slot + 1) * step;
        Instant end = slot_end < part.end ? slot_end : part.end;
        if (!steady) { /* a clock change or the year's seam falls on some quarter hour of this day */
            Instant quarter = at - at % 900 + 900;
            end = quarter < end ? quarter : end;
            shift = overlay_instant(track, overlay, horizon->zone, date, at) - at;
        }
        sampler->bridged = false;
        if (overlay.kind == OVERLAY_NONE || !integrate(sampler, (Interval){at + shift, end + shift}, &out[slot])) {
            if (!sampler->lenient) {
                return false;
            }
            out[slot] = NAN;
        }
        if (sampler->lacking && (sampler->bridged || isnan(out[slot]))) {
            sampler->lacking[slot] = true;
        }
        slot += end == slot_end;
        at = end;
    }
    return true;
}

static Label moment(const Sampler *sampler, Instant instant) {
    bool daily = sampler->track->timeline->recurrence == RECURS_DAILY;
    return daily ? clock_label((int)(instant % SECONDS_PER_DAY / 60)) : timeline_label(sampler->zone, instant);
}

static void report(const Sampler *sampler, Origin origin, Diagnostics *diags) {
    const Track *track = sampler->track;
    if (sampler->gaps > 0) {
        Label more = label_format(" and in %d more gap%s", sampler->gaps - 1, sampler->gaps > 2 ? "s" : "");
        diag_warn(diags, origin,
                  "%s has no value from %s to %s%s; filled by a straight line between the values on "
                  "either side, or with the nearest value at the file's ends",
                  track->name, moment(sampler, sampler->first_gap.start).text,
                  moment(sampler, sampler->first_gap.end).text, sampler->gaps > 1 ? more.text : "");
    }
    if (sampler->borrowed_days > 0 && track->timeline->recurrence == RECURS_YEARLY) {
        diag_note(diags, origin, "%s is a typical year, laid over the planned dates by day of the year", track->name);
    } else if (sampler->borrowed_days > 0 && track->timeline->recurrence == RECURS_NEVER) {
        /* Another date's prices do for a year, but can mislead about when to run things on a day. */
        bool misleads = track->pattern == PATTERN_PRICE && sampler->borrowed_days <= 7;
        int days = sampler->borrowed_days + sampler->missing_days;
        (misleads ? diag_warn
                  : diag_note)(diags, origin, "%s covers other dates, so its %s stands for %s%s, %s", track->name,
                               date_words(sampler->first_overlay.date).text, date_words(sampler->first_borrowed).text,
                               days > 1 ? label_format(", and so on for %d days", days).text : "",
                               track->align == ALIGN_WEEKDAYS ? "with weekdays matched" : "by day of the year");
    }
}

static bool refuse_date(const Sampler *sampler, Date date, Origin origin, Diagnostics *diags) {
    const Track *track = sampler->track;
    const Timeline *timeline = track->timeline;
    return diag_error(diags, origin,
                      "%s runs from %s to %s and does not cover %s; change [scenario] date or get a "
                      "file for that day%s",
                      track->name, moment(sampler, timeline->intervals[0].start).text,
                      moment(sampler, timeline->intervals[timeline->count - 1].end).text, date_label(date).text,
                      track->align == ALIGN_EXACT
                          ? ", or let other dates stand in, of another year or of any four weeks, with align = "
                            "weekdays in a [series.ID]"
                          : " of any year. Four weeks of use or PV, or eleven months of prices, serve every date");
}

static Overlay overlay_for(Sampler *sampler, Date date, Interval part) {
    const Timeline *timeline = sampler->track->timeline;
    Overlay overlay = overlay_find(sampler->track, sampler->zone, date, part);
    bool in_part = part.end > timeline->intervals[0].start && part.start < timeline->intervals[timeline->count - 1].end;
    if (overlay.kind == OVERLAY_NONE) {
        sampler->missing_days++;
        return (Overlay){sampler->lenient && in_part ? OVERLAY_OWN : OVERLAY_NONE, date};
    }
    if (overlay.kind != OVERLAY_OWN && sampler->borrowed_days++ == 0) {
        sampler->first_borrowed = date;
        sampler->first_overlay = overlay;
    }
    return overlay;
}

static bool sample_days(Sampler *sampler, const Horizon *horizon, Origin origin, double *out, Diagnostics *diags) {
    const Track *track = sampler->track;
    memset(out, 0, (size_t)horizon->slots * sizeof *out);
    Instant end = horizon_instant(horizon, horizon->slots);
    Date date = horizon->date;
    for (Instant at = horizon->start; at < end; date++) {
        Instant midnight = zone_instant(horizon->zone, (LocalTime){date + 1, 0}, ZONE_EARLIER);
        Interval part = {at, midnight < end ? midnight : end};
        if (part.end <= at) {
            continue;
        }
        Overlay overlay = overlay_for(sampler, date, part);
        if (overlay.kind == OVERLAY_NONE && !sampler->lenient) {
            return refuse_date(sampler, date, origin, diags);
        }
        if (!sample_day(sampler, horizon, date, part, overlay, out)) {
            return diag_error(diags, origin,
                              "%s has no value from %s to %s, which %s needs; gaps over %d minutes are "
                              "not filled, so mend the file or raise fill_minutes in a [series.ID]",
                              track->name, moment(sampler, sampler->gap.start).text,
                              moment(sampler, sampler->gap.end).text, date_label(date).text, track->fill_minutes);
        }
        at = part.end;
    }
    for (int t = 0; t < horizon->slots; t++) {
        out[t] /= horizon->step_minutes * 60;
    }
    report(sampler, origin, diags);
    return true;
}

bool track_sample(const Track *track, const Horizon *horizon, Origin origin, double *out, Diagnostics *diags) {
    return sample_days(&(Sampler){track, horizon->zone, .row = SIZE_MAX}, horizon, origin, out, diags);
}

void track_sample_known(const Track *track, const Horizon *horizon, Origin origin, double *out, bool *lacking,
                        Diagnostics *diags) {
    Sampler sampler = {track, horizon->zone, .lenient = true, .row = SIZE_MAX};
    sampler.lacking = lacking;
    sample_days(&sampler, horizon, origin, out, diags);
}

Track track_beside(const Track *track, const double *values, Timeline *timeline) {
    Track other = *track;
    *timeline = *track->timeline;
    timeline->channels[CHANNEL_VALUE] = values;
    other.timeline = timeline;
    return other;
}

double *track_record(const Track *track, const Horizon *horizon) {
    Track own = *track;
    own.align = ALIGN_EXACT;
    double *values = NEW(double, horizon->slots);
    Diagnostics unheard = {0};
    track_sample_known(&own, horizon, (Origin){0}, values, NULL, &unheard);
    diag_free(&unheard);
    return values;
}
