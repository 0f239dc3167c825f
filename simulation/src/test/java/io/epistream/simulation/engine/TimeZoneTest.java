package io.epistream.simulation.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.simulation.Requests;
import java.util.List;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("It changes the JVM's time zone")
class TimeZoneTest {
    @Test
    void datesAreTheSameInEveryTimeZone() {
        TimeZone usual = TimeZone.getDefault();
        try {
            for (String zone :
                    List.of("Pacific/Kiritimati", "Pacific/Apia", "America/Sao_Paulo", "Pacific/Pago_Pago")) {
                TimeZone.setDefault(TimeZone.getTimeZone(zone));
                assertThat(Requests.run("{'startDate':'2011-10-01T00:00:00+09:00'}")
                                .summary()
                                .outcome()
                                .path("peakInfectedDate")
                                .asText())
                        .isEqualTo("2012-04-11");
            }
        } finally {
            TimeZone.setDefault(usual);
        }
    }
}
