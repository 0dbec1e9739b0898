/* What a piece of equipment costs, and in which sizes it comes: the sizing keys of [pv], [wind] and [battery]. */
#ifndef OFFPEAK_MODEL_SECTIONS_PURCHASE_H
#define OFFPEAK_MODEL_SECTIONS_PURCHASE_H

#include "offpeak/model/section.h"

typedef struct {
    double most;  /* NAN where it is not being sized */
    double owned; /* what the home has already; a design is what is added to it */
    StepList unit_cost;
    double install_cost;
    double upkeep;
    int life_years; /* 0: it lasts */
    double ageing;
    double module; /* NAN for any size */
    NumberList sizes;
} Purchase;

#define PURCHASE_KEY(Owner, name, member, text, kind)                                                                  \
    .key = (name), .label = (text), .type = FIELD_##kind, .offset = offsetof(Owner, purchase.member)

/* `suffix` ends the keys, "kw" or "kwh", and `in` is that unit as shown. */
#define PURCHASE_FIELDS(Owner, suffix, in)                                                                             \
    {PURCHASE_KEY(Owner, "max_" suffix, most, "Largest to buy", NUMBER), RANGE(in, 0.01, 1e4, 1),                      \
     .help = "Puts it up for sizing, up to this in all."},                                                             \
        {PURCHASE_KEY(Owner, "owned_" suffix, owned, "Already owned", NUMBER), RANGE(in, 0, 1e4, 0.5),                 \
         .fallback = "0",                                                                                              \
         .help = "What the home has today, of any age. Costs, savings, life and ageing count only what is added."},    \
        {PURCHASE_KEY(Owner, "cost_per_" suffix, unit_cost, "Unit cost", STEPS), RANGE("money/" in, 0, 1e9, 20),       \
         .help = "One rate, or \"1330 from 0, 1300 from 1\": the last step reached prices the whole size."},           \
        {PURCHASE_KEY(Owner, "install_cost", install_cost, "Installation", NUMBER), RANGE("money", 0, 1e10, 100),      \
         .fallback = "0", .help = "Paid once if any of it is bought."},                                                \
        {PURCHASE_KEY(Owner, "upkeep", upkeep, "Upkeep", SHARE), RANGE_SHARE(0.005), .fallback = "0",                  \
         .help = "A yearly share of its cost."},                                                                       \
        {PURCHASE_KEY(Owner, "life_years", life_years, "Life", INTEGER), RANGE("years", 0, 200, 1), .fallback = "0",   \
         .help = "It is bought again after so many years; 0 for never."},                                              \
        {PURCHASE_KEY(Owner, "ageing", ageing, "Ageing", SHARE), RANGE("%", 0, 0.5, 0.005), .fallback = "0",           \
         .help = "The share of its size that it loses each year."},                                                    \
        {PURCHASE_KEY(Owner, "module_" suffix, module, "Module", NUMBER), RANGE(in, 0.01, 1e4, 0.1),                   \
         .help = "It comes in whole multiples of this."},                                                              \
    {                                                                                                                  \
        PURCHASE_KEY(Owner, "sizes_" suffix, sizes, "Catalogue", NUMBERS), RANGE(in, 0, 1e4, 0),                       \
            .help = "It comes in these sizes only, such as \"5 10 13.5\"."                                             \
    }

/* Sees that equipment has a size or is being sized, and sets a missing `*size` to what is owned. `suffix` is as above.
 */
void purchase_check(Scenario *scenario, const SectionHead *head, const Purchase *purchase, const char *suffix,
                    const char *size_key, double *size, Diagnostics *diags);
double purchase_unit_cost(const Purchase *purchase, double size);
/* The size on offer that is nearest. */
double purchase_nearest(const Purchase *purchase, double size);
/* Where the file names no sizes, the nearest whole number of usual panels or battery modules, and at least one. */
double purchase_on_sale(const Purchase *purchase, bool battery, double size);

#endif
