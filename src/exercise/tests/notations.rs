//! Answers in other notations and layouts. None is wrong for how it is written. The marks are model-labelled.

use super::answers::check;
use super::{LAMBDA, exercise, mark, marked};
use crate::check::Mistake;
use crate::exercise::Mark;

#[test]
fn other_signs_are_read_as_ours() {
    check(
        "reduce",
        "(λx.λy.x y) y z",
        LAMBDA,
        r"
right | (lambda x. lambda y. x y) y z -> (lambda w. y w) z -> y z
right | (Lx.Ly.x y) y z -> (Lw.y w) z -> y z
right | (fun x -> fun y -> x y) y z => (fun w -> y w) z => y z
right | (ƛx.ƛy.x y) y z →ß (ƛw.y w) z →ß y z
right | (/x./y.x y) y z -b-> (/w.y w) z -b-> y z
right | (λx·λy·x y) y z ▷1β (λw·y w) z ▷1β y z ↛
right | (λx.λy.x y) y z →1 (λw.y w) z →2 y z
right | (λx.λy.x y) y z =β (λw.y w) z =β y z
right | (λx.λy.x y) y z → (λy.x y)[y/x] z = (λw.y w) z → y z
right | (λx.λy.x y) y z → [x ↦ y](λy.x y) z = (λw.y w) z → [z/w](y w) = y z
right | Write D for λx.λy.x y.⏎D y z → (λw.y w) z → y z
right | Let M be λx.λy.x y⏎M y z → (λw.y w) z → y z⏎∴ y z
wrong | (lambda x. lambda y. x y) y z -> (lambda y. y y) z -> z z
wrong | (λx.λy.x y) y z →2 y z
wrong | (λx.λy.x y) y z =β y z
unreadable | (λx.λy.x y) y z → (λy.x y)[x/y] z = (λw.y w) z → y z",
    );
    check("reduce", "I !y", "", "wrong | I !y =β y");
    check("show", "I 1 == 1", LAMBDA, "right | LHS = I 1 → λf.λx.f x⏎RHS = 1 = λf.λx.f x");
    check(
        "show",
        "K a b == a",
        LAMBDA,
        "right | LHS = K a b → (λy.a) b → a = RHS\nwrong | LHS → (λy.a) b = RHS",
    );
    check(
        "derive",
        "f : [[] → a], y : [b] ⊢ f !y : a",
        "",
        "wrong | app {f : [[] → a], y : [b]} ⊢U f !y : a⏎ ax f : [[] → a] ⊢U f : [] → a⏎ bg ⊢U !y : []",
    );
    check(
        "derive",
        "f : [[b] → a], y : [b] ⊢ f !y : a",
        "",
        "right | app {f : [[b] → a] + y : [b]} ⊢_U f !y : a⏎ ax f : [[b] → a] ⊢U f : [b] → a⏎ bg y : [b] ⊢U !y : [b]⏎  ax y : [b] ⊢U y : b",
    );
}

#[test]
fn remarks_between_the_steps_are_no_steps() {
    check(
        "reduce",
        "(λx.x x) (I z)",
        LAMBDA,
        "
right | (λx.x x) (I z)⏎   redex: I z⏎→ (λx.x x) z⏎   redex: (λx.x x) z⏎→ z z
right | First rename x to w.⏎Then (λw.w w) (I z) → (λw.w w) z → z z.
right | (λx.x x) (I z)⏎         ^^^^^⏎→ (λx.x x) z: inner redex⏎→ z z     x := z
right | a) (λx.x x) (I z)⏎b) → (λx.x x) z   [z := z]⏎c) → z z   [x := z]
right | (λx.x x) (I z)⏎→ (λx.x x) z    z ↦ z⏎→ z z    x ↦ z
right | Step 1: (λx.x x) z⏎Step 2: z z
wrong | Step 1: (λx.x x) z⏎Step 2: z
wrong | z z
right | Path A: (λx.x x) (I z) →v (λx.x x) z →βv z z I think
right | Solution⏎========⏎(λx.x x) (I z) → (λx.x x) z → z z 🙂⏎31/12/2026
right | *Solution.* (λx.x x) (I z) → (λx.x x) z  I vanishes⏎→ z z
right | Recall I = λz.z.⏎(λx.x x) (I z) → (λx.x x) z → z z → done
wrong | (λx.x x) (I z)⏎   redex: I z⏎→ z z
unreadable | We apply I to z, and get (λx.x x) z. Then we pass z to x.
unreadable | (λx.x x) (I z) → (λx.x x) z → obvious",
    );
    let endless = ["etc", "∞", "⋯"].map(|end| format!("right | Ω → Ω → {end}")).join("\n");
    check("reduce", "Ω", LAMBDA, &endless);
}

#[test]
fn an_answer_with_a_name_that_nobody_gave_is_not_called_wrong() {
    check(
        "reduce",
        "(λx.x x) (I z)",
        LAMBDA,
        "
unreadable | D (I z) → D z → z z
unreadable | (λx.x x) (_I z_) → _(λx.x x) z_ → z z
wrong | (λx.x x) (I z) → (λx.x x) w → w w",
    );
    check("type", "!y", "", "unreadable | bg_p (0+0,0,0) ⊢ !y : b");
    let inhabit = exercise("inhabit", "f : [[a] → a], y : [a] ⊢ ? : a", "");
    assert!(marked(&inhabit, "f !(Id y)").outcome.reason().contains("`Id` is not defined"));
}

#[test]
fn a_list_may_have_any_layout() {
    check(
        "free",
        "λx.x y (λy.z y) w",
        LAMBDA,
        "
right | y⏎z⏎w
right | - y⏎- z⏎- w
right | [y, z, w]
right | y (the first one), z and w
right | z, w and y are free (x is bound)
right | z, w, y (x is bound)
right | {z, w, y} [x isn't]
right | y (y occurs bound too), z, w
wrong | z, w (x and y are bound)
wrong | y⏎z
wrong | x⏎y⏎z⏎w",
    );
    check(
        "choose",
        "Which?",
        "options = ['one', 'two', 'three']\nright = [1, 3]",
        "
right | a) yes b) no c) yes
right | a yes, b no, c yes
right | (a) true; (b) false; (c) true
right | a: right  b: wrong  c: right
right | a) one c) three
right | all but b
right | ac
right | (a) and (c). One is odd, so (a) is fine, but in (b) it is even.
unreadable | (a) is odd, and so is (c)
wrong | a) yes b) yes⏎c) yes
wrong | a) yes b) no c) no
wrong | all of them
unreadable | a/c",
    );
    check(
        "redexes",
        "(λx.(λy.y) x) (I w)",
        LAMBDA,
        "
right | the whole term, (λy.y) x, I w
right | 1. the whole term (λx.(λy.y) x) (I w)⏎2. (λy.y) x⏎3. I w
wrong | the whole term and I w",
    );
}

#[test]
fn a_term_that_touches_its_arrow_is_not_dropped_as_a_label() {
    for (question, answers) in [
        (
            "(λx.b) a",
            "unreadable | (λx.b) a →a b\nunreadable | (λx.b) a ->a b\nright | (λx.b) a →v b",
        ),
        ("(λx.f) n", "unreadable | (λx.f) n →n f\nwrong | (λx.f) n → n f\nright | (λx.f) n →1 f"),
        ("(λx.f) 2", "unreadable | (λx.f) 2 →2 f\nright | (λx.f) 2 →1 f"),
        ("(λx.x b) h", "right | (λx.x b) h →h b"),
        ("(λn.n) y", "right | (λn.n) y →n y"),
    ] {
        check("reduce", question, LAMBDA, answers);
    }
}

#[test]
fn sentences_may_say_which_variables_are_free() {
    check("free", "(λx.x y (λy.y z)) (λw.x w)", LAMBDA, "
right | On the left x is bound, the first y is free, and z is free. On the right x is free.⏎So FV = {x, y, z}.
right | x is free.⏎y is free.⏎z is free.
right | y and z are free on the left.⏎x is free on the right.⏎x, y, z
right | z occurs free⏎The free variables are x, y and z.
right | x, y, z⏎x is free because its λ is on the other side.
wrong | x is free.⏎y is free.
wrong | y is free, and z is free.⏎FV = {y, z}
wrong | x is free.⏎y is free.⏎z is free.⏎w is free.
unreadable | On the left x is bound, the first y is free, and z is free. On the right x is free.
unreadable | x, y and z are free, and the last w is free.
unreadable | w is free.⏎{x, y, z}
unreadable | x is free.⏎y and z are free.⏎{x, y, z, w}⏎{x, y, z}");
}

#[test]
fn a_step_that_is_called_a_mistake_is_not_held_against_its_critic() {
    for letters in ["", "letters = true"] {
        check("reduce", "(λx.λy.x y) y z", &format!("{LAMBDA}{letters}"), "
right | The mistake is in the first step: (λx.λy.x y) y z → (λy.y y) z captures the free y.⏎(λx.λy.x y) y z → (λv.y v) z → y z
right | Wrong: (λx.λy.x y) y z → (λy.y y) z⏎Right: (λx.λy.x y) y z → (λv.y v) z → y z
right | (λx.λy.x y) y z → (λy.y y) z would be wrong.⏎(λx.λy.x y) y z → (λv.y v) z → y z
right | Without the mistake: (λx.λy.x y) y z → (λv.y v) z → y z
right | (λx.λy.x y) y z → (λv.y v) z avoids the capture⏎→ y z
right | (λx.λy.x y) y z → (λv.y v) z⏎→ y z erasing the binder
wrong | Wrong: (λx.λy.x y) y z → (λy.y y) z → z z
wrong | (λx.λy.x y) y z → (λy.y y) z may be wrong⏎→ z z
wrong | (λx.λy.x y) y z → (λv.y v) z⏎→ z z   (sorry if this is wrong)
wrong | (λx.λy.x y) y z → (λy.y y) z captures the free y⏎(λx.λy.x y) y z → (λv.y v) z → y z");
    }
}

#[test]
fn a_doubt_or_an_apology_does_not_take_a_false_step_back() {
    for remark in [
        "sorry if this is wrong",
        "may be wrong",
        "perhaps a mistake",
        "I hope this isn't wrong",
        "no error here",
        "this is not wrong",
    ] {
        check("reduce", "I (a b)", LAMBDA, &format!("wrong | I (a b) → a b⏎→ b   ({remark})"));
    }
    check("reduce", "I (a b)", LAMBDA, "right | I (a b) → a b   (sorry if this is wrong)");
}

#[test]
fn the_variable_a_is_told_from_the_article() {
    for question in ["λx.x y (λa.a)", "λx.x y a"] {
        check("free", question, LAMBDA, "unreadable | y is free, and the last a is free");
    }
    check(
        "free",
        "λx.x y",
        LAMBDA,
        "right | y is free, since a variable is free unless a λ has its name",
    );
}

#[test]
fn a_leap_between_the_sides_of_an_equation_is_named() {
    for answer in ["Succ 1 →* 2", "Succ 1 → λf.λx.f (1 f x) →* 2"] {
        let outcome = marked(&exercise("show", "Succ 1 == 2", LAMBDA), answer).outcome;
        assert_eq!(outcome.reason(), Mistake::NotSingleSteps.reason(), "{answer}");
    }
}

#[test]
fn a_second_path_may_leave_out_its_start() {
    check(
        "meet",
        "(λx.f x) (I a)",
        LAMBDA,
        "
right | outer: -> f (I a) -> f a⏎inner: -> (λx.f x) a -> f a
right | Path one⏎→ f (I a)⏎→ f a⏎Path two⏎→ (λx.f x) a⏎→ f a
right | → f (I a) → f a⏎→ (λx.f x) a → f a
right | a) → f (I a) → f a⏎b) → (λx.f x) a → f a
right | (λx.f x) (I a) → f (I a) → f a⏎or else: → (λx.f x) a → f a
wrong | outer: -> f (I a) -> f a⏎inner: -> f (I a) -> f a
wrong | outer: -> f (I a) -> f a⏎inner: -> f a
wrong | outer: -> f (I a) -> f a⏎inner: -> (λx.f x) a",
    );
    check(
        "reduce",
        "I (I (I a))",
        LAMBDA,
        "
right | → I (I a)⏎Next the outer one⏎→ I a → a
wrong | first: → I (I a)⏎then: → a",
    );
}

#[test]
fn the_other_side_may_be_reduced_backwards() {
    check(
        "show",
        "I (I a) == K a b",
        LAMBDA,
        "
right | I (I a) -> I a -> a <- (λy.a) b <- K a b
right | I (I a) → I a → a ← (λy.a) b ← K a b
right | I (I a) -> I a -> a⏎<- (λy.a) b⏎<- K a b
wrong | I (I a) -> I a -> a <- K a b
wrong | I (I a) -> I a -> a <- (λy.a) b",
    );
}

#[test]
fn a_leap_is_wrong_without_a_search_for_its_steps() {
    check(
        "show",
        "Y g == g (Y g)",
        LAMBDA,
        "wrong | Y g ->* g (Y g) because Y is the fixed point combinator",
    );
    check("reduce", "K a (Y g)", LAMBDA, "wrong | K a (Y g) →* b");
    check("meet", "I (Y g)", LAMBDA, "wrong | I (Y g) → Y g →* g (Y g)");
}

#[test]
fn none_said_of_an_option_is_not_the_answer() {
    let answers = "(a) has one.⏎(b) has none, as it loops.⏎Answer: (a) and (c)\na, c⏎b) has none\nOptions a and c⏎Option (b) has none";
    for (right, mark) in [("[1, 3]", "right"), ("[]", "wrong")] {
        let rows: String = answers.lines().map(|row| format!("{mark} | {row}\n")).collect();
        check("choose", "?", &format!("options = ['p', 'q', 'r']\nright = {right}"), &rows);
    }
}

#[test]
fn an_option_may_come_as_an_afterthought() {
    let options = "options = ['p', 'q', 'r']";
    let both = "a) yes, and (c) too
a, also (c)
a, also c
a) p (c) r
(a) p, (c) r
a⏎Also c
a. I would add c as well.
a⏎b is wrong, but⏎c is right too";
    let marked =
        |mark: &str| both.lines().map(|row| format!("{mark} | {row}\n")).collect::<String>();
    check("choose", "Which?", &format!("{options}\nright = [1, 3]"), &marked("right"));
    let only_a = format!("{options}\nright = [1]");
    for answer in both.lines() {
        let mark = mark(&exercise("choose", "Which?", &only_a), &answer.replace('⏎', "\n"));
        assert!(matches!(mark, Mark::Wrong | Mark::Unreadable), "{answer}");
    }
    check(
        "choose",
        "Which?",
        &only_a,
        "
right | a. Option (b) has a redex, and (c) too.
right | a⏎b is wrong, c too
right | a, since (b) loops and (c) loops too
right | a, not c
right | (a), but not (b) or (c)
right | a and not b, not c
right | a⏎b: not a redex
wrong | b, not a
unreadable | a, not a
unreadable | a⏎Maybe c",
    );
}

#[test]
fn working_may_lead_up_to_the_answer() {
    check(
        "count",
        "(λx.g x x) !(I !z)",
        "",
        "
right | Each copy of I !z then costs (1,1).⏎So (b,e) = (3,3).
wrong | Each copy of I !z then costs (1,1).⏎So (b,e) = (2,2).
unreadable | (2,2)⏎So (3,3)
unreadable | First guess (2,2), then (1,1)⏎So (3,3) or so
unreadable | b = 3, e = 3, or thereabouts
unreadable | At least (3,3)
unreadable | ≤ (3,3)
unreadable | roughly (2,2)
right | (3,3), in either order
right | (3,3)⏎It took me 5 or so minutes.",
    );
    check(
        "count",
        "I (I x)",
        LAMBDA,
        "right | I (I x) → I x → x, so 2.\nwrong | 3?\nwrong | No.\nunreadable | at least 2",
    );
    check(
        "count",
        "Ω",
        LAMBDA,
        "right | No.\nright | it loops forever like Δ Δ\nunreadable | none⏎3",
    );
    check(
        "translate",
        "I y",
        "calculus = 'cbv'",
        "
right | I^v = !(λz.!z)⏎y^v = !y⏎so (I y)^v = (λz.!z) !y
right | (I y)ᵛ = I !y
wrong | y^v = !y⏎so (I y)^v = (λz.z) !y",
    );
    check(
        "rewrite",
        "(λy.x y)[x := y]",
        &format!("{LAMBDA}form = 'substituted'"),
        "right | (λy.x y)[x := y]⏎=α (λz.x z)[x := y]⏎= λz.y z
right | λz.y z i think?
right | λz.y z⏎I renamed y to z, otherwise the y gets captured.",
    );
}

#[test]
fn a_written_term_may_have_its_names_in_any_case() {
    let xor = "tests = ['Xor True True == False', 'Xor False True == True']\nsolution = 'λp q.p (Not q) q'";
    check(
        "write",
        "Xor",
        &format!("{LAMBDA}{xor}"),
        "
right | xor p q = p (Not q) q
right | XOR ≜ λp q.p (NOT q) q
wrong | XOR = λp q.p TRUE q
unreadable | xor = if p then not q else q",
    );
}

#[test]
fn what_decides_a_mark_is_not_listed_as_set_aside() {
    let aside = |task, question, more, answer| {
        let aside = marked(&exercise(task, question, more), answer).aside;
        aside.into_iter().map(|aside| aside.value).collect::<Vec<_>>()
    };
    assert_eq!(aside("count", "I x", LAMBDA, "Easy\nIt takes just 1 step."), ["Easy"]);
    let derivation = "Let M = [a].\nax x : M ⊢ x : a\nEasy";
    assert_eq!(aside("derive", "x : [a] ⊢ x : a", "", derivation), ["Easy"]);
}
