package dev.signals.state;

import dev.signals.engine.state.ThreadContext;
import dev.signals.internal.StateContext;
import dev.signals.support.ChildJvm;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.verifier.EpsilonVerifier;

/** Model-checks {@link StateRaces}. Arguments: the runs of each race, and a pattern for their names. */
final class StateLincheckMain {
    private StateLincheckMain() {}

    public static void main(String[] args) throws ReflectiveOperationException {
        ChildJvm.failFast();
        int runs = Integer.parseInt(args[0]);
        List<String> races =
                StateRaces.NAMES.stream().filter(name -> name.matches(args[1])).toList();
        if (races.isEmpty()) {
            throw new IllegalArgumentException("No race matches " + args[1]);
        }
        ModelCheckingOptions options = new ModelCheckingOptions()
                .addGuarantee(ManagedStrategyGuaranteeKt.forClasses(
                                Isolation.class.getName(),
                                "dev.signals.internal.StateContext",
                                "dev.signals.loop.internal.ThreadState",
                                "dev.signals.internal.Headroom")
                        .allMethods()
                        .ignore())
                // These touch only what one thread owns, so a switch inside them finds nothing.
                .addGuarantee(ManagedStrategyGuaranteeKt.forClasses(
                                "dev.signals.engine.state.Run", "dev.signals.engine.state.DueList")
                        .allMethods()
                        .ignore())
                .iterations(0)
                .invocationsPerIteration(runs)
                .verifier(EpsilonVerifier.class)
                .minimizeFailedScenario(false)
                .invocationTimeout$lincheck(120_000);
        for (String race : races) {
            options.addCustomScenario(scenario(race));
        }
        options.check(StateRaces.class);
        System.out.printf(
                "RESULT Lincheck: %d races on state, up to %,d runs of each, no failure%n", races.size(), runs);
        System.exit(0);
    }

    private static ExecutionScenario scenario(String race) throws NoSuchMethodException {
        Method act = StateRaces.class.getMethod("act", int.class);
        return new ExecutionScenario(
                List.of(new Actor(StateRaces.class.getMethod("prepare", String.class), List.of(race))),
                List.of(List.of(new Actor(act, List.of(0))), List.of(new Actor(act, List.of(1)))),
                List.of(),
                new Actor(StateRaces.class.getMethod("validate"), List.of()));
    }

    /** Clears what the engine keeps between runs, since Lincheck must be able to repeat each run exactly. */
    static final class Isolation {
        /** The engine holds a thread's context weakly, and a collection in the middle of a run could not be repeated. */
        private static final ThreadLocal<Object> KEPT = new ThreadLocal<>();

        private Isolation() {}

        @SuppressWarnings("unchecked")
        static void resetGraph() {
            try {
                Class<?> type = Class.forName("dev.signals.engine.state.Snapshot");
                ((AtomicReference<Object>) field(type, "OPEN").get(null))
                        .set(field(type, "NONE").get(null));
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("The engine has changed", e);
            }
            resetThread();
        }

        static void resetThread() {
            try {
                if (StateContext.peek() instanceof ThreadContext old) {
                    old.clear(); // The next context then takes its cell of the cache.
                }
                Method get = ThreadContext.class.getDeclaredMethod("create");
                get.setAccessible(true);
                KEPT.set(get.invoke(null));
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("The engine has changed", e);
            }
        }

        private static Field field(Class<?> type, String name) throws NoSuchFieldException {
            Field field = type.getDeclaredField(name);
            field.setAccessible(true);
            return field;
        }
    }
}
