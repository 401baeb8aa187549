package yeti.lang;

/** A variant constructor that is used as a function value. */
@SuppressWarnings("serial")
public final class TagCon extends Fun {
    private final String name;

    public TagCon(String name) {
        this.name = name.intern();
    }

    @Override
    public Object apply(Object value) {
        return Tag.of(name, value);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof TagCon constructor && name == constructor.name;
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return name;
    }

    private Object readResolve() {
        return new TagCon(name);
    }
}
