package io.epistream.cli.format;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One field of one curve in the hubverse format, week by week from {@code start}. */
record Weeks(
        LocalDate start,
        String scenario,
        String location,
        @Nullable String group,
        String target,
        @Nullable Double quantile,
        List<Double> values) {}
