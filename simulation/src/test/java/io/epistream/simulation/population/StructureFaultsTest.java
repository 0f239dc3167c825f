package io.epistream.simulation.population;

import static io.epistream.simulation.population.Towns.STRUCTURE;
import static io.epistream.simulation.population.Towns.run;
import static org.assertj.core.api.Assertions.assertThat;

import io.epistream.protocol.request.Limits;
import io.epistream.simulation.Requests;
import io.epistream.simulation.engine.Plan;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StructureFaultsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'model':'sirvvd'|/structure|custom
            'options':{'accounting':'published'}|/options/accounting|corrected
            'parameters':{'symptomaticRate':{'yung':0.5}}|/parameters/symptomaticRate/yung|young
            'parameters':{'symptomaticRate':{'young':0.5,'north':1}}|/parameters/symptomaticRate|either groups or regions
            'parameters':{'schoolContacts':{'young':0.5}}|/parameters/schoolContacts/young|not by group
            'parameters':{'initialInfected':{'south':{'young':20000}}}|/parameters/initialInfected|"south", "young"
            'interventions':[{'in':['old'],'set':{'schoolContacts':0}}]|/interventions/0/in|not by group
            'interventions':[{'in':['west'],'set':{'schoolContacts':0}}]|/interventions/0/in/0|no group or region
            'interventions':[{'each':'region','when':{'field':'infected','above':1,'in':'north'},'set':{'schoolContacts':0}}]|/interventions/0/when/in|its own rows
            'parameters':{'initialInfected':5},'study':{'type':'sweep','axes':[{'path':'/parameters/initialInfected/north','values':[1]}]}|/study/axes/0/path|write it by group or region
            """)
    void aFaultAroundAStructureIsNamed(String keys, String path, String words) {
        assertFault(STRUCTURE + "," + keys, path, words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            |/structure|groups
            'groups':[{'name':'a','people':1}],'regions':[{'name':'a','people':1}]|/structure/regions/0/name|another
            'groups':[{'name':'a'}]|/structure/groups/0/people|required
            'groups':[{'name':'a','people':1}],'contacts':[[1,2]]|/structure/contacts/0|needs 1
            'groups':[{'name':'a','people':1}],'contacts':[[0]]|/structure/contacts|nothing could spread
            'groups':[{'name':'a','people':1}],'contacts':{'at_home':[[1]],'atHome':[[1]]}|/structure/contacts|rename
            'regions':[{'name':'a','people':5},{'name':'b','people':5}],'commuters':[[9,6],[0,0]]|/structure/commuters/0|only 5 live
            'regions':[{'name':'a','people':5}],'commuters':[{'from':'a','to':'b','people':1}]|/structure/commuters/0/to|no region
            """)
    void aFaultInAStructureIsNamed(String keys, String path, String words) {
        assertFault("'structure':{" + Objects.toString(keys, "") + "}", path, words);
    }

    @Test
    void strataCantBeNamedWithoutAStructure() {
        assertFault("'output':{'by':['group']}", "/output/by", "structure");
        assertFault("'interventions':[{'in':['a'],'set':{'icf':0}}]", "/interventions/0/in", "structure");
    }

    @Test
    void whatIsPastALimitIsRefusedBeforeAnyRunWithAWayUnder() {
        assertFault(grid(101, 1), "/structure/groups", "merge");
        assertFault(grid(1, 1001), "/structure/regions", "merge");
        assertFault(grid(21, 1000), "/structure", "at most 20 groups");
        assertFault(grid(20, 1000) + ",'days':60000,'output':{'daily':'none'}", "/structure", "counts as 20000");
        assertFault(
                grid(20, 1000) + ",'signals':{'late':{'of':'newCases','delay':5000}}", "/structure", "shorter delays");
        assertFault(
                grid(18, 51)
                        + ",'days':365,'output':{'by':['region']},'study':{'type':'ensemble','runs':1000,'vary':[{'path':'icf','min':0,'max':1}]}",
                "/study",
                "output.by");
    }

    @Test
    void aYearOfStatesByAgesFitsTheDefaultLimitsInAnEnsembleWithAVariant() {
        Plan plan = Requests.plan("{'model':'seir','days':365," + grid(18, 51) + """
                ,'signals':{'admissions':{'of':'newInfections','delay':{'mean':9,'sd':4}},'beds':{'of':'admissions','stay':{'mean':8,'sd':5}}},
                'interventions':[{'each':'region','when':{'field':'newInfections','above':100,'per':100000,'days':7},'set':{'transmissionFactor':0.5}}],
                'study':{'type':'ensemble','runs':1000,'vary':[{'path':'reproductionNumber','min':1,'max':2}],'variants':{'open':{'interventions':[]}}}}""", Limits.DEFAULT);
        assertThat(plan.problems()).isEmpty();
        assertThat(plan.memoryBytes()).isLessThan(512L << 20);
    }

    @Test
    void aMatrixTheWrongWayRoundGetsAWarning() {
        String groups =
                "'days':1,'structure':{'groups':[{'name':'a','people':200},{'name':'b','people':800}],'contacts':%s}";
        assertThat(Requests.warnings(run(groups.formatted("[[2,0.5],[2,2]]")))).contains("contactsTransposed");
        assertThat(Requests.warnings(run(groups.formatted("[[2,2],[0.5,2]]")))).doesNotContain("contactsTransposed");
    }

    private static String grid(int groups, int regions) {
        return "'structure':{'groups':[%s],'regions':[%s]}".formatted(places("g", groups), places("r", regions));
    }

    private static String places(String prefix, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> "{'name':'%s%d','people':9000}".formatted(prefix, i))
                .collect(Collectors.joining(","));
    }

    private static void assertFault(String keys, String path, String words) {
        assertThat(Requests.plan("{" + keys + "}", Limits.DEFAULT).problems())
                .singleElement()
                .satisfies(problem -> {
                    assertThat(problem.path()).isEqualTo(path);
                    assertThat(problem.message()).contains(words);
                });
    }
}
