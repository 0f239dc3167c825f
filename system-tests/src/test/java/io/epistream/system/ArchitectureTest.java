package io.epistream.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .importPackages(
                    "io.epistream.protocol", "io.epistream.simulation", "io.epistream.worker", "io.epistream.cli");

    @Test
    void modulesDependOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("cli")
                .definedBy("io.epistream.cli..")
                .layer("worker")
                .definedBy("io.epistream.worker..")
                .layer("simulation")
                .definedBy("io.epistream.simulation..")
                .layer("protocol")
                .definedBy("io.epistream.protocol..")
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("worker")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("simulation")
                .mayOnlyBeAccessedByLayers("cli", "worker")
                .check(PRODUCT);
        Stream.of("simulation", "worker", "cli")
                .forEach(module -> slices().matching("io.epistream." + module + ".(*)..")
                        .should()
                        .beFreeOfCycles()
                        .check(PRODUCT));
    }

    @Test
    void eachLayerOfTheSimulationUsesOnlyThoseBelowIt() {
        List<String> layers = Stream.of("engine", "studies", "work", "run", "models", "population", "numerics")
                .map(layer -> "io.epistream.simulation." + layer + "..")
                .toList();
        classes()
                .that()
                .resideInAPackage("io.epistream.simulation.*..")
                .should()
                .resideInAnyPackage(layers.toArray(String[]::new))
                .check(PRODUCT);
        for (int layer = 1; layer < layers.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAPackage(layers.get(layer))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(layers.subList(0, layer).toArray(String[]::new))
                    .check(PRODUCT);
        }
    }

    @Test
    void noModelKnowsAnother() {
        slices().matching("io.epistream.simulation.models.(*)..")
                .should()
                .notDependOnEachOther()
                .check(PRODUCT);
    }

    @Test
    void theSimulationKnowsNoKafkaAndNoFiles() {
        noClasses()
                .that()
                .resideInAPackage("io.epistream.simulation..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "java.io..", "java.nio.file..", "java.net..")
                .check(PRODUCT);
    }

    @Test
    void theWorkerAndTheStudiesKnowNoParticularModel() {
        noClasses()
                .that()
                .resideInAnyPackage("io.epistream.worker..", "io.epistream.simulation.studies..")
                .and()
                .haveSimpleNameNotStartingWith("VaccinationPlan")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*(Flexible|Sirvvd).*")
                .check(PRODUCT);
    }
}
