package yeti.lang;

/** What lists, arrays and hashes have in common. */
public interface Coll {
    /** The values, or {@code null} if there are none. */
    AList asList();

    long length();

    boolean isEmpty();

    Object copy();

    void removeAll(AList keys);
}
