package io.epistream.protocol.json;

import io.epistream.protocol.Problem;
import java.util.ArrayList;
import java.util.List;

/** Collects what is wrong with a request, so that one rejection can list it all. */
public final class Faults {
    private static final int MOST_LISTED = 100;

    private final List<Problem> problems = new ArrayList<>();
    private int count;

    public void add(String path, ErrorCode code, String message) {
        if (++count <= MOST_LISTED) {
            problems.add(code.at(path, message));
        }
    }

    public int count() {
        return count;
    }

    public boolean isEmpty() {
        return count == 0;
    }

    /** Whether the value at {@code path} is in doubt. Checks that rest on it would only add noise. */
    public boolean touch(String path) {
        for (Problem problem : problems) {
            if (problem.path().equals(path) || problem.path().startsWith(path + "/")) {
                return true;
            }
        }
        // The paths of the others were not kept.
        return count > MOST_LISTED;
    }

    public List<Problem> problems() {
        List<Problem> all = new ArrayList<>(problems);
        if (count > MOST_LISTED) {
            all.add(ErrorCode.LIMIT.at("", (count - MOST_LISTED) + " more faults are not listed"));
        }
        return List.copyOf(all);
    }
}
