package dev.signals.interop.fuzz;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/**
 * Loads a copy of the library that may pause before each volatile access, atomic operation and lock. A gap of a few
 * instructions is then hit in seconds, even on a machine with few cores.
 */
public final class StallingLoader extends ClassLoader {
    private static final String SELF = StallingLoader.class.getName();

    StallingLoader() {
        super(StallingLoader.class.getClassLoader());
    }

    /** Called by the rewritten classes. It does not park, since that would use up a wake-up meant for the library. */
    public static void stall() {
        int dice = ThreadLocalRandom.current().nextInt(2048);
        if (dice == 0) {
            try {
                Thread.sleep(1);
            } catch (InterruptedException interrupt) {
                Thread.currentThread().interrupt();
            }
        } else if (dice < 64) {
            Thread.yield();
        }
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("dev.signals.") || name.equals(SELF)) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) {
                return loaded;
            }
            try (InputStream file = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
                if (file == null) {
                    throw new ClassNotFoundException(name);
                }
                byte[] bytes = file.readAllBytes();
                byte[] code = name.startsWith(getClass().getPackageName()) ? bytes : withStalls(bytes);
                return defineClass(name, code, 0, code.length);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }

    static byte[] withStalls(byte[] original) {
        ClassWriter writer = new ClassWriter(0);
        ClassVisitor rewriter = new ClassVisitor(Opcodes.ASM9, writer) {
            @Override
            public MethodVisitor visitMethod(int access, String name, String type, String generic, String[] thrown) {
                return new Staller(super.visitMethod(access, name, type, generic, thrown));
            }
        };
        new ClassReader(original).accept(rewriter, 0);
        return writer.toByteArray();
    }

    private static boolean isVolatile(String owner, String field) {
        try {
            Class<?> type = Class.forName(owner.replace('/', '.'), false, StallingLoader.class.getClassLoader());
            for (; type != null; type = type.getSuperclass()) {
                if (Arrays.stream(type.getDeclaredFields())
                        .anyMatch(each -> each.getName().equals(field) && Modifier.isVolatile(each.getModifiers()))) {
                    return true;
                }
            }
            return false;
        } catch (ClassNotFoundException missing) {
            throw new IllegalStateException(missing);
        }
    }

    private static final class Staller extends MethodVisitor {
        Staller(MethodVisitor next) {
            super(Opcodes.ASM9, next);
        }

        private void stallIf(boolean shared) {
            if (shared) {
                super.visitMethodInsn(
                        Opcodes.INVOKESTATIC, Type.getInternalName(StallingLoader.class), "stall", "()V", false);
            }
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String type) {
            stallIf(isVolatile(owner, name));
            super.visitFieldInsn(opcode, owner, name, type);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String type, boolean isInterface) {
            stallIf(owner.startsWith("java/util/concurrent/") || name.equals("compareAndSet"));
            super.visitMethodInsn(opcode, owner, name, type, isInterface);
        }

        @Override
        public void visitInsn(int opcode) {
            stallIf(opcode == Opcodes.MONITORENTER);
            super.visitInsn(opcode);
        }
    }
}
