//! Answers as people write them, each with the mark that it deserves. The marks are model-labelled.

use super::{exercise, marked};

/// An answer starts with its mark and a `|`, and `⏎` is a line break.
#[track_caller]
pub(super) fn check(task: &str, question: &str, more: &str, answers: &str) {
    let exercise = exercise(task, question, more);
    let mut failures = String::new();
    for row in answers.lines().filter(|row| !row.trim().is_empty()) {
        let (expected, answer) = row.split_once(" | ").unwrap();
        let outcome = marked(&exercise, &answer.replace('⏎', "\n")).outcome;
        if outcome.mark().to_string() != expected.trim() {
            failures += &format!("{row}\n    is {}: {:?}\n", outcome.mark(), outcome.messages());
        }
    }
    assert!(failures.is_empty(), "{question}\n{failures}");
}

#[test]
fn steps_are_read_through_their_dress() {
    check(
        "reduce",
        "I !y",
        "",
        r"
right | Reduction of the identity⏎    I !y⏎    → z[z\!y]⏎    → y
right | I !y⏎→ z[z\!y]   (outermost redex)⏎→ y
right | I !y → z[z\!y]⏎z[z\!y] → y
right | I !y → z[z\!y] → y⏎This is a normal form.
right | I !y = (λz.z) !y → z[z\!y] → y
right | I !y⏎= (λz.z) !y   by definition⏎→ z[z\!y]⏎→ y
right | I !y → z[z\!y] → z{z\y} = y
right | I !y⏎1. → z[z\!y]⏎2. → y
right | Step 1: I !y -> z[z\!y] (dB)⏎Step 2: z[z\!y] -> y (s!)
right | I !y --> z[z\!y] --> y
right | I !y --dB--> z[z\!y] --s!--> y
right | I !y => z[z\!y] => y, which is normal.
right | I !y → dB z[z\!y] → s! y
right | I !y ->(dB) z[z\!y] ->[s!] y
right | I !y ->db z[z\!y] ->S! y
right | I !y →⏎z[z\!y] →⏎y
right | I !y⏎z[z\!y]⏎y
right | I !y⏎  z[z\!y]   by dB⏎  y   by s!
right | → z[z\!y]⏎→ y
right | - I !y → z[z\!y]⏎- z[z\!y] → y
right | `I !y -> z[z\!y] -> y`
right | $I\,!y \to z[z \backslash !y] \to y$
right | We have $I\,!y \to z[z \backslash !y]$ and then $z[z\backslash !y] \to y$.
right | First I !y → z[z\!y] by dB, and then z[z\!y] → y.
right | I !y reduces to z[z\!y], which reduces to y.
right | I !y → z[z\!y] → y⏎So I !y →* y in 2 steps.
right | I !y → z[z\!y] → y⏎Hence I !y → y.
right | I !y → z[z\!y] → y ✓
right | I !y → z[z\!y] → y⏎Normal form: y
right | I !y → z[z\!y] → y⏎(b,e) = (1,1)
right | I !y → z[z\!y] → y⏎b = 1, e = 1
right | t = I !y⏎→ z[z\!y]⏎→ y
right | Recall that I = λz.z.⏎I !y → x[x\!y] → y
right | I = λz.z⏎I !y → x[x\!y] → y
right | I think this is it:⏎I !y → z[z\!y] → y⏎I hope that's right!
right | I !y⏎→ z[z\!y]    z is bound to !y⏎→ y    z is replaced by y
right | I !y⏎→ z[z\!y]  // dB⏎→ y  // s!
right | I !y⏎→ z[z\!y]   (1)⏎→ y   (2)
right | I !y⏎→ z[z\!y] [dB]⏎→ y [s!]
right | I !y⏎→ z[z\!y] - dB rule⏎→ y - substitution
right | I !y⏎The redex is (λz.z) !y.⏎→ z[z\!y]⏎→ y
right | I !y⏎→ (λz.z) !y   (unfolding I)⏎→ z[z\!y]⏎→ y
right | I !y →β y
right | I!y ->b y
right | | 0 | `I !y` | |⏎|---|---|---|⏎| 1 | → `z[z\!y]` | dB |⏎| 2 | → `y` | s! |
right | I !y →β y⏎So the normal form is y.
unreadable | I !y →β y⏎So the normal form is z.
right | I !y → y   (β-reduction)
right | Lösung⏎I !y → z[z\!y] → y⏎Das ist die Normalform.
wrong | I !y →dB !y = z[z\!y] → y
wrong | I !y → y
wrong | I !y →* y
wrong | I !y → … → y
wrong | I !y = y
wrong | I !y → z[z\!y]⏎This is a normal form.
wrong | I !y → z[z\!y] = z
wrong | I !y →s! z[z\!y] → y
wrong | I !y → z[z\!y] → !y   (by s!)
wrong | I !y → z[z\!y] → y⏎y → z
wrong | I !z → x[x\!z] → z
wrong | z[z\!y] → y
wrong | y
wrong | We get I !y → y.
wrong | I !y → z{z\y} = y
unreadable | I !y → z[z\!y] → y bogus
unreadable | I !y → z[z\!y] → y⏎Answer: z
unreadable | I !y → z[z\!y → y
unreadable | It is obvious.
missing | -- later",
    );
}

#[test]
fn an_equals_sign_hides_no_step() {
    check(
        "reduce",
        "K !a !b",
        "",
        r"
wrong | K !a !b → (λy.x)[x\!a] !b → x[y\!b][x\!a] = a
wrong | K !a !b = (λy.a) !b → a[y\!b] → a
wrong | K !a !b → (λy.x)[x\!a] !b → x[y\!b][x\!a] → x[x\!a] = a
wrong | K !a !b → (λy.x)[x\!a] !b → x[y\!b][x\!a] = a[y\!b] → a
wrong | K !a !b → (λy.x)[x\!a] !b →α (λy.a) !b → a[y\!b] → a
right | K !a !b → (λy.x)[x\!a] !b = (λy.a) !b → a[y\!b] = a
right | K !a !b → (λy.x)[x\!a] !b → x[y\!b][x\!a] = x[x\!a] → a",
    );
    check(
        "reduce",
        "(λx.λy.x) y",
        "calculus = 'cbn'",
        r"
right | (λx.λy.x) y →α (λx.λw.x) y →β λw.y
right | (λx.λy.x) y =α (λx.λw.x) y →β (λw.x)[x := y] = λw.y
wrong | (λx.λy.x) y →β λy.y
wrong | (λx.λy.x) y →α (λx.λw.w) y →β λw.w",
    );
    check(
        "reduce",
        "(λx.x x) a",
        "calculus = 'cbn'",
        r"
right | (\x. x x) a -> (x x)[x\a] -> a a
right | (\x -> x x) a ->beta a a
unreadable | (λx.xx) a →β aa
right | names: letters⏎(λx.xx) a →β aa",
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
right | ax_c (0,0,0) x : [n] ⊢ x : n⏎ai_p (0,0,1) ⊢ λx.x : a
right | ---------- ax_c⏎x : [n] |-(0,0,0) x : n⏎---------- ai_p⏎|-(0,0,1) \x.x : a
right | 1. x : [n] ⊢^(0,0,0) x : n   (ax_c)⏎2. ⊢^(0,0,1) λx.x : a   by ai_p from 1⏎It is tight, so b = e = 0.
right | My derivation:⏎(ai_p) (0,0,1) ⊢ λx.x : a⏎    (ax) (0,0,0) x:[n] ⊢ x : n
wrong |   ax_c (0,0,0) x : [n] ⊢ x : n⏎ai_p (0,0,2) ⊢ λx.x : a
wrong | ax_c (0,0,0) x : [n] ⊢ x : n⏎ai_p (0,0,1) ⊢ λx.x : b
wrong | ai_p (0,0,1) ⊢ λx.x : a
right | 1. x : [n] ⊢ x : n   (0,0,0)   by ax_c⏎2. ⊢ λx.x : a   (0,0,1)   by ai_p from 1
wrong | 1. x : [n] ⊢ x : n   (0,0,0)   by ax_c⏎2. ⊢ λx.x : a   (1,0,1)   by ai_p from 1
right | \AxiomC{}⏎\RightLabel{$\mathtt{ax}_c$}⏎\UnaryInfC{$x : [n] \vdash^{(0,0,0)} x : n$}⏎\RightLabel{$ai_p$} \UnaryInfC{$\vdash^{(0,0,1)} \lambda x.x : a$}
right | \infer0[$ax_c$]{x : [n] \vdash^{(0,0,0)} x : n}⏎\infer1[$ai_p$]{\vdash^{(0,0,1)} \lambda x.x : a}
unreadable | ai_x (0,0,1) ⊢ λx.x : a⏎  ax_c (0,0,0) x : [n] ⊢ x : n
wrong | ai_c (0,0,0) ⊢ λx.x : [n] → n⏎  ax_c (0,0,0) x : [n] ⊢ x : n
wrong | abs ⊢ λx.x : [a] → a⏎  ax x : [a] ⊢ x : a
unreadable | (0,0,1) ⊢ λx.x : a⏎  (0,0,0) x : [n] ⊢ x : n
unreadable | It has the type a.",
    );
    check("type", "!y", "", "wrong | bg_p ⊢ !y : b\nright | bg_p (0,0,0) ⊢ !y : b");
    check(
        "derive",
        "⊢ λx.x !x : [[a] → b, a] → b",
        "",
        r"
right | abs ⊢ λx.x !x : [[a] → b, a] → b⏎ app x : [[a] → b, a] ⊢ x !x : b⏎  ax x : [[a] → b] ⊢ x : [a] → b⏎  bg x : [a] ⊢ !x : [a]⏎   ax x : [a] ⊢ x : a
right | Goal: ⊢ λx.x !x : [[a] → b, a] → b⏎(1) x : [a] ⊢ x : a  (ax)⏎(2) x : [a] ⊢ !x : [a]  (bg, 1)⏎(3) x : [[a] → b] ⊢ x : [a] → b  (ax)⏎(4) x : [[a] → b, a] ⊢ x !x : b  (app 3, 2)⏎(5) ⊢ λx.x !x : [[a] → b, a] → b  (abs)
right |                          ------- ax⏎                          x:[a] |- x : a⏎------------------- ax    ------- bg⏎x:[[a]->b] |- x : [a]->b    x:[a] |- !x : [a]⏎------------------------ app⏎x:[[a]->b, a] |- x !x : b⏎-------------- abs⏎|- \x.x !x : [[a]->b, a] -> b
right | Let σ = [a] → b.⏎abs ⊢ λx.x !x : [σ, a] → b⏎ app x : [σ, a] ⊢ x !x : b⏎  ax x : [σ] ⊢ x : σ⏎  bg x : [a] ⊢ !x : [a]⏎   ax x : [a] ⊢ x : a
right | ⊢ λx.x !x : [[a] → b, a] → b⏎ x : [[a] → b, a] ⊢ x !x : b⏎  x : [[a] → b] ⊢ x : [a] → b⏎  x : [a] ⊢ !x : [a]⏎   x : [a] ⊢ x : a
wrong | ⊢ λx.x !x : [[a] → b, a] → b
wrong | abs ⊢ λx.x !x : [[a] → b, a] → b⏎ ? x : [[a] → b, a] ⊢ x !x : b
wrong | ax x : [[a] → b] ⊢ x : [a] → b⏎bg x : [a] ⊢ !x : [a]⏎app x : [[a] → b, a] ⊢ x !x : b⏎abs ⊢ λx.x !x : [[a] → b, a] → b
wrong | ax x : [a] ⊢ x : a",
    );
}

#[test]
fn a_term_is_found_among_the_words() {
    check(
        "inhabit",
        "f : [[] → a] ⊢ ? : a",
        "",
        r"
right | f !y⏎   by definition
right | My answer⏎    f !y
right | t = f !y
right | f !y ??
right | ? = f !y
right | The answer is f !y.
right | f !y   (the argument is never used)
right | f !y, since !y has the type [].
right | f : [[] → a] ⊢ f !y : a
right | f : [[] → a] ⊢ ? : a⏎f !y
right | f !y : a
right | We take f !y because !y has type [].
right | f needs an argument of type [], so any bang will do.⏎f !Ω
right | W = λx.x x⏎f !W
right | f !W where W = λx.x x
right | f⏎   !y
right | f !y or f !z
right | Answer: **f !y**
wrong | f y
wrong | The answer is f y.
wrong | f
wrong | f !y !y   (by app)
unreadable | f y or f !y
unreadable | f !y⏎or maybe f y
unreadable | f y⏎f !y
unreadable | f y = f !y
unreadable | f y⏎No wait, the answer is f !y
unreadable | It is not f !y
unreadable | f !y extra
unreadable | f !(y",
    );
    check(
        "inhabit",
        "⊢ ? : [a] → a",
        "",
        r"
right | I
right | I (the identity)
right | I think it is λx.x
right | The term is I.
unreadable | I don't know
unreadable | I give up",
    );
}

#[test]
fn names_in_an_image_are_images() {
    check("translate", "S", "calculus = 'cbv'", "wrong | S\nright | !S");
    check(
        "translate",
        "I y",
        "calculus = 'cbv'",
        r"
right | I !y
right | (λz.!z) !y
right | I y ↦ I !y
right | (I y)^cbv = I !y
right | \[ (I\,y)^{\mathrm{cbv}} = (\lambda z.!z)\,!y \]
right | cbv(I y) = (λz.!z) !y
right | I y⏎↦ I !y
right | y ↦ !y⏎λz.z ↦ !λz.!z⏎I y ↦ (λz.!z) !y
wrong | I y
wrong | (λz.z) !y
wrong | der(!I) !y",
    );
    check(
        "translate",
        "(λx.x) y",
        "calculus = 'cbn'",
        "right | I !y\nwrong | (λx.x) y\nright | ⟦(λx.x) y⟧ = (λx.x) !y",
    );
}

#[test]
fn counts_are_found_among_the_words() {
    check(
        "count",
        "der(!K) !I !Ω",
        "",
        r"
right | (2,3)
right | 2 3
right | 2, 3
right | b = 2, e = 3
right | e=3 b=2
right | (b,e) = (2,3).
right | (e,b) = (3,2)
right | b = 1 + 1 = 2⏎e = 1 + 1 + 1 = 3
right | Answer: (2, 3), so 5 steps in all.
right | (1,1) + (1,2) = (2,3)
right | der(!K) !I !Ω → K !I !Ω  (0,1)⏎and so on⏎So (2,3)
right | (2,3), not (3,2)
right | Each β is (1,1), so in total we get (2,3).
right | b is 2 and e is 3
right | (b = 2, e = 3)
wrong | (3,2)
wrong | I count b = 2 and e = 2.
unreadable | 5
unreadable | (2,3) or (3,2)
unreadable | b = 2 or b = 3, and e = 3
unreadable | b = 2 or 3, e = 3
unreadable | (2,3,1)
unreadable | (-2,3)
unreadable | 2.3
unreadable | not (2,3)",
    );
}
