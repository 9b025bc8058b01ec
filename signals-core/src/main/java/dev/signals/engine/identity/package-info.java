/**
 * Whether two slots are the same, and what to call one in a message. Not API.
 *
 * <p>{@link dev.signals.engine.identity.SlotIdentity} answers both. It reduces a lambda to a {@code LambdaIdentity}. On
 * a JVM, {@code LambdaProbe} gets the lambda's description and {@code MethodReferences} reads it. On Android, where
 * lambdas have become classes, {@code DesugaredLambdas} reads their fields. {@link
 * dev.signals.engine.identity.SlotAdapter} keeps the identity of a slot that takes fewer arguments than its signal.
 */
@NullMarked
package dev.signals.engine.identity;

import org.jspecify.annotations.NullMarked;
