package dev.signals.examples.duplicates;

import static dev.signals.ConnectionType.QUEUED;

import dev.signals.ConnectOptions;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.interop.SwingLoop;
import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.GraphicsEnvironment;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.io.File;
import java.nio.file.Path;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JFileChooser;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.JTextArea;
import javax.swing.UIManager;
import javax.swing.WindowConstants;
import org.jspecify.annotations.Nullable;

/** The Swing front end. All of it runs on Swing's thread. */
public final class DuplicatesWindow {
    private static final ConnectOptions LATEST = ConnectOptions.of(QUEUED).conflated();

    /** Results must all arrive, but never so many at once that a click waits behind them. */
    private static final ConnectOptions PACED = ConnectOptions.of(QUEUED).bounded(64, Overflow.WAIT);

    final JFrame frame = new JFrame("Duplicate files");
    final JButton choose = new JButton("Choose folder…");
    final JButton cancel = new JButton("Cancel");
    final JProgressBar bar = new JProgressBar();
    final JLabel status = new JLabel("Choose a folder to search.");
    final GroupTable groups = new GroupTable();
    final JTextArea problems = new JTextArea(4, 0);
    private final JLabel folderName = new JLabel();
    private final JScrollPane problemPane = new JScrollPane(problems);

    /** The receiver of the running search. Closing it stops the search, and cancels the calls still queued. */
    private @Nullable SignalObject view;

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
        choose.addActionListener(event -> chooseFolder());
        cancel.addActionListener(event -> stop("Cancelled. The list is incomplete."));
        frame.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
        frame.addWindowListener(new WindowAdapter() {
            @Override
            public void windowClosed(WindowEvent event) {
                stop("");
            }
        });
        layOut();
        frame.setVisible(true);
    }

    void search(String folder) {
        stop("Listing");
        groups.clear();
        problems.setText("");
        problemPane.setVisible(false);
        bar.setValue(0);
        try {
            Path path = FileNames.parse(folder);
            folderName.setText(FileNames.text(path.toAbsolutePath()));
            watch(Search.of(path));
        } catch (IllegalArgumentException e) {
            status.setText(e.getMessage());
        }
    }

    private void watch(Search search) {
        view = new SignalObject(SwingLoop.get());
        view.setObjectName("window");
        view.destroyed().connect(closed -> search.close());
        search.progress().connect(view, LATEST, this::showProgress);
        search.found().connect(view, PACED, groups::add);
        search.unreadable().connect(view, PACED, this::showProblem);
        search.finished().connect(view, this::showTotals);
        search.destroyed().connect(view, closed -> stop("The search failed. Standard error has the cause."));
        cancel.setEnabled(true);
        search.start();
    }

    private void stop(String message) {
        if (view != null) {
            view.close();
            view = null;
        }
        cancel.setEnabled(false);
        bar.setIndeterminate(false);
        status.setText(message);
    }

    private void showProgress(Progress progress) {
        bar.setIndeterminate(progress.toCompare() == 0);
        bar.setValue(progress.percent());
        status.setText(progress.activity());
    }

    private void showProblem(Problem problem) {
        problems.append(problem + "\n");
        problemPane.setVisible(true);
        problemPane.revalidate();
    }

    private void showTotals(Progress progress) {
        stop(progress.totals());
        bar.setValue(100);
    }

    private void chooseFolder() {
        JFileChooser chooser = new JFileChooser(new File(folderName.getText()).getAbsoluteFile());
        chooser.setFileSelectionMode(JFileChooser.DIRECTORIES_ONLY);
        if (chooser.showDialog(frame, "Search") == JFileChooser.APPROVE_OPTION) {
            search(chooser.getSelectedFile().getPath());
        }
    }

    private void layOut() {
        JTable table = new JTable(groups);
        table.setShowGrid(false);
        table.setFillsViewportHeight(true);
        table.getColumnModel().getColumn(0).setMaxWidth(90);
        table.getColumnModel().getColumn(1).setMaxWidth(70);
        problems.setEditable(false);
        problemPane.setVisible(false);
        cancel.setEnabled(false);

        JPanel top = new JPanel(new BorderLayout(8, 8));
        top.add(choose, BorderLayout.WEST);
        top.add(folderName, BorderLayout.CENTER);
        top.add(cancel, BorderLayout.EAST);
        JPanel content = column(top, new JScrollPane(table), column(problemPane, bar, status));
        content.setBorder(BorderFactory.createEmptyBorder(10, 10, 10, 10));
        content.setPreferredSize(new Dimension(720, 440));
        frame.setContentPane(content);
        frame.pack();
        frame.setLocationRelativeTo(null);
    }

    private static JPanel column(Component top, Component middle, Component bottom) {
        JPanel panel = new JPanel(new BorderLayout(8, 8));
        panel.add(top, BorderLayout.NORTH);
        panel.add(middle, BorderLayout.CENTER);
        panel.add(bottom, BorderLayout.SOUTH);
        return panel;
    }
}
