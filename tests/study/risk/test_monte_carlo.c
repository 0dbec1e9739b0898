#include "offpeak/io/scenario/scenario_file.h"
#include "offpeak/study/risk/risk.h"
#include "offpeak/study/size/swarm.h"
#include "offpeak/study/year/offers.h"
#include "support/check.h"
#include "support/homes.h"

#define SUNNY                                                                                                          \
    HOURLY "[site]\nlatitude = 45\nannual_kwh = 4000\n[load]\npower_kw = synthetic\n"                                  \
           "[grid]\nimport_price = 0.15 from 23:00, 0.3 from 07:00\nexport_price = 0.03\n"                             \
           "[pv]\nyield = synthetic\npeak_kw = 3\nmax_kw = 8\ncost_per_kw = 1200\n"                                    \
           "[battery]\ncapacity_kwh = 4\nc_rate = 0.5\nmax_kwh = 10\ncost_per_kwh = 300\n"
#define CAR                                                                                                            \
    "[ev]\ncapacity_kwh = 40\ncharge_kw = 7\narrive = 18:00\ndepart = 07:00\nsoc_arrive = 50%\nsoc_depart = 80%\n"

TEST(trips_follow_their_distributions) {
    enum { DRAWS = 40000 };
    Scenario *scenario = home_scenario(SUNNY CAR "[risk]\ntrip_log_mean = 2\n");
    Random random = random_start(1, 0);
    double arrives[2] = {0};
    double log_used[2] = {0};
    double weekend_log = 0;
    for (int i = 0; i < DRAWS; i++) {
        Trip trip = sampler_trip(scenario, false, &random);
        assert_true(trip.departs >= 5 * 60 && trip.departs <= 12 * 60 && trip.arrives >= 12 * 60 &&
                    trip.arrives <= 24 * 60);
        for (int power = 0; power < 2; power++) {
            arrives[power] += pow(trip.arrives / 60 - 18, power + 1) / DRAWS;
            log_used[power] += pow(log(100 * trip.used) - 2, power + 1) / DRAWS;
        }
        weekend_log += log(100 * sampler_trip(scenario, true, &random).used) / DRAWS;
    }
    assert_near(arrives[0], 0, 0.04);
    assert_near(sqrt(arrives[1]), 2 * 0.9866, 0.03); /* cut at three standard deviations */
    assert_near(log_used[0], 0, 0.01);
    assert_near(sqrt(log_used[1]), 0.42, 0.01);
    assert_near(weekend_log, 2 + log(0.5), 0.01);
    scenario_free(scenario);
}

TEST(days_are_drawn_whole_within_their_season_with_an_even_extra_load) {
    Scenario *scenario = home_scenario(SUNNY);
    scenario->risk.unpredictable_load = 0.05;
    Sampler sampler = {0};
    Diagnostics diags = {0};
    assert_true(sampler_open(&sampler, scenario, (HouseholdForm){.for_sale = true}, &diags));
    /* Loads that name their slot, and no load at all. */
    static double marks[8784];
    static double zeros[8784];
    for (int t = 0; t < 8784; t++) {
        marks[t] = t;
    }
    Sample sample = sampler_draw(&sampler, 1, 0, (const double *const[]){marks, zeros});
    int in_place = 0;
    double extra = 0;
    for (int t = 0; t < 8760; t++) {
        int from = (int)lround(sample.house_kw[0][t] - sample.house_kw[1][t]);
        assert_int_equal(from % 24, t % 24);
        assert_int_equal(from - t % 24, lround(sample.house_kw[0][t - t % 24] - sample.house_kw[1][t - t % 24]));
        assert_int_equal(sampler_season(scenario->general.date + from / 24), sampler.seasons[t / 24]);
        in_place += from == t;
        extra += sample.house_kw[1][t];
    }
    assert_true(in_place < 8760 / 20);
    assert_near(extra, 4000 * 0.05 / 2, 4);
    problem_release(sample.unit);
    sampler_close(&sampler);
    scenario_free(scenario);
    diag_free(&diags);
}

TEST(the_rules_pass_the_audit_and_never_beat_the_plan_that_ends_as_full) {
    static const char *const homes[] = {SUNNY, SUNNY "[rules]\npv_levelised_per_kwh = 0.2\n",
                                        SUNNY CAR "[rules]\npv_levelised_per_kwh = 0.2\n"};
    for (size_t i = 0; i < COUNT_OF(homes); i++) {
        Document *document = document_parse("home.ini", homes[i]);
        DocumentSource source = document_source(document, NULL, NULL);
        Diagnostics diags = {0};
        Year *year = year_study(NULL, &source.source, CONTROLLER_RULES, NULL, &diags);
        assert_non_null(year);
        assert_int_equal(year->status, PLAN_FEASIBLE);
        assert_true(year->optimal_bill <= year->total.bill + 1e-6);
        year_free(year);
        document_free(document);
        diag_free(&diags);
    }
}

TEST(risk_is_the_same_on_any_number_of_threads) {
    Scenario *scenario = home_scenario(SUNNY CAR "[risk]\nsamples = 40\n");
    Diagnostics diags = {0};
    Risk risks[2];
    for (int i = 0; i < 2; i++) {
        assert_true(risk_study(scenario, &(RiskRequest){.controller = CONTROLLER_RULES, .threads = 1 + 2 * i},
                               &risks[i], &diags));
    }
    const Spread *bill = &risks[0].spreads[MEASURE_BILL];
    assert_true(bill->p10 < bill->p50 && bill->p50 < bill->p90);
    assert_memory_equal(bill, &risks[1].spreads[MEASURE_BILL], sizeof *bill);
    scenario_free(scenario);
    diag_free(&diags);
}

TEST(the_swarm_comes_within_half_a_per_cent_of_a_grid_for_ten_seeds) {
    Scenario *scenario = home_scenario(SUNNY "[swarm]\nsamples = 1\nparticles = 15\nsteps = 20\n");
    Diagnostics diags = {0};
    for (scenario->risk.seed = 1; scenario->risk.seed <= 10; scenario->risk.seed++) {
        Course course = {0};
        assert_true(course_open(&course, scenario, &diags));
        double best = 0;
        for (int pv = 0; pv <= 20; pv++) {
            for (int battery = 0; battery <= 20; battery++) {
                best = fmax(best, course_score(&course, (Design){{pv * 0.4, 0, battery * 0.5}}));
            }
        }
        Sizing sizing;
        assert_true(swarm_study(scenario, &(SizeRequest){0}, &sizing, &diags));
        assert_true(best > 1000 && course_score(&course, sizing.design) >= 0.995 * best);
        course_close(&course);
    }
    scenario_free(scenario);
    diag_free(&diags);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trips_follow_their_distributions),
        cmocka_unit_test(days_are_drawn_whole_within_their_season_with_an_even_extra_load),
        cmocka_unit_test(the_rules_pass_the_audit_and_never_beat_the_plan_that_ends_as_full),
        cmocka_unit_test(risk_is_the_same_on_any_number_of_threads),
        cmocka_unit_test(the_swarm_comes_within_half_a_per_cent_of_a_grid_for_ten_seeds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
