package io.epistream.system.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;

/** Requests to a server on loopback that a test started. */
public final class Http {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private Http() {}

    public static HttpResponse<String> get(String url) {
        return CLIENT.sendAsync(
                        HttpRequest.newBuilder(URI.create(url))
                                .timeout(Program.PATIENCE)
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .join();
    }

    public static int probe(String metricsUrl, String name) {
        return get(metricsUrl.replace("/metrics", "/health/" + name)).statusCode();
    }

    public static String metricsUrl(Program worker) {
        return worker.awaitText("metrics (?:are )?at (http://\\S+/metrics)");
    }

    /** The sum of the series that start with {@code series}. */
    public static double metric(String metricsUrl, String series) {
        List<String> lines = get(metricsUrl)
                .body()
                .lines()
                .filter(line -> line.startsWith(series))
                .toList();
        assertThat(lines).as(series).isNotEmpty();
        return lines.stream()
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }
}
