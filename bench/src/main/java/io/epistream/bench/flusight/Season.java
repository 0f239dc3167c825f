package io.epistream.bench.flusight;

import java.time.LocalDate;

/** An influenza season, taken to run from August to July. */
record Season(int firstYear) {
    static Season of(LocalDate date) {
        return new Season(date.minusMonths(7).getYear());
    }

    @Override
    public String toString() {
        return "%d-%02d".formatted(firstYear, (firstYear + 1) % 100);
    }
}
