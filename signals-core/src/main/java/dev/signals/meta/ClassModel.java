package dev.signals.meta;

import dev.signals.Connectable;
import dev.signals.Property;
import dev.signals.SignalObject;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** All that is read from one class. Nothing changes after the constructor. */
final class ClassModel {
    final Map<String, SignalMember> signals = new TreeMap<>();
    final List<SlotMethod> slots = new ArrayList<>();
    final Map<String, MetaProperty> properties = new TreeMap<>();

    /** The change signals of delegates that may wrap a property, which only an instance can tell. */
    final Map<String, SignalMember> possibleSignals = new TreeMap<>();

    /** The names of the other methods, for messages. */
    final Set<String> unmarked = new HashSet<>();

    private final Map<Field, String> signalFields = new LinkedHashMap<>();

    ClassModel(Class<?> type) {
        Members members = new Members(type);
        readSlots(members);
        readSignals(members);
        new PropertyReader(members, this).read();
        for (Field field : members.fields) {
            String name = Members.sourceName(field);
            if (Connectable.class.isAssignableFrom(field.getType())) {
                signalFields.put(field, signals.containsKey(name) ? name : Members.withoutUnderscore(name));
            } else if (PropertyReader.mayHoldProperty(field)) {
                signalFields.put(field, PropertyReader.propertyName(name) + PropertyReader.CHANGED);
            }
        }
    }

    private void readSlots(Members members) {
        for (Method method : members.methods) {
            if (Members.isMarked(method)) {
                SlotMethod slot = new SlotMethod(method, members.variables);
                if (slots.stream().noneMatch(nearer -> nearer.replaces(slot))) {
                    slots.add(slot);
                }
            } else {
                unmarked.add(Members.sourceName(method));
            }
        }
        slots.sort(Comparator.comparing(MetaMethod::signature));
    }

    private void readSignals(Members members) {
        Map<String, Member> found = new TreeMap<>();
        for (Member member : members.holding(SignalMember::isSignal)) {
            found.putIfAbsent(members.heldName(member), member);
        }
        found.forEach((name, member) -> {
            String shown = Members.withoutUnderscore(name);
            if (!shown.equals(name) && found.containsKey(shown)) {
                return;
            }
            String refusal = null;
            if (member.getDeclaringClass() == SignalObject.class) {
                refusal = "only closing the object does that";
            } else if (Members.isPrivate(member)) {
                refusal = "its class keeps it private. Give it an accessor, or emit it in an @Invokable method";
            }
            signals.put(
                    name,
                    SignalMember.of(name, members.typeOf(member), object -> Reflection.read(member, object), refusal));
        });
    }

    /** Shows the signals in an object's fields, with their names. It runs none of the object's code. */
    void forEachHeld(Object object, BiConsumer<Connectable<?>, String> action) {
        signalFields.forEach((field, name) -> {
            Object value = Reflection.peek(field, object);
            if (Connectable.class.isAssignableFrom(field.getType()) && value instanceof Connectable<?> signal) {
                action.accept(signal, name);
                return;
            }
            Property<?> property = PropertyReader.unwrap(value);
            if (property != null) {
                action.accept(property.changed(), name);
            }
        });
    }
}
