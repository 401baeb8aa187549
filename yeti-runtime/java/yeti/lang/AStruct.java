package yeti.lang;

import java.io.Serializable;

/**
 * The base of every structure.
 *
 * <p>A subclass finds a field by the identity of its interned name. Compiled code passes a literal, so once the JIT
 * compiler has inlined {@link #get(String)} of a generated subclass, only a field load is left. A subclass that finds
 * no such name calls the method here, which tries again with the name interned.
 */
@SuppressWarnings("serial")
public abstract class AStruct implements Struct, Serializable {
    public AStruct() {}

    public abstract Shape shape();

    @Override
    public Object get(String name) {
        return getUninterned(name);
    }

    @Override
    public void set(String name, Object value) {
        setUninterned(name, value);
    }

    public final Object getUninterned(String name) {
        return get(interned(name, "no field "));
    }

    public final void setUninterned(String name, Object value) {
        set(interned(name, "no assignable field "), value);
    }

    private static String interned(String name, String complaint) {
        String interned = name.intern();
        if (interned == name) {
            throw new NoSuchKeyException("The structure has " + complaint + name);
        }
        return interned;
    }

    @Override
    public Object get(int index) {
        return get(name(index));
    }

    @Override
    public final int count() {
        return shape().names.length;
    }

    @Override
    public final String name(int index) {
        return shape().names[index];
    }

    /** What a structure made by {@code with} holds for this field: its value, or a property if that can change. */
    Object share(int index) {
        return shape().variable[index] ? new Property.Shared(this, name(index)) : get(index);
    }

    /** Some of the fields, as they are now. */
    public final AStruct snapshot(Shape fields) {
        Object[] values = new Object[fields.names.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = get(fields.names[i]);
        }
        return new GenericStruct(fields, values);
    }

    /** Compares the fields that both have, since a type may hide some. */
    @Override
    public final boolean equals(Object other) {
        if (!(other instanceof AStruct structure)) {
            return false;
        }
        Shape own = shape();
        Shape theirs = structure.shape();
        for (String name : own.names) {
            if ((own == theirs || theirs.indexOf(name) >= 0) && !Core.sameOrEqual(get(name), structure.get(name))) {
                return false;
            }
        }
        return true;
    }

    @Override
    public final int hashCode() {
        int hash = 0;
        for (String name : shape().names) {
            hash += name.hashCode() ^ Core.hash(get(name));
        }
        return hash;
    }

    @Override
    public final String toString() {
        StringBuilder text = new StringBuilder("{");
        for (int i = 0; i < count(); i++) {
            text.append(i == 0 ? "" : ", ").append(name(i)).append('=').append(Core.show(get(i)));
        }
        return text.append('}').toString();
    }
}
