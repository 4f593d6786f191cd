//! A title or a verdict in text mode. Whatever it holds stays text.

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
