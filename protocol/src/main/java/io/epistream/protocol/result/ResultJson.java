package io.epistream.protocol.result;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.epistream.protocol.json.Json;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Turns results into JSON and back. Whole numbers have no fraction, and NaN is null. */
public final class ResultJson {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            // A later release may have added keys.
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .addModule(new SimpleModule()
                    .addSerializer(double.class, new NumberWriter())
                    .addSerializer(Double.class, new NumberWriter())
                    .addDeserializer(double.class, new NumberReader(Double.NaN))
                    .addDeserializer(Double.class, new NumberReader(null)))
            .build();

    private ResultJson() {}

    static JsonNode write(Result result) {
        return MAPPER.valueToTree(result);
    }

    public static <R extends Result> R read(JsonNode json, Class<R> type) {
        return MAPPER.convertValue(json, type);
    }

    private static final class NumberWriter extends JsonSerializer<Double> {
        @Override
        public void serialize(Double value, JsonGenerator json, SerializerProvider provider) throws IOException {
            Json.number(value).serialize(json, provider);
        }
    }

    private static final class NumberReader extends JsonDeserializer<Double> {
        private final @Nullable Double ifAbsent;

        NumberReader(@Nullable Double ifAbsent) {
            this.ifAbsent = ifAbsent;
        }

        @Override
        public Double deserialize(JsonParser json, DeserializationContext context) throws IOException {
            return json.getDoubleValue();
        }

        @Override
        public Double getNullValue(DeserializationContext context) {
            return Double.NaN;
        }

        @Override
        public @Nullable Double getAbsentValue(DeserializationContext context) {
            return ifAbsent;
        }
    }
}
