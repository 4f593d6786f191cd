//! What an exercise asks, whether an answer is right, and what the right one is.

use super::exercise::{Exercise, Task, budget};
use crate::check::{TypeReader, hint};
use crate::limits::Limits;
use crate::plural::listed;
use crate::reduce::{Clash, Counts, Redex, Reduction, Run, StepRule};
use crate::syntax::{Names, Printer, Reader, Scope, tidy};
use crate::term::{Calculus, Patterns, Region, Term};
use crate::typing::{Derivability, Derivation, Judgement, NodeId, Types, derive, inhabit};

const COLUMNS: usize = 200;

pub(super) enum Miss {
    Wrong(String),
    /// It is no answer of the kind that was asked for, and costs no point.
    Unread(String),
}

type Marked = Result<(), Miss>;

fn wrong_unless(is_right: bool, why: impl Into<String>) -> Marked {
    if is_right { Ok(()) } else { Err(Miss::Wrong(why.into())) }
}

impl Exercise {
    fn reduction(&self) -> Reduction {
        Reduction::weak(self.scope.calculus())
    }

    pub fn question(&self) -> String {
        let calculus = self.scope.calculus();
        match &self.task {
            Task::Redexes(_) => format!(
                "Which weak redexes does this {calculus} term have? Type one rule for each, with spaces between. The rules are {}.",
                listed(&self.rule_names())
            ),
            Task::Step(..) => format!(
                "Fire the underlined {calculus} redex: ^ is what it consumes, * what it replaces, and ~ its list L. Type the whole term after that one step."
            ),
            Task::Counts(_) => format!(
                "How many steps take this {calculus} term to its weak normal form? Type b,e: b for the dB steps, and e for the others."
            ),
            Task::Clash(_) => {
                "Which part of this term is a clash outside every bang? Type that part, or none."
                    .into()
            }
            Task::Translate(_) => {
                format!("What is this term's image under the {calculus} embedding?")
            }
            Task::Derivation(..) => {
                "This is a derivation in system U. Which type stands at the ? (Type alpha for α, beta for β, and -> for an arrow.)".into()
            }
            Task::Inhabit(_) => "Type a bang term that has this type in system U.".into(),
        }
    }

    fn rule_names(&self) -> Vec<&'static str> {
        StepRule::of(self.scope.calculus()).iter().map(Into::into).collect()
    }

    pub fn solution(&self, printer: Printer) -> String {
        match &self.task {
            Task::Redexes(_) => {
                let redex = |redex: Redex| {
                    format!(
                        "{}  {}",
                        redex.rule,
                        printer.brief_at(&self.term, &redex.path, COLUMNS)
                    )
                };
                self.reduction().redexes(&self.term).map(redex).collect::<Vec<_>>().join("\n")
            }
            Task::Step(redex, reduct) => {
                format!("→{} {}", redex.rule, printer.brief(reduct, COLUMNS))
            }
            Task::Counts(counts) => {
                let run = Run::dw(&self.term, self.reduction(), &mut budget());
                let rules: Vec<&str> = run.steps.iter().map(|step| step.rule.into()).collect();
                format!(
                    "{counts}, by {}, to {}",
                    rules.join(" "),
                    printer.brief(run.last(), COLUMNS)
                )
            }
            Task::Clash(planted) => {
                match planted.as_ref().zip(Clash::find(&self.term, Calculus::Bang)) {
                    Some((part, clash)) => {
                        format!("{}: {}", printer.brief(part, COLUMNS), clash.reason())
                    }
                    None if self.term.holds(Patterns::CLASH, Region::Everywhere) => {
                        "none: what is under a bang does not count".into()
                    }
                    None => {
                        "none: no bang is applied, and no abstraction stands where a bang is needed"
                            .into()
                    }
                }
            }
            Task::Translate(image) => {
                Printer::PLAIN.in_alphabet(printer.alphabet).brief(image, COLUMNS)
            }
            Task::Derivation(derivation, hidden) => {
                derivation.types.brief(derivation.ty(hidden[0]), printer.alphabet, COLUMNS)
            }
            Task::Inhabit(derivation) => {
                let basis = inhabit(derivation, &mut budget().with_terms(3)).terms;
                basis
                    .iter()
                    .map(|term| printer.brief(term, COLUMNS))
                    .collect::<Vec<_>>()
                    .join("   or   ")
            }
        }
    }

    pub fn mark(&self, answer: &str, names: Names) -> Marked {
        let read = |scope: &Scope| {
            Reader::typed_term(answer, scope, names, *budget().limits())
                .map_err(|error| Miss::Unread(error.message))
        };
        match &self.task {
            Task::Redexes(rules) => self.mark_redexes(rules, answer),
            Task::Step(_, reduct) => self.mark_step(reduct, &read(&self.scope)?),
            Task::Counts(counts) => mark_counts(*counts, answer),
            Task::Clash(planted) if answer.eq_ignore_ascii_case("none") => wrong_unless(
                planted.is_none(),
                "there is one. Look at what each application, der and substitution meets",
            ),
            Task::Clash(planted) => mark_clash(planted.as_ref(), &read(&self.scope)?),
            Task::Translate(image) => {
                let rules = match self.scope.calculus().substitutes_any_term() {
                    true => "by name, each argument gets a !, and so does the u of each [x\\u]",
                    false => {
                        "by value, each variable and each abstraction gets a !; a function loses its own !, or else gets a der"
                    }
                };
                wrong_unless(read(&Scope::bare(Calculus::Bang))? == *image, rules)
            }
            Task::Derivation(derivation, hidden) => {
                let (mut types, rule) = (derivation.types.clone(), derivation.rule(hidden[0]));
                let guess =
                    TypeReader::new(&mut types, Limits { max_size: 1_000, ..Limits::DEFAULT })
                        .lone_type(&tidy(answer));
                let (above, below) = rule.schema();
                let guess = guess.map_err(|error| Miss::Unread(error.message))?;
                wrong_unless(
                    guess == derivation.ty(hidden[0]),
                    format!("{rule} gives  {below}  from  {above}"),
                )
            }
            Task::Inhabit(derivation) => self.mark_inhabitant(derivation, read(&self.scope)?),
        }
    }

    fn mark_redexes(&self, rules: &[StepRule], answer: &str) -> Marked {
        let words: Vec<_> = answer.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let names = self.rule_names();
        if let Some(word) =
            words.iter().find(|word| !names.iter().any(|name| name.eq_ignore_ascii_case(word)))
        {
            return Err(Miss::Unread(format!(
                "`{word}` is no rule; the rules are {}",
                listed(&names)
            )));
        }
        for &rule in StepRule::of(self.scope.calculus()) {
            let given = words.iter().filter(|word| word.eq_ignore_ascii_case(rule.into())).count();
            let real = rules.iter().filter(|&&other| other == rule).count();
            let schema = rule.statement().schema;
            wrong_unless(given >= real, format!("you have missed a {rule} redex: {schema}"))?;
            wrong_unless(
                given <= real,
                format!(
                    "that is too many {rule}. Count only those that can fire now, outside the frozen parts"
                ),
            )?;
        }
        Ok(())
    }

    fn mark_step(&self, reduct: &Term, guess: &Term) -> Marked {
        let (reduction, budget) = (self.reduction(), &mut budget());
        let is_other_step = reduction
            .steps(&self.term, budget)
            .is_ok_and(|steps| steps.iter().any(|step| step.term == *guess));
        let why = if is_other_step {
            Some("that is the step of another redex")
        } else {
            hint(&self.term, guess, reduction, budget)
        };
        wrong_unless(guess == reduct, why.unwrap_or("no step gives that term"))
    }

    fn mark_inhabitant(&self, derivation: &Derivation, term: Term) -> Marked {
        let mut types = Types::default();
        let judgement = Judgement { term, ..derivation.judgement_in(NodeId::ROOT, &mut types) };
        let asked = Derivation::goal(derivation.system, types, judgement);
        match derive(&asked, NodeId::ROOT, Printer::folding(&self.scope), &mut budget()) {
            Derivability::Derivable(_) => Ok(()),
            Derivability::Underivable(refusal) => Err(Miss::Wrong(refusal.message)),
            Derivability::Limit(_) => {
                Err(Miss::Unread("that term takes too long to type here".into()))
            }
        }
    }
}

fn mark_counts(real: Counts, answer: &str) -> Marked {
    let numbers: Result<Vec<u128>, _> = answer
        .split(['(', ')', ',', ' '])
        .filter(|word| !word.is_empty())
        .map(str::parse)
        .collect();
    let Ok(&[b, e]) = numbers.as_deref() else {
        return Err(Miss::Unread("type two numbers, as in 2,3".into()));
    };
    let compare = |guess: u128, real: u128| match guess.cmp(&real) {
        std::cmp::Ordering::Less => "too low",
        std::cmp::Ordering::Equal => "right",
        std::cmp::Ordering::Greater => "too high",
    };
    let advice = if (b, e) == (real.e, real.b) {
        "They are swapped"
    } else if b.saturating_add(e) > real.b + real.e {
        "What is frozen costs steps once for each use, and none if it is erased"
    } else {
        "Count a substitution that erases its argument too, and each copy of a redex"
    };
    wrong_unless(
        Counts::new(b, e) == real,
        format!("b is {}, and e is {}. {advice}", compare(b, real.b), compare(e, real.e)),
    )
}

fn mark_clash(planted: Option<&Term>, guess: &Term) -> Marked {
    let why = match Clash::find(guess, Calculus::Bang) {
        None => {
            "that part is no clash. A clash is a bang that is applied, or an abstraction where a bang is needed"
        }
        Some(clash) if !clash.path.is_empty() => {
            "that holds a clash; type only the part that is one"
        }
        Some(_) => "that is a clash, but this term does not have it outside every bang",
    };
    wrong_unless(planted == Some(guess), why)
}
