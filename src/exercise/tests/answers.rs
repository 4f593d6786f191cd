//! Answers as people write them, each with the mark that the rules give it. The marks are model-labelled.

use super::{LAMBDA, OPTIONS, exercise, marked};

/// A row has its mark, a `|` and the answer, in which `⏎` is a line break. `right?` is an
/// unreadable answer with that proposal, and `unreadable` is one with any or none.
#[track_caller]
fn check(task: &str, question: &str, more: &str, answers: &str) {
    let exercise = exercise(task, question, more);
    let mut failures = String::new();
    for row in answers.lines().filter(|row| !row.trim().is_empty()) {
        let (expected, answer) = row.split_once(" | ").unwrap();
        let marked = marked(&exercise, &answer.replace('⏎', "\n"));
        let found = match &marked.proposal {
            Some((proposal, _)) if expected.ends_with('?') => format!("{}?", proposal.mark()),
            _ => marked.outcome.mark().to_string(),
        };
        if found != expected {
            failures += &format!("{row}\n    is {found}: {:?}\n", marked.outcome.messages());
        }
    }
    assert!(failures.is_empty(), "{question}\n{failures}");
}

#[track_caller]
fn under_lambda(task: &str, question: &str, more: &str, answers: &str) {
    check(task, question, &format!("{LAMBDA}{more}"), answers);
}

#[test]
fn steps_may_have_any_usual_arrow_and_layout() {
    check(
        "reduce",
        "I !y",
        "",
        r"
right | I !y → z[z\!y]⏎z[z\!y] → y
right | I !y = (λz.z) !y → z[z\!y] → y
right | I !y → z[z\!y] → z{z\y} = y
right | I !y⏎1. → z[z\!y]⏎2. → y
right | Step 1: I !y -> z[z\!y] (dB)⏎Step 2: z[z\!y] -> y (s!)
right | I !y --> z[z\!y] --> y
right | I !y --dB--> z[z\!y] --s!--> y
right | I !y => z[z\!y] ⇒ y.
right | I !y ->(dB) z[z\!y] ->[s!] y
right | I !y ->db z[z\!y] ->S! y
right | I !y →⏎z[z\!y] →⏎y
right | I !y⏎  z[z\!y]   (dB)⏎  y   (s!)
right | Answer: → z[z\!y]⏎→ y⏎Normal form.
right | `I !y -> z[z\!y] -> y`
right | $I\,!y \to z[z \backslash !y] \xrightarrow{s!} y$ % done
right | I !y &\to z[z \backslash !y] && \text{(dB)} \\ &\to y \tag{2}
right | \verb|(\z.z) !y -> z[z\!y] -> y|
right | I !y →β y
right | I !y → y   (β)
right | | 0 | `I !y` |⏎|---|---|⏎| 1 | → `z[z\!y]` |⏎| 2 | → `y` |
right | ## Solution⏎I !y →β y  -- → z⏎# → z⏎---
right? | I !y →β y ✓
right? | I !y⏎→ z[z\!y]   (outermost redex)⏎→ y by definition
right? | I think this is it:⏎I !y →β y⏎I hope that's right!
right? | I !y &\to_\beta y && \text{since it is the identity}
right? | I !y → z[z\!y] → y⏎I !y →* y
wrong? | I !y → y because it is the identity
wrong | I !y → y
wrong | I !y →* y
wrong | I !y = y
wrong | I !y =β y
wrong | I !y → z[z\!y]⏎normal form
wrong | I !y →β y⏎no normal form
wrong | I !y →s! z[z\!y] → y
wrong | I !y → z[z\!y] (s!)⏎→ y
wrong | I !y → z[z\!y] → y⏎y → y
wrong | z[z\!y] → y
wrong | y
wrong | normal form
unreadable | I !y →dB z[z\!y] (s!)⏎→ y
unreadable | I !y (dB)⏎z[z\!y]⏎y
unreadable | I !z → x[x\!z] → z
unreadable | I !y → z[z\!y → y
unreadable | I !y →1 z[z\!y] →2 y
unreadable | I !y 7→ z[z\!y] 7→ y
unreadable | I !y →β y   (1)
unreadable | I !y →β y⏎normal form⏎y
unreadable | I !y →β y --done
unreadable | none
missing | -- later",
    );
}

#[test]
fn no_remark_hides_a_false_claim() {
    under_lambda("reduce", "I (a b)", "", "wrong? | I (a b) → a b⏎→ b   (error-free)");
    under_lambda(
        "reduce",
        "Ω",
        "",
        "
unreadable | Ω → Ω⏎Nothing changes, so this is the normal form.
wrong | Ω → Ω⏎normal form
right | Ω → Ω⏎no normal form
right? | Ω → Ω → ...
wrong | Ω⏎Ω
wrong | Ω = Ω
wrong | no normal form",
    );
    under_lambda(
        "reduce",
        "K y z",
        "",
        "
right? | K y z → (λw.y) z → y⏎Donc la forme normale est z.
right? | K y z → (λw.y) z → y⏎So the normal form is z.",
    );
    under_lambda(
        "reduce",
        "K I Ω",
        "strategy = 'value'",
        "
right | K I Ω → (λy.I) Ω → (λy.I) Ω
wrong | K I Ω → (λy.I) Ω → (λy.I) Ω⏎no normal form
wrong | K I Ω → (λy.I) Ω
wrong | K I Ω → (λy.I) Ω → I",
    );
}

#[test]
fn an_equals_sign_is_one_step_under_lambda_alone() {
    under_lambda(
        "reduce",
        "K a b",
        "",
        r"
right | K a b = (λy.a) b = a
right | K a b =β (λy.a) b =β a
right | = (λx.λy.x) a b (α)⏎= (λy.a) b (β)⏎= a
right | \author{A}\pagestyle{empty}⏎\section{Answer}⏎$K\,a\,b$ \newline $\to (\lambda y.a)\,b$ \newline $\to a$
wrong | K a b = a
wrong | K a b =β a
wrong | K a b ≡ (λy.a) b ≡ a
wrong | K a b →α (λy.a) b → a
wrong | K a b = (λx.λy.x) a b (β)⏎→ (λy.a) b → a",
    );
    under_lambda(
        "reduce",
        "(λu.λv.u v) v",
        "",
        "right | (λu.λv.u v) v⏎(λu.λw.u w) v⏎λw.v w\nwrong | → λv.v v",
    );
    check(
        "reduce",
        "K !a !b",
        "",
        r"
wrong | K !a !b → (λy.x)[x\!a] !b → x[y\!b][x\!a] = a
wrong | K !a !b = (λy.a) !b → a[y\!b] → a
wrong | K !a !b → (λy.x)[x\!a] !b →α (λy.a) !b → a[y\!b] → a
right | K !a !b → (λy.x)[x\!a] !b = (λy.a) !b → a[y\!b] = a",
    );
    check(
        "reduce",
        "(λx.λy.x) y",
        "calculus = 'cbn'",
        r"
right | (λx.λy.x) y =α (λx.λw.x) y →β (λw.x)[x := y] = λw.y
right | → (λw.x)[x\y] (dB)⏎→ λw.y (s)
wrong | (λx.λy.x) y →β λy.y",
    );
}

#[test]
fn other_notations_are_read_as_ours() {
    under_lambda(
        "reduce",
        "(λx.λy.x y) y z",
        "",
        r"
right | (lambda x. lambda y. x y) y z -> (lambda w. y w) z -> y z
right | (fun x -> fun y -> x y) y z => (fun w -> y w) z => y z
right | (ƛx·ƛy·x y) y z →ß (ƛw.y w) z →β(y z)
right | (λx.λy.x y) y z → (λy.x y)[y/x] z = (λw.y w) z → y z
right | (λx.λy.x y) y z → [x ↦ y](λy.x y) z = (λw.y w) z → [z/w](y w) = y z
right | names: letters⏎(λxy.xy)yz → (λw.yw)z → yz
unreadable | → (λw.yw) z → yz",
    );
    under_lambda("reduce", "(λx.b) a", "", "wrong | (λx.b) a →a b");
    under_lambda("reduce", "(λx.f) n", "", "wrong | (λx.f) n →n f");
}

#[test]
fn a_strategy_is_followed_to_where_it_stops() {
    under_lambda(
        "reduce",
        "(λx.x x) ((λy.y) z)",
        "strategy = 'applicative'\nletters = true",
        r"
right | →β (\x.xx) z⏎→β zz
right | → (λx.x x) (y[y := z]) = (λx.x x) z → z z
wrong | → (λy.y) z ((λy.y) z) → z ((λy.y) z) → z z
wrong | → (λx.x x) z",
    );
    under_lambda(
        "reduce",
        "(λx.f x) (I y)",
        "strategy = 'name'",
        "right | → f (I y)\nwrong | → f (I y) → f y\nwrong | → f (I y)⏎normal form",
    );
    under_lambda(
        "reduce",
        "(λx.f x x) (I y)",
        "within = 2",
        "right | → (λx.f x x) y → f y y\nwrong | → f (I y) (I y) → f y (I y) → f y y",
    );
}

#[test]
fn a_second_chain_starts_from_the_question() {
    under_lambda(
        "show",
        "K a (I b) == I a",
        "",
        "
right | K a (I b) → (λy.a) (I b) → a⏎I a → a
right | K a (I b) = (λy.a) (I b) = a = I a
right | I a =β a =β (λy.a) (I b) =β K a (I b)
wrong | K a (I b) = a = I a
wrong | K a (I b) → (λy.a) (I b) → a → I a
right | I a⏎a⏎K a (I b)⏎(λy.a) (I b)⏎a
right | K a (I b) == I a⏎K a (I b) → (λy.a) (I b) → a⏎I a → a
wrong | K a (I b) → (λy.a) (I b) → a
wrong | K a (I b) →* a⏎I a → a
right | K a (I b) → (λy.a) (I b) → a = I a
wrong | K a (I b) == I a
unreadable | K a (I b) → (λy.a) (I b) → a      I a → a
unreadable | K a (I b) &\\to (λy.a) (I b) & I a &\\to a \\\\ &\\to a
unreadable | $K a (I b) \\to (λy.a) (I b) \\to a \\qquad I a \\to a$
unreadable | <table><tr><td>K a (I b) → (λy.a) (I b) → a<td>I a → a</table>
right | K a (I b) &\\to (λy.a) (I b) \\\\ &\\to a \\\\ I a &\\to a
right | K a (I b) → (λy.a) (I b) → a⏎I a → a⏎K a (I b) = I a
right | I a = K a (I b)⏎K a (I b) → (λy.a) (I b) → a⏎I a → a
right? | K a (I b) → (λy.a) (I b) → a⏎I a → a⏎⇒ K a (I b) = I a
right? | K a (I b) → (λy.a) (I b) → a⏎I a → a⏎$\\Rightarrow a$
wrong | K a (I b) = I a
wrong | K a (I b) = I a⏎I a → a
unreadable | Left: K a (I b) → (λy.a) (I b) → a⏎Right: I a → a",
    );
    under_lambda(
        "count",
        "K a b",
        "",
        "unreadable | $- 2$\nunreadable | \\[ -\\,2 \\]\nright | - $2$",
    );
    under_lambda("show", "K a b == a", "", "right | K a b⏎(λy.a) b⏎a\nwrong | K a b⏎a");
    under_lambda("show", "Y g == g (Y g)", "", "wrong | Y g ->* g (Y g)");
    under_lambda(
        "meet",
        "(λx.f x) (I a)",
        "",
        "
right | → f (I a) → f a⏎(λx.f x) (I a) → (λx.f x) a → f a
wrong | → f (I a) → f a⏎(λx.f x) (I a) → f (I a) → f a
wrong | → f (I a) → f a⏎(λx.f x) (I a) → (λx.f x) a",
    );
}

#[test]
fn a_term_never_runs_across_a_column() {
    under_lambda(
        "reduce",
        "(λx.λy.x y) y z",
        "",
        r"
right | <table><tr><td>1<td>(λx.λy.x y) y z<tr><td>2</td> <td>(λw.y w) z<tr><td>3<td>y z</table>
unreadable | 1 & (\lambda x.\lambda y.x y) y z \\ 2 & \to (\lambda w.y w) z \\ 3 & \to y z
right? | → (λw.y w) z     [x := z]⏎→ y z
unreadable | 0 (λx.λy.x y) y z⏎1 (λw.y w) z⏎2 y z
unreadable | (λxy.x y) y z → (λw.y w) z → y z",
    );
    under_lambda(
        "redexes",
        "I x (I y)",
        "",
        "
right | $I x$, $I y$
unreadable | $I x$ $I y$
unreadable | `I x` `I y`",
    );
}

#[test]
fn a_number_stands_alone() {
    under_lambda(
        "count",
        "K a b",
        "",
        r"
right | 2
right | Answer: **2 steps**.
right | ~~3~~ 2
right | \sout{3} $2$
right | b = 2, e = 0
right? | 2 (one for each argument)
wrong | 3
wrong | none
wrong | (2,1)
unreadable | 2^10
unreadable | 2**3**
unreadable | 2,000
unreadable | -2
unreadable | 2 × 3
unreadable | 2%
unreadable | See page 2
unreadable | 2⏎3
unreadable | 2.5
unreadable | none⏎2",
    );
    under_lambda(
        "count",
        "Y f",
        "",
        "right | None.\nright? | none, it grows\nwrong | 1\nunreadable | It loops.",
    );
    check(
        "number",
        "?",
        "right = 1024",
        "right | 1024\nunreadable | 1,024\nunreadable | 1 024\nunreadable | (1024,0)",
    );
    check(
        "count",
        "der(!K) !I !Ω",
        "",
        "
right | (2,3)
right | b = 2, e = 3
right | e=3⏎b=2
right | (b,e) = (2, 3).
wrong | (3,2)
unreadable | 5
unreadable | 2,3
unreadable | (e,b) = (2,3)
unreadable | (2,3) or so
unreadable | b = 2, e = 3, b = 4
unreadable | (2,3,1)",
    );
}

#[test]
fn a_list_has_commas_or_line_breaks() {
    under_lambda(
        "free",
        "λx.x y z",
        "",
        r"
right | y, z
right | FV(t) = {z, y}
right | FV(λx.x y z) = {y,⏎z}
right | - y⏎- z
right | $\{y, z\}$
wrong | x, y, z
wrong | y
wrong | {}
wrong | none
unreadable | y z
unreadable | y, z; x
unreadable | y, z⏎x es libre también
unreadable | y, z, q
unreadable | {y}⏎{z}
unreadable | {y, z
unreadable | FV(y z x) = {y, z}
unreadable | FV(t) =",
    );
    under_lambda("free", "λx.I x", "", "right | none\nright | {}\nright | ∅\nwrong | x\nwrong | I");
    under_lambda(
        "redexes",
        "x (I z)",
        "",
        "right | \\{ I z \\}\nright | (λa.a) z\nwrong | I z, z\nwrong | none\nunreadable | I z → z",
    );
    check(
        "redexes",
        "(λx.der !x) !y",
        "",
        "right | dB d!\nright | {d!, db}\nwrong | dB\nwrong | none\nunreadable | dB and d!\nunreadable | dB d! sv",
    );
    check(
        "choose",
        "?",
        &format!("{OPTIONS}right = [1]"),
        "
right | a
right | (A)
wrong | a, d
wrong | a⏎b)
wrong | none
wrong? | a, d – no redex
unreadable | λxy
unreadable | a-d
unreadable | a (and b)
unreadable | a b
unreadable | a, e",
    );
    check(
        "explain",
        "Why?",
        "",
        "by-hand | Because → ( it is so\nby-hand | # of steps differs\nmissing | -- | Why?",
    );
}

#[test]
fn a_term_or_a_type_stands_alone() {
    check(
        "inhabit",
        "f : [[] → a] ⊢ ? : a",
        "",
        "
right | t = f !y
right | Answer:⏎**f !_**
right | f⏎   !y
right? | f !y   (the argument is never used)
wrong | f y
unreadable | f !yy
unreadable | f y⏎f !y
unreadable | f = f !y
unreadable | f !(y",
    );
    check("translate", "S", "calculus = 'cbv'", "wrong | S\nright | !S");
    check(
        "translate",
        "I y",
        "calculus = 'cbv'",
        "right | I !y\nright | (λz.!z) !y\nwrong | (λz.z) !y\nwrong | der(!I) !y",
    );
    check(
        "step",
        "(λx.f x) !y",
        "",
        "right | (f x)[x\\!y]\nunreadable | (f x)[x := !y]\nunreadable | (f x)[!y/x]\nwrong | f y",
    );
    check(
        "fill",
        "x : [[a] → b] ⊢ x : [a] → b",
        "",
        "right | [a] -> b\nright | σ = [a] → b\nwrong | b\nunreadable | obvious\nunreadable | [a] → b surely",
    );
    let garbled = marked(&exercise("step", "I (λx.x)", LAMBDA), "Î»x.x").outcome.reason();
    assert!(garbled.contains("wrong encoding"), "{garbled}");
}

#[test]
fn a_term_is_rewritten_in_the_form_that_is_asked() {
    under_lambda(
        "rewrite",
        "λx y.x y (y x)",
        "form = 'parenthesised'\nletters = true",
        "
right | (λx.(λy.((x y) (y x))))
right | λx.(λy.((xy)(yx)))
wrong | λx y.((x y) (y x))
wrong | λx.(λy.(x y) (y x))
wrong | λx.(λy.(x (y (y x))))",
    );
    under_lambda(
        "rewrite",
        "((λx.(x x)) ((f a) (λy.y)))",
        "form = 'minimal'",
        "
right | (λx.x x) (f a (λy.y))
right | t = (λx.x x) (f a λy.y)
wrong | (λx.x x) ((f a) (λy.y))
wrong | λx.x x (f a (λy.y))
wrong | Δ (f a I)",
    );
    under_lambda(
        "rewrite",
        "(λx.x y) (λy.λx.y x)",
        "form = 'renamed'",
        "right | (λx.x y) (λu.λv.u v)\nwrong | (λx.x y) (λu.λx.u x)",
    );
    under_lambda(
        "rewrite",
        "(λy.x y)[x := y]",
        "form = 'substituted'",
        "right | λz.y z\nwrong | λy.y y\nwrong | (λz.x z)[x := y]",
    );
}

#[test]
fn a_written_term_is_run_on_its_tests() {
    let xor = "tests = ['Xor True True == False', 'Xor True False == True', 'Xor False True == True']\nsolution = 'λp q.p (Not q) q'";
    under_lambda(
        "write",
        "Xor",
        xor,
        r"
right | λa b.a (b False True) b
right | Xor := \a b. If a (Not b) b
right | xor p q = p (Not q) q
right | Neg = λp.p False True⏎Xor = λa b.⏎  a (Neg b) b
right | Neg = λp.p False True⏎λa b.a (Neg b) b
right? | Xor = λa b.a (Not b) b⏎Check: Xor True True = False
unreadable | Xor = λa b.a (Not b) b⏎Xor True True = False
unreadable | Xor = λp q.p (flip over) q
unreadable | Xor = λa b.a (Not b) b⏎Xor = Or
unreadable | Neg = λa b.a (Not b) b
wrong | Or
wrong | Xor = λa b.Xor b a
wrong | λa b.Ω
wrong | False = True⏎Xor = λa b.True",
    );
    let failing =
        marked(&exercise("write", "Xor", &format!("{LAMBDA}{xor}")), "Or").outcome.reason();
    assert!(
        failing.contains("Xor True True == False") && failing.contains("λa.λb.a, also called"),
        "{failing}"
    );
    under_lambda(
        "write",
        "And",
        "tests = ['And True x == x', 'And False x == False']\nsolution = 'λp q.p q False'",
        "right | And = λp q.p q p\nwrong | And\nwrong | λp q.p x False",
    );
    under_lambda(
        "write",
        "Half",
        "tests = ['Half 4 == 2']\nsolution = 'λn.2'\nwithin = 3",
        "right | K 2\nwrong | λn.Pred (Pred n)",
    );
    let sum = "rec Sum = λn.IsZero n 0 (Plus n (Sum (Pred n)))";
    under_lambda(
        "write",
        "Sum",
        &format!("tests = ['Sum 3 == 6']\nsolution = '{sum}'"),
        &format!("right | {sum}\nwrong | rec Sum = λn.Plus n (Sum n)"),
    );
}

#[test]
fn a_derivation_may_stand_as_on_paper() {
    check(
        "type",
        "λx.x",
        "",
        r"
right | ai_p (0,0,1) ⊢ λx.x : a⏎  ax_c (0,0,0) x : [n] ⊢ x : n
right |   ax_c (0,0,0) x : [n] ⊢ x : n⏎ai_p (0,0,1) ⊢ λx.x : a
right | ---------- ax_c⏎x : [n] |-(0,0,0) x : n⏎---------- ai_p⏎|-(0,0,1) \x.x : a
right | 1. x : [n] ⊢^(0,0,0) x : n   (ax_c)⏎2. ⊢^(0,0,1) λx.x : a   by ai_p from 1
right | (ai_p) (0,0,1) ⊢ λx.x : a⏎    (ax) (0,0,0) z:[n] ⊢ z : n
right | 1. x : [n] ⊢ x : n   (0,0,0)   by ax_c⏎2. ⊢ λx.x : a   (0,0,1)   by ai_p from 1
right | \AxiomC{}⏎\RightLabel{$\mathtt{ax}_c$}⏎\UnaryInfC{$x : [n] \vdash^{(0,0,0)} x : n$}⏎\RightLabel{$ai_p$} \UnaryInfC{$\vdash^{(0,0,1)} \lambda x.x : a$}
right | \begin{prooftree}\infer0[$ax_c$]{x : [n] \vdash^{(0,0,0)} x : n}⏎\infer1[$ai_p$]{\vdash^{(0,0,1)} \lambda x.x : a}\end{prooftree}
wrong | 1. x : [n] ⊢^(0,0,0) x : n   (ax_c)⏎2. ⊢^(0,0,1) λx.x : a   by ai_p from 2
wrong |   ax_c (0,0,0) x : [n] ⊢ x : n⏎ai_p (0,0,2) ⊢ λx.x : a
wrong | ai_p ⊢ λx.x : a⏎  ax_c x : [n] ⊢ x : n
wrong | ai_p (0,0,1) ⊢ λx.x : a
wrong | ai_c (0,0,0) ⊢ λx.x : [n] → n⏎  ax_c (0,0,0) x : [n] ⊢ x : n
wrong | abs ⊢ λx.x : [a] → a⏎  ax x : [a] ⊢ x : a
wrong | ax_c x : [n] ⊢ x : n⏎ax_c x : [a] ⊢ x : b⏎ai_p (0,0,1) ⊢ λx.x : a
wrong | none
undecided | ai_p (0,0,1) ⊢ λx.x : a⏎  ax_c x : [n] ⊢ 333333333333333333333333333 x : n
unreadable | ai_x (0,0,1) ⊢ λx.x : a⏎  ax_c (0,0,0) x : [n] ⊢ x : n
unreadable | (0,0,1) ⊢ λx.x : a⏎  (0,0,0) x : [n] ⊢ x : n
unreadable | ai_p (0,0,1) ⊢ λx.x : a⏎  ax_c x : [n] ⊢ x obviously : n
right? | ai_p (0,0,1) ⊢ λx.x : a⏎  ax_c x : [n] ⊢ x : n⏎It is tight.",
    );
    check(
        "derive",
        "⊢ λx.x !x : [[a] → b, a] → b",
        "",
        r"
right | abs ⊢ λx.x !x : [[a] → b, a] → b⏎ app {x : [[a] → b, a]} ⊢_U x !x : b⏎  bg x : [a] ⊢ !x : [a]⏎   ax x : [a] ⊢ x : a⏎  ax: x : [[a] → b] ⊢ x : [a] → b
right | (1) x : [a] ⊢ x : a  (ax)⏎(2) x : [a] ⊢ !x : [a]  (bg, 1)⏎(3) x : [[a] → b] ⊢ x : [a] → b  [ax]⏎(4) x : [[a] → b, a] ⊢ x !x : b  (app 3, 2)⏎(5) ⊢ λx.x !x : [[a] → b, a] → b  (abs)
right |                          ------- ax⏎                          x:[a] |- x : a⏎------------------- ax    ------- bg⏎x:[[a]->b] |- x : [a]->b    x:[a] |- !x : [a]⏎------------------------ app⏎x:[[a]->b, a] |- x !x : b⏎-------------- abs⏎|- \x.x !x : [[a]->b, a] -> b
right | ⊢ λx.x !x : [[a] → b, a] → b⏎ x : [[a] → b, a] ⊢ x !x : b⏎  x : [[a] → b] ⊢ x : [a] → b⏎  x : [a] ⊢ !x : [a]⏎   x : [a] ⊢ x : a
wrong | ⊢ λx.x !x : [[a] → b, a] → b
wrong | abs ⊢ λx.x !x : [[a] → b, a] → b⏎ ? x : [[a] → b, a] ⊢ x !x : b
wrong | ax x : [a] ⊢ x : a",
    );
    check("type", "der I", "", "right | none\nwrong | dr_p (0,0,1) ⊢ der I : n");
    check("derive", "x : [a, a] ⊢ x : a", "", "right | none\nwrong | ax x : [a, a] ⊢ x : a");
}
