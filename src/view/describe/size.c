#include "offpeak/view/describe/size.h"

#include "offpeak/base/number.h"
#include "offpeak/view/describe/cash_flow.h"
#include "offpeak/view/describe/estimates.h"

#include <math.h>

const char *design_words(Result *result, Design design) {
    Text words = {0};
    design_describe(design, &words);
    const char *kept = result_format(result, "%s", text_chars(&words));
    text_free(&words);
    return kept;
}

void describe_design(Part *parent, Design design) {
    for (GearKind kind = 0; kind < GEAR_KINDS; kind++) {
        part_datum(parent, GEARS[kind].result_name, design_total(design, kind));
    }
}

static void add_payback(Part *top, const char *label, double years, const Appraisal *appraisal, const char *term) {
    describe_payback(top, NULL, label, years, appraisal->years)->term = term;
}

static void add_value(Part *top, const Appraisal *appraisal, double saving) {
    part_number(top, NULL, "Yearly saving", saving, AS_MONEY);
    part_number(top, NULL, result_format(top->result, "Worth over %d years", appraisal->years), appraisal->npv,
                AS_CHANGE)
        ->term =
        "the net present value (NPV): all that it saves less all that it costs, with later years counting for less.";
    if (appraisal->present_cost > 0) {
        add_payback(top, "Pays for itself in", appraisal->simple_payback_years, appraisal,
                    "the simple payback. It counts upkeep, ageing and replacement, so it can be longer than price over "
                    "saving.");
        add_payback(top, "With interest", appraisal->payback_years, appraisal,
                    "the discounted payback, with later years counting for less.");
    }
    if (!isnan(appraisal->irr)) {
        part_number(top, NULL, "Return", appraisal->irr, (Format){SHOW_SHARE, 1})->term = result_format(
            top->result, "the internal rate of return (IRR), here %s%%.", number_fixed(appraisal->irr * 100, 1).text);
    }
    if (!isnan(appraisal->bcr)) {
        part_number(top, NULL, "Saved for each 1 spent", appraisal->bcr, AS_NUMBER(2))->term =
            "the ratio of benefit to cost.";
    }
}

static void add_years(Part *top, const char *name, const char *title, const double *values, int years) {
    Part *chart = part_chart(top, name, title, CHART_BARS);
    Part *axis = part_list(chart, NULL, "");
    for (int year = 0; year <= years; year++) {
        part_text(axis, NULL, NULL, year ? label_format("year %d", year).text : "now");
    }
    part_numbers(chart, NULL, title, values, (size_t)years + 1, AS_MONEY)->ink = INK_GAIN;
}

static void add_charts(Part *top, const Appraisal *appraisal) {
    if (appraisal->outlay > 0) {
        add_years(top, "cash", "Saved less paid, each year", appraisal->cash, appraisal->years);
        add_years(top, "running", "Its worth so far", appraisal->running, appraisal->years);
    }
}

static void add_cautions(Part *top, const Sizing *sizing) {
    if (sizing->synthetic) {
        part_note(top, "From synthetic data.");
    }
    if (sizing->loan_share > 0 && sizing->appraisal.outlay > 0) {
        part_note(top, "%s%% of the price is borrowed; the return is on the rest.",
                  number_label(sizing->loan_share * 100, 1).text);
    }
    describe_estimates_note(top, sizing->estimates);
    if (sizing->fell_back) {
        part_note(top, "The solver fell back on a rougher method in some year, so a value here may be too low.");
    }
    if (sizing->changes_from) {
        part_note(top, "The bills and the saving are today's. The worth also counts what changes from %s.",
                  date_words(sizing->changes_from).text);
    }
}

static void add_miss(Part *top, const Sizing *sizing) {
    Result *result = top->result;
    Part *words = part_paragraph(
        top, "%s earns back the largest share of its cost, but loses %s. It would pay at %.0f%% of these costs",
        design_words(result, sizing->miss), result_money(result, -sizing->miss_appraisal.npv).text,
        floor(sizing->miss_appraisal.bcr * 100));
    const char *joint = ": ";
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        if (sizing->miss.size[gear] > 0) {
            part_append(words, "%s%s a %s", joint, result_money(result, sizing->paying_unit_cost[gear]).text,
                        gear_names(gear)->unit);
            joint = ", ";
        }
    }
    part_append(words, ".");
}

static void add_answer(Part *top, const Sizing *sizing) {
    Result *result = top->result;
    const char *currency = result->currency;
    Part *words = part_headline(top, "Buy %s", design_words(result, sizing->design));
    if (!design_is_empty(sizing->owned)) {
        part_append(words, " beside your %s", design_words(result, sizing->owned));
    }
    if (!isnan(sizing->annual_cost)) {
        part_append(words, ".");
        part_number(top, NULL, "A year then costs", sizing->annual_cost, AS_MONEY)->term =
            "the annual cost, with the equipment's levelised costs.";
        part_number(top, NULL, "Without it", sizing->annual_cost_without, AS_MONEY);
        part_number(top, NULL, "Each kWh costs", sizing->lcoe, AS_PRICE)->term = "the levelised cost of energy (LCOE).";
    } else if (design_is_empty(sizing->design)) {
        part_append(words, ": no equipment saves enough to pay.");
        part_number(top, NULL, "Yearly bill", sizing->bill_without, AS_MONEY);
    } else {
        part_append(words, " for %s.", result_money(result, sizing->appraisal.outlay).text);
        add_value(top, &sizing->appraisal, sizing->bill_without - sizing->bill_with);
    }
    add_cautions(top, sizing);
    describe_life_left(top, "it", &sizing->appraisal, sizing->salvage);
    if (isnan(sizing->annual_cost) && !design_is_empty(sizing->design)) {
        part_paragraph(top, "The yearly bill falls from %s to %s.", money_label(currency, sizing->bill_without, 0).text,
                       money_label(currency, sizing->bill_with, 0).text);
        describe_payback_gap(top, &sizing->appraisal, &sizing->cash_flow, sizing->bill_without - sizing->bill_with);
    } else if (isnan(sizing->annual_cost) && sizing->has_miss) {
        add_miss(top, sizing);
    }
}

/* What holds the answer where it is. */
static void add_terms(Part *top, const Sizing *sizing) {
    Design capped = sizing->design;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        capped.size[gear] *= capped.size[gear] >= sizing->most.size[gear] - 1e-3;
    }
    if (!design_is_empty(capped)) {
        part_sentence(top, "Adding %s reaches your limit.", design_words(top->result, capped));
    }
    Part *split = NULL;
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        if (sizing->has_further_gear && sizing->design.size[gear] > 0) {
            bool first = !split;
            split = split ? split : part_paragraph(top, "That is ");
            part_append(split, "%s%s %s in [%s]", first ? "" : ", ", number_label(sizing->design.size[gear], 2).text,
                        gear_names(gear)->unit, sizing->sections[gear].text);
        }
    }
    if (split) {
        part_append(split, ".");
    }
}

static void add_remarks(Part *top, const Sizing *sizing) {
    Result *result = top->result;
    part_paragraph(
        top, "%s",
        sizing->status == PLAN_OPTIMAL
            ? (design_is_empty(sizing->design) ? "Buying nothing is proven best." : "This is proven to be the best.")
        : isfinite(sizing->bound)
            ? result_format(result, "Its worth is within %s of the best possible.",
                            money_label(result->currency, ceil(sizing->bound - sizing->appraisal.npv), 0).text)
        : sizing->steps ? "Found by a swarm under the rules; not proven the best."
                        : "This is the best found. No bound holds where exports grow apart from imports under netting "
                          "or withheld credit or beside ageing gear, or where a fuel that it saves grows apart.");
    /* Its worth is against another home's bill, and would read as a rival to the best design's. */
    const char *untimed = sizing->has_unshifted ? design_words(result, sizing->unshifted) : NULL;
    if (untimed && !text_equal(untimed, design_words(result, sizing->design))) {
        part_sentence(top, "A home that never timed its use would buy %s instead.", untimed);
    } else if (untimed) {
        part_sentence(top, "Timing your use does not change what to buy.");
    }
}

static void add_figures(Part *top, const Sizing *sizing) {
    const Appraisal *appraisal = &sizing->appraisal;
    part_only(part_text(top, "status", NULL, plan_status_name(sizing->status)), TO_JSON);
    Part *row = top->result->csv = part_group(top, NULL, NULL);
    describe_design(row, sizing->design);
    part_datum(row, "npv", appraisal->npv);
    part_datum(row, "npv_bound", sizing->bound);
    part_datum(row, "bill_without", sizing->bill_without);
    part_datum(row, "bill_with", sizing->bill_with);
    part_datum(row, "outlay", appraisal->outlay);
    part_datum(row, "present_cost", appraisal->present_cost);
    part_datum(row, "bcr", appraisal->bcr);
    part_datum(row, "payback_years", appraisal->payback_years);
    part_datum(row, "irr", appraisal->irr);
    part_datum(row, "annual_cost", sizing->annual_cost);
    part_datum(row, "annual_cost_without", sizing->annual_cost_without);
    part_datum(row, "lcoe", sizing->lcoe);
    part_only(part_text(row, "status", NULL, plan_status_name(sizing->status)), TO_CSV);
    part_only(part_text(row, "currency", NULL, sizing->currency.text), TO_JSON);
    part_flag(row, "synthetic", NULL, sizing->synthetic);
}

static void add_cash(Part *top, const Sizing *sizing) {
    const Appraisal *appraisal = &sizing->appraisal;
    part_numbers(top, "cash_flow", NULL, appraisal->cash, (size_t)(appraisal->outlay >= 0 ? appraisal->years + 1 : 0),
                 AS_MONEY);
    Part *table = part_table(top, "cash_flow_items", "");
    if (!design_is_empty(sizing->design) && !isnan(appraisal->npv)) {
        describe_cash_rows(table, NULL, appraisal, &sizing->cash_flow);
    }
}

/* An object with a design and its value, or null. */
static Part *add_other(Part *top, const char *name, bool known, Design design, double npv) {
    if (!known) {
        part_text(top, name, NULL, NULL);
        return NULL;
    }
    Part *other = part_group(top, name, NULL);
    describe_design(other, design);
    part_datum(other, "npv", npv);
    return other;
}

static void add_map(Part *top, const SizeMap *map) {
    Part *cells = part_table(top, "map", NULL);
    for (int i = 0; i < map->columns * map->rows; i++) {
        Part *cell = part_row(cells, NULL);
        describe_design(cell, map->designs[i]);
        part_datum(cell, "npv", map->npv[i]);
    }
    if (map->columns == 0) {
        return;
    }
    Part *grid =
        part_table(top, "value_map",
                   result_format(top->result, "Worth%s by battery and %s size", result_in_money(top->result).text,
                                 gear_kind(map->across) == GEAR_PV ? "PV" : "wind"));
    part_only(grid, TO_PEOPLE);
    for (int y = map->rows - 1; y >= 0; y--) {
        Part *row = part_row(grid, NULL);
        part_number(row, NULL, "kWh \\ kW", map->designs[y * map->columns].size[map->up], AS_TRIMMED(2));
        for (int x = 0; x < map->columns; x++) {
            part_number(row, NULL, number_label(map->designs[x].size[map->across], 2).text,
                        map->npv[y * map->columns + x], AS_NUMBER(0));
        }
    }
}

Result *describe_size(const Sizing *sizing) {
    Result *result = result_new(sizing->currency.text);
    Part *top = result->top;
    add_answer(top, sizing);
    add_remarks(top, sizing);
    add_terms(top, sizing);
    add_charts(top, &sizing->appraisal);
    describe_estimated_shares(top, sizing->estimates);
    add_figures(top, sizing);
    Part *pieces = part_only(part_group(top, "sizes", NULL), TO_JSON);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        if (!isnan(sizing->most.size[gear])) {
            part_datum(pieces, result_format(result, "%s", sizing->sections[gear].text), sizing->design.size[gear]);
        }
    }
    add_cash(top, sizing);
    Part *miss = add_other(top, "nearest_miss", sizing->has_miss, sizing->miss, sizing->miss_appraisal.npv);
    if (miss) {
        part_datum(miss, "pays_at_cost_ratio", sizing->paying_cost_ratio);
    }
    add_other(top, "without_shifting", sizing->has_unshifted, sizing->unshifted, sizing->unshifted_npv);
    add_map(top, &sizing->map);
    part_numbers(top, "convergence", NULL, sizing->best_by_step, (size_t)sizing->steps, AS_MONEY);
    return result;
}

Result *describe_size_cell(const Sizing *sizing, int cell) {
    const SizeMap *map = &sizing->map;
    const Appraisal *appraisal = &map->appraisals[cell];
    Result *result = result_new(sizing->currency.text);
    Part *top = result->top;
    Part *words = part_headline(top, "Trying %s", design_words(result, map->designs[cell]));
    if (isnan(map->savings[cell])) {
        part_append(words, ": no plan was found for it.");
    } else {
        part_append(words, " for %s.", result_money(result, appraisal->outlay).text);
        add_value(top, appraisal, map->savings[cell]);
        add_charts(top, appraisal);
    }
    if (map->estimated[cell]) {
        part_note(top, "Estimated from other sizes, while the map fills in.");
    }
    if (isinf(map->npv[cell])) {
        part_note(top, "It is over the budget.");
    }
    add_cautions(top, sizing);
    part_paragraph(top, "The best is worth %s; Esc goes back to it.",
                   money_label(result->currency, sizing->appraisal.npv, 0).text);
    describe_payback_gap(top, appraisal, NULL, map->savings[cell]);
    return result;
}
