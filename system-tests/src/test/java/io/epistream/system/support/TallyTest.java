package io.epistream.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.system.support.Tally.Place;
import io.epistream.system.support.Tally.Trace;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The audit can fail, in each way that it is meant to. */
class TallyTest {
    private static final Place DAYS = Place.of("0-7", "daily");

    private final Tally tally = new Tally();

    private static Trace day(int name) {
        return Trace.of("id".getBytes(UTF_8), new byte[] {(byte) name});
    }

    private List<String> violationsIfDaysAreAbc() {
        tally.expect(DAYS, day('a').then(day('b')).then(day('c')));
        return tally.violations();
    }

    @ParameterizedTest
    @CsvSource({"abc,0", "'',1", "ab,1", "abcc,1", "abcabc,1", "acb,1", "abd,1"})
    void recordsThatAreLostDoubledReorderedOrWrong(String found, int violations) {
        found.chars().forEach(name -> tally.find(DAYS, 0, day(name)));
        assertThat(violationsIfDaysAreAbc()).hasSize(violations);
    }

    @Test
    void aCurveOnTwoPartitions() {
        "abc".chars().forEach(name -> tally.find(DAYS, name == 'c' ? 1 : 0, day(name)));
        assertThat(violationsIfDaysAreAbc()).singleElement().asString().contains("split");
    }

    @Test
    void recordsThatNobodyAskedFor() {
        tally.find(DAYS, 0, day('a'));
        assertThat(tally.violations()).singleElement().asString().startsWith("0-7 on daily: expected null");
    }

    @Test
    void anAnswerThatOvertakesOneWithItsIdAndPartition() {
        tally.checkOrder(Place.of("0-9", "summaries"), 0, "a");
        tally.checkOrder(Place.of("0-8", "summaries"), 0, "b");
        tally.checkOrder(Place.of("1-1", "summaries"), 0, "a");
        tally.checkOrder(Place.of("0-7", "summaries"), 0, "a");
        assertThat(tally.violations()).containsExactly("0-7 on summaries came after 0-9, which has its id");
    }
}
