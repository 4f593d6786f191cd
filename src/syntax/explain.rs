//! Says in a user's words why the grammar stopped where it did.

use super::grammar::{Rule, is_name_char, last_word, tokens};
use super::{Brackets, Diagnostic, Remedy, Span, visible};

const NAME_RULE: &str = "a name starts with a letter or `_` and goes on with letters, digits, `_`, \
                         subscripts, primes and `?`";

const NO_ANNOTATIONS: &str = "terms carry no type annotations; `bang type` infers the types";
const NO_NUMERALS: &str = "numerals cannot be redefined; choose a name";
const ONE_NAME: &str =
    "a definition is `name = term`, with one name: write `f = λx.t` for `f x = t`";

const NO_TITLES: &str = "a title is no part of a term; put `--` before it, which makes the line a \
                         comment, and start the term on the next line";

/// Signs from books and other tools, with our way of writing the same thing.
#[rustfmt::skip]
const OTHER_SIGNS: &[(&str, &str)] = &[
    ("<⟨〈", "write an application as `t u`, and a pair as `Pair t u`"),
    ("↦⟼", "write a function as `λx.t`, a substitution as `t[x\\u]`, and a step as `t → u`"),
    ("≡≔≜≝⩴≐", "write a definition as `name = term`, and a step as `t → u`"),
    ("∧∩⊓", "write an intersection of types as a multiset, `[σ, τ]`, and a conjunction as `And p q`"),
    ("∨", "write a disjunction as `Or p q`"),
    ("¬", "write a negation as `Not p`"),
    ("@·∙⋅", "write an application as `t u`"),
];

/// Where the grammar stopped, and what it would have taken there.
struct Stop<'i> {
    text: &'i str,
    before: &'i str,
    rest: &'i str,
    /// Empty at the end of the text.
    token: &'i str,
    expected: &'i [Rule],
}

type Explanation = Option<Diagnostic>;

pub(super) fn explain(text: &str, at: usize, expected: &[Rule]) -> Diagnostic {
    let rest = text[at..].trim_start();
    let token = tokens(rest).next().map_or("", |(_, token)| token);
    let stop = Stop { text, before: text[..at].trim_end(), rest, token, expected };
    stop.other_sign()
        .or_else(|| stop.latex())
        .or_else(|| stop.in_judgement())
        .or_else(|| stop.heading())
        .or_else(|| stop.other_binder())
        .or_else(|| stop.other_notation())
        .or_else(|| stop.bad_name())
        .or_else(|| stop.unbalanced())
        .or_else(|| stop.misplaced_equals())
        .unwrap_or_else(|| stop.missing())
}

impl Stop<'_> {
    fn at(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn span(&self) -> Span {
        match self.token {
            "" => self.before.len()..self.before.len(),
            token => self.at()..self.at() + token.len(),
        }
    }

    fn here(&self, message: impl Into<String>) -> Explanation {
        Some(Diagnostic::error(self.span(), message))
    }

    fn here_with(&self, message: &str, remedy: Remedy) -> Explanation {
        Some(Diagnostic::error(self.span(), message).with_remedy(remedy))
    }

    fn other_sign(&self) -> Explanation {
        if self.rest.starts_with("<-") {
            return None;
        }
        let sign = self.token.chars().next()?;
        let (_, ours) = OTHER_SIGNS.iter().find(|(signs, _)| signs.contains(sign))?;
        self.here(format!("`{sign}` is not read here; {ours}"))
    }

    fn latex(&self) -> Explanation {
        let is_environment = self.text.starts_with("\\begin{") || self.text.starts_with("\\end{");
        if is_environment {
            self.here("LaTeX's environments are not read; leave this line out")
        } else {
            None
        }
    }

    /// `Exercise 1:`, `2.`, `a)`, and other tools' `:load` and `eval a :`.
    fn heading(&self) -> Explanation {
        let words: Vec<_> = self.before.split(' ').collect();
        let is_plain = self.before.chars().all(|c| is_name_char(c) || c == ' ');
        let has_number = words.iter().any(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        if !is_plain || self.rest.starts_with(":=") || self.text.contains(['⊢', '|']) {
            return None;
        }
        let after_colon = self.rest.strip_prefix(':');
        let ends_line = after_colon
            .is_some_and(|rest| rest.lines().next().is_none_or(|line| line.trim().is_empty()));
        let touches = self.before.len() == self.at();
        let is_directive = self.before.is_empty()
            || matches!(words[0], "eval" | "conf")
            || ends_line && !touches && !has_number;
        match self.token {
            ":" if is_directive => self.here_with(
                "this looks like another tool's directive; a file here holds only definitions and terms",
                Remedy::LoadDefinitions,
            ),
            ":" if has_number || ends_line || touches && self.before.len() > 2 => self.here(NO_TITLES),
            "." if has_number => self.here(NO_TITLES),
            ")" if touches && words.len() == 1 && self.rest.len() > 1 => self.here(NO_TITLES),
            _ => None,
        }
    }

    fn wants(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    fn wants_a_binder(&self) -> bool {
        self.before.ends_with(['λ', '\\']) && !self.wants(Rule::term)
    }

    fn in_judgement(&self) -> Explanation {
        let in_counters = self.before.ends_with([',', '(']) && self.expected == [Rule::numeral];
        let is_before_arrow = is_arrow(self.rest);
        let causes = [
            (self.wants(Rule::rule_name), "a line of a derivation starts with its rule's name"),
            (in_counters, "the counters are three numbers: (b,e,s)"),
            (
                self.wants(Rule::turnstile),
                "expected `⊢` or `|-`, after a context such as `x : [α], y : [α, α]`",
            ),
            (self.expected == [Rule::times], "a number counts copies, as in `[3×α]` or `[3*a]`"),
            (
                is_before_arrow && self.wants(Rule::comma) && self.before.contains(['×', '*']),
                "an arrow after `×` stands in parentheses, as in `[2×([α] → α)]`",
            ),
            (self.wants(Rule::type_), "expected a type, such as `α`, `[α, α]` or `[α] → α`"),
            (
                self.expected == [Rule::multiset],
                "a context gives each variable a multiset, such as `x : [α]`",
            ),
            (self.wants(Rule::multiset), "expected a type after the arrow"),
            (self.wants(Rule::colon) && self.token.is_empty(), "`:` and a type are missing"),
            (
                is_before_arrow && self.text.contains(['⊢', '|']) && !self.wants(Rule::colon),
                "only a multiset can stand before an arrow: write `[α] → α`",
            ),
        ];
        let (_, cause) = causes.into_iter().find(|(holds, _)| *holds)?;
        self.here(cause)
    }

    /// Binders as programming languages write them.
    fn other_binder(&self) -> Explanation {
        let after_names = |text| skip_names(text).trim_start();
        let is_equals =
            |text: &str| text.starts_with(":=") || text.starts_with('=') && !is_arrow(text);
        if self.token == "(" && (self.wants_a_binder() || self.wants(Rule::dot)) {
            let is_annotated = after_names(&self.rest[1..]).starts_with(':');
            return if is_annotated { self.here(NO_ANNOTATIONS) } else { None };
        }
        let starts_binding = last_word(self.before) == "let" || self.before.ends_with(';');
        if !self.token.is_empty()
            && self.token.chars().all(is_name_char)
            && is_equals(after_names(self.rest))
        {
            if starts_binding && self.token.bytes().all(|byte| byte.is_ascii_digit()) {
                return self.here(NO_NUMERALS);
            } else if self.expected == [Rule::equals] {
                return self.here(ONE_NAME);
            }
        }
        if !(is_arrow(self.rest) || self.rest.starts_with(['.', ':'])) || self.wants(Rule::dot) {
            return None;
        }
        let start = self.before.trim_end_matches(|c: char| is_name_char(c) || c == ' ').len();
        let (at, word) = tokens(&self.before[start..])
            .find(|(_, word)| matches!(*word, "fun" | "fn" | "function" | "lambda" | "lam"))?;
        let message =
            format!("`{word}` is only a name here; write `\\x.t` or `λx.t` for a function");
        Some(Diagnostic::error(start + at..start + at + word.len(), message))
    }

    fn other_notation(&self) -> Explanation {
        let opener =
            Brackets::of(&self.text[..self.at() + self.token.len()]).open.pop().map(|(at, _)| at);
        let inside = opener.map_or("", |at| &self.text[at..]);
        let inside = inside.split_inclusive(']').next().unwrap_or_default();
        if let Some(start) = opener
            && inside.starts_with('[')
            && inside.contains('/')
        {
            let message = "`t[u/x]` is used both ways round; write `t[x\\u]` to put `u` for `x`";
            return Some(Diagnostic::error(start..start + inside.len(), message));
        }
        let starts = |markers: &[&str]| markers.iter().any(|marker| self.rest.starts_with(marker));
        let is_second_mark =
            |mark: char| self.before.ends_with(mark) && self.before.len() == self.at();
        self.here(match self.token {
            _ if starts(&["//", "/*", ";;", "{-", "%", "—", "–"]) => {
                "comments start with `--` or `#`"
            }
            ";" if self.before.is_empty() || is_second_mark(';') => {
                "comments start with `--` or `#`"
            }
            "*" if is_second_mark('(') => "comments start with `--` or `#`",
            ":" if starts(&[":="]) => return None,

            ":" if !self.wants(Rule::EOI) || !self.text.contains(['⊢', '|']) => NO_ANNOTATIONS,
            _ if matches!(self.token, "{" | "}") || self.is_at_head_of_braces() => {
                "braces stand only in `t{x\\u}`, which is `t` with `u` put for `x`; group with `( )`"
            }
            "⊢" | "|" if starts(&["⊢", "|-"]) => {
                return self
                    .here_with("this looks like a derivation, and no term", Remedy::CheckIt);
            }
            _ if is_arrow(self.rest) && !self.wants(Rule::name) && self.before.is_empty() => {
                return self
                    .here_with("this looks like a step of a reduction sequence", Remedy::CheckIt);
            }
            _ => return None,
        })
    }

    /// Whether the place is in a `{…}`, before any `\`.
    fn is_at_head_of_braces(&self) -> bool {
        self.before.trim_end_matches(is_name_char).trim_end().ends_with('{')
    }

    fn bad_name(&self) -> Explanation {
        let first = self.token.chars().next()?;
        let shown = visible(self.token);
        if first.is_ascii_digit() && !self.token.bytes().all(|byte| byte.is_ascii_digit()) {
            return self.here(format!("a name cannot start with a digit, as `{shown}` does"));
        }
        if matches!(self.token, "der" | "let" | "in")
            && (self.wants_a_binder() || self.wants(Rule::dot))
        {
            return self.here(format!("`{shown}` is a keyword, and cannot be a variable's name"));
        }
        let is_syntax = "()[]!λ\\.=;,".contains(first)
            || is_arrow(self.rest)
            || [":=", "<-", "←"].iter().any(|sign| self.rest.starts_with(sign));
        let starts_name = first == '_' || first.is_ascii_digit() || pest::unicode::XID_START(first);
        if is_syntax || starts_name {
            return None;
        }
        let shown = visible(&self.token[..first.len_utf8()]);
        let place = if is_name_char(first) { "start" } else { "be part of" };
        self.here(format!("`{shown}` cannot {place} a name: {NAME_RULE}"))
    }

    fn unbalanced(&self) -> Explanation {
        let brackets = Brackets::of(&self.text[..self.at() + self.token.len()]);
        if matches!(self.token, ")" | "]") && brackets.stray.is_some() {
            return brackets.stray;
        }
        let before = Brackets::of(self.before);
        let opener = before.open.last()?;
        let wants_closer = self.wants(Rule::close_paren) || self.wants(Rule::close_bracket);
        let is_past_its_line =
            self.token.is_empty() || self.text[opener.0..self.at()].contains('\n');
        let stays_open = Brackets::of(self.text).open.contains(opener);
        if wants_closer && is_past_its_line && stays_open { before.never_closed() } else { None }
    }

    fn misplaced_equals(&self) -> Explanation {
        if !(self.token == "=" || self.rest.starts_with(":=")) || self.rest.starts_with("=>") {
            return None;
        }
        let defined = self.before.rsplit(['\n', ';']).next().unwrap_or_default();
        if self.before.is_empty()
            || !self.before.contains('=') && defined.contains(['(', 'λ', '\\', '!', '['])
        {
            let message = "`=` makes a definition, and steps are joined by arrows: `→` for one, `→β` \
                           for a β-step, and `→*` for several";
            return self.here_with(message, Remedy::CheckIt);
        }
        let name = last_word(self.before);
        let name_span = self.before.len() - name.len()..self.before.len();
        if name.starts_with(|c: char| c.is_ascii_digit()) {
            return Some(Diagnostic::error(name_span, NO_NUMERALS));
        }
        if matches!(name, "der" | "let" | "in") {
            return Some(Diagnostic::error(
                name_span,
                format!("`{name}` is a keyword, and cannot be defined"),
            ));
        }
        if !(self.wants(Rule::EOI) || self.wants(Rule::in_word) || self.wants(Rule::equals)) {
            return None;
        }
        self.here(if self.before.contains(['=', '\n']) {
            "a new definition needs a `;` before it, or a line of its own that is indented no \
             deeper than the statement above"
        } else {
            ONE_NAME
        })
    }

    fn missing(&self) -> Diagnostic {
        let found = match self.token {
            "" => "but the text ends".to_owned(),
            token => format!("but found `{}`", visible(token)),
        };
        let in_substitution = self.before.ends_with('[');
        let message = match self.token {
            _ if self.wants(Rule::dot) => format!("expected `.` after the binder's name, {found}"),
            _ if self.wants(Rule::becomes) => format!("expected `\\` as in `t[x\\u]`, {found}"),
            _ if self.wants_a_binder() => format!("expected a variable's name after `λ`, {found}"),
            _ if in_substitution => format!("expected a variable's name as in `t[x\\u]`, {found}"),
            "." if self.wants(Rule::name) => "this `.` has no `λ` or `\\` before it".into(),
            "in" if self.wants(Rule::EOI) => "this `in` has no `let` before it".into(),
            "[" if !self.wants(Rule::EOI) => {
                "a substitution follows its term, as in `t[x\\u]`".into()
            }
            _ if is_arrow(self.rest) && self.wants(Rule::EOI) => {
                let message = "in a term, an arrow belongs after a binder's name";
                return Diagnostic::error(self.span(), message).with_remedy(Remedy::CheckIt);
            }
            _ if self.wants(Rule::in_word) => format!("expected `in` to finish the `let`, {found}"),
            _ if self.wants(Rule::close_paren) => format!("expected `)`, {found}"),
            _ if self.wants(Rule::close_bracket) => format!("expected `]`, {found}"),
            _ if self.wants(Rule::close_brace) => format!("expected `}}`, {found}"),
            _ if self.wants(Rule::colon) => format!("expected `:` and a type, {found}"),
            _ if self.wants(Rule::EOI) => format!("expected the statement to end, {found}"),
            _ if self.expected == [Rule::equals] => format!("expected `=`, {found}"),
            _ if self.expected == [Rule::name] => format!("expected a name, {found}"),
            _ if self.expected == [Rule::comma] => format!("expected `,`, {found}"),
            _ => format!("expected a term, {found}"),
        };
        Diagnostic::error(self.span(), message)
    }
}

fn skip_names(text: &str) -> &str {
    text.trim_start_matches(|c: char| is_name_char(c) || c == ' ')
}

fn is_arrow(text: &str) -> bool {
    ["->", "=>", "→"].iter().any(|arrow| text.starts_with(arrow))
}
