package io.epistream.protocol.request;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epistream.protocol.Warning;
import io.epistream.protocol.scenario.Draft;
import io.epistream.protocol.scenario.Scenario;
import io.epistream.protocol.study.Study;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request that passed every check.
 *
 * @param scenario the draft as it stands; a study may rely on its paths to complete it
 * @param echo the request as understood, with its defaults
 * @param warnings those that reading it gave rise to
 */
public record Request(
        Draft draft,
        Scenario scenario,
        @Nullable Study study,
        Output output,
        ObjectNode echo,
        List<Warning> warnings) {}
