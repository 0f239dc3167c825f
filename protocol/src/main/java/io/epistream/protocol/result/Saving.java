package io.epistream.protocol.result;

import io.epistream.protocol.json.Names;
import io.epistream.protocol.model.Measure;

/** What a variant spares, as the baseline's outcome less its own. */
public enum Saving {
    AVERTED_INFECTIONS,
    AVERTED_DEATHS,
    PEAK_REDUCTION;

    static final String INFECTIONS = "The baseline's `totalInfections` less the variant's";
    static final String DEATHS = "The baseline's `totalDeaths` less the variant's";
    static final String PEAK = "The baseline's `peakInfected` less the variant's, in people";

    /** Its name in a result. */
    public String key() {
        return Names.camelCase(this);
    }

    public Measure measure() {
        return among(Measure.TOTAL_INFECTIONS, Measure.TOTAL_DEATHS, Measure.PEAK_INFECTED);
    }

    <T> T among(T infections, T deaths, T peak) {
        return switch (this) {
            case AVERTED_INFECTIONS -> infections;
            case AVERTED_DEATHS -> deaths;
            case PEAK_REDUCTION -> peak;
        };
    }
}
