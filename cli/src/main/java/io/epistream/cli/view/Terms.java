package io.epistream.cli.view;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.epistream.protocol.Summary;
import io.epistream.protocol.definition.Definition;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.model.Measure;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Models;
import io.epistream.protocol.model.OwnField;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.protocol.model.Tally;
import io.epistream.protocol.request.RequestShape;
import io.epistream.protocol.result.Saving;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.study.ExpectedCount;
import io.epistream.protocol.study.Observed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

    private static final Map<Measure, String> WORDS = Map.of(
            Measure.PEAK_INFECTED_DAY,
            "Peak day",
            Measure.WAVE_COUNT,
            "Waves",
            Sirvvd.TARGET_DOSE2,
            "Second doses needed",
            Sirvvd.TARGET_DOSE2_RATE,
            "Second-dose rate needed",
            Sirvvd.VACCINATION_VERDICT,
            "Dose target");
    private static final Map<Measure, String> UNITS = Map.of(
            Measure.PEAK_NEW_INFECTIONS,
            "people a day",
            Measure.INFECTIONS_AT_PEAK,
            "people",
            Sirvvd.TARGET_DOSE2,
            "people",
            Sirvvd.TARGET_DOSE2_RATE,
            "share",
            Sirvvd.GROWTH_RATE,
            "per day");

    private static final int MOST_SIGNALS_SHOWN = 4;

    private final Summary summary;
    private @Nullable ModelSpec model;

    public Terms(Summary summary) {
        this.summary = summary;
    }

    /** A request that could not be read may have none. */
    public ModelSpec model() {
        if (model == null) {
            ModelSpec echoed =
                    summary.request().isObject() ? RequestShape.modelOf(summary.request(), new Faults()) : null;
            model = echoed != null ? echoed : Models.get(summary.json().path("model"));
        }
        return model;
    }

    /** The outcomes that a study's table shows. */
    public List<Measure> mainOutcomes() {
        List<Measure> usual = model().measures().containsAll(DOSE_OUTCOMES) ? DOSE_OUTCOMES : OUTCOMES;
        return Stream.concat(usual.stream(), signalOutcomes().stream()).toList();
    }

    /** For each of the first few signals, its total, or the peak of a stock. */
    public List<Measure> signalOutcomes() {
        return model().tallies().stream()
                .filter(tally -> isSignal(tally.field().key()))
                .limit(MOST_SIGNALS_SHOWN)
                .map(tally -> requireNonNullElse(tally.total(), tally.peak()))
                .toList();
    }

    /** How many curves each run sends, by {@code output.by}. */
    int curvesARun() {
        return summary.request()
                .at("/output/by")
                .valueStream()
                .mapToInt(kind -> summary.request()
                        .path("structure")
                        .path(kind.asText() + "s")
                        .size())
                .reduce(1, (a, b) -> a * b);
    }

    /** Whether the field of a whole is the sum of its parts'. */
    public boolean countsPeople(String field) {
        return kindOf(field) != Field.Kind.RATIO && !isFormula(field);
    }

    /** Whether any of its runs has chance. */
    public boolean hasChance() {
        return summary.request().findValues("options").stream()
                .anyMatch(options -> options.path("chance").asBoolean());
    }

    public boolean isSignal(String field) {
        return field(field) instanceof OwnField own && own.isSignal();
    }

    /** Whether it is one that a definition works out from an expression, and so may count anything. */
    public boolean isFormula(String field) {
        Definition definition = model().definition();
        return definition != null
                && definition.fields().containsKey(field)
                && !field.equals(Definition.INFECTED)
                && !field.equals(Definition.DEATHS);
    }

    private Optional<Tally> tallyOf(Measure outcome) {
        return model().tallies().stream()
                .filter(tally -> outcome.equals(tally.peak())
                        || outcome.equals(tally.peakDay())
                        || outcome.equals(tally.total()))
                .findAny();
    }

    public Measure outcome(String name) {
        return model().measureChoice().get(Json.text(name));
    }

    /** The model's field, or the one whose kind a study's own field shares. */
    public Field field(String name) {
        return isOfTheModel(name)
                ? model().fieldChoice().get(Json.text(name))
                : Observed.fieldOf(summary.request().at("/study/observed"), model());
    }

    public boolean isOfTheModel(String field) {
        return !field.equals(ExpectedCount.KEY);
    }

    public Field.Kind kindOf(String field) {
        return field(field).kind();
    }

    /** Whether a field counts people who are ill, who are usually far fewer than the others. */
    public boolean countsTheIll(String field) {
        return field(field).key().matches("(?i).*infected.*|spreaders|isolated");
    }

    public String words(String field) {
        return Figures.name(field);
    }

    public String unit(String field) {
        return switch (kindOf(field)) {
            case STOCK -> isFormula(field) ? "Value" : "People";
            case FLOW -> "People a day";
            case RATIO -> "Ratio";
        };
    }

    public String words(Measure outcome) {
        return tallyOf(outcome)
                .map(tally -> (outcome.equals(tally.total()) ? "Total " : "Peak ")
                        + Figures.nameInSentence(tally.field().key())
                        + (outcome.isDay() ? " day" : ""))
                .orElse(WORDS.getOrDefault(outcome, Figures.words(outcome.name())));
    }

    public String words(Saving saving) {
        return Figures.words(saving.key());
    }

    /** Its words, with its unit where they don't already say it. */
    public String heading(Measure outcome) {
        boolean countsPeople = !outcome.isDay() && outcome.name().matches("(peak|total).*");
        String unit = tallyOf(outcome)
                .filter(tally -> outcome.equals(tally.peak()))
                .map(tally -> isFormula(tally.field().key())
                        ? ""
                        : Figures.inSentence(unit(tally.field().key())))
                .orElse(UNITS.getOrDefault(outcome, countsPeople ? "people" : ""));
        return words(outcome) + (unit.isEmpty() ? "" : " (" + unit + ")");
    }

    public String heading(Saving saving) {
        return words(saving) + " (people)";
    }

    /** What a path names: "pfc" is "Infectious capacity", and "/interventions/0/from" is "lockdown: from". */
    public String input(String path) {
        List<String> parts = new ArrayList<>();
        JsonNode place = summary.request();
        String previous = "";
        for (String step : path.strip().replaceFirst("^/", "").split(path.contains("/") ? "/" : "\\.", -1)) {
            boolean isIndex = step.matches("\\d{1,9}");
            place = isIndex && place.isArray() ? place.path(Integer.parseInt(step)) : place.path(step);
            if (previous.equals("variants")) {
                parts.add(step);
            } else if (isIndex) {
                parts.add(place.path("name")
                        .asText((previous.matches("(?i).*interventions") ? "intervention " : "span ")
                                + (Integer.parseInt(step) + 1)));
            } else if (!step.matches("(?i)parameters|options|signals|study|variants|(add)?interventions")) {
                parts.add(key(step, parts.isEmpty() ? Figures::name : Figures::nameInSentence));
            }
            previous = step;
        }
        return parts.isEmpty() ? Figures.words(previous) : String.join(": ", parts);
    }

    private String key(String spelling, UnaryOperator<String> words) {
        Key known = model().parametersShape().child(spelling, MissingNode.getInstance());
        if (known == null) {
            return words.apply(spelling);
        }
        boolean isPeriod = model().parameter(known.name()).kind() == Parameter.Kind.PERIOD;
        return words.apply(known.name()) + (isPeriod && !known.name().endsWith("Days") ? " (days)" : "");
    }
}
