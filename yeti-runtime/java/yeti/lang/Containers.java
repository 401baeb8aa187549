package yeti.lang;

import java.util.Map;

/**
 * The functions of {@code yeti.lang.std} for arrays, hashes, and either of the two. Those on hot paths test for the
 * usual classes first, because a cast to an interface is slow.
 */
public final class Containers {
    private Containers() {}

    @Export("at")
    public static Object at(Object collection, Object key) {
        if (collection instanceof MList array) {
            return array.vget(key);
        }
        return collection instanceof Hash hash ? hash.vget(key) : ((ByKey) collection).vget(key);
    }

    /** Performs {@code collection[key] := value}. */
    public static void put(Object collection, Object key, Object value) {
        if (collection instanceof MList array) {
            array.put(key, value);
        } else if (collection instanceof Hash hash) {
            hash.put(key, value);
        } else {
            ((ByKey) collection).put(key, value);
        }
    }

    @Export("in")
    public static boolean contains(Object key, Object collection) {
        if (collection instanceof Hash hash) {
            return hash.containsKey(key);
        }
        return collection instanceof ByKey keyed && keyed.containsKey(key);
    }

    @Export("length")
    public static long length(Object collection) {
        if (collection instanceof MList array) {
            return array.size();
        }
        if (Lists.isLazy(collection)) {
            return Lists.count(Core.taken((AList) collection, collection = null));
        }
        return collection instanceof AList list ? list.length() : collection == null ? 0 : ((Coll) collection).length();
    }

    @Export("empty?")
    public static boolean isEmpty(Object collection) {
        return collection instanceof AList list ? list.isEmpty() : collection == null || ((Coll) collection).isEmpty();
    }

    @Export("list")
    public static AList list(Object collection) {
        return collection == null ? null : ((Coll) collection).asList();
    }

    @Export("copy")
    public static Object copy(Object collection) {
        return collection == null ? null : ((Coll) collection).copy();
    }

    @Export("delete")
    public static void delete(Object collection, Object key) {
        ((ByKey) collection).remove(key);
    }

    @Export("deleteAll")
    public static void deleteAll(Object collection, AList keys) {
        if (collection != null) {
            ((Coll) collection).removeAll(keys);
        }
    }

    @Export("swapAt")
    public static void swap(Object collection, Object i, Object j) {
        Object value = at(collection, i);
        put(collection, i, at(collection, j));
        put(collection, j, value);
    }

    @Export("array")
    public static MList array(AList list) {
        return MList.ofList(list);
    }

    @Export("push")
    public static void push(MList array, Object value) {
        array.push(value);
    }

    @Export("pop")
    public static Object pop(MList array) {
        return array.pop();
    }

    @Export("shift")
    public static Object shift(MList array) {
        return array.shift();
    }

    @Export("slice")
    public static MList slice(MList array, int from, int to) {
        return array.copy(from, to);
    }

    @Export("clearArray")
    public static void clearArray(MList array) {
        array.clear();
    }

    @Export("setArrayCapacity")
    public static void reserve(MList array, int capacity) {
        array.reserve(capacity);
    }

    @Export("hash")
    public static Hash set(AList keys) {
        Hash hash = new Hash();
        Cursor others = Cursor.following(keys);
        for (Object key = Cursor.first(keys); key != Cursor.END; key = others.next()) {
            hash.put(key, null);
        }
        return hash;
    }

    @Export("mapIntoHash")
    public static Hash mapIntoHash(Fun key, Fun value, AList list) {
        Hash hash = new Hash();
        Cursor others = Cursor.following(list);
        for (Object item = Cursor.first(list); item != Cursor.END; item = others.next()) {
            hash.put(key.apply(item), value.apply(item));
        }
        return hash;
    }

    @Export("keys")
    public static AList keys(Map<?, ?> hash) {
        return new MList(hash.keySet().toArray()).asList();
    }

    @Export("forHash")
    public static void forHash(Map<?, ?> hash, Fun block) {
        for (Map.Entry<?, ?> entry : hash.entrySet()) {
            block.apply(entry.getKey(), entry.getValue());
        }
    }

    @Export("forJavaMap")
    public static void forJavaMap(Map<?, ?> map, Fun block) {
        if (map != null) {
            forHash(map, block);
        }
    }

    @Export("mapHash")
    public static AList mapHash(Fun function, Map<?, ?> hash) {
        MList results = new MList();
        results.reserve(hash.size());
        for (Map.Entry<?, ?> entry : hash.entrySet()) {
            results.add(function.apply(entry.getKey(), entry.getValue()));
        }
        return results;
    }

    @Export("insertHash")
    public static void insertHash(Map<Object, Object> destination, Map<?, ?> source) {
        destination.putAll(source);
    }

    @Export("clearHash")
    public static void clearHash(Map<?, ?> hash) {
        hash.clear();
    }

    @Export("setHashDefault")
    public static void setDefault(ByKey hash, Fun function) {
        hash.setDefault(function);
    }
}
