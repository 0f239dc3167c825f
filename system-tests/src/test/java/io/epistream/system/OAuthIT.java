package io.epistream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.epistream.cli.broker.EmbeddedBroker;
import io.epistream.protocol.json.Json;
import io.epistream.system.support.Brokers;
import io.epistream.system.support.Deployment;
import io.epistream.system.support.Program;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.RsaJsonWebKey;
import org.jose4j.jwk.RsaJwkGenerator;
import org.jose4j.jws.AlgorithmIdentifiers;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.jwt.JwtClaims;
import org.jose4j.lang.JoseException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The image's start script and jars, and a client, against a broker that takes only a mock issuer's signed tokens. */
class OAuthIT {
    private static final String OAUTH = "org.apache.kafka.common.security.oauthbearer.OAuthBearer";
    private static final String ALLOWED_URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";
    private static final String SECRET = "correct-horse";

    private final int plainPort = Brokers.freePort();
    private final int securePort = Brokers.freePort();

    @TempDir
    private Path folder;

    @Test
    void aWorkerAndAClientSignInAndAMistakeIsNamed() throws IOException, JoseException {
        RsaJsonWebKey key = RsaJwkGenerator.generateJwk(2048);
        key.setKeyId("only");
        HttpServer issuer = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        String token = token(key);
        issuer.createContext("/token", exchange -> issue(exchange, token));
        issuer.start();
        String endpoint = "http://127.0.0.1:" + issuer.getAddress().getPort() + "/token";
        EmbeddedBroker broker = startBroker(key);
        try (broker;
                Deployment kafka = new Deployment(EmbeddedBroker.HOST + ":" + plainPort, 1).withTopics()) {
            Program worker = startImage(kafka, environment(endpoint, SECRET, ""));
            Program submit = kafka.startPackaged(
                    environment(endpoint, SECRET, ""),
                    "submit",
                    "examples/baseline.json",
                    "--timeout=2m",
                    "-b=127.0.0.1:" + securePort);
            assertThat(submit.exitCode()).as(() -> submit.all() + worker.all()).isZero();
            assertThat(submit.out()).contains("14,895");
            worker.signal("TERM");
            assertThat(worker.exitCode()).isZero();

            // The second also shows that the image takes JAVA_OPTS.
            Map.of(
                            "invalid_client",
                            startImage(kafka, environment(endpoint, "wrong-horse", "")),
                            ALLOWED_URLS,
                            startImage(kafka, environment(endpoint, SECRET, " -D" + ALLOWED_URLS + "=")))
                    .forEach((cause, refused) -> {
                        assertThat(refused.exitCode()).as(refused::all).isEqualTo(2);
                        assertThat(refused.all()).contains(cause).doesNotContain("horse", "\tat ");
                    });
        } finally {
            issuer.stop(0);
            System.clearProperty(ALLOWED_URLS);
        }
    }

    private static String token(RsaJsonWebKey key) throws JoseException {
        JwtClaims claims = new JwtClaims();
        claims.setIssuer("mock");
        claims.setAudience("kafka");
        claims.setSubject("service");
        claims.setIssuedAtToNow();
        claims.setExpirationTimeMinutesInTheFuture(60);
        JsonWebSignature signature = new JsonWebSignature();
        signature.setPayload(claims.toJson());
        signature.setKey(key.getPrivateKey());
        signature.setKeyIdHeaderValue(key.getKeyId());
        signature.setAlgorithmHeaderValue(AlgorithmIdentifiers.RSA_USING_SHA256);
        return signature.getCompactSerialization();
    }

    private static void issue(HttpExchange exchange, String token) throws IOException {
        try (exchange) {
            boolean isKnown = ("Basic " + Base64.getEncoder().encodeToString(("service:" + SECRET).getBytes(UTF_8)))
                    .equals(exchange.getRequestHeaders().getFirst("Authorization"));
            byte[] body = Json.bytes(
                    isKnown
                            ? Json.object().put("access_token", token)
                            : Json.object().put("error", "invalid_client"));
            exchange.sendResponseHeaders(isKnown ? 200 : 400, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private EmbeddedBroker startBroker(RsaJsonWebKey key) throws IOException {
        String keys = Files.writeString(folder.resolve("keys.json"), new JsonWebKeySet(key).toJson())
                .toUri()
                .toString();
        System.setProperty(ALLOWED_URLS, keys);
        Map<String, String> config = Brokers.config(plainPort, folder.resolve("data"));
        config.merge("listeners", ",SECURE://127.0.0.1:" + securePort, String::concat);
        config.merge("listener.security.protocol.map", ",SECURE:SASL_PLAINTEXT", String::concat);
        config.putAll(Map.of(
                "sasl.enabled.mechanisms",
                "OAUTHBEARER",
                "sasl.oauthbearer.jwks.endpoint.url",
                keys,
                "sasl.oauthbearer.expected.audience",
                "kafka",
                "sasl.oauthbearer.expected.issuer",
                "mock",
                "listener.name.secure.oauthbearer.sasl.jaas.config",
                OAUTH + "LoginModule required;",
                "listener.name.secure.oauthbearer.sasl.server.callback.handler.class",
                OAUTH + "ValidatorCallbackHandler"));
        return new EmbeddedBroker(config);
    }

    /** The settings that docs/operations.md gives. */
    private static Map<String, String> environment(String endpoint, String secret, String javaOptions) {
        return Map.of(
                "KAFKA_SECURITY_PROTOCOL",
                "SASL_PLAINTEXT",
                "KAFKA_SASL_MECHANISM",
                "OAUTHBEARER",
                "KAFKA_SASL_JAAS_CONFIG",
                OAUTH + "LoginModule required;",
                "KAFKA_SASL_LOGIN_CALLBACK_HANDLER_CLASS",
                OAUTH + "LoginCallbackHandler",
                "KAFKA_SASL_OAUTHBEARER_TOKEN_ENDPOINT_URL",
                endpoint,
                "KAFKA_SASL_OAUTHBEARER_CLIENT_CREDENTIALS_CLIENT_ID",
                "service",
                "KAFKA_SASL_OAUTHBEARER_CLIENT_CREDENTIALS_CLIENT_SECRET",
                secret,
                "KAFKA_DEFAULT_API_TIMEOUT_MS",
                "60000",
                "EPISTREAM_METRICS_PORT",
                "0",
                "JAVA_OPTS",
                "-XX:TieredStopAtLevel=1" + javaOptions);
    }

    /** Lays the files out as the Dockerfile does. */
    private Program startImage(Deployment kafka, Map<String, String> environment) throws IOException {
        Path image = Files.createTempDirectory(folder, "image");
        Path script = Files.copy(Program.ROOT.resolve("deploy/start-worker"), image.resolve("start-worker"));
        Program.output("cp", "-R", "worker/target/lib", image);
        Map<String, String> all = new HashMap<>(environment);
        all.put("PATH", Program.jdkTool("java").getParent() + ":" + System.getenv("PATH"));
        List<String> flags = kafka.flags("-b", "127.0.0.1:" + securePort);
        return kafka.own(new Program(
                all,
                image,
                Stream.concat(Stream.of("/bin/sh", script), flags.stream()).toList()));
    }
}
