package polyfront.fnatural;

/**
 * A curried function. Each class here leaves abstract the call that has as many arguments as its functions take, and
 * derives the others from it.
 */
public abstract class Function {
    protected Function() {}

    public abstract Object apply(Object first);

    public Object apply(Object first, Object second) {
        return ((Function) apply(first)).apply(second);
    }

    public Object apply(Object first, Object second, Object third) {
        return ((Function) apply(first)).apply(second, third);
    }

    /** A function of two arguments. */
    public abstract static class Binary extends Function {
        protected Binary() {}

        @Override
        public final Object apply(Object first) {
            return new Function() {
                @Override
                public Object apply(Object second) {
                    return Binary.this.apply(first, second);
                }
            };
        }

        @Override
        public abstract Object apply(Object first, Object second);

        @Override
        public final Object apply(Object first, Object second, Object third) {
            return ((Function) apply(first, second)).apply(third);
        }
    }

    /** A function of three arguments. */
    public abstract static class Ternary extends Function {
        protected Ternary() {}

        @Override
        public final Object apply(Object first) {
            return new Binary() {
                @Override
                public Object apply(Object second, Object third) {
                    return Ternary.this.apply(first, second, third);
                }
            };
        }

        @Override
        public final Object apply(Object first, Object second) {
            return new Function() {
                @Override
                public Object apply(Object third) {
                    return Ternary.this.apply(first, second, third);
                }
            };
        }

        @Override
        public abstract Object apply(Object first, Object second, Object third);
    }

    /** The code of a function of more than three arguments. */
    public abstract static class Wide {
        protected Wide() {}

        public abstract Object call(Object[] arguments);

        public final Function curried(int arity) {
            return new Gathering(this, arity, List.EMPTY);
        }
    }

    private static final class Gathering extends Function {
        private final Wide code;
        private final int missing;
        /** The arguments so far, last first. */
        private final List given;

        Gathering(Wide code, int missing, List given) {
            this.code = code;
            this.missing = missing;
            this.given = given;
        }

        @Override
        public Object apply(Object next) {
            List all = new List(next, given);
            if (missing > 1) {
                return new Gathering(code, missing - 1, all);
            }
            Object[] arguments = new Object[all.length().key()];
            for (int index = arguments.length - 1; index >= 0; index--, all = all.rest) {
                arguments[index] = all.first;
            }
            return code.call(arguments);
        }
    }
}
