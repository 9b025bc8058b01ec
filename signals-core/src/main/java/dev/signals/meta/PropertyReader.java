package dev.signals.meta;

import dev.signals.MutableProperty;
import dev.signals.Property;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the properties of a class: members that hold a {@link Property}, Kotlin's delegated properties, getters that have
 * a change signal, and getters marked {@link Invokable}.
 */
final class PropertyReader {
    static final String CHANGED = "Changed";
    private static final String SUFFIX = "Property";

    private final Members members;
    private final ClassModel model;

    PropertyReader(Members members, ClassModel model) {
        this.members = members;
        this.model = model;
    }

    /** Makes {@code volume} of {@code _volume} and {@code volumeProperty}. */
    static String propertyName(String member) {
        return withoutSuffix(Members.withoutUnderscore(member), SUFFIX);
    }

    static String withoutSuffix(String name, String suffix) {
        return name.length() > suffix.length() && name.endsWith(suffix)
                ? name.substring(0, name.length() - suffix.length())
                : name;
    }

    static boolean mayHoldProperty(Field field) {
        return Property.class.isAssignableFrom(field.getType())
                || field.getName().endsWith("$delegate");
    }

    /** The property that a value is, or that a delegate wraps; null if there is none. */
    static @Nullable Property<?> unwrap(@Nullable Object value) {
        if (value == null || value instanceof Property) {
            return (Property<?>) value;
        }
        Field inner = propertyField(value.getClass());
        return inner == null ? null : (Property<?>) Reflection.peek(inner, value);
    }

    private static @Nullable Field propertyField(Class<?> wrapper) {
        return Members.supertypes(wrapper).stream()
                .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                .filter(field ->
                        Property.class.isAssignableFrom(field.getType()) && !Modifier.isStatic(field.getModifiers()))
                .findFirst()
                .orElse(null);
    }

    void read() {
        Map<String, List<Member>> holders = new TreeMap<>();
        for (Member member : members.holding(Property.class::isAssignableFrom)) {
            holders.computeIfAbsent(propertyName(members.heldName(member)), name -> new ArrayList<>())
                    .add(member);
        }
        holders.forEach(this::addHeld);
        for (Field field : members.fields) {
            if (mayHoldProperty(field) && !members.typeOf(field).is(Property.class)) {
                addDelegated(field);
            }
        }
        for (String signal : model.signals.keySet()) {
            if (signal.endsWith(CHANGED)) {
                addPlain(withoutSuffix(signal, CHANGED));
            }
        }
        for (SlotMethod slot : model.slots) {
            if (Members.isAccessor(slot.method) && Members.hasPrefix(slot.name(), "get")) {
                addPlain(members.heldName(slot.method));
            } else if (Members.isAccessor(slot.method) && Members.hasPrefix(slot.name(), "is")) {
                addPlain(Members.decapitalise(slot.name().substring("is".length())));
            }
        }
    }

    private void addHeld(String name, List<Member> holders) {
        Member holder = holders.get(0);
        Method getter = getter(name);
        // Kotlin gives a delegate's field no type arguments.
        Shape declared = members.typeOf(holder).argument(0);
        Shape held = declared.open && getter != null ? members.typeOf(getter) : declared;
        model.signals.putIfAbsent(name + CHANGED, changeSignal(name, held, holder));
        Shape type = getter != null ? members.typeOf(getter) : held;
        BiConsumer<Object, @Nullable Object> writer = setter(name, type);
        for (Member each : holders) {
            if (writer == null
                    && !Members.isPrivate(each)
                    && members.typeOf(each).is(MutableProperty.class)
                    && held.accepts(type)) {
                writer = (object, value) -> set(property(each, object), value);
            }
        }
        model.properties.put(
                name,
                new MetaProperty(
                        name,
                        type,
                        object -> getter != null
                                ? Reflection.read(getter, object)
                                : property(holder, object).get(),
                        writer,
                        model.signals.get(name + CHANGED)));
    }

    private void addDelegated(Field field) {
        String name = Members.sourceName(field);
        Method getter = getter(name);
        if (getter != null) {
            (propertyField(field.getType()) != null ? model.signals : model.possibleSignals)
                    .putIfAbsent(name + CHANGED, changeSignal(name, members.typeOf(getter), field));
            addPlain(name);
        }
    }

    private void addPlain(String name) {
        Method getter = getter(name);
        if (getter != null) {
            Shape type = members.typeOf(getter);
            model.properties.putIfAbsent(
                    name,
                    new MetaProperty(
                            name,
                            type,
                            object -> Reflection.read(getter, object),
                            setter(name, type),
                            model.signals.get(name + CHANGED)));
        }
    }

    private static SignalMember changeSignal(String name, Shape type, Member holder) {
        return new SignalMember(
                name + CHANGED,
                Collections.singletonList(type),
                null,
                object -> property(holder, object).changed(),
                "it announces a change of the property " + name + ". Write the property");
    }

    private static Property<?> property(Member holder, Object object) {
        Property<?> property = unwrap(Reflection.read(holder, object));
        if (property == null) {
            throw new IllegalArgumentException(Members.sourceName(holder) + " of " + Text.describe(object)
                    + " holds no Property. Give it one before using it by name");
        }
        return property;
    }

    @SuppressWarnings({"unchecked", "NullAway"})
    private static void set(Property<?> property, @Nullable Object value) {
        ((MutableProperty<@Nullable Object>) property).set(value);
    }

    private @Nullable Method getter(String name) {
        String capital = Members.capitalise(name);
        for (String wanted : Arrays.asList("get" + capital, "is" + capital, name)) {
            for (Method method : members.methods) {
                if (Members.sourceName(method).equals(wanted)
                        && Members.isAccessor(method)
                        && Members.isOffered(method)
                        && !members.typeOf(method).is(Property.class)
                        && !SignalMember.isSignal(method.getReturnType())) {
                    return method;
                }
            }
        }
        return null;
    }

    private @Nullable BiConsumer<Object, @Nullable Object> setter(String name, Shape type) {
        String wanted = "set" + Members.capitalise(name);
        // Kotlin sets isMuted with setMuted.
        String shorter = Members.hasPrefix(name, "is") ? "set" + name.substring("is".length()) : wanted;
        for (Method method : members.methods) {
            String found = Members.sourceName(method);
            if ((found.equals(wanted) || found.equals(shorter))
                    && method.getParameterCount() == 1
                    && Members.isOffered(method)) {
                SlotMethod setter = new SlotMethod(method, members.variables);
                if (setter.parameters.get(0).boxed == type.boxed) {
                    return (object, value) -> {
                        @Nullable Object[] arguments = {value};
                        setter.check(object, arguments);
                        Reflection.open(method);
                        Reflection.call(method, object, arguments);
                    };
                }
            }
        }
        return null;
    }
}
