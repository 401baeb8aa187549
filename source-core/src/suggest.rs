//! Near spellings, by edit distance with transpositions.

/// Longer names are not compared, which bounds the cost of one comparison.
const LONGEST_COMPARED: usize = 100;

/// The candidate that `name` is most probably a misspelling of. Ties go to the first in alphabetical order.
///
/// ```
/// assert_eq!(source_core::nearest_name("lenght", ["height", "length"]), Some("length"));
/// assert_eq!(source_core::nearest_name("colour", ["width"]), None);
/// ```
pub fn nearest_name<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > LONGEST_COMPARED {
        return None;
    }
    let folded = |text: &str| text.chars().flat_map(char::to_lowercase).collect::<Vec<_>>();
    let wanted = folded(name);
    let tolerance = wanted.len() / 3;
    candidates
        .into_iter()
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= tolerance + 1)
        .map(|candidate| (distance(&wanted, &folded(candidate)), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

fn distance(left: &[char], right: &[char]) -> usize {
    let mut previous: Vec<usize> = (0..=right.len()).collect();
    let mut before_previous = previous.clone();
    let mut current = previous.clone();
    for (row, &left_character) in left.iter().enumerate() {
        current[0] = row + 1;
        for (column, &right_character) in right.iter().enumerate() {
            let replaced = previous[column] + usize::from(left_character != right_character);
            let mut best = replaced.min(previous[column + 1] + 1).min(current[column] + 1);
            if row > 0 && column > 0 && left_character == right[column - 1] && left[row - 1] == right_character {
                best = best.min(before_previous[column - 1] + 1);
            }
            current[column + 1] = best;
        }
        std::mem::swap(&mut before_previous, &mut previous);
        std::mem::swap(&mut previous, &mut current);
    }
    previous[right.len()]
}
