package io.epistream.worker.backlog;

import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Cores;
import io.epistream.worker.monitor.WorkerMetrics;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads that answer a backlog. Quick requests have threads of their own. Each long one gets a new thread, and
 * shares the cores with the other long ones, so that no number of studies can stop a single run.
 */
public final class ComputePool implements AutoCloseable {
    private final Engine engine;
    private final Cores cores;
    private final HeapBudget heap;
    private final WorkerMetrics metrics;
    private final Backlog backlog = new Backlog(this::startAtLength);
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "epistream-compute");
        thread.setDaemon(true);
        return thread;
    });
    private volatile @Nullable Throwable death;

    private interface Work {
        void run() throws InterruptedException;
    }

    public ComputePool(Engine engine, Cores cores, HeapBudget heap, WorkerMetrics metrics) {
        this.engine = engine;
        this.cores = cores;
        this.heap = heap;
        this.metrics = metrics;
        for (int i = 0; i < cores.count(); i++) {
            spawn(this::answerQuickJobs);
        }
    }

    public Backlog backlog() {
        return backlog;
    }

    /** A thread that died has left a job that will never be answered, and the worker must not carry on without it. */
    public void checkAlive() {
        if (death != null) {
            throw new IllegalStateException("a computing thread died: " + death, death);
        }
    }

    private void answerQuickJobs() throws InterruptedException {
        for (Job job = backlog.start(); job != null; job = backlog.start()) {
            long started = System.nanoTime();
            Plan plan = plan(job);
            if (plan.isQuick()) {
                compute(job, () -> plan, Cores.CALLER, started, null);
            } else {
                backlog.defer(job, plan.memoryBytes());
            }
        }
    }

    /** Reads the request again, as a waiting plan would hold many times the request's size. */
    private void startAtLength(Job job) {
        spawn(() -> {
            Runnable reservation = heap.reserve(job.memoryNeeded, job.progress());
            compute(job, () -> plan(job), cores, System.nanoTime(), reservation);
        });
    }

    private void compute(Job job, Supplier<Plan> plan, Cores on, long started, @Nullable Runnable reservation) {
        long queuedMillis = System.currentTimeMillis() - job.request().timestamp();
        try {
            Answer answer = plan.get().run(on, job.progress());
            metrics.computed(Math.max(0, queuedMillis), System.nanoTime() - started);
            backlog.complete(job, answer, reservation);
        } catch (CancellationException noLongerOurs) {
            if (reservation != null) {
                reservation.run();
            }
        }
    }

    private Plan plan(Job job) {
        return engine.plan(job.ref(), job.request().key(), job.request().value());
    }

    private void spawn(Work work) {
        threads.execute(() -> {
            try {
                work.run();
            } catch (InterruptedException | CancellationException noLongerWanted) {
                // The pool was closed, or the job's partition has gone to another worker.
            } catch (RuntimeException | Error e) {
                death = e;
            }
        });
    }

    @Override
    public void close() {
        backlog.close();
        threads.shutdownNow();
    }
}
