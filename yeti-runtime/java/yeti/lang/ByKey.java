package yeti.lang;

/** What arrays and hashes have in common. */
public interface ByKey {
    /** The value for a key. A missing key gives the default, or else throws {@link NoSuchKeyException}. */
    Object vget(Object key);

    Object put(Object key, Object value);

    Object remove(Object key);

    boolean containsKey(Object key);

    void setDefault(Fun function);
}
