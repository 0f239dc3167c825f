package example;

import io.epistream.protocol.Summary;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.client.Submission;
import io.epistream.protocol.model.Flexible;
import java.time.Duration;
import java.util.concurrent.ExecutionException;

/** Submits a scenario and reads its results. The one argument, if any, is the broker. */
public final class Service {
    private Service() {}

    public static void main(String[] arguments) throws ExecutionException, InterruptedException {
        ScenarioRequest request =
                ScenarioRequest.flexible().id("from-java").days(365).set(Flexible.SYMPTOMATIC_RATE, 0.8);

        try (EpistreamClient client = EpistreamClient.connect(arguments.length > 0 ? arguments[0] : "localhost:9092")) {
            Submission job = client.submit(request, Duration.ofSeconds(30));
            long busyDays =
                    job.days().filter(day -> day.get("infected") > 10_000).count();
            Summary summary = job.summary().get();
            summary.errors().forEach(System.err::println);
            System.out.printf(
                    "%d days above 10,000 infected, with a peak of %.0f%n",
                    busyDays, summary.outcome("peakInfected").orElseThrow());
        }
    }
}
