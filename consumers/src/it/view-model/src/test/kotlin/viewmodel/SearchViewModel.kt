package viewmodel

import androidx.lifecycle.ViewModel
import androidx.lifecycle.viewModelScope
import dev.signals.AsyncValue
import dev.signals.coroutines.*
import kotlin.time.Duration.Companion.milliseconds
import kotlinx.coroutines.flow.Flow

/** The view model of docs/android.md. */
class SearchViewModel(search: suspend (String) -> List<String>) : ViewModel() {
    private val owner = viewModelScope.signalObject()
    private val failed by owner.signal<String>()

    val query = owner.property("")
    val messages: Flow<String> = failed.bufferIn(viewModelScope)
    val hits =
        viewModelScope.asyncProperty({ query.value }, debounce = 300.milliseconds) { text ->
            try {
                search(text)
            } catch (offline: java.io.IOException) {
                owner.mutable(failed).emit("You are offline")
                throw offline
            }
        }
    val summary = hits.map { if (it is AsyncValue.Loading) "Searching" else "${it.valueOrNull.orEmpty().size} results" }
}
