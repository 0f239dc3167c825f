package io.epistream.protocol.model;

import static io.epistream.protocol.model.Parameter.Kind.INITIAL;
import static io.epistream.protocol.model.Parameter.Kind.LEVEL;
import static io.epistream.protocol.model.Parameter.Kind.PERIOD;
import static io.epistream.protocol.model.Parameter.Kind.RUNNING_TOTAL;
import static io.epistream.protocol.model.Parameter.NONE;
import static io.epistream.protocol.shape.Range.SHARE;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.shape.Range;
import java.util.List;
import java.util.Map;

/** The declaration of Ohmori's flexible compartment model. */
public final class Flexible {
    private static final Parameter.Table TABLE = new Parameter.Table();
    private static final Range ACTIVITY = Range.of(0, 2).orPercent();
    private static final Range FLOW = Range.of(-1e11, 1e11);

    public static final Parameter POPULATION =
            TABLE.add("population", "TN", INITIAL, 1e6, Range.of(1, 1e11), "Everyone on day 1");
    public static final Parameter INITIAL_INFECTED = TABLE.add(
            "initialInfected", "P1", INITIAL, 1, Range.of(0, 1e11), "People infected on day 1; at most the population");
    public static final Parameter INFECTIOUS_CAPACITY = TABLE.add(
            "infectiousCapacity",
            "pfc",
            LEVEL,
            1,
            Range.of(0, 1000),
            "Roughly how many people one case infects in one latent period");
    public static final Parameter LATENT_PERIOD = TABLE.add(
            "latentPeriod",
            "lp",
            PERIOD,
            5,
            Range.whole(1, 365),
            "Days from infection to symptoms, elsewhere called incubation: people spread throughout");
    public static final Parameter RECOVERY_PERIOD = TABLE.add(
            "recoveryPeriod",
            "rp",
            PERIOD,
            14,
            Range.whole(1, 730),
            "Days from infection to recovery; at least the latent period");
    public static final Parameter TEST_ISOLATION_PERIOD = TABLE.add(
            "testIsolationPeriod",
            "rpI",
            PERIOD,
            14,
            Range.whole(0, 730),
            "Days of isolation that follow a positive test");
    public static final Parameter SYMPTOMATIC_RATE = TABLE.add(
            "symptomaticRate",
            "syr",
            LEVEL,
            1,
            SHARE,
            "The share of infections that lead to symptoms, and so to isolation");
    public static final Parameter TRANSMISSION_FACTOR = TABLE.add(
            "transmissionFactor",
            "icf",
            LEVEL,
            1,
            Range.of(0, 100)
                    .orPercent()
                    .advising("0.8 cuts transmission by 20% and 0 by 100%, and no cut can be larger"),
            "Scales transmission: 0.8 cuts it by 20%");
    public static final Parameter DAILY_TESTS =
            TABLE.add("dailyTests", "T", LEVEL, 0, Range.of(0, 1e11), "People tested in a day");
    public static final Parameter TEST_BIAS = TABLE.add(
            "testBias",
            "bp",
            LEVEL,
            1,
            Range.of(0, 1e6),
            "How many times likelier a tested person is to be infected than anyone");
    public static final Parameter TEST_ISOLATION_RATE =
            TABLE.add("testIsolationRate", "i", LEVEL, 1, SHARE, "The share of positives who are isolated");
    public static final Parameter COMMUNITY_FATALITY_RATE =
            TABLE.add("communityFatalityRate", "fr", LEVEL, 0, SHARE, "The share of people without symptoms who die");
    public static final Parameter ISOLATION_FATALITY_RATE =
            TABLE.add("isolationFatalityRate", "frI", LEVEL, 0, SHARE, "The share of isolated people who die");
    public static final Parameter ACTIVITY_AFTER_ISOLATION = TABLE.add(
            "activityAfterIsolation",
            "alI",
            LEVEL,
            1,
            ACTIVITY,
            "How much people mix after isolation, a susceptible person being 1. More of it absorbs more contacts and slows the spread");
    public static final Parameter ACTIVITY_AFTER_ASYMPTOMATIC = TABLE.add(
            "activityAfterAsymptomatic",
            "al",
            LEVEL,
            1,
            ACTIVITY,
            "How much people mix after recovering in the community");
    public static final Parameter ACTIVITY_VACCINATED =
            TABLE.add("activityVaccinated", "alV", LEVEL, 1, ACTIVITY, "How much vaccinated people mix");
    public static final Parameter DAILY_VACCINATION_RATE = TABLE.add(
            "dailyVaccinationRate", "vd", LEVEL, 0, SHARE, "The share of the day-1 population vaccinated in a day");
    public static final Parameter VACCINATION_COVERAGE = TABLE.add(
            "vaccinationCoverage",
            "v",
            RUNNING_TOTAL,
            0,
            SHARE,
            "The share of the day-1 population vaccinated so far, on top of the daily rate");
    public static final Parameter BREAKTHROUGH_SHARE = TABLE.add(
            "breakthroughShare",
            "b",
            RUNNING_TOTAL,
            0,
            SHARE,
            "The share of the day-1 population whose vaccine has failed so far; 0 if `vaccineImmunityDays` is set");
    public static final Parameter VACCINE_IMMUNITY_DAYS = TABLE.add(
            "vaccineImmunityDays",
            "dvi",
            PERIOD,
            NONE,
            Range.wholeFrom(1),
            "Days for which a vaccination protects; null is for ever");
    public static final Parameter VACCINE_WANING_SHARE = TABLE.add(
            "vaccineWaningShare", "bvi", LEVEL, 1, SHARE, "The share of the vaccinated who are then susceptible again");
    public static final Parameter INFECTION_IMMUNITY_DAYS = TABLE.add(
            "infectionImmunityDays",
            "dii",
            PERIOD,
            NONE,
            Range.wholeFrom(1),
            "Days for which a recovery protects; null is for ever");
    public static final Parameter INFECTION_WANING_SHARE = TABLE.add(
            "infectionWaningShare",
            "bii",
            LEVEL,
            1,
            SHARE,
            "The share of the recovered who are then susceptible again");
    public static final Parameter SUSCEPTIBLE_INFLOW = TABLE.add(
            "susceptibleInflow",
            "NAP",
            LEVEL,
            0,
            FLOW,
            "Susceptible people who arrive in a day; negative if they leave or stay home");
    public static final Parameter INFECTED_INFLOW = TABLE.add(
            "infectedInflow", "UP", LEVEL, 0, FLOW, "Infected people who arrive in a day; negative if they leave");

    /** How test positives and reinfections are booked. */
    public enum Accounting {
        PUBLISHED,
        CORRECTED
    }

    /** When an outbreak of fractional people counts as gone. */
    public enum Extinction {
        PERSON,
        WORKBOOK,
        NONE
    }

    public static final Option<Accounting> ACCOUNTING = new Option<>(
            "accounting",
            Accounting.CORRECTED,
            "How test positives and reinfections are booked; `published` gives the papers' figures for both");
    public static final Option<Extinction> EXTINCTION =
            new Option<>("extinction", Extinction.PERSON, "When a fraction of a person stops infecting others");

    public static final Measure PEAK_ISOLATED = Measure.of("peakIsolated", "The highest `isolated`");
    public static final Measure PEAK_ISOLATED_DAY = Measure.of("peakIsolatedDay", "Its first day");
    public static final Measure TOTAL_TEST_ISOLATED = Measure.of("totalTestIsolated", "People isolated after a test");
    public static final Measure TOTAL_REINFECTIONS =
            Measure.of("totalReinfections", "Infections of people who had recovered before");
    public static final Measure TOTAL_BREAKTHROUGH_INFECTIONS =
            Measure.of("totalBreakthroughInfections", "Infections of people whose vaccine had failed");
    public static final Measure TOTAL_VACCINATED = Measure.of("totalVaccinated", "Vaccinations given");
    public static final Measure PUBLISHED_CAPACITY_THRESHOLD = Measure.of(
            "publishedCapacityThreshold",
            "The 2022 paper's bound on `infectiousCapacity` for no spread, lp · (2^(1/lp) − 1) / icf on day 1; null if icf is 0");

    public static final ModelSpec SPEC = new ModelSpec(
            new Declared(
                    "flexible",
                    "Ohmori's flexible compartment model: isolation, testing, vaccination, waning and reinfection, in whole days",
                    TABLE.all(),
                    List.of(ACCOUNTING, EXTINCTION),
                    List.of(FlexibleField.values()),
                    List.of(
                            PEAK_ISOLATED,
                            PEAK_ISOLATED_DAY,
                            TOTAL_TEST_ISOLATED,
                            TOTAL_REINFECTIONS,
                            TOTAL_BREAKTHROUGH_INFECTIONS,
                            TOTAL_VACCINATED,
                            PUBLISHED_CAPACITY_THRESHOLD),
                    Flexible::check,
                    Map.of(),
                    Map.of()),
            Additions.NONE);

    private Flexible() {}

    /** Refuses the options that only reproduce the papers, which have one population. */
    public static void checkWithStructure(JsonNode options, Faults faults) {
        if (ACCOUNTING.in(options) == Accounting.PUBLISHED) {
            faults.add(
                    "/options/accounting",
                    ErrorCode.CONFLICT,
                    "must be \"corrected\" with a structure: \"published\" is for the papers' one population");
        }
        if (EXTINCTION.in(options) == Extinction.WORKBOOK) {
            faults.add(
                    "/options/extinction",
                    ErrorCode.CONFLICT,
                    "must be \"person\" or \"none\" with a structure: \"workbook\" is for the papers' one population");
        }
    }

    private static void check(ParameterCheck check) {
        check.onEachDay(
                List.of(INITIAL_INFECTED, POPULATION),
                day -> check.on(day, INITIAL_INFECTED) > check.on(day, POPULATION),
                ErrorCode.OUT_OF_RANGE,
                day -> "must be at most the population of %s, not %s"
                        .formatted(check.text(day, POPULATION), check.text(day, INITIAL_INFECTED)));
        check.onEachDay(
                List.of(RECOVERY_PERIOD, LATENT_PERIOD),
                day -> check.on(day, RECOVERY_PERIOD) < check.on(day, LATENT_PERIOD),
                ErrorCode.CONFLICT,
                day -> "recoveryPeriod (%s) must be at least latentPeriod (%s), and is not on day %d"
                        .formatted(check.text(day, RECOVERY_PERIOD), check.text(day, LATENT_PERIOD), day));
        check.neverFalls(VACCINATION_COVERAGE);
        check.neverFalls(BREAKTHROUGH_SHARE);
        if (check.isGiven(VACCINE_IMMUNITY_DAYS)) {
            check.onEachDay(
                    List.of(BREAKTHROUGH_SHARE, VACCINE_IMMUNITY_DAYS),
                    day -> check.on(day, BREAKTHROUGH_SHARE) > check.reachedBeforeStart(BREAKTHROUGH_SHARE),
                    ErrorCode.CONFLICT,
                    day ->
                            "must be 0 when vaccineImmunityDays is set: they are two ways to end a vaccine's protection");
        }
    }
}
