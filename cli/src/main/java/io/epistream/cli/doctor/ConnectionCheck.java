package io.epistream.cli.doctor;

import io.epistream.protocol.kafka.KafkaFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.IllegalSaslStateException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.UnsupportedSaslMechanismException;

/** Whether Kafka can be reached, and takes the credentials. */
record ConnectionCheck(Map<String, String> settings) {
    private static final String ADVERTISED =
            "Clients go on to the address that each broker advertises. Set advertised.listeners to names that"
                    + " resolve and are open from here, or connect to the listener that is meant for this network.";

    String servers() {
        return settings.getOrDefault(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, "");
    }

    private String protocol() {
        return settings.getOrDefault(CommonClientConfigs.SECURITY_PROTOCOL_CONFIG, "PLAINTEXT")
                .toUpperCase(Locale.ROOT);
    }

    private String mechanism() {
        return settings.getOrDefault(SaslConfigs.SASL_MECHANISM, SaslConfigs.DEFAULT_SASL_MECHANISM);
    }

    Finding nobodyListens(List<String> shut) {
        return Finding.fault(
                "can't connect to " + Words.list(shut),
                "Give the brokers' address with -b, and check that they are up and no firewall is in the way."
                        + " To try Epistream without a cluster, run `epistream dev`.");
    }

    /** The first address took a connection, and then Kafka's client timed out. */
    Finding noAnswer(boolean firstBrokerSpoke, List<String> shutBrokers) {
        if (!firstBrokerSpoke) {
            return Finding.fault(
                    "%s takes connections, but gives no Kafka answer over %s".formatted(servers(), protocol()),
                    "Set security.protocol to that of the listener, in --kafka-config FILE: PLAINTEXT, SSL,"
                            + " SASL_PLAINTEXT or SASL_SSL. If it is right, check that the port is a broker's.");
        }
        return Finding.fault(
                "Kafka answers at " + servers()
                        + ", but its brokers can't be reached at the addresses that they advertise"
                        + (shutBrokers.isEmpty() ? "" : ": " + Words.list(shutBrokers)),
                ADVERTISED);
    }

    List<Finding> connected(int brokers, List<String> shutServers, List<String> shutBrokers) {
        List<Finding> findings = new ArrayList<>();
        if (!shutBrokers.isEmpty()) {
            findings.add(Finding.fault("can't connect to " + Words.named("broker", shutBrokers), ADVERTISED));
        }
        if (!shutServers.isEmpty()) {
            findings.add(Finding.warning(
                    "can't connect to " + Words.named("bootstrap server", shutServers),
                    "The others serve meanwhile. Start the broker, or take it off the list."));
        }
        return Finding.orWell(findings, Words.count(brokers, "broker") + ", through " + servers());
    }

    Finding accepted() {
        if (protocol().startsWith("SASL")) {
            return Finding.ok("accepted: " + mechanism() + " over " + protocol());
        }
        return Finding.ok(protocol().equals("SSL") ? "the TLS handshake succeeds" : "none are asked for: PLAINTEXT");
    }

    Finding refused(KafkaException failure) {
        return Finding.fault(KafkaFailure.explain(failure, settings), remedyFor(failure));
    }

    private String remedyFor(KafkaException failure) {
        if (KafkaFailure.isCausedBy(failure, List.of(SslAuthenticationException.class))) {
            return "ssl.truststore.location must hold the brokers' authority, their certificates must have the names"
                    + " that they advertise, and if they ask for a certificate, ssl.keystore.location must hold one.";
        }
        if (KafkaFailure.isCausedBy(failure, List.of(UnsupportedSaslMechanismException.class))) {
            return "Set sasl.mechanism to one that the listener has.";
        }
        if (KafkaFailure.isCausedBy(failure, List.of(IllegalSaslStateException.class))) {
            return "The listener doesn't use SASL. Set security.protocol to PLAINTEXT or SSL, or use another port.";
        }
        if (mechanism().equals("OAUTHBEARER")) {
            return "Check the token endpoint, the client's id and secret, and the audience that the brokers expect.";
        }
        return KafkaFailure.isCausedBy(failure, List.of(AuthenticationException.class))
                ? "Check the user's name and password in sasl.jaas.config."
                : "Mend that setting. A KAFKA_… variable outranks the file of --kafka-config.";
    }
}
