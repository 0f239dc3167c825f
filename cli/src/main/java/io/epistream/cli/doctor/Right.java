package io.epistream.cli.doctor;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.text.WordUtils;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.resource.ResourceType;

/** An ACL that a role needs. Transactional ids are named by their prefix. */
record Right(AclOperation operation, ResourceType type, String name) {
    static Right onTopic(AclOperation operation, String topic) {
        return new Right(operation, ResourceType.TOPIC, topic);
    }

    /** As arguments to Kafka's own tool. */
    static List<String> grants(List<Right> rights) {
        return rights.stream()
                .collect(Collectors.groupingBy(
                        right -> "--operation " + right.operationName()
                                + (right.type() == ResourceType.TRANSACTIONAL_ID
                                        ? " --resource-pattern-type prefixed"
                                        : ""),
                        LinkedHashMap::new,
                        Collectors.mapping(
                                right -> " --" + right.typeName().replace(' ', '-') + " " + right.name(),
                                Collectors.joining())))
                .entrySet()
                .stream()
                .map(grant -> grant.getKey() + grant.getValue())
                .toList();
    }

    private String operationName() {
        return WordUtils.capitalizeFully(operation.name());
    }

    private String typeName() {
        return type.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    @Override
    public String toString() {
        return operationName() + " on " + (type == ResourceType.TOPIC ? "" : "the " + typeName() + " ") + name
                + (type == ResourceType.TRANSACTIONAL_ID ? "*" : "");
    }
}
