package io.epistream.worker.command;

import io.epistream.worker.Worker;
import io.epistream.worker.WorkerFailure;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns SIGTERM and Ctrl-C into an orderly stop, with the exit status of one. */
public final class StopSignal {
    /** Less than the 30 seconds after which Kubernetes kills. */
    private static final Duration LONGEST_STOP = Duration.ofSeconds(25);

    private StopSignal() {}

    /** Waits for a signal or for a worker to fail, and runs {@code stop} in either case. */
    public static void awaitThenRun(List<Worker> workers, Runnable stop) {
        CompletableFuture<Optional<WorkerFailure>> cause = new CompletableFuture<>();
        CountDownLatch stopped = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (cause.complete(Optional.empty())) {
                // Left to itself, the JVM would exit with 143 however cleanly it stopped.
                Runtime.getRuntime().halt(isInTime(stopped) ? ExitCode.SUCCESS : ExitCode.FAILURE);
            }
        }));
        workers.forEach(worker -> worker.onEnd(cause::complete));
        Optional<WorkerFailure> failure = cause.join();
        stop.run();
        stopped.countDown();
        if (failure.isPresent()) {
            throw failure.get();
        }
    }

    private static boolean isInTime(CountDownLatch stopped) {
        try {
            return stopped.await(LONGEST_STOP.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            return false;
        }
    }
}
