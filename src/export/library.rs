//! A file of λ-terms in the bang calculus, definition by definition, with its names.

use super::text::definition_line;
use crate::limits::Budget;
use crate::syntax::{Alphabet, Definition, Input, Output, Printer, Scope, Written};
use crate::term::{Calculus, Embedding, Term};

/// `scope` has all the file's definitions.
pub(crate) fn write_library(
    scope: &Scope,
    inputs: &[Input],
    embedding: Embedding,
    alphabet: Alphabet,
    output: &mut Output,
    budget: &mut Budget,
) -> Written {
    output.push("calculus: bang\n")?;
    let mut images = Scope::with(Calculus::Bang, scope.prelude());
    // The bang calculus's own prelude is that of call-by-name.
    let own_terms = scope.definitions().iter().flat_map(|definition| &definition.term);
    let all_terms = own_terms.chain(inputs.iter().map(|input| &input.term));
    let used: Vec<_> = all_terms.flat_map(Term::aliases).collect();
    let needs_prelude = Embedding::of_prelude(Calculus::Bang) != Some(embedding);
    let prelude =
        scope.prelude_definitions().iter().filter(|one| needs_prelude && used.contains(&one.name));
    for definition in prelude {
        define(definition, embedding, &mut images, alphabet, output, budget)?;
    }
    let mut inputs = inputs.iter().peekable();
    for defined in 0..=scope.definitions().len() {
        while let Some(input) = inputs.next_if(|input| input.scope.definitions().len() == defined) {
            printer(&images, alphabet).write(&embedding.image(&input.term, budget)?, output)?;
            output.push("\n")?;
        }
        if let Some(definition) = scope.definitions().get(defined) {
            define(definition, embedding, &mut images, alphabet, output, budget)?;
        }
    }
    Ok(())
}

fn printer(scope: &Scope, alphabet: Alphabet) -> Printer<'_> {
    Printer::folding(scope).as_written().in_alphabet(alphabet)
}

fn define(
    definition: &Definition,
    embedding: Embedding,
    images: &mut Scope,
    alphabet: Alphabet,
    output: &mut Output,
    budget: &mut Budget,
) -> Written {
    let Some(made) = definition.image(embedding, budget)? else { return Ok(()) };
    // Only a `rec` sees itself.
    let before = images.clone();
    images.define(made.clone());
    definition_line(
        &made,
        printer(if made.is_recursive() { images } else { &before }, alphabet),
        output,
    )
}
