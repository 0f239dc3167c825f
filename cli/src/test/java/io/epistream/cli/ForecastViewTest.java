package io.epistream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.cli.study.View;
import io.epistream.protocol.Results;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What tables, CSV and the report say of a forecast. */
class ForecastViewTest {
    private static final String DAILY_THEN_WEEKLY =
            "{'startDate':'2025-01-01','output':{'fields':['newCases']},'study':{'type':'forecast','runs':40,'backtest':{'rounds':1},"
                    + "'observed':{'firstDay':20,'period':[1,1,1,7,7,7,7],'values':[9,10,10,80,100,120,150]},'variants':{'<masks>':{'addInterventions':[{'from':51,'multiply':{'icf':0.8}}]}}}}";
    private static final Results RESULTS = Invocation.answer(DAILY_THEN_WEEKLY);

    @TempDir
    Path folder;

    private static long median(String path) {
        return RESULTS.summary().result().at(path + "/quantiles/0.5").asLong();
    }

    @Test
    void theTablesHaveEachWeekTheBacktestAndEachVariant() throws IOException {
        assertThat(Invocation.epistream("run", Invocation.file(folder, DAILY_THEN_WEEKLY))
                        .out())
                .containsPattern(
                        "New cases that will be reported\\s+Week to +2.5% +25% +Median +75% +97.5%\\s+2025-02-26 +\\d+ +\\d+ +"
                                + median("/forecast/newCases/0") + " ")
                .containsPattern("how 1 earlier forecast did.*\\s+Weeks ahead")
                .containsPattern("with <masks>(\\s.*){4}\\s+2025-03-19 +\\d+ +\\d+ +"
                        + median("/variants/<masks>/forecast/newCases/3") + " ")
                .contains("What <masks> averts", "The latest reproduction number", "Noise in the counts");
    }

    @Test
    void theSummaryCsvHasEveryFigureAndTheDailyOneSaysSo() throws IOException {
        Path request = Invocation.file(folder, DAILY_THEN_WEEKLY);
        List<CSVRecord> rows =
                Invocation.epistream("run", request, "--format", "summary-csv").csv();
        assertThat(rows.get(0).toMap())
                .containsEntry("figure", "forecast")
                .containsEntry("lastDate", "2025-02-26")
                .containsEntry("q0.5", String.valueOf(median("/forecast/newCases/0")));
        assertThat(rows)
                .extracting(row -> row.get("figure"))
                .contains("fitted", "reproductionNumber", "avertedCounts", "avertedDeaths", "estimate", "backtest");
        assertThat(Invocation.epistream("run", request, "--format", "csv").err())
                .contains("summary-csv gives the forecast");
    }

    @Test
    void theFanDrawsDaysAndWeeksOnOneScale() {
        JsonNode fan = View.of(RESULTS).charts().get(0).toJson();
        assertThat(fan.path("yLabel").asText()).isEqualTo("People a week");
        assertThat(fan.at("/series/0/values").toString()).isEqualTo("[63,70,70,80,100,120,150,null,null,null,null]");
        assertThat(fan.at("/series/1/values/7").asLong()).isEqualTo(median("/forecast/newCases/0"));
        assertThat(fan.path("bands")).hasSize(2);
    }
}
