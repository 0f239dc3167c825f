package io.epistream.bench.flusight;

import static io.epistream.simulation.numerics.IntervalScore.LEVELS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** A folder in the FluSight hub's layout. */
final class Archive {
    static final String BASELINE = "FluSight-baseline";
    static final String ENSEMBLE = "FluSight-ensemble";

    private static final String TARGET = "wk inc flu hosp";
    private static final Pattern DATED_CSV = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d).*\\.csv$");
    private static final CSVFormat CSV = CSVFormat.DEFAULT
            .builder()
            .setHeader()
            .setAllowMissingColumnNames(true)
            .get();

    /** Weekly counts by location and by the week's last day. */
    record Counts(Map<String, Map<LocalDate, Double>> byLocation) {
        /** NaN if the file has none. */
        double of(String location, LocalDate lastDate) {
            return byLocation.getOrDefault(location, Map.of()).getOrDefault(lastDate, Double.NaN);
        }
    }

    private final Path folder;
    private final NavigableMap<LocalDate, Path> countFiles;

    Archive(Path folder) throws IOException {
        this.folder = folder;
        countFiles = byDate(folder.resolve("auxiliary-data/target-data-archive"), "target-hospital-admissions");
    }

    /** Of every location but the nation, which is their sum. */
    SortedMap<String, Double> populations() throws IOException {
        SortedMap<String, Double> populations = new TreeMap<>();
        read(
                folder.resolve("auxiliary-data/locations.csv"),
                row -> populations.put(row.get("location"), Double.valueOf(row.get("population"))));
        populations.remove("US");
        return populations;
    }

    /** The dates with a forecast by the baseline and a file of counts up to the week before. */
    List<LocalDate> rounds() throws IOException {
        return forecastFiles(BASELINE).keySet().stream()
                .filter(round -> !filesOfTheWeekBefore(round).isEmpty())
                .toList();
    }

    Counts knownOn(LocalDate round) throws IOException {
        return counts(filesOfTheWeekBefore(round).firstEntry().getValue());
    }

    /** The latest file, in which counts have had the longest to be revised. */
    Counts truth() throws IOException {
        return counts(countFiles.lastEntry().getValue());
    }

    /** A team's quantiles at the hub's levels, wherever it gave them all. */
    Map<Cell, double[]> forecasts(String team, LocalDate round) throws IOException {
        Map<Cell, double[]> forecasts = new HashMap<>();
        Path file = forecastFiles(team).get(round);
        if (file != null) {
            read(file, row -> {
                int level = row.get("target").equals(TARGET)
                                && row.get("output_type").equals("quantile")
                        ? LEVELS.indexOf(Double.valueOf(row.get("output_type_id")))
                        : -1;
                if (level >= 0) {
                    Cell cell = new Cell(round, row.get("location"), Integer.parseInt(row.get("horizon")));
                    forecasts.computeIfAbsent(cell, first -> noQuantiles())[level] =
                            Double.parseDouble(row.get("value"));
                }
            });
        }
        forecasts.values().removeIf(quantiles -> Arrays.stream(quantiles).anyMatch(Double::isNaN));
        return forecasts;
    }

    private static double[] noQuantiles() {
        return LEVELS.stream().mapToDouble(level -> Double.NaN).toArray();
    }

    private NavigableMap<LocalDate, Path> filesOfTheWeekBefore(LocalDate round) {
        return countFiles.subMap(round.minusWeeks(1), true, round, false);
    }

    private NavigableMap<LocalDate, Path> forecastFiles(String team) throws IOException {
        return byDate(folder.resolve("model-output").resolve(team), team);
    }

    private static Counts counts(Path file) throws IOException {
        Map<String, Map<LocalDate, Double>> counts = new HashMap<>();
        read(file, row -> {
            if (!Set.of("", "NA").contains(row.get("value"))) {
                counts.computeIfAbsent(row.get("location"), first -> new HashMap<>())
                        .put(LocalDate.parse(row.get("date")), Double.valueOf(row.get("value")));
            }
        });
        return new Counts(counts);
    }

    private static NavigableMap<LocalDate, Path> byDate(Path folder, String inName) throws IOException {
        NavigableMap<LocalDate, Path> byDate = new TreeMap<>();
        if (Files.isDirectory(folder)) {
            try (Stream<Path> files = Files.list(folder)) {
                files.forEach(file -> {
                    String name = String.valueOf(file.getFileName());
                    Matcher date = DATED_CSV.matcher(name);
                    if (name.contains(inName) && date.find()) {
                        byDate.put(LocalDate.parse(date.group(1)), file);
                    }
                });
            }
        }
        if (byDate.isEmpty()) {
            throw new IllegalArgumentException(
                    folder + " has no dated CSV file of " + inName + ", as a FluSight folder does");
        }
        return byDate;
    }

    private static void read(Path file, Consumer<CSVRecord> eachRow) throws IOException {
        try (CSVParser rows = CSV.parse(Files.newBufferedReader(file))) {
            rows.forEach(eachRow);
        } catch (IllegalArgumentException unreadable) {
            throw new IllegalArgumentException(file + ": " + unreadable.getMessage(), unreadable);
        }
    }
}
