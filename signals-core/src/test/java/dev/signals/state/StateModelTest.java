package dev.signals.state;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs seeded random programs on random graphs, against a model that recomputes everything. */
class StateModelTest {
    @Test
    void valuesCallsAndRunCountsMatchTheModel() {
        IntStream.range(0, 400).forEach(StateModelTest::check);
    }

    @Test
    @Tag("long")
    @Timeout(600)
    void manyMoreSeeds() {
        IntStream.range(400, 50_000).forEach(StateModelTest::check);
    }

    private static void check(int seed) {
        RandomGraph graph = new RandomGraph(seed);
        try {
            for (int step = 0; step < 120; step++) {
                graph.step();
            }
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError("Seed " + seed + " fails after:\n" + graph.history(), failure);
        }
    }

    @Test
    void listenersOfEveryKindEndOnTheModelsValues() {
        IntStream.range(0, Integer.getInteger("seeds", 1_500)).forEach(StateModelTest::checkApplication);
    }

    @Test
    @Tag("long")
    @Timeout(600)
    void manyMoreApplications() {
        IntStream.range(1_500, 100_000).forEach(StateModelTest::checkApplication);
    }

    private static void checkApplication(int seed) {
        RandomApplication application = new RandomApplication(seed);
        try {
            for (int step = 0; step < 80; step++) {
                application.step();
            }
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError("Seed " + seed + " fails after:\n" + application.history(), failure);
        }
    }
}
