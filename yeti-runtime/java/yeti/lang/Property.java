package yeti.lang;

import java.io.Serializable;

/** Stands in a {@link GenericStruct} for a field whose value is kept elsewhere. */
@SuppressWarnings("serial")
public abstract class Property implements Serializable {
    protected Property() {}

    protected abstract Object get();

    protected abstract void set(Object value);

    /** A field with a {@code get} function, and perhaps a {@code set} function. */
    public static Object accessor(Fun getter, Fun setter) {
        return new Accessor(getter, setter);
    }

    private static final class Accessor extends Property {
        private final Fun getter;
        private final Fun setter;

        Accessor(Fun getter, Fun setter) {
            this.getter = getter;
            this.setter = setter;
        }

        @Override
        protected Object get() {
            return getter.apply(null);
        }

        @Override
        protected void set(Object value) {
            setter.apply(value);
        }
    }

    /** A {@code var} field of another structure. */
    static final class Shared extends Property {
        private final AStruct owner;
        private final String name;

        Shared(AStruct owner, String name) {
            this.owner = owner;
            this.name = name;
        }

        @Override
        protected Object get() {
            return owner.get(name);
        }

        @Override
        protected void set(Object value) {
            owner.set(name, value);
        }
    }
}
