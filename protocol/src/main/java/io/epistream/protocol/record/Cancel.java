package io.epistream.protocol.record;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.ForgivingJson;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.json.Names;
import io.epistream.protocol.json.SchemaFrame;
import io.epistream.protocol.json.Unicode;
import io.epistream.protocol.request.Limits;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A message on the control topic, which names a request by its place. */
public record Cancel(int partition, long offset) {
    private static final Pattern REF = Pattern.compile("(\\d{1,9})-(\\d{1,18})");
    private static final int LONGEST_BYTES = 10_000;

    /** Empty if the text is no {@code ref}. */
    public static Optional<Cancel> ofRef(String ref) {
        Matcher parts = REF.matcher(ref.strip());
        return parts.matches()
                ? Optional.of(new Cancel(Integer.parseInt(parts.group(1)), Long.parseLong(parts.group(2))))
                : Optional.empty();
    }

    /** It may be saved and spelled as freely as a request. Empty if it is no cancel. */
    public static Optional<Cancel> parse(byte @Nullable [] record) {
        String text =
                record == null || record.length > LONGEST_BYTES ? null : Unicode.decode(SchemaFrame.unwrap(record));
        Faults faults = new Faults();
        JsonNode json = text == null ? null : ForgivingJson.read(text, Limits.DEFAULT.nesting(), faults);
        return json == null || !faults.isEmpty()
                ? Optional.empty()
                : json.propertyStream()
                        .filter(key -> Names.fold(key.getKey()).equals("cancel"))
                        .findFirst()
                        .flatMap(key -> ofRef(key.getValue().asText()));
    }

    public String ref() {
        return Identity.ref(partition, offset);
    }

    public byte[] bytes() {
        return Json.bytes(Json.object().put("cancel", ref()));
    }
}
