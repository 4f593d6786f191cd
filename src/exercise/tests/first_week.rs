//! The tasks of format 2: answers with model-labelled marks.

use super::answers::check;
use super::{LAMBDA, OPTIONS, exercise, marked};

fn under_lambda(task: &str, question: &str, more: &str, answers: &str) {
    check(task, question, &format!("{LAMBDA}{more}"), answers);
}

#[test]
fn a_strategy_is_followed_to_where_it_stops() {
    under_lambda(
        "reduce",
        "(λx.x x) ((λy.y) z)",
        "strategy = 'applicative'\nletters = true",
        "
right | (λx.x x) ((λy.y) z) → (λx.x x) z → z z
right | →β (\\x.xx) z⏎→β zz
right | → (λx.x x) (y[y := z]) = (λx.x x) z → z z
wrong | (λx.x x) ((λy.y) z) → (λy.y) z ((λy.y) z) → z ((λy.y) z) → z z
wrong | (λx.x x) ((λy.y) z) → (λx.x x) z
wrong | (λx.x x) ((λy.y) z) →* z z
wrong | (λx.x x) ((λy.y) z) = (λx.x x) z → z z
wrong | z z",
    );
    under_lambda(
        "reduce",
        "(λx.f x) (I y)",
        "strategy = 'name'",
        "
right | (λx.f x) (I y) → f (I y)⏎This is a weak head normal form.
wrong | (λx.f x) (I y) → f (I y) → f y",
    );
    under_lambda(
        "reduce",
        "(λx.f x x) (I y)",
        "within = 2",
        "
right | → (λx.f x x) y → f y y
wrong | → f (I y) (I y) → f y (I y) → f y y",
    );
}

#[test]
fn the_redexes_of_a_plain_term_are_written_out() {
    under_lambda(
        "redexes",
        "(λx.(λy.y) x) ((λz.z) w)",
        "",
        "
right | (λx.(λy.y) x) ((λz.z) w), (λy.y) x, (λz.z) w
right | There are three redexes:⏎1. (λy.y) x → x⏎2. (λa.a) w⏎3. (λx.(λy.y) x) ((λz.z) w)   (the whole term)
right | (λz.z) w, (λy.y) x and (λx.(λy.y) x) ((λz.z) w)
wrong | (λy.y) x and (λz.z) w
wrong | (λx.(λy.y) x) ((λz.z) w), (λy.y) x, (λz.z) w, λz.z
wrong | (λx.(λy.y) x) ((λz.z) w), (λy.y) w, (λz.z) w
wrong | none
unreadable | 3",
    );
    under_lambda("redexes", "λx.x (y z)", "", "\nright | none\nwrong | y z");
}

#[test]
fn a_term_that_comes_back_is_reduced_until_it_does() {
    under_lambda(
        "reduce",
        "K I Ω",
        "strategy = 'value'",
        "
right | K I Ω → (λy.I) Ω → (λy.I) Ω⏎It never ends.
right | K I Ω → (λy.I) Ω → (λy.I) Ω → (λy.I) Ω → ...
wrong | K I Ω → (λy.I) Ω
wrong | K I Ω → (λy.I) Ω → I
wrong | Ω → Ω",
    );
    under_lambda(
        "reduce",
        "K I Ω",
        "",
        "
right | K I Ω → (λy.I) Ω → I
wrong | K I Ω → K I Ω",
    );
    check(
        "reduce",
        "Ω",
        "",
        r"
right | Ω → (x !x)[x\!Δ] → Ω
wrong | Ω → (x !x)[x\!Δ]
wrong | Ω →* Ω",
    );
}

#[test]
fn a_count_is_one_number_or_none() {
    under_lambda(
        "count",
        "(λx.x x) (I y)",
        "",
        "
right | 3
right | 3.
right | It takes three steps.
right | 3 β-steps
right | b = 3
right | (3,0)
right | 1 + 2 = 3
right | (λx.x x) (I y) → I y (I y) → y (I y) → y y⏎So 3 steps in total.
right | 1. I y (I y)⏎2. y (I y)⏎3. y y⏎Answer: 3
right | 3 (one for the outer redex, and 2 for the copies)
wrong | 2
wrong | 4 steps
wrong | none
wrong | It has no normal form.
unreadable | 2 or 3
unreadable | 2⏎3
unreadable | 3.5
unreadable | none⏎3
unreadable | many",
    );
    for looping in ["Ω", "Y f"] {
        under_lambda(
            "count",
            looping,
            "",
            "
right | none
right | None, because it comes back after 1 step.
right | It loops.
right | There is no normal form.
right | infinitely many
right | it doesn't terminate
wrong | 1
wrong | 0
unreadable | maybe none",
        );
    }
}

#[test]
fn none_is_an_answer_where_there_is_none() {
    check(
        "type",
        "der I",
        "",
        "right | none\nright | The term is untypable, since it is a clash.\nwrong | dr_p (0,0,1) ⊢ der I : n",
    );
    check("type", "I", "", "wrong | none\nwrong | It has no type.");
    check(
        "derive",
        "x : [a, a] ⊢ x : a",
        "",
        "right | There is no derivation: one a is left over.\nwrong | ax x : [a, a] ⊢ x : a",
    );
    check(
        "derive",
        "x : [a] ⊢ x : a",
        "",
        "wrong | not derivable\nunreadable | none⏎ax x : [a] ⊢ x : a\nright | ax x : [a] ⊢ x : a⏎There is no weakening.",
    );
    check(
        "inhabit",
        "⊢ ? : [a] → b",
        "",
        "right | none\nright | There is no such term.\nwrong | λx.x\nunreadable | none, or λx.x",
    );
    check("inhabit", "⊢ ? : [a] → a", "", "wrong | None.\nright | λx.x");
}

const XOR: &str = "tests = ['Xor True True == False', 'Xor True False == True', 'Xor False True == True', 'Xor False False == False']\n\
                   solution = 'λp q.p (Not q) q'\n";

#[test]
fn a_written_term_is_run_on_its_tests() {
    under_lambda("write", "Xor", XOR, "
right | λa b.a (b False True) b
right | Xor = λa.λb.a (Not b) b
right | Xor := \\a b. If a (Not b) b
right | Xor p q = p (Not q) q
right | Neg = λp.p False True⏎Xor = λa b.a (Neg b) b
right | Xor = λa b.a (Neg b) b⏎where Neg = λp.p False True
right | If a is true, the result is the opposite of b.⏎Xor = λa b.a (Not b) b⏎Check: Xor True True = False
right | names: letters⏎Xor = λab.a(Not b)b
right | xor = \\p q. p (not q) q
right | not = \\b.b False True⏎xor = \\p q. p (not q) q
right | Xor = \\p q. p (q false true) q
right | Xor = λp q.if p (not q) q   (true if they differ)
right | Xor = λp q.or (and p (not q)) (and q (not p))
unreadable | Xor = \\p q. p (q False True) q (not q)
unreadable | Xor = λp q.p (flip over) q
wrong | λp q.p false true
wrong | λa b.a b b
wrong | Or
wrong | Xor
wrong | Xor = λa b.Xor b a
wrong | λa b.Ω
wrong | False = True⏎Xor = λa b.True
unreadable | Xor = λa b.a (Not b) b⏎Xor = Or
unreadable | Xor = λa b.(a");
    let failing =
        marked(&exercise("write", "Xor", &format!("{LAMBDA}{XOR}")), "Or").outcome.reason();
    assert!(
        failing.contains("Xor True True == False") && failing.contains("λa.λb.a, also called"),
        "{failing}"
    );
    under_lambda(
        "write",
        "And",
        "tests = ['And True x == x', 'And False x == False']\nsolution = 'λp q.p q False'",
        "
right | And = λp q.p q p
wrong | And
wrong | λp q.p x False",
    );
    under_lambda(
        "write",
        "Half",
        "tests = ['Half 4 == 2']\nsolution = 'λn.2'\nwithin = 3",
        "right | K 2\nwrong | λn.Pred (Pred n)",
    );
    under_lambda(
        "write",
        "Sum",
        "tests = ['Sum 3 == 6']\nsolution = 'rec Sum = λn.IsZero n 0 (Plus n (Sum (Pred n)))'",
        "
right | rec Sum = λn.IsZero n 0 (Plus n (Sum (Pred n)))
right | Y (λs n.IsZero n 0 (Plus n (s (Pred n))))
wrong | rec Sum = λn.Plus n (Sum n)",
    );
}

#[test]
fn an_equation_is_shown_by_single_steps() {
    under_lambda(
        "show",
        "K a (I b) == I a",
        "",
        "
right | K a (I b) → (λy.a) (I b) → a⏎I a → a
right | → (λy.a) (I b) → a⏎I a → a⏎Hence K a (I b) == I a.
right | K a (I b) → (λy.a) (I b) → a⏎I a → a⏎K a (I b) = I a
right | K a (I b) → (λy.a) (I b) → a ← I a
right | Left: K a (I b) → K a b → (λy.a) b → a⏎Right: I a → a
wrong | K a (I b) → (λy.a) (I b) → a
wrong | K a (I b) →* a⏎I a → a
wrong | K a (I b) → a⏎I a → a
wrong | K a (I b) → (λy.a) (I b) → a = I a
wrong | K a (I b) == I a
wrong | Clearly K a (I b) =β I a.",
    );
    under_lambda("show", "Y f == f (Y f)", "", "
right | Y f → (λx.f (x x)) (λx.f (x x)) → f ((λx.f (x x)) (λx.f (x x)))⏎f (Y f) → f ((λx.f (x x)) (λx.f (x x)))
wrong | Y f → (λx.f (x x)) (λx.f (x x)) → f (Y f)");
}

#[test]
fn free_variables_are_listed() {
    under_lambda(
        "free",
        "(λx.x y) (λy.y a)",
        "",
        r"
right | y, a
right | {a, y}
right | a y
right | a and y
right | FV = {y, a}
right | $\{a, y\}$
right | FV(λx.x y) = {y}⏎FV(λy.y a) = {a}⏎FV(t) = {y} ∪ {a} = {y, a}
right | The free variables are a and y.
right | y and a are free, x is bound.
right | Free: y, a⏎Bound: x, y
right | y, a (the second y is bound)
wrong | a
wrong | x, y, a
wrong | {}
wrong | none
unreadable | {a} or {a, y}
unreadable | {a}⏎{a, y}
unreadable | I do not know",
    );
    under_lambda(
        "free",
        "λx.I x",
        "",
        "right | none\nright | {}\nright | ∅\nright | It is closed.\nright | There are no free variables.\nwrong | x\nwrong | I",
    );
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
right | λx y.x y (y x) = λx.λy.x y (y x) = (λx.(λy.((x y) (y x))))
wrong | λx y.((x y) (y x))
wrong | λx.λy.((x y) (y x))
wrong | λx.(λy.(x y) (y x))
wrong | λx.(λy.(x y (y x)))
wrong | λx.(λy.(x (y (y x))))",
    );
    under_lambda(
        "rewrite",
        "((λx.(x x)) ((f a) (λy.y)))",
        "form = 'minimal'",
        "
right | (λx.x x) (f a (λy.y))
right | (λx.x x) (f a λy.y)
wrong | ((λx.x x) (f a (λy.y)))
wrong | (λx.x x) ((f a) (λy.y))
wrong | (λx.x x) (f (a) (λy.y))
wrong | λx.x x (f a (λy.y))
wrong | Δ (f a I)",
    );
    under_lambda(
        "rewrite",
        "(λx.x y) (λy.λx.y x)",
        "form = 'renamed'",
        "
right | (λx.x y) (λu.λv.u v)
right | (λx.x y) (λy'.λx'.y' x')
wrong | (λx.x y) (λu.λx.u x)
wrong | (λx.x y) (λy.λv.y v)
wrong | (λx.x w) (λu.λv.u v)",
    );
    under_lambda(
        "rewrite",
        "(λy.x y)[x := y]",
        "form = 'substituted'",
        "
right | λz.y z
right | (λy.x y)[x := y] = (λz.x z)[x := y] = λz.y z
wrong | λy.y y
wrong | λy.x y
wrong | (λz.x z)[x := y]
wrong | (λy.x y)[x := y]",
    );
}

#[test]
fn options_are_chosen_by_their_letters() {
    check(
        "choose",
        "Which?",
        &format!("{OPTIONS}right = [1, 3]"),
        "
right | a, c
right | C and A
right | (a) (c)
right | a c
right | Answer: a and c, because b has a redex.
right | a) one⏎c) a b
right | a) true⏎b) false⏎c) true⏎d) false
right | A short answer⏎a, c⏎b is wrong.
right | I think a and c are right
wrong | a
wrong | a, b, c
wrong | a, b, c, d
wrong | none
unreadable | a or c
unreadable | a, c⏎a, b
unreadable | a, e
unreadable | 1, 3",
    );
    check(
        "choose",
        "Which?",
        &format!("{OPTIONS}right = [2]"),
        "right | b\nright | (b) no redex\nright | B, since it is a variable\nwrong | a, b\nwrong | b⏎c",
    );
    check("explain", "Why?", "", "by-hand | Because → ( it is so\nmissing | -- later");
}
