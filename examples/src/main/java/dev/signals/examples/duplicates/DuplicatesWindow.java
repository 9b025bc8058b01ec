package dev.signals.examples.duplicates;

import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionGroup;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.collections.StateList;
import dev.signals.interop.SwingLoop;
import dev.signals.swing.PropertyListModel;
import dev.signals.swing.SwingBindings;
import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.GraphicsEnvironment;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JFileChooser;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.JTextField;
import javax.swing.UIManager;

/** The Swing front end. The search's own thread fills the lists, and the components follow them. */
public final class DuplicatesWindow extends JFrame {
    final JButton cancel = new JButton("Cancel");
    final JTextField filterField = new JTextField();
    final JProgressBar bar = new JProgressBar();
    final JLabel status = new JLabel("Choose a folder to search.");
    final JLabel total = new JLabel();
    final JTable table;

    private final JFileChooser chooser = new JFileChooser(".");
    private final SignalObject view = new SignalObject(SwingLoop.get());
    private final StateList<Copy> copies = new StateList<>();
    private final StateList<Problem> problems = new StateList<>();
    private final MutableProperty<Optional<Search>> running = new MutableProperty<>(Optional.empty());
    private ConnectionGroup toSearch = new ConnectionGroup();

    /** Opens the window, and searches the folder if one is named. Maven passes "." when none is. */
    public static void main(String[] args) {
        if (GraphicsEnvironment.isHeadless()) {
            System.err.println("There is no display for the window. Set DISPLAY, or use the command line: -Pdemo");
            System.exit(2);
        }
        SwingLoop.get().execute(() -> {
            UIManager.put("swing.boldMetal", false);
            DuplicatesWindow window = new DuplicatesWindow();
            if (args.length > 0 && !args[0].equals(".")) {
                window.search(args[0]);
            }
        });
    }

    DuplicatesWindow() {
        super("Duplicate files");
        MutableProperty<String> filter = new MutableProperty<>("");
        Property<List<Copy>> shown = Property.computed(() -> Copy.matching(filter.get(), copies));
        table = Copy.table(view, shown);
        JList<Problem> problemList = new JList<>();
        problemList.setVisibleRowCount(4);
        JScrollPane problemPane = new JScrollPane(problemList);
        PropertyListModel.install(view, problemList, problems.asProperty(), Problem::path);
        SwingBindings.bindText(view, filterField, filter);
        SwingBindings.showText(view, total, shown.map(Copy::total));
        SwingBindings.showEnabled(view, cancel, running.map(Optional::isPresent));
        SwingBindings.showVisible(view, problemPane, Property.computed(() -> !problems.isEmpty()));

        chooser.setFileSelectionMode(JFileChooser.DIRECTORIES_ONLY);
        JButton choose = new JButton("Choose folder…");
        choose.addActionListener(event -> chooseFolder());
        cancel.addActionListener(event -> stop("Cancelled. The list is incomplete."));
        JPanel top = row(choose, row(new JLabel("Filter:"), filterField, total), cancel);
        JPanel content = column(top, new JScrollPane(table), column(problemPane, bar, status));
        content.setBorder(BorderFactory.createEmptyBorder(10, 10, 10, 10));
        setContentPane(content);
        setDefaultCloseOperation(DISPOSE_ON_CLOSE);
        setSize(760, 460);
        setLocationRelativeTo(null);
        setVisible(true);
    }

    @Override
    public void dispose() {
        stop("");
        view.close();
        super.dispose();
    }

    void search(String folder) {
        stop("Listing");
        copies.clear();
        problems.clear();
        bar.setValue(0);
        try {
            Path path = FileNames.parse(folder);
            setTitle("Duplicate files in " + FileNames.text(path.toAbsolutePath()));
            watch(Search.of(path));
        } catch (IllegalArgumentException e) {
            status.setText(e.getMessage());
        }
    }

    private void watch(Search search) {
        running.set(Optional.of(search));
        toSearch = new ConnectionGroup();
        toSearch.add(search.found().connect(view, DIRECT, group -> copies.addAll(Copy.allOf(group, copies))));
        toSearch.add(search.unreadable().connect(view, DIRECT, problems::add));
        toSearch.add(search.progress().connect(view, ConnectOptions.of(QUEUED).conflated(), this::showProgress));
        toSearch.add(search.finished().connect(view, this::showTotals));
        toSearch.add(search.destroyed().connect(view, closed -> stop("The search failed. See standard error.")));
        search.start();
    }

    private void stop(String message) {
        toSearch.disconnectAndWait(); // So no result of this search can land among those of the next.
        running.get().ifPresent(Search::close);
        running.set(Optional.empty());
        bar.setIndeterminate(false);
        status.setText(message);
    }

    private void showProgress(Progress progress) {
        bar.setIndeterminate(progress.toCompare() == 0);
        bar.setValue(progress.percent());
        status.setText(progress.activity());
    }

    private void showTotals(Progress progress) {
        stop(progress.totals());
        bar.setValue(100);
    }

    private void chooseFolder() {
        if (chooser.showDialog(this, "Search") == JFileChooser.APPROVE_OPTION) {
            search(chooser.getSelectedFile().getPath());
        }
    }

    private static JPanel row(Component left, Component middle, Component right) {
        JPanel panel = new JPanel(new BorderLayout(8, 8));
        panel.add(left, BorderLayout.WEST);
        panel.add(middle, BorderLayout.CENTER);
        panel.add(right, BorderLayout.EAST);
        return panel;
    }

    private static JPanel column(Component top, Component middle, Component bottom) {
        JPanel panel = new JPanel(new BorderLayout(8, 8));
        panel.add(top, BorderLayout.NORTH);
        panel.add(middle, BorderLayout.CENTER);
        panel.add(bottom, BorderLayout.SOUTH);
        return panel;
    }
}
