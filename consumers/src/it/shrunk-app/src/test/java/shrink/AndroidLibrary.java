package shrink;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.zip.GZIPInputStream;
import org.codehaus.mojo.animal_sniffer.Clazz;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/**
 * Builds a substitute for the {@code java.*} classes of {@code android.jar}, which is not on Maven Central. An
 * animal-sniffer signature says which classes and members API 26 has, and this JDK supplies their modifiers.
 */
final class AndroidLibrary {
    private AndroidLibrary() {}

    static Path write(Path signature, Path jar) throws IOException, ClassNotFoundException {
        Map<String, Clazz> api = read(signature);
        Map<String, byte[]> stubs = new TreeMap<>();
        for (Clazz type : api.values()) {
            try (InputStream inJdk =
                    ClassLoader.getPlatformClassLoader().getResourceAsStream(type.getName() + ".class")) {
                if (inJdk != null) {
                    stubs.put(type.getName() + ".class", stub(new ClassReader(inJdk), type, api::containsKey));
                }
            }
        }
        return Jars.write(jar, stubs);
    }

    private static Map<String, Clazz> read(Path signature) throws IOException, ClassNotFoundException {
        Map<String, Clazz> api = new HashMap<>();
        try (ObjectInputStream in = new ObjectInputStream(new GZIPInputStream(Files.newInputStream(signature)))) {
            while (in.readObject() instanceof Clazz type) {
                api.put(type.getName(), type);
            }
        }
        return api;
    }

    private static byte[] stub(ClassReader jdk, Clazz android, Predicate<String> exists) {
        ClassNode full = new ClassNode();
        jdk.accept(full, ClassReader.SKIP_CODE);
        String parent = full.superName == null || exists.test(full.superName) ? full.superName : "java/lang/Object";
        String[] interfaces = full.interfaces.stream().filter(exists).toArray(String[]::new);
        ClassWriter stub = new ClassWriter(0);
        stub.visit(Opcodes.V1_8, full.access, full.name, full.signature, parent, interfaces);
        full.fields.stream()
                .filter(field -> android.getSignatures().contains(field.name + "#" + field.desc))
                .forEach(field -> stub.visitField(field.access, field.name, field.desc, null, field.value));
        full.methods.stream()
                .filter(method -> android.getSignatures().contains(method.name + method.desc))
                .forEach(method -> stub.visitMethod(method.access, method.name, method.desc, null, null));
        return stub.toByteArray();
    }
}
