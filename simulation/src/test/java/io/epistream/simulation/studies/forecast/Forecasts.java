package io.epistream.simulation.studies.forecast;

import io.epistream.protocol.Results;
import io.epistream.protocol.result.ForecastResult;
import io.epistream.protocol.study.StudyTypes;
import io.epistream.simulation.Requests;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Forecasts for tests, and what they came to. */
final class Forecasts {
    static final String FLU = "'model':'seir','parameters':{'population':5e6,'latentPeriod':1.5,'infectiousPeriod':2},"
            + "'signals':{'admissions':{'of':'newInfections','share':0.0035,'delay':{'mean':5,'sd':2}}}";

    private Forecasts() {}

    /** Weekly counts from day 29, and any more keys of the study. */
    static String weekly(String scenario, String field, String values, String more) {
        return "{%s,'output':{'daily':'none'},'study':{'type':'forecast','runs':100,'observed':{'field':'%s','firstDay':29,'period':7,'values':%s}%s}}"
                .formatted(scenario, field, values, more);
    }

    static String flu(String values, String more) {
        return weekly(FLU, "admissions", values, more);
    }

    static ForecastResult result(Results results) {
        return (ForecastResult) StudyTypes.resultOf(results.summary());
    }

    static ForecastResult result(String request) {
        return result(Requests.run(request));
    }

    static double[] level(List<ForecastResult.Period> periods, String level) {
        return periods.stream()
                .mapToDouble(period -> period.quantiles().get(level))
                .toArray();
    }

    /** The only series' quantile in each period to come. */
    static double[] ahead(ForecastResult result, String level) {
        return level(result.forecast().values().iterator().next(), level);
    }

    /** A field of a plain run in each week from day 29: summed if it is a flow, and else on the week's last day. */
    static double[] weeks(String scenario, String field, int weeks, boolean isFlow) {
        double[] daily = Requests.column(
                Requests.run("{%s,'days':%d,'output':{'daily':'series','fields':['%s']}}"
                        .formatted(scenario, 28 + 7 * weeks, field)),
                field);
        return IntStream.range(0, weeks)
                .mapToDouble(week -> Arrays.stream(daily, 28 + 7 * week + (isFlow ? 0 : 6), 35 + 7 * week)
                        .sum())
                .toArray();
    }

    static String rounded(double[] values, int count) {
        return Arrays.toString(
                Arrays.stream(values).limit(count).mapToLong(Math::round).toArray());
    }
}
