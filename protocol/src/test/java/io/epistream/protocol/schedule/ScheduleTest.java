package io.epistream.protocol.schedule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.json.Text;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.request.Limits;
import io.epistream.protocol.request.RequestReader;
import io.epistream.protocol.scenario.Scenario;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            infectiousCapacity | [{'from':3,'value':2}] | 1 1 2 2 2 2
            infectiousCapacity | [{'from':3,'to':4,'value':2},{'value':1.5}] | 1.5 1.5 2 2 1.5 1.5
            infectiousCapacity | [{'from':2,'to':5,'value':2},{'from':4,'value':3}] | 1 2 2 2 2 3
            infectiousCapacity | [{'from':2,'to':4,'value':2,'endValue':4}] | 1 2 3 4 1 1
            infectiousCapacity | [{'from':-1,'to':3,'value':0,'endValue':4}] | 2 3 4 1 1 1
            infectiousCapacity | [{'on':'2021-01-02','value':5}] | 1 5 1 1 1 1
            infectiousCapacity | [{'on':'2020-12-31','value':5},{'on':900,'value':5}] | 1 1 1 1 1 1
            vaccinationCoverage | [{'from':2,'to':3,'value':0.25,'endValue':0.5}] | 0 0.25 0.5 0.5 0.5 0.5
            latentPeriod | [{'from':1,'to':4,'value':2,'endValue':3}] | 2 2 3 3 5 5
            infectionImmunityDays | [{'value':9},{'from':3,'value':null}] | 9 9 NaN NaN NaN NaN
            """)
    void spansGiveEachDayItsValue(String name, String spans, String expected) {
        String json = "{'startDate':'2021-01-01','parameters':{'%s':%s}}"
                .formatted(name, spans)
                .replace('\'', '"');
        Scenario scenario = new RequestReader(Limits.DEFAULT)
                .read("0-0", null, json.getBytes(UTF_8))
                .request()
                .scenario();
        Schedule schedule = scenario.parameters().get(Flexible.SPEC.parameter(name));
        assertThat(IntStream.rangeClosed(1, 6).mapToObj(day -> Text.number(schedule.valueOn(day))))
                .containsExactly(expected.split(" ", -1));
    }
}
