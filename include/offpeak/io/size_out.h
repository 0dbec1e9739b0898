/* Sizing results as text, JSON and tables. */
#ifndef OFFPEAK_IO_SIZE_OUT_H
#define OFFPEAK_IO_SIZE_OUT_H

#include "offpeak/io/table.h"
#include "offpeak/study/cases.h"

/* The recommendation in plain words. */
void size_summary(const Sizing *sizing, Text *out);
/* "Net present value 1352, benefit to cost 1.31, pays back in 13.2 years, IRR 7.5%". */
void size_describe_value(const Appraisal *appraisal, Text *out);
Table size_cash_table(const Appraisal *appraisal);
Table size_map_table(const SizeMap *map);
/* One row, under the JSON names. */
Table size_table(const Sizing *sizing);
void size_write_text(const Sizing *sizing, Text *out);
void size_write_json(const Sizing *sizing, const Diagnostics *warnings, Text *out);

/* One gear's sizes, or with GEAR_COUNT the value. */
Table sensitivity_grid(const Sensitivity *table, Gear gear);
/* A row a cell. */
Table sensitivity_rows(const Sensitivity *table);
const char *sensitivity_title(const Sensitivity *table, Gear gear);
void sensitivity_write_text(const Sensitivity *table, Text *out);
void sensitivity_write_json(const Sensitivity *table, const Diagnostics *warnings, Text *out);

Table cases_table(const CaseStudy *study, bool for_machines);
void cases_write_text(const CaseStudy *study, Text *out);
void cases_write_json(const CaseStudy *study, const Diagnostics *warnings, Text *out);

#endif
