//! Reading and printing a lecturer's sheet.

use super::{LAMBDA, sheet};
use crate::exercise::Sheet;
use crate::syntax::Alphabet;

fn printed(task: &str, question: &str, more: &str) -> String {
    sheet(task, question, more).unwrap().text(false, Alphabet::Unicode, 1 << 20).unwrap()
}

#[test]
fn a_bad_sheet_is_refused_at_its_line() {
    for (format, keys, line, cause) in [
        (2, "task = 'free'\nquestion = 'x'\nhint = 'h'", 5, "unknown key `hint`"),
        (2, "task = 'free'\nquestion = 'x'\nform = 'minimal'", 5, "unknown key `form`"),
        (2, "task = 'fre'\nquestion = 'x'", 3, "no task `fre`"),
        (2, "task = 'free'", 2, "`question` is missing"),
        (2, "task = 'free'\nquestion = '(x'", 4, "in its question"),
        (2, "task = 'free'\nquestion = 'x'\npoints = -1", 5, "from 0 to"),
        (2, "task = 'choose'\nquestion = 'q'\noptions = ['a', 'b']\nright = [3]", 6, "no option 3"),
        (2, "task = 'choose'\nquestion = 'q'\noptions = ['a', 'b']\nright = [0]", 6, "no option 0"),
        (
            2,
            "task = 'write'\nquestion = 'F'\ntests = ['F !a == a']\nsolution = 'K'",
            6,
            "F !a == a fails",
        ),
        (2, "task = 'write'\nquestion = 'F'\ntests = ['F = I']\nsolution = 'I'", 5, "no equation"),
        (2, "task = 'show'\nquestion = 'K == I'\ncalculus = 'lambda'", 2, "not equal"),
        (2, "task = 'reduce'\nquestion = 'I'\nstrategy = 'head'", 5, "for the calculus lambda"),
        (2, "task = 'count'\nquestion = 'I'\nstrategy = 'lazy'", 5, "no strategy `lazy`"),
        (2, "task = 'rewrite'\nquestion = 'x'\nform = 'short'", 5, "`minimal`"),
        (
            3,
            "task = 'write'\nquestion = 'F'\ntests = ['F == I']\nsolution = 'I'\nonly = ['Q']",
            7,
            "`Q` is no defined name",
        ),
        (
            3,
            "task = 'write'\nquestion = 'F'\ntests = ['F == I']\nsolution = 'I'\nwithout = ['I']",
            6,
            "may not use I",
        ),
        (
            3,
            "task = 'write'\nquestion = 'F'\ntests = ['F == I']\nsolution = 'I'\nhidden-tests = ['F == K']",
            6,
            "F == K fails",
        ),
        (3, "task = 'reduce'\nquestion = 'Y f'\ncalculus = 'lambda'", 2, "`steps = 3`"),
        (
            3,
            "question = 'x'\nform = 'minimal'\n[[exercise.part]]\ntask = 'free'",
            4,
            "unknown key `form`",
        ),
        (
            3,
            "task = 'free'\n[[exercise.part]]\nquestion = 'x'\n[[exercise.part]]\nquestion = '(x'",
            7,
            "exercise 1b: in its question",
        ),
    ] {
        let text = format!("sheet = {format}\n[[exercise]]\n{keys}");
        let error = Sheet::read(&text, Default::default(), Default::default()).err().unwrap();
        assert!(error.message.contains(cause), "{keys}: {error}");
        assert_eq!(text[..error.span.unwrap().start].matches('\n').count() + 1, line, "{keys}");
    }
}

#[test]
fn a_long_type_is_a_whole_solution() {
    let term = format!("λx.x{}", " !x".repeat(40));
    let solutions =
        sheet("fill", &term, "").unwrap().text(true, Alphabet::Unicode, usize::MAX).unwrap();
    assert!(solutions.lines().any(|line| line.matches('→').count() > 40), "{solutions}");
}

#[test]
fn a_line_that_is_not_shown_cannot_be_asked_for() {
    let term = format!("λx.x{}", " !x".repeat(300));
    assert!(sheet("fill", &term, "lines = [200]").is_some());
    assert!(sheet("fill", &term, "lines = [201]").is_none());
}

#[test]
fn a_term_without_redexes_has_none_for_its_shown_answer() {
    let exercise = super::exercise("redexes", "x !y", "");
    assert_eq!(exercise.task.explained(&exercise.problem, exercise.problem.printer()), "none");
}

#[test]
fn a_sheets_words_are_not_misread_in_silence() {
    let options = "options = ['x', 'y']\nright = [1]\n";
    assert!(sheet("choose", "?", &format!("{options}why = ['about y']")).is_none());
    assert!(sheet("choose", "?", &format!("{options}why = ['', 'about y']")).is_some());
    let warnings = |text: &str| sheet("free", "x", text).unwrap().warnings.len();
    assert_eq!(warnings(r#"text = "$x \to y$""#), 1);
    assert_eq!(warnings(r#"hints = ["$\beta$"]"#), 1);
    assert_eq!(warnings(r"text = '$x \to y$'"), 0);
}

#[test]
fn a_printed_sheet_defines_what_its_definitions_need_and_closes_up_its_formulas() {
    let options = "options = ['K a Ω', '$\\{x, y\\}$ or $(\\alpha)$']\nright = [1]";
    let text = printed("choose", "?", options);
    assert!(text.contains("| Δ = ") && text.contains("{x, y} or (α)"), "{text}");
}

#[test]
fn a_printed_sheet_defines_the_numerals_that_steps_unfold() {
    let text = printed("show", "Succ 1 == 2", LAMBDA);
    assert!(text.contains("1 = λf.λx.f x\n") && text.contains("2 = λf.λx.f (f x)\n"), "{text}");
}

#[test]
fn a_printed_sheet_defines_the_names_in_its_options() {
    let options = "options = ['K a b', 'If it loops']\nright = [1]";
    let text = printed("choose", "?", options);
    assert!(text.contains("K = λx.λy.x") && !text.contains("If ="), "{text}");
}
