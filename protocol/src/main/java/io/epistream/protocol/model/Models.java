package io.epistream.protocol.model;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.shape.Choice;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The models that a request can name. */
public final class Models {
    public static final ModelSpec DEFAULT = Flexible.SPEC;

    /** Each is declared only once it is named, as reading a definition would slow every command's start. */
    private static final List<Entry> ENTRIES = List.of(
            new Entry("flexible", () -> Flexible.SPEC),
            new Entry(Sirvvd.NAME, () -> Sirvvd.SPEC),
            new Entry("seir", () -> Seir.SPEC),
            new Entry("custom", () -> Custom.SPEC));

    private static final Choice<Entry> CHOICE = Choice.of(ENTRIES, Entry::name);

    private record Entry(String name, Supplier<ModelSpec> spec) {}

    private Models() {}

    public static List<ModelSpec> all() {
        return ENTRIES.stream().map(entry -> entry.spec().get()).toList();
    }

    /** What an already canonical name stands for. */
    public static ModelSpec get(JsonNode name) {
        return CHOICE.get(name).spec().get();
    }

    /** Null, with the cause in {@code faults}, if there is none of that name. */
    public static @Nullable ModelSpec choose(JsonNode raw, String path, Faults faults) {
        Entry entry = CHOICE.choose(raw, path, faults);
        return entry == null ? null : entry.spec().get();
    }
}
