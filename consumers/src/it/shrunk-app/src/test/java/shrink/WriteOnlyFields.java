package shrink;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Finds the library's fields that hold an object and are never read. Such a field can only be there to keep the object
 * alive. R8 removes it and ProGuard does not, so this catches the fault where there is no R8.
 */
final class WriteOnlyFields {
    /** Volatile fields have a keep rule, and synthetic ones are the compiler's. */
    private static final int EXEMPT = Opcodes.ACC_VOLATILE | Opcodes.ACC_SYNTHETIC | Opcodes.ACC_ENUM;

    private WriteOnlyFields() {}

    static String check() throws IOException {
        Map<String, ClassNode> types = new TreeMap<>();
        for (byte[] bytes : App.classes(App.OWN).values()) {
            ClassNode type = new ClassNode();
            new ClassReader(bytes).accept(type, 0);
            if (type.name.startsWith("dev/signals/")) {
                types.put(type.name, type);
            }
        }
        Set<String> read = readFields(types);
        List<String> unread = types.values().stream()
                .flatMap(type -> type.fields.stream()
                        .filter(WriteOnlyFields::mayKeepAlive)
                        .map(field -> type.name + "." + field.name))
                .filter(field -> !read.contains(field))
                .toList();
        if (!unread.isEmpty()) {
            throw new AssertionError("R8 would remove " + unread);
        }
        return "none in " + types.size() + " classes";
    }

    private static boolean mayKeepAlive(FieldNode field) {
        // Kotlin makes these for an object, and for the variables of a suspended function.
        boolean isGenerated = field.name.matches("INSTANCE|Companion|L\\$\\d+");
        return field.desc.endsWith(";") && (field.access & EXEMPT) == 0 && field.value == null && !isGenerated;
    }

    private static Set<String> readFields(Map<String, ClassNode> types) {
        Set<String> read = new HashSet<>();
        for (ClassNode type : types.values()) {
            for (MethodNode method : type.methods) {
                for (AbstractInsnNode instruction : method.instructions) {
                    if (instruction instanceof FieldInsnNode use
                            && (use.getOpcode() == Opcodes.GETFIELD || use.getOpcode() == Opcodes.GETSTATIC)) {
                        // The instruction may name a subclass of the class that declares the field.
                        for (ClassNode owner = types.get(use.owner);
                                owner != null;
                                owner = types.get(owner.superName)) {
                            read.add(owner.name + "." + use.name);
                        }
                    }
                }
            }
        }
        return read;
    }
}
