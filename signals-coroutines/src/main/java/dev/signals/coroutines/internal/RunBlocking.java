package dev.signals.coroutines.internal;

import kotlin.coroutines.Continuation;
import kotlin.coroutines.CoroutineContext;
import kotlin.jvm.functions.Function2;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.CoroutineScope;

/**
 * Calls {@code runBlocking} by the name that it has in every supported version of kotlinx.coroutines. Kotlin code that is
 * compiled against 1.11 calls it as {@code runBlockingK}, which the earlier versions lack.
 */
final class RunBlocking {
    private RunBlocking() {}

    static Object call(CoroutineContext context, Function2<CoroutineScope, Continuation<? super Object>, Object> block)
            throws InterruptedException {
        return BuildersKt.runBlocking(context, block);
    }
}
