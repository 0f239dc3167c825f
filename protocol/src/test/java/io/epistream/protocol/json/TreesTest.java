package io.epistream.protocol.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TreesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "null",
                "{} and more",
                "{\"a\": 1, \"a\": [true, false, null, {}, []], \"é\\n\": \"\\u0000 😀\"}",
                "[0, -0.0, 3000000000, 100000000000000000000000, 2e-3, 1e999, 2.0E22]"
            })
    void readsAndWritesAsTheMapperDoes(String text) throws IOException {
        byte[] json = text.getBytes(UTF_8);
        JsonNode tree = Json.parse(json);
        assertThat(tree).isEqualTo(Json.mapper().readTree(json));
        assertThat(Json.bytes(tree)).isEqualTo(Json.mapper().writeValueAsBytes(tree));
    }

    @Test
    void writesNodesThatNoTextGives() throws IOException {
        JsonNode tree = Json.array()
                .add(0.1f)
                .add(new BigDecimal("1.50"))
                .add(new byte[] {1, 2})
                .addPOJO(List.of(1))
                .add(MissingNode.getInstance())
                .add(Double.NaN);
        assertThat(Json.bytes(tree)).isEqualTo(Json.mapper().writeValueAsBytes(tree));
    }

    @Test
    void whatIsCutShortOrNestedWithoutEndIsNoJson() {
        for (String text : List.of("[1,", "{\"a\":", "{\"a\": 1", "[".repeat(100_000))) {
            assertThat(Json.parseOrMissing(text.getBytes(UTF_8)).isMissingNode())
                    .isTrue();
        }
    }
}
