//! The floor: a bare Krivine machine that only counts β-steps.

use std::rc::Rc;

use lambda_calculus::Term;

type Env<'t> = Option<Rc<Link<'t>>>;

#[derive(Clone)]
enum Closure<'t> {
    Term(&'t Term, Env<'t>),
    Neutral,
}

struct Link<'t>(Closure<'t>, Env<'t>);

/// A variable past the end of the environment is free.
fn lookup<'t>(mut env: &Env<'t>, mut index: usize) -> Closure<'t> {
    while let Some(link) = env {
        if index == 1 {
            return link.0.clone();
        }
        (env, index) = (&link.1, index - 1);
    }
    Closure::Neutral
}

/// The steps to the head normal form or, if `is_strong`, to the normal form.
pub fn count(term: &Term, is_strong: bool) -> u64 {
    let (mut steps, mut stack, mut pending) = (0, Vec::new(), vec![Closure::Term(term, None)]);
    while let Some(mut closure) = pending.pop() {
        while let Closure::Term(term, env) = closure {
            closure = match term {
                Term::Var(index) => lookup(&env, *index),
                Term::App(parts) => {
                    stack.push(match &parts.1 {
                        Term::Var(index) => lookup(&env, *index),
                        argument => Closure::Term(argument, env.clone()),
                    });
                    Closure::Term(&parts.0, env)
                }
                Term::Abs(body) => {
                    steps += u64::from(!stack.is_empty());
                    Closure::Term(
                        body,
                        Some(Rc::new(Link(stack.pop().unwrap_or(Closure::Neutral), env))),
                    )
                }
            };
        }
        pending.extend(stack.drain(..).filter(|_| is_strong));
    }
    steps
}
