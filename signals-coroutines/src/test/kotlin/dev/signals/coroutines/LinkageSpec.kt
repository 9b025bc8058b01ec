package dev.signals.coroutines

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldHaveAtLeastSize
import io.kotest.matchers.shouldBe
import java.io.File
import net.bytebuddy.jar.asm.ClassReader
import net.bytebuddy.jar.asm.Type

/**
 * Each member of kotlinx.coroutines that the library names exists in the version under test, even on a path that no
 * other test takes. The compiler sees only the newest version, where `job.cancel()` calls a method that 1.8 lacks.
 */
class LinkageSpec :
    FunSpec({
        plain("every reference to kotlinx.coroutines resolves") {
            val classes = File(SlotMode::class.java.protectionDomain.codeSource.location.toURI())
            val references = classes.walk().filter { it.extension == "class" }.flatMap(::referencesIn).toSet()
            references shouldHaveAtLeastSize 50
            references.filterNot(Reference::resolves).shouldBeEmpty()
        }

        plain("a missing method, signature or class does not resolve") {
            Reference("kotlinx/coroutines/Job", "isActive", "()Z").resolves() shouldBe true
            Reference("kotlinx/coroutines/Job", "isActive", "()I").resolves() shouldBe false
            Reference("kotlinx/coroutines/Job", "isAwake", "()Z").resolves() shouldBe false
            Reference("kotlinx/coroutines/Chore", "isActive", "()Z").resolves() shouldBe false
        }
    })

private data class Reference(val owner: String, val name: String, val descriptor: String) {
    fun resolves(): Boolean = runCatching {
        Class.forName(owner.replace('/', '.'), false, javaClass.classLoader)
    }
        .fold(::isIn) { false }

    private fun isIn(type: Class<*>): Boolean {
        val members =
            type.declaredMethods.map { it.name to Type.getMethodDescriptor(it) } +
                type.declaredConstructors.map { "<init>" to Type.getConstructorDescriptor(it) } +
                type.declaredFields.map { it.name to Type.getDescriptor(it.type) }
        return name to descriptor in members || (type.interfaces.toList() + listOfNotNull(type.superclass)).any(::isIn)
    }
}

/** The constant pool's tags for a field, a method and an interface's method. */
private val MEMBER_TAGS = 9..11

private fun referencesIn(file: File): List<Reference> {
    val reader = ClassReader(file.readBytes())
    val buffer = CharArray(reader.maxStringLength)
    return (1 until reader.itemCount)
        .map(reader::getItem)
        .filter { it > 0 && reader.readByte(it - 1) in MEMBER_TAGS }
        .map { offset ->
            val member = reader.getItem(reader.readUnsignedShort(offset + 2))
            Reference(
                reader.readClass(offset, buffer),
                reader.readUTF8(member, buffer),
                reader.readUTF8(member + 2, buffer),
            )
        }
        .filter { it.owner.startsWith("kotlinx/") }
}
