package io.epistream.protocol.record;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Names;

/** Every {@code code} that a warning can carry. */
public enum WarningCode {
    STILL_RUNNING("The outbreak had not ended by the last day, so totals and peaks may be incomplete"),
    DIFFERS_FROM_PAPERS(
            "`accounting` was not given, and tests or reinfections make the default differ from the papers"),
    TESTS_EXCEED_INFECTIONS(
            "Under `published`, positives outnumbered new infections and were made up from the susceptible"),
    WORKBOOK_CUTOFF("The `workbook` cut-off dropped day 2's infections"),
    LIMITED("There were too few people for the doses, departures or positives asked for"),
    AFTER_END("A schedule or intervention first acts after the outbreak has ended"),
    INVALID_RUNS("Some of a study's runs had invalid settings, and carry `errors` in place of an outcome"),
    UNUSED_PARAMETER("No expression of the definition reads a parameter"),
    CONTACTS_TRANSPOSED("A contact matrix fits the groups' people far better with its rows and columns swapped"),
    FEW_COMMUTERS("Every link has less than one commuter, as when shares are given in place of people"),
    ONE_HISTORY("With chance, each run of a `compare` or `sweep` is one history of many"),
    CHANCE_IN_INDICES("With chance, the total indices of a `sensitivity` study hold some of its variance"),
    LEFT_OUT(
            "An ensemble's figures by group or region are too many for its summary, so some are only in its other records"),
    AT_BOUND("An estimate sits on its `min` or `max`"),
    NOT_IDENTIFIABLE("The counts can't tell two estimates apart, or say nothing about one"),
    OVERDISPERSED("The counts vary far more than Poisson allows, so the intervals are too narrow"),
    OBSERVATIONS_IGNORED("Some counts lie before day 1, or a running total falls"),
    REGROWS("The outbreak grew back from less than one person, where a real one might have died out"),
    HALF_PERSON_RULE("The rule for extinction kept imported or initial fractions of a case from infecting anyone"),
    OUTSIDE_THE_RUN(
            "An intervention, or a whole schedule, lies outside the days of the run; or one span does, and seems to have the wrong year"),
    REPLACES_SCHEDULE(
            "A study's path, or a variant, puts one number in place of a schedule, or of values by group or region"),
    RESETS_TO_DEFAULT(
            "A new schedule or object leaves out days or strata, which go back to the default and not to the request's value"),
    DROPS_INTERVENTIONS("A variant's `interventions` leave out one of the baseline's"),
    DROPS_DRAWS("A variant replaces an input that is drawn, so it is not compared like with like"),
    KEEPS_REPRODUCTION_NUMBER(
            "A change in how long people are infectious is made up for, as `reproductionNumber` is held"),
    OVERRIDDEN("An intervention's `set` overrides what a path or a variant changes, on every day that it would matter"),
    DIFFERENT_DATES("A variant has other dates than the baseline, so what it averts is over the dates that they share"),
    COUNTS_LOOK_SUMMED("The counts look like sums over several days, but were fitted as single days"),
    DOUBTFUL_DEFINITION("A definition has the look of a common slip, such as a rate that counts its own people twice"),
    POOR_FIT(
            "The model doesn't follow the counts, so the estimates and their intervals mean little; or a running total rises too seldom to be fitted by its rises"),
    OUTLIER("A count is far from its neighbours, so a forecast left it out, or rests on it as the last"),
    CHANGES_THE_PAST("A forecast's variant acts before the last count, so it doesn't go on from the counts"),
    SCALED_BY_DRIFT("A forecast's variant gives transmission a value, which the estimated drift multiplies"),
    SHORT_BACKTEST("A backtest has fewer rounds than were asked for"),
    AT_CLIFF("An estimate is stuck where the outbreak would die out at once");

    private final String meaning;

    WarningCode(String meaning) {
        this.meaning = meaning;
    }

    public String code() {
        return Names.camelCase(this);
    }

    public String meaning() {
        return meaning;
    }

    public Warning saying(String message) {
        return new Warning(code(), message);
    }
}
