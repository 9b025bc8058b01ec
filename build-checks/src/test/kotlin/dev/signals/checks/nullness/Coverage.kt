package dev.signals.checks.nullness

import dev.signals.Emitter
import dev.signals.checks.api.Api
import java.lang.reflect.GenericArrayType
import java.lang.reflect.Method
import java.lang.reflect.Modifier
import java.lang.reflect.ParameterizedType
import java.lang.reflect.Type
import java.lang.reflect.TypeVariable
import java.lang.reflect.WildcardType
import java.nio.file.Path
import kotlin.io.path.listDirectoryEntries
import kotlin.io.path.readBytes
import org.objectweb.asm.ClassReader
import org.objectweb.asm.Type.getMethodDescriptor
import org.objectweb.asm.tree.ClassNode
import org.objectweb.asm.tree.MethodInsnNode

/** The methods of [api] that give their caller, or a function of the caller's, a type argument or a boxed primitive. */
internal fun methodsThatHandOut(api: Api): List<Method> =
    api.types
        .flatMap { it.declaredMethods.asList() }
        .filter { it.modifiers and (Modifier.PUBLIC or Modifier.PROTECTED) != 0 && !it.isSynthetic }
        // Kotlin's `internal` is public in bytecode, but absent from the dump.
        .filter { !api.isKotlin || "fun ${it.name} ${getMethodDescriptor(it)}" in api.dump }
        .filter { mayBePrimitive(it.genericReturnType) || it.genericParameterTypes.any(::receivesOne) || isSlot(it) }
        .filterNot(::isOfListOrMap)

/** Kotlin takes the nullness of these from its own `MutableList` and `MutableMap`, as it does for the JDK's classes. */
private fun isOfListOrMap(method: Method) =
    listOf(List::class.java, Map::class.java).any { type ->
        type.isAssignableFrom(method.declaringClass) &&
            type.methods.any { it.name == method.name && it.parameterTypes.contentEquals(method.parameterTypes) }
    }

private val boxes =
    listOf(Boolean::class, Byte::class, Char::class, Short::class, Int::class, Long::class, Float::class, Double::class)
        .map { it.javaObjectType }

/** Whether Kotlin may see a primitive anywhere in [type]. */
private fun mayBePrimitive(type: Type): Boolean =
    when (type) {
        is TypeVariable<*> -> true
        is ParameterizedType -> type.actualTypeArguments.any(::mayBePrimitive)
        is WildcardType -> (type.upperBounds + type.lowerBounds).any(::mayBePrimitive)
        is GenericArrayType -> mayBePrimitive(type.genericComponentType)
        else -> type in boxes
    }

/** Whether a [parameter] is a function, or a continuation, to which the method passes such a value. */
private fun receivesOne(parameter: Type): Boolean =
    parameter is ParameterizedType &&
        parameter.rawType != Emitter::class.java &&
        parameter.actualTypeArguments.any { it is WildcardType && it.lowerBounds.any(::mayBePrimitive) }

/** Whether users implement [method] with a lambda, which is then given such a value. */
private fun isSlot(method: Method) =
    method.declaringClass.isInterface &&
        Modifier.isAbstract(method.modifiers) &&
        method.genericParameterTypes.any(::mayBePrimitive)

/** The calls that the classes in a folder make. */
internal class Calls(folder: Path) {
    private val methods =
        folder.listDirectoryEntries("*.class").flatMap { file ->
            ClassNode().also { ClassReader(file.readBytes()).accept(it, 0) }.methods
        }
    private val invocations = methods.flatMap { it.instructions.filterIsInstance<MethodInsnNode>() }

    /** An inline function leaves no call, but a local variable with its name. */
    private val locals = methods.flatMap { it.localVariables.orEmpty() }.map { it.name }.toSet()

    operator fun contains(method: Method) = invocations.any { it.reaches(method) } || "\$i\$f\$${method.name}" in locals

    /** Whether this call names [method], or the function that fills in its default arguments. */
    private fun MethodInsnNode.reaches(method: Method): Boolean {
        val isDefault = name == "${method.name}\$default"
        if (name != method.name && !isDefault) return false
        val descriptor = getMethodDescriptor(method)
        val matches =
            if (isDefault) desc.endsWith(descriptor.removePrefix("(").replace(")", "ILjava/lang/Object;)"))
            else desc == descriptor
        // A protected method is called through the caller's own subclass.
        return matches &&
            (Modifier.isProtected(method.modifiers) ||
                (owner.startsWith("dev/signals/") &&
                    method.declaringClass.isAssignableFrom(Class.forName(owner.replace('/', '.')))))
    }
}
