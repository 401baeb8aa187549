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
