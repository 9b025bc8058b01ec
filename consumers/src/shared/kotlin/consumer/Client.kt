package consumer

import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse.BodyHandlers
import java.time.Duration
import kotlin.concurrent.thread
import kotlin.system.exitProcess

const val LOOPBACK = "127.0.0.1"
private const val EVENTS = 50
private const val PATIENCE_SECONDS = 60L

/** Runs [checks] and ends the JVM, since a server's threads would keep it alive after a failure or a hang. */
fun runAndExit(checks: () -> Unit): Nothing {
    val main = Thread.currentThread()
    fun fail(failure: Throwable): Nothing {
        failure.printStackTrace()
        Runtime.getRuntime().halt(1)
        throw failure
    }
    Thread.setDefaultUncaughtExceptionHandler { _, failure -> fail(failure) }
    thread(isDaemon = true) {
        Thread.sleep(3 * PATIENCE_SECONDS * 1000)
        fail(AssertionError("The checks hang").apply { stackTrace = main.stackTrace })
    }
    checks()
    exitProcess(0)
}

/** An HTTP client of the server on [port], whose handlers listen to [worker]. */
class Client(private val port: Int, private val worker: Worker) {
    private val http =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).proxy(HttpClient.Builder.NO_PROXY).build()

    /**
     * Reads the events of [streamProgress] at [path] and leaves. No value may be missing, and leaving must disconnect
     * the collector. Returns the threads on which it ran.
     */
    fun readEvents(path: String): Set<String> {
        val response = http.send(request(path), BodyHandlers.ofInputStream())
        val type = response.headers().firstValue("Content-Type").orElse("")
        check(type.startsWith("text/event-stream")) { "$path answered ${response.statusCode()} with $type" }
        val events =
            response.body().bufferedReader().useLines { lines ->
                val data = lines.filter { it.startsWith("data:") }.take(EVENTS).toList()
                check(data.size == EVENTS) { "$path ended after $data" }
                check(worker.progress().connectionCount() == 1) { "The collector is not connected" }
                data.map { it.removePrefix("data:").trim().split('|') }
            }
        val values = events.map { it.first().toInt() }
        check(values == List(EVENTS) { values.first() + it }) { "Values are missing or out of order: $values" }
        check(worker.awaitNoListener(PATIENCE_SECONDS)) { "The client left, but the collector is still connected" }
        return events.flatMap { it.drop(1) }.toSet().also { println("$path: $EVENTS events on $it, then disconnected") }
    }

    /** Has the server run [misplacedListeners] at [path], which must find none. */
    fun checkListeners(path: String) {
        val response = http.send(request(path), BodyHandlers.ofString())
        check(response.statusCode() == 200 && response.body() == "[]") {
            "$path answered ${response.statusCode()}: ${response.body()}"
        }
        println("$path: every listener ran on its dispatcher")
    }

    private fun request(path: String) =
        HttpRequest.newBuilder(URI("http://$LOOPBACK:$port$path")).timeout(Duration.ofSeconds(PATIENCE_SECONDS)).build()
}
