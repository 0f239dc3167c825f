package io.epistream.system.faults;

import io.epistream.system.support.Deployment;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A seeded stream of requests of every sort. Most are short, so that a million of them take minutes. */
final class RequestMix {
    /** Few enough that requests often queue behind a study with their id. */
    private static final int IDS = 500;

    private static final String SIR = "'model':'custom','definition':{'parameters':{'beta':0.5},"
            + "'compartments':{'susceptible':'population - initialInfected','infected':'initialInfected','recovered':0},"
            + "'flows':[{'name':'newInfections','from':'susceptible','to':'infected','rate':'beta * met(infected)'},"
            + "{'from':'infected','to':'recovered','rate':'0.25'}]},";
    private static final String GROUPS = "'structure':{'groups':[{'name':'young','people':8000},"
            + "{'name':'old','people':2000}],'contacts':[[10,0.6],[2.4,2.3]]},";
    private static final String REGIONS = "'structure':{'regions':[{'name':'port','people':9000},"
            + "{'name':'hills','people':3000}],'commuters':[[0,200],[500,0]]},";
    private static final String CHANCE = "'options':{'chance':true,'seed':SEED},";
    private static final String SEIR = "'model':'seir','parameters':{'initialInfected':20,'reproductionNumber':VALUE}";
    private static final String FLEXIBLE = "'parameters':{'initialInfected':20,'pfc':VALUE}";

    /** {@code VALUE} becomes a number from 1 to 2, and {@code SEED} a whole one. */
    record Sort(int weight, String keys) {}

    /** Rejected, and so a dead letter too. */
    static final Sort INVALID = new Sort(40, "'parameters':{'syr':VALUE}");

    static final List<Sort> RUNS = List.of(
            new Sort(3200, FLEXIBLE),
            new Sort(160, "'model':'sirvvd','parameters':{'r':VALUE}"),
            new Sort(80, SEIR),
            new Sort(60, SIR + "'parameters':{'beta':VALUE}"),
            new Sort(50, GROUPS + SEIR),
            new Sort(50, REGIONS + FLEXIBLE),
            new Sort(300, CHANCE + FLEXIBLE),
            new Sort(30, CHANCE + GROUPS + SEIR),
            new Sort(20, CHANCE + SIR + "'parameters':{'population':500,'beta':VALUE}"));

    static final Sort FORECAST = new Sort(
            1,
            "'model':'seir','parameters':{'reproductionNumber':VALUE},'study':{'type':'forecast','horizonDays':7,'runs':100,'seed':SEED,"
                    + "'observed':{'field':'newInfections','firstDay':1,'period':7,'values':[15,24,33,60]}}");

    static final List<Sort> STUDIES = List.of(
            FORECAST,
            new Sort(4, "'study':{'type':'sweep','axes':[{'path':'pfc','from':0,'to':VALUE,'step':0.05}]}"),
            new Sort(3, FLEXIBLE + ",'study':{'type':'compare','variants':{'a':{'parameters':{'pfc':1}}}}"),
            new Sort(
                    3,
                    GROUPS + FLEXIBLE
                            + ",'options':{'chance':true},'study':{'type':'ensemble','runs':20,'seed':SEED}"));

    private final Random random;
    private final List<Sort> byWeight = Stream.of(RUNS, STUDIES, List.of(INVALID))
            .flatMap(List::stream)
            .flatMap(sort -> Collections.nCopies(sort.weight, sort).stream())
            .toList();

    RequestMix(long seed) {
        random = new Random(seed);
    }

    String next() {
        return of(byWeight.get(random.nextInt(byWeight.size())));
    }

    String of(Sort sort) {
        // A forecast's counts and horizon give its length.
        String days = sort.equals(FORECAST) ? "" : "'days':" + (1 + random.nextInt(40)) + ",";
        int form = random.nextInt(10);
        String output = STUDIES.contains(sort)
                ? ""
                : "'output':{'daily':'%s'},".formatted(form == 0 ? "rows" : form == 1 ? "series" : "none");
        return "{'id':'" + someId() + "'," + days + output
                + sort.keys
                        .replace("VALUE", String.valueOf(1 + random.nextDouble()))
                        .replace("SEED", String.valueOf(random.nextInt(1000)))
                + "}";
    }

    String slowStudy(int runs) {
        return Deployment.slowStudy(someId(), runs);
    }

    private String someId() {
        return "r" + random.nextInt(IDS);
    }
}
