package io.epistream.cli.input;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epistream.worker.settings.UsageError;
import java.nio.charset.Charset;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaseFileTest {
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
        assertThat(Read.text(text, "").counts()).isEqualTo("2020-03-12: 987 1234 _ 5");
    }

    @ParameterizedTest
    @CsvSource({
        "Shift_JIS,陽性者数,東京都",
        "windows-1252,Décès,Réunion",
        "UTF-16,Случаи,Москва",
        "UTF-16LE,Fälle,Köln",
        "UTF-32,Fälle,Köln"
    })
    void namesCanBeChosenInAnyUsualEncoding(String encoding, String column, String region) {
        String text = "date\tarea\t%s\tother\n2020-03-12\t%s\t7\t1\n2020-03-12\tx\t8\t2\n".formatted(column, region);
        assertThat(Read.bytes(
                                text.getBytes(Charset.forName(encoding)),
                                "--column " + column + " --where Area=" + region)
                        .counts())
                .isEqualTo("2020-03-12: 7");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', emptyValue = "", textBlock = """
            d;n~12/03/2020;1,234 | --date-order dmy --decimal-mark comma | 2020-03-12: 1.234 | 1 counts
            d,n~2020-03-01,7~2020-03-02,<5~2020-03-03,*~2020-03-04,1-4~2020-03-05,9 | | 2020-03-01: 7 _ _ _ 9 | "<5" on line 3
            year_week,n~2020-53,5~2021-01,6 | | 2020-12-28: 5/7 6/7 | --weeks mmwr
            year_week,n~2020-53,5~2021-01,6 | --weeks mmwr | 2020-12-27: 5/7 6/7 | 2 weekly
            epiweek,n~202101,5~202103,6 | | 2021-01-03: 5/7 _/7 6/7 | MMWR
            YEAR,WEEK,n~2014,53,5~2015,1,6 | | 2014-12-28: 5/7 6/7 | MMWR
            Jahr;KW;n~2015;1;5~2015;2;6 | | 2014-12-29: 5/7 6/7 | ISO
            as of,MMWR Year,MMWR Week,n~2021-05-01,2021,1,5~2021-05-01,2021,2,6~2021-05-01,2021,3,7 | | 2021-01-03: 5/7 6/7 7/7 | MMWR
            ISO_YEAR,ISO_WEEK,MMWR_YEAR,MMWR_WEEK,n~2014,52,2014,52,5~2015,1,2014,53,6 | --date-column MMWR_WEEK --column n | 2014-12-21: 5/7 6/7 | MMWR
            年,週,n~2021,1,5~2021,2,6 | | 2021-01-04: 5/7 6/7 | ISO
            Week,n~2023/5/8~~2023/5/14,5~2023/5/15~~2023/5/21,6 | | 2023-05-08: 5/7 6/7 | 2 weekly
            updated,start_date,end_date,n~2023-01-19,2023-01-12,2023-01-18,5~2023-01-23,2023-01-19,2023-01-22,6 | | 2023-01-12: 5/7 6/4 | 2 counts
            date,n~2021-01-09,5~2021-01-16,0~2021-01-23,6 | | 2021-01-03: 5/7 0/7 6/7 | --date-marks start
            date,n~2021-01-09,5~2021-01-16,6 | --date-marks start | 2021-01-09: 5/7 6/7 | starts its week
            Week commencing,n~2021-01-04,5~2021-01-11,6 | | 2021-01-04: 5/7 6/7 | --date-marks end
            week_start,n~(date),(people)~2021-01-04,5~2021-01-11,6 | | 2021-01-04: 5/7 6/7 | starts its week
            year,month,day,n~2.021E+03,1.0,4,5~2021,Jan,5,6 | | 2021-01-04: 5 6 | 2 counts
            id,onset,days~1,2020-03-01,4~2,2020-03-01,9~3,2020-03-01,2 | --line-list | 2020-03-01: 3 | "onset"
            date,n~2021-01-09,5~2021-01-16,6 | --period day | 2021-01-09: 5 _ _ _ _ _ _ 6 | days missing: 6
            date,n~2021-01-09,5~2021-01-16,6~2021-01-23,7 | --from 2021-01-05 | 2021-01-10: 6/7 7/7 | 2 weekly
            date,n~2021-01-31,5~2021-02-28,6~2021-03-31,7 | --period since-last | 2021-02-01: 6/28 7/31 | first count was left out
            date,n~2021-01-03,50~2021-01-10,60~2021-01-17,70~2021-01-25,80~2021-01-31,9 | | 2020-12-28: 50/7 60/7 70/7 80/8 9/6 | weekly
            date,n~2021-01-04,50~2021-01-07,40~2021-01-11,70 | | 2021-01-04: 50 _ _ 40 _ _ _ 70 | --period since-last
            d,n~2020-03-11,10~2020-03-12,15~2020-03-13,14~2020-03-14,20~2020-03-16,30~2020-03-17,31 | --cumulative | 2020-03-15: 10/2 1 | falls on 2020-03-13
            week,n~2021-W01,5~2021-W02,11~2021-W04,20 | --cumulative | 2021-01-11: 6/7 9/14 | each rise
            week_start,n~2021-01-04,5~2021-01-11,11 | --cumulative | 2021-01-11: 6/7 | --date-marks end
            week,n~2021-W01,5~2021-W02,11 | --set /study/observed/field=deaths | 2021-01-10: 5 _ _ _ _ _ _ 11 | last day
            date,n~2021-01-04,5~2021-01-11,11 | --set /study/observed/field=deaths | 2021-01-04: 5 _ _ _ _ _ _ 11 | 2 counts
            P,C,Lat,1/13/21,1/14/21,1/15/21~a,X,1.5,1,2,4~b,X,2.5,0,5,6~,Y,3,9,9,9~Source: us | --cumulative --sum --where C=X | 2021-01-14: 6 3 | for each date
            area,2021-W01,2021-W02,2021-W03~X,1,2,4 | | 2021-01-04: 1/7 2/7 4/7 | ISO
            t;n~0;1,5~1;2,5~3;4 | | day 0: 1.5 2.5 _ 4 | days of the run
            day,n~1,5~2,6~3,7 | --from 2020-01-02 | day 2: 6 7 | day 2 to day 3
            date   n~2020-03-01   5~2020-03-02  16 | | 2020-03-01: 5 16 | 2 counts
            id,age,onset~a,30,~b,41,2020-03-03 10:15~c,8,2020-03-01 09:00~d,70,2020-03-03 23:00~e,5,unknown | | 2020-03-01: 1 0 2 | left out: 2
            onset~3 Mar 2020~1 Mar 2020~3 Mar 2020 | | 2020-03-01: 1 0 2 | line list
            sex,week~f,2021-W01~m,2021-W03~m,2021-W03 | | 2021-01-04: 1/7 0/7 2/7 | line list
            onset,zip,sex~2020-03-01,101,f~2020-03-01,102,m~2020-03-02,101,f | --line-list --where sex=f | 2020-03-01: 1 1 | --to
            """)
    void aLayoutGivesItsCountsAndSaysWhatItAssumed(String text, @Nullable String flags, String counts, String note) {
        Read read = Read.text(text, requireNonNullElse(flags, ""));
        assertThat(read.counts()).isEqualTo(counts);
        assertThat(read.said()).contains(note);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            d,n~01/03/2020,1~02/03/2020,2 | | --date-order dmy or --date-order mdy
            d,n~13/03/2020,1~03/14/2020,2 | | line 3: "03/14/2020" is not a date
            d,n~2020-02-30,1~2020-03-01,2~2020-03-02,2 | | line 2: "2020-02-30"
            d,n~2020-03-01,1~2020-03-32,2~2020-03-03,2 | | line 3: "2020-03-32"
            d,n~2020-03-01,1~,2~2020-03-03,2 | | line 3
            d;n~2020-03-01;1,234~2020-03-02;2,345 | | --decimal-mark
            d,n~2020-03-01,1,234~2020-03-02,900 | | line 2: it has more cells
            d,n~2020-03-01,7~2020-03-02,many | | line 3: "many" is not a number
            d,n~2020-03-01,1~2020-03-02,"2~2020-03-03,3 | | never closed
            d,cases,deaths~2020-03-01,1,0 | | "cases", "deaths"; choose one with --column
            onset,report,n~2020-03-01,2020-03-05,1 | | --date-column
            d,area,n~2020-03-01,North,1~2020-03-01,South,2 | | --where "area=North"
            d,n~2020-01-31,70~2020-02-29,60~2020-03-31,90 | | --period since-last
            d,n~2020-03-01,70~2020-03-02,60 | --period week | not all weeks
            d,n~43891,1~43892,2 | | no column holds dates
            day,n~43891,1~43892,2 | | format them as dates
            month,day,n~3,1,5~3,2,6 | | no column holds dates
            month,n~2020-03,5~2020-04,6 | | no column holds dates
            week,n~10,5~11,6 | | year and week
            week,n~2021-W52,5~2021-W53,6 | | line 3: "2021-W53" is no ISO week
            year,month,day,n~2021,2,28,5~2021,2,29,6~2021,3,1,7 | | line 3: "2021-2-29"
            start,end,n~2021-01-01,2021-01-07,5~2021-01-02,2021-01-08,6 | | overlaps
            id,d,area,n~1,2020-03-01,A,1~2,2020-03-01,B,2~3,2020-03-02,A,2 | | choose one with --column
            d,area,cases~2020-03-01,A,few~2020-03-01,B,few~2020-03-02,A,many | | no column holds counts
            d,zip~2020-03-01,101~2020-03-01,102 | | --line-list
            case,onset~1,2020-03-01~2,2020-03-01~3,2020-0 | | line 4: "2020-0"
            case,onset~1,1920-03-01~2,2020-03-01~3,2020-03-01 | | mistyped year
            d,area,n~2020-03-01,A,1~2020-03-01,B,2~2020-03-01,All,3 | --sum | count it twice
            d,area,n~2020-03-01,A,1~2020-03-01,B,2 | --where area=C | its values are "A", "B"
            C,1/13/21,1/14/21,1/15/21~X,1,2,4~Y,1,1,1 | | --where "C=X"
            d,n~2020-03-01,1 | --sheet 1 | not a workbook
            date,cases | | is empty
            ~ ~ | | the file is empty
            `` | | the file is empty
            """)
    void whatCouldBeMisreadIsRefusedWithItsCause(String text, @Nullable String flags, String cause) {
        assertThatThrownBy(() -> Read.text(text, requireNonNullElse(flags, "")))
                .isInstanceOf(UsageError.class)
                .hasMessageContaining(".tmp: ")
                .hasMessageContaining(cause);
    }

    @Test
    void runningTotalsWithoutTheFlagAreWarnedOf() {
        String text = IntStream.rangeClosed(10, 30)
                .mapToObj(day -> "2020-03-" + day + "," + day)
                .collect(Collectors.joining("\n"));
        assertThat(Read.text(text, "").said()).contains("--cumulative");
    }
}
