package yeti.lang;

import java.util.concurrent.atomic.AtomicReference;

/** The functions of {@code yeti.lang.std} that make a mutable cell for use by several threads. */
@SuppressWarnings("serial")
public final class Cells {
    private Cells() {}

    @Export("atomic")
    public static AStruct atomic(Object initial) {
        return new Atomic(initial);
    }

    @Export("threadLocal")
    public static AStruct threadLocal(Fun initial) {
        return new Local(initial);
    }

    /** A structure with the field {@code var value} beside its functions. */
    private abstract static class Cell extends Methods {
        Cell(Shape shape) {
            super(shape);
        }

        abstract Object read();

        abstract void write(Object value);

        @Override
        public final Object get(String name) {
            return name == "value" ? read() : super.get(name);
        }

        @Override
        public final void set(String name, Object value) {
            if (name == "value") {
                write(value);
            } else {
                super.set(name, value);
            }
        }
    }

    private static final class Atomic extends Cell {
        private static final Shape SHAPE = Shape.of("compareAndSet`swap`value``");

        private final AtomicReference<Object> reference;

        Atomic(Object initial) {
            super(SHAPE);
            reference = new AtomicReference<>(initial);
        }

        @Override
        Object read() {
            return reference.get();
        }

        @Override
        void write(Object value) {
            reference.set(value);
        }

        @Override
        Object call(String name, Object argument) {
            if (name == "swap") {
                return reference.getAndSet(argument);
            }
            return new Fun() {
                @Override
                public Object apply(Object updated) {
                    return compareAndSet(argument, updated);
                }
            };
        }

        private boolean compareAndSet(Object expected, Object updated) {
            for (Object current = read(); Core.same(current, expected); current = read()) {
                if (reference.compareAndSet(current, updated)) {
                    return true;
                }
            }
            return false;
        }
    }

    private static final class Local extends Cell {
        private static final Shape SHAPE = Shape.of("value``wipe`");

        private final ThreadLocal<Object> local;

        Local(Fun initial) {
            super(SHAPE);
            local = new ThreadLocal<>() {
                @Override
                protected Object initialValue() {
                    return initial.apply(null);
                }
            };
        }

        @Override
        Object read() {
            return local.get();
        }

        @Override
        void write(Object value) {
            local.set(value);
        }

        @Override
        Object call(String wipe, Object unit) {
            local.remove();
            return null;
        }
    }
}
