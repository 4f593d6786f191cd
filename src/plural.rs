//! A number with its noun.

/// `1 step`, `2 steps`, `3 redexes`.
pub(crate) fn plural(number: impl std::fmt::Display, noun: &str) -> String {
    let number = number.to_string();
    let ending = match number.as_str() {
        "1" => "",
        _ if noun.ends_with('x') => "es",
        _ => "s",
    };
    format!("{number} {noun}{ending}")
}
