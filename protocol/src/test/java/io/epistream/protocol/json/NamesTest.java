package io.epistream.protocol.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NamesTest {
    private final Names<String> names = new Names<String>()
            .add("population", List.of("TN"), "")
            .add("from", List.of(), "")
            .add("days", List.of(), "")
            .add("latentPeriod", List.of("lp"), "");

    @ParameterizedTest
    @CsvSource({
        "populaton, population",
        "populationSize, population",
        "form, from",
        "dais, days",
        "day, days",
        "latent, latentPeriod",
        "Latent_Periods, latentPeriod"
    })
    void aSlipGetsAGuess(String typed, String meant) {
        assertThat(names.hint(typed)).startsWith("; did you mean \"" + meant + "\"? Known: ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"banana", "x", "tp", "foo", "country", ""})
    void whatIsNearNothingGetsOnlyTheList(String typed) {
        assertThat(names.hint(typed)).isEqualTo(". Known: population, from, days, latentPeriod");
    }
}
