package dev.signals.checks.api

import dev.signals.checks.checkout
import dev.signals.checks.libraries
import kotlin.io.path.createParentDirectories
import kotlin.io.path.writeText
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.DynamicTest.dynamicTest
import org.junit.jupiter.api.TestFactory
import org.junit.jupiter.api.condition.DisabledIfSystemProperty

/** The public API changes only together with its committed dump. */
@DisabledIfSystemProperty(named = "checks.skip", matches = "true")
class ApiDumpTest {
    @TestFactory
    fun `the dump is current`() = libraries.map { library ->
        dynamicTest(library) {
            val file = checkout.resolve("api/$library.api")
            val actual = Api(library).dump
            if (System.getProperty("api.refresh").toBoolean()) file.createParentDirectories().writeText(actual)
            assertThat(file)
                .describedAs(
                    "The API of $library differs from its dump. If that is meant, run `mvn -q -Papi-dump test`"
                )
                .usingCharset(Charsets.UTF_8)
                .hasContent(actual)
        }
    }
}
