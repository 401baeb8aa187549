package yeti.lang;

import java.io.Serializable;

/** A variant value. Its name is interned, so names are compared by identity. */
@SuppressWarnings("serial")
public final class Tag implements Comparable<Object>, Serializable {
    public final String name;
    public final Object value;

    public Tag(Object value, String name) {
        this(name.intern(), value, true);
    }

    /** The last parameter only tells this from the public constructor. */
    private Tag(String name, Object value, boolean interned) {
        this.name = name;
        this.value = value;
    }

    /** Makes a variant whose name is a string literal, and so already interned. */
    public static Tag of(String literal, Object value) {
        return new Tag(literal, value, true);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Tag tag && name == tag.name && Core.sameOrEqual(value, tag.value);
    }

    @Override
    public int hashCode() {
        return name.hashCode() - 17 * Core.hash(value);
    }

    @Override
    public int compareTo(Object other) {
        Tag tag = (Tag) other;
        return name == tag.name ? Core.compare(value, tag.value) : name.compareTo(tag.name);
    }

    @Override
    public String toString() {
        return name + " " + Core.show(value);
    }

    private Object readResolve() {
        return new Tag(value, name);
    }
}
