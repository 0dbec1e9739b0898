/* What ? says of each of the Day screen's rows. */
#include "offpeak/ui/screens/day.h"

static const char *const MEANINGS[TRACK_KINDS] = {
    [TRACK_PRICE] = "Price: what a kWh from the grid costs, with fees and tax (the import price).",
    [TRACK_EXPORT_PRICE] = "Export price: what you are paid for a kWh sent to the grid (the feed-in rate).",
    [TRACK_MARGINAL] = "Next kWh: what using one more kWh then would add to the bill (the marginal price).",
    [TRACK_APPLIANCE] = "█ is when it runs, ░ when you would prefer it, and · when it may (its window).",
    [TRACK_LOAD] = "Load: all that is used, in kW. + and - change the part that cannot move (the base load).",
    [TRACK_PV] = "Solar: what the panels can give, in kW (PV).",
    [TRACK_WIND] = "Wind: what the turbine can give, in kW.",
    [TRACK_GRID] = "Grid: kW bought, above the line, and sold, below it (import and export).",
    [TRACK_SIDE] = "The kW of a boiler's heat, of a generator, or of a circuit with a meter of its own.",
    [TRACK_BATTERY] = "Battery: how full it is (its state of charge). y starts and ends it where the year would.",
    [TRACK_CAR] = "Car: how full it is while at home (its state of charge), and beside that when it charges.",
    [TRACK_TANK] = "Hot water: the tank's temperature, between the dotted limits.",
    [TRACK_ROOM] = "Indoors: the temperature that the heat pump keeps, between the dotted limits (the comfort band).",
    [TRACK_RULES] = "By rules: how full a battery that does not plan would be (a rule-based controller).",
};

void day_about(const DayTrack *track, Text *out) {
    text_format(
        out,
        "%s\n\"Saves\" counts from your usual times with no solar or battery (the baseline). Comfort δ is how "
        "much those times matter against money (the inconvenience weight). \"Optimal\" means that no plan is better.",
        track ? MEANINGS[track->kind] : "");
}
