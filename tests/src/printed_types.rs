//! Equality of printed types, up to layout and the names of variables.
//!
//! Yeti types are compared as graphs, so also up to the order of members and the unrolling of recursion. That
//! comparison visits each pair of nodes once, and so it ends.

use std::collections::{BTreeMap, HashMap, HashSet};

use polyfront::Language;

/// It is an error for `expected` not to be a type.
pub(crate) fn same_type(printed: &str, expected: &str, language: Option<Language>) -> Result<bool, String> {
    if language != Some(Language::Yeti) {
        return Ok(with_numbered_variables(printed) == with_numbered_variables(expected));
    }
    let expected = Graph::read(expected).ok_or(format!("cannot read the type {expected}"))?;
    Ok(Graph::read(printed).is_some_and(|printed| printed.is_bisimilar_to(&expected)))
}

/// Drops white space, and numbers each one-letter name by its first occurrence.
fn with_numbered_variables(printed: &str) -> String {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut numbers = HashMap::new();
    let mut numbered = String::new();
    for piece in printed.split_inclusive(|character| !is_word(character)) {
        let (word, separator) = piece.split_at(piece.trim_end_matches(|character| !is_word(character)).len());
        let next = numbers.len();
        match word.as_bytes() {
            [b'a'..=b'z'] => numbered += &format!("#{}", numbers.entry(word).or_insert(next)),
            _ => numbered += word,
        }
        numbered += separator.trim();
    }
    numbered
}

/// A constructor with labelled children, or a variable, whose head is `'` or `^`.
#[derive(Clone)]
struct Node {
    head: String,
    children: BTreeMap<String, usize>,
}

struct Graph {
    nodes: Vec<Node>,
    root: usize,
}

impl Graph {
    fn read(text: &str) -> Option<Self> {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let mut reader = Reader { rest: &text, nodes: Vec::new(), variables: HashMap::new() };
        let root = reader.function()?;
        reader.rest.is_empty().then_some(Self { nodes: reader.nodes, root })
    }

    fn is_bisimilar_to(&self, other: &Self) -> bool {
        let (mut seen, mut forward, mut backward) = (HashSet::new(), HashMap::new(), HashMap::new());
        let mut pending = vec![(self.root, other.root)];
        while let Some((left, right)) = pending.pop() {
            let (ours, theirs) = (&self.nodes[left], &other.nodes[right]);
            if ours.head != theirs.head || !ours.children.keys().eq(theirs.children.keys()) {
                return false;
            }
            let is_variable = matches!(ours.head.as_str(), "'" | "^");
            if is_variable
                && (*forward.entry(left).or_insert(right) != right || *backward.entry(right).or_insert(left) != left)
            {
                return false;
            }
            if seen.insert((left, right)) {
                pending.extend(ours.children.values().copied().zip(theirs.children.values().copied()));
            }
        }
        true
    }
}

struct Reader<'a> {
    rest: &'a str,
    nodes: Vec<Node>,
    variables: HashMap<String, usize>,
}

impl<'a> Reader<'a> {
    fn function(&mut self) -> Option<usize> {
        let argument = self.variant()?;
        if !self.eat("->") {
            return Some(argument);
        }
        let result = self.function()?;
        Some(self.node("->", [("argument".to_owned(), argument), ("result".to_owned(), result)]))
    }

    fn variant(&mut self) -> Option<usize> {
        let mut tags = Vec::new();
        while self.rest.starts_with(|first: char| first.is_ascii_uppercase()) {
            tags.push((self.word("'?$.`").to_owned(), self.atom()?));
            if !self.eat("|") {
                break;
            }
        }
        if tags.is_empty() { self.atom() } else { Some(self.node("|", tags)) }
    }

    fn atom(&mut self) -> Option<usize> {
        if self.eat("(") {
            return self.bracketed();
        } else if let Some(variable) = self.variable() {
            return Some(variable);
        }
        let mut children = Vec::new();
        if self.eat("{") {
            while !self.eat("}") {
                let label = self.take(self.rest.find(" is ")?).to_owned();
                self.eat("is");
                children.push((label, self.function()?));
                self.eat(",");
            }
            return Some(self.node("{}", children));
        }
        let head = match self.rest.chars().next()? {
            '[' => self.take(self.rest.find(']')? + 1),
            '~' => self.word("~.$[]"),
            _ => Some(self.word("?'.")).filter(|word| !word.is_empty())?,
        };
        if self.eat("<") {
            while !self.eat(">") {
                children.push((children.len().to_string(), self.function()?));
                self.eat(",");
            }
        }
        Some(self.node(head, children))
    }

    /// After `(`: the unit type, a type in brackets, or a recursive type `('a is ...)`.
    fn bracketed(&mut self) -> Option<usize> {
        if self.eat(")") {
            return Some(self.node("()", []));
        }
        let start = self.rest;
        let alias = self.variable().filter(|_| self.word("") == "is");
        if alias.is_none() {
            self.rest = start;
        }
        let body = self.function()?;
        if let Some(alias) = alias {
            self.nodes[alias] = self.nodes[body].clone();
        }
        self.eat(")").then_some(alias.unwrap_or(body))
    }

    /// The mark of a tainted variable, `_`, is dropped: cases test tainting by what it rejects.
    fn variable(&mut self) -> Option<usize> {
        let head = self.rest.get(..1).filter(|first| matches!(*first, "'" | "^"))?;
        let name = self.word("'^").replace('_', "");
        let fresh = self.node(head, []);
        Some(*self.variables.entry(name).or_insert(fresh))
    }

    fn node(&mut self, head: &str, children: impl IntoIterator<Item = (String, usize)>) -> usize {
        self.nodes.push(Node { head: head.to_owned(), children: children.into_iter().collect() });
        self.nodes.len() - 1
    }

    fn word(&mut self, also: &str) -> &'a str {
        let ends = |character: char| !character.is_alphanumeric() && character != '_' && !also.contains(character);
        self.take(self.rest.find(ends).unwrap_or(self.rest.len()))
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.starts_with(token) && self.take(token.len()) == token
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn yeti_types_are_compared_as_graphs() {
        let same = |printed, expected| same_type(printed, expected, Some(Language::Yeti)).unwrap();
        assert!(same("{\n  b is '_a,\n  .a is list<'a>\n}", "{.a is list<'b>, b is 'b}"));
        assert!(same("('a is A. {next is 'a} | B ())", "B () | A. {next is ('b is A. {next is 'b} | B ())}"));
        assert!(same("('a -> ~java.io.File[]) -> ()", "('b -> ~java.io.File[])->()"));
        assert!(!same("'a -> 'b", "'a -> 'a") && !same("'a -> 'a", "'a -> 'b") && !same("'a", "^a"));
        assert!(!same("{a is number}", "{.a is number}") && !same("A ()", "A. ()") && !same("list<", "list<()>"));
    }

    #[test]
    fn other_types_are_compared_up_to_layout_and_variables() {
        let same = |printed, expected| same_type(printed, expected, None).unwrap();
        assert!(same("b->list(a)", "a -> list(b)"));
        assert!(!same("a -> b", "a -> a") && !same("int", "a"));
    }
}
