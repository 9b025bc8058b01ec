package dev.signals.meta;

import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The fields and methods of a class and its supertypes, nearest first, under the names that their source gives them. */
final class Members {
    final List<Field> fields = new ArrayList<>();
    final List<Method> methods = new ArrayList<>();
    final Map<Type, Shape> variables;

    Members(Class<?> type) {
        variables = Shape.of(type).variables();
        for (Class<?> each : supertypes(type)) {
            if (each.getClassLoader() == Object.class.getClassLoader()) {
                continue; // The platform has no signals.
            }
            Arrays.stream(each.getDeclaredFields())
                    .filter(field -> !field.isSynthetic() && !Modifier.isStatic(field.getModifiers()))
                    .forEach(fields::add);
            Arrays.stream(each.getDeclaredMethods())
                    .filter(method -> !method.isBridge() && (!method.isSynthetic() || isMarked(method)))
                    .sorted(Comparator.comparing(Method::toString))
                    .forEach(methods::add);
        }
    }

    /** The class and its superclasses, and then their interfaces. */
    static List<Class<?>> supertypes(Class<?> type) {
        List<Class<?>> all = new ArrayList<>();
        for (Class<?> each = type; each != null; each = each.getSuperclass()) {
            all.add(each);
        }
        for (int i = 0; i < all.size(); i++) {
            for (Class<?> face : all.get(i).getInterfaces()) {
                if (!all.contains(face)) {
                    all.add(face);
                }
            }
        }
        return all;
    }

    /** The accessors and then the fields of the wanted types. An accessor comes first, as it needs no open module. */
    List<Member> holding(Predicate<Class<?>> wanted) {
        List<Member> found = new ArrayList<>();
        for (Method method : methods) {
            if (isAccessor(method) && !isPrivate(method) && wanted.test(typeOf(method).raw)) {
                found.add(method);
            }
        }
        fields.stream().filter(field -> wanted.test(typeOf(field).raw)).forEach(found::add);
        return found;
    }

    Shape typeOf(Member member) {
        return Shape.of(
                member instanceof Field field ? field.getGenericType() : ((Method) member).getGenericReturnType(),
                variables);
    }

    /** The name of what a field or accessor holds: {@code changed} for {@code getChanged()}. */
    String heldName(Member member) {
        String name = sourceName(member);
        if (member instanceof Field || !hasPrefix(name, "get")) {
            return name;
        }
        String rest = name.substring("get".length());
        boolean asItIs = fields.stream().anyMatch(field -> sourceName(field).equals(rest));
        return asItIs ? rest : decapitalise(rest);
    }

    /** Drops what Kotlin appends: {@code $delegate}, the module of an internal member, the hash of a value class. */
    static String sourceName(Member member) {
        String name = member.getName();
        for (int i = 1; i < name.length(); i++) {
            if (name.charAt(i) == '$' || name.charAt(i) == '-') {
                return name.substring(0, i);
            }
        }
        return name;
    }

    static boolean isAccessor(Method method) {
        return method.getParameterCount() == 0
                && method.getReturnType() != void.class
                && !Modifier.isStatic(method.getModifiers());
    }

    static boolean isMarked(Method method) {
        return method.isAnnotationPresent(Invokable.class);
    }

    static boolean isPrivate(Member member) {
        return Modifier.isPrivate(member.getModifiers());
    }

    /** Whether a getter or setter is meant for everybody. Kotlin's internal ones are public only to the JVM. */
    static boolean isOffered(Method method) {
        return isMarked(method)
                || (Modifier.isPublic(method.getModifiers()) && method.getName().indexOf('$') < 0);
    }

    static boolean hasPrefix(String name, String prefix) {
        return name.length() > prefix.length()
                && name.startsWith(prefix)
                && !Character.isLowerCase(name.charAt(prefix.length()));
    }

    static String capitalise(String name) {
        return Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }

    static String decapitalise(String name) {
        return Character.toLowerCase(name.charAt(0)) + name.substring(1);
    }

    static String withoutUnderscore(String name) {
        return name.length() > 1 && name.startsWith("_") ? name.substring(1) : name;
    }
}
