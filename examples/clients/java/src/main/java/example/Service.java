package example;

import io.epistream.protocol.Summary;
import io.epistream.protocol.client.EpistreamClient;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.protocol.client.Submission;
import io.epistream.protocol.model.Flexible;
import java.time.Duration;
import java.util.concurrent.ExecutionException;

/** Reads a scenario's results, then follows a long study and cancels it. The one argument, if any, is the broker. */
public final class Service {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final String LONG_STUDY = """
            {"id": "long-from-java", "model": "sirvvd", "days": 2000, "parameters": {"beta": 1e-5, "theta0": 0.1},
             "study": {"type": "sweep", "axes": [{"path": "alpha1", "from": 0.1, "to": 1, "step": 0.00005}]}}
            """;

    private Service() {}

    public static void main(String[] arguments) throws ExecutionException, InterruptedException {
        try (EpistreamClient client = EpistreamClient.connect(arguments.length > 0 ? arguments[0] : "localhost:9092")) {
            runScenario(client);
            followAndCancel(client);
        }
    }

    private static void runScenario(EpistreamClient client) throws ExecutionException, InterruptedException {
        ScenarioRequest request =
                ScenarioRequest.flexible().id("from-java").days(365).set(Flexible.SYMPTOMATIC_RATE, 0.8);
        Submission job = client.submit(request, PATIENCE);
        long busyDays = job.days().filter(day -> day.get("infected") > 10_000).count();
        Summary summary = job.summary().get();
        summary.errors().forEach(System.err::println);
        System.out.printf(
                "%d days above 10,000 infected, with a peak of %.0f%n",
                busyDays, summary.outcome("peakInfected").orElseThrow());
    }

    private static void followAndCancel(EpistreamClient client) throws ExecutionException, InterruptedException {
        Submission study = client.submit(ScenarioRequest.fromJson(LONG_STUDY), PATIENCE);
        study.onProgress(progress -> {
            System.out.printf("%d of %d runs, workers: %d%n", progress.runsDone(), progress.runs(), progress.workers());
            if (progress.isRunning()) {
                client.cancel(study.ref());
            }
        });
        Summary summary = study.summary().get();
        System.out.println("the study ended: " + summary.status());
        summary.errors().forEach(error -> System.out.println(error.code() + ": " + error.message()));
    }
}
