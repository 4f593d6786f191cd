//! An answer's lines, without what only dresses them: numbers, bullets, Markdown and LaTeX.

use super::arrows::with_our_arrows;
use super::notation::with_our_signs;
use super::words::Vocabulary;
use super::{Doubt, LineNumber, Reading, Unread};
use crate::syntax::{Diagnostic, Names, Snippet, comment_start, group, is_latex, plain_text};

pub(super) struct Line<'r> {
    pub number: LineNumber,
    pub written: &'r str,
    /// The column in which its text starts.
    pub indent: usize,
    pub text: String,
    /// With its marker. It goes on to `check`, which verifies the verdicts that it knows.
    pub comment: String,
}

/// Commands of LaTeX that stand around an answer, and say nothing.
#[rustfmt::skip]
const FURNITURE: [&str; 12] = [
    "\\begin{", "\\end{", "\\documentclass", "\\usepackage", "\\maketitle", "\\newpage", "\\medskip", "\\bigskip",
    "\\smallskip", "\\qed", "\\vspace", "%",
];

pub(super) fn is_fence(line: &str) -> bool {
    let inside = line.trim_start().trim_start_matches(['`', '~']);
    let marks = line.trim_start().len() - inside.len();
    marks >= 3 && inside.trim_end().chars().all(char::is_alphanumeric)
}

/// Whether the line only underlines the one above it, or is a date or blank.
fn is_decoration(line: &str) -> bool {
    let line = line.trim();
    let is_date =
        line.matches('/').count() == 2 && line.split('/').all(|part| part.parse::<u16>().is_ok());
    is_date
        || line.chars().all(|c| " \t^~‾".contains(c))
        || line.len() > 2 && line.chars().all(|c| c == '=')
}

impl<'r> Reading<'r> {
    /// The lines that hold anything, and the words that are mathematics in them.
    pub(super) fn lines(&mut self) -> Result<(Vec<Line<'r>>, Vocabulary<'r>), Unread> {
        let answer = self.answer;
        let mut vocabulary = Vocabulary::of(self.problem);
        vocabulary.learn(&answer.text);
        let mut lines = Vec::new();
        for (written, number) in answer.text.lines().zip((answer.first_line.0..).map(LineNumber)) {
            let is_furniture =
                FURNITURE.iter().any(|start| written.trim_start().starts_with(start))
                    && !written.contains("\\to");
            if is_decoration(written)
                || is_fence(written)
                || is_furniture
                || self.takes_setting(written)
            {
                continue;
            }
            let mut text = without_markdown(written);
            let (indent, rest) = without_label(&text);
            text = without_latex(rest, self.names).map_err(|error| number.refuses(error))?;
            text = with_our_signs(&text, |word| vocabulary.is_given(word));
            if !written.contains(&text) {
                vocabulary.learn(&text);
            }
            if text.contains("7→") && self.takes(Doubt::Seven, number) {
                text = text.replace("7→", "↦");
            }
            // In a type, `→ α` has no label.
            text = with_our_arrows(&text, |word| text.contains('⊢') || vocabulary.is_known(word));
            let comment = text.split_off(comment_start(&text));
            text.truncate(text.trim_end().len());
            text = self.with_doubtful_signs(text, number, &vocabulary);
            if self.mends_capitals {
                let mended = vocabulary.with_capitals(&text);
                if mended != text && !self.takes(Doubt::Tail, number) {
                    text = mended;
                }
            }
            lines.push(Line { number, written, indent, text, comment });
        }
        Ok((lines, vocabulary))
    }

    /// A `names:` line holds for the answer. The sheet has settled the calculus.
    fn takes_setting(&mut self, line: &str) -> bool {
        let Some((key, value)) = line.split_once(':') else { return false };
        match (key.trim().to_lowercase().as_str(), value.trim().to_lowercase().as_str()) {
            ("names", "letters") => self.names = Names::Letters,
            ("names", "words") => self.names = Names::Words,
            ("calculus", name) if crate::term::Calculus::named(name).is_some() => {}
            _ => return false,
        }
        true
    }
}

fn without_markdown(line: &str) -> String {
    let mut plain = line.replace("**", "").replace('`', "");
    if let Some(emphasised) = plain.trim_start().strip_prefix('*')
        && emphasised.starts_with(char::is_alphabetic)
    {
        plain = emphasised.replacen('*', "", 1);
    }
    let inner = plain.trim();
    if inner.len() > 2 && inner.starts_with('|') && inner.ends_with('|') && !inner.starts_with("|-")
    {
        let is_number = |cell: &&str| cell.trim().parse::<u32>().is_ok();
        let cells = inner.split('|').map(str::trim).filter(|cell| !cell.is_empty());
        plain = cells.skip_while(is_number).collect::<Vec<_>>().join("   ");
    }
    plain
}

/// Where the line's text starts, and that text: what follows its bullet or its number.
fn without_label(line: &str) -> (usize, &str) {
    let mut rest = line.trim_start();
    let mut indent = columns(&line[..line.len() - rest.len()]);
    while let Some(after) = after_label(rest) {
        let text = after.trim_start();
        // Numbers differ in width, so only what follows their first space is indentation.
        indent += columns(&after[..after.len() - text.len()]).saturating_sub(1);
        rest = text;
    }
    (indent, rest)
}

fn columns(margin: &str) -> usize {
    margin.chars().fold(0, |column, c| if c == '\t' { (column / 8 + 1) * 8 } else { column + 1 })
}

fn after_label(text: &str) -> Option<&str> {
    let bullet =
        text.strip_prefix(['-', '*', '+', '•', '·', '◦', '>']).or(text.strip_prefix("\\item"));
    if let Some(rest) = bullet.filter(|rest| rest.starts_with([' ', '\t'])) {
        return Some(rest);
    }
    let worded = ["Step ", "step ", "Line "].iter().find_map(|word| text.strip_prefix(word));
    let start = worded.or(text.strip_prefix(['(', '['])).unwrap_or(text);
    let rest = start.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.len() == start.len() {
        let roman = start.trim_start_matches(['i', 'v']);
        let is_roman = start.starts_with('i') && text.starts_with('(');
        return if is_roman { roman.strip_prefix(')') } else { None };
    }
    let closed = rest.strip_prefix(['.', ')', ']', ':']);
    // `(2) f x` applies a numeral only in the eyes of a parser.
    let rest = if worded.is_some() { closed.unwrap_or(rest) } else { closed? };
    let is_apart = rest.starts_with([' ', '\t']) || super::starts_with_arrow(rest);
    (is_apart && !rest.trim().is_empty()).then_some(rest)
}

/// Each formula in our notation. A `\quad` becomes a wide gap.
fn without_latex(line: &str, names: Names) -> Result<String, Diagnostic> {
    let (code, comment) = line.split_at(comment_start(line));
    let code = &without_proof_commands(code);
    let has_dollars = code.matches('$').count() >= 2;
    if !has_dollars && !is_latex(code, code) {
        return Ok(format!("{code}{comment}"));
    }
    let code = code
        .replace("$$", "$")
        .replace("\\qquad", "\\quad")
        .replace("\\dots", "…")
        .replace("\\ldots", "…");
    let mut plain = String::new();
    for (place, part) in code.split('$').enumerate() {
        if has_dollars && place % 2 == 0 && !part.contains('\\') {
            plain += part;
            continue;
        }
        let formula = |formula: &str| {
            let text = plain_text(Snippet::whole(formula), names)?;
            Ok(text.split_whitespace().collect::<Vec<_>>().join(" "))
        };
        plain += &part.split("\\quad").map(formula).collect::<Result<Vec<_>, _>>()?.join("   ");
    }
    Ok(format!("{} {comment}", plain.trim()))
}

/// What bussproofs and ebproof put around a judgement and a rule's name, and the name of an embedding.
fn without_proof_commands(line: &str) -> String {
    #[rustfmt::skip]
    const COMMANDS: [&str; 9] = [
        "\\AxiomC", "\\UnaryInfC", "\\BinaryInfC", "\\TrinaryInfC", "\\RightLabel", "\\LeftLabel", "\\DisplayProof", "\\hypo", "\\infer",
    ];
    let (mut plain, mut rest) = (String::new(), line);
    while let Some(at) = rest.find(['\\', '^']) {
        plain += &rest[..at];
        rest = &rest[at..];
        if let Some(after) = COMMANDS.iter().find_map(|command| rest.strip_prefix(command)) {
            rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
            if let Some((rule, after)) =
                rest.strip_prefix('[').and_then(|inside| inside.split_once("]{"))
            {
                plain.extend([rule, " \\quad "]);
                rest = &rest[rest.len() - after.len() - 1..];
            }
            let argument = group(rest).unwrap_or_default();
            plain.extend([
                argument.get(1..argument.len().saturating_sub(1)).unwrap_or_default(),
                " \\quad ",
            ]);
            rest = &rest[argument.len()..];
        } else if let Some(name) =
            rest.strip_prefix('^').and_then(group).filter(|name| name.contains("cb"))
        {
            plain += "^image";
            rest = &rest[1 + name.len()..];
        } else {
            plain += &rest[..1];
            rest = &rest[1..];
        }
    }
    plain + rest
}
