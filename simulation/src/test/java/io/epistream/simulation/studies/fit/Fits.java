package io.epistream.simulation.studies.fit;

import static io.epistream.simulation.Requests.column;
import static io.epistream.simulation.Requests.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Results;
import io.epistream.protocol.json.Json;
import io.epistream.simulation.Requests;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.random.RandomDataGenerator;

/** Model-made counts, and fits of them, in either model. */
enum Fits {
    FLEXIBLE("'parameters':{'initialInfected':20,'pfc':1.2}", "pfc", 1.2),
    SIRVVD("'model':'sirvvd','parameters':{'initialInfected':20,'r':2}", "r", 2);

    static final int DAYS = 84;

    final String scenario;
    final String growth;
    final double trueGrowth;

    Fits(String scenario, String growth, double trueGrowth) {
        this.scenario = scenario;
        this.growth = growth;
        this.trueGrowth = trueGrowth;
    }

    double[] exact(String field) {
        return column(run("{'days':%d,'output':{'decimals':'full'},%s}".formatted(DAYS, scenario)), field);
    }

    /** {@code observed} and {@code study} hold more keys for those objects, each after a comma. */
    String request(String field, double[] values, String observed, String study) {
        return "{%s,'study':{'type':'fit','starts':2,'observed':{'field':'%s','values':%s%s},'free':[{'path':'initialInfected','min':1,'max':1000},{'path':'%s','min':0.5,'max':3}]%s}}"
                .formatted(scenario, field, Json.numbers(values), observed, growth, study);
    }

    Results fit(String field, double[] values, String observed) {
        return run(request(field, values, observed, ""));
    }

    double growthIn(Results results) {
        return estimate(results, growth, "value");
    }

    static double estimate(Results results, String path, String part) {
        return results.summary()
                .result()
                .required("estimates")
                .required(path)
                .required(part)
                .asDouble();
    }

    /** A stored request, to change at will. */
    static ObjectNode stored(String name) {
        return (ObjectNode) Requests.resource("fits/" + name + ".json");
    }

    static ObjectNode observedIn(ObjectNode request) {
        return request.withObject("/study/observed");
    }

    static int observations(Results results) {
        return results.summary().result().required("observations").asInt();
    }

    static double[] poisson(double[] means, long seed) {
        RandomDataGenerator random = new RandomDataGenerator(seed);
        return Arrays.stream(means)
                .map(mean -> mean > 0 ? random.nextPoisson(mean) : 0)
                .toArray();
    }

    static double[] negativeBinomial(double[] means, double size, long seed) {
        RandomDataGenerator random = new RandomDataGenerator(seed);
        return poisson(
                Arrays.stream(means)
                        .map(mean -> mean > 0 ? random.nextGamma(size, mean / size) : 0)
                        .toArray(),
                ~seed);
    }

    static double[] weekly(double[] daily) {
        return IntStream.range(0, daily.length / 7)
                .mapToDouble(
                        week -> Arrays.stream(daily, 7 * week, 7 * week + 7).sum())
                .toArray();
    }

    static double[] totals(double[] counts) {
        double[] totals = counts.clone();
        Arrays.parallelPrefix(totals, Double::sum);
        return totals;
    }
}
