package io.epistream.cli.doctor;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.resource.ResourceType;
import org.jspecify.annotations.Nullable;

/**
 * Whether the credentials are enough for a role. Kafka tells anyone what they may do to a topic or a group that
 * exists, so this needs no right to read ACLs.
 *
 * @param allowed what Kafka says may be done to a right's resource
 */
record AclCheck(Service service, Function<Right, Answer<Set<AclOperation>>> allowed) {

    /** Without a role, it takes the one that the credentials come nearest to. */
    List<Finding> findings(@Nullable Role asked) {
        if (asked != null) {
            return findingsFor(asked, "");
        }
        if (lacking(Role.WORKER.needs(service)).isEmpty()
                && lacking(Role.WORKER.wants(service)).isEmpty()
                && lacking(Role.CLIENT.needs(service)).isEmpty()) {
            return List.of(Finding.ok("nothing that a worker or a client needs is refused"));
        }
        double worker = shareHeld(Role.WORKER);
        double client = shareHeld(Role.CLIENT);
        if (worker + client == 0) {
            return List.of(Finding.unchecked(
                    "these credentials have the rights of neither a worker nor a client",
                    "If they should, --as worker or --as client lists what to grant."));
        }
        return findingsFor(worker >= client ? Role.WORKER : Role.CLIENT, " (--as chooses the role)");
    }

    private List<Finding> findingsFor(Role role, String hint) {
        List<Finding> findings = new ArrayList<>();
        List<Right> needed = lacking(role.needs(service));
        if (!needed.isEmpty()) {
            findings.add(Finding.fault("as a " + role + hint + ", it lacks " + Words.list(needed), grant("", needed)));
        }
        List<Right> wanted = lacking(role.wants(service));
        if (!wanted.isEmpty()) {
            findings.add(Finding.warning(
                    "as a worker it can't share, park or cancel studies", grant(", and restart the workers", wanted)));
        }
        return Finding.orWell(findings, "nothing that a " + role + " needs is refused" + hint);
    }

    private static String grant(String then, List<Right> rights) {
        return "Run `kafka-acls.sh --add --allow-principal User:NAME` with each of these" + then + ":\n  "
                + String.join("\n  ", Right.grants(rights));
    }

    /** Reading and writing both bring the right to describe, so one who may not describe may do neither. */
    private List<Right> lacking(List<Right> rights) {
        return rights.stream()
                .filter(right -> allowed.apply(right).kind() == Answer.Kind.FORBIDDEN
                        || (allowed.apply(right).value().isPresent() && !isHeld(right)))
                .toList();
    }

    private boolean isHeld(Right right) {
        return allowed.apply(right).value().orElse(Set.of()).contains(right.operation());
    }

    private double shareHeld(Role role) {
        return role.needs(service).stream()
                .filter(right -> right.type() == ResourceType.TOPIC)
                .mapToInt(right -> isHeld(right) ? 1 : 0)
                .average()
                .orElse(0);
    }
}
