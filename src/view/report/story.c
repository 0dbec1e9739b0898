#include "offpeak/view/report/story.h"

#include "offpeak/base/number.h"
#include "offpeak/plan/problem/sized.h"
#include "offpeak/view/describe/comparison.h"
#include "offpeak/view/plain_words.h"
#include "offpeak/view/render/layout.h"

#include <math.h>
#include <string.h>

enum { MOST_PHRASES = 12 + MOST_GEAR };

typedef struct {
    const char *items[MOST_PHRASES];
    size_t count;
} Phrases;

static void add_once(Phrases *phrases, const char *phrase) {
    for (size_t i = 0; phrase && i < phrases->count; i++) {
        phrase = strcmp(phrases->items[i], phrase) == 0 ? NULL : phrase;
    }
    if (phrase && phrases->count < MOST_PHRASES) {
        phrases->items[phrases->count++] = phrase;
    }
}

static const char *joined(Result *result, const Phrases *phrases) {
    const char *all = "";
    for (size_t i = 0; i < phrases->count; i++) {
        all = result_format(result, "%s%s%s", all,
                            i == 0                   ? ""
                            : i + 1 < phrases->count ? ", "
                                                     : " and ",
                            phrases->items[i]);
    }
    return all;
}

const char *story_which(const Story *story, const Scenario *home, Gear gear) {
    int pieces = 0;
    for (Gear other = 0; other < MOST_GEAR; other++) {
        pieces += gear_kind(other) == gear_kind(gear) && gear_head(home, other) && gear_head(home, other)->name;
    }
    const SectionHead *head = gear_head(home, gear);
    const Generator *roof = gear_kind(gear) == GEAR_PV ? gear_generator(home, gear) : NULL;
    if (pieces < 2 || !head) {
        return "";
    }
    if (roof && !isnan(roof->azimuth_deg)) {
        return result_format(story->result, " facing %s", BEARINGS[lround(roof->azimuth_deg / 45) % 8]);
    }
    return head->id ? result_format(story->result, " “%s”", head->id) : "";
}

static void add_gear(Phrases *phrases, const Story *story, const Scenario *home, Design design) {
    static const char *const words[GEAR_KINDS] = {"kW of solar panels", "kW of wind power", "kWh of battery"};
    Result *result = story->result;
    for (GearKind kind = 0; kind < GEAR_KINDS; kind++) {
        Phrases pieces = {0};
        const char *which = "";
        for (Gear gear = 0; gear < MOST_GEAR; gear++) {
            if (gear_kind(gear) == kind && design.size[gear] > 0) {
                which = story_which(story, home, gear);
                pieces.items[pieces.count++] = result_format(result, "%s %s%s", number_label(design.size[gear], 2).text,
                                                             kind == GEAR_BATTERY ? "kWh" : "kW", which);
            }
        }
        if (pieces.count > 0) {
            add_once(phrases,
                     result_format(result, "%s %s%s", number_label(design_total(design, kind), 2).text, words[kind],
                                   pieces.count > 1 ? result_format(result, " (%s)", joined(result, &pieces)) : which));
        }
    }
}

const char *story_gear(const Story *story, const Scenario *home, Design design) {
    Phrases phrases = {0};
    add_gear(&phrases, story, home, design);
    return joined(story->result, &phrases);
}

static bool has_section(const Scenario *home, const char *name) {
    const SectionHead *head = NULL;
    for (size_t i = 0; (head = scenario_section(home, section_find(name), i)); i++) {
        if (head->name && text_equal(head->name, name)) {
            return true;
        }
    }
    return false;
}

static const char *fuel_phrase(const Story *story, const Candidate *option, const char *id) {
    const Fuel *was = scenario_fuel(story->today->scenario, id);
    const Fuel *now = scenario_fuel(option->scenario, id);
    if (!was && !now) {
        return NULL;
    }
    return result_format(story->result, "%s %s",
                         !now                                    ? "no more"
                         : !was                                  ? "burning"
                         : now->kwh_per_year < was->kwh_per_year ? "less"
                                                                 : "a change in the use or price of",
                         (now ? now : was)->name);
}

/* NULL for what the sizes say already. */
static const char *phrase_for(const Story *story, const Candidate *option, const Setting *change) {
    static const struct {
        const char *section;
        const char *added;
        const char *changed;
    } words[] = {{"grid", NULL, "another tariff"},
                 {"tariff", NULL, "another tariff"},
                 {"charge", NULL, "another tariff"},
                 {"ev", "an electric car", "a change to the car"},
                 {"room", "a heat pump", "a change to the heating"},
                 {"tank", "a hot water tank", "a change to the hot water"},
                 {"appliance", NULL, "a change of appliances"},
                 {"load", NULL, "a change in the use of electricity"},
                 {"circuit", "a second meter", "a change to the second meter"},
                 {"pv", NULL, "a change to the panels"},
                 {"wind", NULL, "a change to the turbine"},
                 {"battery", NULL, "a change to the battery"}};
    const Section *section = section_find(change->section);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        if (text_equal(change->section, gear_section(option->scenario, gear)) &&
            (option->added.size[gear] > 0 || story->findings->sized)) {
            return NULL;
        }
    }
    if (section == &section_fuel) {
        return strchr(change->section, '.') ? fuel_phrase(story, option, strchr(change->section, '.') + 1) : NULL;
    }
    if (section == &section_grid && strstr(change->key, "limit")) {
        return "another connection";
    }
    if (section == &section_room && option->scenario->room.mode == ROOM_COOL) {
        return story->today->scenario->room.head.name ? "a change to the cooling" : "an air conditioner";
    }
    for (size_t i = 0; section && i < COUNT_OF(words); i++) {
        if (strcmp(section->name, words[i].section) == 0) {
            return words[i].added && !has_section(story->today->scenario, change->section) ? words[i].added
                                                                                           : words[i].changed;
        }
    }
    return NULL;
}

const char *story_changes(const Story *story, const Candidate *option) {
    Phrases phrases = {0};
    add_gear(&phrases, story, option->scenario, option->added);
    for (size_t i = 0; i < option->variant.change_count; i++) {
        add_once(&phrases, phrase_for(story, option, &option->variant.changes[i]));
    }
    return joined(story->result, &phrases);
}

const char *story_paying_price(const Story *story, const Candidate *option) {
    Part *unseen = part_only(part_group(story->result->top, NULL, NULL), TO_NOBODY);
    describe_candidate(unseen, story->findings->comparison, option);
    Label room;
    return result_format(story->result, "%s", layout_figure(part_find(unseen, "paying_price"), &room));
}

const char *story_plain(const Story *story, const char *message) {
    Text words = {0};
    plain_text(story->document, NULL, message, &words);
    Text quoted = {0};
    bool open = false;
    for (const char *at = text_chars(&words); *at; at++) {
        open = *at == '"' ? !open : open;
        text_format(&quoted, "%.*s", *at == '"' ? 3 : 1, *at != '"' ? at : open ? "“" : "”");
    }
    const char *kept = result_format(story->result, "%s", text_chars(&quoted));
    text_free(&words);
    text_free(&quoted);
    return kept;
}

Label story_sum(const Story *story, double sum) {
    return money_label(story->result->currency, sum, 0);
}

Label story_years(int years) {
    return label_format("%d year%s", years, years == 1 ? "" : "s");
}

void story_month_axis(Part *chart) {
    Part *axis = part_list(chart, NULL, "");
    for (int month = 0; month < MONTHS_A_YEAR; month++) {
        part_text(axis, NULL, NULL, label_format("%.3s", month_name(month)).text);
    }
}

const char *story_price_title(const Usage *usage) {
    return usage->plan->problem->charges.tax > 0 ? "Price of a kWh, with tax" : "Price of a kWh";
}

bool story_has_use(const Usage *usage, Use use) {
    return fabs(usage->use_kwh[use]) > 1e-4 * fabs(usage->total_kwh);
}

const char *story_use_name(const Usage *usage, Use use) {
    static const char *const names[USE_COUNT] = {"Everyday use", "Timed appliances", "Hot water", "Heating", "Car"};
    const Store *room = problem_store(usage->plan->problem, STORE_ROOM);
    for (int k = 0; use == USE_HEATING && room && k < room->count; k++) {
        if (room->gain[k] < 0) {
            return "Heating and cooling";
        }
    }
    return use == USE_HOUSE && problem_standby_kw(usage->plan->problem) > 0 ? "Everyday use, battery standby"
                                                                            : names[use];
}

void story_use_series(Part *chart, const Usage *usage, Use use, const double *values, size_t count, Format format) {
    static const Ink inks[USE_COUNT] = {INK_MAIN, INK_APPLIANCE, INK_WATER, INK_HEAT, INK_CAR};
    if (story_has_use(usage, use)) {
        part_numbers(chart, NULL, story_use_name(usage, use), values, count, format)->ink = inks[use];
    }
}
