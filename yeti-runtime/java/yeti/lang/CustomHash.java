package yeti.lang;

import java.util.AbstractMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;

/** A Yeti hash map that is backed by any Java map. */
public final class CustomHash extends AbstractMap<Object, Object> implements ByKey, Coll {
    private final Fun constructor;
    private final Map<Object, Object> map;
    private volatile Fun fallback;

    @SuppressWarnings("unchecked")
    private CustomHash(Fun constructor) {
        this.constructor = constructor;
        map = (Map<Object, Object>) constructor.apply(null);
    }

    @Export("customHash")
    public static Object custom(Fun constructor) {
        return new CustomHash(constructor);
    }

    @Export("concurrentHash")
    public static Object concurrent(Object unit) {
        return custom(new Constructor(Kind.CONCURRENT));
    }

    @Export("identityHash")
    public static Object identity(Object unit) {
        return custom(new Constructor(Kind.IDENTITY));
    }

    @Export("weakHash")
    public static Object weak(Object unit) {
        return custom(new Constructor(Kind.WEAK));
    }

    @Override
    public Object vget(Object key) {
        Object value = map.get(key);
        return value != null || map.containsKey(key) ? value : Hash.missing(key, fallback);
    }

    @Override
    public Object get(Object key) {
        return map.get(key);
    }

    @Override
    public Object put(Object key, Object value) {
        return map.put(key, value);
    }

    @Override
    public Object remove(Object key) {
        return map.remove(key);
    }

    @Override
    public boolean containsKey(Object key) {
        return map.containsKey(key);
    }

    @Override
    public Set<Entry<Object, Object>> entrySet() {
        return map.entrySet();
    }

    @Override
    public Set<Object> keySet() {
        return map.keySet();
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
        return new MList(map.values().toArray()).asList();
    }

    @Override
    public Object copy() {
        CustomHash copy = new CustomHash(constructor);
        copy.map.putAll(map);
        copy.fallback = fallback;
        return copy;
    }

    private enum Kind { CONCURRENT, IDENTITY, WEAK }

    @SuppressWarnings("serial")
    private static final class Constructor extends Fun {
        private final Kind kind;

        Constructor(Kind kind) {
            this.kind = kind;
        }

        @Override
        public Object apply(Object unit) {
            return switch (kind) {
                case CONCURRENT -> new ConcurrentHashMap<>();
                case IDENTITY -> new IdentityHashMap<>();
                case WEAK -> new WeakHashMap<>();
            };
        }
    }
}
