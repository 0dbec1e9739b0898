#include "offpeak/io/import/provider.h"

#include <string.h>

#define EPW_HEADINGS "year,month,day,hour,,,temperature,,,,,,,ghi,dni,dhi,,,,,,wind speed,,,,,,,,,,,albedo,,"

/* The first that fits is taken. */
static const Provider PROVIDERS[] = {
    {"OMIE",
     {"^ marginalpdbc"},
     DATA_PRICE,
     .headings = "year,month,day,period,Portugal,Spain",
     .unit = "EUR/MWh",
     .zone = "Europe/Madrid"},
    {"OMIE daily report",
     {"^ omie daily report $"},
     DATA_PRICE,
     .unit = "EUR/MWh",
     .zone = "Europe/Madrid",
     .dates = DATES_DAY_FIRST},
    {"REN Data Hub", {"^ information accessed on", "^ portugal $"}, DATA_PRICE, .zone = "Europe/Madrid"},
    {"ENTSO-E XML", {"^ publication marketdocument $"}, .kind = DATA_PRICE},
    {"ENTSO-E CSV", {"^ mtu "}, DATA_PRICE, .column = "^ day ahead price", .dates = DATES_DAY_FIRST},
    {"Nord Pool", {"^ deliverystart $|^ delivery start "}, DATA_PRICE, .unit = "per MWh", .dates = DATES_DAY_FIRST},
    {"SMARD",
     {"^ datum von $|^ start date $", " per mwh original| per mwh berechnete| per mwh calculated"},
     DATA_PRICE,
     .zone = "Europe/Berlin"},
    {"Energy-Charts", {"^ unix seconds $"}, DATA_PRICE, .column = "^ price $"},
    {"Energy-Charts",
     {"^ datum mez|^ datum mesz|^ datum gmt|^ date gmt", " day ahead au"},
     DATA_PRICE,
     .column = " day ahead au"},
    {"Octopus prices", {"^ value inc vat $"}, DATA_PRICE, .column = "^ value inc vat $", .unit = "p/kWh"},
    {"Octopus Agile history",
     {"^ agile import price|^ agile export price"},
     DATA_PRICE,
     .zone = "Europe/London",
     .dates = DATES_DAY_FIRST},
    {"aWATTar", {"^ marketprice $"}, DATA_PRICE, .column = "^ marketprice $", .unit = "EUR/MWh"},
    {"Tibber", {"^ startsat $"}, DATA_PRICE, .column = "^ total $", .unit = "per kWh"},
    {"PJM",
     {"^ datetime beginning ", "^ total lmp "},
     DATA_PRICE,
     .column = "^ total lmp ",
     .unit = "USD/MWh",
     .dates = DATES_MONTH_FIRST},
    {"NYISO",
     {"^ lbmp "},
     DATA_PRICE,
     .column = "^ lbmp ",
     .unit = "USD/MWh",
     .zone = "America/New_York",
     .dates = DATES_MONTH_FIRST},
    {"ERCOT",
     {"^ settlementpointprice $|^ settlement point price $"},
     DATA_PRICE,
     .column = " price $|price $",
     .unit = "USD/MWh",
     .zone = "America/Chicago",
     .dates = DATES_MONTH_FIRST},
    {"CAISO",
     {"^ intervalstarttime gmt $", "^ lmp type $"},
     DATA_PRICE,
     .column = "^ mw $|^ value $|^ prc $",
     .unit = "USD/MWh"},

    {"Green Button XML", {"^ green button $"}, .kind = DATA_LOAD},
    {"Green Button CSV",
     {"^ start time $", "^ usage |^ import kwh $"},
     DATA_LOAD,
     .column = "^ usage ",
     .dates = DATES_MONTH_FIRST},
    {"Octopus consumption", {"^ consumption kwh $", "^ start $"}, .kind = DATA_LOAD},
    {"Octopus consumption", {"^ consumption $", "^ interval start $"}, DATA_LOAD, .unit = "kWh"},
    {"NEM12", {"^ nem12 $"}, DATA_LOAD, .column = "^ value $", .zone = "Australia/Brisbane", .standard_time = true},
    {"Fluvius",
     {"^ van datum $", "^ register $"},
     DATA_LOAD,
     .column = "^ volume $",
     .zone = "Europe/Brussels",
     .dates = DATES_DAY_FIRST,
     .zero_status = "Geen verbruik"},
    {"Spanish distributor",
     {"^ cups $", "^ hora $"},
     DATA_LOAD,
     .column = "^ consumo|^ ae kwh ",
     .unit = "kWh",
     .dates = DATES_DAY_FIRST,
     .stamps = STAMPS_END},
    {"E-Redes", {"^ consumo registado"}, DATA_LOAD, .stamps = STAMPS_END},
    {"Enedis", {"^ horodate $", "^ valeur $"}, DATA_LOAD, .unit = "W", .stamps = STAMPS_END},
    {"Home Assistant", {"^ entity id $", "^ last changed $"}, DATA_LOAD, .column = "^ state $", .cumulative = true},

    {"PVGIS EPW",
     {"^ location $", "^ irradiance time offset"},
     DATA_WEATHER,
     .headings = EPW_HEADINGS,
     .zone = "UTC",
     .place_cells = {6, 7, 8}},
    {"EPW",
     {"^ location $", "^ data periods $"},
     DATA_WEATHER,
     .headings = EPW_HEADINGS,
     .standard_time = true,
     .place_cells = {6, 7, 8}},
    {"PVGIS hourly", {"^ t2m $", "^ h sun $"}, DATA_PV, .column = "^ p $", .unit = "W", .zone = "UTC", .sampled = true},
    {"PVGIS TMY", {"^ t2m $", "^ g h $"}, DATA_WEATHER, .zone = "UTC", .sampled = true},
    {"TMY3",
     {"^ etrn ", "^ ghi source $"},
     DATA_WEATHER,
     .standard_time = true,
     .place_cells = {4, 5, 3},
     .dates = DATES_MONTH_FIRST,
     .stamps = STAMPS_END},
    {"NSRDB", {"^ location id $", "^ minute $"}, DATA_WEATHER, .standard_time = true, .sampled = true},
    {"SAM CSV", {"^ time zone $|^ tz $", "^ dni $|^ beam $|^ dn $"}, DATA_WEATHER, .standard_time = true},
    {"PVWatts", {"^ ac system output "}, DATA_PV, .column = "^ ac system output ", .standard_time = true},
    {"Solcast", {"^ pv estimate $|^ pvestimate $"}, DATA_PV, .column = "^ pv estimate $|^ pvestimate $", .unit = "kW"},
    {"Open-Meteo", {"^ utc offset seconds $"}, DATA_WEATHER, .standard_time = true, .stamps = STAMPS_END},
    {NULL, .kind = DATA_GUESS},
};

const Provider *provider_find(const char *head) {
    const Provider *provider = PROVIDERS;
    while (provider->name &&
           !(words_match(head, provider->signs[0]) && (!provider->signs[1] || words_match(head, provider->signs[1])))) {
        provider++;
    }
    return provider;
}

const char *provider_country(const Zone *zone) {
    static const char *const countries[][2] = {
        {"Europe/Lisbon Atlantic/Madeira Atlantic/Azores Portugal", "^ portug|^ pt "},
        {"Europe/Madrid Atlantic/Canary Africa/Ceuta", "^ spain |^ espan|^ es "},
        {"Europe/Berlin Europe/Luxembourg", "^ deutschland |^ germany |^ ger |^ de "},
        {"Europe/Vienna", "^ osterreich |^ austria |^ at "},
        {"Europe/Paris", "^ frankreich |^ france |^ fr "},
        {"Europe/Brussels", "^ belgi|^ be "},
        {"Europe/Amsterdam", "^ niederlande |^ netherlands |^ nl "},
        {"Europe/Zurich", "^ schweiz |^ switzerland |^ ch "},
        {"Europe/Warsaw", "^ polen |^ poland |^ pl "},
        {"Europe/Helsinki", "^ finland |^ fi "},
    };
    for (size_t i = 0; i < COUNT_OF(countries); i++) {
        if (strstr(countries[i][0], zone_name(zone))) {
            return countries[i][1];
        }
    }
    return NULL;
}
