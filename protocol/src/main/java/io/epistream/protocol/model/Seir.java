package io.epistream.protocol.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.epistream.protocol.json.Faults;
import io.epistream.protocol.json.Json;
import java.util.Map;

/** The textbook SEIR model, with deaths, vaccination and waning. It is a definition like any user's. */
public final class Seir {
    private static final String DEFINITION = """
            {
              "parameters": {
                "reproductionNumber": {"default": 2, "min": 0, "max": 100,
                  "meaning": "How many people one case infects if everyone is susceptible"},
                "latentPeriod": {"default": 3, "min": 0.1, "max": 100000,
                  "meaning": "The mean days from infection to being infectious"},
                "infectiousPeriod": {"default": 5, "min": 0.1, "max": 100000,
                  "meaning": "The mean days of being infectious. It sets the pace, and leaves `reproductionNumber` as it is"},
                "transmissionFactor": {"default": 1, "min": 0, "max": 100,
                  "meaning": "Scales transmission: 0.8 cuts it by 20%"},
                "fatalityRate": {"default": 0, "min": 0, "max": 1,
                  "meaning": "The share of infected people who die"},
                "vaccinationRate": {"default": 0, "min": 0, "max": 10,
                  "meaning": "The rate a day at which the susceptible become fully protected"},
                "waningRate": {"default": 0, "min": 0, "max": 10,
                  "meaning": "The rate a day at which the recovered and the vaccinated become susceptible"}
              },
              "compartments": {
                "susceptible": "population - initialInfected - initialRecovered",
                "exposed": 0,
                "infectious": "initialInfected",
                "recovered": "initialRecovered",
                "vaccinated": 0,
                "deaths": 0
              },
              "flows": [
                {"name": "newInfections", "from": "susceptible", "to": "exposed",
                  "rate": "transmissionFactor * met(reproductionNumber / infectiousPeriod * infectious)"},
                {"name": "newInfectious", "from": "exposed", "to": "infectious", "rate": "1 / latentPeriod"},
                {"name": "newRecovered", "from": "infectious", "to": "recovered",
                  "rate": "(1 - fatalityRate) / infectiousPeriod"},
                {"name": "newDeaths", "from": "infectious", "to": "deaths", "rate": "fatalityRate / infectiousPeriod"},
                {"name": "newVaccinated", "from": "susceptible", "to": "vaccinated", "rate": "vaccinationRate"},
                {"name": "newWaned", "from": "recovered", "to": "susceptible", "rate": "waningRate"},
                {"name": "newWaned", "from": "vaccinated", "to": "susceptible", "rate": "waningRate"}
              ],
              "fields": {"infected": "exposed + infectious"},
              "basicReproductionNumber": "reproductionNumber * transmissionFactor"
            }""";

    public static final ModelSpec SPEC = requireNonNull(Custom.read(
            "seir",
            "The textbook SEIR model, with deaths, vaccination and waning",
            Json.parse(DEFINITION.getBytes(UTF_8)),
            Map.of("infectiousPeriod", "reproductionNumber"),
            new Faults()));

    public static final Parameter POPULATION = SPEC.parameter("population");
    public static final Parameter INITIAL_INFECTED = SPEC.parameter("initialInfected");
    public static final Parameter INITIAL_RECOVERED = SPEC.parameter("initialRecovered");
    public static final Parameter REPRODUCTION_NUMBER = SPEC.parameter("reproductionNumber");
    public static final Parameter LATENT_PERIOD = SPEC.parameter("latentPeriod");
    public static final Parameter INFECTIOUS_PERIOD = SPEC.parameter("infectiousPeriod");
    public static final Parameter TRANSMISSION_FACTOR = SPEC.parameter("transmissionFactor");
    public static final Parameter FATALITY_RATE = SPEC.parameter("fatalityRate");
    public static final Parameter VACCINATION_RATE = SPEC.parameter("vaccinationRate");
    public static final Parameter WANING_RATE = SPEC.parameter("waningRate");

    private Seir() {}
}
