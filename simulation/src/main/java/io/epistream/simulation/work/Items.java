package io.epistream.simulation.work;

/** The items of a stage from {@code first} up to {@code end}, exclusive. */
record Items(int first, int end) {
    int size() {
        return end - first;
    }
}
