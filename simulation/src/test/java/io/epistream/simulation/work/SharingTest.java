package io.epistream.simulation.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epistream.protocol.request.Limits;
import io.epistream.simulation.Requests;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.population.Towns;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Studies shared with a crew in this process, which loses, repeats and spoils messages. */
class SharingTest {
    private static final String SLOW =
            "'model':'sirvvd','startDate':'2021-01-01','days':200,'parameters':{'r':2,'initialInfected':9},";
    private static final String VARY =
            "'vary':[{'path':'r','min':1,'max':3},{'path':'sigma1','distribution':'normal','mean':0.9,'sd':0.1}]";
    private static final String SWEEP =
            "{" + SLOW + "'study':{'type':'sweep','axes':[{'path':'r','from':1,'to':3,'step':0.002}]}}";

    /** Keeps everything in one log, as a partition does. Its helper does each part at once. */
    private static final class LocalCrew implements Crew {
        final List<byte[]> log;
        final int inherited;
        final Plan helper;
        final Progress helped = new Progress();
        final Random random = new Random(1);
        int read;
        int malformed;

        LocalCrew(Plan helper, List<byte[]> earlier) {
            this.helper = helper;
            log = Collections.synchronizedList(new ArrayList<>(earlier));
            inherited = earlier.size();
        }

        @Override
        public Duration delay() {
            return Duration.ZERO;
        }

        @Override
        public int mostBytes() {
            return 100_000;
        }

        @Override
        public Map<Integer, Integer> desks() {
            return helper == null ? Map.of() : Map.of(0, 1, 1, 1, 2, 1);
        }

        @Override
        public void offer(int desk, long ticket, byte[] part) {
            // Nobody sits at the last desk.
            if (desk < 2) {
                helper.help(Part.read(part), Cores.CALLER, helped, mostBytes(), piece -> {
                    byte[] spoiled = piece.clone();
                    spoiled[random.nextInt(piece.length)] ^= 1;
                    log.addAll(List.of(spoiled, piece, piece));
                });
            }
        }

        @Override
        public void recall(int desk, long ticket, boolean evenIfBegun) {}

        @Override
        public void keep(byte[] piece) {
            log.add(piece);
        }

        @Override
        public boolean hasBacklog() {
            return read < inherited;
        }

        @Override
        public byte[] next(Duration wait) {
            if (read < log.size()) {
                return log.get(read++);
            }
            LockSupport.parkNanos(100_000);
            return null;
        }

        @Override
        public void reportMalformed() {
            malformed++;
        }
    }

    /** The owner's own runs are slow, so that sharing pays however quick the machine is. */
    private static Progress slowly(int millisARun) {
        return new Progress(() -> LockSupport.parkNanos(millisARun * 1_000_000L));
    }

    private static Plan plan(String request) {
        return Requests.plan(request, Limits.DEFAULT);
    }

    private static List<String> records(String request, Progress progress, Crew crew) {
        return Requests.records(plan(request).run(new Cores(2), progress, crew).toResults());
    }

    @ParameterizedTest
    @CsvSource({
        "200, 60000, false",
        "250, 60000, true",
        "250, 1700, false",
        "250, 1750, true",
        "1990, 0, false",
        "2000, 0, true"
    })
    void aLongStudyIsSharedEarlyAndAShortOneNever(int ageMillis, int leftMillis, boolean isDue) {
        assertThat(Sharing.isDue(Duration.ofMillis(ageMillis), Duration.ofMillis(leftMillis), Duration.ofMillis(250)))
                .isEqualTo(isDue);
    }

    static Stream<String> studies() {
        String variants = IntStream.range(0, 150)
                .mapToObj(i -> "'v%d':{'days':%d,'parameters':{'r':%s}}".formatted(i, 200 - i % 2, 1 + i / 50.0))
                .collect(Collectors.joining(","));
        Stream<String> plain = Stream.of(
                        "'output':{'daily':'series','fields':['infected']},'study':{'type':'sweep','axes':[{'path':'sigma1','from':0,'to':1.1,'step':0.005}]}",
                        "'study':{'type':'threshold','path':'r','from':1,'to':3,'step':0.01,'outcome':'peakInfected','above':5000,'tolerance':1e-4}",
                        "'output':{'fields':['infected']},'study':{'type':'compare','variants':{" + variants + "}}",
                        "'study':{'type':'ensemble','runs':150," + VARY
                                + ",'variants':{'a':{'parameters':{'initialDose1':5e5,'infectivityFactor':100,'gamma':0.5}}}}",
                        "'study':{'type':'sensitivity','runs':64," + VARY + "}",
                        "'output':{'daily':'series','fields':['infected']},'study':{'type':'forecast','runs':60,'backtest':{'rounds':2},'observed':{'firstDay':15,'period':7,'values':[30,70,190,400,1200]},'variants':{'a':{'addInterventions':[{'from':55,'multiply':{'infectivityFactor':0.5}}]}}}",
                        "'study':{'type':'fit','loss':'negativeBinomial','starts':6,'observed':{'period':7,'values':[30,70,190,400,1200]},'free':[{'path':'r','min':1,'max':3}]}")
                .map(study -> "{" + SLOW + study + "}");
        return Stream.concat(plain, Stream.of("flexible", "seir").map(model -> """
        {'model':'%s','days':60,'options':{'chance':true},'parameters':{'initialInfected':5},
         'signals':{'beds':{'of':'newInfections','share':0.3,'stay':{'mean':8,'sd':5}}},
         'study':{'type':'ensemble','runs':100,'probabilities':{'full':{'outcome':'peakBeds','above':20}},
           'variants':{'less':{'parameters':{'transmissionFactor':0.8}}}}}""".formatted(model)));
    }

    static Stream<String> studiesWithAStructure() {
        String vary =
                "'vary':[{'path':'schoolContacts.north','min':0,'max':1},{'path':'infectiousCapacity.old','min':1,'max':2}]";
        String variants = IntStream.range(0, 100)
                .mapToObj(i -> "'v%d':{'parameters':{'schoolContacts':%s}}".formatted(i, i / 100.0))
                .collect(Collectors.joining(","));
        return Stream.of(
                        "'study':{'type':'sweep','axes':[{'path':'initialInfected.south','from':0,'to':100,'step':1}]}",
                        "'study':{'type':'threshold','path':'commutingFactor','from':0,'to':1,'step':0.01,'outcome':'peakInfected','above':500,'tolerance':0.001}",
                        "'study':{'type':'compare','variants':{" + variants + "}}",
                        "'study':{'type':'ensemble','runs':100," + vary + "}",
                        "'study':{'type':'sensitivity','runs':32," + vary + "}",
                        "'study':{'type':'fit','starts':6,'observed':[{'in':'north','period':7,'values':[9,30,70]},{'in':'south','period':7,'values':[0,1,2]}],'free':[{'path':'icf','min':0.5,'max':3}]}")
                .map(study ->
                        "{'days':30,'parameters':{'initialInfected':{'north':9}},'output':{'daily':'series','fields':['infected'],'by':['region']},"
                                + Towns.STRUCTURE + "," + study + "}");
    }

    @ParameterizedTest
    @MethodSource({"studies", "studiesWithAStructure"})
    void aSharedStudyHasTheRecordsOfALocalOneAndSoHasOneThatIsTakenOver(String request) {
        List<String> local = Requests.records(Requests.run(request));
        assertThat(Requests.records(Requests.answer(request, Limits.DEFAULT, 1)))
                .as("on one thread")
                .isEqualTo(local);
        LocalCrew crew = new LocalCrew(plan(request), List.of());
        Progress first = slowly(5);
        assertThat(records(request, first, crew)).isEqualTo(local);
        assertThat(crew.helped.runs()).as("the helper's runs").isPositive();
        assertThat(crew.malformed).isPositive();

        AtomicInteger repeated = new AtomicInteger();
        Progress second = new Progress(repeated::incrementAndGet);
        assertThat(records(request, second, new LocalCrew(null, crew.log))).isEqualTo(local);
        assertThat(second.acceptedRuns()).isEqualTo(first.acceptedRuns());
        assertThat((long) repeated.get()).as("runs made again").isLessThan(first.acceptedRuns() / 4);
    }

    @Test
    void aNewOwnerDoesOnlyWhatWasNotKept() {
        LocalCrew first = new LocalCrew(null, List.of());
        AtomicInteger made = new AtomicInteger();
        Progress[] dying = new Progress[1];
        dying[0] = new Progress(() -> {
            // Runs that are quicker to make again than to send are not kept.
            LockSupport.parkNanos(1_000_000);
            if (made.incrementAndGet() == 900) {
                dying[0].cancel();
            }
        });
        assertThatThrownBy(() -> records(SWEEP, dying[0], first)).isInstanceOf(CancellationException.class);
        made.set(0);
        assertThat(records(SWEEP, new Progress(made::incrementAndGet), new LocalCrew(null, first.log)))
                .isEqualTo(Requests.records(Requests.run(SWEEP)));
        assertThat(made.get()).isBetween(99, 150);
    }

    @Test
    void nothingIsTakenFromAWorkerThatWouldComputeOtherNumbers() {
        Limits usual = Limits.DEFAULT;
        Limits shorter = new Limits(
                usual.requestBytes(),
                usual.nesting(),
                500,
                usual.runs(),
                usual.simulatedDays(),
                usual.records(),
                usual.numbers(),
                usual.bandValues(),
                usual.deadline());
        LocalCrew other = new LocalCrew(null, List.of());
        Requests.plan(SWEEP, shorter).run(new Cores(2), new Progress(), other);
        LocalCrew crew = new LocalCrew(Requests.plan(SWEEP, shorter), other.log);
        AtomicInteger made = new AtomicInteger();
        records(SWEEP, new Progress(made::incrementAndGet), crew);
        assertThat(other.log).isNotEmpty();
        assertThat(crew.helped.runs()).isZero();
        assertThat(made.get()).isEqualTo(1001);
    }

    @Test
    void everyItemIsFinishedOnceWhateverBecomesOfTheLoans() {
        for (int seed = 0; seed < 500; seed++) {
            Random random = new Random(seed);
            int size = 1 + random.nextInt(200);
            Worklist list = new Worklist(size);
            List<Items> pending = new ArrayList<>();
            List<Integer> finished = new ArrayList<>();
            for (int turn = 0; !list.isComplete(); turn++) {
                assertThat(turn).as("seed %d ends", seed).isLessThan(10_000);
                int choice = random.nextInt(4);
                if (choice == 0) {
                    Worklist.Loan loan = list.lend(0, turn, 1 + random.nextInt(20), 0);
                    pending.addAll(loan == null || random.nextBoolean() ? List.of() : List.of(loan.items()));
                } else if (choice == 1) {
                    list.settle(loan -> random.nextInt(9) == 0);
                } else if (choice == 2) {
                    Optional.ofNullable(list.takeHome(1 + random.nextInt(9), loan -> {}))
                            .ifPresent(pending::add);
                } else if (!pending.isEmpty()) {
                    Items items = pending.remove(random.nextInt(pending.size()));
                    IntStream.range(items.first(), items.end())
                            .filter(list::finish)
                            .forEach(finished::add);
                }
            }
            assertThat(finished.stream().sorted())
                    .containsExactlyElementsOf(IntStream.range(0, size).boxed().toList());
        }
    }

    @Test
    void workThatCostsMoreToSendThanToDoStaysAtHome() {
        Pace bands = new Pace();
        bands.measure(1000, 0.04, 32_000_000);
        assertThat(bands.itemsToLend(100_000, 3, 1, 900_000)).isZero();
        assertThat(bands.isWorthKeeping()).isFalse();
        Pace sweep = new Pace();
        sweep.measure(1000, 1, 700_000);
        assertThat(sweep.itemsToLend(100_000, 3, 1, 900_000)).isEqualTo(1000);
        assertThat(sweep.itemsToLend(50, 3, 1, 900_000)).isZero();
    }
}
