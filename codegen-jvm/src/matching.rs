//! Compiles pattern matches to backtracking automata, after Augustsson, "Compiling pattern matching" (1985).
//!
//! Rows are cut into runs that start alike. A run shares its first test, and falls through to the next run if none of
//! its rows matches. No row is ever copied, so each pattern is visited once, each body is emitted once, and the code
//! is linear in the match. Every step consumes a pattern of each row that it is given, which is why it ends.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use source_core::limits::with_stack;

use crate::builder::Exprs;
use crate::{Builder, Expr, Label, Type, Variable};

/// Fewer hashed constructors than this are tested one by one, as that is cheaper than the hash.
const HASH_THRESHOLD: usize = 4;

/// How a language lays out the values that it matches on.
///
/// Each `subject` is a variable's value, and may be used any number of times.
pub trait Representation {
    /// What a pattern asks for: a variant, a literal, a tuple, a record with certain fields.
    ///
    /// Equal constructors share their test and their parts. Unequal ones may overlap, unless their keys differ.
    type Constructor: PartialEq;

    /// Whether `subject` was made by `constructor`: a `boolean`, which is simply `true` for tuples and the like.
    fn test(&mut self, builder: &Builder, constructor: &Self::Constructor, subject: Expr) -> Expr;

    /// Part number `index` of a `subject` that has passed the test. Parts that no pattern looks at are not asked for.
    fn part(&mut self, builder: &Builder, constructor: &Self::Constructor, index: usize, subject: Expr) -> Expr;

    /// The number by which a switch can find `constructor`, if there is one.
    fn key(&mut self, _constructor: &Self::Constructor) -> Option<Key> {
        None
    }

    /// The key of `subject`, an `int`. `constructor` is one of those that the switch is for.
    ///
    /// By default it is the subject itself.
    fn subject_key(&mut self, _builder: &Builder, _constructor: &Self::Constructor, subject: Expr) -> Expr {
        subject
    }
}

/// The number by which a switch finds a constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// Exactly the values of this constructor have the number, so no test is needed.
    Tag(i32),
    /// All values of this constructor have the number, and others may.
    Hash(i32),
}

/// A pattern of one [`Match`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pattern(usize);

type Patterns = SmallVec<[Pattern; 2]>;

#[derive(Debug)]
enum Shape<C> {
    Any,
    Bind(Variable, Pattern),
    Constructor(C, Patterns),
}

#[derive(Debug)]
struct Row {
    /// What is left to match, last column first.
    columns: Patterns,
    bindings: SmallVec<[(Variable, Expr); 2]>,
    guard: Option<Expr>,
    body: Expr,
}

/// Collects the arms of a match over constructors of type `C`, and compiles them.
///
/// ```
/// use codegen_jvm::{Builder, Comparison, Expr, Key, Match, Options, Representation, Type};
///
/// struct Integers;
///
/// impl Representation for Integers {
///     type Constructor = i32;
///
///     fn test(&mut self, builder: &Builder, number: &i32, subject: Expr) -> Expr {
///         builder.compare(Comparison::Equal, subject, builder.int(*number))
///     }
///     fn part(&mut self, _: &Builder, _: &i32, _: usize, subject: Expr) -> Expr {
///         subject
///     }
///     fn key(&mut self, number: &i32) -> Option<Key> {
///         Some(Key::Tag(*number))
///     }
/// }
///
/// let builder = Builder::new("Demo", &Options::default());
/// let mut arms = Match::new();
/// for (number, name) in [(1, "one"), (2, "two")] {
///     let pattern = arms.constructor(number, &[]);
///     arms.arm(&[pattern], None, builder.string(name));
/// }
/// let name = arms.compile(&builder, &mut Integers, Type::STRING, &[builder.int(2)], builder.string("many"));
/// assert_eq!(builder.type_of(name), Type::STRING);
/// ```
#[derive(Debug)]
pub struct Match<C> {
    shapes: Vec<Shape<C>>,
    rows: Vec<Row>,
}

impl<C> Default for Match<C> {
    fn default() -> Self {
        let mut shapes = Vec::with_capacity(8);
        shapes.push(Shape::Any);
        Self { shapes, rows: Vec::new() }
    }
}

impl<C> Match<C> {
    /// A match without arms.
    pub fn new() -> Self {
        Self::default()
    }

    /// The pattern that matches everything.
    pub fn any(&self) -> Pattern {
        Pattern(0)
    }

    /// Matches what `pattern` matches, and binds `variable` to it for the guard and body of the arm.
    pub fn bind(&mut self, variable: Variable, pattern: Pattern) -> Pattern {
        self.shapes.push(Shape::Bind(variable, pattern));
        Pattern(self.shapes.len() - 1)
    }

    /// Matches a value of `constructor` whose parts match `parts`, from left to right.
    pub fn constructor(&mut self, constructor: C, parts: &[Pattern]) -> Pattern {
        self.shapes.push(Shape::Constructor(constructor, Patterns::from_slice(parts)));
        Pattern(self.shapes.len() - 1)
    }

    /// Adds an arm with one pattern for each subject. It is taken if they match and the `guard`, if any, holds.
    pub fn arm(&mut self, patterns: &[Pattern], guard: Option<Expr>, body: Expr) {
        let mut columns = Patterns::from_slice(patterns);
        columns.reverse();
        self.rows.push(Row { columns, bindings: SmallVec::new(), guard, body });
    }

    /// The expression that evaluates `subjects` once, and yields the body of the first arm to match, or `otherwise`.
    ///
    /// The bodies are in tail position if the match is.
    pub fn compile<R>(
        self,
        builder: &Builder,
        representation: &mut R,
        type_: Type,
        subjects: &[Expr],
        otherwise: Expr,
    ) -> Expr
    where
        R: Representation<Constructor = C>,
        C: PartialEq,
    {
        if self.rows.iter().any(|row| row.columns.len() != subjects.len()) {
            return builder.invalid("an arm must have one pattern for each subject".into());
        }
        let (mut statements, mut subjects): (Exprs, Exprs) =
            subjects.iter().map(|&subject| builder.keep(subject)).unzip();
        subjects.reverse();
        let done = builder.label(type_);
        let all: RowNumbers = (0..self.rows.len()).collect();
        let mut compiler = Compiler { builder, representation, shapes: &self.shapes, rows: self.rows, subjects, done };
        compiler.rows(&all, &mut statements);
        builder.labelled(done, builder.block(&statements, otherwise))
    }
}

struct Compiler<'a, R: Representation> {
    builder: &'a Builder,
    representation: &'a mut R,
    shapes: &'a [Shape<R::Constructor>],
    rows: Vec<Row>,
    /// The value of each column, last column first.
    subjects: Exprs,
    done: Label,
}

type RowNumbers = SmallVec<[usize; 8]>;

/// A row whose first pattern, a constructor, has been taken off.
struct Headed<'a, C> {
    constructor: &'a C,
    parts: &'a [Pattern],
    key: Option<Key>,
    row: usize,
}

impl<'a, R: Representation> Compiler<'a, R> {
    /// Appends statements that exit with the body of the first row to match, and fall through if none does.
    fn rows(&mut self, rows: &[usize], statements: &mut Exprs) {
        let Some(subject) = self.subjects.pop() else {
            return rows.iter().for_each(|&row| statements.push(self.body(&self.rows[row])));
        };
        with_stack(|| {
            let (mut open, mut headed) = (RowNumbers::new(), SmallVec::<[_; 4]>::new());
            for &row in rows {
                if let Some((constructor, parts)) = self.take_head(row, subject) {
                    if !open.is_empty() {
                        self.rows(&open, statements);
                        open.clear();
                    }
                    headed.push(Headed { constructor, parts, key: self.representation.key(constructor), row });
                } else {
                    self.constructors(&mut headed, subject, statements);
                    headed.clear();
                    open.push(row);
                }
            }
            self.constructors(&mut headed, subject, statements);
            if !open.is_empty() {
                self.rows(&open, statements);
            }
        });
        self.subjects.push(subject);
    }

    fn take_head(&mut self, row: usize, subject: Expr) -> Option<(&'a R::Constructor, &'a [Pattern])> {
        let row = &mut self.rows[row];
        let mut pattern = row.columns.pop()?;
        loop {
            match self.shapes.get(pattern.0)? {
                Shape::Any => return None,
                Shape::Constructor(constructor, parts) => return Some((constructor, parts)),
                &Shape::Bind(variable, inner) => {
                    row.bindings.push((variable, subject));
                    pattern = inner;
                }
            }
        }
    }

    fn body(&self, row: &Row) -> Expr {
        let (builder, mut bindings) = (self.builder, Exprs::new());
        row.bindings.iter().for_each(|&(variable, value)| bindings.push(builder.bind(variable, value)));
        let exit = builder.exit(self.done, row.body);
        builder.block(&bindings, row.guard.map_or(exit, |guard| builder.when(guard, exit)))
    }

    #[inline]
    fn constructors(&mut self, rows: &mut [Headed<'a, R::Constructor>], subject: Expr, statements: &mut Exprs) {
        let kind = |row: &Headed<'a, R::Constructor>| row.key.as_ref().map(std::mem::discriminant);
        for run in rows.chunk_by_mut(|first, next| kind(first) == kind(next)) {
            match run[0].key {
                Some(Key::Hash(_)) if run.len() < HASH_THRESHOLD => self.tests(run, subject, statements),
                Some(_) => self.switch(run, subject, statements),
                None => self.tests(run, subject, statements),
            }
        }
    }

    /// Rows with different keys exclude one another, so they can be gathered by key.
    fn switch(&mut self, rows: &mut [Headed<'a, R::Constructor>], subject: Expr, statements: &mut Exprs) {
        let (sample, is_exact) = (rows[0].constructor, matches!(rows[0].key, Some(Key::Tag(_))));
        let number = |row: &Headed<'a, R::Constructor>| row.key.map_or(0, |(Key::Tag(key) | Key::Hash(key))| key);
        let mut first_rows = FxHashMap::default();
        rows.iter().for_each(|row| _ = first_rows.entry(number(row)).or_insert(row.row));
        rows.sort_by_key(|row| first_rows[&number(row)]);
        if !is_exact && first_rows.len() < HASH_THRESHOLD {
            return self.tests(rows, subject, statements);
        }
        let builder = self.builder;
        let key = self.representation.subject_key(builder, sample, subject);
        let mut cases = Vec::with_capacity(first_rows.len());
        for bucket in rows.chunk_by(|first, next| first.key == next.key) {
            let mut case = Exprs::new();
            self.tests(bucket, subject, &mut case);
            cases.push((number(&bucket[0]), builder.block(&case, builder.nothing())));
        }
        statements.push(builder.switch(Type::VOID, key, &cases, builder.nothing()));
    }

    fn tests(&mut self, rows: &[Headed<'a, R::Constructor>], subject: Expr, statements: &mut Exprs) {
        let builder = self.builder;
        for run in
            rows.chunk_by(|first, next| first.constructor == next.constructor && first.parts.len() == next.parts.len())
        {
            let is_known = matches!(run[0].key, Some(Key::Tag(_)));
            let test = (!is_known).then(|| self.representation.test(builder, run[0].constructor, subject));
            let matched = self.parts(run, subject);
            statements.push(test.map_or(matched, |test| builder.when(test, matched)));
        }
    }

    /// Goes on with the parts of rows that have the same constructor.
    fn parts(&mut self, run: &[Headed<'a, R::Constructor>], subject: Expr) -> Expr {
        let (builder, constructor, depth) = (self.builder, run[0].constructor, self.subjects.len());
        let is_needed = |&index: &usize| run.iter().any(|row| row.parts[index] != Pattern(0));
        let needed: SmallVec<[usize; 4]> = (0..run[0].parts.len()).filter(is_needed).collect();
        let (mut statements, mut rows) = (Exprs::new(), RowNumbers::new());
        for &index in &needed {
            let (keep, part) = builder.keep(self.representation.part(builder, constructor, index, subject));
            statements.push(keep);
            self.subjects.push(part);
        }
        self.subjects[depth..].reverse();
        for &Headed { row, parts, .. } in run {
            needed.iter().rev().for_each(|&index| self.rows[row].columns.push(parts[index]));
            rows.push(row);
        }
        self.rows(&rows, &mut statements);
        self.subjects.truncate(depth);
        builder.block(&statements, builder.nothing())
    }
}
