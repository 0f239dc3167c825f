package io.epistream.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Random requests of the kind that analysts write: outbreaks with lockdowns, triggers, vaccines and waning, on dates. */
final class Outbreaks {
    private final SplittableRandom random;
    private final LocalDate start;
    private final boolean isFlexible;

    /** The same seed with another {@code start} gives the same requests, moved. */
    Outbreaks(long seed, LocalDate start) {
        random = new SplittableRandom(seed);
        this.start = start;
        isFlexible = seed % 2 == 0;
    }

    /** The parameter that scales transmission. */
    String factor() {
        return isFlexible ? "transmissionFactor" : "infectivityFactor";
    }

    ObjectNode scenario() {
        ObjectNode request =
                Json.object().put("model", isFlexible ? "flexible" : "sirvvd").put("startDate", start.toString());
        ObjectNode parameters = request.putObject("parameters")
                .put("population", Math.pow(10, random.nextDouble(3, 8)))
                .put("initialInfected", Math.pow(10, random.nextDouble(-1, 2)));
        parameters.put(isFlexible ? "infectiousCapacity" : "reproductionNumber", random.nextDouble(0.7, 3));
        parameters.put(isFlexible ? "isolationFatalityRate" : "fatalityRate", 0.01);
        if (isFlexible) {
            request.putObject("options")
                    .put("extinction", List.of("person", "none", "workbook").get(random.nextInt(3)))
                    .put("accounting", random.nextBoolean() ? "published" : "corrected");
            sometimes(() -> parameters.put("symptomaticRate", random.nextDouble()));
            sometimes(() -> parameters.put("infectionImmunityDays", random.nextInt(60, 900)));
            sometimes(() ->
                    parameters.put("dailyTests", parameters.path("population").asDouble() / 50));
            sometimes(() -> parameters.set("infectedInflow", spans(span().put("value", random.nextDouble(2)))));
            sometimes(() -> parameters.set(
                    "susceptibleInflow",
                    spans(span().put("value", parameters.path("population").asDouble() / 200))));
        } else {
            sometimes(() -> parameters.put("recoveredWaningRate", random.nextDouble(0.002)));
            sometimes(() -> parameters.put("dose1WaningRate", random.nextDouble(0.01)));
            sometimes(() -> parameters.put("dose2Rate", 0.03));
        }
        sometimes(() -> parameters.set(
                isFlexible ? "dailyVaccinationRate" : "dose1Rate",
                spans(span().put("value", random.nextDouble(0.02)))));
        sometimes(() -> parameters.set(
                factor(),
                random.nextBoolean()
                        ? Json.number(random.nextDouble(0.6, 1))
                        : spans(span().put("value", random.nextDouble()))));
        ArrayNode interventions = request.putArray("interventions");
        interventions.add(
                span().put("name", "lockdown").set("multiply", Json.object().put(factor(), random.nextDouble(0.6))));
        sometimes(() -> {
            ObjectNode brake = interventions.addObject().put("name", "brake").put("minDays", random.nextInt(20, 200));
            brake.putObject("when").put("field", "infected").put("above", random.nextInt(10, 500));
            brake.putObject("multiply").put(factor(), random.nextDouble(0.5));
        });
        return request.set("output", Json.object().put("daily", "none").put("decimals", "full"));
    }

    /** A variant that seems to act from {@code day} on, in one of the ways that people write that. */
    ObjectNode changeFrom(int day) {
        ObjectNode span = Json.object().put("from", date(day));
        int way = random.nextInt(3);
        if (way == 0) {
            return Json.object().set("parameters", Json.object().set(factor(), spans(span.put("value", 0.55))));
        }
        return Json.object()
                .set(
                        way == 1 ? "interventions" : "addInterventions",
                        spans(span.set("multiply", Json.object().put(factor(), 0.55))));
    }

    /** A small study of each kind that makes runs with settings. */
    List<ObjectNode> studies() {
        String strength = "/interventions/0/multiply/" + factor();
        String vary = "'vary':[{'path':'%s','min':0.1,'max':0.9},{'path':'initialInfected','min':1,'max':50}]"
                .formatted(strength);
        String variants = "'variants':{'same':{},'change':%s}".formatted(changeFrom(40));
        String dates = "'path':'/interventions/0/to','from':'%s','to':'%s','step':60".formatted(date(100), date(220));
        return Stream.of(
                        "'type':'sweep','axes':[{%s},{'path':'%s','values':[0.3,0.9]}]".formatted(dates, strength),
                        "'type':'threshold','outcome':'totalInfections','above':500," + dates,
                        "'type':'compare'," + variants,
                        "'type':'ensemble','runs':3," + vary + "," + variants,
                        "'type':'sensitivity','runs':2," + vary,
                        "'type':'vaccinationPlan'")
                .limit(isFlexible ? 6 : 5)
                .map(study -> (ObjectNode) Json.parse(("{" + study.replace('\'', '"') + "}").getBytes(UTF_8)))
                .toList();
    }

    private ObjectNode span() {
        int from = random.nextInt(2, 100);
        return Json.object().put("from", date(from)).put("to", date(from + random.nextInt(300)));
    }

    private String date(int day) {
        return start.plusDays(day - 1L).toString();
    }

    private static ArrayNode spans(JsonNode only) {
        return Json.array().add(only);
    }

    private void sometimes(Runnable change) {
        if (random.nextInt(3) == 0) {
            change.run();
        }
    }
}
