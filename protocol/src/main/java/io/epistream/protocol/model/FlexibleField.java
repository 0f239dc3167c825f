package io.epistream.protocol.model;

import static io.epistream.protocol.model.Field.Kind.FLOW;
import static io.epistream.protocol.model.Field.Kind.RATIO;
import static io.epistream.protocol.model.Field.Kind.STOCK;

import io.epistream.protocol.json.Names;

/** The daily fields of the flexible model. Stocks are counted at night, {@code infected} aside. */
public enum FlexibleField implements Field {
    SUSCEPTIBLE("RM", STOCK, true, "People who can catch the infection"),
    INFECTED("P", STOCK, true, "The morning count: spreaders and last night's infections"),
    SPREADERS("RP", STOCK, true, "Infected people in the community"),
    ISOLATED("I2", STOCK, true, "People in isolation, for symptoms or after a test"),
    RECOVERED("SRT", STOCK, true, "Recovered people who are still immune"),
    VACCINATED("V", STOCK, true, "Vaccinated people who are still immune"),
    DEATHS("CDSUM", STOCK, true, "Deaths so far"),
    NEW_INFECTIONS("AP", FLOW, true, "The day's infections, with the initial cases and infected arrivals"),
    NEW_CASES("", FLOW, true, "New isolations, for symptoms or after a test: what a health office would report"),
    NEW_DEATHS("DSUM", FLOW, true, "The day's deaths"),
    CUMULATIVE_INFECTIONS("", STOCK, true, "Infections so far"),
    POPULATION("TN", STOCK, false, "Everyone, the dead included, after arrivals and departures"),
    COMMUNITY("N", STOCK, false, "People who mix: neither isolated nor dead"),
    CONTACT_RATE("cr", RATIO, false, "The share of contacts that can pass the infection on"),
    REPRODUCTION_NUMBER("", RATIO, false, "How many people one case would infect as things stand, tests aside"),
    NEW_REINFECTIONS("TAPReRec", FLOW, false, "The day's infections of people whose immunity from infection had waned"),
    NEW_BREAKTHROUGH_INFECTIONS("APReVac", FLOW, false, "The day's infections of people whose vaccine had failed"),
    NEW_SYMPTOMATIC("PI", FLOW, false, "People who got symptoms and were isolated"),
    NEW_ASYMPTOMATIC("AS", FLOW, false, "People whose latent period ended without symptoms"),
    NEW_TEST_POSITIVES("CP", FLOW, false, "The day's positive tests"),
    NEW_TEST_ISOLATED("I", FLOW, false, "People isolated after yesterday's positive test"),
    TEST_POSITIVITY("tir", RATIO, false, "Positive tests over tests"),
    NEW_RECOVERED("", FLOW, false, "The day's recoveries"),
    NEW_VACCINATED("V0", FLOW, false, "The day's vaccinations"),
    NEW_WANED("", FLOW, false, "People who became susceptible again");

    private final Declaration declaration;

    FlexibleField(String symbol, Kind kind, boolean isDefault, String meaning) {
        declaration = new Declaration(Names.camelCase(this), symbol, kind, isDefault, meaning);
    }

    @Override
    public Declaration declaration() {
        return declaration;
    }
}
