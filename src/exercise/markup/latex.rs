//! What a LaTeX file has around its formulas. `syntax/latex.rs` reads the formulas themselves.

use crate::syntax::{self, Names, Snippet, command, group};

/// The search for the end of a command's argument is quadratic at worst.
const LONGEST_LINE: usize = 20_000;
const DEEPEST_ARGUMENT: usize = 16;
/// A private character that stands for the backslashes of `\verb` while the LaTeX around them is read.
const LITERAL_BACKSLASH: &str = "\u{e000}";
/// Another, for the gap between two columns.
const GAP: &str = "\u{e001}";

/// What a command does with its last argument.
#[derive(Clone, Copy)]
enum CommandEffect {
    Vanishes,
    Shows,
    BreaksTheLine,
    Title,
    /// It is a judgement of a proof tree.
    Judgement,
    /// It is the name of the next judgement's rule.
    RuleName,
    /// It is a step's number, or its rule.
    Tag,
}

/// How many arguments in braces a command has, and what it does.
fn effect(name: &str) -> Option<(usize, CommandEffect)> {
    Some(match name {
        "maketitle" | "noindent" | "centering" | "hfill" | "qed" | "qedhere" | "displaystyle"
        | "small" | "large" | "Large" | "bfseries" | "hline" | "DisplayProof" => {
            (0, CommandEffect::Vanishes)
        }
        "documentclass" | "usepackage" | "title" | "author" | "date" | "pagestyle"
        | "thispagestyle" | "geometry" | "label" | "vspace" | "hspace" | "color" | "phantom"
        | "hphantom" | "sout" | "st" | "xout" | "cancel" | "bcancel" | "xcancel" => {
            (1, CommandEffect::Vanishes)
        }
        "setlength" | "setcounter" | "newcommand" | "renewcommand" => (2, CommandEffect::Vanishes),
        "emph" | "boxed" | "fbox" | "mbox" | "ensuremath" | "uline" => (1, CommandEffect::Shows),
        "textcolor" => (2, CommandEffect::Shows),
        "\\" | "newline" | "linebreak" | "par" | "newpage" | "clearpage" | "smallskip"
        | "medskip" | "bigskip" | "item" => (0, CommandEffect::BreaksTheLine),
        "begin" | "end" => (1, CommandEffect::BreaksTheLine),
        "section" | "subsection" | "subsubsection" | "paragraph" => (1, CommandEffect::Title),
        "AxiomC" | "UnaryInfC" | "BinaryInfC" | "TrinaryInfC" | "QuaternaryInfC"
        | "QuinaryInfC" | "hypo" | "infer" => (1, CommandEffect::Judgement),
        "RightLabel" | "LeftLabel" => (1, CommandEffect::RuleName),
        "tag" => (1, CommandEffect::Tag),
        _ => return None,
    })
}

/// A file without its preamble, and with the numbers that its lists give to their items. Each
/// line keeps its number.
pub(super) fn body(file: &str) -> String {
    let mut is_shown = !file.contains("\\begin{document}");
    // For each open list, the number of its last item if it has numbers.
    let mut lists: Vec<Option<usize>> = Vec::new();
    let mut body = String::new();
    for line in file.lines() {
        let (code, comment) = line.split_at(comment_start(line, true));
        for piece in cut_before_commands(code) {
            is_shown |= piece.starts_with("\\begin{document}");
            is_shown &= !piece.starts_with("\\end{document}");
            if piece.starts_with("\\begin{enumerate}") || piece.starts_with("\\begin{itemize}") {
                lists.push(piece.starts_with("\\begin{enumerate}").then_some(0));
            } else if piece.starts_with("\\end{enumerate}") || piece.starts_with("\\end{itemize}") {
                lists.pop();
            }
            // Only the outermost list can number the exercises.
            let numbered = match (&mut lists[..], piece.strip_prefix("\\item")) {
                ([Some(number)], Some(rest))
                    if command(piece) == Some("item") && !rest.starts_with('[') =>
                {
                    *number += 1;
                    Some(format!("\\item[{number}.]{rest}"))
                }
                _ => None,
            };
            if is_shown {
                body += numbered.as_deref().unwrap_or(piece);
            }
        }
        body.extend([" ", if is_shown { comment } else { "" }, "\n"]);
    }
    body
}

fn cut_before_commands(line: &str) -> impl Iterator<Item = &str> {
    let ends = line.match_indices('\\').map(|(at, _)| at).chain([line.len()]);
    ends.scan(0, |start, end| Some(&line[std::mem::replace(start, end)..end]))
}

/// In plain text, `50%` has no comment.
pub(super) fn comment_start(line: &str, is_latex: bool) -> usize {
    let starts_one = |&at: &usize| match line[..at].chars().next_back() {
        Some('\\') => false,
        before => is_latex || before.is_none_or(char::is_whitespace),
    };
    line.match_indices('%').map(|(at, _)| at).find(starts_one).unwrap_or(line.len())
}

/// Whether the line is LaTeX, and its backslashes are not just typed for `λ`.
pub(super) fn is_used_in(line: &str) -> bool {
    let has_command = |(at, _): (usize, &str)| match command(&line[at..]) {
        Some(")" | "#") => true,
        Some("\\") => line[at + 2..].starts_with(' '),
        Some("verb") => line[at + 5..].starts_with(['|', '+']),
        Some(name) => effect(name).is_some() && !line[at + 1 + name.len()..].starts_with('.'),
        None => false,
    };
    let line = &line[..line.floor_char_boundary(LONGEST_LINE)];
    line.contains('$') || line.match_indices('\\').any(has_command) || syntax::is_latex(line, line)
}

/// The lines that a line of source gives on the page, each with whether it is a title.
pub(super) fn pieces(line: &str) -> Vec<(String, bool)> {
    let mut page = vec![(String::new(), false)];
    if line.len() > LONGEST_LINE {
        return vec![(line.into(), false)];
    }
    set(line, 0, &mut page);
    page
}

fn set(mut source: &str, depth: usize, page: &mut Vec<(String, bool)>) {
    let write = |text: &str, page: &mut Vec<(String, bool)>| {
        page.last_mut().expect("a page has a line").0 += text;
    };
    while let Some(at) = source.find('\\') {
        write(&source[..at], page);
        let name = command(&source[at..]).unwrap_or_default();
        source = &source[at + 1 + name.len()..];
        if let Some((code, rest)) = verbatim(source).filter(|_| name == "verb") {
            write(&code.replace('\\', LITERAL_BACKSLASH), page);
            source = rest;
            continue;
        }
        let call = effect(name).filter(|_| depth < DEEPEST_ARGUMENT);
        let Some((effect, call)) = call
            .and_then(|(count, effect)| Some((effect, CommandArguments::at(source, name, count)?)))
        else {
            write(&format!("\\{name}"), page);
            continue;
        };
        source = call.rest;
        let mut own_line = |start: &str, content: &str, is_title: bool| {
            page.push((start.into(), is_title));
            set(content, depth + 1, page);
            page.push((String::new(), false));
        };
        match effect {
            CommandEffect::Title => own_line("", call.last, true),
            CommandEffect::RuleName => own_line("--- ", call.last, false),
            CommandEffect::Judgement => {
                own_line(if call.option.is_empty() { "" } else { "--- " }, call.option, false);
                own_line("", call.last, false);
            }
            CommandEffect::BreaksTheLine => {
                let label = if name == "item" { call.option } else { "" };
                page.push((format!("{label} "), false));
            }
            CommandEffect::Shows => set(&format!(" {} ", call.last), depth + 1, page),
            CommandEffect::Tag if !call.last.starts_with(|c: char| c.is_ascii_digit()) => {
                set(&format!(" ({})", call.last), depth + 1, page);
            }
            CommandEffect::Vanishes | CommandEffect::Tag => write(" ", page),
        }
    }
    write(source, page);
}

/// The text of `|…|` or `+…+`, and what follows it.
fn verbatim(source: &str) -> Option<(&str, &str)> {
    ['|', '+'].into_iter().find_map(|fence| source.strip_prefix(fence)?.split_once(fence))
}

/// The arguments of a command.
struct CommandArguments<'s> {
    /// The one in square brackets.
    option: &'s str,
    /// The last one in braces.
    last: &'s str,
    rest: &'s str,
}

impl<'s> CommandArguments<'s> {
    /// `None` if `source`, which follows the command's name, lacks an argument.
    fn at(source: &'s str, name: &str, count: usize) -> Option<Self> {
        let mut call =
            Self { option: "", last: "", rest: source.strip_prefix('*').unwrap_or(source) };
        if name == "infer" {
            // The number of its premises.
            let digits = |c: char| c.is_ascii_digit();
            let braced = group(call.rest).filter(|group| group[1..].starts_with(digits));
            call.rest = call.rest[braced.map_or(0, str::len)..].trim_start_matches(digits);
        }
        call.take_option();
        for _ in 0..count {
            call.take_group()?;
            if name.ends_with("command") || name == "begin" {
                call.take_option();
            }
        }
        if name == "begin" && ["array", "tabular", "alignat", "alignat*"].contains(&call.last) {
            call.take_group()?;
        }
        Some(call)
    }

    fn take_option(&mut self) {
        if let Some(split) = self.rest.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            (self.option, self.rest) = split;
        }
    }

    fn take_group(&mut self) -> Option<()> {
        let rest = self.rest.trim_start();
        let group = group(rest)?;
        (self.last, self.rest) = (&group[1..group.len() - 1], &rest[group.len()..]);
        Some(())
    }
}

/// A line of the page in our notation. The error says what in it is not read.
pub(super) fn formula(source: &str, names: Names) -> Result<String, String> {
    if source.len() > LONGEST_LINE {
        return Err(format!("a line of LaTeX may have at most {LONGEST_LINE} bytes"));
    }
    // `check` passes over a reason after `&&`, and here no word may be passed over.
    let gap = format!(" {GAP} ");
    let source = source.replace("$ $", &gap).replace('$', " ").replace("\\#", "#");
    let mut source = source.replace('&', &gap);
    for space in ["\\quad", "\\qquad"] {
        source = source.replace(space, &format!("{gap}{space}"));
    }
    let plain =
        syntax::plain_text(Snippet::whole(&source), names).map_err(|error| error.message)?;
    let columns = plain.split(GAP).map(syntax::single_spaced).filter(|column| !column.is_empty());
    Ok(Vec::from_iter(columns).join(super::COLUMN_GAP).replace(LITERAL_BACKSLASH, "\\"))
}
