package dev.signals.coroutines

import dev.signals.MutableSignal
import dev.signals.Property
import java.io.IOException
import kotlin.time.Duration.Companion.milliseconds
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.FlowPreview
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.MutableSharedFlow
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.SharingStarted
import kotlinx.coroutines.flow.asSharedFlow
import kotlinx.coroutines.flow.asStateFlow
import kotlinx.coroutines.flow.collectLatest
import kotlinx.coroutines.flow.combine
import kotlinx.coroutines.flow.debounce
import kotlinx.coroutines.flow.dropWhile
import kotlinx.coroutines.flow.receiveAsFlow
import kotlinx.coroutines.flow.stateIn
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext

// The Kotlin guide shows these two classes as they stand here.

typealias Search = suspend (String) -> List<String>

fun summarize(query: String, results: List<String>) = "${results.size} results for '$query'"

class SearchModel(scope: CoroutineScope, worker: CoroutineDispatcher, search: Search) {
    private val owner = scope.signalObject()
    private val failed = MutableSignal<String>(owner)
    val query = owner.property("")
    val results: Property<List<String>> = owner.property(emptyList())
    val summary = computed { summarize(query.value, results.value) }
    val opened by owner.signal<String>()
    val messages = failed.bufferIn(scope)

    init {
        query.changed().connect(scope, connectOptions(debounce = 300.milliseconds), SlotMode.Latest) { text ->
            try {
                owner.mutable(results).value = withContext(worker) { search(text) }
            } catch (e: IOException) {
                failed.emit("Search failed: ${e.message}")
            }
        }
    }

    fun open(index: Int) = owner.mutable(opened).emit(results.value[index])
}

@OptIn(FlowPreview::class)
class FlowSearchModel(scope: CoroutineScope, worker: CoroutineDispatcher, search: Search) {
    private val _results = MutableStateFlow(emptyList<String>())
    private val _opened = MutableSharedFlow<String>(extraBufferCapacity = Int.MAX_VALUE)
    private val _messages = Channel<String>(Channel.UNLIMITED)
    val query = MutableStateFlow("")
    val results = _results.asStateFlow()
    val summary = combine(query, results, ::summarize).stateIn(scope, SharingStarted.Eagerly, summarize("", listOf()))
    val opened = _opened.asSharedFlow()
    val messages = _messages.receiveAsFlow()

    init {
        scope.launch {
            query.dropWhile(String::isEmpty).debounce(300.milliseconds).collectLatest { text ->
                try {
                    _results.value = withContext(worker) { search(text) }
                } catch (e: IOException) {
                    _messages.send("Search failed: ${e.message}")
                }
            }
        }
    }

    fun open(index: Int) = _opened.tryEmit(results.value[index])
}
