package io.epistream.worker.backlog;

import io.epistream.simulation.engine.Answer;
import io.epistream.simulation.engine.Engine;
import io.epistream.simulation.engine.Plan;
import io.epistream.simulation.work.Cores;
import io.epistream.simulation.work.Progress;
import io.epistream.worker.monitor.StudyMetrics;
import io.epistream.worker.monitor.WorkerMetrics;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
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
    private final Backlog backlog;
    private volatile Crews crews = Crews.NONE;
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
        backlog = new Backlog(new Turns(Math.max(2, cores.count()), this::startAtLength));
        for (int i = 0; i < cores.count(); i++) {
            spawn(this::answerQuickJobs);
        }
    }

    public Backlog backlog() {
        return backlog;
    }

    public Engine engine() {
        return engine;
    }

    public Cores cores() {
        return cores;
    }

    public StudyMetrics.Load load() {
        List<LongJob> jobs = backlog.longJobs();
        long running = jobs.stream().filter(LongJob::isRunning).count();
        return new StudyMetrics.Load(
                jobs.size() - running,
                running,
                backlog.countParked(),
                jobs.stream().mapToDouble(LongJob::secondsLeft).sum());
    }

    /** To be called before any partition is assigned. */
    public void setCrews(Crews shared) {
        crews = shared;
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
            Progress progress = job.progress();
            if (job.isCancelled) {
                compute(job, progress, plan::cancelled, started, null);
            } else if (plan.isQuick()) {
                compute(job, progress, () -> plan.run(Cores.CALLER, progress), started, null);
            } else {
                backlog.defer(job, plan);
            }
        }
    }

    /** Reads the request again, as a waiting plan would hold many times the request's size. */
    private Progress startAtLength(Job job) {
        Progress progress = new Progress(metrics.studies()::computedRun);
        spawn(() -> {
            Runnable reservation = heap.reserve(job.memoryNeeded, progress);
            job.begun = progress;
            compute(
                    job,
                    progress,
                    () -> crews.with(job, progress, crew -> plan(job).run(cores, progress, crew)),
                    System.nanoTime(),
                    reservation);
        });
        return progress;
    }

    private void compute(
            Job job, Progress progress, Supplier<Answer> work, long started, @Nullable Runnable reservation) {
        long queuedMillis = job.ageAt(System.currentTimeMillis());
        boolean isHandedOver = false;
        try {
            Answer answer = work.get();
            // A cancelled one would seem to have queued for all the time that it ran.
            if (!answer.isCancelled()) {
                metrics.computed(queuedMillis, System.nanoTime() - started);
            }
            isHandedOver = backlog.complete(job, progress, answer, reservation);
        } catch (CancellationException noLongerWanted) {
            // It has gone to another worker, or is being answered as cancelled.
        }
        if (!isHandedOver && reservation != null) {
            reservation.run();
        }
    }

    private Plan plan(Job job) {
        ConsumerRecord<byte[], byte[]> request = job.request();
        return engine.plan(job.ref(), request.key(), request.value(), request.serializedValueSize());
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
