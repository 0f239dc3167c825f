package io.epistream.cli.format;

import static io.epistream.cli.format.HubverseRequests.WEEK;
import static io.epistream.cli.format.HubverseRequests.refusal;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.view.Line;
import io.epistream.cli.view.Terms;
import io.epistream.protocol.Results;
import io.epistream.protocol.Status;
import io.epistream.protocol.Summary;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.json.Unicode;
import io.epistream.protocol.model.Field;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.Output;
import io.epistream.protocol.request.Reading;
import io.epistream.protocol.request.Request;
import io.epistream.protocol.request.RequestEditor;
import io.epistream.protocol.request.RequestReader;
import io.epistream.protocol.result.EnsembleResult;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.result.Result;
import io.epistream.protocol.study.Ensemble;
import io.epistream.protocol.study.StudyTypes;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The long table of forecast hubs. Horizon h is days 7h − 6 to 7h, dated by its last day; a part of a week is left out.
 * Nothing is written until every result is known to fit.
 */
final class HubversePrinter implements Printer {
    private static final List<String> HEADER = List.of(
            "origin_date",
            "scenario_id",
            "location",
            "target",
            "horizon",
            "target_date",
            "output_type",
            "output_type_id",
            "value");
    /** Rounding is worth a word once it can move a week by this share of its sum, and by this much of a person. */
    private static final double NOTABLE_ERROR = 0.01;

    private final Writer out;
    private final Consumer<String> notes;
    /** How each request wanted its numbers, before it was made to send every digit. */
    private final Map<Origin, Output> asked = new HashMap<>();

    private final List<Weeks> all = new ArrayList<>();

    HubversePrinter(Writer out, Consumer<String> notes) {
        this.out = out;
        this.notes = notes;
    }

    @Override
    public byte[] prepare(byte[] bytes, Origin origin, Limits limits) {
        Reading reading = new RequestReader(limits).read(origin.source(), null, bytes);
        Request request = reading.request();
        if (request == null) {
            return bytes;
        }
        Optional<String> obstacle = HubverseRequests.obstacle(request);
        if (obstacle.isPresent()) {
            throw refusal(reading.id(), obstacle.get());
        }
        String text = HubverseRequests.sumsRoundedDays(request) ? Unicode.decode(bytes) : null;
        RequestEditor editor = text == null ? null : RequestEditor.open(text);
        if (editor == null) {
            return bytes;
        }
        editor.set("/output/decimals", Json.text("full"));
        byte[] edited = editor.toString().getBytes(UTF_8);
        if (edited.length > limits.requestBytes()) {
            return bytes;
        }
        asked.put(origin, request.output());
        return edited;
    }

    @Override
    public void print(Results results, Origin origin) {
        Summary summary = results.summary();
        if (summary.status() != Status.SUCCEEDED) {
            return;
        }
        Result result = StudyTypes.resultOf(summary);
        String location = summary.json().at("/labels/location").asText("all");
        if (result instanceof ForecastResult forecast) {
            all.addAll(ForecastWeeks.of(summary, forecast, location));
            return;
        }
        if (summary.dailyRecords() == 0) {
            throw refusal(summary.id(), HubverseRequests.NO_DAYS);
        }
        Terms terms = new Terms(summary);
        Output rounding = asked.get(origin);
        double leastSum = Double.POSITIVE_INFINITY;
        for (Line line : Line.of(results, Integer.MAX_VALUE)) {
            LocalDate start = line.startDate();
            if (start == null) {
                throw refusal(summary.id(), HubverseRequests.NO_DATES);
            }
            String scenario = summary.id() + (line.name().isEmpty() ? "" : "/" + line.name());
            for (String name : line.fields()) {
                Field field = terms.field(name);
                double[] days = line.values(name);
                if (days.length < WEEK) {
                    throw refusal(summary.id(), HubverseRequests.TOO_SHORT);
                }
                List<Double> weeks;
                if (field.kind() != Field.Kind.FLOW) {
                    weeks = IntStream.rangeClosed(1, days.length / WEEK)
                            .mapToObj(week -> days[WEEK * week - 1])
                            .toList();
                } else if (result instanceof EnsembleResult ensemble) {
                    if (!line.part().isEmpty()) {
                        throw refusal(summary.id(), HubverseRequests.NO_WEEKS_BY_PART);
                    }
                    weeks = weeklyQuantile(ensemble, line, name)
                            .orElseThrow(() -> refusal(summary.id(), HubverseRequests.TOO_MANY_QUANTILES));
                } else {
                    weeks = sums(days);
                    leastSum = Math.min(leastSum, Collections.min(weeks));
                }
                all.add(new Weeks(
                        start,
                        scenario,
                        requireNonNullElse(line.region(), location),
                        line.group(),
                        name,
                        line.quantile(),
                        rounding == null ? weeks : round(weeks, rounding.decimalsOf(field))));
            }
        }
        noteRounding(summary, leastSum);
    }

    /** The sum of daily quantiles is not the quantile of the sums, so the ensemble sends these itself. */
    private static Optional<List<Double>> weeklyQuantile(EnsembleResult ensemble, Line line, String field) {
        Map<String, EnsembleResult.Entry> variants = requireNonNullElse(ensemble.variants(), Map.of());
        EnsembleResult.Entry variant = variants.get(line.name());
        return Optional.ofNullable(variant == null ? ensemble.weekly() : variant.weekly())
                .map(byField -> byField.get(field))
                .map(byLevel -> byLevel.get(Ensemble.keyOf(requireNonNull(line.quantile()))));
    }

    /** Days that were rounded in decimal would, added as doubles, bring back digits that mean nothing. */
    private static List<Double> sums(double[] days) {
        return IntStream.range(0, days.length / WEEK)
                .mapToObj(week -> Arrays.stream(days, WEEK * week, WEEK * (week + 1))
                        .mapToObj(BigDecimal::valueOf)
                        .reduce(BigDecimal.ZERO, BigDecimal::add)
                        .doubleValue())
                .toList();
    }

    private static List<Double> round(List<Double> values, int decimals) {
        return values.stream()
                .map(value -> Double.isFinite(value)
                        ? new BigDecimal(value)
                                .setScale(decimals, RoundingMode.HALF_UP)
                                .doubleValue()
                        : value)
                .toList();
    }

    private void noteRounding(Summary summary, double leastSum) {
        JsonNode decimals = summary.request().at("/output/decimals");
        double error = decimals.isNumber() ? WEEK * 0.5 / Math.pow(10, decimals.asInt()) : 0;
        if (error >= NOTABLE_ERROR * Math.max(1, leastSum)) {
            notes.accept(
                    "%s: warning: its days were rounded to %d decimals, so a week's sum may be off by up to %s; `run` or `submit` it with --format hubverse to sum them unrounded"
                            .formatted(summary.id(), decimals.asInt(), Text.number(error)));
        }
    }

    @Override
    public void finish() throws IOException {
        boolean hasGroups = all.stream().anyMatch(weeks -> weeks.group() != null);
        if (!all.isEmpty()) {
            CsvCells.write(
                    out, Stream.concat(HEADER.stream(), Stream.of("group").filter(column -> hasGroups)));
        }
        for (Weeks weeks : all) {
            Double quantile = weeks.quantile();
            for (int horizon = 1; horizon <= weeks.values().size(); horizon++) {
                double value = weeks.values().get(horizon - 1);
                if (Double.isFinite(value)) {
                    CsvCells.write(
                            out,
                            Stream.concat(
                                    Stream.<Object>of(
                                            weeks.start(),
                                            weeks.scenario(),
                                            weeks.location(),
                                            weeks.target(),
                                            horizon,
                                            weeks.start().plusWeeks(horizon).minusDays(1),
                                            quantile == null ? "mean" : "quantile",
                                            quantile == null ? "NA" : quantile,
                                            value),
                                    Stream.of(requireNonNullElse(weeks.group(), "all"))
                                            .filter(cell -> hasGroups)));
                }
            }
        }
    }
}
