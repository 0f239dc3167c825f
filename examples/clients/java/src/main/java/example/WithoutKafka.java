package example;

import io.epistream.protocol.Summary;
import io.epistream.protocol.client.ScenarioRequest;
import io.epistream.simulation.Epistream;

/** Runs a scenario in this process: mvn -q compile exec:java -Dexec.mainClass=example.WithoutKafka */
public final class WithoutKafka {
    private WithoutKafka() {}

    public static void main(String[] arguments) {
        Summary summary =
                Epistream.run(ScenarioRequest.flexible().withoutDays()).summary();
        System.out.printf("a peak of %.0f%n", summary.outcome("peakInfected").orElseThrow());
    }
}
