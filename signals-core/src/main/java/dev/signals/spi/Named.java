package dev.signals.spi;

/** Marks an adapter's stand-in for a slot whose {@code toString} names the slot in messages and snapshots. */
public interface Named {}
