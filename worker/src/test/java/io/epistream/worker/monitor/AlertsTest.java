package io.epistream.worker.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class AlertsTest {
    private static final Path ROOT = Path.of(System.getProperty("epistream.root"));
    private static final Pattern LINK = Pattern.compile("runbook_url: (\\S+)#(\\S+)");

    @Test
    void eachAlertLinksToItsOwnEntryInTheManualAndNoEntryIsLeftOver() throws IOException {
        List<String> rules = List.of(
                Files.readString(ROOT.resolve("deploy/prometheus/alerts.yml")).split("- alert: ", -1));
        List<String> names = new ArrayList<>();
        for (String rule : rules.subList(1, rules.size())) {
            String name = rule.lines().findFirst().orElseThrow();
            names.add(name);
            Matcher link = LINK.matcher(rule);
            assertThat(link.find()).as("%s has a link", name).isTrue();
            assertThat(link.group(2)).isEqualTo(name.toLowerCase(Locale.ROOT));
            assertThat(Files.readString(ROOT.resolve(link.group(1)))).containsPattern("\n### " + name + "\n\n[^#\n]+");
        }
        assertThat(Files.readAllLines(ROOT.resolve("docs/operations.md")))
                .filteredOn(line -> line.startsWith("### Epistream"))
                .isNotEmpty()
                .map(line -> line.substring("### ".length()))
                .containsExactlyElementsOf(names);
    }
}
