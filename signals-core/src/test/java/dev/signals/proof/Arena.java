package dev.signals.proof;

import org.jetbrains.lincheck.datastructures.Validate;

/** The one class that Lincheck is given for all races, since it rewrites the library anew for each class it checks. */
public final class Arena {
    private Race race;
    private volatile Exception thrown;

    /** Lincheck follows {@code new} to the classes that it must rewrite, and would not follow reflection. */
    public void prepare(String name) {
        race = switch (name) {
            case "EmitAgainstRebuild" -> new ConnectionRaces.EmitAgainstRebuild();
            case "UniqueAgainstUnique" -> new ConnectionRaces.UniqueAgainstUnique();
            case "SingleShotAgainstEmitsAndDisconnect" -> new ConnectionRaces.SingleShotAgainstEmitsAndDisconnect();
            case "SenderCloseAgainstEmit" -> new ConnectionRaces.SenderCloseAgainstEmit();
            case "ReceiverCloseAgainstEmit" -> new ConnectionRaces.ReceiverCloseAgainstEmit();
            case "CloseAgainstConnect" -> new ConnectionRaces.CloseAgainstConnect();
            case "ReceiverCloseAgainstBlockingEmit" -> new ConnectionRaces.ReceiverCloseAgainstBlockingEmit();
            case "PostAgainstLaneGoingIdle" -> new LoopRaces.PostAgainstLaneGoingIdle();
            case "TwoProducersAndConsumer" -> new LoopRaces.TwoProducersAndConsumer();
            case "TwoProducersAtTheLimit" -> new LoopRaces.TwoProducersAtTheLimit();
            case "EmitAgainstEventLoopParking" -> new LoopRaces.EmitAgainstEventLoopParking();
            case "EmitAgainstEventLoopClose" -> new LoopRaces.EmitAgainstEventLoopClose();
            case "OwnThreadAgainstClose" -> new LoopRaces.OwnThreadAgainstClose();
            case "RejectionAgainstToolkit" -> new LoopRaces.RejectionAgainstToolkit();
            case "ConflatedAgainstConsumer" -> new FlowRaces.ConflatedAgainstConsumer();
            case "DropNewestAgainstTwoEmitters" -> new FlowRaces.DropNewestAgainstTwoEmitters();
            case "BoundedKeepsOrderAcrossConnections" -> new FlowRaces.BoundedKeepsOrderAcrossConnections();
            case "WaitForRoomAgainstConsumer" -> new FlowRaces.WaitForRoomAgainstConsumer();
            case "BoundedOnFullLoop" -> new FlowRaces.BoundedOnFullLoop();
            case "MoveAgainstEmit" -> new MoveRaces.MoveAgainstEmit();
            case "MoveAgainstBoundedEmit" -> new MoveRaces.MoveAgainstBoundedEmit();
            case "MoveThereAndBackAgainstEmit" -> new MoveRaces.MoveThereAndBackAgainstEmit();
            case "LastDisconnectAgainstViewConnect" -> new ViewRaces.LastDisconnectAgainstViewConnect();
            case "TwoFirstViewConnects" -> new ViewRaces.TwoFirstViewConnects();
            case "SourceCloseAgainstViewConnect" -> new ViewRaces.SourceCloseAgainstViewConnect();
            case "EmitAgainstInboxSleep" -> new InboxRaces.EmitAgainstInboxSleep();
            case "BoundedEmitAgainstInboxSleep" -> new InboxRaces.BoundedEmitAgainstInboxSleep();
            case "SecondSleepAgainstFirst" -> new InboxRaces.SecondSleepAgainstFirst();
            case "SenderCloseAgainstInboxSleep" -> new InboxRaces.SenderCloseAgainstInboxSleep();
            case "InboxCloseAgainstBlockingEmit" -> new InboxRaces.InboxCloseAgainstBlockingEmit();
            default -> throw new IllegalArgumentException(name);
        };
    }

    public void act(int actor) {
        try {
            switch (actor) {
                case 0 -> race.first();
                case 1 -> race.second();
                default -> race.third();
            }
        } catch (Exception e) {
            thrown = e;
        }
    }

    @Validate
    public void validate() {
        if (thrown != null) {
            throw new AssertionError("An actor threw " + thrown, thrown);
        }
        race.verify();
    }
}
