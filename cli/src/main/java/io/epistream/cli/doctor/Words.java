package io.epistream.cli.doctor;

import io.epistream.protocol.json.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Lists and counts in a sentence. */
final class Words {
    private static final int LONGEST_LIST = 10;

    private Words() {}

    static String count(long count, String noun) {
        return Text.count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    static String list(Collection<?> items) {
        List<String> words = new ArrayList<>(
                items.stream().limit(LONGEST_LIST).map(String::valueOf).toList());
        if (items.size() > LONGEST_LIST) {
            words.add(Text.count(items.size() - LONGEST_LIST) + " more");
        }
        return words.size() < 2
                ? String.join("", words)
                : String.join(", ", words.subList(0, words.size() - 1)) + " and " + words.get(words.size() - 1);
    }

    /** As in "partitions 1 and 4". */
    static String named(String noun, Collection<?> items) {
        return noun + (items.size() == 1 ? " " : "s ") + list(items);
    }

    static String time(Duration time) {
        if (time.toSeconds() < 120) {
            return time.toSeconds() + " s";
        }
        return time.toMinutes() < 120 ? time.toMinutes() + " min" : time.toHours() + " h";
    }
}
