# The library recognises kotlinx-coroutines-test by class names, which R8 changes. These rules remove that support from
# a shrunk app. Nothing else depends on them.
-assumenosideeffects class dev.signals.coroutines.internal.KotlinxGuesses {
    boolean isMainStandIn(...) return false;
    boolean isVirtual(...) return false;
    java.lang.Long virtualTimeOf(...) return null;
}
