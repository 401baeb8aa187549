//! English that the messages of every front end need.

/// `number` and a regular `noun`, in the singular or the plural.
///
/// ```
/// assert_eq!(source_core::counted(1, "field"), "1 field");
/// assert_eq!(source_core::counted(0, "type argument"), "0 type arguments");
/// ```
pub fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `items` with commas between them, but `conjunction` before the last.
///
/// ```
/// assert_eq!(source_core::listed(["red", "green", "blue"], "or"), "red, green or blue");
/// assert_eq!(source_core::listed(["red"], "and"), "red");
/// ```
pub fn listed(items: impl IntoIterator<Item = impl Into<String>>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(Into::into).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}
