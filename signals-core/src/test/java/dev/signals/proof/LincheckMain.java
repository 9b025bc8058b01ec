package dev.signals.proof;

import dev.signals.loop.internal.CoarseClock;
import dev.signals.loop.waiting.StoppedLoopPoller;
import dev.signals.support.ChildJvm;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Options;
import org.jetbrains.lincheck.datastructures.StressOptions;
import org.jetbrains.lincheck.datastructures.verifier.EpsilonVerifier;

/** Arguments: {@code model} or {@code stress}, runs of each scenario, random scenarios, and a pattern for races. */
final class LincheckMain {
    private LincheckMain() {}

    public static void main(String[] args) throws ReflectiveOperationException {
        ChildJvm.failFast();
        stopPolling();
        String mode = args[0];
        int runs = Integer.parseInt(args[1]);
        int scenarios = Integer.parseInt(args[2]);
        long start = System.nanoTime();
        List<Class<?>> races = races(args[3]);
        Options<?, ?> fixed = options(mode, runs).iterations(0).verifier(EpsilonVerifier.class);
        for (Class<?> race : races) {
            fixed.addCustomScenario(scenario(race));
        }
        fixed.check(Arena.class);
        if (scenarios > 0) {
            options(mode, runs)
                    .iterations(scenarios)
                    .threads(2)
                    .actorsBefore(2)
                    .actorsPerThread(3)
                    .actorsAfter(2)
                    .sequentialSpecification(KeyedConnections.Specification.class)
                    .check(KeyedConnections.class);
        }
        System.out.printf(
                "RESULT Lincheck %s: %d races and %d random scenarios, up to %,d runs of each, no failure; %d s%n",
                mode, races.size(), scenarios, runs, TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start));
        System.exit(0);
    }

    /** The poller would repair the lost wake-ups that the races look for, and its threads would hang the model checker. */
    private static void stopPolling() throws ReflectiveOperationException {
        Field armed = StoppedLoopPoller.class.getDeclaredField("armed");
        armed.setAccessible(true);
        armed.set(null, true);
        Field keeping = CoarseClock.class.getDeclaredField("KEEPING"); // It would start the clock's thread too.
        keeping.setAccessible(true);
        ((AtomicBoolean) keeping.get(null)).set(true);
    }

    private static List<Class<?>> races(String pattern) {
        List<Class<?>> races = Stream.of(
                        ConnectionRaces.class,
                        LoopRaces.class,
                        FlowRaces.class,
                        MoveRaces.class,
                        ViewRaces.class,
                        InboxRaces.class)
                .flatMap(group -> Arrays.stream(group.getDeclaredClasses()))
                .filter(race -> !Modifier.isAbstract(race.getModifiers()))
                .filter(race -> race.getSimpleName().matches(pattern))
                .sorted(Comparator.comparing(Class::getName))
                .toList();
        if (races.isEmpty()) {
            throw new IllegalArgumentException("No race matches " + pattern);
        }
        return races;
    }

    private static Options<?, ?> options(String mode, int runs) {
        // A thread's state is its own, and is made anew after a collection, which a replay could not repeat.
        // A stall watch only registers with the poller, whose list outlives each run.
        // What diagnostics read depends on real time and on the collector, and decides nothing.
        // The probe for stack room shares nothing, and its recursion would pass for a livelock.
        Options<?, ?> options = mode.equals("stress")
                ? new StressOptions()
                : new ModelCheckingOptions()
                        .addGuarantee(ManagedStrategyGuaranteeKt.forClasses(
                                        "dev.signals.loop.internal.ThreadState",
                                        "dev.signals.loop.internal.StallWatch",
                                        "dev.signals.loop.internal.CoarseClock",
                                        "dev.signals.loop.internal.RunningTask",
                                        "dev.signals.loop.internal.LiveLoops",
                                        "dev.signals.internal.Headroom")
                                .allMethods()
                                .ignore());
        // Lincheck takes a run of twenty seconds for a hang, which on a busy machine it need not be.
        return options.invocationsPerIteration(runs)
                .minimizeFailedScenario(false)
                .invocationTimeout$lincheck(120_000);
    }

    private static ExecutionScenario scenario(Class<?> race) throws NoSuchMethodException {
        boolean three = Arrays.stream(race.getDeclaredMethods())
                .anyMatch(method -> method.getName().equals("third"));
        Method act = Arena.class.getMethod("act", int.class);
        List<List<Actor>> threads = new ArrayList<>();
        for (int i = 0; i < (three ? 3 : 2); i++) {
            threads.add(List.of(new Actor(act, List.of(i))));
        }
        Actor prepare = new Actor(Arena.class.getMethod("prepare", String.class), List.of(race.getSimpleName()));
        Actor validate = new Actor(Arena.class.getMethod("validate"), List.of());
        return new ExecutionScenario(List.of(prepare), threads, List.of(), validate);
    }
}
