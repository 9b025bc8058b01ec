package dev.signals.collections;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.collect.testing.ConcurrentMapTestSuiteBuilder;
import com.google.common.collect.testing.ListTestSuiteBuilder;
import com.google.common.collect.testing.MapTestSuiteBuilder;
import com.google.common.collect.testing.TestStringListGenerator;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.features.ListFeature;
import com.google.common.collect.testing.features.MapFeature;
import com.google.common.collect.testing.testers.ListListIteratorTester;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import junit.framework.TestCase;
import junit.framework.TestSuite;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Guava's suites for the JDK's interfaces. These features are left out:
 *
 * <ul>
 * <li>{@code SUPPORTS_ITERATOR_REMOVE}, and the one test of a list iterator that adds, sets and removes: an iterator works
 *     on an immutable snapshot.
 * <li>{@code FAILS_FAST_ON_CONCURRENT_MODIFICATION}: for the same reason, an iterator is never disturbed.
 * <li>{@code SERIALIZABLE}: a collection is a property, which has listeners. Serialise a copy.
 * <li>{@code ALLOWS_NULL_KEYS} and {@code ALLOWS_NULL_VALUES} of the map: in a {@code ConcurrentMap}, null means absent.
 * </ul>
 */
class GuavaSuitesTest {
    private static final List<Feature<?>> EDITABLE_LIST = List.of(
            ListFeature.SUPPORTS_SET,
            ListFeature.SUPPORTS_ADD_WITH_INDEX,
            ListFeature.SUPPORTS_REMOVE_WITH_INDEX,
            CollectionFeature.SUPPORTS_ADD,
            CollectionFeature.SUPPORTS_REMOVE);

    @TestFactory
    Stream<DynamicTest> stateList() {
        return listSuite(StateList::new, EDITABLE_LIST);
    }

    @TestFactory
    Stream<DynamicTest> subList() {
        return listSuite(
                rows -> {
                    StateList<String> list = new StateList<>(List.of("before", "after"));
                    list.addAll(1, rows);
                    return list.subList(1, 1 + rows.size());
                },
                EDITABLE_LIST);
    }

    @TestFactory
    Stream<DynamicTest> listSnapshot() {
        return listSuite(rows -> new StateList<>(rows).asProperty().get(), List.of());
    }

    @TestFactory
    Stream<DynamicTest> stateMap() {
        return testsOf(ConcurrentMapTestSuiteBuilder.using(maps(map -> map))
                .named("StateMap")
                .withFeatures(
                        MapFeature.GENERAL_PURPOSE,
                        MapFeature.ALLOWS_ANY_NULL_QUERIES,
                        CollectionFeature.KNOWN_ORDER,
                        CollectionSize.ANY)
                .createTestSuite());
    }

    @TestFactory
    Stream<DynamicTest> mapSnapshot() {
        return testsOf(MapTestSuiteBuilder.using(maps(map -> map.asProperty().get()))
                .named("snapshot")
                .withFeatures(MapFeature.ALLOWS_ANY_NULL_QUERIES, CollectionFeature.KNOWN_ORDER, CollectionSize.ANY)
                .createTestSuite());
    }

    private static Stream<DynamicTest> listSuite(Function<List<String>, List<String>> make, List<Feature<?>> features) {
        return testsOf(ListTestSuiteBuilder.using(new TestStringListGenerator() {
                    @Override
                    protected List<String> create(String[] rows) {
                        return make.apply(Arrays.asList(rows));
                    }
                })
                .named("list")
                .withFeatures(features)
                .withFeatures(CollectionFeature.ALLOWS_NULL_VALUES, CollectionSize.ANY)
                .suppressing(ListListIteratorTester.getListIteratorFullyModifiableMethod())
                .createTestSuite());
    }

    private static TestStringMapGenerator maps(Function<StateMap<String, String>, Map<String, String>> view) {
        return new TestStringMapGenerator() {
            @Override
            protected Map<String, String> create(Map.Entry<String, String>[] entries) {
                StateMap<String, String> map = new StateMap<>();
                for (Map.Entry<String, String> entry : entries) {
                    map.put(entry.getKey(), entry.getValue());
                }
                return view.apply(map);
            }
        };
    }

    private static Stream<DynamicTest> testsOf(junit.framework.Test test) {
        return test instanceof TestSuite suite
                ? Collections.list(suite.tests()).stream().flatMap(GuavaSuitesTest::testsOf)
                : Stream.of(dynamicTest(test.toString(), ((TestCase) test)::runBare));
    }
}
