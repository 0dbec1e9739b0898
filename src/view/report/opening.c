/* The report's first page: the answer, how sure it is, and the options side by side. */
#include "offpeak/view/report/chapters.h"

#include "offpeak/base/number.h"
#include "offpeak/view/describe/cash_flow.h"
#include "offpeak/view/describe/comparison.h"
#include "offpeak/view/describe/estimates.h"
#include "offpeak/view/plain_words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SIDE_BY_SIDE = 4 };

static const char *worth_label(const Story *story) {
    return result_format(story->result, "Worth over %s", story_years(story->today->scenario->finance.years).text);
}

static double grant_of(const Candidate *option) {
    return option->valued ? number_max(0, -option->investment.payments[0]) : 0;
}

static const char *price_remark(const Story *story, const Candidate *option) {
    const Finance *finance = &option->scenario->finance;
    if (option->appraisal.outlay <= 0) {
        return option->appraisal.first_payments > 0 ? "leased, not bought" : "nothing to buy";
    }
    return grant_of(option) > 0
               ? result_format(story->result, "before a grant of %s", story_sum(story, grant_of(option)).text)
           : finance->loan_share > 0 ? result_format(story->result, "%.0f%% of it borrowed", finance->loan_share * 100)
           : finance->subsidy > 0    ? "after the subsidy"
                                     : "paid at the start";
}

static void add_figures(Part *page, const Story *story) {
    const Candidate *best = story->best;
    const Appraisal *appraisal = &best->appraisal;
    part_number(page, NULL, "Price", appraisal->outlay, AS_MONEY)->remark = price_remark(story, best);
    part_number(page, NULL, "Yearly saving", best->yearly_saving, AS_MONEY)->remark =
        best->variant.yearly_cost != 0 ? "energy and other costs" : "in the first year";
    describe_option_payback(page, NULL, "Pays for itself in", best, appraisal->simple_payback_years)->remark =
        appraisal->payback_years > 0
            ? result_format(story->result, "%s years with interest", number_fixed(appraisal->payback_years, 1).text)
        : appraisal->outlay > 0 ? "with interest too"
                                : "nothing to pay back";
    part_number(page, NULL, worth_label(story), appraisal->npv, AS_CHANGE)->remark =
        "with later years counting for less";
}

static void add_fuel_bills(Part *page, const Story *story) {
    const Candidate *homes[] = {story->today, story->best};
    Terms terms = terms_of(story->today->scenario);
    terms_add_fuels(&terms, story->best->scenario);
    Part *words = part_sentence(page, "Electricity goes");
    for (int place = -1; place < terms.fuel_count; place++) {
        part_append(words, place < 0 ? "" : "; %s", place < 0 ? "" : terms.fuels[place].name);
        for (size_t i = 0; i < COUNT_OF(homes); i++) {
            const Trade *trade = &homes[i]->year->outcome.trade;
            const Fuel *fuel = place < 0 ? NULL : scenario_fuel(homes[i]->scenario, terms.fuels[place].id);
            double bill = fuel ? trade->fuel[fuel - homes[i]->scenario->fuels] : homes[i]->bill - trade_fuel(*trade);
            part_append(words, " %s %s", i ? "to" : "from",
                        fuel || place < 0 ? story_sum(story, bill).text : "nothing");
        }
    }
    part_append(words, ".");
}

/* The bills before and after, and what else is paid. */
static void add_bills(Part *page, const Story *story) {
    const Candidate *best = story->best;
    const Finance *finance = &best->scenario->finance;
    bool has_fuel = story->today->scenario->fuel_count + best->scenario->fuel_count > 0;
    part_paragraph(page, "Your %s would go from %s to %s a year%s.",
                   has_fuel ? "bills for electricity and fuel" : "electricity bill",
                   story_sum(story, story->today->bill).text, story_sum(story, best->bill).text,
                   best->bill < 0 ? ": you would be paid more than you pay" : "");
    if (has_fuel) {
        add_fuel_bills(page, story);
    }
    if (best->appraisal.first_payments > 0) {
        bool loan = finance->loan_share > 0 && best->appraisal.outlay > 0;
        part_sentence(page, "In the first year you would save %s a month, and pay %s a month for the %s.",
                      story_sum(story, best->appraisal.first_saving / 12).text,
                      story_sum(story, best->appraisal.monthly_payment).text,
                      !loan ? "lease"
                            : result_format(story->result, "loan%s. The loan runs for %s at %s%%",
                                            best->investment.instalments > 0 ? " and other payments" : "",
                                            story_years(finance->loan_years).text,
                                            number_label(finance->loan_rate * 100, 2).text));
    }
    if (best->variant.yearly_cost != 0) {
        part_sentence(page, "Other costs would %s by %s a year.", best->variant.yearly_cost < 0 ? "fall" : "rise",
                      story_sum(story, fabs(best->variant.yearly_cost)).text);
    }
    describe_payback_gap(page, &best->appraisal, &best->cash_flow, best->yearly_saving);
}

static void add_recommendation(Part *page, const Story *story) {
    const Candidate *best = story->best;
    Result *result = story->result;
    const char *changes = story_changes(story, best);
    size_t count = story->findings->comparison->option_count;
    if (story->findings->sized && best->variant.kind == VARIANT_OPTION) {
        part_headline(
            page, design_is_empty(design_in_use(story->today->scenario)) ? "We recommend %s" : "We recommend adding %s",
            changes);
        part_paragraph(page, "Of all the sizes that were considered, this leaves you best off over %s.",
                       story_years(best->appraisal.years).text);
    } else {
        part_headline(page, "We recommend “%s”", best->variant.name);
        part_paragraph(page, *changes ? "That means %s." : "%s", changes);
        Part *words = part_sentence(page, "%s off over %s.",
                                    count == 1 ? "It leaves you better"
                                               : result_format(result, "Of the %zu options, it leaves you best", count),
                                    story_years(best->appraisal.years).text);
        describe_other_purchase(words, story->findings->comparison);
    }
    add_figures(page, story);
    add_bills(page, story);
}

static void add_today_figures(Part *page, const Story *story) {
    const Candidate *today = story->today;
    const Month *total = &today->year->total;
    part_number(page, NULL, "Yearly bill today", today->bill, AS_MONEY);
    part_number(page, NULL, story->meter_only ? NULL : "Electricity used", total->load_kwh, AS_KWH);
    part_number(page, NULL, "Electricity bought", total->import_kwh, AS_KWH);
    if (today->shipped_bill - today->bill >= 1) {
        part_number(page, NULL, "Smart control saves", today->shipped_bill - today->bill, AS_MONEY)->remark = "a year";
        part_paragraph(page,
                       "This bill counts on smart control, which plans ahead around prices and weather. With timers "
                       "alone, where equipment runs on its own timers and thermostats, it would be %s.",
                       story_sum(story, today->shipped_bill).text);
    }
}

static void add_nearest(Part *page, const Story *story) {
    const Candidate *nearest = story->subject;
    const Appraisal *appraisal = &nearest->appraisal;
    Result *result = story->result;
    const char *changes = story_changes(story, nearest);
    const char *name =
        story->findings->sized && nearest->variant.kind == VARIANT_OPTION
            ? changes
            : result_format(result, "“%s”%s%s", nearest->variant.name, *changes ? ", with " : "", changes);
    Part *words = part_paragraph(page, "Nothing that was considered leaves you better off. Nearest%s comes %s, which ",
                                 story->findings->sized && nearest->variant.kind == VARIANT_OPTION
                                     ? ", by the share of its cost that it earns back,"
                                     : "",
                                 name);
    if (appraisal->npv > -0.5) {
        part_append(words, "saves nothing.");
    } else if (appraisal->outlay == 0 && appraisal->first_payments == 0 && nearest->yearly_saving < -0.5) {
        part_append(words, "costs %s a year more.", story_sum(story, -nearest->yearly_saving).text);
    } else {
        part_append(words, "loses %s over %s.", story_sum(story, -appraisal->npv).text,
                    story_years(appraisal->years).text);
    }
    if (appraisal->outlay == 0) {
        return;
    }
    if (!isnan(appraisal->simple_payback_years)) {
        part_sentence(page,
                      "It pays for itself in %s years, but not with interest: the same money would do better earning "
                      "%s%% a year elsewhere.",
                      number_fixed(appraisal->simple_payback_years, 1).text,
                      number_label(nearest->scenario->finance.discount_rate * 100, 2).text);
    }
    describe_payback_gap(page, appraisal, &nearest->cash_flow, nearest->yearly_saving);
    part_sentence(page,
                  nearest->paying_price > 0 ? "It pays at a price up to %s." : "It would lose money even as a gift.",
                  story_paying_price(story, nearest));
    if (!story->findings->sized && !design_is_empty(nearest->added)) {
        part_sentence(page, "Only the sizes in these options were considered; another size might pay.");
    }
}

static void add_no_change(Part *page, const Story *story) {
    const Comparison *comparison = story->findings->comparison;
    if (story->subject || story->findings->sized) {
        part_headline(page, "We recommend leaving things as they are");
    } else {
        part_headline(page,
                      story->today->bill > -0.5
                          ? (story->today->scenario->fuel_count ? "Your energy costs %s a year"
                                                                : "Your electricity costs %s a year")
                          : "On balance you are paid %s a year",
                      story_sum(story, fabs(story->today->bill)).text);
    }
    if (story->subject) {
        add_nearest(page, story);
    } else if (comparison->option_count > 0) {
        describe_verdict(page, comparison)->words = WORDS_PARAGRAPH;
    } else {
        part_paragraph(page, story->findings->sized
                                 ? "None of the equipment that was considered saves enough to be worth its price."
                                 : "This report shows where that goes and when to run what. No purchase or other "
                                   "tariff was considered.");
    }
    add_today_figures(page, story);
}

static void add_sureness(Part *page, const Story *story) {
    const Candidate *best = story->best;
    const Outlook *outlook = &best->outlook;
    Part *section = part_group(page, NULL, "How sure is that?");
    if (outlook->swing_count == 0) {
        part_paragraph(section, "It holds for as long as the prices and your use stay as they are.");
    } else {
        part_paragraph(section, outlook->bad_npv >= 0        ? "It pays in every case that we tried."
                                : outlook->loss_share < 0.25 ? "It pays in most of the cases that we tried."
                                                             : "It is a close call.");
        Part *words = part_sentence(
            section, "If everything that we varied goes badly, it %s %s; if it all goes well, it is worth %s.",
            outlook->bad_npv < 0 ? "loses" : "is still worth", story_sum(story, fabs(outlook->bad_npv)).text,
            story_sum(story, outlook->good_npv).text);
        if (outlook->loss_share >= 0.025) {
            part_append(words, " About %.0f in 100 cases end in a loss.", 5 * round(outlook->loss_share * 20));
        }
        describe_unvaried(section, story->findings->comparison, best);
    }
    double shipped = best->shipped_appraisal.npv;
    if (shipped < 0.98 * best->appraisal.npv) {
        part_sentence(section,
                      "The figures count on smart control, which plans ahead around prices and weather. With timers "
                      "alone, where equipment runs on its own timers and thermostats, it %s %s.",
                      shipped < 0 ? "loses" : "is worth", story_sum(story, fabs(shipped)).text);
    }
}

static void add_option(Part *row, const Story *story, const Candidate *option, bool across) {
    double known = option->valued ? 0 : NAN;
    row->marked = option == story->best;
    part_text(row, NULL, "", option->variant.name);
    part_text(row, NULL, across ? "What" : NULL, describe_changes(story->result, story->findings->comparison, option));
    part_number(row, NULL, "Price", known + option->appraisal.outlay, AS_MONEY)->text =
        option->unpriced ? "not given" : NULL;
    part_number(row, NULL, "Grant", grant_of(option) > 0 ? grant_of(option) : NAN, AS_MONEY);
    part_number(row, NULL, "Yearly bill", option->bill, AS_MONEY)->text =
        !option->year
            ? "not known"
            : result_format(story->result, "%s",
                            money_label(option->scenario->general.currency ? option->scenario->general.currency
                                                                           : story->result->currency,
                                        option->bill, 0)
                                .text);
    part_number(row, NULL, "Yearly saving", known + option->yearly_saving, AS_MONEY);
    part_number(row, NULL, "Loan or lease a month",
                option->valued && option->appraisal.first_payments > 0 ? option->appraisal.monthly_payment : NAN,
                AS_MONEY);
    describe_option_payback(row, NULL, across ? "Pays for itself in" : "Pays for itself in, years", option,
                            option->appraisal.simple_payback_years);
    describe_option_payback(row, NULL, across ? "  with interest" : "With interest", option,
                            option->appraisal.payback_years);
    part_number(row, NULL, worth_label(story), known + option->appraisal.npv, AS_CHANGE);
    part_number(row, NULL, across ? "  if all goes badly" : "If all goes badly", known + option->outlook.bad_npv,
                AS_CHANGE);
}

static void add_options(Part *page, const Story *story) {
    const Comparison *comparison = story->findings->comparison;
    Part *table = part_table(page, NULL, comparison->option_count > 1 ? "The options side by side" : "Beside today");
    table->across = comparison->option_count <= MOST_SIDE_BY_SIDE;
    for (size_t i = 0; i <= comparison->option_count; i++) {
        add_option(part_row(table, NULL), story, &comparison->today[i], table->across);
    }
    describe_hide_empty(table);
    part_paragraph(table,
                   "Worth is all that you save, less the price, upkeep, replacements and other payments. It counts "
                   "later years for less, as if your money could earn %s%% a year elsewhere, and so does “with "
                   "interest”. “Pays for itself in” adds up the same sums as they come.",
                   number_label(story->today->scenario->finance.discount_rate * 100, 2).text);
}

static void add_days_alone(Part *page, const Story *story) {
    const Findings *findings = story->findings;
    if (!findings->today) {
        part_headline(page, findings->status == PLAN_INFEASIBLE ? "No plan keeps all of this home's limits"
                                                                : "No plan was found in time");
        for (int i = 0; i < findings->unplanned->conflict_count; i++) {
            part_line(page, "%s", story_plain(story, findings->unplanned->conflicts[i]));
        }
        return;
    }
    const Plan *plan = findings->today->plan;
    const Horizon *horizon = &plan->problem->horizon;
    part_headline(page, "%s%s cost%s %s",
                  horizon->days > 1 ? label_format("The %d days from ", horizon->days).text : "",
                  date_words(horizon->date).text, horizon->days > 1 ? "" : "s",
                  money_label(story->result->currency, plan->bill, 2).text);
    part_number(page, NULL, "Bill with this plan", plan->bill, AS_CENTS);
    part_number(page, NULL, "Saved", plan->savings.total, AS_CENTS)->remark = "by timing and your own equipment";
    part_number(page, NULL, "Electricity used", findings->today->total_kwh, (Format){SHOW_KWH, 1});
    part_note(page, "No year could be worked out for this home, so nothing is said of yearly bills or purchases. The "
                    "appendix says why.");
}

static void add_warnings(Part *page, const Story *story) {
    const Diagnostics *notes = &story->findings->notes;
    Text subjects = {0};
    for (size_t i = 0; i < notes->count; i++) {
        const char *section = notes->items[i].origin.section;
        Label subject = section ? plain_section(story->document, section) : (Label){"the data"};
        if (!notes->items[i].is_note && !strstr(text_chars(&subjects), subject.text)) {
            text_format(&subjects, "%s%s", subjects.length ? "; " : "", subject.text);
        }
    }
    if (subjects.length > 0) {
        part_note(page, "Warnings that may bear on these figures stand at the end of the appendix. They are about: %s.",
                  subjects.chars);
    }
    text_free(&subjects);
}

static void add_flags(Part *page, const Story *story) {
    const Findings *findings = story->findings;
    const Comparison *comparison = findings->comparison;
    if (comparison ? comparison->synthetic : scenario_is_synthetic(findings->home)) {
        part_note(page, "Some of the data is synthetic: made up to be typical, not measured at this home.");
    }
    if (!comparison || !story->today) {
        if (findings->today) {
            describe_estimates_note(page, findings->today->plan->problem->estimates);
        }
        return;
    }
    if (year_seasonless_generator((story->subject ? story->subject : story->today)->scenario)) {
        part_note(page, "The yearly figures repeat one day's sun or wind, so they know nothing of seasons.");
    }
    if (!design_is_empty(findings->tried)) {
        part_note(page, "“Today” is the home without the %s being tried, which we took as not yet bought.",
                  story_gear(story, findings->home, findings->tried));
    }
    Part *last = page->last;
    for (size_t i = 0; i <= comparison->option_count; i++) {
        describe_cautions(page, comparison, &comparison->today[i]);
    }
    for (Part *note = last->next; note; note = note->next) {
        /* Advice on which key to set is for the consultant, who has it on Compare. */
        const char *advice = strstr(note->text, "; set [");
        note->text = story_plain(
            story, advice ? result_format(story->result, "%.*s.", (int)(advice - note->text), note->text) : note->text);
    }
    add_warnings(page, story);
}

static void add_notes(Part *page, const char *notes) {
    Part *section = part_group(page, NULL, "Notes");
    char *copy = memory_text(notes);
    for (char *rest = copy; rest;) {
        part_paragraph(section, "%s", text_trim(strsep(&rest, "|")));
    }
    free(copy);
}

void report_opening(Part *top, const Story *story) {
    Part *page = part_group(top, NULL, NULL);
    (story->best ? add_recommendation : story->today ? add_no_change : add_days_alone)(page, story);
    if (story->best) {
        add_sureness(page, story);
    }
    add_flags(page, story);
    if (story->today && story->findings->comparison->option_count > 0) {
        add_options(page, story);
    } else if (story->today) {
        report_money(page, story);
    }
    if (story->findings->home->report.notes) {
        add_notes(page, story->findings->home->report.notes);
    }
}
