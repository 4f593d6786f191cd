//! Names for the large closed parts that have none: `Fact′` for the self-applied part of a fixed point, and `T₁` for
//! any other that stands twice.

use rustc_hash::FxHashMap;

use crate::limits::{Budget, Limits};
use crate::reduce::{Reduction, Run};
use crate::syntax::{Alphabet, Definition, DefinitionKind, Printer, Reach, Scope};
use crate::term::{Constructor, Name, Side, Term};

/// In nodes as they are shown, where a name is one.
const LARGE: usize = 16;
const LARGE_FOR_A_FIXED_POINT: usize = 9;
/// No more of a term than this is looked at.
const MOST_SHOWN: usize = 2_000;
/// More than this would be harder to keep in mind than the parts.
const MOST_NUMBERED: usize = 9;

/// Of a longer program, only the last definitions are looked at for fixed points.
const MOST_FIXED_POINTS: usize = 60;

/// With a name for the self-applied part of each fixed point in the term's definitions.
pub(crate) fn naming_fixed_points(scope: &Scope, term: &Term, alphabet: Alphabet) -> Scope {
    let used = scope.definitions_in([term]);
    let mut scope = scope.clone();
    for definition in &used[used.len().saturating_sub(MOST_FIXED_POINTS)..] {
        let Some(half) = self_applied_part(definition, &scope) else { continue };
        let primes = (1..).map(|count| alphabet.pick("′", "'").repeat(count));
        name_part(
            &mut scope,
            &half,
            primes.map(|primes| format!("{}{primes}", definition.name)),
            term,
        );
    }
    scope
}

/// Names each large closed part that stands twice, and says whether there was one.
pub(crate) fn name_repeats(scope: &mut Scope, term: &Term, alphabet: Alphabet) -> bool {
    let known = scope.short_names().len();
    let is_numbered = |short: &&Definition| short.name.as_str().ends_with(char::is_numeric);
    while term.nodes() as usize > 2 * LARGE
        && scope.short_names().iter().filter(is_numbered).count() < MOST_NUMBERED
    {
        let parts = closed_parts(scope, term);
        let mut copies = FxHashMap::<&Term, usize>::default();
        parts.iter().for_each(|(part, _)| *copies.entry(part).or_default() += 1);
        let repeated = parts.iter().filter(|(part, size)| *size >= LARGE && copies[part] > 1);
        let Some((part, _)) = repeated.max_by_key(|(_, size)| *size) else { break };
        name_part(
            scope,
            part,
            (1..).map(|number| format!("T{}", alphabet.subscript(number))),
            term,
        );
    }
    scope.short_names().len() > known
}

/// It gets the first of the names that means nothing yet, here or in the whole term.
fn name_part(scope: &mut Scope, part: &Term, names: impl Iterator<Item = String>, whole: &Term) {
    let variables = whole.free_names();
    let mut names = names.map(|name| Name::new(&name));
    let is_new = |name: &Name| scope.lookup(*name).is_none() && !variables.contains(name);
    let name = names.find(is_new).expect("the names do not end");
    let part = Printer::folding(scope).name_apart(part, Reach::ALL);
    scope.add_short_name(Definition::made(name, &part, DefinitionKind::Other));
}

/// Those that show without a name, each with its size as it is shown.
fn closed_parts(scope: &Scope, term: &Term) -> Vec<(Term, usize)> {
    let printer = Printer::folding(scope);
    let named = printer.name_apart(term, Reach::nodes(MOST_SHOWN));
    let mut parts = Vec::new();
    // A part comes up a second time, with the count before it, once its children are done.
    let mut pending = vec![(&named, None)];
    let mut shown = 0;
    while let Some((part, before)) = pending.pop()
        && shown < MOST_SHOWN
    {
        if let Some(before) = before {
            parts.push((part.clone(), shown - before));
            continue;
        }
        if printer.alias_of(part).is_none() {
            // A bang stays in sight, since it decides which steps there are.
            let is_part = part.loose() == 0 && part.constructor() != Constructor::Bang;
            pending.extend(is_part.then_some((part, Some(shown))));
            pending.extend(part.children().rev().map(|child| (child, None)));
        }
        shown += 1;
    }
    parts
}

/// The `A` of the `A A` that a definition is, or soon becomes if it goes through `Y` or `Z`.
fn self_applied_part(definition: &Definition, scope: &Scope) -> Option<Term> {
    let limits = Limits { fuel: 20_000, max_steps: 4, ..Limits::DEFAULT };
    let run = Run::dw(
        definition.term.as_ref()?,
        Reduction::weak(scope.calculus()),
        &mut Budget::new(limits),
    );
    let half = run.terms().find_map(|term| {
        let [function, argument] = Side::BOTH.map(|side| term.child(side));
        if term.constructor() != Constructor::App {
            return None;
        }
        let half = function?;
        (argument == Some(half) || argument == Some(&Term::bang(half.clone()))).then_some(half)
    })?;
    let (_, size) = closed_parts(scope, half).pop().filter(|(whole, _)| whole == half)?;
    (size >= LARGE_FOR_A_FIXED_POINT).then(|| half.clone())
}
