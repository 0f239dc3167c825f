package io.epistream.worker.command;

import io.epistream.worker.Worker;
import io.epistream.worker.WorkerFailure;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Turns SIGTERM and Ctrl-C into an orderly stop. A shutdown hook could stop as well, but never exit with 0. */
public final class StopSignal {
    /** Less than the 30 seconds after which Kubernetes kills. */
    private static final long LONGEST_STOP_SECONDS = 25;

    private final CompletableFuture<Optional<WorkerFailure>> cause = new CompletableFuture<>();

    private StopSignal() {}

    /** The JDK keeps {@code sun.misc.Signal} for this use, but the compiler warns of any mention of it. */
    public static StopSignal install() {
        StopSignal stop = new StopSignal();
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo((Runnable) stop::onSignal);
            Object proxy =
                    MethodHandleProxies.asInterfaceInstance(handler, MethodHandles.dropArguments(run, 0, signal));
            for (String name : List.of("TERM", "INT")) {
                signal.getMethod("handle", signal, handler)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this Java runtime lacks the module jdk.unsupported", e);
        }
        return stop;
    }

    /** Returns on a signal, and throws if one of the workers fails first. */
    public void await(List<Worker> workers) {
        workers.forEach(worker -> worker.onEnd(cause::complete));
        cause.join().ifPresent(failure -> {
            throw failure;
        });
    }

    private void onSignal() {
        cause.complete(Optional.empty());
        CompletableFuture.delayedExecutor(LONGEST_STOP_SECONDS, TimeUnit.SECONDS)
                .execute(() -> Runtime.getRuntime().halt(ExitCode.FAILURE));
    }
}
