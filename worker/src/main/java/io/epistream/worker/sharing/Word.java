package io.epistream.worker.sharing;

import io.epistream.protocol.record.SummaryWriter;
import io.epistream.simulation.work.Packet;
import io.epistream.simulation.work.Part;
import org.jspecify.annotations.Nullable;

/** What an owner says to a helper. */
sealed interface Word permits Offer, Word.Recall, Word.Foreign {

    /** The owner is doing the part itself, or with {@code evenIfBegun} has no more use for it. */
    record Recall(boolean evenIfBegun) implements Word {}

    /** From another release, which may compute other numbers. */
    record Foreign() implements Word {}

    static byte[] write(Offer offer) {
        return head().add(0)
                .add(offer.study())
                .add(offer.replyTo())
                .add(offer.ref())
                .add(offer.id())
                .add(offer.request())
                .add(offer.part())
                .seal();
    }

    static byte[] write(Recall recall) {
        return head().add(recall.evenIfBegun() ? 2 : 1).seal();
    }

    /** Throws {@link Packet.Malformed} for what no worker wrote. */
    static Word read(byte @Nullable [] bytes) {
        return Packet.open(bytes, packet -> {
            if (!packet.text().equals(SummaryWriter.ENGINE_VERSION)) {
                return new Foreign();
            }
            long kind = packet.number();
            if (kind > 0) {
                return new Recall(kind == 2);
            }
            Offer offer = new Offer(
                    packet.text(), packet.count(), packet.text(), packet.text(), packet.bytes(), packet.bytes());
            // Reading it now finds a bad one while its record is at hand.
            Part.read(offer.part());
            return offer;
        });
    }

    private static Packet head() {
        return new Packet().add(SummaryWriter.ENGINE_VERSION);
    }
}
