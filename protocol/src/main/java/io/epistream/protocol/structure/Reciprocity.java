package io.epistream.protocol.structure;

import io.epistream.protocol.Warning;
import io.epistream.protocol.json.Text;
import io.epistream.protocol.record.WarningCode;
import java.util.stream.Stream;

/** Group a has as many meetings with b as b has with a, so people × contacts should be about symmetric. */
public final class Reciprocity {
    /** Surveys are off by about this much either way round. */
    private static final double NOISE = 0.05;

    private static final double FAR_CLOSER = 3;

    private Reciprocity() {}

    public static Stream<Warning> warnings(Structure structure) {
        if (structure.places().groups().isEmpty()) {
            return Stream.empty();
        }
        double[] people = structure.split(true, false).stream()
                .mapToDouble(Selection::people)
                .toArray();
        return structure.layers().stream().flatMap(layer -> {
            double asGiven = imbalance(people, layer.contacts(), false);
            double turned = imbalance(people, layer.contacts(), true);
            String name = layer.name();
            return asGiven > NOISE && asGiven > FAR_CLOSER * turned
                    ? Stream.of(WarningCode.CONTACTS_TRANSPOSED.saying(
                            "%s seems to be the wrong way round: the groups' meetings with each other differ by %d%%, and would by %d%% with rows and columns swapped; row a, column b is how many people of group b one person of group a meets"
                                    .formatted(
                                            name == null
                                                    ? "the contact matrix"
                                                    : "the contact layer " + Text.quote(name),
                                            Math.round(100 * asGiven),
                                            Math.round(100 * turned))))
                    : Stream.empty();
        });
    }

    /** From 0 if each pair of groups agrees on its meetings, to 1 if only one side has any. */
    private static double imbalance(double[] people, double[][] contacts, boolean isTurned) {
        double difference = 0;
        double sum = 0;
        for (int a = 0; a < people.length; a++) {
            for (int b = 0; b < a; b++) {
                double there = people[a] * (isTurned ? contacts[b][a] : contacts[a][b]);
                double back = people[b] * (isTurned ? contacts[a][b] : contacts[b][a]);
                if (people[a] > 0 && people[b] > 0) {
                    difference += Math.abs(there - back);
                    sum += there + back;
                }
            }
        }
        return sum > 0 ? difference / sum : 0;
    }
}
