package sample.small;

import dev.signals.LoopThread;

/** Gets an event loop without calling any of that class's factories. */
public final class WithLoopThread {
    private WithLoopThread() {}

    public static void main(String[] arguments) {
        LoopThread thread = new LoopThread("worker");
        thread.eventLoop().execute(() -> {
            System.out.println("works");
            thread.quit();
        });
        thread.start();
        thread.join();
    }
}
