//! Reads LaTeX source: `(\lambda x.\, x)\, y` is `(λx.x) y`.
//!
//! The plain text takes no more bytes than its source, and is padded with spaces, so every offset
//! holds in both.

use super::grammar::{first_word, is_name_char, last_word};
use super::{Diagnostic, Names, Snippet};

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
    ("vdash", "⊢"), ("coloneqq", ":="), ("mapsto", "↦"),
];

/// Commands that only move or size what is around them.
#[rustfmt::skip]
const SPACING: &[&str] = &[
    ",", ";", ":", "!", " ", "\n", "\\", "(", ")", "[", "]", "quad", "qquad", "enspace", "thinspace",
    "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr",
];

/// Whether a `\lambda` makes the statement LaTeX.
pub(super) fn has_lambda(text: &str) -> bool {
    let is_lambda =
        |(at, _)| command(&text[at..]) == Some("lambda") && !is_in_substitution_head(&text[..at]);
    text.match_indices("\\lambda").any(is_lambda)
}

/// Whether the line is a further step or premise in LaTeX, which need not hold a `\lambda`.
pub(crate) fn is_latex_step_or_judgement(line: &str) -> bool {
    let first = command(line.trim_start_matches(['&', '$', ' ']));
    first.is_some_and(is_arrow) || line.contains("\\vdash")
}

/// The statement in our own notation.
pub(super) fn plain_text(statement: Snippet, names: Names) -> Result<String, Diagnostic> {
    let text = statement.text;
    refuse_two_formulas(statement)?;
    let mut translation = Translation { statement, names, at: 0, plain: String::new() };
    while translation.at < text.len() {
        translation.next_piece()?;
    }
    translation.pad();
    Ok(translation.plain)
}

/// `$t$ and $u$` is no application. The formulas of a step or a judgement do belong together.
fn refuse_two_formulas(statement: Snippet) -> Result<(), Diagnostic> {
    let mut start = statement.offset;
    for line in statement.text.split_inclusive('\n') {
        let mut marks = line.match_indices('$').filter(|(at, _)| !line[..*at].ends_with('$'));
        let mut commands = line.match_indices('\\').filter_map(|(at, _)| command(&line[at..]));
        if let Some((at, _)) = marks.nth(2)
            && !commands.any(|name| is_arrow(name) || name == "vdash")
        {
            let message = "a second formula would join the first into one term; start a new line";
            return Err(Diagnostic::error(start + at..start + at + 1, message));
        }
        start += line.len();
    }
    Ok(())
}

fn is_arrow(command: &str) -> bool {
    SIGNS.iter().any(|(name, sign)| *name == command && matches!(*sign, "→" | "↠"))
}

/// Whether the text starts with a `(1)` or a `(2.3)`.
fn starts_with_equation_number(text: &str) -> bool {
    let Some(inside) = text.trim_start().strip_prefix('(') else { return false };
    let after = inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    after.len() < inside.len() && after.starts_with(')')
}

/// The name of the command that the text starts with: its letters, or its one other character.
fn command(text: &str) -> Option<&str> {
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
    !name.is_empty() && before[..before.len() - name.len()].trim_end().ends_with('[')
}

struct Translation<'t> {
    statement: Snippet<'t>,
    names: Names,
    /// How much of the source has been read.
    at: usize,
    plain: String,
}

impl<'t> Translation<'t> {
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
            "$" | "~" | "&" => self.replace(1, " "),
            "_" | "^" if rest[1..].starts_with(['{', '\\']) => self.script()?,
            _ => self.replace(first.len(), first),
        }
        // Padding waits for the end of a word, which it would otherwise cut in two.
        if self.plain.ends_with([' ', '\n', '.', '(', ')', '[', ']']) {
            self.pad();
        }
        Ok(())
    }

    fn command(&mut self, name: &str) -> Result<(), Diagnostic> {
        let bytes = 1 + name.len();
        let sign = SIGNS.iter().find(|(known, _)| *known == name).map(|(_, sign)| *sign);
        let is_substitution_sign = is_in_substitution_head(&self.plain)
            && !self.plain.contains('⊢')
            && (name.len() == 1 || name == "der" || name.starts_with(char::is_uppercase))
            && !matches!(name, "," | ";" | ":");
        if is_substitution_sign {
            self.replace(1, "\\");
        } else if let Some(sign) = sign {
            self.pad();
            self.replace(bytes, sign);
        } else if let Some(letter) = greek_letter(name) {
            // As on the page, `x\alpha` is two variables.
            if self.plain.ends_with(is_name_char) {
                self.plain.push(' ');
            }
            self.replace(bytes, letter.encode_utf8(&mut [0; 4]));
        } else if name == "\\" && !self.rest()[bytes..].trim().is_empty() {
            let message = "`\\\\` would join two lines of the page into one term; start a new line";
            return Err(self.refuse(bytes, message.into()));
        } else if matches!(name, "quad" | "qquad")
            && starts_with_equation_number(&self.rest()[bytes..])
        {
            let message = "an equation's number would be read as a numeral; leave it out";
            return Err(self.refuse(bytes, message.into()));
        } else if name.is_empty() || SPACING.contains(&name) {
            self.replace(bytes, " ");
        } else {
            return Err(self.refuse(bytes, unknown_command(name)));
        }
        Ok(())
    }

    /// `_{1}`, `_\alpha`, `^{\prime}`, and the `_{\beta}` or `^{*}` of an arrow.
    fn script(&mut self) -> Result<(), Diagnostic> {
        let (mark, rest) = self.rest().split_at(1);
        let source = match rest.strip_prefix('{') {
            Some(inside) => &rest[..inside.find('}').map_or(1, |end| end + 2)],
            None => &rest[..1 + command(rest).unwrap_or_default().len()],
        };
        let inside = source.trim_matches(['{', '}', ' ']);
        let letter = inside.strip_prefix('\\').and_then(greek_letter).map(String::from);
        let inside = letter.as_deref().unwrap_or(inside);
        let is_on_arrow = !self.plain.ends_with(is_name_char) || self.plain.ends_with("_β");
        let is_subscript = !inside.is_empty()
            && first_word(inside) == inside
            && self.names.split(&format!("x_{inside}")).len() == 1;
        let plain = match (mark, inside) {
            ("^", "\\prime") => "'".to_owned(),
            ("^", "\\prime\\prime") => "''".to_owned(),
            ("^", "*" | "\\ast") => "*".to_owned(),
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
        _ => "only `\\lambda`, Greek letters, subscripts, arrows and spacing are".to_owned(),
    };
    format!(
        "`\\lambda` makes this statement LaTeX, and the command `\\{name}` is not read; {advice}"
    )
}
