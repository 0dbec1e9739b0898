#include "offpeak/model/scenario.h"

static const Field FIELDS[] = {
    {FIELD(Later, name, "Name", TEXT),
     .help = "What happens, such as \"Netting ends\". Without it, it is called by what it changes."},
    {FIELD(Later, from, "From", DATE), .required = true, .help = "The first day on which these changes hold."},
    {FIELD(Later, without, "Goes without", NAMES), .help = "Parts of the home that end then, such as \"fuel.gas\"."},
    {FIELD(Later, enabled, "In use", SWITCH), .fallback = "yes", .help = "With no, these changes never come."},
};

static void check(Scenario *scenario, SectionHead *head, Diagnostics *diags) {
    Later *later = (Later *)head;
    if (later->enabled && later->from <= scenario->general.date) {
        diag_note(diags, scenario_origin(scenario, head, "from"),
                  "has come, so its values hold in place of those that the home gives for the same keys");
    }
}

const Section section_later = {"later", "Later change", SECTION_FIELDS(FIELDS),
                               SECTION_REPEATED(Later, laters, later_count, MOST_LATERS), .check = check};

bool later_may_change(const Section *section) {
    return !section_is_aside(section) && section != &section_later && section != &section_finance &&
           section != &section_payment && section != &section_general && section != &section_year &&
           section != &section_bills;
}

const Later *later_after(const Scenario *scenario, Date date) {
    const Later *next = NULL;
    for (const Later *later = scenario->laters; later < scenario->laters + scenario->later_count; later++) {
        next = later->enabled && later->from > date && (!next || later->from < next->from) ? later : next;
    }
    return next;
}

static bool has_section(const Setting *settings, size_t count, const char *name) {
    bool has = false;
    for (size_t i = 0; i < count; i++) {
        has = has || text_equal(settings[i].section, name);
    }
    return has;
}

/* A change to equipment or a charge that this home lacks is meant for another option, unless it brings that part. */
static bool applies(const Scenario *scenario, const Setting *changes, size_t count, const Setting *change) {
    const Section *section = section_find(change->section);
    bool brings = !section || !(section_takes_ids(section) || section_field(section, "enabled"));
    for (size_t i = 0; section && i < count; i++) {
        const Field *field =
            text_equal(changes[i].section, change->section) ? section_field(section, changes[i].key) : NULL;
        brings = brings || (field && (field->required || text_equal(field->key, "peak_kw") ||
                                      text_equal(field->key, "capacity_kwh") || text_equal(field->key, "runs") ||
                                      section == &section_series));
    }
    return brings || has_section(scenario->settings, scenario->setting_count, change->section);
}

const Setting *later_changes(const Scenario *scenario, Date date, Arena *arena, size_t *count) {
    size_t room = scenario->setting_count;
    for (size_t i = 0; i < scenario->later_count; i++) {
        room += scenario->laters[i].without.count;
    }
    Setting *all = ARENA_NEW(arena, Setting, room);
    size_t found = 0;
    for (const Later *next = later_after(scenario, INT32_MIN); next && next->from <= date;
         next = later_after(scenario, next->from)) {
        for (const Later *later = scenario->laters; later < scenario->laters + scenario->later_count; later++) {
            found += later->enabled && later->from == next->from
                         ? section_changes(scenario, &later->head, later->without, arena, all + found)
                         : 0;
        }
    }
    Setting *kept = ARENA_NEW(arena, Setting, found);
    *count = 0;
    for (size_t i = 0; i < found; i++) {
        kept[*count] = all[i];
        *count += applies(scenario, all, found, &all[i]);
    }
    return kept;
}
