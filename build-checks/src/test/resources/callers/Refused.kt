@file:Suppress("WildcardImport", "UnusedPrivateProperty")

package callers

import dev.signals.*
import dev.signals.coroutines.*
import dev.signals.interop.*
import dev.signals.testing.*
import java.util.concurrent.Executor
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.flowOf

// The compiler must report an error on each line that ends in "refused", and on no other.

fun needInt(value: Int) = value

suspend fun signals(scope: CoroutineScope, ints: MutableSignal<Int>, nullable: MutableSignal<Int?>) {
    ints.emit(null) // refused
    ints.emitSuspending(null) // refused
    Signals.emitAsync(ints, null) // refused
    flowOf(1, null).emitIn(scope, ints) // refused
    nullable.forwardTo(ints) // refused
    MutableSignal2<Int, Int>().emit(1, null) // refused
    MutableSignal2<Int, Int>().emitSuspending(null, 1) // refused
    MutableSignal3<Int, Int, Int>().emit(1, 1, null) // refused
    MutableSignal3<Int, Int, Int>().emitSuspending(1, null, 1) // refused
    Signals.emitAsync(MutableSignal2<Int, Int>(), 1, null) // refused
    Args2<Int, Int>(1, null) // refused
    Args3<Int, Int, Int>(1, 1, null) // refused

    nullable.emit(null)
    nullable.emitSuspending(null)
    Signals.emitAsync(nullable, null)
    ints.forwardTo(nullable)
    MutableSignal2<Int?, Int?>().emit(null, null)
    MutableSignal3<Int?, Int?, Int?>().emit(null, null, null)
}

suspend fun listeners(scope: CoroutineScope, nullable: Signal<Int?>, pairs: Signal2<Int, Int?>) {
    nullable.connect { needInt(it) } // refused
    nullable.connect(scope) { needInt(it) } // refused
    nullable.asFlow().collect { needInt(it) } // refused
    needInt(nullable.await()) // refused
    needInt(SignalSpy(nullable).awaitNext()) // refused
    needInt(Signals.next(nullable).get()) // refused
    Signals.connect(nullable) { needInt(it) } // refused
    nullable.map { it }.connect { needInt(it) } // refused
    nullable.filter { true }.connect { needInt(it) } // refused
    Signal.merge(nullable).connect { needInt(it) } // refused
    pairs.connect { _, second -> needInt(second) } // refused
    needInt(pairs.await().second()) // refused

    pairs.connect { first, _ -> needInt(first) }
    needInt(pairs.await().first())
}

fun properties(ints: MutableProperty<Int>, nullable: MutableProperty<Int?>) {
    ints.set(null) // refused
    ints.update { null } // refused
    ints.bind(nullable) // refused
    ints.bind(nullable) { it } // refused
    ints.bindBothWays(nullable) // refused
    MutableProperty<Int>(null) // refused
    needInt(nullable.get()) // refused
    needInt(nullable.update { it }) // refused
    nullable.changed().connect { needInt(it) } // refused
    needInt(nullable.asStateFlow().value) // refused
    ints.value = null // refused
    needInt(nullable.map { it }.get()) // refused
    needInt(computed { nullable.value }.value) // refused
    computed<Int> { null } // refused
    nullable.observe { needInt(it) } // refused
    var delegated by ints
    delegated = null // refused

    nullable.set(null)
    nullable.update { null }
    nullable.bind(ints)
    MutableProperty<Int?>(null)
}

suspend fun queries(ints: MutableQuery<Int, Int>, readOnly: Query<Int, Int>, nullable: MutableQuery<Int?, Int?>) {
    ints.askLast(null) // refused
    ints.askFirst(null) { true } // refused
    ints.askAllSuspending(null) // refused
    Signals.askLastAsync(ints, null) // refused
    readOnly.connect { null } // refused
    needInt(ints.askLast(1)) // refused
    needInt(nullable.askAll(1).first()) // refused

    nullable.askLast(null)
    nullable.connect { null }
}

fun otherArguments(signal: Signal<Int>, pairs: Signal2<Int, Int>, receiver: SignalObject, executor: Executor?) {
    signal.connect(null) // refused
    pairs.connect(null) // refused
    MutableSignal2<Int, Int>(null) // refused
    MutableQuery<Int, Int>(null) // refused
    receiver.invokeAndWait<Int>(null) // refused
    Signals.next<Int>(null) // refused
    Signals.connect(signal, executor) {} // refused
}

fun <V> inferredTypes(owner: SignalObject, text: MutableProperty<String>, typed: Signal<String>, any: V) {
    val a: Property<String> = owner.property(null) // refused
    val b: Property<Int> = text.map { it.toIntOrNull() } // refused
    val c: Signal<Int> = typed.map { it.toIntOrNull() } // refused
    val d: Property<Int> = text.map(String::toIntOrNull) // refused
    val e: Property<Int> = computed({ _, _ -> true }) { text.value.toIntOrNull() } // refused
    val f: MutableProperty<Int> = text.lens({ it.toIntOrNull() }) { "$it" } // refused
    text.lens({ it.length }) { null } // refused

    val g: Property<String?> = owner.property(null)
    val h: MutableProperty<String?> = owner.property(null)
    var i: String? by owner.property(null)
    val j: MutableProperty<String?> = owner.property<String?>(null)
    val k: MutableProperty<V> = owner.property(any)
    val l: Property<Int?> = text.map { it.toIntOrNull() }
    val m: Property<Number> = text.map { it.length }
    val n: Signal<V> = typed.map { any }
    val o: Property<Int> = text.map(java.util.function.Function { it.length })
}

suspend fun CoroutineScope.asyncValues(ints: AsyncProperty<Int>, nullable: AsyncProperty<Int?>, flow: StateFlow<Int?>) {
    val a: AsyncProperty<Int> = asyncProperty { null } // refused
    val b: Property<AsyncValue<Int>> = asyncProperty { null } // refused
    val c: AsyncProperty<Int> = flowProperty { flow } // refused
    val d: Property<Int> = flow.asProperty() // refused
    val e: AsyncValue<Int> = AsyncValue.Ready(null) // refused
    needInt(ints.value.latest) // refused
    needInt(ints.value.valueOrNull) // refused
    needInt(nullable.await()) // refused
    flow.asProperty().observe(this) { needInt(it) } // refused

    needInt(ints.await())
    val f: AsyncValue<Int> = AsyncValue.Loading(null)
    val g: String =
        when (val state = ints.value) {
            is AsyncValue.Loading -> "loading"
            is AsyncValue.Ready -> "${needInt(state.value)}"
            is AsyncValue.Failed -> "${state.error}"
        }
}

class Counter : SignalOwner() {
    val count: Property<Int> = property(0)

    init {
        set(count, null) // refused
        update(count) { null } // refused
        set(count, 1)
    }
}
