package consumer

import kotlinx.coroutines.Job
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOn
import kotlinx.coroutines.reactor.asCoroutineDispatcher
import kotlinx.coroutines.withContext
import org.springframework.beans.factory.getBean
import org.springframework.boot.autoconfigure.SpringBootApplication
import org.springframework.boot.runApplication
import org.springframework.context.annotation.Bean
import org.springframework.http.MediaType.TEXT_EVENT_STREAM_VALUE
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RestController
import reactor.core.scheduler.Schedulers

@SpringBootApplication(proxyBeanMethods = false)
class Application {
    @Bean fun worker() = Worker()
}

@RestController
class ProgressController(private val worker: Worker) {
    private val confined = Schedulers.newSingle("confined").asCoroutineDispatcher()

    /** Spring collects a returned flow on `Dispatchers.Unconfined`. */
    @GetMapping("/progress", produces = [TEXT_EVENT_STREAM_VALUE])
    fun progress(): Flow<String> = flow { streamProgress(worker) { emit(it) } }

    @GetMapping("/confined", produces = [TEXT_EVENT_STREAM_VALUE])
    fun confined(): Flow<String> = progress().flowOn(confined)

    @GetMapping("/listeners")
    suspend fun listeners(): String = withContext(confined) { misplacedListeners(worker).toString() }
}

/** The collector runs in a fat jar, on the oldest coroutines and the oldest Kotlin library that we support. */
fun main(): Unit = runAndExit {
    val coroutines = Job::class.java.protectionDomain.codeSource.location.toString()
    check("BOOT-INF/lib/kotlinx-coroutines-core-jvm-1.8.1.jar" in coroutines) { "Coroutines come from $coroutines" }
    check(KotlinVersion.CURRENT.minor == 1) { "Kotlin is ${KotlinVersion.CURRENT}" }

    runApplication<Application>("--server.address=$LOOPBACK", "--server.port=0").use { context ->
        val port = context.environment.getRequiredProperty("local.server.port").toInt()
        val client = Client(port, context.getBean<Worker>())

        client.readEvents("/progress")
        val threads = client.readEvents("/confined")
        check(threads.singleOrNull()?.startsWith("confined") == true) { "The collector ran on $threads" }
        client.checkListeners("/listeners")
    }
}
