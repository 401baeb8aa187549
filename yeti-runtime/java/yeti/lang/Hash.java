package yeti.lang;

import java.util.HashMap;
import java.util.Map;

/** A Yeti hash map of the usual kind. */
@SuppressWarnings("serial")
public class Hash extends HashMap<Object, Object> implements ByKey, Coll {
    private Fun fallback;

    public Hash() {}

    public Hash(int capacity) {
        super(capacity);
    }

    public Hash(Map<?, ?> source) {
        super(source);
    }

    /** The hash for a literal, from keys and values in turn. */
    public static Hash of(Object[] entries) {
        int count = entries.length / 2;
        Hash hash = count > 16 ? new Hash(count) : new Hash();
        for (int i = 0; i < entries.length; i += 2) {
            hash.put(entries[i], entries[i + 1]);
        }
        return hash;
    }

    @Override
    public Object vget(Object key) {
        Object value = get(key);
        return value != null || containsKey(key) ? value : missing(key, fallback);
    }

    static Object missing(Object key, Fun fallback) {
        if (fallback == null) {
            throw new NoSuchKeyException("Key not found (" + key + ")");
        }
        return fallback.apply(key);
    }

    @Override
    public void setDefault(Fun function) {
        fallback = function;
    }

    @Override
    public void removeAll(AList keys) {
        for (AList key = Lists.orNull(keys); key != null; key = key.rest()) {
            remove(key.first());
        }
    }

    @Override
    public long length() {
        return size();
    }

    @Override
    public AList asList() {
        return new MList(values().toArray()).asList();
    }

    @Override
    public Object copy() {
        Hash copy = new Hash(this);
        copy.fallback = fallback;
        return copy;
    }

    @Override
    public String toString() {
        if (isEmpty()) {
            return "[:]";
        }
        StringBuilder text = new StringBuilder();
        for (Map.Entry<Object, Object> entry : entrySet()) {
            text.append(text.length() == 0 ? '[' : ',');
            text.append(Core.show(entry.getKey())).append(':').append(Core.show(entry.getValue()));
        }
        return text.append(']').toString();
    }
}
