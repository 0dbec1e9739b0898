#include "offpeak/model/horizon.h"

Horizon horizon_make(const Zone *zone, Date date, int start_minute, int days, int step_minutes) {
    Horizon horizon = {zone, date,         start_minute,
                       days, step_minutes, zone_instant(zone, (LocalTime){date, start_minute * 60}, ZONE_EARLIER),
                       0};
    int minutes = horizon_minutes_to(&horizon, days, start_minute);
    horizon.slots = minutes % step_minutes == 0 ? minutes / step_minutes : 0;
    return horizon;
}

Instant horizon_instant(const Horizon *horizon, int slot) {
    return horizon->start + (Instant)slot * horizon->step_minutes * 60;
}

LocalTime horizon_local(const Horizon *horizon, int slot) {
    return zone_local(horizon->zone, horizon_instant(horizon, slot));
}

int horizon_minutes_to(const Horizon *horizon, int day, int minute) {
    Instant instant = zone_instant(horizon->zone, (LocalTime){horizon->date + day, minute * 60}, ZONE_EARLIER);
    return (int)((instant - horizon->start) / 60);
}

Label horizon_slot_label(const Horizon *horizon, int slot) {
    LocalTime local = horizon_local(horizon, (slot % horizon->slots + horizon->slots) % horizon->slots);
    Label clock = clock_label(local.second / 60);
    return horizon->days > 1 ? label_format("%s %s", date_weekday_name(local.date), clock.text) : clock;
}
