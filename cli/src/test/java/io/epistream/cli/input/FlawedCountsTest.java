package io.epistream.cli.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files with a wrong total, an absent row or the wrong kind of count. */
class FlawedCountsTest {
    /** One row a day from 2020-03-01, with none for an x. */
    private static String rows(String region, String counts) {
        String[] cells = counts.split(" ", -1);
        return IntStream.range(0, cells.length)
                .filter(i -> !cells[i].equals("x"))
                .mapToObj(i -> "~" + LocalDate.of(2020, 3, 1).plusDays(i) + "," + region + "," + cells[i])
                .collect(Collectors.joining());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        100 130 160 19 220 250 280    | 30 30 _ _ 30 30   | rise to 2020-03-05 is taken as missing
        100 130 160 1900 220 250 280  | 30 30 _ _ 30 30   | rise to 2020-03-04 is taken as missing
        100 130 160 0 0 0 280 310     | 30 30 _ _ _ _ 30  | falls on 2020-03-04
        100 130 1600 1630 220 250     | 30 _ _ _ 30       | falls on 2020-03-05
        500 530 560 390 420 450 480   | 30 30 _ 30 30 30  | falls on 2020-03-04
        100 130 160 NA 220 250        | 30 30 60/2 30     | each rise
        """)
    void aWrongTotalMakesNoCasesAndARevisionCostsOnlyItsFall(String totals, String rises, String note) {
        Read read = Read.text("date,area,total" + rows("A", totals), "--cumulative");
        assertThat(read.counts()).isEqualTo("2020-03-02: " + rises);
        assertThat(read.said()).contains(note).doesNotContain("since-last");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        50 60 70 80 | 40 50 x x   | --sum                  | 01: 90 110         | "B" on 2020-03-03 to 2020-03-04, so
        50 60 70 80 | 40 x 50 60  | --sum                  | 01: 90 _ 120 140   | "B" on 2020-03-02, so
        50 60 70 80 | 40 x 50 60  | --sum --absent zero    | 01: 90 60 120 140  | 4 counts
        50 60 70 80 | 4 x 6 9     | --sum --cumulative     | 02: 22/2 13        | "B" on 2020-03-02, so
        50 60 70 80 | x x 1 3     | --sum --cumulative     | 02: 10 11 12       | taken as no cases
        50 60 70 80 | x x 1 3     | --sum --absent missing | 03: 71 83          | taken as missing
        50 60 70 80 | x x 90 95   | --sum                  | 03: 160 175        | taken as missing
        5 6 7 8     | 1 x 2 x     | --sum                  | 01: 6 6 9 8        | taken as no cases
        0 6 7 8     | 1 x 2 1     | --sum                  | 01: 1 _ 9 9        | taken as missing
        """)
    void anAbsentRowIsZeroOnlyWhereThatIsLikely(String a, String b, String flags, String sums, String note) {
        Read read = Read.text("date,area,n" + rows("A", a) + rows("B", b), flags);
        assertThat(read.counts()).isEqualTo("2020-03-" + sums);
        assertThat(read.said()).contains(note);
    }

    @Test
    void regionsAreKnownByCodesAndBySeveralColumns() {
        String file = "date,code,sex,n" + rows("1,f", "30 30 30") + rows("1,m", "40 40 40") + rows("2,f", "50 x 50");
        assertThat(Read.text(file, "--sum --column n").counts()).isEqualTo("2020-03-01: 120 _ 120");
    }

    @Test
    void countsThatAreReadAsTotalsAreSaidToBe() {
        String deaths = "--set /study/observed/field=deaths";
        String advice = "--set /study/observed/field=newDeaths";
        String growing = "date,area,n" + rows("A", "1 2 4 9");
        assertThat(Read.text(growing, deaths).said()).contains("as running totals", advice);
        assertThat(Read.text("date,area,n" + rows("A", "1 4 2 9 7"), deaths).said())
                .contains("fall 2 times", advice);
        assertThat(Read.text(growing, deaths + " " + advice).said()).doesNotContain("running totals");
    }

    @Test
    void aGrowingLineListIsNotTakenForTotals() {
        String file = IntStream.rangeClosed(10, 25)
                .mapToObj(day -> ("~2020-03-" + day + ",f").repeat(day))
                .collect(Collectors.joining("", "onset,sex", ""));
        assertThat(Read.text(file, "").said()).contains("line list").doesNotContain("--cumulative");
    }

    @Test
    void weeksWithoutAYearGetAdviceThatWorks() {
        assertThatThrownBy(() -> Read.text("week,cases~1,20~2,65~3,150", ""))
                .hasMessageContainingAll("named year and week", "7, 14, 21");
        assertThat(Read.text("year,week,cases~2021,1,20~2021,2,65~2021,3,150", "")
                        .counts())
                .isEqualTo("2021-01-04: 20/7 65/7 150/7");
        assertThat(Read.text("day,cases~7,20~14,65~21,150", "").counts()).isEqualTo("day 1: 20/7 65/7 150/7");
    }
}
