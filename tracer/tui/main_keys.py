"""The keys of the main screen. The footer, the help and the command palette come from here."""

from textual.binding import BindingType

from tracer.tui.footer_and_help import key

MAIN_KEYS: list[BindingType] = [
    key("right,l,space", "step(1)", "next", "The next step", True),
    key("left,h", "step(-1)", "back", "The step before", True),
    key("home", "go(0)", "first", "The first step"),
    key("end", "last", "last", "The last step, which says why the run ended"),
    key("b", "mistake", "first mistake", "Go to your program's first mistake", True),
    key("g", "command('ask_step')", "go to", "Go to a step by its number"),
    key("n", "next_note", "next note", "Skip to a scenario's next note"),
    key("enter", "open_chosen", "open", "Open the trace of the chosen row"),
    key("escape", "leave", "return", "Return to the screen before", True),
    key("p", "play", "play", "Play or pause", True),
    key("plus,equals_sign", "speed(1)", "faster", "Play faster"),
    key("minus", "speed(-1)", "slower", "Play slower"),
    key("u", "fold", "working", "Fold the working away, or unfold it", True),
    key("z", "zoom", "zoom", "Follow the bracket, or show the whole interval", True),
    key("tab", "next_tab(1)", "next tab", "The next tab; or press its number"),
    key("shift+tab", "next_tab(-1)", "previous tab", "The tab before"),
    key("f", "enlarge", "enlarge tab", "Give the tab the whole screen, or take it back"),
    key("v", "measure", "other plot", "Another plot in this tab"),
    key("a", "toggle_plot", "plot", "Add the chosen method to the plots, or take it out", True),
    key("down,j", "scroll(1)", "down", "Scroll a long explanation, or choose a row"),
    key("up,k", "scroll(-1)", "up", "Scroll back"),
    key("m", "command('method')", "method", "Another method on the same problem", True),
    key(
        "e", "command('edit')", "edit", "Edit the formula, interval, goal, tolerance, options", True
    ),
    key("o", "command('open_scenario')", "open", "Open a scenario", True),
    key("c", "compare", "compare", "Compare all the methods that apply", True),
    key("t", "command('test')", "test", "Test me: predict each step from here on", True),
    key("r", "command('practise')", "practise", "A quiz on fresh problems, fit to work by hand"),
    key("x", "extrema", "extrema", "Every minimum and maximum on the interval"),
    key("s", "command('save')", "save", "Save this problem as a scenario"),
    key("y", "command('copy')", "copy", "Copy the table, in any format"),
    key("w", "command('export')", "export", "Write the table, or this chart, to a file"),
    key("d", "app.toggle_dark", "theme", "Dark or light"),
    key("ctrl+p", "command('palette')", "palette", "Find a command, goal, method or scenario"),
    key("question_mark", "command('show_help')", "help", "This help", True),
    key("q", "app.quit", "quit", "Quit", True),
    *((str(n + 1), f"tab({n})") for n in range(6)),
]

CHART_KEY = """
On the curve, points have their names from before the step, as in the working:
● known, ◆ new, × a rejected candidate, an arrow for one out of view. The row
"after" shows the new bracket ━, the part ░ just cut away, and the new names.
The strip below it shows where the view lies in the first interval.
✓ and ✗ mark a check that holds or fails. A click on a row or a key works too."""
