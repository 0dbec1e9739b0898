/* A stretch of whole local days cut into equal slots. */
#ifndef OFFPEAK_MODEL_HORIZON_H
#define OFFPEAK_MODEL_HORIZON_H

#include "offpeak/base/zone.h"

typedef struct {
    const Zone *zone;
    Date date;        /* of the first slot */
    int start_minute; /* the clock time at which each of its days begins */
    int days;
    int step_minutes;
    Instant start;
    int slots; /* 0 when the days are no whole number of steps */
} Horizon;

Horizon horizon_make(const Zone *zone, Date date, int start_minute, int days, int step_minutes);
/* Slots past the end count on. */
Instant horizon_instant(const Horizon *horizon, int slot);
LocalTime horizon_local(const Horizon *horizon, int slot);
/* Real minutes from the start to a clock time, `day` days after the first date. `minute` may pass 24:00. */
int horizon_minutes_to(const Horizon *horizon, int day, int minute);
/* "19:00", with the weekday in front where the horizon has several days. Takes `slot` modulo the horizon. */
Label horizon_slot_label(const Horizon *horizon, int slot);

#endif
