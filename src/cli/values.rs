//! How the values of flags are read.

use std::ops::RangeInclusive;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::export::Format;
use crate::term::Calculus;
use crate::typing::System;

pub(super) fn calculus_parser() -> impl TypedValueParser<Value = Calculus> {
    let values = Calculus::ALL
        .iter()
        .map(|calculus| PossibleValue::new(calculus.name()).help(calculus.theory().description));
    PossibleValuesParser::new(values).map(|name| Calculus::named(&name).unwrap_or_default())
}

pub(super) fn system_parser(
    is_offered: fn(System) -> bool,
) -> impl TypedValueParser<Value = System> {
    let offered = System::ALL.iter().copied().filter(|&system| is_offered(system));
    PossibleValuesParser::new(offered.map(System::name)).try_map(|name| name.parse::<System>())
}

/// `--format`, for a command that takes these.
pub(super) fn formats(offered: &'static [&'static str]) -> impl FnOnce(clap::Arg) -> clap::Arg {
    move |flag| {
        flag.value_parser(PossibleValuesParser::new(offered).try_map(|name| name.parse::<Format>()))
    }
}

pub(super) fn named<T>() -> impl TypedValueParser<Value = T>
where
    T: strum::VariantNames
        + std::str::FromStr<Err = strum::ParseError>
        + Clone
        + Send
        + Sync
        + 'static,
{
    PossibleValuesParser::new(T::VARIANTS).try_map(|name| name.parse::<T>())
}

pub(super) fn number(text: &str) -> Result<u64, &'static str> {
    text.replace(['_', ','], "")
        .parse()
        .map_err(|_| "expected a whole number, such as 50000 or 50_000")
}

pub(super) fn positive(text: &str) -> Result<u64, &'static str> {
    number(text)
        .and_then(|number| if number > 0 { Ok(number) } else { Err("expected a number above 0") })
}

/// `A..B`, either of which may be left out, or one number.
pub(super) fn range(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let (low, high) = text.split_once("..=").or(text.split_once("..")).unwrap_or((text, text));
    let bound = |digits: &str, open| {
        if digits.is_empty() && !text.is_empty() { Ok(open) } else { number(digits) }
    };
    match (bound(low, 0), bound(high, u64::MAX)) {
        (Ok(low), Ok(high)) if low <= high => Ok(low..=high),
        (Ok(_), Ok(_)) => Err("the smaller number comes first"),
        _ => Err("expected a range, such as 3..6"),
    }
}

/// The sizes of terms, which start at 1.
pub(super) fn sizes(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    match range(text)?.into_inner() {
        (_, 0) => Err("expected a number above 0"),
        (_, u64::MAX) if text.ends_with('.') => Err("expected a range with an end, such as 3..8"),
        (least, most) => Ok(least.max(1)..=most),
    }
}

/// `n=1..8`
pub(super) fn variable_range(text: &str) -> Result<(String, RangeInclusive<u64>), &'static str> {
    const MOST_RUNS: u64 = 10_000;
    let (name, values) =
        text.split_once('=').ok_or("expected a variable and a range, such as n=1..8")?;
    let values = range(values.trim())?;
    match values.end() - values.start() {
        ..MOST_RUNS => Ok((name.trim().into(), values)),
        _ => Err("expected a range with an end, of at most 10,000 numbers"),
    }
}
