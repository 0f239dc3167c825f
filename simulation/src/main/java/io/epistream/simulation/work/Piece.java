package io.epistream.simulation.work;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The yields of consecutive items of a stage.
 *
 *
 * @param inputs a hash of the items' inputs, which shows that these are answers to the same questions
 */
record Piece(int stage, int first, List<Yield> yields, long inputs) {
    private static final int HEAD_BYTES = Packet.FRAME_BYTES + 5 * Long.BYTES;

    /** A worker that dies takes no more than this of a core's work with it. */
    private static final long OLDEST_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    static long hash(long sofar, double[] input) {
        long hash = sofar;
        for (double value : input) {
            hash = Long.rotateLeft(hash ^ Double.doubleToLongBits(value), 29) * 0x9E37_79B9_7F4A_7C15L;
        }
        return hash;
    }

    /** Empty if it is of another request or another release, whose yields may not even be written alike. */
    static Optional<Piece> read(byte[] bytes, long study) {
        return Packet.open(bytes, packet -> {
            if (packet.number() != study) {
                return Optional.empty();
            }
            Piece piece = new Piece(packet.count(), packet.count(), new ArrayList<>(), packet.number());
            while (packet.hasMore()) {
                piece.yields().add(Yield.read(packet));
            }
            return Optional.of(piece);
        });
    }

    boolean answers(Stage asked) {
        if (first < 0 || first > asked.size() - yields.size()) {
            return false;
        }
        long hash = 0;
        for (int i = 0; i < yields.size(); i++) {
            hash = hash(hash, asked.input().apply(first + i));
        }
        return hash == inputs;
    }

    /** Gathers the yields of consecutive items, and sends them as pieces that are neither too large nor too late. */
    static final class Writer {
        private final long study;
        private final int stage;
        private final int mostBytes;
        private final Consumer<byte[]> sink;
        private final List<Yield> yields = new ArrayList<>();
        private int first;
        private long inputs;
        private long bytes = HEAD_BYTES;
        private long sent = System.nanoTime();

        Writer(long study, int stage, int mostBytes, Consumer<byte[]> sink) {
            this.study = study;
            this.stage = stage;
            this.mostBytes = mostBytes;
            this.sink = sink;
        }

        /** Returns false, and leaves the yield out, if no piece could hold it. */
        boolean add(int index, double[] input, Yield made) {
            long more = made.mostBytes();
            if (bytes + more > mostBytes || index != first + yields.size()) {
                flush();
                first = index;
            }
            if (bytes + more > mostBytes) {
                return false;
            }
            yields.add(made);
            inputs = hash(inputs, input);
            bytes += more;
            if (System.nanoTime() - sent > OLDEST_NANOS) {
                flush();
            }
            return true;
        }

        void flush() {
            if (!yields.isEmpty()) {
                Packet packet = new Packet().add(study).add(stage).add(first).add(inputs);
                yields.forEach(made -> made.writeTo(packet));
                sink.accept(packet.seal());
            }
            first += yields.size();
            yields.clear();
            inputs = 0;
            bytes = HEAD_BYTES;
            sent = System.nanoTime();
        }
    }
}
