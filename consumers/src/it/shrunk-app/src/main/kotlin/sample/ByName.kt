package sample

import dev.signals.MutableProperty
import dev.signals.Property
import dev.signals.SignalObject
import dev.signals.coroutines.SignalOwner
import dev.signals.coroutines.getValue
import dev.signals.coroutines.property
import dev.signals.coroutines.setValue
import dev.signals.meta.Invokable
import dev.signals.meta.MetaObject
import dev.signals.meta.Snapshot

class Track(val title: String)

/** No slot takes one, so no rule keeps its name. */
class Album(val year: Int) {
    override fun toString() = "album of $year"
}

class Player : SignalOwner() {
    val opened by signal<Album>()
    val started by signal<Track>()
    val seeked by signal2<Int, String>()
    var volume by property(5)
    private val _muted = MutableProperty(this, false)
    val muted: Property<Boolean>
        get() = _muted

    @Invokable fun play(title: String) = started.emit(Track(title))

    @Invokable
    internal fun mute() {
        _muted.set(true)
    }
}

class Log : SignalObject() {
    val lines = mutableListOf<String>()

    @Invokable
    private fun track(track: Track) {
        lines += track.title
    }

    @Invokable
    @JvmOverloads
    fun note(value: Any, prefix: String = "got") {
        lines += "$prefix $value"
    }
}

/** Nothing but a name reaches these members, so a shrinker sees them as unused. */
fun Checks.byName() {
    verify("Kotlin signals connect by name") {
        val player = Player()
        val log = Log()
        MetaObject.connect(player, "started(Track)", log, "track")
        MetaObject.connect(player, "seeked(Int, String)", log, "note(Any, String)")
        MetaObject.invoke(player, "play", "Intro")
        MetaObject.invoke(player, "seeked", 3, "at")
        expect(log.lines, listOf("Intro", "at 3"))
    }

    verify("a signature may name a class that the shrinker has renamed") {
        val player = Player()
        val log = Log()
        MetaObject.connect(player, "opened(Album)", log, "note(Any)")
        MetaObject.invoke(player, "opened(Album)", Album(1999))
        expect(log.lines, listOf("got album of 1999"))
        expect(MetaObject.of(player).inherits("Player"), true)
        expectFailure<IllegalArgumentException> { MetaObject.connect(player, "seeked(Int, Int)", log, "note(Any)") }
    }

    verify("Kotlin properties are read, written and observed by name") {
        val player = Player()
        val log = Log()
        MetaObject.connect(player, "volumeChanged(Int)", log, "note(Any)")
        MetaObject.connect(player, "mutedChanged(Boolean)", log, "note(Any)")
        MetaObject.writeProperty(player, "volume", 7)
        MetaObject.invoke(player, "mute")
        expect(MetaObject.readProperty(player, "volume"), 7)
        expect(log.lines, listOf("got 7", "got true"))
        expectFailure<IllegalArgumentException> { MetaObject.writeProperty(player, "muted", false) }
    }

    verify("a snapshot names signals and slots") {
        val player = Player()
        MetaObject.connect(player, "started", Log(), "track")
        expectText(Snapshot.of(player).toText(), "started -> track(Track)")
        expectText(Snapshot.of(player).toMermaid(), "started")
    }
}
