/**
 * Whether two slots are the same, and what to call one in a message. Not API.
 *
 * <p>{@link dev.signals.engine.identity.SlotIdentity} answers both. {@code MethodReferences} reads what the compilers
 * make of a method reference, and {@link dev.signals.engine.identity.SlotAdapter} keeps the identity of a slot that
 * takes fewer arguments than its signal.
 */
@NullMarked
package dev.signals.engine.identity;

import org.jspecify.annotations.NullMarked;
