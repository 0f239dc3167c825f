package io.epistream.protocol.model;

import static io.epistream.protocol.model.Field.Kind.FLOW;
import static io.epistream.protocol.model.Field.Kind.RATIO;
import static io.epistream.protocol.model.Field.Kind.STOCK;

import io.epistream.protocol.json.Names;

/** The daily fields of the SIRVVD model. Day n's row is the state at t = n. */
public enum SirvvdField implements Field {
    SUSCEPTIBLE("S", STOCK, true, "Unvaccinated people who can catch the infection"),
    DOSE1("V1", STOCK, true, "Uninfected people with one dose"),
    DOSE2("V2", STOCK, true, "Uninfected people with two doses"),
    INFECTED("I", STOCK, true, "All infected people"),
    INFECTED_UNVACCINATED("I0", STOCK, true, "Infected people without a dose"),
    INFECTED_DOSE1("I1", STOCK, true, "Infected people with one dose"),
    INFECTED_DOSE2("I2", STOCK, true, "Infected people with two doses"),
    RECOVERED("R", STOCK, true, "Recovered people who are still immune"),
    DEATHS("D", STOCK, true, "Deaths so far, the initial ones included"),
    NEW_INFECTIONS("", FLOW, true, "The day's infections"),
    NEW_DEATHS("", FLOW, true, "The day's deaths"),
    CUMULATIVE_INFECTIONS("", STOCK, true, "Infections so far, the initial cases included"),
    REPRODUCTION_NUMBER("", RATIO, false, "βW/γ: how many people one case would infect as things stand"),
    CLOSED_FORM_INFECTED(
            "", STOCK, false, "The short-term closed form of `infected`; null once it passes the population"),
    CLOSED_FORM_INFECTED_UNVACCINATED("", STOCK, false, "The closed form of `infectedUnvaccinated`"),
    CLOSED_FORM_INFECTED_DOSE1("", STOCK, false, "The closed form of `infectedDose1`"),
    CLOSED_FORM_INFECTED_DOSE2("", STOCK, false, "The closed form of `infectedDose2`");

    private final Declaration declaration;

    SirvvdField(String symbol, Kind kind, boolean isDefault, String meaning) {
        declaration = new Declaration(Names.camelCase(this), symbol, kind, isDefault, meaning);
    }

    @Override
    public Declaration declaration() {
        return declaration;
    }
}
