package io.epistream.protocol.result;

/** An estimate with its 95% interval. */
public record Interval(
        @Meaning("The estimate") @OrNull double value,

        @Meaning("The lower end of its 95% interval") @OrNull
        double low,

        @Meaning("The upper end") @OrNull double high) {}
