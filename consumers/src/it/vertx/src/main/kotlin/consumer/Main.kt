package consumer

import dev.signals.SignalObject
import dev.signals.coroutines.asLoop
import io.vertx.core.Vertx
import io.vertx.core.http.HttpServerResponse
import io.vertx.kotlin.coroutines.CoroutineVerticle
import io.vertx.kotlin.coroutines.coAwait
import io.vertx.kotlin.coroutines.dispatcher
import java.util.concurrent.CompletableFuture
import java.util.concurrent.TimeUnit.SECONDS
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.launch

private class Server(private val worker: Worker) : CoroutineVerticle() {
    var port = 0
    lateinit var eventLoop: String
    lateinit var dispatcher: CoroutineDispatcher

    /** An object on the dispatcher's loop, made on the event loop's own thread, where no dispatch is needed. */
    lateinit var receiver: SignalObject

    override suspend fun start() {
        eventLoop = Thread.currentThread().name
        dispatcher = vertx.dispatcher()
        receiver = SignalObject(dispatcher.asLoop())
        val server =
            vertx.createHttpServer().requestHandler { request ->
                if (request.path() == "/progress") stream(request.response())
                else launch { request.response().end(misplacedListeners(worker).toString()) }
            }
        port = server.listen(0, LOOPBACK).coAwait().actualPort()
    }

    private fun stream(response: HttpServerResponse) {
        response.setChunked(true).putHeader("Content-Type", "text/event-stream")
        val collector = launch { streamProgress(worker) { response.write("data: $it\n\n") } }
        response.closeHandler { collector.cancel() }
    }
}

/** Vert.x streams a Java thread's signal from a verticle's event loop, and its dispatcher serves as a loop. */
fun main(): Unit = runAndExit {
    val worker = Worker()
    val vertx = Vertx.vertx()
    val server = Server(worker)
    vertx.deployVerticle(server).await()
    val client = Client(server.port, worker)

    val threads = client.readEvents("/progress")
    check(threads == setOf(server.eventLoop) && "eventloop" in server.eventLoop) { "The collector ran on $threads" }
    client.checkListeners("/listeners")

    for (receiver in listOf(server.receiver, SignalObject(server.dispatcher.asLoop()))) {
        val ranOn = CompletableFuture<String>()
        worker.progress().connect(receiver) { ranOn.complete(Thread.currentThread().name) }
        check(ranOn.get(60, SECONDS) == server.eventLoop) { "A receiver's slot ran on ${ranOn.get()}" }
        receiver.close()
    }

    vertx.close().await()
    worker.close()
}
