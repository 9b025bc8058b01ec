package dev.signals.internal;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The library's own short-lived threads, for work that may block: an alarm's action, or a call to somebody's executor.
 *
 * <p>An executor may create a thread during such a call, and a new thread copies its creator's context class loader,
 * inheritable thread-locals, priority and daemon status. So a helper inherits nothing from whoever happened to start it,
 * and takes its class loader and daemon status from the job.
 */
public final class HelperThreads {
    private static final Executor DAEMONS = newPool(true, 1000);

    /** These keep the JVM alive, so they end soon. */
    private static final Executor NON_DAEMONS = newPool(false, 20);

    private HelperThreads() {}

    /** Starts {@code job} at once, on an idle helper or a new one. */
    public static void execute(boolean daemon, @Nullable ClassLoader loader, Runnable job) {
        (daemon ? DAEMONS : NON_DAEMONS).execute(() -> runWith(loader, job));
    }

    /** Like {@link #execute}, always on a new thread. */
    public static void executeOnNewThread(boolean daemon, @Nullable ClassLoader loader, Runnable job) {
        newThread("signals-helper", daemon, () -> runWith(loader, job)).start();
    }

    /** Runs {@code job} on the calling helper with that context class loader, and reports what it throws. */
    public static void runWith(@Nullable ClassLoader loader, Runnable job) {
        Thread thread = Thread.currentThread();
        thread.setContextClassLoader(loader);
        try {
            job.run();
        } catch (Throwable failure) {
            Failures.reportUncaught(failure, "background work of the signals library");
        } finally {
            thread.setContextClassLoader(null);
            Thread.interrupted(); // One job's interrupt must not reach the next.
        }
    }

    /** Whether the caller is one of the library's own threads. */
    public static boolean isCurrent() {
        return Thread.currentThread() instanceof Helper;
    }

    /** Creates a thread that inherits nothing from the caller. */
    @SuppressWarnings("removal")
    public static Thread newThread(String name, boolean daemon, Runnable body) {
        PrivilegedAction<Thread> create = () -> create(name, daemon, body);
        try {
            // Before JDK 24, a thread created without privilege keeps the class loaders of all its creator's callers.
            return AccessController.doPrivileged(create);
        } catch (LinkageError removed) {
            return create.run();
        }
    }

    private static Thread create(String name, boolean daemon, Runnable body) {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread thread;
        try {
            thread = new Helper(root, body, name, false);
        } catch (NoSuchMethodError olderAndroid) {
            thread = new Helper(root, body, name);
        }
        thread.setDaemon(daemon);
        thread.setPriority(Thread.NORM_PRIORITY);
        thread.setContextClassLoader(null);
        return thread;
    }

    private static Executor newPool(boolean daemon, long keepAliveMillis) {
        return new ThreadPoolExecutor(
                0,
                Integer.MAX_VALUE,
                keepAliveMillis,
                TimeUnit.MILLISECONDS,
                new SynchronousQueue<>(),
                body -> newThread("signals-helper", daemon, body));
    }

    @JdkOnly
    private static final class Helper extends Thread {
        Helper(ThreadGroup group, Runnable body, String name, boolean inheritThreadLocals) {
            super(group, body, name, 0, inheritThreadLocals);
        }

        Helper(ThreadGroup group, Runnable body, String name) {
            super(group, body, name);
        }
    }
}
