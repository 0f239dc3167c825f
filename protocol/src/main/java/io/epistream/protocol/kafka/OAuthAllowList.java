package io.epistream.protocol.kafka;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.SaslConfigs;

/**
 * Kafka uses a token endpoint or a key's file only if a system property lists it, which protects programs that take
 * their settings from others. Our commands take theirs from whoever starts them.
 */
public final class OAuthAllowList {
    private static final Map<String, List<String>> SETTINGS_BY_PROPERTY = Map.of(
            "org.apache.kafka.sasl.oauthbearer.allowed.urls",
            List.of(SaslConfigs.SASL_OAUTHBEARER_TOKEN_ENDPOINT_URL),
            "org.apache.kafka.sasl.oauthbearer.allowed.files",
            List.of(
                    SaslConfigs.SASL_OAUTHBEARER_ASSERTION_FILE,
                    SaslConfigs.SASL_OAUTHBEARER_ASSERTION_PRIVATE_KEY_FILE,
                    SaslConfigs.SASL_OAUTHBEARER_ASSERTION_TEMPLATE_FILE));

    private OAuthAllowList() {}

    /** Lists just what the settings name. A list that is already set stands. It holds for the whole process. */
    public static void admit(Map<String, String> settings) {
        SETTINGS_BY_PROPERTY.forEach((property, names) -> {
            String named =
                    names.stream().map(settings::get).filter(Objects::nonNull).collect(Collectors.joining(","));
            if (!named.isEmpty()) {
                System.getProperties().putIfAbsent(property, named);
            }
        });
    }
}
