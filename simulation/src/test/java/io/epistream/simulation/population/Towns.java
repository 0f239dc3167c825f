package io.epistream.simulation.population;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epistream.protocol.Results;
import io.epistream.simulation.Requests;
import java.util.Objects;

/** A small structure for tests, and ways to read results by stratum. */
public final class Towns {
    public static final String STRUCTURE = """
            'structure':{'groups':[{'name':'young','people':30000},{'name':'old','people':70000}],
              'contacts':{'home':[[2,2.8],[1.2,3]],'school':[[8,0.7],[0.3,0.1]]},
              'regions':[{'name':'north','people':40000},{'name':'south','people':[10000,50000]}],
              'commuters':[[0,900],[300,0]]}""";

    private Towns() {}

    /** The keys that make a model spread briskly from the north, and kill some. {@code more} are further parameters. */
    static String model(String model, String more) {
        String own = model.equals("flexible")
                ? "'infectiousCapacity':2,'symptomaticRate':0.6,'isolationFatalityRate':0.02"
                : "'reproductionNumber':2.5,'fatalityRate':0.02";
        return "'model':'%s','parameters':{%s%s}".formatted(model, own, more.isEmpty() ? "" : "," + more);
    }

    static Results run(String... keys) {
        return Requests.run("{" + String.join(",", keys) + "}");
    }

    static String output(String by) {
        return "'output':{'daily':'series','fields':'all','decimals':'full'"
                + (by.isEmpty() ? "" : ",'by':[" + by + "]") + "}";
    }

    static double[] column(Results results, String region, String group, String field) {
        return results.days()
                .filter(day -> Objects.toString(day.region(), "").equals(region)
                        && Objects.toString(day.group(), "").equals(group))
                .mapToDouble(day -> day.get(field))
                .toArray();
    }

    static void assertAlike(double[] found, double[] wanted, String what) {
        assertThat(found).as(what).isNotEmpty().hasSameSizeAs(wanted);
        for (int i = 0; i < found.length; i++) {
            if (!(Math.abs(found[i] - wanted[i]) <= 2e-6 * Math.max(1, Math.abs(wanted[i])))) {
                assertThat(found[i]).as("%s at %d", what, i).isEqualTo(wanted[i]);
            }
        }
    }

    static JsonNode outcome(Results results) {
        return results.summary().json().path("outcome");
    }
}
