package shrink;

import com.googlecode.d2j.dex.Dex2jar;
import com.googlecode.d2j.node.DexClassNode;
import com.googlecode.d2j.node.DexFileNode;
import com.googlecode.d2j.reader.DexFileReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Makes dex run on a JVM, by translating it back to class files with dex2jar. */
final class Dex {
    private Dex() {}

    /** Translates the {@code classes.dex} in a directory. */
    static Jvm onJvm(Path directory, List<Path> libraries) throws IOException {
        Path jar = directory.resolve("classes.jar");
        Files.deleteIfExists(jar);
        Dex2jar.from(directory.resolve("classes.dex").toFile())
                .dontSanitizeNames(true)
                .to(jar);
        DexFileNode dex = new DexFileNode();
        new DexFileReader(directory.resolve("classes.dex")).accept(dex, DexFileReader.SKIP_CODE);
        Map<String, ClassNode> types = new TreeMap<>();
        Jars.read(jar).forEach((entry, bytes) -> {
            ClassNode type = new ClassNode();
            new ClassReader(bytes).accept(type, 0);
            types.put(type.name, type);
        });
        Map<String, byte[]> classes = new TreeMap<>();
        for (DexClassNode original : dex.clzs) {
            ClassNode type = types.get(Type.getType(original.className).getInternalName());
            restoreSynthetic(original, type);
            linkCalls(type, types);
            classes.put(type.name + ".class", withStackSizes(type));
        }
        List<Path> classPath = new ArrayList<>(libraries);
        classPath.add(Jars.write(jar, classes));
        // Dex has no stack map frames, and its verifier allows some code that the JVM's does not.
        return new Jvm(classPath)
                .with("-XX:+UnlockDiagnosticVMOptions")
                .with("-XX:-BytecodeVerificationRemote")
                .baseOnly();
    }

    /**
     * dex2jar gives some methods too small a stack, and the JVM then aborts in a garbage collection. ASM can compute the
     * size without stack map frames only for an old class file, so the real version is put back afterwards.
     */
    private static byte[] withStackSizes(ClassNode type) {
        int version = type.version;
        type.version = Opcodes.V1_6;
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.accept(writer);
        return ByteBuffer.wrap(writer.toByteArray()).putInt(4, version).array();
    }

    /** dex2jar drops the flag. For a nested class, reflection takes it from the inner class's own entry. */
    private static void restoreSynthetic(DexClassNode original, ClassNode type) {
        type.access |= original.access & Opcodes.ACC_SYNTHETIC;
        int innerAccess = Stream.ofNullable(original.anns)
                .flatMap(List::stream)
                .filter(annotation -> annotation.type.equals("Ldalvik/annotation/InnerClass;"))
                .flatMap(annotation -> annotation.items.stream())
                .filter(item -> item.name.equals("accessFlags"))
                .mapToInt(item -> (Integer) item.value)
                .sum();
        type.innerClasses.stream()
                .filter(inner -> inner.name.equals(type.name))
                .forEach(inner -> inner.access |= innerAccess & Opcodes.ACC_SYNTHETIC);
    }

    /** A class file says whether a static or super call goes to an interface. Dex does not, nor does dex2jar. */
    private static void linkCalls(ClassNode type, Map<String, ClassNode> types) {
        for (MethodNode method : type.methods) {
            for (AbstractInsnNode instruction : method.instructions) {
                if (instruction instanceof MethodInsnNode call && call.getOpcode() != Opcodes.INVOKEVIRTUAL) {
                    ClassNode owner = types.get(call.owner);
                    call.itf |= owner == null ? isLibraryInterface(call.owner) : isInterface(owner.access);
                    if (owner != null && call.name.startsWith("-$$Nest$")) {
                        requireAccessor(owner, call);
                    }
                }
            }
        }
    }

    /** D8 3.3 calls an accessor that it never generates, for a reference to a nested class's private method. */
    private static void requireAccessor(ClassNode owner, MethodInsnNode call) {
        if (owner.methods.stream().noneMatch(method -> method.name.equals(call.name))) {
            throw new AssertionError(owner.name + " lacks " + call.name + ". Make that method package-private");
        }
    }

    private static boolean isLibraryInterface(String name) {
        try {
            return isInterface(new ClassReader(name).getAccess());
        } catch (IOException onlyOnAndroid) {
            return false;
        }
    }

    private static boolean isInterface(int access) {
        return (access & Opcodes.ACC_INTERFACE) != 0;
    }
}
