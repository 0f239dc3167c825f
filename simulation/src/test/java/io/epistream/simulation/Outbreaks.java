package io.epistream.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.json.Json;
import io.epistream.protocol.model.Seir;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Random requests of the kind that analysts write: outbreaks with lockdowns, triggers, vaccines and waning, on dates. */
final class Outbreaks {
    private final SplittableRandom random;
    private final LocalDate start;
    private final String model;
    private final boolean isFlexible;
    private final boolean isSirvvd;
    private final boolean hasSignals;

    /** The same seed with another {@code start} gives the same requests, moved. */
    Outbreaks(long seed, LocalDate start) {
        random = new SplittableRandom(seed);
        this.start = start;
        model = List.of("flexible", "sirvvd", "seir", "custom").get((int) (seed % 4));
        isFlexible = model.equals("flexible");
        isSirvvd = model.equals("sirvvd");
        hasSignals = seed / 4 % 2 == 1;
    }

    /** The parameter that scales transmission. */
    String factor() {
        return isSirvvd ? "infectivityFactor" : "transmissionFactor";
    }

    ObjectNode scenario() {
        ObjectNode request = Json.object().put("model", model).put("startDate", start.toString());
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
        } else if (!isSirvvd) {
            sometimes(() -> parameters.put("waningRate", random.nextDouble(0.002)));
            if (model.equals("custom")) {
                request.set("definition", withBirthsSeasonsAndAWard());
                sometimes(() -> parameters.set("birthRate", spans(span().put("value", random.nextDouble(0.003)))));
                sometimes(() -> parameters.put("seasonality", random.nextDouble(0.5)));
            }
        } else {
            sometimes(() -> parameters.put("recoveredWaningRate", random.nextDouble(0.002)));
            sometimes(() -> parameters.put("dose1WaningRate", random.nextDouble(0.01)));
            sometimes(() -> parameters.put("dose2Rate", 0.03));
        }
        sometimes(() -> parameters.set(
                isFlexible ? "dailyVaccinationRate" : isSirvvd ? "dose1Rate" : "vaccinationRate",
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
            ObjectNode when = brake.putObject("when").put("field", "infected").put("above", random.nextInt(10, 500));
            if (hasSignals) {
                when.put("field", "admissions").put("days", 7).put("per", 100_000);
            }
            brake.putObject("multiply").put(factor(), random.nextDouble(0.5));
        });
        if (hasSignals) {
            request.set("signals", json("""
      {'beds':{'of':'admissions','stay':{'mean':8,'sd':5}},
       'admissions':{'of':'newInfections','share':0.9,'delay':{'mean':%d,'sd':4}}}""".formatted(random.nextInt(3, 90))));
        }
        return request.set("output", Json.object().put("daily", "none").put("decimals", "full"));
    }

    /** SEIR, where people go on dying in a ward after they have left {@code infected}. */
    private static ObjectNode withBirthsSeasonsAndAWard() {
        ObjectNode definition = Json.mergePatch(
                Seir.SPEC.definition().json().deepCopy(),
                json("{'parameters':{'birthRate':0,'seasonality':0},'compartments':{'ward':0}}"));
        ObjectNode infection = definition.withObject("/flows/0");
        infection.put(
                "rate",
                "(1 + seasonality * cos(2 * pi * t / 365)) * "
                        + infection.path("rate").asText());
        definition.withObject("/flows/3").put("name", "newPatients").put("to", "ward");
        definition
                .withArrayProperty("flows")
                .add(json("{'from':'ward','to':'deaths','rate':0.02}"))
                .add(json("{'to':'susceptible','rate':'birthRate * living'}"));
        return definition;
    }

    private static ObjectNode json(String text) {
        return (ObjectNode) Json.parse(text.replace('\'', '"').getBytes(UTF_8));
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
        String vary = "'vary':[{'path':'%s','min':0.1,'max':0.9},{'path':'%s','min':1,'max':50}]"
                .formatted(strength, hasSignals ? "/signals/beds/stay/mean" : "initialInfected");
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
                .map(study -> json("{" + study + "}"))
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
