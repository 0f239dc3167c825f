package io.epistream.worker;

import io.epistream.protocol.kafka.KafkaFailure;
import io.epistream.worker.monitor.ClusterMetrics;
import io.epistream.worker.settings.ClientConfigs;
import io.epistream.worker.settings.SharedTopics;
import io.epistream.worker.settings.WorkerSettings;
import io.epistream.worker.sharing.Access;
import io.epistream.worker.watch.Layout;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a worker has learnt of its topics, from one session to the next: which they were, and which it may use. */
final class KnownTopics {
    private static final Logger LOG = LoggerFactory.getLogger(KnownTopics.class);

    private final WorkerSettings settings;
    private final ClientConfigs configs;
    private final ClusterMetrics metrics;
    private Layout layout = Layout.NONE;

    /** Once set, it lasts until the worker is restarted. */
    private boolean worksAlone;

    KnownTopics(WorkerSettings settings, ClientConfigs configs, ClusterMetrics metrics) {
        this.settings = settings;
        this.configs = configs;
        this.metrics = metrics;
    }

    Layout layout() {
        return layout;
    }

    /** Looks at the topics that the worker uses. Returns those that were remade since it last did. */
    List<String> refresh(TopicSetup setup) throws InterruptedException {
        List<String> names = new ArrayList<>(settings.topics().all());
        if (!worksAlone) {
            names.addAll(SharedTopics.of(settings.topics()).all());
        }
        Layout now = setup.layout(names);
        List<String> remade =
                now.goneSince(layout).stream().filter(names::contains).toList();
        for (String topic : remade) {
            metrics.deleted(topic);
            LOG.warn("the topic {} was deleted with all that it held; going on with the new one", topic);
        }
        layout = now;
        return remade;
    }

    /** Null if the worker can't use them. */
    @Nullable
    Access prepareShared(TopicSetup setup) throws InterruptedException {
        if (worksAlone) {
            return null;
        }
        try {
            return setup.prepareShared(settings.newTopics(), configs);
        } catch (RetriableException outage) {
            throw outage;
        } catch (ApiException refused) {
            workAlone(KafkaFailure.explain(refused, settings.kafka()));
            return null;
        }
    }

    void workAlone(String cause) {
        worksAlone = true;
        SharedTopics shared = SharedTopics.of(settings.topics());
        LOG.warn(
                "this worker can't share, park or cancel studies, and answers each partition in order ({}). To change that, grant it Read and Write on the topics {}, {} and {}, Write on {}, Read on {}, and Read on the group {}; make those topics or grant Create; and restart it",
                cause,
                shared.studies(),
                shared.parts(),
                shared.pieces(),
                shared.progress(),
                shared.control(),
                configs.helpersGroup());
    }
}
