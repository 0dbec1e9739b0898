#include "offpeak/model/scenario.h"

#include "offpeak/base/number.h"

#include <math.h>

static const Field FIELDS[] = {
    {FIELD(Finance, years, "Years", INTEGER), RANGE("years", 1, MOST_YEARS, 1), .fallback = "20",
     .help = "How long savings and costs are counted."},
    {FIELD(Finance, discount_rate, "Discount rate", SHARE), RANGE("%", -0.1, 1, 0.005), .fallback = "5%",
     .help = "What money would earn elsewhere each year. Like every rate here, it includes inflation."},
    {FIELD(Finance, price_growth, "Price growth", SHARE), RANGE("%", -0.2, 0.5, 0.005), .fallback = "0",
     .help = "How much energy prices rise each year, inflation included. At 0 they stay the same."},
    {FIELD(Finance, import_growth, "Import price growth", SHARE), RANGE("%", -0.2, 0.5, 0.005),
     .help = "The same for what is bought alone. Without it, the price growth."},
    {FIELD(Finance, export_growth, "Export price growth", SHARE), RANGE("%", -0.2, 0.5, 0.005),
     .help = "The same for what is sold alone. Without it, the price growth."},
    {FIELD(Finance, loan_share, "Borrowed", SHARE), RANGE_SHARE(0.1), .fallback = "0",
     .help = "The share of the outlay that a loan pays."},
    {FIELD(Finance, loan_rate, "Loan rate", SHARE), RANGE("%", -0.1, 1, 0.005), .fallback = "5%",
     .help = "The loan's yearly interest."},
    {FIELD(Finance, loan_years, "Loan term", INTEGER), RANGE("years", 1, MOST_YEARS, 1), .fallback = "10",
     .help = "It is repaid in equal sums at the end of each of so many years."},
    {FIELD(Finance, cost_ratio, "Cost ratio", SHARE), RANGE("%", 0, 10, 0.05), .fallback = "100%",
     .help = "Multiplies every cost, to try cheaper or dearer equipment."},
    {FIELD(Finance, install_cost, "Installation", NUMBER), RANGE("money", 0, 1e10, 100), .fallback = "0",
     .help = "Paid once if anything at all is bought."},
    {FIELD(Finance, subsidy, "Subsidy", SHARE), RANGE_SHARE(0.05), .fallback = "0",
     .help = "The share of the first purchase that someone else pays."},
    {FIELD(Finance, budget, "Budget", NUMBER), RANGE("money", 0, 1e11, 500),
     .help = "The most to pay at the start, after the subsidy."},
    {FIELD(Finance, salvage, "Count life left over", SWITCH), .fallback = "no",
     .help = "After the last year, equipment is worth its cost times the share of its life that is left."},
    {FIELD(Finance, savings_from_year_0, "Savings from year 0", SWITCH), .fallback = "no",
     .help = "Counts one more year of savings, at the start, as some published studies do."},
    {FIELD(Finance, replace_in_last_year, "Replace in the last year", SWITCH), .fallback = "no",
     .help = "Buys again even when a life ends with the last year, as some published studies do."},
};

const Section section_finance = {"finance", "Finance", SECTION_FIELDS(FIELDS), SECTION_ONCE(Finance, finance)};

static const Field PAYMENT[] = {
    {FIELD(Payment, name, "Name", TEXT), .help = "What to call it, such as grant or lease."},
    {FIELD(Payment, amount, "Amount", NUMBER), RANGE("money", -1e10, 1e10, 50), .required = true,
     .help = "Paid at the end of each of its years. What you receive is negative."},
    {FIELD(Payment, from_year, "From year", INTEGER), RANGE("", 0, MOST_YEARS, 1), .fallback = "1",
     .help = "Its first year; 0 is the day of the purchase."},
    {FIELD(Payment, until_year, "Until year", INTEGER), RANGE("", 0, MOST_YEARS, 1),
     .help = "Its last year. Without it, the last that is counted. For a single payment, give its year twice."},
    {FIELD(Payment, growth, "Growth", SHARE), RANGE("%", -0.5, 0.5, 0.005), .fallback = "0",
     .help = "How much it rises each year, from its second payment."},
    {FIELD(Payment, with, "Comes with", TEXT),
     .help = "Such as pv or battery: it is paid only by a purchase that adds some of that. Sizing needs this."},
};

static void check_payment(Scenario *scenario, SectionHead *head, Diagnostics *diags) {
    Payment *payment = (Payment *)head;
    payment->name = payment->name ? payment->name : head->id;
    payment->until_year = scenario_setting(scenario, head->name, "until_year") ? payment->until_year : MOST_YEARS;
    if (payment->until_year < payment->from_year) {
        diag_error(diags, scenario_origin(scenario, head, "until_year"),
                   "is before from_year, which is %d; give that or more", payment->from_year);
    } else if (payment->from_year > scenario->finance.years) {
        diag_warn(diags, scenario_origin(scenario, head, "from_year"),
                  "lies beyond the %d years that are counted, so it is left out", scenario->finance.years);
    } else if (payment->until_year > scenario->finance.years && scenario_setting(scenario, head->name, "until_year")) {
        diag_warn(
            diags, scenario_origin(scenario, head, "until_year"),
            "lies beyond the %d years that are counted, so its last %d payments are left out; raise [finance] years",
            scenario->finance.years, payment->until_year - scenario->finance.years);
    }
    const Section *with = payment->with ? section_find(payment->with) : &section_pv;
    if (with != &section_pv && with != &section_wind && with != &section_battery) {
        diag_error(diags, scenario_origin(scenario, head, "with"), "%s cannot be bought; name pv, wind or battery",
                   payment->with);
    }
}

const Section section_payment = {"payment", "Payment", SECTION_FIELDS(PAYMENT),
                                 SECTION_REPEATED(Payment, payments, payment_count, MOST_PAYMENTS),
                                 .check = check_payment};

double payment_in(const Payment *payment, int year) {
    bool due = year >= payment->from_year && year <= payment->until_year;
    return due ? payment->amount * pow(1 + payment->growth, year - payment->from_year) : 0;
}

double finance_import_growth(const Finance *finance) {
    return isnan(finance->import_growth) ? finance->price_growth : finance->import_growth;
}

double finance_export_growth(const Finance *finance) {
    return isnan(finance->export_growth) ? finance->price_growth : finance->export_growth;
}

double finance_grown(const Finance *finance, double growth, int year) {
    return year == 0 ? finance->savings_from_year_0 : pow(1 + growth, year - 1);
}

double finance_discount(const Finance *finance, int year) {
    return pow(1 + finance->discount_rate, -year);
}

double finance_annuity(const Finance *finance) {
    double sum = 0;
    for (int year = 0; year <= finance->years; year++) {
        sum += finance_grown(finance, finance_import_growth(finance), year) * finance_discount(finance, year);
    }
    return sum;
}
