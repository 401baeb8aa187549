package yeti.lang;

import java.io.IOException;

/** A structure of functions that are written in Java, as the cases of one {@code switch}. */
@SuppressWarnings("serial")
abstract class Methods extends AStruct {
    private final Shape shape;

    Methods(Shape shape) {
        this.shape = shape;
    }

    /** Applies the field {@code name}. */
    abstract Object call(String name, Object argument) throws IOException;

    @Override
    public final Shape shape() {
        return shape;
    }

    @Override
    public Object get(String name) {
        return shape.indexOf(name) < 0 ? super.get(name) : new Method(name);
    }

    private final class Method extends Fun {
        private final String name;

        Method(String name) {
            this.name = name;
        }

        @Override
        public Object apply(Object argument) {
            try {
                return call(name, argument);
            } catch (IOException e) {
                throw Core.unchecked(e);
            }
        }
    }
}
