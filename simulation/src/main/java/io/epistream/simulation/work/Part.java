package io.epistream.simulation.work;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Consecutive items of a stage, with all that another worker needs to do them but the request. */
public final class Part {
    private static final int HEAD_BYTES = 200;

    private final long study;
    private final int stage;
    private final String step;
    private final int first;
    private final List<double[]> inputs = new ArrayList<>();

    private Part(Packet.Reader packet) {
        study = packet.number();
        stage = packet.count();
        step = packet.text();
        first = packet.count();
        while (packet.hasMore()) {
            inputs.add(packet.numbers());
        }
    }

    /** Throws {@link Packet.Malformed} if the bytes are no part. */
    public static Part read(byte[] bytes) {
        return Packet.open(bytes, Part::new);
    }

    static byte[] write(long study, Stage stage, Items items) {
        Packet packet = new Packet()
                .add(study)
                .add(stage.number())
                .add(stage.step().name())
                .add(items.first());
        IntStream.range(items.first(), items.end()).mapToObj(stage.input()).forEach(packet::add);
        return packet.seal();
    }

    /** A stage's inputs are all of one length. */
    static int mostItems(Stage stage, int bytes) {
        return (bytes - HEAD_BYTES)
                / (Integer.BYTES + Double.BYTES * stage.input().apply(0).length);
    }

    /** Sends pieces as it goes. It does nothing for a study with another fingerprint, or past an item that is too large. */
    public void work(long fingerprint, Task task, Shift shift, int mostBytes, Consumer<byte[]> pieces) {
        Optional<Step> wanted = task.steps().stream()
                .filter(each -> fingerprint == study && each.name().equals(step))
                .findAny();
        Piece.Writer writer = new Piece.Writer(study, stage, mostBytes, pieces);
        boolean goesOn = wanted.isPresent();
        for (int i = 0; goesOn && i < inputs.size(); i++) {
            goesOn = writer.add(
                    first + i,
                    inputs.get(i),
                    Yield.of(wanted.orElseThrow(), first + i, inputs.get(i), shift, shift::checkpoint));
        }
        writer.flush();
    }
}
