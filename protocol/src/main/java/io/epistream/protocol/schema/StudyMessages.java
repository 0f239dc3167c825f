package io.epistream.protocol.schema;

import io.epistream.protocol.shape.Choice;
import io.epistream.protocol.shape.Key;
import io.epistream.protocol.shape.ObjectShape;
import io.epistream.protocol.shape.Range;
import io.epistream.protocol.shape.Shape;
import io.epistream.protocol.shape.Shapes;
import java.util.List;

/** The shapes of the messages about a request that is under way. */
final class StudyMessages {
    private static final Shape REF = Shapes.described(Shapes.type("string").put("pattern", "^[0-9]+-[0-9]+$"));

    static final ObjectShape PROGRESS = ObjectShape.open(List.of(
            Key.of("type", Choice.of("progress"), "The kind of record").required(),
            Key.of("id", Shapes.TEXT, "The request's id, which is also the record's key")
                    .required(),
            Key.of("ref", REF, "The request's partition and offset").required(),
            Key.of("state", Choice.of("queued", "running"), "Whether it waits for its turn")
                    .required(),
            Key.of("runsDone", Range.COUNT, "Runs made so far. It can fall when another worker takes over")
                    .required(),
            Key.of("runs", Range.COUNT, "All that it will make; null where that isn't known, as in a search")
                    .required()
                    .nullable(),
            Key.of("workers", Range.COUNT, "Workers that did some of it in the last few seconds")
                    .required()));

    static final ObjectShape CONTROL = ObjectShape.open(List.of(Key.of(
                    "cancel",
                    REF,
                    "The `ref` of the request to cancel. The record's timestamp must not be before the request's")
            .required()));

    private StudyMessages() {}
}
