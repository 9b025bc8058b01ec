package dev.signals.internal;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks code that uses an API which Android lacks, and exempts it from the build's API check. It must run only behind
 * a run-time check, such as those in {@link Platform}.
 */
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface JdkOnly {}
