package io.epistream.protocol.model;

import java.util.List;

/**
 * One entry in a run's outcome.
 *
 * @param choices the words that its values 0, 1, … stand for; empty if it is a number
 */
public record Measure(String name, List<String> choices, boolean isDay, String meaning) {
    public static final Measure DAYS_SIMULATED = of("daysSimulated", "The length of the run");
    public static final Measure END_DAY = of(
            "endDay",
            "The day after the last one with `infected` at 0.5 or more; null if the outbreak is still going or never began");
    public static final Measure PEAK_INFECTED = of("peakInfected", "The highest `infected`");
    public static final Measure PEAK_INFECTED_DAY = of("peakInfectedDay", "Its first day");
    public static final Measure PEAK_NEW_INFECTIONS =
            of("peakNewInfections", "The most infections in one day, leaving out the initial cases and arrivals");
    public static final Measure PEAK_NEW_INFECTIONS_DAY = of("peakNewInfectionsDay", "Its first day");
    public static final Measure TOTAL_INFECTIONS =
            of("totalInfections", "Infections over the run, the initial cases included");
    public static final Measure TOTAL_DEATHS = of("totalDeaths", "Deaths over the run");
    public static final Measure INFECTIONS_AT_PEAK = of(
            "infectionsAtPeak",
            "`cumulativeInfections` on `peakInfectedDay`: the papers' expedient herd immunity threshold");
    public static final Measure BASIC_REPRODUCTION_NUMBER = of(
            "basicReproductionNumber", "How many people one case would infect on day 1 if everyone were susceptible");
    public static final Measure WAVE_COUNT = of("waveCount", "The number of `waves`");

    /** What every model reports. */
    static final List<Measure> COMMON = List.of(
            DAYS_SIMULATED,
            END_DAY,
            PEAK_INFECTED,
            PEAK_INFECTED_DAY,
            PEAK_NEW_INFECTIONS,
            PEAK_NEW_INFECTIONS_DAY,
            TOTAL_INFECTIONS,
            TOTAL_DEATHS,
            INFECTIONS_AT_PEAK,
            BASIC_REPRODUCTION_NUMBER,
            WAVE_COUNT);

    /** A name that ends in "Day" is that of a day. */
    public Measure(String name, List<String> choices, String meaning) {
        this(name, choices, name.endsWith("Day"), meaning);
    }

    static Measure of(String name, String meaning) {
        return new Measure(name, List.of(), meaning);
    }

    public boolean isNumber() {
        return choices.isEmpty();
    }

    /** The key of the date that stands beside a day. */
    public String dateName() {
        return name.substring(0, name.length() - "Day".length()) + "Date";
    }
}
