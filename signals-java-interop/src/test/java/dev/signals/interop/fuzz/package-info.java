/**
 * Random programs in which several threads race the library's lifecycle operations.
 *
 * <p>A {@code Program} makes some {@code FuzzLoop}s and {@code Node}s, and has its threads take random {@code Actions}.
 * Each emit sends an {@code Event}, and each connection is a {@code Listener} that checks the calls it gets. The {@code
 * Ledger} keeps the logical time, the faults, and what must still happen before the program may end. {@code
 * StallingLoader} loads a copy of the library that pauses at random, which widens its races.
 */
package dev.signals.interop.fuzz;
