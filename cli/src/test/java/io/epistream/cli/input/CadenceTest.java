package io.epistream.cli.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Seeded series, each saved in the ways that offices save them. */
class CadenceTest {
    private static final LocalDate MONDAY = LocalDate.of(2021, 1, 4);

    private static String file(int days, IntFunction<Object> cell) {
        return IntStream.range(0, days)
                .mapToObj(day -> MONDAY.plusDays(day) + "," + cell.apply(day))
                .collect(Collectors.joining("\n"));
    }

    private static String daily(int[] counts) {
        return MONDAY + ": " + Arrays.stream(counts).mapToObj(String::valueOf).collect(Collectors.joining(" "));
    }

    @Test
    void sparseDailyCountsAndWeekendZerosStayDaily() {
        Random random = new Random(1);
        for (int trial = 0; trial < 40; trial++) {
            double chance = 0.05 + 0.3 * random.nextDouble();
            int[] counts = IntStream.range(0, 140)
                    .map(day -> day < 90
                            ? (random.nextDouble() < chance ? 1 + random.nextInt(3) : 0)
                            : (day % 7 >= 5 ? 0 : 100 + random.nextInt(40)))
                    .toArray();
            Read read = Read.text(file(counts.length, day -> counts[day]), "");
            assertThat(read.counts()).isEqualTo(daily(counts));
            assertThat(read.said()).doesNotContain("weekly");
        }
    }

    @Test
    void aChangeToWeeklyReportsIsFoundOnAnyDayAndLosesNoCase() {
        Random random = new Random(2);
        for (int trial = 0; trial < 14; trial++) {
            int change = 10 + trial;
            int[] counts = random.ints(change + 28 + trial % 5, 5, 90).toArray();
            IntUnaryOperator totalTo = day -> Arrays.stream(counts, 0, day + 1).sum();
            IntUnaryOperator lastReport = day -> day < change ? day : day - (day - change + 1) % 7;
            IntUnaryOperator week = day -> totalTo.applyAsInt(day) - totalTo.applyAsInt(day - 7);
            String expected = daily(Arrays.copyOf(counts, change))
                    + IntStream.range(0, 4)
                            .mapToObj(i -> " " + week.applyAsInt(change + 7 * i + 6) + "/7")
                            .collect(Collectors.joining());
            for (String filler : List.of("", "0")) {
                Read read = Read.text(
                        file(
                                counts.length,
                                day -> day < change
                                        ? counts[day]
                                        : lastReport.applyAsInt(day) == day ? week.applyAsInt(day) : filler),
                        "");
                assertThat(read.counts()).isEqualTo(expected);
                assertThat(read.said()).contains("4 counts from " + MONDAY.plusDays(change), "--period day");
            }
            String totals = MONDAY.minusDays(1) + ",0\n"
                    + file(counts.length, day -> totalTo.applyAsInt(lastReport.applyAsInt(day)));
            assertThat(Read.text(totals, "--cumulative").counts()).isEqualTo(expected);
        }
    }

    @Test
    void weeksWithoutCasesAreZerosAndDailyReportsCanResume() {
        Map<Integer, Integer> reports = Map.of(13, 20, 20, 30, 27, 40, 41, 9, 42, 2, 43, 1);
        assertThat(Read.text(file(45, day -> reports.getOrDefault(day, 0)), "").counts())
                .isEqualTo("2021-01-04: 0/7 20/7 30/7 40/7 0/7 9/7 2 1 0");
    }

    @Test
    void smallWeeklyCountsAreKnownByTheirWeekday() {
        String text = file(70, day -> day % 7 == 6 && day % 21 != 20 ? 1 : 0);
        assertThat(Read.text(text, "").counts()).isEqualTo("2021-01-04:" + " 1/7 1/7 0/7".repeat(3) + " 1/7");
    }

    @Test
    void aMondayThatMakesUpForTheWeekendIsPointedOut() {
        String text = file(9, day -> day == 5 || day == 6 ? 0 : day == 7 ? 300 : 100);
        assertThat(Read.text(text, "").said()).contains("2021-01-11", "--period since-last");
        assertThat(Read.text(text, "--period since-last").counts()).isEqualTo("2021-01-05: 100 100 100 100 300/3 100");
    }
}
