package dev.signals.meta;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the one member of an object that a name means, or explains why there is not just one. */
final class Lookup {
    private final Object object;
    private final ClassModel model;

    Lookup(Object object) {
        this.object = object;
        this.model = MetaObject.of(object).model;
    }

    SignalMember signal(Signature wanted) {
        SignalMember signal = model.signals.getOrDefault(wanted.name, model.possibleSignals.get(wanted.name));
        if (signal == null || !wanted.matches(signal)) {
            throw missing("signal", wanted, new ArrayList<>(model.signals.values()), "");
        }
        return signal;
    }

    MetaProperty property(String name) {
        MetaProperty property =
                model.properties.getOrDefault(name, model.properties.get(PropertyReader.propertyName(name)));
        if (property == null) {
            throw new IllegalArgumentException(Text.describe(object) + " has no property " + Text.quote(name) + ". "
                    + Text.suggest(name, new ArrayList<>(model.properties.values()), MetaProperty::name));
        }
        return property;
    }

    /** The slots that match; if none does, the signal. It is never empty. */
    List<MetaMethod> targets(Signature wanted) {
        List<MetaMethod> all = new ArrayList<>(model.slots);
        List<MetaMethod> found = filter(all, wanted::matches);
        if (found.isEmpty()) {
            all.addAll(model.signals.values());
            found = filter(all, wanted::matches);
        }
        if (found.isEmpty()) {
            String note = model.unmarked.contains(wanted.name) && !model.signals.containsKey(wanted.name)
                    ? " A method of that name is not marked @Invokable."
                    : "";
            throw missing("slot or signal", wanted, all, note);
        }
        List<MetaMethod> spelt = filter(found, wanted::spells);
        return spelt.isEmpty() ? found : spelt;
    }

    MetaMethod targetFor(SignalMember signal, Signature wanted) {
        List<MetaMethod> named = targets(wanted);
        return theOne(fitting(signal, named), named, signal);
    }

    /** Like {@link #targetFor}, but of several overloads it takes the one with the most parameters. */
    MetaMethod longestFor(SignalMember signal, String name) {
        List<MetaMethod> named = targets(new Signature(name, null));
        List<MetaMethod> fits = fitting(signal, named);
        int most = fits.stream().mapToInt(slot -> slot.parameters.size()).max().orElse(0);
        return theOne(filter(fits, slot -> slot.parameters.size() == most), named, signal);
    }

    private static List<MetaMethod> fitting(SignalMember signal, List<MetaMethod> named) {
        return filter(named, target -> {
            if (!target.takesFirstOf(signal.parameters) || (target instanceof SlotMethod slot && slot.suspends())) {
                return false;
            }
            if (target instanceof SignalMember other) {
                return !signal.answers && !other.answers;
            }
            return !signal.answers || (target.result.raw != void.class && signal.result.accepts(target.result));
        });
    }

    private MetaMethod theOne(List<MetaMethod> fits, List<MetaMethod> named, SignalMember signal) {
        if (fits.isEmpty()) {
            String rule = "A slot takes the signal's first arguments, in order and with no conversion";
            if (signal.answers) {
                rule = "A query needs a slot that takes its first arguments and returns " + signal.result;
            } else if (named.stream().anyMatch(each -> each instanceof SignalMember other && other.answers)) {
                rule = "A query cannot be the target: ask it in an @Invokable method";
            }
            throw mismatch("Cannot connect " + signal + " to ", named, rule);
        }
        String note = !signal.parameters.contains(Shape.UNKNOWN)
                ? ""
                : ", whose type arguments are unknown: it is declared with a raw type, or a shrinker such as R8 has"
                        + " removed its generic signature";
        return single(fits, signal + note);
    }

    /** The overload that takes these arguments; of several, the most specific, as in Java. */
    MetaMethod targetFor(Signature wanted, @Nullable Object[] arguments) {
        List<MetaMethod> named = targets(wanted);
        List<MetaMethod> fits = filter(named, target -> target.takes(arguments));
        if (fits.isEmpty()) {
            throw mismatch(
                    "Cannot pass " + typesOf(arguments) + " to ",
                    named,
                    "Give one argument for each parameter; none is converted");
        }
        List<MetaMethod> best =
                filter(fits, target -> fits.stream().allMatch(other -> other.takesFirstOf(target.parameters)));
        return single(best.isEmpty() ? fits : best, typesOf(arguments));
    }

    static String typesOf(@Nullable Object[] arguments) {
        return Arrays.stream(arguments).map(Shape::typeOf).collect(Collectors.joining(", ", "(", ")"));
    }

    private MetaMethod single(List<MetaMethod> fits, String given) {
        if (fits.size() > 1) {
            throw new IllegalArgumentException(fits.get(0).name() + " of " + Text.describe(object)
                    + " is ambiguous for " + given + ". Name one of: " + Text.list(spellOut(fits)));
        }
        return fits.get(0);
    }

    /** The signatures, with packages if they would look alike without. */
    private static List<?> spellOut(List<MetaMethod> methods) {
        if (methods.stream().map(MetaMethod::signature).distinct().count() == methods.size()) {
            return methods;
        }
        return methods.stream()
                .map(method -> method.parameterTypes().stream()
                        .map(Class::getTypeName)
                        .collect(Collectors.joining(", ", method.name() + "(", ")")))
                .collect(Collectors.toList());
    }

    private IllegalArgumentException mismatch(String start, List<MetaMethod> named, String rule) {
        boolean suspends = named.stream().anyMatch(each -> each instanceof SlotMethod slot && slot.suspends());
        return new IllegalArgumentException(start + (named.size() > 1 ? "any of " : "") + Text.list(named) + " of "
                + Text.describe(object) + ". "
                + (suspends ? "A suspend function cannot be called by name: launch it from a plain one" : rule));
    }

    private IllegalArgumentException missing(String kind, Signature wanted, List<MetaMethod> all, String note) {
        return new IllegalArgumentException(Text.describe(object) + " has no " + kind + " "
                + Text.quote(wanted.toString()) + "." + note + " " + Text.suggest(wanted.name, all, MetaMethod::name));
    }

    private static List<MetaMethod> filter(List<MetaMethod> methods, Predicate<MetaMethod> test) {
        return methods.stream().filter(test).collect(Collectors.toList());
    }
}
