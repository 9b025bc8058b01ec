package consumer

import dev.signals.coroutines.asLoop
import io.ktor.server.application.install
import io.ktor.server.engine.embeddedServer
import io.ktor.server.netty.Netty
import io.ktor.server.response.respond
import io.ktor.server.response.respondText
import io.ktor.server.routing.get
import io.ktor.server.routing.routing
import io.ktor.server.sse.SSE
import io.ktor.server.sse.SSEServerContent
import io.ktor.server.sse.sse
import java.net.Proxy
import java.net.URI
import java.util.concurrent.CompletableFuture
import kotlin.coroutines.ContinuationInterceptor
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Job
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext

/** Ktor on Netty streams a Java thread's signal as server-sent events, from the call's own event loop. */
fun main(): Unit = runAndExit {
    val worker = Worker()
    val eventLoop = CompletableFuture<String>()
    val server =
        embeddedServer(Netty, host = LOOPBACK, port = 0) {
            install(SSE)
            routing {
                get("/progress") {
                    eventLoop.complete(Thread.currentThread().name)
                    // Ktor writes a response's body on Dispatchers.IO, so the collector asks for the call's context.
                    val onEventLoop = currentCoroutineContext().minusKey(Job)
                    call.respond(
                        SSEServerContent(call) { withContext(onEventLoop) { streamProgress(worker) { send(it) } } }
                    )
                }
                sse("/plain") { streamProgress(worker) { send(it) } }
                get("/loop") {
                    val dispatcher = currentCoroutineContext()[ContinuationInterceptor] as CoroutineDispatcher
                    call.respondText(runCatching { dispatcher.asLoop() }.exceptionOrNull()?.message.toString())
                }
                get("/listeners") { call.respondText(misplacedListeners(worker).toString()) }
            }
        }
    server.start()
    val port = runBlocking { server.engine.resolvedConnectors() }.single().port
    val client = Client(port, worker)

    val threads = client.readEvents("/progress")
    check(threads == setOf(eventLoop.get()) && "eventLoop" in eventLoop.get()) { "The collector ran on $threads" }
    check("worker" !in client.readEvents("/plain")) { "The collector ran on the emitter's thread" }
    // Each connection has its own event loop, while there are enough of them.
    for (each in listOf(client, Client(port, worker))) each.checkListeners("/listeners")
    val refusal =
        URI("http://$LOOPBACK:$port/loop").toURL().openConnection(Proxy.NO_PROXY).getInputStream().reader().readText()
    check("signalObject()" in refusal) { "asLoop() did not refuse the dispatcher: $refusal" }

    server.stop()
    worker.close()
}
