package io.epistream.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.UnixOperatingSystemMXBean;
import io.epistream.worker.WorkerFailure;
import io.epistream.worker.command.Commands;
import io.epistream.worker.command.WorkerCommand;
import io.epistream.worker.publish.Clients;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import picocli.CommandLine;

/**
 * The real worker, with traps at its producer. A line such as {@code commitTransaction KILL} on standard input makes
 * it signal itself just before its next such call; {@code THROW} kills the polling thread instead.
 */
public final class TrappedWorker {
    /** With this variable set, results are committed before their offsets: the usual way to get exactly-once wrong. */
    public static final String BROKEN = "BREAK_TRANSACTIONS";

    private static final String HOLDINGS = "holdings";
    private static final Map<String, String> TRAPS = new ConcurrentHashMap<>();

    private TrappedWorker() {}

    /** Runs before each call of a producer. */
    public interface Trap {
        void before(String method, Producer<byte[], byte[]> real) throws Exception;
    }

    @SuppressWarnings("unchecked") // A proxy has no type arguments.
    public static Clients.Producers producers(Trap trap) {
        return config -> {
            Producer<byte[], byte[]> real = new KafkaProducer<>(config);
            return (Producer<byte[], byte[]>) Proxy.newProxyInstance(
                    Producer.class.getClassLoader(), new Class<?>[] {Producer.class}, (proxy, method, arguments) -> {
                        trap.before(method.getName(), real);
                        try {
                            return method.invoke(real, arguments);
                        } catch (InvocationTargetException e) {
                            throw e.getCause();
                        }
                    });
        };
    }

    /** Sets a trap in a worker that was started from this class, and calls {@code sendWork} until it has sprung. */
    public static void spring(Program worker, String method, String action, Runnable sendWork) {
        String trap = method + " " + action + " " + System.nanoTime();
        worker.tell(trap);
        worker.awaitText("armed " + trap);
        Program.eventually().alias(trap).until(() -> {
            sendWork.run();
            return worker.out().contains("sprung " + trap);
        });
    }

    /** The heap is that in use after a full collection. */
    public record Holdings(long heapBytes, long threads, long openFiles) {}

    public static Holdings holdingsOf(Program worker) {
        String question = HOLDINGS + " " + System.nanoTime();
        worker.tell(question);
        long[] counts = Stream.of(worker.awaitText(question + ": (.*);").split(" ", -1))
                .mapToLong(Long::parseLong)
                .toArray();
        return new Holdings(counts[0], counts[1], counts[2]);
    }

    private static void obey(String line) {
        if (line.startsWith(HOLDINGS)) {
            ManagementFactory.getMemoryMXBean().gc();
            System.out.println("%s: %d %d %d;"
                    .formatted(
                            line,
                            ManagementFactory.getMemoryPoolMXBeans().stream()
                                    .filter(pool -> pool.getType() == MemoryType.HEAP)
                                    .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                                    .sum(),
                            ManagementFactory.getThreadMXBean().getThreadCount(),
                            ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
                                    .getOpenFileDescriptorCount()));
        } else {
            TRAPS.put(line.split(" ", -1)[0], line);
            System.out.println("armed " + line);
        }
    }

    private static void check(String method, Producer<byte[], byte[]> real) throws IOException, InterruptedException {
        if (method.equals("sendOffsetsToTransaction") && System.getenv(BROKEN) != null) {
            real.commitTransaction();
            real.beginTransaction();
        }
        String trap = TRAPS.remove(method);
        if (trap != null) {
            String action = trap.split(" ", -1)[1];
            // What was sent must be on the broker for the fault to mean anything.
            real.flush();
            System.out.println("sprung " + trap);
            if (action.equals("THROW")) {
                throw new AssertionError("a planted defect");
            }
            new ProcessBuilder(
                            "sh",
                            "-c",
                            "kill -" + action + " " + ProcessHandle.current().pid())
                    .start()
                    .waitFor();
        }
    }

    public static void main(String[] arguments) {
        Thread listener = new Thread(() -> new BufferedReader(new InputStreamReader(System.in, UTF_8))
                .lines()
                .forEach(TrappedWorker::obey));
        listener.setDaemon(true);
        listener.start();
        WorkerCommand command = new WorkerCommand();
        System.exit(Commands.of(command, System.getenv())
                .setExecutionStrategy(parsed -> {
                    try {
                        return command.serve(producers(TrappedWorker::check));
                    } catch (WorkerFailure e) {
                        throw new CommandLine.ExecutionException(
                                parsed.commandSpec().commandLine(), e.getMessage(), e);
                    }
                })
                .execute(arguments));
    }
}
