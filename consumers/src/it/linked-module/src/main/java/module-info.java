module consumer {
    requires dev.signals.interop;
}
