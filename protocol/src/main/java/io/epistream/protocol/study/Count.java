package io.epistream.protocol.study;

/** One observed value, and the days that it covers, inclusive. */
public record Count(int firstDay, int lastDay, double value) {
    public int days() {
        return lastDay - firstDay + 1;
    }
}
