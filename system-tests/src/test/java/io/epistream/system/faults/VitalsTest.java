package io.epistream.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.system.faults.Vitals.Sign;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class VitalsTest {
    private static List<Sign> rising(Sign changing, LongUnaryOperator afterFaults) {
        Vitals vitals = new Vitals();
        LongStream.range(0, 9)
                .forEach(faults -> vitals.add(Stream.of(Sign.values())
                        .collect(Collectors.toMap(
                                sign -> sign, sign -> sign == changing ? afterFaults.applyAsLong(faults) : 50))));
        return vitals.rising();
    }

    @ParameterizedTest
    @EnumSource
    void aLeakIsFoundButPeaksAreNot(Sign sign) {
        assertThat(rising(sign, faults -> faults * sign.slack / 4)).containsExactly(sign);
        assertThat(rising(sign, faults -> faults % 2 * faults * sign.slack)).isEmpty();
    }
}
