package io.epistream.cli.view;

import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.protocol.result.Saving;
import java.util.List;

/** The model behind one result, and what its fields and outcomes are called. Nothing else looks a model up. */
public final class Terms {
    private static final List<Measure> OUTCOMES = List.of(
            Measure.PEAK_INFECTED,
            Measure.PEAK_INFECTED_DAY,
            Measure.TOTAL_INFECTIONS,
            Measure.TOTAL_DEATHS,
            Measure.END_DAY,
            Measure.WAVE_COUNT);
    private static final List<Measure> DOSE_OUTCOMES = List.of(
            Sirvvd.TARGET_DOSE2_RATE,
            Sirvvd.VACCINATION_VERDICT,
            Measure.PEAK_INFECTED,
            Measure.TOTAL_INFECTIONS,
            Measure.TOTAL_DEATHS);

    private final Summary summary;

    public Terms(Summary summary) {
        this.summary = summary;
    }

    /** A request that could not be read may have none. */
    public ModelSpec model() {
        return Models.CHOICE.get(summary.json().path("model"));
    }

    /** The outcomes that a study's table shows. */
    public List<Measure> mainOutcomes() {
        return model().measures().containsAll(DOSE_OUTCOMES) ? DOSE_OUTCOMES : OUTCOMES;
    }

    public Measure outcome(String name) {
        return model().measureChoice().get(Json.text(name));
    }

    public Field.Kind kindOf(String field) {
        return model().fieldChoice().get(Json.text(field)).kind();
    }

    /** Whether a field counts people who are ill, who are usually far fewer than the others. */
    public boolean countsTheIll(String field) {
        return field.matches("(?i).*infected.*|spreaders|isolated");
    }

    public String words(String field) {
        return Figures.words(field);
    }

    public String unit(String field) {
        return switch (kindOf(field)) {
            case STOCK -> "People";
            case FLOW -> "People a day";
            case RATIO -> "Ratio";
        };
    }

    public String words(Measure outcome) {
        return Figures.words(outcome.name());
    }

    public String words(Saving saving) {
        return Figures.words(saving.key());
    }

    public String heading(Measure outcome) {
        return outcome.name();
    }

    public String heading(Saving saving) {
        return saving.key();
    }

    /** What a study's path names. */
    public String input(String path) {
        return path;
    }
}
