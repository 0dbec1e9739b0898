#include "offpeak/io/scenario/options/quote_costs.h"

#include "offpeak/base/money.h"
#include "offpeak/base/number.h"
#include "offpeak/io/scenario/options/option_view.h"
#include "offpeak/io/scenario/scenario_file.h"
#include "offpeak/model/cash_flow.h"

#include <math.h>

/* Our own round figures for a kW of panels and a kWh of battery, installed, in a currency in which a kWh costs some
 * tenths; and the largest sizes to try where no quote suggests one. */
static const double ROUND_COSTS[GEAR_KINDS] = {[GEAR_PV] = 1500, [GEAR_BATTERY] = 600};
static const double ROUND_PRICE = 0.25;
static const double LARGEST[GEAR_KINDS] = {[GEAR_PV] = 10, [GEAR_BATTERY] = 20};
/* A size is tried up to this multiple of the quoted one. */
static const double BEYOND_QUOTE = 1.5;

static Scenario *outline(const Document *document) {
    Diagnostics unheard = {0};
    Scenario *scenario = scenario_outline(document, NULL, &unheard);
    diag_free(&unheard);
    return scenario;
}

typedef struct {
    Scenario *home; /* NULL where the option has errors */
    Design added;
    Investment investment;
    double price; /* NAN where it has none */
} Quote;

static Quote quote_of(const Document *file, const Scenario *today, const char *option) {
    Document *view = option_view(file, option);
    Quote quote = {.home = outline(view), .price = NAN};
    document_free(view);
    for (size_t i = 0; i < today->option_count; i++) {
        quote.price = text_equal(today->options[i].head.name, option) ? today->options[i].price : quote.price;
    }
    if (quote.home) {
        Terms terms = terms_of(quote.home);
        quote.added = design_added(today, quote.home);
        quote.investment = investment_of(&terms, quote.added);
        investment_add_changes(&quote.investment, today, quote.home);
        investment_set_price(&quote.investment, &terms, quote.added, isnan(quote.price) ? 0 : quote.price);
    }
    return quote;
}

/* What of the price falls to one piece. */
static double price_of(const Quote *quote, Gear gear) {
    double all = 0;
    for (int i = 0; i < MOST_ASSETS; i++) {
        all += quote->investment.assets[i].price;
    }
    return all > 0 ? quote->price * quote->investment.assets[gear].price / all : 0;
}

static void put_on_sale(Document *view, const char *section, GearKind kind, double owned, double most, double cost) {
    document_set(view, section, GEARS[kind].owned_key, number_label(owned, 4).text);
    document_set(view, section, GEARS[kind].most_key, number_label(most, 4).text);
    document_set(view, section, GEARS[kind].cost_key, number_label(cost, 2).text);
}

/* The cheapest quote for each kind. One for that kind alone says more than one for several. */
typedef struct {
    const char *option;
    double cost;
    bool alone;
} Keenest;

static void weigh(const Quote *quote, const char *option, bool alone_only, Keenest keenest[GEAR_KINDS]) {
    double price = quote->price + number_min(0, quote->investment.payments[0]);
    for (GearKind kind = 0; quote->home && price > 0 && kind < GEAR_KINDS; kind++) {
        double size = design_total(quote->added, kind);
        double share = 0;
        double rest = price;
        for (Gear gear = 0; gear < MOST_GEAR; gear++) {
            const Keenest *other = &keenest[gear_kind(gear)];
            share += gear_kind(gear) == kind ? price_of(quote, gear) / quote->price : 0;
            rest -= gear_kind(gear) == kind || quote->added.size[gear] == 0 ? 0
                    : other->alone                                          ? other->cost * quote->added.size[gear]
                                                                            : NAN;
        }
        bool alone = share > 1 - 1e-9;
        double cost = size > 0 ? (!alone && rest > 0 && rest < price ? rest : share * price) / size : NAN;
        if (size > 0 && alone == alone_only && !(keenest[kind].alone && !alone) &&
            (!keenest[kind].option || cost < keenest[kind].cost)) {
            keenest[kind] = (Keenest){option, cost, alone};
        }
    }
}

/* The quote's own sections, with their yields and lives, at the sizes that are shown. */
static void sell_as_quoted(const Document *file, const Scenario *today, const Scenario *shown, GearKind kind,
                           Keenest keenest, Document *view) {
    Arena arena = {0};
    Quote quote = quote_of(file, today, keenest.option);
    Changes changes = option_changes(file, keenest.option, &arena);
    for (Gear gear = 0; gear < MOST_GEAR; gear++) {
        const char *section = gear_section(quote.home, gear);
        if (gear_kind(gear) != kind || quote.added.size[gear] == 0) {
            continue;
        }
        double owned = design_in_use(quote.home).size[gear] - quote.added.size[gear];
        double size = design_in_use(quote.home).size[gear] - design_added(shown, quote.home).size[gear];
        for (const Setting *change = changes.items; change < changes.items + changes.count; change++) {
            bool needed = text_equal(change->section, section) || section_find(change->section) == &section_site;
            if (needed && !document_get(view, change->section, change->key)) {
                edit_apply(view, (Changes){change, 1});
            }
        }
        document_set(view, section, GEARS[kind].size_key, number_label(number_max(owned, size), 4).text);
        put_on_sale(view, section, kind, owned, number_max(size, owned + ceil(BEYOND_QUOTE * quote.added.size[gear])),
                    keenest.cost);
    }
    scenario_free(quote.home);
    arena_free(&arena);
}

/* 1 where a kWh costs some tenths, 10 where it costs a few crowns, and so on. */
static double money_scale(const Scenario *scenario) {
    const Series *price = &scenario->grid.import_price;
    double highest = 0;
    for (size_t i = 0; i < price->values.count + price->bands.count; i++) {
        highest =
            number_max(highest, price->form == SERIES_BANDS ? price->bands.items[i].value : price->values.items[i]);
    }
    return highest > 0 ? pow(10, number_max(0, round(log10(highest / ROUND_PRICE)))) : 1;
}

static void assume_costs(const Document *file, const Scenario *today, const Scenario *shown, Document *view,
                         Text *said) {
    Arena arena = {0};
    NameList options = option_sections(file, &arena);
    Keenest keenest[GEAR_KINDS] = {0};
    for (size_t i = 0; i < 2 * options.count; i++) {
        bool first_round = i < options.count;
        const char *option = options.items[first_round ? i : i - options.count];
        Quote quote = quote_of(file, today, option);
        weigh(&quote, option, first_round, keenest);
        scenario_free(quote.home);
    }
    Design has = design_in_use(shown);
    for (GearKind kind = 0; kind < GEAR_KINDS; kind++) {
        bool has_sun = kind == GEAR_PV && (design_total(has, kind) > 0 || today->meter.head.name);
        double cost = keenest[kind].option ? keenest[kind].cost : has_sun ? 0 : ROUND_COSTS[kind] * money_scale(shown);
        if (keenest[kind].option) {
            sell_as_quoted(file, today, shown, kind, keenest[kind], view);
        } else if (cost > 0) {
            edit_size_gear(view, kind, has.size[kind]);
            put_on_sale(view, GEARS[kind].section, kind, has.size[kind], has.size[kind] + LARGEST[kind], cost);
        }
        if (cost > 0) {
            text_format(said, "%s%s a %s (%s)", said->length ? " and " : "Assumes ",
                        money_label(shown->general.currency, cost, 0).text, GEARS[kind].unit,
                        keenest[kind].option ? option_name(file, keenest[kind].option) : "a guess");
        }
    }
    text_add(said, " at any size; P and B set your own.");
    text_add(said, options.count ? " Compare and the report judge only your options." : "");
    arena_free(&arena);
}

void quote_costs_for_sizing(const Document *file, Document *view, Text *said) {
    Scenario *today = outline(file);
    Scenario *shown = today ? outline(view) : NULL;
    Terms terms = shown ? terms_of(shown) : (Terms){0};
    if (shown && !shown->street.head.name && !terms_size_any(&terms)) {
        assume_costs(file, today, shown, view, said);
    }
    scenario_free(shown);
    scenario_free(today);
}
