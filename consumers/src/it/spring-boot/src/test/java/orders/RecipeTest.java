package orders;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class RecipeTest {
    private static final Pattern QUOTATION =
            Pattern.compile("skip quotes (\\w+\\.java)[^\\n]*\\n```java\\n(.*?)```", Pattern.DOTALL);

    @Test
    void theManualQuotesThisService() throws IOException {
        String page = Files.readString(Path.of(System.getProperty("recipes")));
        List<MatchResult> quotations = QUOTATION.matcher(page).results().toList();
        assertThat(quotations).hasSize(4);
        for (MatchResult quotation : quotations) {
            assertThat(Path.of("src/main/java/orders", quotation.group(1)))
                    .content()
                    .containsIgnoringWhitespaces(quotation.group(2));
        }
    }
}
