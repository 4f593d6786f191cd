//! Mathematics that somebody wrote, set sign by sign. Nothing of the source reaches TeX unread.

use super::names::{Font, name};
use super::prose::{math_sign, text};
use crate::syntax::{GREEK, is_name_char, tokens};
use crate::term::Name;

/// The commands that a `$…$` may hold, beside the Greek letters. None takes an argument.
#[rustfmt::skip]
const SYMBOLS: &[&str] = &[
    "lambda", "to", "rightarrow", "longrightarrow", "twoheadrightarrow", "leftarrow", "gets", "Rightarrow", "Leftarrow",
    "Leftrightarrow", "leftrightarrow", "mapsto", "multimap", "vdash", "nvdash", "models", "equiv", "neq", "ne", "leq", "le",
    "geq", "ge", "approx", "sim", "simeq", "cong", "in", "notin", "subset", "subseteq", "cup", "cap", "uplus", "sqcup",
    "setminus", "backslash", "emptyset", "varnothing", "forall", "exists", "neg", "lnot", "land", "lor", "wedge", "vee",
    "top", "bot", "times", "cdot", "circ", "ast", "star", "oplus", "otimes", "sum", "prod", "infty", "langle", "rangle",
    "ldots", "dots", "cdots", "mid", "colon", "prime", "not", "quad", "qquad", "Downarrow", "downarrow", "Uparrow",
    ",", ";", " ", "{", "}", "|", "!",
];
/// These take one argument in braces.
const FONTS: &[&str] = &[
    "mathrm",
    "mathit",
    "mathsf",
    "mathbf",
    "mathtt",
    "mathcal",
    "mathbb",
    "overline",
    "underline",
];
const DEEPEST: usize = 20;

/// A term, a definition or a judgement in our own notation, on a line of its own.
pub(crate) fn formula(source: &str, is_defined: impl Fn(Name) -> bool) -> String {
    const BREAK_EVERY: usize = 48;
    let source = source.replace("->", "→").replace("|-", "⊢");
    let (mut set, mut end, mut previous) = (String::new(), 0, ["", ""]);
    for (count, (at, token)) in tokens(&source).enumerate() {
        let is_operand =
            |token: &str| token.starts_with(is_name_char) || matches!(token, ")" | "]" | "}");
        if at > end
            && is_operand(previous[1])
            && (token.starts_with(is_name_char) || "(!λ\\".contains(token))
        {
            set += "\\bangApply ";
        }
        set += &match token {
            "λ" => "\\bangLambda ".into(),
            "\\" if matches!(previous[0], "[" | "{") => "\\bangSubBy ".into(),
            "\\" => "\\bangLambda ".into(),
            "." => "\\bangDot ".into(),
            "!" => "\\bangOf ".into(),
            "der" => "\\bangDer ".into(),
            "rec" | "let" | "in" => format!("\\ \\mathbf{{{token}}}\\ "),
            "{" | "}" => format!("\\{token}"),
            "?" | "(" | ")" | "[" | "]" | "," | ":" | "=" | ";" => token.into(),
            _ if token.starts_with(is_name_char) => {
                let word = Name::new(token);
                name(word, if is_defined(word) { Font::Definition } else { Font::Variable })
            }
            _ => sign(token),
        };
        set += if count % BREAK_EVERY == BREAK_EVERY - 1 { "\\allowbreak\n" } else { "" };
        (end, previous) = (at + token.len(), [previous[1], token]);
    }
    format!("\\bangLine{{{set}}}\n")
}

fn sign(token: &str) -> String {
    let known = token.chars().next().and_then(math_sign);
    known.map_or_else(|| format!("\\text{{{}}}", text(token)), |command| format!("{command} "))
}

/// What stands between two `$`. `None` if any of it is not known to be harmless.
pub(super) fn inline(source: &str) -> Option<String> {
    const LONGEST: usize = 2_000;
    let mut rest = source;
    let set = sequence(&mut rest, 0)?;
    (rest.is_empty() && source.len() <= LONGEST).then_some(set)
}

/// Up to a `}` or the end.
fn sequence(rest: &mut &str, depth: usize) -> Option<String> {
    let (mut set, mut scripts) = (String::new(), String::new());
    while let Some(first) = rest.chars().next().filter(|&c| c != '}') {
        if first.is_whitespace() {
            *rest = rest.trim_start();
        } else if let Some(after) = rest.strip_prefix(['_', '^', '\'']) {
            // TeX refuses a second script of one kind.
            let kind = if first == '_' { '_' } else { '^' };
            if scripts.contains(kind) {
                set += "{}";
                scripts.clear();
            }
            scripts.push(kind);
            *rest = after.trim_start();
            set += &format!(
                "{kind}{{{}}}",
                if first == '\'' { "\\prime".into() } else { atom(rest, depth)? }
            );
        } else {
            scripts.clear();
            set += &atom(rest, depth)?;
        }
    }
    Some(set)
}

fn atom(rest: &mut &str, depth: usize) -> Option<String> {
    if depth >= DEEPEST {
        return None;
    }
    let first = rest.chars().next()?;
    *rest = &rest[first.len_utf8()..];
    match first {
        '{' => {
            let inside = sequence(rest, depth + 1)?;
            *rest = rest.strip_prefix('}')?;
            Some(format!("{{{inside}}}"))
        }
        '\\' => {
            let letters =
                rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len();
            let command;
            (command, *rest) = rest.split_at(letters.max(rest.chars().next()?.len_utf8()));
            if SYMBOLS.contains(&command) || GREEK.iter().any(|(_, name)| *name == command) {
                Some(format!("\\{command} "))
            } else if FONTS.contains(&command) {
                *rest = rest.trim_start();
                Some(format!("\\{command}{{{}}}", atom(rest, depth + 1)?))
            } else {
                if command != "text" {
                    return None;
                }
                let (words, after) = rest.strip_prefix('{')?.split_once('}')?;
                *rest = after;
                Some(format!("\\text{{ {} }}", text(words)))
            }
        }
        '!' => Some("\\bangOf ".into()),
        _ if first.is_ascii_alphanumeric() || "()[]+-*/=<>,.:;|?".contains(first) => {
            Some(first.into())
        }
        _ if first.is_ascii() => None,
        _ => Some(sign(first.encode_utf8(&mut [0; 4]))),
    }
}
