package io.epistream.protocol.result;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The result of a fit. */
public record FitResult(
        @Meaning("Path as given → `{value, low, high}`; also `reportedShare` if it was estimated")
        Map<String, Interval> estimates,

        @Meaning("The loss at the best fit; for `leastSquares`, the sum of squares")
        double deviance,

        @Meaning("1 − squared error / squared spread of the counts; null if they are all equal") @OrNull
        double rSquared,

        @Meaning("The number of counts used") long observations,

        @Meaning("The share in the best fit. Of the daily fields, only `expectedCount` is scaled by it")
        double reportedShare,

        @Meaning("With that loss, k in variance = μ + μ²/k") @Nullable
        Double negativeBinomialSize,

        @Meaning("The outcome of the best fit") RunOutcome outcome,

        @Meaning("The request with the estimates in place and no study, ready to submit")
        ObjectNode fittedRequest)
        implements Result {}
