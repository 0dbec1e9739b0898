/* The report's chapter on what to run when: days side by side, on common axes. */
#include "offpeak/view/report/chapters.h"

#include "offpeak/base/number.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const Usage *usage;
    const Plan *plan;
    size_t count;
    Period slots[SEASON_COUNT];
    const char *titles[SEASON_COUNT];
} Days;

typedef struct {
    const char *label;
    const double *values; /* by slot; NULL to leave it out */
    Ink ink;
    ChartKind kind;
} Trace;

static Label clock_at(const Days *days, int slot) {
    const Horizon *horizon = &days->plan->problem->horizon;
    return horizon->days > 1 && days->count == 1 ? horizon_slot_label(horizon, slot)
                                                 : clock_label(horizon_local(horizon, slot).second / 60);
}

static const char *spells_of(Result *result, const Days *days, const double *kw, Period day, int most) {
    Spells spells = spells_in(kw, day, most);
    const char *words = spells.count == 0 ? "–" : spells.has_more ? "mainly " : "";
    for (int i = 0; i < spells.count; i++) {
        Label end = clock_at(days, spells.items[i].end);
        words = result_format(result, "%s%s%s–%s", words, i ? ", " : "", clock_at(days, spells.items[i].first).text,
                              text_equal(end.text, "00:00") ? "24:00" : end.text);
    }
    return words;
}

static void add_when(Part *table, const Days *days, const char *name, const double *kw, int most) {
    Part *row = part_row(table, NULL);
    part_text(row, NULL, "", name);
    bool ever = false;
    for (size_t d = 0; d < days->count; d++) {
        const char *spells = spells_of(table->result, days, kw, days->slots[d], most);
        part_text(row, NULL, days->titles[d], spells);
        ever = ever || !text_equal(spells, "–");
    }
    part_only(row, ever ? TO_ALL : TO_NOBODY);
    table->to |= ever ? TO_PEOPLE : TO_NOBODY;
}

static void add_timetable(Part *chapter, const Days *days) {
    enum { STORE_SPELLS = 3 };
    const Problem *problem = days->plan->problem;
    const PlanSlots *slots = &days->plan->slots;
    Part *table = part_only(part_table(chapter, NULL, ""), TO_NOBODY);
    for (const Device *device = problem->devices; device < problem->devices + problem->device_count; device++) {
        double *kw = NEW(double, problem->slots);
        plan_add_device_kw(days->plan, device, kw);
        add_when(table, days, device->name, kw, MOST_SPELLS);
        free(kw);
    }
    add_when(table, days, "The car charges", slots->ev_charge_kw, STORE_SPELLS);
    add_when(table, days, "The car gives power", slots->ev_discharge_kw, STORE_SPELLS);
    add_when(table, days, "Hot water", slots->tank_kw, STORE_SPELLS);
    add_when(table, days, story_use_name(days->usage, USE_HEATING), slots->room_kw, STORE_SPELLS);
    add_when(table, days, "The battery charges", slots->battery_charge_kw, STORE_SPELLS);
    add_when(table, days, "The battery gives power", slots->battery_discharge_kw, STORE_SPELLS);
}

/* A chart for each day, with nothing in it yet. */
static Part *add_pair(Part *chapter, const Days *days, const char *title, ChartKind kind) {
    Part *pair = part_group(chapter, NULL, title);
    pair->across = true;
    const Horizon *horizon = &days->plan->problem->horizon;
    int every = days->count == 1 && horizon->days > 2 ? HOURS_A_DAY : 6;
    for (size_t d = 0; d < days->count; d++) {
        Part *axis = part_list(part_chart(pair, NULL, days->titles[d], kind), NULL, "");
        for (int t = days->slots[d].first; t < days->slots[d].end; t++) {
            part_text(axis, NULL, NULL,
                      horizon_local(horizon, t).second % (every * 3600) ? "" : clock_at(days, t).text);
        }
    }
    return pair;
}

static void add_trace(Part *pair, const Days *days, Trace trace, Format format) {
    const Period *day = days->slots;
    for (Part *chart = pair->first; chart && trace.values; chart = chart->next, day++) {
        Part *series =
            part_numbers(chart, NULL, trace.label, trace.values + day->first, (size_t)(day->end - day->first), format);
        series->ink = trace.ink;
        series->chart = trace.kind;
    }
}

static void add_prices(Part *chapter, const Days *days) {
    const Problem *problem = days->plan->problem;
    for (int t = 1; t < problem->slots; t++) {
        if (fabs(problem->buy[t] - problem->buy[0]) > 1e-9) {
            add_trace(add_pair(chapter, days, story_price_title(days->usage), CHART_STEPS), days,
                      (Trace){"Price", problem->buy, INK_MAIN, CHART_STEPS}, AS_CENTS);
            return;
        }
    }
}

static void add_power(Part *chapter, const Days *days) {
    const Plan *plan = days->plan;
    bool makes = days->usage->generation_kwh > 0;
    Part *pair = add_pair(chapter, days, makes ? "Power used and made" : "Power used", CHART_AREAS);
    const Period *day = days->slots;
    for (Part *chart = pair->first; chart; chart = chart->next, day++) {
        for (Use use = 0; use < USE_COUNT; use++) {
            story_use_series(chart, days->usage, use, days->usage->use_kw[use] + day->first,
                             (size_t)(day->end - day->first), AS_KW);
        }
    }
    add_trace(pair, days,
              (Trace){plan->problem->estimates.meter_only ? "Surplus" : "Made",
                      makes ? plan->slots.generation_kw : NULL, INK_SUN, CHART_STEPS},
              AS_KW);

    if (makes || plan->problem->battery_count > 0) {
        bool sends = days->usage->flows.own_to_grid > 0.5 || days->usage->plan->problem->export_limit_kw[0] > 0;
        pair = add_pair(chapter, days,
                        sends ? "Power bought (above the line) and sent to the grid (below)" : "Power bought",
                        CHART_AREAS);
        add_trace(pair, days, (Trace){"Grid", plan->schedule.grid_kw, INK_BOUGHT, CHART_BARS}, AS_KW);
    }
}

static void add_charge(Part *chapter, const Days *days) {
    const Problem *problem = days->plan->problem;
    const Store *stores[] = {problem_store(problem, STORE_BATTERY), problem_store(problem, STORE_CAR)};
    if (!stores[0] && !stores[1]) {
        return;
    }
    Part *pair = add_pair(chapter, days,
                          !stores[1]   ? "The battery's charge"
                          : !stores[0] ? "The car's charge, while at home"
                                       : "Charge",
                          CHART_STEPS);
    for (Part *chart = pair->first; chart; chart = chart->next) {
        chart->high = 1;
    }
    double *shares = NEW(double, problem->slots);
    for (const PlanUnit *unit = days->plan->units; unit < days->plan->units + days->plan->unit_count; unit++) {
        bool car = unit->store->kind == STORE_CAR;
        if (!store_holds_charge(unit->store)) {
            continue;
        }
        for (int t = 0; t < problem->slots; t++) {
            shares[t] = unit->level[t] / unit->store->capacity;
        }
        const char *label = result_format(chapter->result, "%s%s", store_label(problem, unit->store).text,
                                          car ? ", while at home" : "");
        add_trace(pair, days, (Trace){label, shares, car ? INK_CAR : INK_STORE, CHART_LINES}, AS_SHARE);
    }
    free(shares);
}

static void add_temperature(Part *chapter, const Days *days, StoreKind kind) {
    const Store *store = problem_store(days->plan->problem, kind);
    if (!store) {
        return;
    }
    Part *pair =
        add_pair(chapter, days, kind == STORE_ROOM ? "Indoor temperature" : "Hot water temperature", CHART_STEPS);

    for (Part *chart = pair->first; chart; chart = chart->next) {
        chart->low = chart->high = NAN;
    }
    const double *degrees = kind == STORE_ROOM ? days->plan->slots.room_c : days->plan->slots.tank_c;
    const Format celsius = {SHOW_CELSIUS, 0};
    add_trace(pair, days, (Trace){"Temperature", degrees, INK_HEAT, CHART_LINES}, celsius);
    add_trace(pair, days, (Trace){"The range allowed", store->low, INK_BEFORE, CHART_STEPS}, celsius);
    add_trace(pair, days, (Trace){"", store->high, INK_BEFORE, CHART_STEPS}, celsius);
}

void report_days(Part *top, const Story *story) {
    const Usage *usage = story->findings->after ? story->findings->after : story->findings->today;
    const Problem *problem = usage->plan->problem;
    Days days = {usage, usage->plan, 1, {{0, problem->slots}}, {"When"}};
    Part *chapter = part_group(top, NULL, story->today ? "A summer and a winter day" : "What to run when");
    if (story->today) {
        days.count = SEASON_COUNT;
        for (Season season = 0; season < SEASON_COUNT; season++) {
            days.slots[season] = usage->days[season];
            days.titles[season] =
                result_format(story->result, "%s, %s", season == SEASON_SUMMER ? "Summer" : "Winter",
                              date_words(horizon_local(&problem->horizon, usage->days[season].first).date).text);
        }
        part_paragraph(chapter, "Two ordinary weekdays from the year %s.",
                       story->best ? "with the recommendation" : "as the home is today");
    }
    add_timetable(chapter, &days);
    add_prices(chapter, &days);
    add_power(chapter, &days);
    add_charge(chapter, &days);
    add_temperature(chapter, &days, STORE_ROOM);
    add_temperature(chapter, &days, STORE_TANK);
}
