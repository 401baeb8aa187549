package yeti.lang;

/** A Yeti structure, as Java code sees it. To make one, see {@link GenericStruct}. */
public interface Struct {
    Object get(String name);

    /** The value of a field by its position. Fields are sorted by name. */
    Object get(int index);

    /** Assigns to a {@code var} field, or one that has a setter. */
    void set(String name, Object value);

    int count();

    String name(int index);
}
