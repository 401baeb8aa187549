//! Lexical scopes.
//!
//! Bindings sit on one stack, and a table indexed by name points at the innermost binding of each. Every operation
//! takes constant time, except that leaving a scope takes one step for each binding that it drops.

use source_core::Name;

/// Maps names to values of any kind through nested scopes. The outermost scope is open from the start.
///
/// ```
/// use typing_core::scopes::Scopes;
///
/// let x = source_core::Names::new().intern("x");
/// let mut scopes = Scopes::new();
/// scopes.bind(x, "outer");
/// scopes.enter();
/// assert_eq!(scopes.get_in_current(x), None);
/// scopes.bind(x, "inner");
/// assert_eq!(scopes.get(x), Some(&"inner"));
/// scopes.leave();
/// assert_eq!(scopes.get(x), Some(&"outer"));
/// ```
#[derive(Clone, Debug)]
pub struct Scopes<T> {
    /// For each name, the index in `bindings` of its innermost binding, or [`UNBOUND`].
    innermost: Vec<u32>,
    bindings: Vec<Binding<T>>,
    /// Where in `bindings` each scope but the outermost starts.
    starts: Vec<usize>,
}

/// An index past any binding, so that a look-up needs no test besides the bounds check.
const UNBOUND: u32 = u32::MAX;

#[derive(Clone, Debug)]
struct Binding<T> {
    name: Name,
    /// The binding of the same name that this one hides.
    hidden: u32,
    value: T,
}

impl<T> Default for Scopes<T> {
    fn default() -> Self {
        Self { innermost: Vec::new(), bindings: Vec::new(), starts: Vec::new() }
    }
}

impl<T> Scopes<T> {
    /// One empty scope.
    pub fn new() -> Self {
        Self::default()
    }

    /// Opens a scope inside the current one.
    #[inline]
    pub fn enter(&mut self) {
        self.starts.push(self.bindings.len());
    }

    /// Closes the current scope and uncovers what it hid. The outermost scope stays open.
    #[inline]
    pub fn leave(&mut self) {
        let Some(start) = self.starts.pop() else { return };
        for binding in self.bindings.drain(start..).rev() {
            self.innermost[binding.name.index()] = binding.hidden;
        }
    }

    /// How many scopes have been entered and not left.
    pub fn depth(&self) -> usize {
        self.starts.len()
    }

    /// Binds `name` in the current scope. This hides any earlier binding, even one of the same scope.
    #[inline]
    pub fn bind(&mut self, name: Name, value: T) {
        if self.innermost.len() <= name.index() {
            self.innermost.resize((name.index() + 1).next_power_of_two(), UNBOUND);
        }
        let hidden = std::mem::replace(&mut self.innermost[name.index()], self.bindings.len() as u32);
        self.bindings.push(Binding { name, hidden, value });
    }

    /// The innermost binding of `name`.
    #[inline]
    pub fn get(&self, name: Name) -> Option<&T> {
        self.bindings.get(self.index(name)).map(|binding| &binding.value)
    }

    /// The innermost binding of `name`, to change it.
    #[inline]
    pub fn get_mut(&mut self, name: Name) -> Option<&mut T> {
        let index = self.index(name);
        self.bindings.get_mut(index).map(|binding| &mut binding.value)
    }

    /// The binding of `name`, if the current scope itself has one.
    #[inline]
    pub fn get_in_current(&self, name: Name) -> Option<&T> {
        self.get(name).filter(|_| self.index(name) >= self.current_start())
    }

    /// The bindings that are not hidden, oldest first.
    pub fn visible(&self) -> impl DoubleEndedIterator<Item = (Name, &T)> {
        let unhidden = self.bindings.iter().enumerate().filter(|(index, binding)| self.index(binding.name) == *index);
        unhidden.map(|(_, binding)| (binding.name, &binding.value))
    }

    #[inline]
    fn index(&self, name: Name) -> usize {
        self.innermost.get(name.index()).copied().unwrap_or(UNBOUND) as usize
    }

    fn current_start(&self) -> usize {
        self.starts.last().copied().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn leaving_uncovers_a_name_that_was_hidden_twice() {
        let mut names = source_core::Names::new();
        let (x, y) = (names.intern("x"), names.intern("y"));
        let mut scopes = Scopes::new();
        scopes.bind(x, 1);
        scopes.enter();
        scopes.bind(x, 2);
        scopes.bind(y, 3);
        scopes.bind(x, 4);
        assert_eq!(scopes.visible().collect::<Vec<_>>(), [(y, &3), (x, &4)]);
        scopes.leave();
        scopes.leave();
        assert_eq!((scopes.get_in_current(x), scopes.get(y), scopes.depth()), (Some(&1), None, 0));
    }
}
