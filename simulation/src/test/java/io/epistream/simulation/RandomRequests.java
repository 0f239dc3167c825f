package io.epistream.simulation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Flexible;
import io.epistream.protocol.model.ModelSpec;
import io.epistream.protocol.model.Parameter;
import io.epistream.protocol.model.Sirvvd;
import io.epistream.protocol.shape.Range;
import java.util.Arrays;
import java.util.Set;
import java.util.SplittableRandom;

/** Valid requests from all over the parameters' ranges, ends included. */
public final class RandomRequests {
    private static final Set<String> DEPENDENT = Set.of(
            "population",
            "latentPeriod",
            "recoveryPeriod",
            "breakthroughShare",
            "infectivity",
            "reproductionNumber",
            "infectionPeriod",
            "infectivityFactor");

    private final SplittableRandom random;

    public RandomRequests(long seed) {
        random = new SplittableRandom(seed);
    }

    public ObjectNode flexible() {
        ObjectNode request = common(Flexible.SPEC);
        ObjectNode parameters = request.withObjectProperty("parameters");
        double latent = random.nextBoolean() ? random.nextInt(1, 9) : value(Flexible.LATENT_PERIOD.range());
        parameters.set(
                "latentPeriod", random.nextBoolean() ? Json.number(latent) : schedule(Range.whole(1, latent), false));
        parameters.set(
                "recoveryPeriod", schedule(Range.whole(latent, random.nextBoolean() ? latent + 15 : 730), false));
        parameters.put("initialInfected", parameters.path("population").asDouble() * value(Range.SHARE));
        if (!parameters.has("vaccineImmunityDays")) {
            parameters.set("breakthroughShare", schedule(Range.SHARE, true));
        }
        request.putObject("options")
                .put("accounting", pick("published", "corrected"))
                .put("extinction", pick("person", "workbook", "none"));
        return request;
    }

    public ObjectNode sirvvd() {
        ObjectNode request = common(Sirvvd.SPEC);
        ObjectNode parameters = request.withObjectProperty("parameters");
        double population = parameters.path("population").asDouble();
        Sirvvd.INITIAL_GROUPS.forEach(group -> parameters.put(group.name(), population * value(Range.SHARE) / 7));
        parameters.set("infectivity", schedule(Range.of(0, Sirvvd.FASTEST_SPREAD / population), false));
        return request;
    }

    private ObjectNode common(ModelSpec model) {
        ObjectNode request = Json.object().put("model", model.name()).put("days", random.nextInt(2, 250));
        ObjectNode parameters = request.putObject("parameters").put("population", value(Range.of(1, 1e11)));
        double busyness = random.nextDouble();
        for (Parameter parameter : model.parameters()) {
            if (parameter.kind() != Parameter.Kind.INITIAL
                    && !DEPENDENT.contains(parameter.name())
                    && random.nextDouble() < busyness) {
                parameters.set(
                        parameter.name(),
                        schedule(parameter.range(), parameter.kind() == Parameter.Kind.RUNNING_TOTAL));
            }
        }
        return Requests.inFull(request);
    }

    private JsonNode schedule(Range range, boolean neverFalls) {
        if (random.nextBoolean()) {
            return Json.number(value(range));
        }
        double[] values = {value(range), value(range), value(range)};
        if (neverFalls) {
            Arrays.sort(values);
        }
        int from = random.nextInt(1, 100);
        ArrayNode spans = Json.array();
        spans.addObject().put("value", values[0]);
        spans.addObject()
                .put("from", from)
                .put("to", from + random.nextInt(60))
                .put("value", values[1])
                .put("endValue", values[2]);
        return spans;
    }

    /** An end of the range, or a value at any order of magnitude within it. */
    private double value(Range range) {
        double min = range.excludesMin() ? 1e-9 : range.min();
        double max = range.max() == Double.MAX_VALUE ? (random.nextInt(8) == 0 ? 1e18 : 200) : range.max();
        double scaled = max * Math.pow(max > 1e4 ? 1e-11 : 1e-4, random.nextDouble());
        double value = switch (random.nextInt(8)) {
            case 0 -> min;
            case 1 -> max;
            case 2, 3 -> min + (max - min) * random.nextDouble();
            default -> min < 0 && random.nextBoolean() ? -scaled : Math.max(min, scaled);
        };
        return range.isWhole() ? Math.rint(value) : value;
    }

    private String pick(String... words) {
        return words[random.nextInt(words.length)];
    }
}
