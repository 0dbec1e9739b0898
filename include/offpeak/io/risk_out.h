/* Risk as text, JSON and a table. */
#ifndef OFFPEAK_IO_RISK_OUT_H
#define OFFPEAK_IO_RISK_OUT_H

#include "offpeak/io/table.h"
#include "offpeak/study/risk.h"

const char *risk_measure_title(RiskMeasure measure);
void risk_summary(const Risk *risk, Text *out);
/* A row a measure. */
Table risk_table(const Risk *risk, bool for_machines);
void risk_write_text(const Risk *risk, Text *out);
void risk_write_json(const Risk *risk, const Diagnostics *warnings, Text *out);

#endif
