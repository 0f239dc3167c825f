package io.epistream.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.Main;
import io.epistream.protocol.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One set of counts, which the model made from 20, 1.2 and 0.6, in each layout that offices publish. */
class PublishedCountsTest {
    private static final String FACTOR = "/parameters/transmissionFactor/0/value";

    private record Fitted(JsonNode result, String err) {
        double estimate(String path) {
            return result.path("estimates").path(path).path("value").asDouble();
        }
    }

    private static Fitted fit(String file, String flags) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        String[] arguments = Stream.concat(
                        Stream.of(
                                "run",
                                Read.sample("fit.json").toString(),
                                "--observed",
                                Read.sample(file).toString()),
                        Stream.of(("--format jsonl --set /study/starts=2 " + flags)
                                .strip()
                                .split(" ", -1)))
                .toArray(String[]::new);
        assertThat(Main.run(arguments, out, err)).as(err.toString(UTF_8)).isZero();
        String summary =
                out.toString(UTF_8).lines().reduce((before, last) -> last).orElseThrow();
        return new Fitted(Json.parse(summary.getBytes(UTF_8)).path("result"), err.toString(UTF_8));
    }

    /** The counts of clean.csv from one day to another, summed over periods that end on the given days. */
    private static String sums(int firstDay, IntStream lastDays) throws IOException {
        int[] daily = Files.readAllLines(Read.sample("clean.csv")).stream()
                .skip(1)
                .mapToInt(line -> Integer.parseInt(line.substring(line.indexOf(',') + 1)))
                .toArray();
        StringBuilder text = new StringBuilder(LocalDate.of(2021, 1, 3).plusDays(firstDay) + ":");
        int first = firstDay;
        for (int last : lastDays.toArray()) {
            text.append(' ')
                    .append(Arrays.stream(daily, first - 1, last).sum())
                    .append(last == first ? "" : "/" + (last - first + 1));
            first = last + 1;
        }
        return text.toString();
    }

    private static String counts(String file, String flags) {
        return Read.file(Read.sample(file), flags).counts();
    }

    @ParameterizedTest
    @CsvSource({
        "weekly.csv,--date-marks start",
        "weekly-starts.csv,--date-marks end",
        "year-week.csv,--weeks mmwr",
        "weekly-blanks.csv,--period day",
        "weekly-zeros.csv,--period day"
    })
    void weeklyFilesGiveTheWeeksSums(String file, String flag) throws IOException {
        Read read = Read.file(Read.sample(file), "");
        assertThat(read.counts()).isEqualTo(sums(1, IntStream.rangeClosed(1, 16).map(week -> 7 * week)));
        assertThat(read.said()).contains(flag);
    }

    @Test
    void otherLayoutsGiveTheSameDays() throws IOException {
        String days = sums(1, IntStream.rangeClosed(1, 112));
        assertThat(List.of("clean.csv", "ymd-columns.csv", "workbook.xlsx"))
                .allSatisfy(file -> assertThat(counts(file, "")).isEqualTo(days));
        assertThat(counts("day-numbers.txt", "")).isEqualTo(days.replace("2021-01-04", "day 1"));
        assertThat(counts("suppressed.csv", "")).isEqualTo(days.replaceAll(" [1-9]\\b", " _"));
        assertThat(counts("line-list.csv", "")).isEqualTo(sums(7, IntStream.rangeClosed(7, 28)));
        assertThat(counts("dates-as-columns.csv", "--cumulative --where Country=Northland"))
                .isEqualTo(sums(2, IntStream.rangeClosed(2, 112)));
    }

    @Test
    void unevenReportsEachGetTheirOwnPeriod() throws IOException {
        assertThat(counts("daily-then-weekly.csv", ""))
                .isEqualTo(sums(1, IntStream.rangeClosed(1, 112).filter(day -> day <= 56 || day % 7 == 0)));
        assertThat(counts("totals-now-and-then.csv", "--cumulative"))
                .isEqualTo(sums(
                        2,
                        IntStream.rangeClosed(2, 112)
                                .filter(day -> Set.of(1, 5, 6).contains(day % 9) || day == 112)));
    }

    @ParameterizedTest
    @CsvSource({"clean.csv,''", "weekly.csv,''", "daily-then-weekly.csv,''", "totals-now-and-then.csv,--cumulative"})
    void daysWeeksAndRunningTotalsFitAlike(String file, String flags) {
        Fitted fitted = fit(file, flags);
        assertThat(fitted.estimate("initialInfected")).isCloseTo(17.3, within(0.5));
        assertThat(fitted.estimate("infectiousCapacity")).isCloseTo(1.209, within(0.004));
        assertThat(fitted.estimate(FACTOR)).isCloseTo(0.595, within(0.004));
    }

    @Test
    void withoutAStartDateTheRunStartsInTimeForTheFirstCount() {
        Fitted fitted = fit("clean.csv", "--from 2021-01-25 --set startDate=null");
        assertThat(fitted.result().path("deviance").asDouble()).isCloseTo(91, within(1.0));
        assertThat(fitted.err()).contains("day 1 is 2021-01-05", "--set startDate=");
    }

    @ParameterizedTest
    @CsvSource({
        "'',2021-01-04",
        "--from 2021-01-25 --set model=sirvvd,2021-01-25",
        "--from 2021-01-25 --set latentPeriod=8,2021-01-02"
    })
    void theStartMovesOnlyAsFarAsTheModelNeeds(String flags, String start) {
        assertThat(Read.file(Read.sample("clean.csv"), "--set startDate=null " + flags)
                        .request()
                        .path("startDate")
                        .asText())
                .isEqualTo(start);
    }
}
