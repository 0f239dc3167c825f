package io.epistream.bench.flusight;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Forecasts every state on every date of a FluSight folder, and prints each season's score beside the hub's ensemble. */
@Command(name = "bench/run flusight")
public final class FluSightBench implements Callable<Integer> {
    @Parameters(paramLabel = "FOLDER", description = "A copy of the FluSight hub, or part of one.")
    private Path folder = Path.of("");

    @Option(names = "--request", paramLabel = "FILE", description = "In place of examples/flusight.json.")
    private Path requestFile = Path.of("examples/flusight.json");

    @Option(names = "--set", paramLabel = "PATH=JSON", description = "Changes the request, as in /study/noise=0.2.")
    private Map<String, String> changes = new LinkedHashMap<>();

    @Option(names = "--locations", split = ",", paramLabel = "CODE", description = "Only these, as in 06,36.")
    private List<String> onlyLocations = new ArrayList<>();

    @Option(names = "--rounds", split = ",", paramLabel = "DATE", description = "Only these reference dates.")
    private List<LocalDate> onlyRounds = new ArrayList<>();

    @Option(names = "--scores", paramLabel = "FILE", description = "Writes the score of each of our forecasts as CSV.")
    private @Nullable Path scoresFile;

    @Option(names = "--hub-only", description = "Scores the hub's ensemble, and makes no forecasts.")
    private boolean hubOnly;

    private final List<Scored> ensemble = new ArrayList<>();
    private final List<Scored> ours = new ArrayList<>();
    private final List<Attempt> attempts = new ArrayList<>();

    private FluSightBench() {}

    /** Returns the exit code. */
    public static int run(String... arguments) {
        return new CommandLine(new FluSightBench())
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof IllegalArgumentException || failure instanceof IOException)) {
                        throw failure;
                    }
                    System.err.println(failure);
                    return 2;
                })
                .execute(arguments);
    }

    @Override
    public Integer call() throws IOException {
        Archive archive = new Archive(folder);
        SortedMap<String, Double> populations = archive.populations();
        populations.keySet().retainAll(chosen(onlyLocations, populations.keySet()));
        Archive.Counts truth = archive.truth();
        Template template = hubOnly ? null : template();
        for (LocalDate round : chosen(onlyRounds, archive.rounds())) {
            Map<Cell, double[]> baseline = archive.forecasts(Archive.BASELINE, round);
            List<Cell> cells = populations.keySet().stream()
                    .flatMap(location ->
                            IntStream.range(0, Cell.HORIZONS).mapToObj(horizon -> new Cell(round, location, horizon)))
                    .filter(cell ->
                            baseline.containsKey(cell) && !Double.isNaN(truth.of(cell.location(), cell.lastDate())))
                    .toList();
            ensemble.addAll(score(cells, archive.forecasts(Archive.ENSEMBLE, round), baseline, truth));
            if (template != null) {
                // Where we give no forecast the baseline's stands in, so that failing on a hard week gains nothing.
                Map<Cell, double[]> forecasts = new HashMap<>(baseline);
                forecasts.putAll(forecast(template, round, populations, archive.knownOn(round)));
                ours.addAll(score(cells, forecasts, baseline, truth));
            }
        }
        print();
        if (scoresFile != null) {
            writeScores(scoresFile);
        }
        return attempts.stream().anyMatch(attempt -> attempt.forecasts().isEmpty()) ? 1 : 0;
    }

    private Template template() throws IOException {
        ScenarioRequest request = ScenarioRequest.fromJson(Files.readString(requestFile));
        for (Map.Entry<String, String> change : changes.entrySet()) {
            request = request.with(change.getKey(), Json.parse(change.getValue().getBytes(UTF_8)));
        }
        return new Template(request);
    }

    private static <T> List<T> chosen(List<T> asked, Collection<T> all) {
        if (!all.containsAll(asked)) {
            throw new IllegalArgumentException("the folder has " + all + ", so not all of " + asked);
        }
        return all.stream()
                .filter(one -> asked.isEmpty() || asked.contains(one))
                .toList();
    }

    private Map<Cell, double[]> forecast(
            Template template, LocalDate round, Map<String, Double> populations, Archive.Counts known) {
        List<Attempt> made = List.copyOf(populations.entrySet()).parallelStream()
                .map(place ->
                        Attempt.of(round, place.getKey(), template.at(round, place.getKey(), place.getValue(), known)))
                .toList();
        attempts.addAll(made);
        Map<Cell, double[]> forecasts = new HashMap<>();
        made.forEach(attempt -> forecasts.putAll(attempt.forecasts()));
        return forecasts;
    }

    private static List<Scored> score(
            List<Cell> cells, Map<Cell, double[]> forecasts, Map<Cell, double[]> baseline, Archive.Counts truth) {
        List<Scored> scored = new ArrayList<>();
        for (Cell cell : cells) {
            double[] quantiles = forecasts.get(cell);
            double[] against = baseline.get(cell);
            if (quantiles != null && against != null) {
                scored.add(Scored.of(cell, quantiles, against, truth.of(cell.location(), cell.lastDate())));
            }
        }
        return scored;
    }

    private void print() {
        System.out.println(
                "| Season | Forecast | Weeks scored | Score | By horizon, 0 to 3 | 50% held | 95% held |\n|---|---|---|---|---|---|---|");
        Stream.concat(rows("The hub's ensemble", ensemble), rows("Epistream", ours))
                .sorted()
                .forEach(System.out::println);
        double[] seconds =
                attempts.stream().mapToDouble(Attempt::seconds).sorted().toArray();
        if (seconds.length > 0) {
            System.out.printf(
                    Locale.ROOT,
                    "%nOne location's forecast took %.2f s of one core: the median of %d, with a mean of %.2f s and a longest of %.2f s.%n",
                    seconds[seconds.length / 2],
                    seconds.length,
                    attempts.stream().mapToDouble(Attempt::seconds).average().orElseThrow(),
                    seconds[seconds.length - 1]);
        }
        long failed = attempts.stream()
                .filter(attempt -> attempt.forecasts().isEmpty())
                .count();
        if (failed > 0) {
            System.out.printf("%d gave no forecast, and are scored as the baseline.%n", failed);
        }
    }

    private static Stream<String> rows(String team, List<Scored> all) {
        return all.stream()
                .collect(groupingBy(scored -> Season.of(scored.cell().round()), toList()))
                .entrySet()
                .stream()
                .map(season -> row(season.getKey(), team, season.getValue()));
    }

    private static String row(Season season, String team, List<Scored> all) {
        String byHorizon = IntStream.range(0, Cell.HORIZONS)
                .mapToObj(horizon -> all.stream()
                        .filter(scored -> scored.cell().horizon() == horizon)
                        .toList())
                .map(some -> String.format(Locale.ROOT, "%.2f", Scored.relativeScore(some)))
                .collect(joining(", "));
        return String.format(
                Locale.ROOT,
                "| %s | %s | %,d | %.3f | %s | %.1f%% | %.1f%% |",
                season,
                team,
                all.size(),
                Scored.relativeScore(all),
                byHorizon,
                100.0 * all.stream().filter(Scored::held50).count() / all.size(),
                100.0 * all.stream().filter(Scored::held95).count() / all.size());
    }

    private void writeScores(Path file) throws IOException {
        Stream<String> rows = ours.stream()
                .map(scored -> Stream.of(
                                scored.cell().round(),
                                scored.cell().location(),
                                scored.cell().horizon(),
                                scored.count(),
                                scored.median(),
                                scored.score(),
                                scored.baselineScore(),
                                scored.held50(),
                                scored.held95())
                        .map(String::valueOf)
                        .collect(joining(",")));
        Files.write(
                file,
                Stream.concat(Stream.of("round,location,horizon,count,median,score,baselineScore,held50,held95"), rows)
                        .toList());
    }
}
