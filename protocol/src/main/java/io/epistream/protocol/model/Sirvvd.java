package io.epistream.protocol.model;

import static io.epistream.protocol.model.Parameter.Kind.INITIAL;
import static io.epistream.protocol.model.Parameter.Kind.LEVEL;
import static io.epistream.protocol.model.Parameter.Kind.PERIOD;
import static io.epistream.protocol.model.Parameter.NONE;
import static io.epistream.protocol.shape.Range.SHARE;

import io.epistream.protocol.json.ErrorCode;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Range;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The declaration of Omae's two-dose SIRVVD model. */
public final class Sirvvd {
    public static final String NAME = "sirvvd";

    /** The most that β · population may be. It bounds the stiffness of the equations, and so the time to solve them. */
    public static final double FASTEST_SPREAD = 100;

    private static final Parameter.Table TABLE = new Parameter.Table();
    private static final Range PEOPLE = Range.of(0, 1e11);
    private static final Range RATE = Range.of(0, 10).orPercent();

    public static final Parameter POPULATION = TABLE.add(
            "population",
            "N",
            INITIAL,
            1e6,
            Range.of(1, 1e11),
            "Everyone. The susceptible are what the other initial values leave");
    public static final Parameter INITIAL_INFECTED =
            TABLE.add("initialInfected", "", INITIAL, 1, PEOPLE, "Infected people without a dose at the start");
    public static final Parameter INITIAL_INFECTED_DOSE1 =
            TABLE.add("initialInfectedDose1", "", INITIAL, 0, PEOPLE, "Infected people with one dose at the start");
    public static final Parameter INITIAL_INFECTED_DOSE2 =
            TABLE.add("initialInfectedDose2", "", INITIAL, 0, PEOPLE, "Infected people with two doses at the start");
    public static final Parameter INITIAL_DOSE1 =
            TABLE.add("initialDose1", "", INITIAL, 0, PEOPLE, "Uninfected people with one dose at the start");
    public static final Parameter INITIAL_DOSE2 =
            TABLE.add("initialDose2", "", INITIAL, 0, PEOPLE, "Uninfected people with two doses at the start");
    public static final Parameter INITIAL_RECOVERED =
            TABLE.add("initialRecovered", "", INITIAL, 0, PEOPLE, "Recovered people at the start");
    public static final Parameter INITIAL_DEATHS =
            TABLE.add("initialDeaths", "", INITIAL, 0, PEOPLE, "Deaths before the start");
    public static final Parameter INFECTIVITY = TABLE.add(
            "infectivity",
            "beta β",
            LEVEL,
            NONE,
            Range.of(0, FASTEST_SPREAD),
            "Infections a day per pair of people. Give this or `reproductionNumber`");
    public static final Parameter REPRODUCTION_NUMBER =
            TABLE.add("reproductionNumber", "r", LEVEL, NONE, Range.of(0, 1e6), "Sets β to r · γ(day 1) / population");
    public static final Parameter INFECTIVITY_FACTOR = TABLE.add(
            "infectivityFactor", "", LEVEL, 1, Range.of(0, 100).orPercent(), "Scales β: 1.9 for the Delta variant");
    public static final Parameter REMOVAL_RATE = TABLE.add(
            "removalRate",
            "gamma γ",
            LEVEL,
            0.13,
            RATE.aboveMin(),
            "The rate a day at which infected people recover or die");
    public static final Parameter INFECTION_PERIOD = TABLE.add(
            "infectionPeriod",
            "infectiousPeriod",
            PERIOD,
            NONE,
            Range.of(0.1, 1e6),
            "The mean days of an infection, 1/γ, in place of `removalRate`");
    public static final Parameter DOSE1_RATE = TABLE.add(
            "dose1Rate", "alpha1 α1", LEVEL, 0, RATE, "The rate a day at which the susceptible get a first dose");
    public static final Parameter DOSE2_RATE = TABLE.add(
            "dose2Rate", "alpha2 α2", LEVEL, 0, RATE, "The rate a day at which people with one dose get a second");
    public static final Parameter DOSE1_EFFECTIVENESS = TABLE.add(
            "dose1Effectiveness", "sigma1 σ1", LEVEL, 0.356, SHARE, "The share of infections that one dose prevents");
    public static final Parameter DOSE2_EFFECTIVENESS = TABLE.add(
            "dose2Effectiveness", "sigma2 σ2", LEVEL, 0.88, SHARE, "The share of infections that two doses prevent");
    public static final Parameter RECOVERED_WANING_RATE = TABLE.add(
            "recoveredWaningRate",
            "theta0 θ0",
            LEVEL,
            0,
            RATE,
            "The rate a day at which the recovered become susceptible");
    public static final Parameter DOSE1_WANING_RATE =
            TABLE.add("dose1WaningRate", "theta1 θ1", LEVEL, 0, RATE, "The rate a day at which one dose wears off");
    public static final Parameter DOSE2_WANING_RATE =
            TABLE.add("dose2WaningRate", "theta2 θ2", LEVEL, 0, RATE, "The rate a day at which two doses wear off");
    public static final Parameter FATALITY_RATE = TABLE.add(
            "fatalityRate", "delta0 δ0", LEVEL, 0, SHARE, "The share of infected people without a dose who die");
    public static final Parameter DOSE1_FATALITY_RATE = TABLE.add(
            "dose1FatalityRate", "delta1 δ1", LEVEL, 0, SHARE, "The share of infected people with one dose who die");
    public static final Parameter DOSE2_FATALITY_RATE = TABLE.add(
            "dose2FatalityRate", "delta2 δ2", LEVEL, 0, SHARE, "The share of infected people with two doses who die");

    /** Everyone who is not susceptible at the start. */
    public static final List<Parameter> INITIAL_GROUPS = List.of(
            INITIAL_INFECTED,
            INITIAL_INFECTED_DOSE1,
            INITIAL_INFECTED_DOSE2,
            INITIAL_DOSE1,
            INITIAL_DOSE2,
            INITIAL_RECOVERED,
            INITIAL_DEATHS);

    /** Whether second doses can stop the spread. */
    public enum Verdict {
        NOT_NEEDED,
        REACHABLE,
        UNREACHABLE
    }

    public static final Measure GROWTH_RATE =
            Measure.of("growthRate", "βW − γ at the start: infections grow while it is above 0");
    public static final Measure TARGET_DOSE2 = Measure.of(
            "targetDose2",
            "The second doses at which spread stops; 0 if none are needed, else null if they do nothing");
    public static final Measure TARGET_DOSE2_RATE =
            Measure.of("targetDose2Rate", "`targetDose2` as a share of the people who can be infected, S + V1 + V2");
    public static final Measure VACCINATION_VERDICT = new Measure(
            "vaccinationVerdict",
            Choice.of(Verdict.class).names(),
            "Whether second doses can stop the spread: `notNeeded`, `reachable` or `unreachable`");

    public static final ModelSpec SPEC = new ModelSpec(
            new Declared(
                    NAME,
                    "Omae's two-dose model: differential equations, and the share that needs a second dose",
                    TABLE.all(),
                    List.of(),
                    List.of(SirvvdField.values()),
                    List.of(GROWTH_RATE, TARGET_DOSE2, TARGET_DOSE2_RATE, VACCINATION_VERDICT),
                    Sirvvd::check,
                    Map.of(REMOVAL_RATE, INFECTION_PERIOD),
                    Map.of(REMOVAL_RATE, REPRODUCTION_NUMBER, INFECTION_PERIOD, REPRODUCTION_NUMBER)),
            Additions.NONE);

    private Sirvvd() {}

    /** γ, from whichever way it was given. */
    public static double gamma(ToDoubleFunction<Parameter> day) {
        double period = day.applyAsDouble(INFECTION_PERIOD);
        return Double.isNaN(period) ? day.applyAsDouble(REMOVAL_RATE) : 1 / period;
    }

    /** β with its factor, from whichever way it was given. */
    public static double beta(ToDoubleFunction<Parameter> day, double firstGamma) {
        double given = day.applyAsDouble(INFECTIVITY);
        double plain = Double.isNaN(given)
                ? day.applyAsDouble(REPRODUCTION_NUMBER) * firstGamma / day.applyAsDouble(POPULATION)
                : given;
        return plain * day.applyAsDouble(INFECTIVITY_FACTOR);
    }

    private static void check(ParameterCheck check) {
        checkInitialGroups(check);
        if (check.isGiven(REMOVAL_RATE) && check.isGiven(INFECTION_PERIOD)) {
            check.fault(INFECTION_PERIOD, ErrorCode.CONFLICT, "give infectionPeriod or removalRate, not both");
        }
        if (check.isGiven(INFECTIVITY) != check.isGiven(REPRODUCTION_NUMBER)) {
            checkSpread(check, check.isGiven(INFECTIVITY) ? INFECTIVITY : REPRODUCTION_NUMBER);
        } else if (check.isGiven(INFECTIVITY)) {
            check.fault(REPRODUCTION_NUMBER, ErrorCode.CONFLICT, "give infectivity or reproductionNumber, not both");
        } else {
            check.fault(INFECTIVITY, ErrorCode.MISSING, "the sirvvd model needs infectivity or reproductionNumber");
        }
    }

    private static void checkInitialGroups(ParameterCheck check) {
        double total =
                INITIAL_GROUPS.stream().mapToDouble(group -> check.on(1, group)).sum();
        check.onEachDay(
                Stream.concat(Stream.of(POPULATION), INITIAL_GROUPS.stream()).toList(),
                day -> total > check.on(day, POPULATION) * (1 + 1e-14),
                ErrorCode.CONFLICT,
                day -> "the initial values add up to %s people, more than the population of %s"
                        .formatted(Text.number(total), check.text(day, POPULATION)));
    }

    private static void checkSpread(ParameterCheck check, Parameter given) {
        check.onEachDay(
                List.of(given),
                day -> Double.isNaN(check.on(day, given)),
                ErrorCode.MISSING,
                day -> "has no default, and its schedule gives no value for day " + day);
        double firstGamma = gamma(parameter -> check.on(1, parameter));
        IntToDoubleFunction spread =
                day -> beta(parameter -> check.on(day, parameter), firstGamma) * check.on(day, POPULATION);
        String advice = given.equals(INFECTIVITY)
                ? ". β is per pair of people: divide a textbook value such as 0.3 by the population"
                : "";
        check.onEachDay(
                List.of(given, INFECTIVITY_FACTOR, POPULATION, REMOVAL_RATE, INFECTION_PERIOD),
                day -> spread.applyAsDouble(day) > FASTEST_SPREAD * (1 + 1e-12),
                ErrorCode.OUT_OF_RANGE,
                day -> "β × population is %s on day %d and may be at most %s%s"
                        .formatted(Text.number(spread.applyAsDouble(day)), day, Text.number(FASTEST_SPREAD), advice));
    }
}
