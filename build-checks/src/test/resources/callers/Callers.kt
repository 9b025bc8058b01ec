@file:JvmName("Callers")
@file:Suppress("WildcardImport") // As users write it, which also shows that the new names do not clash.

package callers

import dev.signals.*
import dev.signals.coroutines.*
import dev.signals.interop.*
import dev.signals.loop.*
import dev.signals.testing.*
import java.time.Duration
import java.util.concurrent.CompletableFuture
import java.util.concurrent.Executor
import java.util.concurrent.Flow.Publisher
import java.util.function.Consumer
import kotlin.system.exitProcess
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.*
import kotlinx.coroutines.flow.*
import kotlinx.coroutines.future.await

// Each caller takes a number from one of our declarations, lets the compiler infer its type, and passes it to a
// collector that suspends before its end. If the type comes from a null-marked declaration, Kotlin compiles that
// collector to a class that throws VerifyError. Naming the type anywhere on the way would hide the fault.

/** What a caller works with. Every value that is emitted, stored or answered is 1. */
class Fixture(scope: CoroutineScope) : CoroutineScope by scope {
    val seen = mutableListOf<Number>()
    val here = SignalObject()
    val signal = MutableSignal<Int>()
    val signal2 = MutableSignal2<Long, Double>()
    val signal3 = MutableSignal3<Int, Long, Double>()
    val property = MutableProperty(1)
    val query = MutableQuery<Int, Int>().apply { connect { 1 } }
    val inPlace = Executor(Runnable::run)
    val direct: ConnectOptions = ConnectOptions.of(ConnectionType.DIRECT)

    suspend fun later(value: Number): Number = value.also { yield() }

    fun emitAll() {
        signal.emit(1)
        signal2.emit(1, 1.0)
        signal3.emit(1, 1, 1.0)
    }

    suspend fun <T : Any> firstOf(publisher: Publisher<T>): T {
        val relay = MutableSignal<T>()
        publisher.subscribe(Signals.toSubscriber(relay))
        return relay.awaitAfter { emitAll() }
    }

    /** Emits once the caller has suspended. */
    fun emitSoon() = launch { emitAll() }
}

class Download : SignalOwner() {
    val progress by signal<Int>()
    val sized by signal2<Long, Double>()
    val placed by signal3<Int, Long, Double>()
    val asked by query<Int, Int>()
    var volume by property(1)
    val count: Property<Int> = property(0)

    fun run() {
        progress.emit(1)
        sized.emit(1, 1.0)
        placed.emit(1, 1, 1.0)
    }

    suspend fun Fixture.listenInside() {
        launch { this@Download.run() }
        asked.connect { 1 }
        val flows =
            listOf(
                launch(start = CoroutineStart.UNDISPATCHED) {
                    progress.mutable.asFlow().take(1).collect { seen += later(it) }
                },
                launch(start = CoroutineStart.UNDISPATCHED) {
                    sized.mutable.asFlow().take(1).map { it.first() }.collect { seen += later(it) }
                },
                launch(start = CoroutineStart.UNDISPATCHED) {
                    placed.mutable.asFlow().take(1).map { it.third() }.collect { seen += later(it) }
                },
            )
        set(count, 1)
        flowOf(update(count) { it }).collect { seen += later(it) }
        asked.mutable.askAll(1).asFlow().collect { seen += later(it) }
        flows.joinAll()
    }
}

private val callers = linkedMapOf<String, suspend Fixture.() -> Unit>()

private fun caller(name: String, body: suspend Fixture.() -> Unit) = check(callers.put(name, body) == null)

private fun signals() {
    caller("the flow of a Signal<Int>") {
        val download = Download()
        launch { download.run() }
        download.progress.asFlow().take(1).collect { seen += later(it) }
    }
    caller("the flow of a Signal<Long>") {
        val longs = MutableSignal<Long>()
        launch { longs.emit(1) }
        longs.asFlow().take(1).collect { seen += later(it) }
    }
    caller("the flow of a Signal<Double>") {
        val doubles = MutableSignal<Double>()
        launch { doubles.emit(1.0) }
        doubles.asFlow().take(1).collect { seen += later(it) }
    }
    caller("the arguments of a Signal2") {
        emitSoon()
        val arguments = signal2.await()
        flowOf(arguments.first()).collect { seen += later(it) }
        flowOf(arguments.second()).collect { seen += later(it) }
        val (a, b) = arguments
        flowOf(a).collect { seen += later(it) }
        flowOf(b).collect { seen += later(it) }
    }
    caller("the arguments of a Signal3") {
        emitSoon()
        val arguments = signal3.await()
        flowOf(arguments.first()).collect { seen += later(it) }
        flowOf(arguments.second()).collect { seen += later(it) }
        flowOf(arguments.third()).collect { seen += later(it) }
        val (a, b, c) = arguments
        flowOf(a).collect { seen += later(it) }
        flowOf(b).collect { seen += later(it) }
        flowOf(c).collect { seen += later(it) }
    }
    caller("arguments made by the caller") {
        flowOf(Args2(1, 1L).first()).collect { seen += later(it) }
        flowOf(Args3(1, 1L, 1.0).third()).collect { seen += later(it) }
    }
    caller("a signal that another forwards to") {
        val target = MutableSignal<Int>()
        signal.forwardTo(target)
        signal.forwardTo(target, direct)
        emitSoon()
        target.asFlow().take(2).collect { seen += later(it) }
    }
    caller("SignalOwner.mutable") {
        with(Download()) { listenInside() }
    }
    caller("SignalSpy") {
        val spy = SignalSpy(signal)
        repeat(2) { emitAll() }
        flowOf(spy.awaitNext()).collect { seen += later(it) }
        flowOf(spy.awaitNext(Duration.ofSeconds(1))).collect { seen += later(it) }
        flowOf(spy.awaitNth(1)).collect { seen += later(it) }
        flowOf(spy.awaitNth(1, Duration.ofSeconds(1))).collect { seen += later(it) }
        spy.values().asFlow().collect { seen += later(it) }
    }
    caller("SignalObject.invokeAndWait") {
        EventLoop.start("far").use { loop ->
            val far = SignalObject(loop)
            flowOf(far.invokeAndWait<Int> { 1 }).collect { seen += later(it) }
            flowOf(far.invokeAndWait<Int>(Duration.ofSeconds(20)) { 1 }).collect { seen += later(it) }
            flowOf(far.invokeSuspending { 1 }).collect { seen += later(it) }
            flowOf(Signals.invokeAsync<Int>(far) { 1 }.await()).collect { seen += later(it) }
        }
    }
    caller("views") {
        emitSoon()
        signal.map { it }.asFlow().take(1).collect { seen += later(it) }
        emitSoon()
        signal.filter { true }.asFlow().take(1).collect { seen += later(it) }
        emitSoon()
        Signal.merge(signal).asFlow().take(1).collect { seen += later(it) }
        val view = signal.map { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        emitSoon()
        view.await()
    }
}

private fun slots() {
    caller("Signal.connect") {
        signal.connect { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        signal.connect(here) { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        signal.connect(here, ConnectionType.DIRECT) { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        signal.connect(here, direct) { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        signal.connectWith(direct) { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        emitAll()
    }
    caller("Signal2.connect") {
        signal2.connect { a, b ->
            launch { flowOf(a).collect { seen += later(it) } }
            launch { flowOf(b).collect { seen += later(it) } }
        }
        emitAll()
    }
    caller("Signal3.connect") {
        signal3.connect { a, b, c ->
            launch { flowOf(a).collect { seen += later(it) } }
            launch { flowOf(b).collect { seen += later(it) } }
            launch { flowOf(c).collect { seen += later(it) } }
        }
        emitAll()
    }
    caller("slots made by the caller") {
        val one =
            Slot<Int> { a ->
                launch { flowOf(a).collect { seen += later(it) } }
            }
        val two =
            Slot2<Long, Double> { a, b ->
                launch { flowOf(a).collect { seen += later(it) } }
                launch { flowOf(b).collect { seen += later(it) } }
            }
        val three =
            Slot3<Int, Long, Double> { a, b, c ->
                launch { flowOf(a).collect { seen += later(it) } }
                launch { flowOf(b).collect { seen += later(it) } }
                launch { flowOf(c).collect { seen += later(it) } }
            }
        one.accept(1)
        two.accept(1, 1.0)
        three.accept(1, 1, 1.0)
    }
    caller("slots that take fewer arguments") {
        signal.connect(Slot.takingNone {})
        signal2.connect(Slot2.takingNone {})
        signal3.connect(Slot3.takingNone {})
        signal2.connect(
            Slot2.takingFirst<Long, Double> { a ->
                launch { flowOf(a).collect { seen += later(it) } }
            }
        )
        signal3.connect(
            Slot3.takingFirst<Int, Long, Double> { a ->
                launch { flowOf(a).collect { seen += later(it) } }
            }
        )
        signal3.connect(
            Slot3.takingFirstTwo<Int, Long, Double> { a, b ->
                launch { flowOf(a).collect { seen += later(it) } }
                launch { flowOf(b).collect { seen += later(it) } }
            }
        )
        emitAll()
    }
    caller("Signal.ofType") {
        emitSoon()
        signal.ofType(Int::class.java).asFlow().take(1).collect { seen += later(it) }
    }
    caller("ConnectOptions.onDropped") {
        val receiver = SignalObject(ManualLoop())
        val options =
            ConnectOptions.of(ConnectionType.QUEUED).onDropped<Int> { a ->
                launch { flowOf(a).collect { seen += later(it) } }
            }
        signal.connect(receiver, options) {}
        emitAll()
        receiver.close()
    }
    caller("Diagnostics.carryContext") {
        val receiver = SignalObject(ManualLoop())
        Diagnostics.carryContext<Int>({ 1 }) { a ->
                launch { flowOf(a).collect { seen += later(it) } }
            }
            .use {
                signal.connect(receiver) {}
                emitAll()
                (receiver.loop() as ManualLoop).runPending()
            }
    }
    caller("Diagnostics.carryScopedContext") {
        val loop = ManualLoop()
        Diagnostics.carryScopedContext<Int>({ 1 }) { a ->
                launch { flowOf(a).collect { seen += later(it) } }
                AutoCloseable {}
            }
            .use {
                signal.connect(SignalObject(loop)) {}
                emitAll()
                loop.runPending()
            }
    }
}

private fun state() {
    caller("Property.get") {
        val readOnly: Property<Int> = property
        flowOf(readOnly.get()).collect { seen += later(it) }
        flowOf(property.get()).collect { seen += later(it) }
        flowOf(MutableProperty(here, 1L).get()).collect { seen += later(it) }
    }
    caller("Property.changed") {
        val mutable = MutableProperty(0.0)
        val readOnly: Property<Double> = mutable
        val collectors =
            listOf(
                launch(start = CoroutineStart.UNDISPATCHED) {
                    readOnly.changed().asFlow().take(1).collect { seen += later(it) }
                },
                launch(start = CoroutineStart.UNDISPATCHED) {
                    mutable.changed().asFlow().take(1).collect { seen += later(it) }
                },
            )
        mutable.set(1.0)
        collectors.joinAll()
    }
    caller("MutableProperty.update") {
        flowOf(property.update { it }).collect { seen += later(it) }
    }
    caller("Property.asStateFlow") {
        val readOnly: Property<Int> = property
        readOnly.asStateFlow().take(1).collect { seen += later(it) }
        property.asStateFlow().take(1).collect { seen += later(it) }
    }
    caller("a delegated property") {
        val download = Download()
        flowOf(download.volume).collect { seen += later(it) }
        flowOf(download::volume.asProperty().get()).collect { seen += later(it) }
        val delegated by property
        flowOf(delegated).collect { seen += later(it) }
        flowOf(download::volume.asMutableProperty().get()).collect { seen += later(it) }
        val readOnly by property.map { it }
        flowOf(readOnly).collect { seen += later(it) }
    }
    caller("derived state") {
        flowOf(property.map { it }.get()).collect { seen += later(it) }
        property
            .map { a ->
                launch { flowOf(a).collect { seen += later(it) } }
            }
            .get()
        flowOf(Property.computed<Int> { 1 }.get()).collect { seen += later(it) }
        flowOf(Property.computed<Int>(here) { 1 }.get()).collect { seen += later(it) }
        flowOf(Property.untracked<Int> { 1 }).collect { seen += later(it) }
    }
    caller("derived state in Kotlin") {
        flowOf(property.value).collect { seen += later(it) }
        flowOf(computed { property.value }.value).collect { seen += later(it) }
        computed { property.get() }.asStateFlow().take(1).collect { seen += later(it) }
        flowOf(here.computed { property.get() }.get()).collect { seen += later(it) }
        flowOf(batch { property.get() }).collect { seen += later(it) }
        flowOf(untracked { property.get() }).collect { seen += later(it) }
    }
    caller("Property.observe") {
        val readOnly: Property<Int> = property
        readOnly.observe { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        property.observe { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        property.observe(here) { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
    }
}

private fun stateForms() {
    caller("the members that Kotlin's map stands for") {
        flowOf(property.map<Int> { it }.get()).collect { seen += later(it) }
        emitSoon()
        signal.map<Int> { it }.asFlow().take(1).collect { seen += later(it) }
    }
    caller("a property's own equality") {
        MutableProperty.withEquality(1) { a, b -> a == b }.asStateFlow().take(1).collect { seen += later(it) }
        MutableProperty.withEquality(here, 1) { a, b -> a == b }.asStateFlow().take(1).collect { seen += later(it) }
        Property.computedWithEquality<Int>({ 1 }) { a, b -> a == b }.asStateFlow().take(1).collect { seen += later(it) }
        Property.computedWithEquality<Int>(here, { 1 }) { a, b -> a == b }
            .asStateFlow()
            .take(1)
            .collect { seen += later(it) }
        here.property(1) { a, b -> a == b }.asStateFlow().take(1).collect { seen += later(it) }
        computed({ a, b -> a == b }) { property.get() }.asStateFlow().take(1).collect { seen += later(it) }
        here.computed({ a, b -> a == b }) { property.get() }.asStateFlow().take(1).collect { seen += later(it) }
    }
    caller("lenses") {
        property.lens({ it }) { _, part -> part }.asStateFlow().take(1).collect { seen += later(it) }
        property.lens({ it }) { it }.asStateFlow().take(1).collect { seen += later(it) }
    }
    caller("a property that starts as null") {
        flowOf(here.property<Int>(null).apply { set(1) }.value!!).collect { seen += later(it) }
    }
    caller("outside values") {
        Property.from<Int>({ 1 }) { AutoCloseable {} }.asStateFlow().take(1).collect { seen += later(it) }
        MutableStateFlow(1).asProperty().asStateFlow().take(1).collect { seen += later(it) }
    }
    caller("Property.observeChanges") {
        val level = MutableProperty(0)
        level.observeChanges { _, a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        level.observeChanges(here) { _, a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        level.set(1)
    }
    caller("a suspending observer") {
        val done = Job()
        val connection =
            property.observe(this) { a ->
                flowOf(a).collect { seen += later(it) }
                done.complete()
            }
        connection.use { done.join() }
    }
    caller("drainAndClose") {
        flowOf(here.drainAndClose(1.seconds)).collect { seen += later(if (it) 1 else 0) }
    }
}

private fun asyncState() {
    caller("asyncProperty and flowProperty") {
        flowOf(asyncProperty { 1 }.await()).collect { seen += later(it) }
        flowOf(flowProperty { flowOf(1) }.await()).collect { seen += later(it) }
        flowOf(flowProperty({ property.get() }) { flowOf(it) }.await()).collect { seen += later(it) }
        val loaded = asyncProperty({ property.get() }) { a -> a.also { flowOf(a).collect { seen += later(it) } } }
        loaded.changed().asFlow().take(1).map { it.latest!! }.collect { seen += later(it) }
        loaded.asStateFlow().take(1).map { (it as AsyncValue.Ready).value }.collect { seen += later(it) }
        flowOf(loaded.get().valueOrNull!!).collect { seen += later(it) }
    }
    caller("AsyncProperty.of") {
        val loaded =
            AsyncProperty.of<Int, Int>(here, { 1 }) { a ->
                launch { flowOf(a).collect { seen += later(it) } }
                CompletableFuture.completedFuture(a)
            }
        flowOf(loaded.await()).collect { seen += later(it) }
    }
    caller("AsyncValue") {
        flowOf(AsyncValue.Ready(1).value).collect { seen += later(it) }
        flowOf(AsyncValue.Ready(1).latest!!).collect { seen += later(it) }
        flowOf(AsyncValue.Ready(1).valueOrNull!!).collect { seen += later(it) }
        flowOf(AsyncValue.Loading(1).latest!!).collect { seen += later(it) }
        flowOf(AsyncValue.Failed(Exception(), 1).latest!!).collect { seen += later(it) }
    }
}

private fun queries() {
    caller("MutableQuery.askAll") {
        query.askAll(1).asFlow().collect { seen += later(it) }
    }
    caller("MutableQuery.askLast") {
        flowOf(query.askLast(1)!!).collect { seen += later(it) }
        flowOf(query.askFirst(1) { true } ?: 0).collect { seen += later(it) }
    }
    caller("a suspending ask") {
        query.askAllSuspending(1).asFlow().collect { seen += later(it) }
        flowOf(query.askLastSuspending(1)!!).collect { seen += later(it) }
        flowOf(query.askFirstSuspending(1) { true }!!).collect { seen += later(it) }
    }
    caller("an ask as a future") {
        Signals.askAllAsync(query, 1).await().asFlow().collect { seen += later(it) }
        flowOf(Signals.askLastAsync(query, 1).await()!!).collect { seen += later(it) }
        flowOf(Signals.askFirstAsync(query, 1) { true }.await()!!).collect { seen += later(it) }
    }
    caller("a suspending answer") {
        val connection =
            query.connect(this) { a ->
                flowOf(a).collect { seen += later(it) }
                1
            }
        query.askAllSuspending(1)
        query.disconnect(this) { 1 }
        connection.disconnect()
    }
    caller("a slot of a MutableQuery") {
        query.connect { a ->
            launch { flowOf(a).collect { seen += later(it) } }
            1
        }
        query.askAll(1)
    }
}

private fun coroutines() {
    caller("await") {
        emitSoon()
        flowOf(signal.await()).collect { seen += later(it) }
        emitSoon()
        flowOf(signal.await { true }).collect { seen += later(it) }
        flowOf(signal.awaitAfter { emitAll() }).collect { seen += later(it) }
    }
    caller("subscribe") {
        val owned = MutableSignal<Int>(here)
        val values = owned.subscribe()
        owned.emit(1)
        here.close()
        values.collect { seen += later(it) }
    }
    caller("emitIn") {
        flowOf(1).emitIn(this, signal)
        signal.asFlow().take(1).collect { seen += later(it) }
    }
    caller("suspending slots of a Signal") {
        val waiting = ConnectionType.BLOCKING_QUEUED
        val slots =
            listOf(
                signal.connect(this, waiting) { a ->
                    flowOf(a).collect { seen += later(it) }
                },
                signal.connect(this, connectOptions(waiting)) { a ->
                    flowOf(a).collect { seen += later(it) }
                },
            )
        signal.emitSuspending(1)
        signal.disconnect(this) { _ -> }
        slots.forEach { it.disconnect() }
    }
    caller("suspending slots of a Signal2") {
        val waiting = ConnectionType.BLOCKING_QUEUED
        val slots =
            listOf(
                signal2.connect(this, waiting) { a, b ->
                    flowOf(a).collect { seen += later(it) }
                    flowOf(b).collect { seen += later(it) }
                },
                signal2.connect(this, connectOptions(waiting)) { a, b ->
                    flowOf(a).collect { seen += later(it) }
                    flowOf(b).collect { seen += later(it) }
                },
            )
        signal2.emitSuspending(1, 1.0)
        signal2.disconnect(this) { _, _ -> }
        slots.forEach { it.disconnect() }
    }
    caller("suspending slots of a Signal3") {
        val waiting = ConnectionType.BLOCKING_QUEUED
        val slots =
            listOf(
                signal3.connect(this, waiting) { a, b, c ->
                    flowOf(a).collect { seen += later(it) }
                    flowOf(b).collect { seen += later(it) }
                    flowOf(c).collect { seen += later(it) }
                },
                signal3.connect(this, connectOptions(waiting)) { a, b, c ->
                    flowOf(a).collect { seen += later(it) }
                    flowOf(b).collect { seen += later(it) }
                    flowOf(c).collect { seen += later(it) }
                },
            )
        signal3.emitSuspending(1, 1, 1.0)
        signal3.disconnect(this) { _, _, _ -> }
        slots.forEach { it.disconnect() }
    }
    caller("bufferIn") {
        val owned = MutableSignal<Int>(here)
        val values = owned.bufferIn(this)
        owned.emit(1)
        here.close()
        values.collect { seen += later(it) }
    }
    caller("waits with a Kotlin duration") {
        val spy = SignalSpy(signal)
        emitAll()
        flowOf(spy.awaitNext(1.seconds)).collect { seen += later(it) }
        flowOf(spy.awaitNth(1, 1.seconds)).collect { seen += later(it) }
        EventLoop.start("far").use { loop ->
            flowOf(SignalObject(loop).invokeAndWait(20.seconds) { property.get() }).collect { seen += later(it) }
            flowOf(SignalObject(loop).withLoop { property.get() }).collect { seen += later(it) }
        }
    }
    caller("signals declared on any object") {
        val one by here.signal<Int>()
        val two by here.signal2<Long, Double>()
        val three by here.signal3<Int, Long, Double>()
        val asked by here.query<Int, Int>()
        here.mutable(one).connect { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        here.mutable(two).connect { a, b ->
            launch { flowOf(a).collect { seen += later(it) } }
            launch { flowOf(b).collect { seen += later(it) } }
        }
        here.mutable(three).connect { a, b, c ->
            launch { flowOf(a).collect { seen += later(it) } }
            launch { flowOf(b).collect { seen += later(it) } }
            launch { flowOf(c).collect { seen += later(it) } }
        }
        asked.connect { 1 }
        here.mutable(one).emit(1)
        here.mutable(two).emit(1, 1.0)
        here.mutable(three).emit(1, 1, 1.0)
        here.mutable(asked).askAll(1).asFlow().collect { seen += later(it) }
        flowOf(here.mutable(here.property(1)).get()).collect { seen += later(it) }
    }
}

private fun interop() {
    caller("Signals.connect to a Signal") {
        Signals.connect(signal) { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        Signals.connect(signal, direct) { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        Signals.connect(signal, inPlace) { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        Signals.connect(signal, inPlace, ConnectionType.QUEUED) { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        Signals.connect(signal, inPlace, connectOptions()) { a ->
            launch { flowOf(a).collect { seen += later(it) } }
        }
        emitAll()
    }
    caller("Signals.connect to a Signal2") {
        Signals.connect(signal2) { a, b ->
            launch { flowOf(a).collect { seen += later(it) } }
            launch { flowOf(b).collect { seen += later(it) } }
        }
        Signals.connect(signal2, direct) { a, b ->
            launch { flowOf(a).collect { seen += later(it) } }
            launch { flowOf(b).collect { seen += later(it) } }
        }
        Signals.connect(signal2, inPlace) { a, b ->
            launch { flowOf(a).collect { seen += later(it) } }
            launch { flowOf(b).collect { seen += later(it) } }
        }
        Signals.connect(signal2, inPlace, ConnectionType.QUEUED) { a, b ->
            launch { flowOf(a).collect { seen += later(it) } }
            launch { flowOf(b).collect { seen += later(it) } }
        }
        Signals.connect(signal2, inPlace, connectOptions()) { a, b ->
            launch { flowOf(a).collect { seen += later(it) } }
            launch { flowOf(b).collect { seen += later(it) } }
        }
        emitAll()
    }
    caller("Signals.connect to a Signal3") {
        Signals.connect(signal3, inPlace) { a, b, c ->
            launch { flowOf(a).collect { seen += later(it) } }
            launch { flowOf(b).collect { seen += later(it) } }
            launch { flowOf(c).collect { seen += later(it) } }
        }
        Signals.connect(signal3, inPlace, ConnectionType.QUEUED) { a, b, c ->
            launch { flowOf(a).collect { seen += later(it) } }
            launch { flowOf(b).collect { seen += later(it) } }
            launch { flowOf(c).collect { seen += later(it) } }
        }
        Signals.connect(signal3, inPlace, connectOptions()) { a, b, c ->
            launch { flowOf(a).collect { seen += later(it) } }
            launch { flowOf(b).collect { seen += later(it) } }
            launch { flowOf(c).collect { seen += later(it) } }
        }
        emitAll()
    }
    caller("Signals.next") {
        val source: Source<Int, *> = signal
        emitSoon()
        flowOf(Signals.next(source).await()).collect { seen += later(it) }
        emitSoon()
        flowOf(Signals.next(source) { true }.await()).collect { seen += later(it) }
        flowOf(Signals.nextAfter(source, ::emitAll).await()).collect { seen += later(it) }
        flowOf(Signals.nextAfter(source, ::emitAll) { true }.await()).collect { seen += later(it) }
    }
    caller("Signals.deliver") {
        val loop = ManualLoop()
        Signals.deliver(
            CompletableFuture.completedFuture<Int>(1),
            SignalObject(loop),
            { a -> launch { flowOf(a).collect { seen += later(it) } } },
        ) {
            throw it
        }
        loop.runPending()
    }
    caller("Signals.toPublisher") {
        val source: Source<Int, *> = signal
        flowOf(firstOf(Signals.toPublisher(source))).collect { seen += later(it) }
        flowOf(firstOf(Signals.toPublisher(source, connectOptions()))).collect { seen += later(it) }
        flowOf(firstOf(Signals.toPublisher(source, inPlace, connectOptions()))).collect { seen += later(it) }
    }
    caller("Signals.fromListener") {
        val listeners = mutableListOf<Consumer<Int>>()
        launch { listeners.toList().forEach { it.accept(1) } }
        Signals.fromListener<Int, Consumer<Int>>(listeners::add, listeners::remove) { it }
            .asFlow()
            .take(1)
            .collect { seen += later(it) }
        launch { listeners.toList().forEach { it.accept(1) } }
        Signals.fromListener<Int, Consumer<Int>>(here, listeners::add, listeners::remove) { it }
            .asFlow()
            .take(1)
            .collect { seen += later(it) }
    }
}

/** Runs every caller, and returns how each one that failed did so. */
fun failures(): List<String> {
    callers.clear()
    signals()
    slots()
    state()
    stateForms()
    asyncState()
    queries()
    coroutines()
    interop()
    return callers.mapNotNull { (name, body) ->
        runCatching {
            val seen = runBlocking { withTimeout(20_000) { Fixture(this).apply { body() }.seen } }
            check(seen.isNotEmpty() && seen.all { it.toInt() == 1 }) { "saw $seen" }
        }
            .exceptionOrNull()
            ?.let { "$name: ${it.toString().lineSequence().first()}" }
    }
}

fun main() {
    val failures = failures()
    println("${callers.size} callers, ${failures.size} failed")
    failures.forEach(::println)
    exitProcess(if (failures.isEmpty()) 0 else 1)
}
