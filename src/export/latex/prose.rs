//! Words in text mode. Whatever they hold stays text.

use super::formula::inline;
use super::names::{Font, letters};

#[rustfmt::skip]
const SIGNS: &[(char, &str)] = &[
    ('#', r"\#"), ('$', r"$\$$"), ('%', r"\%"), ('&', r"\&"), ('_', r"\_"), ('{', r"$\{$"), ('}', r"$\}$"),
    ('\\', r"$\backslash$"), ('|', "$|$"), ('<', "$<$"), ('>', "$>$"), ('~', r"$\sim$"), ('^', r"\^{}"),
    ('"', "{''}"), ('`', "{`}"), ('\'', "{'}"), ('-', "{-}"), ('‘', "{`}"), ('’', "{'}"), ('“', "{``}"),
    ('”', "{''}"), ('„', "{,,}"), ('«', r"$\ll$"), ('»', r"$\gg$"), ('–', "{--}"), ('—', "{---}"),
    ('§', r"$\S$"), ('¿', "{?`}"), ('¡', "{!`}"), ('…', r"\dots{}"), ('λ', r"$\lambda$"), ('→', r"$\to$"),
    ('←', r"$\gets$"), ('↠', r"$\twoheadrightarrow$"), ('⇒', r"$\Rightarrow$"), ('⊢', r"$\vdash$"),
    ('≥', r"$\geq$"), ('≤', r"$\leq$"), ('≠', r"$\neq$"), ('≡', r"$\equiv$"), ('·', r"$\cdot$"),
    ('−', "$-$"), ('×', r"$\times$"), ('⟨', r"$\langle$"), ('⟩', r"$\rangle$"),
    ('∀', r"$\forall$"), ('∃', r"$\exists$"), ('∈', r"$\in$"), ('∉', r"$\notin$"), ('⊂', r"$\subset$"),
    ('⊆', r"$\subseteq$"), ('⊇', r"$\supseteq$"), ('∪', r"$\cup$"), ('∩', r"$\cap$"), ('⊎', r"$\uplus$"),
    ('⊔', r"$\sqcup$"), ('∅', r"$\emptyset$"), ('∖', r"$\setminus$"), ('¬', r"$\neg$"), ('∧', r"$\wedge$"),
    ('∨', r"$\vee$"), ('⊤', r"$\top$"), ('⊥', r"$\bot$"), ('∞', r"$\infty$"), ('∑', r"$\sum$"),
    ('∘', r"$\circ$"), ('∗', r"$\ast$"), ('⊕', r"$\oplus$"), ('⊗', r"$\otimes$"), ('⊸', r"$\multimap$"),
    ('↦', r"$\mapsto$"), ('⟶', r"$\longrightarrow$"), ('↔', r"$\leftrightarrow$"), ('⇔', r"$\Leftrightarrow$"),
    ('⇐', r"$\Leftarrow$"), ('⟹', r"$\Longrightarrow$"), ('⇓', r"$\Downarrow$"), ('↓', r"$\downarrow$"),
    ('⊬', r"$\nvdash$"), ('⊨', r"$\models$"), ('≈', r"$\approx$"), ('≃', r"$\simeq$"), ('≅', r"$\cong$"),
    ('≜', r"$\triangleq$"), ('±', r"$\pm$"), ('□', r"$\square$"), ('ℕ', r"$\mathbb{N}$"), ('ℤ', r"$\mathbb{Z}$"),
    ('⟦', r"$[\![$"), ('⟧', r"$]\!]$"), ('•', r"$\bullet$"),
];

pub(crate) fn text(words: &str) -> String {
    let word = |word: &str| {
        let mut set = String::new();
        for run in word.split_inclusive(|c| sign(c).is_some()) {
            let last = run.chars().next_back().and_then(|c| Some((c, sign(c)?)));
            set += &letters(&run[..run.len() - last.map_or(0, |(c, _)| c.len_utf8())], Font::Prose);
            set += last.map_or("", |(_, command)| command);
        }
        set
    };
    let words: Vec<_> = words.split_whitespace().map(word).collect();
    // TeX reads no line of unlimited length.
    words.chunks(40).map(|line| line.join(" ")).collect::<Vec<_>>().join("\n")
}

fn sign(c: char) -> Option<&'static str> {
    SIGNS.iter().find(|(sign, _)| *sign == c).map(|(_, command)| *command)
}

/// The command for a sign in math mode.
pub(super) fn math_sign(c: char) -> Option<&'static str> {
    sign(c)?.strip_prefix('$')?.strip_suffix('$')
}

/// A lecturer's words: an empty line ends a paragraph, and `$…$` holds mathematics.
pub(crate) fn paragraphs(words: &str) -> String {
    let lines: Vec<_> = words.lines().collect();
    let paragraphs = lines.split(|line| line.trim().is_empty()).filter(|lines| !lines.is_empty());
    paragraphs
        .map(|lines| format!("\\bangVerdict{{{}}}\n", with_formulas(&lines.join(" "))))
        .collect()
}

fn with_formulas(paragraph: &str) -> String {
    let spaced = |words: &str| {
        let space = |has_one: bool| if has_one { " " } else { "" };
        format!("{}{}{}", space(words.starts_with(' ')), text(words), space(words.ends_with(' ')))
    };
    let (mut set, mut start, mut from) = (String::new(), 0, 0);
    while let Some(open) = paragraph[from..].find('$').map(|at| from + at) {
        from = open + 1;
        let Some((source, after)) = paragraph[from..].split_once('$') else { break };
        // `$5 and $6` are prices.
        let is_formula = !source.is_empty()
            && source.trim() == source
            && !after.starts_with(|c: char| c.is_ascii_digit());
        if let Some(formula) = inline(source)
            && is_formula
        {
            set += &format!("{}${formula}$%\n{{}}", spaced(&paragraph[start..open]));
            from = paragraph.len() - after.len();
            start = from;
        }
    }
    set + &spaced(&paragraph[start..])
}
