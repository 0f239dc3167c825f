package io.epistream.cli.observed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epistream.protocol.json.DateOrder;
import io.epistream.protocol.json.DecimalMark;
import io.epistream.worker.settings.UsageError;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaseFileTest {
    private static final double NONE = Double.NaN;

    private final List<String> notes = new ArrayList<>();

    private static CaseFile.Choices choices(
            String column, Map<String, String> where, boolean isCumulative, DateOrder order, DecimalMark mark) {
        return new CaseFile.Choices(column, null, where, isCumulative, true, null, null, order, mark, null);
    }

    private CaseFile.Daily read(String text, CaseFile.Choices choices) {
        return CaseFile.read("cases.csv", text.getBytes(UTF_8), choices, notes::add);
    }

    private CaseFile.Daily read(String text) {
        return read(text, choices(null, Map.of(), false, null, null));
    }

    private static CaseFile.Daily from12March(Double... values) {
        return new CaseFile.Daily(LocalDate.of(2020, 3, 12), List.of(values));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "date,cases\n2020-03-12,987\n2020-03-13,1234\n2020-03-15,5",
                "2020-03-12,987\r2020-03-13,1234\r2020-03-15,5\r",
                "\uFEFF日付,陽性者数\r\n2020/3/12,987\r\n2020/3/13,\"1,234\"\r\n2020/3/14,-\r\n2020/3/15,５\r\n",
                "sep=;\nFälle, Stand 16.03.2020\n\nDatum;Fälle;\n12.03.2020;987;\n13.03.2020;1.234;\n;;\n15.03.2020;5;\n",
                "Updated,2020-03-16\nday,n\n3/15/20,5\n3/14/20,NA\n3/13/20,1234.0\n3/12/20,987\nTotal,2226\nSource: the ministry",
                "cas\tjour\n987,0\t12/03/2020\n1\u202f234,0\t13/03/2020\n5,0\t15/03/2020",
                ",date,region,cases\n0,12 Mar 2020,North,987\n1,13 Mar 2020,North,1234\n2,15 Mar 2020,North,5",
                "date,cases\n20200312, 987 \ndate,cases\n20200313,1234\n20200315,5",
                "date,cases\n2020-03-12T00:00:00Z,987\n2020-03-13T00:00:00Z,1234\n2020-03-15T00:00:00Z,5"
            })
    void anOrdinaryFileNeedsNoFlags(String text) {
        assertThat(read(text)).isEqualTo(from12March(987.0, 1234.0, NONE, 5.0));
    }

    @ParameterizedTest
    @CsvSource({"Shift_JIS,陽性者数,東京都", "windows-1252,Décès,Réunion", "UTF-16,Случаи,Москва", "UTF-16LE,Fälle,Köln"})
    void namesCanBeChosenInAnyUsualEncoding(String encoding, String column, String region) {
        String text = "date\tarea\t%s\tother\n2020-03-12\t%s\t7\t1\n2020-03-12\tx\t8\t2\n".formatted(column, region);
        assertThat(CaseFile.read(
                        "cases.csv",
                        text.getBytes(Charset.forName(encoding)),
                        choices(column, Map.of("Area", region), false, null, null),
                        notes::add))
                .isEqualTo(from12March(7.0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            d,n~01/03/2020,1~02/03/2020,2 | --date-order dmy or --date-order mdy
            d,n~13/03/2020,1~03/14/2020,2 | line 3: "03/14/2020" is not a date
            d,n~2020-02-30,1~2020-03-01,2~2020-03-02,2 | line 2: "2020-02-30"
            d,n~2020-03-01,1~2020-03-32,2~2020-03-03,2 | line 3: "2020-03-32"
            d,n~2020-03-01,1~,2~2020-03-03,2 | line 3
            d;n~2020-03-01;1,234~2020-03-02;2,345 | --decimal-mark
            d,n~2020-03-01,1,234~2020-03-02,900 | line 2: it has more cells
            d,n~2020-03-01,7~2020-03-02,<5 | line 3: "<5" is not a number
            d,n~2020-03-01,1~2020-03-02,"2~2020-03-03,3 | never closed
            d,cases,deaths~2020-03-01,1,0 | "cases", "deaths"; choose one with --column
            onset,report,n~2020-03-01,2020-03-05,1 | --date-column
            d,area,n~2020-03-01,North,1~2020-03-01,South,2 | --where "area=North"
            d,n~2020-03-01,70~2020-03-08,60~2020-03-15,90 | 7 or more days apart
            d,n~43891,1~43892,2 | no column holds dates
            `` | no column holds dates
            """)
    void whatCouldBeMisreadIsRefusedWithItsCause(String text, String cause) {
        assertThatThrownBy(() -> read(text.replace('~', '\n')))
                .isInstanceOf(UsageError.class)
                .hasMessageStartingWith("cases.csv: ")
                .hasMessageContaining(cause);
    }

    @Test
    void flagsSettleWhatTheColumnDoesNot() {
        assertThat(read("d;n\n12/03/2020;1,234", choices(null, Map.of(), false, DateOrder.DMY, DecimalMark.COMMA)))
                .isEqualTo(from12March(1.234));
    }

    @Test
    void runningTotalsBecomeDailyCountsAndAFallIsWarnedOf() {
        String text = "d,n\n2020-03-11,10\n2020-03-12,15\n2020-03-13,14\n2020-03-14,20\n2020-03-16,30\n2020-03-17,31";
        assertThat(read(text, choices(null, Map.of(), true, null, null)))
                .isEqualTo(from12March(5.0, NONE, 6.0, NONE, NONE, 1.0));
        assertThat(notes).anyMatch(note -> note.contains("falls on 2020-03-13"));
    }

    @Test
    void runningTotalsWithoutTheFlagAreWarnedOf() {
        read(IntStream.rangeClosed(10, 30)
                .mapToObj(day -> "2020-03-" + day + "," + day)
                .collect(Collectors.joining("\n")));
        assertThat(notes).anyMatch(note -> note.contains("--cumulative"));
    }
}
