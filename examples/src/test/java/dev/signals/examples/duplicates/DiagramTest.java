package dev.signals.examples.duplicates;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiagramTest {
    @Test
    void thePageShowsWhatTheCodeGenerates(@TempDir Path folder) throws Exception {
        String diagram;
        try (Search search = Search.of(folder, 1)) {
            diagram = search.snapshot().toMermaid();
        }
        Planted.awaitWorkersEnd();

        String page = Files.readString(Path.of(System.getProperty("signals.root", ".."), "docs", "demo.md"));
        assertThat(page.replace("\r\n", "\n"))
                .withFailMessage("Put this diagram in docs/demo.md:%n%s", diagram)
                .contains("```mermaid\n" + diagram + "```\n");
    }
}
