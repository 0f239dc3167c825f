package io.epistream.worker.intake;

import io.epistream.protocol.kafka.ResultHeader;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;

/** The only headers of a request that a worker passes on. */
public final class TraceHeaders {
    /** The W3C's limit on {@code tracestate}. */
    private static final int LONGEST = 512;

    private TraceHeaders() {}

    /** A list that can be added to. */
    public static List<Header> of(Headers all) {
        List<Header> headers = new ArrayList<>();
        for (ResultHeader name : List.of(ResultHeader.TRACEPARENT, ResultHeader.TRACESTATE)) {
            Header header = all.lastHeader(name.key());
            if (header != null && header.value() != null && header.value().length <= LONGEST) {
                headers.add(new RecordHeader(header.key(), header.value()));
            }
        }
        return headers;
    }
}
