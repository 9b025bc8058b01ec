package consumer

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
import java.util.concurrent.CompletableFuture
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
                get("/listeners") { call.respondText(misplacedListeners(worker).toString()) }
            }
        }
    server.start()
    val client = Client(runBlocking { server.engine.resolvedConnectors() }.single().port, worker)

    val threads = client.readEvents("/progress")
    check(threads == setOf(eventLoop.get()) && "eventLoop" in eventLoop.get()) { "The collector ran on $threads" }
    check("worker" !in client.readEvents("/plain")) { "The collector ran on the emitter's thread" }
    client.checkListeners("/listeners")

    server.stop()
    worker.close()
}
