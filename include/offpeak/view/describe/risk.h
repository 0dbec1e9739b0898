/* Describes how a design's figures spread over sampled years. */
#ifndef OFFPEAK_VIEW_DESCRIBE_RISK_H
#define OFFPEAK_VIEW_DESCRIBE_RISK_H

#include "offpeak/study/risk/risk.h"
#include "offpeak/view/result.h"

/* Its table for CSV has a row a measure. */
Result *describe_risk(const Risk *risk);
/* False where there is no purchase or option to set against the home. */
bool risk_has_saving(const Risk *risk);
const char *risk_measure_title(RiskMeasure measure);

#endif
