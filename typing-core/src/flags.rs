//! Small sets of bits whose meaning the client chooses.

macro_rules! flag_set {
    ($(#[$documentation:meta])* $name:ident) => {
        $(#[$documentation])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $name(pub(crate) u8);

        impl $name {
            /// The empty set.
            pub const NONE: Self = Self(0);

            /// The set of the one flag `INDEX`, from 0 to 7.
            pub const fn flag<const INDEX: u8>() -> Self {
                const { assert!(INDEX < 8, "there are eight flags") };
                Self(1 << INDEX)
            }

            /// The flags of either set.
            #[must_use]
            pub const fn union(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }

            /// The flags of both sets.
            #[must_use]
            pub const fn intersection(self, other: Self) -> Self {
                Self(self.0 & other.0)
            }

            /// The flags of this set that `other` lacks.
            #[must_use]
            pub const fn without(self, other: Self) -> Self {
                Self(self.0 & !other.0)
            }

            /// Whether this set has every flag of `other`.
            pub const fn contains(self, other: Self) -> bool {
                self.0 & other.0 == other.0
            }

            /// Whether this set has no flag.
            pub const fn is_empty(self) -> bool {
                self.0 == 0
            }
        }
    };
}

flag_set! {
    /// Properties, such as "ordered", that a variable demands of whatever it becomes.
    ///
    /// Each [`Declaration`](crate::Declaration) says which of them its types have.
    ///
    /// ```
    /// use typing_core::Constraints;
    /// const ORDERED: Constraints = Constraints::flag::<0>();
    /// assert!(ORDERED.union(Constraints::flag::<1>()).contains(ORDERED));
    /// ```
    Constraints
}

flag_set! {
    /// Properties of one member of a row, such as "mutable" or "taken".
    ///
    /// The row's [`Declaration`](crate::Declaration) says how they combine when rows are unified.
    Marks
}
