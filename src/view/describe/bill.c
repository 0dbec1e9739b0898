#include "offpeak/view/describe/bill.h"

#include "offpeak/view/describe/estimates.h"

#include <math.h>
#include <string.h>

static const char *const KIND_NAMES[] = {[ITEM_IMPORT] = "import",
                                         [ITEM_EXPORT] = "export",
                                         [ITEM_CHARGE] = "charge",
                                         [ITEM_STANDING] = "standing",
                                         [ITEM_TAX] = "tax",
                                         [ITEM_CREDIT_HELD] = "credit_held",
                                         [ITEM_CREDIT_USED] = "credit_used",
                                         [ITEM_MINIMUM] = "minimum",
                                         [ITEM_CIRCUIT] = "circuit",
                                         [ITEM_FUEL] = "fuel",
                                         [ITEM_BILL] = "bill",
                                         [ITEM_CREDIT_CARRIED] = "credit_carried",
                                         [ITEM_CREDIT_LOST] = "credit_lost"};

static Label period_label(const Statement *statement, int month) {
    return month == NO_INDEX ? label_format("A year") : label_format("%.7s", date_label(statement->months[month]).text);
}

static ItemSum sum_of(const Item *item, int month) {
    return month == NO_INDEX ? item->year : item->months[month];
}

static void add_cells(Part *row, const Statement *statement, const Item *item, int month) {
    ItemSum sum = sum_of(item, month);
    Part *quantity = part_number(row, NULL, "Quantity", item->unit ? sum.quantity : NAN, AS_KWH);
    if (item->unit) {
        int decimals = strcmp(item->unit, "kW") == 0 ? 2 : strcmp(item->unit, "kWh") == 0;
        quantity->text = result_format(row->result, "%s %s", money_grouped(sum.quantity, decimals).text, item->unit);
    }
    part_number(row, NULL, period_label(statement, month).text, sum.amount, AS_CENTS);
}

const char *bill_item_words(Result *result, const Item *item) {
    return isnan(item->price) ? item->name
                              : result_format(result, "%s at %s", item->kind == ITEM_EXPORT ? "Sold" : "Bought",
                                              money_price(result->currency, item->price).text);
}

static Part *add_table(Part *parent, const Statement *statement, const int *months, size_t count) {
    Part *table = part_only(part_table(parent, "bill", ""), TO_PEOPLE);
    for (const Item *item = statement->items; item < statement->items + statement->count; item++) {
        Part *row = part_row(table, NULL);
        row->marked = item->kind == ITEM_BILL;
        part_text(row, NULL, "Item", bill_item_words(parent->result, item));
        for (size_t i = 0; i < count; i++) {
            add_cells(row, statement, item, months[i]);
        }
    }
    return table;
}

void describe_long_periods(Part *parent, const Statement *statement) {
    if (!statement->has_long_periods) {
        return;
    }
    Part *note = part_note(parent, "A charge, credit or minimum stands in the month in which its period closes.");
    int last = statement->month_count - 1;
    const Item *bill = statement->items;
    while (bill->kind != ITEM_BILL) {
        bill++;
    }
    if (date_to_civil(statement->months[0]).day > 1) {
        part_append(note, " %s and %s are billed as one month: %s.", period_label(statement, 0).text,
                    period_label(statement, last).text,
                    money_label(parent->result->currency, bill->months[0].amount + bill->months[last].amount, 2).text);
    }
}

Part *describe_bill_table(Part *parent, const Statement *statement, int month) {
    Part *table = add_table(parent, statement, (const int[]){month, NO_INDEX}, month == NO_INDEX ? 1 : 2);
    for (const Item *item = statement->items; item < statement->items + statement->count; item++) {
        if (item->terms) {
            part_paragraph(table, "%s: %s.", item->name, item->terms);
        }
    }
    describe_long_periods(table, statement);
    return table;
}

Part *describe_bill_items(Part *parent, const Year *year) {
    const Statement *statement = year->statement;
    Part *table = part_only(part_table(parent, "items", ""), TO_MACHINES);
    for (int m = 0; statement && m <= statement->month_count; m++) {
        int month = m < statement->month_count ? m : NO_INDEX;
        for (const Item *item = statement->items; item < statement->items + statement->count; item++) {
            Part *row = part_row(table, NULL);
            part_text(row, "month", NULL, month == NO_INDEX ? "year" : period_label(statement, month).text);
            part_text(row, "kind", NULL, KIND_NAMES[item->kind]);
            part_text(row, "name", NULL, item->name);
            part_datum(row, "quantity", item->unit ? sum_of(item, month).quantity : NAN);
            part_text(row, "unit", NULL, item->unit);
            part_datum(row, "price", item->price);
            part_datum(row, "amount", sum_of(item, month).amount);
            part_only(part_flag(row, "synthetic", NULL, year->problem->synthetic), TO_CSV);
        }
    }
    return table;
}

Result *describe_bill(const Year *year) {
    const Problem *problem = year->problem;
    Result *result = result_new(problem->currency);
    result->csv = describe_bill_items(result->top, year);
    if (year->statement) {
        part_sentence(result->top, "%s, from %s, with %s%s.", problem->name, date_label(problem->horizon.date).text,
                      year->method, problem->synthetic ? ", on synthetic data" : "");
        describe_estimates_note(result->top, problem->estimates);
        describe_bill_table(result->top, year->statement, NO_INDEX);
        for (int m = 0; m < year->statement->month_count; m++) {
            add_table(result->top, year->statement, &m, 1);
        }
    }
    return result;
}

double describe_export_earnings(const Statement *statement) {
    double sum = 0;
    for (const Item *item = statement->items; item < statement->items + statement->count; item++) {
        sum -= item->kind == ITEM_EXPORT ? item->year.amount : 0;
    }
    return sum;
}
