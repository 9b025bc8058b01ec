package dev.signals.coroutines

import dev.signals.MutableProperty
import kotlin.time.Duration.Companion.milliseconds
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.FlowPreview
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.SharingStarted
import kotlinx.coroutines.flow.SharingStarted.Companion.WhileSubscribed
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.catch
import kotlinx.coroutines.flow.combine
import kotlinx.coroutines.flow.debounce
import kotlinx.coroutines.flow.distinctUntilChanged
import kotlinx.coroutines.flow.flatMapLatest
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.onStart
import kotlinx.coroutines.flow.stateIn
import kotlinx.coroutines.flow.update
import kotlinx.coroutines.launch

// Three view models, each written with properties and then with flows. The Kotlin guide shows the first pair.

interface Catalogue {
    val starred: StateFlow<Set<String>>

    suspend fun search(text: String): List<String>
}

data class SearchState(val query: String, val rows: Map<String, Boolean>? = null, val error: String? = null)

class SearchModel(scope: CoroutineScope, catalogue: Catalogue) {
    val query = MutableProperty("")
    private val starred = catalogue.starred.asProperty()
    private val hits = scope.asyncProperty({ query.value }, debounce = 300.milliseconds) { catalogue.search(it) }
    val state = computed {
        val rows = hits.value.valueOrNull?.associateWith { it in starred.value }
        SearchState(query.value, rows, hits.value.errorOrNull?.message)
    }

    fun retry() = hits.reload()
}

@OptIn(FlowPreview::class)
class FlowSearchModel(scope: CoroutineScope, catalogue: Catalogue) {
    val query = MutableStateFlow("")
    private val retries = MutableStateFlow(0)
    private val hits =
        combine(query.debounce { if (it.isEmpty()) 0 else 300 }, retries) { text, _ -> text }
            .flatMapLatest { text ->
                flow<Result<List<String>>?> { emit(Result.success(catalogue.search(text))) }
                    .onStart { emit(null) }
                    .catch { emit(Result.failure(it)) }
            }
    val state =
        combine(query, hits, catalogue.starred) { text, found, starred ->
                val rows = found?.getOrNull()?.associateWith { it in starred }
                SearchState(text, rows, found?.exceptionOrNull()?.message)
            }
            .stateIn(scope, WhileSubscribed(5000), SearchState(""))

    fun retry() = retries.update { it + 1 }
}

fun problemOf(name: String, email: String) = if (name.isBlank()) "No name" else "No @".takeIf { '@' !in email }

class FormModel(private val scope: CoroutineScope, private val store: suspend (String, String) -> Unit) {
    val name = MutableProperty("")
    val email = MutableProperty("")
    private val saving = MutableProperty(false)
    val problem = computed { problemOf(name.value, email.value) }
    val canSave = computed { problem.value == null && !saving.value }

    fun save() {
        if (!canSave.value) return
        saving.value = true
        scope.launch { store(name.value, email.value) }.invokeOnCompletion { saving.value = false }
    }
}

class FlowFormModel(private val scope: CoroutineScope, private val store: suspend (String, String) -> Unit) {
    val name = MutableStateFlow("")
    val email = MutableStateFlow("")
    private val saving = MutableStateFlow(false)
    val problem = combine(name, email, ::problemOf).stateIn(scope, SharingStarted.Eagerly, problemOf("", ""))
    val canSave =
        combine(problem, saving) { p, busy -> p == null && !busy }.stateIn(scope, SharingStarted.Eagerly, false)

    fun save() {
        if (!canSave.value) return
        saving.value = true
        scope.launch { store(name.value, email.value) }.invokeOnCompletion { saving.value = false }
    }
}

data class MailState(val ids: List<Int> = emptyList(), val selected: Int? = null, val body: String? = null)

class MailModel(scope: CoroutineScope, inbox: StateFlow<List<Int>>, body: (Int?) -> Flow<String>) {
    val clicked = MutableProperty<Int?>(null)
    private val ids = inbox.asProperty()
    private val selected = computed { clicked.value.takeIf { it in ids.value } ?: ids.value.firstOrNull() }
    private val detail = scope.flowProperty({ selected.value }, flow = body)
    val state = computed { MailState(ids.value, selected.value, detail.value.valueOrNull) }
}

class FlowMailModel(scope: CoroutineScope, inbox: StateFlow<List<Int>>, body: (Int?) -> Flow<String>) {
    val clicked = MutableStateFlow<Int?>(null)
    private val selected = combine(clicked, inbox) { id, ids -> id.takeIf { it in ids } ?: ids.firstOrNull() }
    private val detail =
        selected.distinctUntilChanged().flatMapLatest { id ->
            body(id).map { id to it }.onStart<Pair<Int?, String?>> { emit(id to null) }
        }
    val state =
        combine(inbox, detail) { ids, (id, text) -> MailState(ids, id, text) }
            .stateIn(scope, WhileSubscribed(5000), MailState())
}
