package io.epistream.bench.flusight;

import java.time.LocalDate;

/** One thing to forecast: a location's count in the week that ends {@code horizon} weeks after a round's date. */
record Cell(LocalDate round, String location, int horizon) {
    static final int HORIZONS = 4;

    LocalDate lastDate() {
        return round.plusWeeks(horizon);
    }
}
