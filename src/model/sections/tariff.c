#include "offpeak/model/scenario.h"

#include "offpeak/base/money.h"

#include <math.h>

const char *const BILLING_PERIODS[] = {"month", "day", "year", NULL};
const char *const CREDITS[] = {"paid", "capped", "carried", NULL};
const char *const TRUE_UPS[] = {"last", "jan", "feb", "mar", "apr", "may", "jun",
                                "jul",  "aug", "sep", "oct", "nov", "dec", NULL};
static const char *const BASES[] = {"import", "export", "peak", "generation", NULL};

static const Field TARIFF[] = {
    {FIELD(Tariff, standing_charge_per_day, "Standing charge", NUMBER), RANGE("money/day", 0, 1e6, 0.05),
     .fallback = "0", .help = "Paid each day whatever is used."},
    {FIELD(Tariff, standing_charge_per_month, "Monthly charge", NUMBER), RANGE("money", 0, 1e7, 1), .fallback = "0",
     .help = "A standing charge by the calendar month."},
    {FIELD(Tariff, tax, "Tax", SHARE), RANGE_SHARE(0.01), .fallback = "0",
     .help = "Added to import prices, standing charges, and the charges on imports and peaks."},
    {FIELD(Tariff, tiers, "Tiers", STEPS), RANGE_COST,
     .help = "Added to the price from so many kWh in the billing period: \"0 from 0, 0.07 from 200\"."},
    {FIELD(Tariff, net_metering, "Net metering", SWITCH), .fallback = "no",
     .help = "Exports earn their slot's import price: up to the billing period's imports, unless credit is carried."},
    {FIELD(Tariff, billing_period, "Billing period", CHOICE), .choices = BILLING_PERIODS, .fallback = "month",
     .help = "What one bill covers: its tiers, netting, credit and minimum."},
    {FIELD(Tariff, billed_so_far_kwh, "Billed so far", NUMBER), RANGE_KWH(10), .fallback = "0",
     .help = "Imports, less netted exports, in this billing period before the plan starts."},
    {FIELD(Tariff, peak_charge_per_kw, "Peak charge", NUMBER), RANGE("money/kW", 0, 1e6, 0.5), .fallback = "0",
     .help = "Paid for each kW by which the month's highest import rises."},
    {FIELD(Tariff, peak_so_far_kw, "Peak so far", NUMBER), RANGE_KW(0.1), .fallback = "0",
     .help = "This month's highest import before the plan starts."},
    {FIELD(Tariff, credit, "Credit", CHOICE), .choices = CREDITS, .fallback = "paid",
     .help = "When exports earn more than imports cost: paid out, capped at nothing, or carried to later bills."},
    {FIELD(Tariff, true_up, "True-up month", CHOICE), .choices = TRUE_UPS, .fallback = "last",
     .help = "Credit still carried after this month is lost. last is the planned year's last month."},
    {FIELD(Tariff, minimum_charge, "Minimum bill", NUMBER), RANGE("money", 0, 1e7, 1),
     .help = "No billing period costs less, tax included. Without it a bill may be negative."},
    {FIELD(Tariff, minimum_charge_per_day, "Minimum by the day", NUMBER), RANGE("money/day", 0, 1e6, 0.05),
     .help = "The same, for each of the billing period's days."},
    {FIELD(Tariff, minimum_charge_per_year, "Yearly minimum", NUMBER), RANGE("money", 0, 1e8, 10),
     .help = "No year costs less, tax included."},
    {FIELD(Tariff, sell_all, "Sell all generation", SWITCH), .fallback = "no",
     .help = "All generation is sold on a meter of its own, and all use is bought."},
    {FIELD(Tariff, holidays, "Holidays", TEXT),
     .help = "Count as Sundays in prices and charges: \"2025-04-18, 12-25\". Month and day alone mean every year."},
    {FIELD(Tariff, charges, "Charges in force", NAMES),
     .help = "The IDs of the [charge.ID] that apply, or none. Without it, all that are enabled."},
    {FIELD(Tariff, example_rates, "Example rates", TEXT),
     .help = "The rates for which a template put its examples. Clear this once they are your own."},
};

static const Field CHARGE[] = {
    {FIELD(ChargeRule, name, "Name", TEXT), .help = "Its line on the bill."},
    {FIELD(ChargeRule, enabled, "Enabled", SWITCH), .fallback = "yes",
     .help = "With no, it applies only where a tariff's charges name it."},
    {FIELD(ChargeRule, on, "Charged on", CHOICE), .choices = BASES, .required = true,
     .help = "What is counted: import, export or generation in kWh, or peak, the highest import in kW."},
    {FIELD(ChargeRule, period, "Period", CHOICE), .choices = BILLING_PERIODS, .fallback = "month",
     .help = "When the count starts again, by the calendar."},
    {FIELD(ChargeRule, during, "During", TEXT),
     .help = "The times that count: \"16:00-20:00 on weekdays in nov-mar\". Without it, all."},
    {FIELD(ChargeRule, rate, "Rate", STEPS), RANGE("money", -1e6, 1e6, 0.01),
     .help = "For each kWh or kW, on top of the grid's prices: \"0 from 0, 0.06 from 150\". Negative is a credit."},
    {FIELD(ChargeRule, fee, "Fee", STEPS), RANGE("money", -1e7, 1e7, 1),
     .help = "A fixed sum, by the last step that the count reaches: \"12 from 0, 20 from 2, 33 from 5\"."},
    {FIELD(ChargeRule, least, "Least count", NUMBER), RANGE("", 0, 1e7, 0.5), .fallback = "0",
     .help = "The count, in kWh or kW, is never taken as less."},
    {FIELD(ChargeRule, peaks, "Peaks", INTEGER), RANGE("days", 1, MOST_PEAKS, 1), .fallback = "1",
     .help = "The count is the mean of the highest peaks of so many different days."},
    {FIELD(ChargeRule, minutes, "Peak length", INTEGER), RANGE("min", 1, MINUTES_PER_DAY, 15),
     .help = "A peak is the mean over so many minutes. Without it, over one step."},
    {FIELD(ChargeRule, rate_per_day, "Rate is by the day", SWITCH), .fallback = "no",
     .help = "The rate and the fee are paid for each day of the period."},
    {FIELD(ChargeRule, steps_per_day, "Steps are by the day", SWITCH), .fallback = "no",
     .help = "The steps' kWh are allowances for each day of the period."},
    {FIELD(ChargeRule, netted, "Netted", SWITCH), .fallback = "yes",
     .help = "Under net metering, exports count down a charge on import. With no, every imported kWh counts."},
    {FIELD(ChargeRule, so_far, "Count so far", NUMBER), RANGE("", 0, 1e7, 1), .fallback = "0",
     .help = "The period's count, in kWh or kW, before a day plan starts."},
};

static bool names_charge(const Scenario *scenario, const char *id) {
    size_t i = 0;
    while (i < scenario->charge_count && !text_equal(scenario->charges[i].head.id, id)) {
        i++;
    }
    return i < scenario->charge_count;
}

static void check_tariff(Scenario *scenario, SectionHead *head, Diagnostics *diags) {
    Tariff *tariff = &scenario->tariff;
    Text complaint = {0};
    if (tariff->holidays &&
        !dates_parse(&(Phrase){.at = tariff->holidays, .arena = &scenario->arena, .complaint = &complaint},
                     &tariff->calendar.days_off)) {
        diag_error(diags, scenario_origin(scenario, head, "holidays"), "%s", text_chars(&complaint));
    }
    text_free(&complaint);
    if (tariff->example_rates) {
        int count = 1;
        for (const char *at = tariff->example_rates; *at; at++) {
            count += *at == '/';
        }
        diag_warn(diags, scenario_origin(scenario, head, "example_rates"), "%d %s made up; give yours and clear this",
                  count, count > 1 ? "are" : "is");
    }
    if (tariff->sell_all && tariff->net_metering) {
        diag_error(diags, scenario_origin(scenario, head, "sell_all"),
                   "generation is either sold whole or netted; remove sell_all or net_metering");
    }
    for (size_t i = 0; i < tariff->charges.count; i++) {
        const char *id = tariff->charges.items[i];
        if (!text_equal(id, "none") && !names_charge(scenario, id)) {
            diag_error(diags, scenario_origin(scenario, head, "charges"),
                       "there is no [charge.%s]; add that section, or name another or none", id);
        }
    }
}

static void check_peak(const Scenario *scenario, const ChargeRule *rule, Diagnostics *diags) {
    for (size_t i = 0; i < rule->rate.count; i++) {
        if (rule->rate.items[i].value < 0) {
            diag_error(diags, scenario_origin(scenario, &rule->head, "rate"),
                       "a higher peak cannot cost less; give rates of 0 or more");
        }
    }
    for (size_t i = 1; i < rule->fee.count; i++) {
        if (rule->fee.items[i].value < rule->fee.items[i - 1].value) {
            diag_error(diags, scenario_origin(scenario, &rule->head, "fee"),
                       "a higher peak cannot cost less; give fees that rise");
        }
    }
    if (rule->minutes > 0 && MINUTES_PER_DAY % rule->minutes != 0) {
        diag_error(diags, scenario_origin(scenario, &rule->head, "minutes"),
                   "%d minutes do not divide the day; use 15, 30 or 60, for example", rule->minutes);
    }
    if (rule->peaks > 1 && rule->period == BILLING_DAY) {
        diag_error(diags, scenario_origin(scenario, &rule->head, "peaks"),
                   "peaks are those of different days; remove it, or set period to month or year");
    }
}

static void check_charge(Scenario *scenario, SectionHead *head, Diagnostics *diags) {
    ChargeRule *rule = (ChargeRule *)head;
    Text complaint = {0};
    if (rule->during && !during_parse(&(Phrase){.at = rule->during, .arena = &scenario->arena, .complaint = &complaint},
                                      &rule->times)) {
        diag_error(diags, scenario_origin(scenario, head, "during"), "%s", text_chars(&complaint));
    }
    text_free(&complaint);
    if (rule->rate.count + rule->fee.count == 0) {
        diag_error(diags, scenario_origin(scenario, head, "rate"), "missing; add a rate or a fee, as in rate = 0.05");
    }
    if (rule->on == ON_PEAK) {
        check_peak(scenario, rule, diags);
    } else if (rule->peaks > 1 || rule->minutes > 0) {
        diag_error(diags, scenario_origin(scenario, head, rule->peaks > 1 ? "peaks" : "minutes"),
                   "belongs to a charge on peaks; remove it, or set on = peak");
    }
}

const Section section_tariff = {"tariff", "Tariff", SECTION_FIELDS(TARIFF), SECTION_ONCE(Tariff, tariff),
                                .check = check_tariff};
const Section section_charge = {"charge", "Charge", SECTION_FIELDS(CHARGE),
                                SECTION_REPEATED(ChargeRule, charges, charge_count, MOST_CHARGES),
                                .check = check_charge};

static bool in_force(const Tariff *tariff, const ChargeRule *rule) {
    bool named = false;
    for (size_t i = 0; i < tariff->charges.count; i++) {
        named = named || text_equal(tariff->charges.items[i], rule->head.id);
    }
    return tariff->charges.count > 0 ? named : rule->enabled;
}

ChargeRules tariff_charges(const Scenario *scenario, Arena *arena) {
    const Tariff *tariff = &scenario->tariff;
    ChargeRule *rules = ARENA_NEW(arena, ChargeRule, 2 + tariff->from_file.count + scenario->charge_count);
    size_t count = 0;
    if (tariff->tiers.count > 0) {
        rules[count++] = (ChargeRule){.name = "Tiers",
                                      .on = ON_IMPORT,
                                      .period = tariff->billing_period,
                                      .rate = tariff->tiers,
                                      .netted = true,
                                      .so_far = tariff->billed_so_far_kwh};
    }
    if (tariff->peak_charge_per_kw > 0) {
        rules[count++] = (ChargeRule){.name = "Peak charge",
                                      .on = ON_PEAK,
                                      .rate = {ARENA_COPY(arena, Step, (&(Step){tariff->peak_charge_per_kw, 0}), 1), 1},
                                      .peaks = 1,
                                      .so_far = tariff->peak_so_far_kw};
    }
    for (size_t i = 0; i < tariff->from_file.count; i++) {
        ChargeRule rule = tariff->from_file.items[i];
        rule.so_far = rule.on == ON_PEAK ? tariff->peak_so_far_kw : tariff->billed_so_far_kwh;
        rules[count++] = rule;
    }
    for (size_t i = 0; i < scenario->charge_count; i++) {
        ChargeRule rule = scenario->charges[i];
        rule.name = rule.name ? rule.name : rule.head.id;
        if (in_force(tariff, &rule)) {
            rules[count++] = rule;
        }
    }
    return (ChargeRules){rules, count};
}

static const Field DAYS[] = {
    {FIELD(NamedDays, dates, "Dates", TEXT), .required = true,
     .help =
         "Such as \"2025-01-17, 2025-01-23 to 2025-01-25\", or a file with a date on each line. 01-17 is every year."},
};

const Section section_days = {"days", "Named days", SECTION_FIELDS(DAYS),
                              SECTION_REPEATED(NamedDays, named_days, named_days_count, MOST_NAMED_DAYS)};

void days_check_name(const Scenario *scenario, When when, Origin origin, Diagnostics *diags) {
    if (when.days && !holidays_named(scenario->tariff.calendar, when.days)) {
        diag_error(diags, origin,
                   "cannot read \"%s\"; expected days such as mon-fri, sat sun, weekdays or weekends, or the ID of a "
                   "[days.ID] with their dates",
                   when.days);
    }
}

void tariff_check_true_up(const Scenario *scenario, double lost, Diagnostics *diags) {
    const Tariff *tariff = &scenario->tariff;
    if (tariff->credit != CREDIT_CARRIED || tariff->true_up || tariff->billing_period == BILLING_YEAR ||
        scenario_setting(scenario, section_tariff.name, "true_up")) {
        return;
    }
    Label sum = money_label(scenario->general.currency, isnan(lost) ? 0 : lost, 0);
    diag_warn(
        diags, scenario_origin(scenario, &tariff->head, "true_up"),
        "is not given, so carried credit is taken to expire after %s, the last month of this year%s%s%s; the bill "
        "depends on that month, so give your supplier's",
        TRUE_UPS[date_to_civil(scenario->general.date - 1).month], isnan(lost) ? "" : ", when ",
        isnan(lost) ? "" : sum.text, isnan(lost) ? "" : " is lost");
}

bool tariff_takes_exports(const Scenario *scenario) {
    bool takes =
        scenario->grid.export_price.form != SERIES_ABSENT || scenario->tariff.net_metering || scenario->tariff.sell_all;
    ChargeRules rules = {scenario->charges, scenario->charge_count};
    for (size_t i = 0; i < rules.count; i++) {
        takes = takes || (rules.items[i].on == ON_EXPORT && in_force(&scenario->tariff, &rules.items[i]));
    }
    return takes;
}
