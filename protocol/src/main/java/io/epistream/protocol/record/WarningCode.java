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
    AT_BOUND("An estimate sits on its `min` or `max`"),
    NOT_IDENTIFIABLE("The counts can't tell two estimates apart, or say nothing about one"),
    OVERDISPERSED("The counts vary far more than Poisson allows, so the intervals are too narrow"),
    OBSERVATIONS_IGNORED("Some counts lie before day 1");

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
