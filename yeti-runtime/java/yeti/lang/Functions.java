package yeti.lang;

/** The combinators and control functions of {@code yeti.lang.std}. */
@SuppressWarnings("serial")
public final class Functions {
    private static final Tag NONE = Tag.of("None", null);

    private Functions() {}

    @Export("id")
    public static Object identity(Object value) {
        return value;
    }

    @Export("const")
    public static Object constant(Object value, Object ignored) {
        return value;
    }

    @Export(".")
    public static Object compose(Fun outer, Fun inner, Object argument) {
        return outer.apply(inner.apply(argument));
    }

    @Export("|>")
    public static Object pipe(Object argument, Fun function) {
        return function.apply(argument);
    }

    @Export("flip")
    public static Object flip(Fun function, Object second, Object first) {
        return function.apply(first, second);
    }

    @Export("on")
    public static Object on(Fun combine, Fun key, Object a, Object b) {
        return combine.apply(key.apply(a), key.apply(b));
    }

    @Export("->")
    public static Object reference(AStruct object, Object key) {
        return ((Fun) object.get("->")).apply(key);
    }

    @Export("pair")
    public static AStruct pair(Object first, Object second) {
        return new Pair(first, second);
    }

    @Export("none")
    public static Tag none() {
        return NONE;
    }

    @Export("maybe")
    public static Object maybe(Object fallback, Fun function, Tag option) {
        return option.name == "Some" ? function.apply(option.value) : fallback;
    }

    @Export("failWith")
    public static Object fail(String message) {
        throw new FailureException(message);
    }

    @Export("throw")
    public static Object raise(Throwable exception) throws Throwable {
        throw exception;
    }

    @Export("synchronized")
    public static Object holding(Object monitor, Fun block) {
        synchronized (monitor) {
            return block.apply(null);
        }
    }

    @Export("lazy")
    public static Fun lazy(Fun promise) {
        return new Lazy(promise);
    }

    private static final class Lazy extends Fun {
        /** Cleared after {@code value} is set, which publishes it. */
        private volatile Fun promise;

        private Object value;

        Lazy(Fun promise) {
            this.promise = promise;
        }

        @Override
        public Object apply(Object unit) {
            Fun pending = promise;
            if (pending != null) {
                value = pending.apply(null);
                promise = null;
            }
            return value;
        }
    }

    @Export("withExit")
    public static Object withExit(Fun block) {
        Exit exit = new Exit();
        try {
            return block.apply(exit);
        } catch (Escape escape) {
            return exit.valueOf(escape);
        } finally {
            exit.expire();
        }
    }
}
