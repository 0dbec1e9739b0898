/* How sure an option's worth is. */
#include "offpeak/view/describe/option.h"

#include "offpeak/base/number.h"

#include <math.h>

static const struct {
    const char *name;
    const char *label;
    const char *words;
} DOUBTS[DOUBT_COUNT] = {{"price_growth", "Price growth", "price growth"},
                         {"export_price", "Export price", "the export price"},
                         {"battery_life", "Battery life", "the battery's life"},
                         {"yield", "Yield", "the yield"},
                         {"controller", "Smart saving kept", "the controller"},
                         {"fuel_growth", "Fuel price growth", "the fuel's price growth"},
                         {"daytime_use", "Daytime use", "when you use power"},
                         {"sun", "Guessed sun", "the guessed sun"},
                         {"temperature", "Guessed temperature", "the guessed temperatures"},
                         {"estimated_use", "Use on missing days", "the use on missing days"}};

/* The input that makes each guess needless. */
static const char *const SETTLED_BY[GUESS_COUNT] = {[GUESS_TIMES] = "a meter file",
                                                    [GUESS_SUN] = "the panels' yearly yield",
                                                    [GUESS_TEMPERATURE] = "a weather file",
                                                    [GUESS_DAYS] = "the year's kWh from your bills"};

static Label end_label(Doubt doubt, double value) {
    if (doubt == DOUBT_GUESS + GUESS_SUN || doubt == DOUBT_GUESS + GUESS_TEMPERATURE) {
        Label size = doubt == DOUBT_GUESS + GUESS_SUN ? describe_percent(value)
                                                      : label_format("%s °C", number_label(value, 1).text);
        return label_format("%s%s", value > 0 ? "+" : "", size.text);
    }
    return doubt == DOUBT_LIFE      ? label_format("%.0f years", value)
           : doubt == DOUBT_CONTROL ? describe_percent(value)
           : doubt == DOUBT_GROWTH || doubt == DOUBT_FUEL
               ? label_format("%s%s a year", value > 0 ? "+" : "", describe_percent(value).text)
               : label_format("%s%s", value > 1 ? "+" : "", describe_percent(value - 1).text);
}

static const char *gain_words(Result *result, double npv) {
    return result_format(result, "%s %s", npv < 0 ? "loses" : "gains", result_money(result, fabs(npv)).text);
}

static void list_varied(Part *words, const Outlook *outlook) {
    for (int i = 0; i < outlook->swing_count; i++) {
        part_append(words, "%s%s",
                    i == 0                         ? ""
                    : i + 1 < outlook->swing_count ? ", "
                                                   : " and ",
                    DOUBTS[outlook->swings[i].doubt].words);
    }
}

/* A saving below this share of what is bought is less than suppliers' rates commonly move in a year. */
static const double SLIGHT_SAVING = 0.05;

void describe_unvaried(Part *parent, const Comparison *comparison, const Candidate *option) {
    Part *words = part_sentence(parent, "%s", option->outlook.swing_count ? "We varied only " : "We varied nothing");
    list_varied(words, &option->outlook);
    part_append(words, ": not how much you use, a tariff's terms and fees, or the hours at which power is dear.");
    double share = option->yearly_saving / comparison->today->year->outcome.trade.bought;
    if (share > 0 && share < SLIGHT_SAVING) {
        part_sentence(parent, "It saves just %s of what you pay for power, so a small change in those could undo it.",
                      describe_percent(share).text);
    }
}

void describe_outlook(Part *parent, const Candidate *option) {
    const Outlook *outlook = &option->outlook;
    Result *result = parent->result;
    if (outlook->swing_count == 0) {
        part_paragraph(parent,
                       outlook->known ? "None of the assumptions that are varied changes the value of %s."
                                      : "The assumptions of %s are still being varied.",
                       describe_name(result, option));
        return;
    }
    Part *words = part_paragraph(parent, "With ");
    list_varied(words, outlook);
    double share = outlook->loss_share;
    part_append(words, " varied, %s loses money in %s of the cases.", describe_name(result, option),
                outlook->bad_npv >= 0   ? "none"
                : outlook->good_npv < 0 ? "all"
                : share < 0.025         ? "only the worst"
                : share > 0.975         ? "all but the best"
                                        : label_format("about %.0f%%", 5 * round(share * 20)).text);
    part_sentence(parent, "At worst it %s, and at best it %s.", gain_words(result, outlook->bad_npv),
                  gain_words(result, outlook->good_npv));
    if (outlook->swing_count > 1) {
        part_sentence(parent, "What matters most is %s.", DOUBTS[outlook->swings[0].doubt].words);
    }
    for (const Swing *swing = outlook->swings; swing < outlook->swings + outlook->swing_count; swing++) {
        if (swing->doubt >= DOUBT_GUESS) {
            part_sentence(parent, "Of all that you could add, %s would settle most.",
                          SETTLED_BY[swing->doubt - DOUBT_GUESS]);
            break;
        }
    }
}

void describe_in_brief(Part *parent, const Comparison *comparison, const Candidate *option) {
    Result *result = parent->result;
    const Swing *most = option->outlook.swings;
    bool synthetic = option->year->problem->synthetic || comparison->today->year->problem->synthetic;
    const Scenario *today = comparison->today->scenario;
    Part *words = part_paragraph(parent, "%s%s", synthetic ? "This rests on synthetic data. " : "",
                                 today->fuel_count ? "Today includes" : "Smart control plans ahead");
    for (size_t f = 0; f < today->fuel_count; f++) {
        part_append(words, "%s %s %s", f ? "," : "", today->fuels[f].name,
                    money_label(result->currency, comparison->today->year->outcome.trade.fuel[f], 0).text);
    }
    part_append(words, ".");
    if (option->outlook.swing_count > 0) {
        part_sentence(parent, "What moves its worth most is %s: from %s to %s.", DOUBTS[most->doubt].words,
                      result_money(result, fmin(most->npv_at_low, most->npv_at_high)).text,
                      result_money(result, fmax(most->npv_at_low, most->npv_at_high)).text);
    }
}

Part *describe_swings(Part *parent, const Candidate *option) {
    Part *table = part_table(parent, "varied", "");
    for (int i = 0; i < option->outlook.swing_count; i++) {
        const Swing *swing = &option->outlook.swings[i];
        Part *row = part_row(table, NULL);
        part_text(row, "assumption", NULL, DOUBTS[swing->doubt].name);
        part_text(row, NULL, "Varied alone", DOUBTS[swing->doubt].label);
        part_number(row, "low", "From", swing->low, AS_NUMBER(2))->text =
            result_format(parent->result, "%s", end_label(swing->doubt, swing->low).text);
        part_number(row, "npv_at_low", "Worth", swing->npv_at_low, AS_CHANGE);
        part_number(row, "high", "To", swing->high, AS_NUMBER(2))->text =
            result_format(parent->result, "%s", end_label(swing->doubt, swing->high).text);
        part_number(row, "npv_at_high", "Worth", swing->npv_at_high, AS_CHANGE);
    }
    return table;
}
