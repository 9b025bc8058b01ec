# Keep rules for R8 and ProGuard. Typed connections need none, so every rule that keeps a program's own code is
# conditional on MetaObject.

# The library's field updaters find their fields by name.
-keepclassmembers class dev.signals.** {
    !static volatile <fields>;
}

# Parameter types are read from generic signatures, and slots from their annotation.
-keepattributes Signature,InnerClasses,EnclosingMethod,RuntimeVisibleAnnotations

-if class dev.signals.meta.MetaObject
-keep @interface dev.signals.meta.Invokable

# In full mode, R8 keeps the generic signature only of a class that a rule names. A signal's parameter types come from
# the signatures of the signal's class and of the class that declares it. Class names also appear in messages, in
# snapshots and in inherits().
-if class dev.signals.meta.MetaObject
-keepnames class dev.signals.SignalObject, dev.signals.Connectable, dev.signals.*Property, dev.signals.Args?
-if class dev.signals.meta.MetaObject
-keepnames class * extends dev.signals.SignalObject
-if class dev.signals.meta.MetaObject
-keepnames class * extends dev.signals.Connectable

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
-dontwarn java.lang.management.**
-dontwarn jdk.jfr.**
