package io.epistream.worker.watch;

import io.epistream.worker.monitor.Health;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether Kafka answers. An outage gets one line when it starts and one when it ends, however often the clients try. */
public final class Contact {
    private static final Logger LOG = LoggerFactory.getLogger(Contact.class);

    private final Health health;
    private boolean isLost;
    private long lostAt;

    public Contact(Health health) {
        this.health = health;
    }

    public synchronized void lost(String cause) {
        if (!isLost) {
            isLost = true;
            lostAt = System.nanoTime();
            LOG.warn("{}; this worker is not ready until Kafka answers", cause);
            health.setInContact(false);
        }
    }

    public synchronized void made() {
        if (isLost) {
            isLost = false;
            LOG.info("Kafka answers again, {} s later", TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - lostAt));
            health.setInContact(true);
        }
    }
}
