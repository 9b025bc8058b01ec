# Keep rules for R8 and ProGuard. Every rule that keeps a program's own code applies only if it uses MetaObject.

# The library's field updaters find their fields by name, and some volatile fields are written only as a memory fence.
-keepclassmembers class dev.signals.** {
    !static volatile <fields>;
}

# Parameter types are read from generic signatures, and slots from their annotation.
-keepattributes Signature,InnerClasses,EnclosingMethod,RuntimeVisibleAnnotations

-if class dev.signals.meta.MetaObject
-keep @interface dev.signals.meta.Invokable

# In full mode, R8 keeps a class's generic signature only if a rule names the class. A signal's parameter types come
# from the signatures of its own class and of the class that declares it. The names are also needed, for inherits() and
# for snapshots. The library's other classes are left out, since R8 3.3 inlines their members into code that cannot
# access them.
-if class dev.signals.meta.MetaObject
-keepnames public class dev.signals.SignalObject, dev.signals.*Signal, dev.signals.*Signal?, dev.signals.*Query,
    dev.signals.*Property, dev.signals.Args?
-if class dev.signals.meta.MetaObject
-keepnames class * extends dev.signals.SignalObject

# Slots, and the names of the classes in their signatures.
-if class dev.signals.meta.MetaObject
-keepclassmembers,includedescriptorclasses class * {
    @dev.signals.meta.Invokable <methods>;
}

# Signals, queries and properties: their fields, their accessors and Kotlin's delegates.
-if class dev.signals.meta.MetaObject
-keepclassmembers,includedescriptorclasses class * {
    dev.signals.*Signal *;
    dev.signals.*Signal? *;
    dev.signals.*Query *;
    dev.signals.*Property *;
    dev.signals.*Signal *();
    dev.signals.*Signal? *();
    dev.signals.*Query *();
    dev.signals.*Property *();
}

# The getters and setters of properties.
-if class dev.signals.meta.MetaObject
-keepclassmembers class * extends dev.signals.SignalObject {
    *** *$delegate;
    public *** get*();
    public *** is*();
    public *** set*(***);
}

# What Android lacks is used only after a check at run time.
-dontwarn java.lang.ClassValue
-dontwarn java.lang.Module
-dontwarn java.lang.invoke.SerializedLambda
-dontwarn java.lang.management.**
-dontwarn jdk.jfr.**

# Nothing reads the nullness annotations at run time, so a build may exclude them.
-dontwarn org.jspecify.annotations.**

# Only Kotlin's compiler reads this annotation, so a Java program need not have it.
-dontwarn kotlin.internal.LowPriorityInOverloadResolution
