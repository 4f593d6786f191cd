//! Reads LaTeX source: `(\lambda x.\, x)\, y` is `(λx.x) y`.
//!
//! The plain text takes no more bytes than its source, and is padded with spaces, so every offset
//! holds in both.

use super::grammar::{first_word, is_name_char, last_word};
use super::{Diagnostic, Names, Snippet, group};

#[rustfmt::skip]
pub(crate) const GREEK: &[(char, &str)] = &[
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "varepsilon"), ('ϵ', "epsilon"),
    ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('μ', "mu"), ('ν', "nu"),
    ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('ς', "varsigma"), ('τ', "tau"),
    ('υ', "upsilon"), ('φ', "varphi"), ('ϕ', "phi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"),
    ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"),
    ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"), ('ℓ', "ell"),
    ('ϑ', "vartheta"),
];

#[rustfmt::skip]
const SIGNS: &[(&str, &str)] = &[
    ("lambda", "λ"), ("backslash", "\\"), ("setminus", "\\"), ("leftarrow", "←"), ("gets", "←"),
    ("to", "→"), ("rightarrow", "→"), ("longrightarrow", "→"), ("twoheadrightarrow", "↠"),
    ("vdash", "⊢"), ("coloneqq", ":="), ("mapsto", "↦"), ("longmapsto", "↦"), ("equiv", "≡"),
    ("multimap", "⊸"), ("Rightarrow", "⇒"), ("emptyset", "∅"), ("varnothing", "∅"), ("times", "×"),
    ("colon", ":"), ("llbracket", "["), ("rrbracket", "]"), ("ast", "*"), ("oc", "!"),
    ("{", "{"), ("}", "}"), ("lbrace", "{"), ("rbrace", "}"),
];

/// Commands that only change the look of their argument.
#[rustfmt::skip]
const FONTS: &[&str] = &[
    "mathrm", "mathit", "mathsf", "mathbf", "mathtt", "mathcal", "boldsymbol", "operatorname",
    "text", "textrm", "textit", "textsf", "textbf", "texttt", "textsc", "underline", "overline",
];

/// Commands that put their first argument on an arrow, with that arrow unless it is their second.
#[rustfmt::skip]
const LABELLED: &[(&str, Option<&str>)] = &[
    ("xrightarrow", Some("→")), ("xmapsto", Some("↦")), ("xtwoheadrightarrow", Some("↠")),
    ("overset", None), ("stackrel", None),
];

/// Commands that only move or size what is around them.
#[rustfmt::skip]
const SPACING: &[&str] = &[
    ",", ";", ":", "!", " ", "\n", "\\", "(", ")", "[", "]", "quad", "qquad", "enspace", "thinspace",
    "nonumber", "notag", "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr",
];

/// Environments that only display what is in them.
const DISPLAYS: &[&str] = &["align", "aligned", "equation", "eqnarray", "gather", "split"];

/// The length of the `\begin{align*}` or `\end{align*}` that the text starts with.
fn display_mark(text: &str) -> Option<usize> {
    let name = command(text).filter(|name| matches!(*name, "begin" | "end"))?;
    let environment = group(&text[1 + name.len()..])?;
    DISPLAYS
        .contains(&environment.trim_matches(['{', '*', '}']))
        .then_some(1 + name.len() + environment.len())
}

/// Whether nothing but a gap such as `[2pt]` and a `%` comment follow a `\\`.
fn ends_line(rest: &str) -> bool {
    let rest = rest.split('%').next().unwrap_or_default().trim();
    rest.is_empty()
        || rest.starts_with('[')
            && ["pt]", "em]", "ex]", "mm]"].iter().any(|unit| rest.ends_with(unit))
}

/// Whether the line holds a `\lambda`, or LaTeX that no term could hold. `ahead` is the file from
/// that line on.
pub(crate) fn is_latex(line: &str, ahead: &str) -> bool {
    let is_no_term = |(at, _)| match command(&line[at..]) {
        Some("," | ";") => true,
        Some(name) if is_known(name) && !is_in_substitution_head(&line[..at]) => {
            name == "lambda" || !is_binder(&ahead[at..])
        }
        _ => false,
    };
    let content = line.trim();
    ["$", "&", "\\[", "\\]"].iter().any(|start| content.starts_with(start))
        || content.rsplit_once("\\\\").is_some_and(|(_, rest)| ends_line(rest))
        || display_mark(content).is_some()
        || line.match_indices('\\').any(is_no_term)
        || line.match_indices("_{").any(|(at, _)| line[..at].ends_with(is_name_char))
}

/// Whether it is a word that we read as a command.
fn is_known(name: &str) -> bool {
    let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic());
    sign(name).is_some()
        || greek_letter(name).is_some()
        || FONTS.contains(&name)
        || LABELLED.iter().any(|(known, _)| *known == name)
        || is_word && SPACING.contains(&name)
}

/// Whether the text starts as `\alpha y.t` does, with the `\` for a `λ`.
fn is_binder(text: &str) -> bool {
    let rest = text
        .trim_start_matches(|c: char| is_name_char(c) || c.is_whitespace() || "\\λ".contains(c));
    match rest.strip_prefix('.') {
        // Without a body, it is a full stop.
        Some(body) => !body.trim_start().is_empty() && !body.starts_with(['$', ']']),
        None => ["->", "=>", "→"].iter().any(|dot| rest.starts_with(dot)),
    }
}

/// The line in our own notation.
pub(crate) fn plain_text(statement: Snippet, names: Names) -> Result<String, Diagnostic> {
    let text = statement.text;
    refuse_two_formulas(statement)?;
    let mut translation =
        LatexReader { statement, names, at: 0, plain: String::new(), open_fonts: 0 };
    while translation.at < text.len() {
        translation.next_piece()?;
    }
    translation.pad();
    Ok(translation.plain)
}

/// The first wide gap that stands between two terms, which a reader of the page would take for two
/// formulas. `plain` is the line in our own notation.
pub(super) fn wide_gap(source: Snippet, plain: &str) -> Option<Diagnostic> {
    const GAPS: [&str; 6] = ["\\qquad", "\\quad", "\\enspace", "\\;\\;", "\\ \\ ", "~~"];
    let gaps = GAPS.iter().flat_map(|gap| source.text.match_indices(gap));
    let joining = gaps.filter(|&(at, gap)| {
        let (Some(before), Some(after)) = (plain.get(..at), plain.get(at + gap.len()..)) else {
            return false;
        };
        let last = before.trim_end().rsplit(' ').next().unwrap_or_default();
        last.ends_with(|c| is_name_char(c) || ")]}".contains(c))
            && !starts_with_relation(last)
            && after.trim_start().starts_with(|c| is_name_char(c) || "(λ!".contains(c))
    });
    // A judgement's rule may stand apart from it.
    if plain.contains('⊢') {
        return None;
    }
    let (at, gap) = joining.min()?;
    Some(Diagnostic::warning(
        source.offset + at..source.offset + at + gap.len(),
        "what stands after this gap is an argument of what stands before it; give each term a line of its own",
    ))
}

/// `$t$ and $u$` is no application. The formulas of a step or a judgement do belong together.
fn refuse_two_formulas(statement: Snippet) -> Result<(), Diagnostic> {
    let line = statement.text;
    let mut marks = line.match_indices('$').filter(|(at, _)| !line[..*at].ends_with('$'));
    match marks.nth(2) {
        Some((at, _)) if !has_relation(line) => {
            let start = statement.offset + at;
            Err(Diagnostic::error(start..start + 1, SECOND_FORMULA))
        }
        _ => Ok(()),
    }
}

const SECOND_FORMULA: &str =
    "a second formula would join the first into one term; start a new line";

/// Whether the source starts with an arrow, a `=` or a `⊢`.
fn starts_with_relation(source: &str) -> bool {
    let source = command(source).and_then(sign).unwrap_or(source);
    source.starts_with(['→', '↠', '↦', '⊢', '=', '≡', ':'])
        || source.starts_with("->")
        || LABELLED.iter().any(|(name, _)| command(source) == Some(name))
}

fn has_relation(source: &str) -> bool {
    source.char_indices().any(|(at, c)| c != ':' && c != '=' && starts_with_relation(&source[at..]))
}

fn sign(command: &str) -> Option<&'static str> {
    SIGNS.iter().find(|(name, _)| *name == command).map(|(_, sign)| *sign)
}

/// A script or an arrow's label without its braces, its fonts and its spaces: `βv` for `{\beta v}`.
fn flattened(mut source: &str) -> String {
    let mut flat = String::new();
    while let Some(first) = source.chars().next() {
        let name = command(source);
        match name {
            Some("prime") => flat.push('\''),
            Some(name) if let Some(letter) = greek_letter(name) => flat.push(letter),
            Some(name) if let Some(sign) = sign(name) => flat.push_str(sign),
            Some(name) if FONTS.contains(&name) || SPACING.contains(&name) => {}
            Some(name) => flat.extend(["\\", name]),
            None if "{} ".contains(first) => {}
            None => flat.push(first),
        }
        source = &source[name.map_or(first.len_utf8(), |name| 1 + name.len())..];
    }
    flat
}

/// Whether the text starts with a `(1)` or a `(2.3)`.
fn starts_with_equation_number(text: &str) -> bool {
    let Some(inside) = text.trim_start().strip_prefix('(') else { return false };
    let after = inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    after.len() < inside.len() && after.starts_with(')')
}

/// The name of the command that the text starts with: its letters, or its one other character.
pub(crate) fn command(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?;
    let letters = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len();
    Some(&rest[..letters.max(rest.chars().next().map_or(0, char::len_utf8))])
}

fn greek_letter(command: &str) -> Option<char> {
    GREEK.iter().find(|(_, name)| *name == command).map(|(letter, _)| *letter)
}

/// Whether the text ends in the `[x` of `t[x\u]`.
fn is_in_substitution_head(before: &str) -> bool {
    let before = before.trim_end();
    let name = last_word(before);
    !name.is_empty() && before[..before.len() - name.len()].trim_end().ends_with(['[', '{'])
}

struct LatexReader<'t> {
    statement: Snippet<'t>,
    names: Names,
    /// How much of the source has been read.
    at: usize,
    plain: String,
    /// How many of the commands in [`FONTS`] wait for their `}`.
    open_fonts: usize,
}

impl<'t> LatexReader<'t> {
    fn rest(&self) -> &'t str {
        &self.statement.text[self.at..]
    }

    fn pad(&mut self) {
        let missing = self.at.saturating_sub(self.plain.len());
        self.plain.extend(std::iter::repeat_n(' ', missing));
    }

    fn replace(&mut self, source_bytes: usize, plain: &str) {
        self.plain.push_str(plain);
        self.at += source_bytes;
    }

    fn refuse(&self, bytes: usize, message: String) -> Diagnostic {
        let start = self.statement.offset + self.at;
        Diagnostic::error(start..start + bytes, message)
    }

    fn next_piece(&mut self) -> Result<(), Diagnostic> {
        let rest = self.rest();
        let first = &rest[..rest.ceil_char_boundary(1)];
        match first {
            "\\" => self.command(command(rest).unwrap_or_default())?,
            "$" | "~" => self.replace(1, " "),
            "&" => self.column()?,
            "}" if self.open_fonts > 0 => {
                self.open_fonts -= 1;
                let ends_word = rest[1..].starts_with(char::is_alphanumeric);
                self.replace(1, if ends_word { " " } else { "" });
            }
            "_" | "^" if rest[1..].starts_with(['{', '\\']) => self.script()?,
            _ => self.replace(first.len(), first),
        }
        // Padding waits for the end of a word, which it would otherwise cut in two.
        if self.plain.ends_with([' ', '\n', '.', '(', ')', '[', ']']) {
            self.pad();
        }
        Ok(())
    }

    /// A `&` stands beside a relation, or before the reason for a step.
    fn column(&mut self) -> Result<(), Diagnostic> {
        let before = self.plain.trim();
        let after = self.rest().trim_start_matches(['&', ' ']);
        let is_after_relation = before.rsplit(' ').next().is_some_and(starts_with_relation);
        let is_reason = (self.rest().starts_with("&&") || after.starts_with("\\text"))
            && (has_relation(before) || before.contains('='))
            && !has_relation(after);
        if before.is_empty()
            || after.is_empty()
            || starts_with_relation(after)
            || is_after_relation && !is_reason
        {
            self.replace(1, " ");
        } else if is_reason {
            self.replace(self.rest().len(), "");
        } else {
            return Err(
                self.refuse(1, format!("{SECOND_FORMULA}. The reason for a step goes after `&&`"))
            );
        }
        Ok(())
    }

    /// `\xrightarrow{\beta}` and `\overset{*}{\to}`.
    fn labelled(&mut self, bytes: usize, own_arrow: Option<&str>) -> Option<()> {
        let label = group(&self.rest()[bytes..])?;
        let arrow = match own_arrow {
            Some(_) => "",
            None => group(&self.rest()[bytes + label.len()..])?,
        };
        self.pad();
        let plain =
            format!("{}{}{} ", own_arrow.unwrap_or_default(), flattened(arrow), flattened(label));
        self.replace(bytes + label.len() + arrow.len(), &plain);
        Some(())
    }

    fn command(&mut self, name: &str) -> Result<(), Diagnostic> {
        let bytes = 1 + name.len();
        let is_substitution_sign = is_in_substitution_head(&self.plain)
            && !self.plain.contains('⊢')
            && (name.len() == 1 || name == "der" || name.starts_with(char::is_uppercase))
            && !matches!(name, "," | ";" | ":" | "{" | "}");
        if is_substitution_sign {
            self.replace(1, "\\");
        } else if let Some(sign) = sign(name) {
            if sign != "*" {
                self.pad();
            }
            self.replace(bytes, sign);
        } else if FONTS.contains(&name) && self.rest()[bytes..].starts_with('{') {
            self.open_fonts += 1;
            self.replace(bytes + 1, " ");
        } else if let Some((_, arrow)) = LABELLED.iter().find(|(known, _)| *known == name) {
            let message = || format!("`\\{name}` needs its arguments in braces");
            self.labelled(bytes, *arrow).ok_or_else(|| self.refuse(bytes, message()))?;
        } else if let Some(letter) = greek_letter(name) {
            // As on the page, `x\alpha` is two variables.
            if self.plain.ends_with(is_name_char) {
                self.plain.push(' ');
            }
            self.replace(bytes, letter.encode_utf8(&mut [0; 4]));
        } else if let Some(bytes) = display_mark(self.rest()) {
            self.replace(bytes, " ");
        } else if name == "\\" && ends_line(&self.rest()[bytes..]) {
            self.replace(self.rest().trim_end().len(), " ");
        } else if name == "\\" {
            let message = "`\\\\` would join two lines of the page into one term; start a new line";
            return Err(self.refuse(bytes, message.into()));
        } else if matches!(name, "quad" | "qquad")
            && starts_with_equation_number(&self.rest()[bytes..])
        {
            let message = "an equation's number would be read as a numeral; leave it out";
            return Err(self.refuse(bytes, message.into()));
        } else if name.is_empty() || SPACING.contains(&name) {
            self.replace(bytes, " ");
        } else if !self.statement.text.contains("\\lambda") && is_binder(self.rest()) {
            self.replace(1, "\\");
        } else {
            return Err(self.refuse(bytes, unknown_command(name)));
        }
        Ok(())
    }

    /// `_{1}`, `_\alpha`, `^{\prime}`, and the `_{\beta}` or `^{*}` of an arrow.
    fn script(&mut self) -> Result<(), Diagnostic> {
        let (mark, rest) = self.rest().split_at(1);
        let source = match command(rest) {
            Some(name) => &rest[..1 + name.len()],
            None => group(rest).unwrap_or("{"),
        };
        let inside = &*flattened(source);
        let is_on_arrow = !self.plain.ends_with(is_name_char) || self.plain.ends_with("_β");
        let is_subscript = !inside.is_empty()
            && first_word(inside) == inside
            && self.names.split(&format!("x_{inside}")).len() == 1;
        let plain = match (mark, inside) {
            ("^", "'" | "''" | "*") => inside.to_owned(),
            ("^", _) if self.plain.ends_with('⊢') => format!("^{inside}"),
            ("_", _) if is_subscript || is_on_arrow => format!("_{inside}"),
            _ => {
                let message = format!(
                    "the LaTeX `{mark}{source}` cannot be part of a name; write `x_{{1}}` or `x'`"
                );
                return Err(self.refuse(1 + source.len(), message));
            }
        };
        self.replace(1 + source.len(), &plain);
        // The brace has ended the name: `x_{1}y` is two variables.
        if source.ends_with('}') && self.rest().starts_with(char::is_alphanumeric) {
            self.plain.push(' ');
        }
        Ok(())
    }
}

fn unknown_command(name: &str) -> String {
    let advice = match name.chars().count() {
        1 => format!("for a binder, write `\\lambda {name}`"),
        _ => "only `\\lambda`, Greek letters, subscripts, arrows, fonts and spacing are".to_owned(),
    };
    format!("this line is LaTeX, and the command `\\{name}` is not read; {advice}")
}
