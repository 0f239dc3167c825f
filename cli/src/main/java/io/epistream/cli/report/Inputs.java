package io.epistream.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.view.Figures;
import io.epistream.cli.view.Table;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a request asked for, in words. */
final class Inputs {
    private static final int LONGEST_VALUE = 400;

    private final List<List<String>> rows = new ArrayList<>();

    private Inputs() {}

    static Table of(Summary summary) {
        Inputs inputs = new Inputs();
        JsonNode request = summary.request();
        Terms terms = new Terms(summary);
        Stream.of("startDate", "days")
                .filter(request::hasNonNull)
                .forEach(key -> inputs.add(Figures.words(key), request.path(key)));
        request.path("structure").forEachEntry((key, value) -> {
            if (key.equals("groups") || key.equals("regions")) {
                inputs.rows.add(List.of(
                        Figures.words(key),
                        Text.shorten(String.join(", ", value.findValuesAsText("name")), LONGEST_VALUE)));
            } else if (value.isValueNode() && request.path("structure").has("commuters")) {
                inputs.add(Figures.words(key), value);
            }
        });
        request.path("parameters").forEachEntry((name, value) -> {
            if (terms.model().isCustom()
                    || !value.equals(Json.number(terms.model().parameter(name).byDefault()))) {
                // A definition's names are told apart by their case.
                inputs.add(terms.model().isCustom() ? name : terms.input(name), value);
            }
        });
        request.path("options").forEachEntry((name, value) -> inputs.add(Figures.words(name), value));
        request.path("signals").forEachEntry((name, signal) -> inputs.add("Signal: " + name, signal));
        request.path("interventions").forEach(intervention -> inputs.add("Intervention", intervention));
        request.path("study").forEachEntry((key, value) -> {
            if (key.equals("variants")) {
                value.forEachEntry((name, patch) -> inputs.add("Variant: " + name, patch));
            } else {
                inputs.add("Study: " + Figures.inSentence(Figures.words(key)), value);
            }
        });
        summary.json().path("labels").forEachEntry((name, value) -> inputs.add("Label: " + name, value));
        return new Table(
                "Inputs", List.of("Input", "Value (parameters that are not listed have their defaults)"), inputs.rows);
    }

    private void add(String name, JsonNode value) {
        rows.add(List.of(name, Text.shorten(phrase(value), LONGEST_VALUE)));
    }

    /** "from 30, multiply (transmission factor 0.9)" */
    private static String phrase(JsonNode value) {
        if (value.isObject()) {
            return value.propertyStream()
                    .map(entry -> Figures.nameInSentence(entry.getKey()) + " "
                            + (entry.getValue().isContainerNode()
                                    ? "(" + phrase(entry.getValue()) + ")"
                                    : phrase(entry.getValue())))
                    .collect(Collectors.joining(", "));
        }
        if (value.isArray()) {
            return value.valueStream()
                    .map(Inputs::phrase)
                    .collect(Collectors.joining(value.path(0).isContainerNode() ? "; " : ", "));
        }
        return value.isNull() ? "none" : Figures.exact(value);
    }
}
