package io.epistream.cli.view;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.Run;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.protocol.result.Saving;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables that sum up a result, the most important first. */
public final class Tables {
    private static final int MOST_RUNS_LISTED = 1000;
    private static final List<String> OUTCOMES =
            List.of("peakInfected", "peakInfectedDay", "totalInfections", "totalDeaths", "endDay", "waveCount");
    private static final List<String> DOSE_OUTCOMES =
            List.of("targetDose2Rate", "vaccinationVerdict", "peakInfected", "totalInfections", "totalDeaths");

    private final Results results;
    private final JsonNode result;
    private final JsonNode study;

    private Tables(Results results) {
        this.results = results;
        result = results.summary().result();
        study = results.summary().request().path("study");
    }

    public static List<Table> of(Results results) {
        if (results.summary().status() != Status.SUCCEEDED) {
            return List.of();
        }
        Tables tables = new Tables(results);
        return switch (studyOf(results)) {
            case "" -> List.of(Headlines.of("", results.summary().outcome()));
            case "compare" -> List.of(tables.variants());
            case "threshold" -> List.of(tables.crossings());
            case "vaccinationPlan" -> tables.plan();
            case "ensemble" -> tables.quantiles();
            case "sensitivity" -> tables.indices();
            case "fit" -> tables.estimates();
            default -> List.of(tables.runs());
        };
    }

    /** Empty for a single run. */
    public static String studyOf(Results results) {
        return results.summary().request().at("/study/type").asText();
    }

    /** The model and the kind of study, or what went wrong. */
    public static String caption(Results results) {
        Summary summary = results.summary();
        if (summary.status() != Status.SUCCEEDED) {
            return summary.status().toString();
        }
        return summary.json().path("model").asText() + " model"
                + (studyOf(results).isEmpty() ? "" : ", " + studyOf(results));
    }

    /** The outcomes that a study's table shows. */
    public static List<String> outcomesOf(Results results) {
        return results.summary().json().path("model").asText().equals(Sirvvd.SPEC.name()) ? DOSE_OUTCOMES : OUTCOMES;
    }

    private Table runs() {
        List<Run> runs = results.runs().limit(MOST_RUNS_LISTED).toList();
        List<String> paths =
                runs.get(0).settings().propertyStream().map(Map.Entry::getKey).toList();
        long count = results.summary().runRecords();
        String title = Text.count(count) + " runs"
                + (count > runs.size()
                        ? "; the first " + Text.count(runs.size()) + " are listed, and --format csv gives them all"
                        : "");
        return new Table(
                title,
                join(paths.stream(), outcomesOf(results).stream()),
                runs.stream()
                        .map(run -> join(
                                run.settings().valueStream().map(Figures::exact),
                                run.errors().isEmpty()
                                        ? cells(run.outcome(), outcomesOf(results))
                                        : Stream.of("invalid: " + run.errors().get(0))))
                        .toList());
    }

    private Table variants() {
        List<String> shown = List.of("peakInfected", "peakInfectedDay", "totalInfections", "totalDeaths");
        List<String> savings = Stream.of(Saving.values()).map(Saving::key).toList();
        return new Table(
                "",
                join(Stream.of("variant"), Stream.concat(shown.stream(), savings.stream())),
                result.path("variants")
                        .propertyStream()
                        .map(variant -> join(
                                Stream.of(variant.getKey()),
                                variant.getValue().has("outcome")
                                        ? Stream.concat(
                                                cells(variant.getValue().path("outcome"), shown),
                                                cells(variant.getValue(), savings))
                                        : Stream.of("invalid: "
                                                + variant.getValue()
                                                        .at("/errors/0/message")
                                                        .asText())))
                        .toList());
    }

    private Table crossings() {
        String condition = study.path("outcome").asText() + " is "
                + Stream.of("above", "below")
                        .filter(study::has)
                        .map(side -> side + " " + Figures.exact(study.path(side)))
                        .collect(Collectors.joining(" and "));
        String path = study.path("path").asText();
        if (result.path("crossings").isEmpty()) {
            return new Table(
                    "Whether %s is the same for every %s that was tried".formatted(condition, path),
                    List.of(),
                    List.of());
        }
        return new Table(
                "Where it changes whether " + condition,
                List.of(path + " before", "after", "it holds"),
                result.path("crossings")
                        .valueStream()
                        .map(crossing -> List.of(
                                Figures.exact(crossing.path("before")),
                                Figures.exact(crossing.path("after")),
                                crossing.path("holdsBefore").asBoolean() ? "before" : "after"))
                        .toList());
    }

    private List<Table> plan() {
        List<String> shown = List.of("totalVaccinated", "peakInfected", "totalInfections", "totalDeaths", "endDay");
        return List.of(
                new Table(
                        "",
                        List.of(),
                        List.of(
                                List.of(
                                        "Expedient herd immunity threshold",
                                        Figures.of(result.path("expedientHerdImmunityThreshold"))),
                                List.of(
                                        "Vaccination can stop after",
                                        result.path("stopDay").isNumber()
                                                ? Figures.day(result, "stopDay")
                                                : "no day of this run"))),
                new Table(
                        "",
                        join(Stream.of("plan"), shown.stream()),
                        Stream.of("unvaccinated", "stopped", "asRequested")
                                .map(name -> join(Stream.of(name), cells(result.path(name), shown)))
                                .toList()));
    }

    private List<Table> quantiles() {
        List<String> levels = result.at("/quantiles/peakInfected")
                .propertyStream()
                .map(Map.Entry::getKey)
                .toList();
        List<String> header = join(Stream.of("quantile"), levels.stream());
        List<Table> tables = new ArrayList<>();
        tables.add(new Table(
                "Over " + Figures.of(result.path("runs")) + " runs",
                header,
                outcomesOf(results).stream()
                        .filter(result.path("quantiles")::has)
                        .map(name -> join(
                                Stream.of(name), cells(result.path("quantiles").path(name), levels)))
                        .toList()));
        result.path("variants")
                .forEachEntry((name, variant) -> tables.add(new Table(
                        "What " + name + " averts",
                        header,
                        Stream.of(Saving.values())
                                .map(saving -> join(Stream.of(saving.key()), cells(variant.path(saving.key()), levels)))
                                .toList())));
        return tables;
    }

    private List<Table> indices() {
        return result.path("indices")
                .propertyStream()
                .map(outcome -> new Table(
                        "Share of the variance of " + outcome.getKey(),
                        List.of("input", "first order", "95% interval", "total", "95% interval"),
                        outcome.getValue()
                                .propertyStream()
                                .map(input -> join(
                                        Stream.of(input.getKey()),
                                        Stream.concat(
                                                interval(input.getValue().path("firstOrder"), Tables::share),
                                                interval(input.getValue().path("total"), Tables::share))))
                                .toList()))
                .toList();
    }

    private List<Table> estimates() {
        return List.of(
                new Table(
                        "",
                        List.of("input", "estimate", "95% interval"),
                        result.path("estimates")
                                .propertyStream()
                                .map(input -> join(Stream.of(input.getKey()), interval(input.getValue(), Figures::of)))
                                .toList()),
                new Table(
                        "",
                        List.of(),
                        List.of(
                                List.of(
                                        "Deviance",
                                        String.format(
                                                Locale.ROOT,
                                                "%,.1f over %s counts",
                                                result.path("deviance").asDouble(),
                                                result.path("observations"))),
                                List.of("R²", Figures.of(result.path("rSquared"))))),
                Headlines.of("The best fit", result.path("outcome")));
    }

    private static String share(JsonNode value) {
        return value.isNumber() ? String.format(Locale.ROOT, "%.3f", value.asDouble()) : Figures.of(value);
    }

    private static Stream<String> interval(JsonNode estimate, Function<JsonNode, String> figure) {
        return Stream.of(
                figure.apply(estimate.path("value")),
                figure.apply(estimate.path("low")) + " to " + figure.apply(estimate.path("high")));
    }

    private static Stream<String> cells(JsonNode object, List<String> keys) {
        return keys.stream().map(key -> Figures.of(object.path(key)));
    }

    private static List<String> join(Stream<String> first, Stream<String> rest) {
        return Stream.concat(first, rest).toList();
    }
}
