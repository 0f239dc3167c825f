package io.epistream.worker.sharing;

/**
 * A part on the parts topic, with the request that it is of. Its record's key names it in a recall.
 *
 * @param study the key for its pieces
 * @param replyTo their partition
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
record Offer(String study, int replyTo, String ref, String id, byte[] request, byte[] part) implements Word {
    /** What an offer takes beside the request and the part. */
    static final int MOST_EXTRA_BYTES = 2048;

    long size() {
        return (long) MOST_EXTRA_BYTES + request.length + part.length;
    }
}
