package yeti.lang;

import java.util.Collection;
import java.util.HashSet;

/**
 * The list functions of {@code yeti.lang.std} that do their work at once. Those that may walk more than fits in memory
 * clear their parameter first, since the interpreter would keep the whole of a lazy list alive through it.
 */
public final class Lists {
    private Lists() {}

    public static boolean isEmpty(AList list) {
        // A virtual call would meet too many classes here to be inlined.
        return list == null || (list instanceof MList || list instanceof MList.View) && list.isEmpty();
    }

    /** The list, or {@code null} if it is empty. */
    public static AList orNull(AList list) {
        return isEmpty(list) ? null : list;
    }

    static boolean isLazy(Object value) {
        return value instanceof Stream || value instanceof LazyList;
    }

    /** Links the items in front of a list, as a literal does. */
    public static AList prepend(Object[] items, AList rest) {
        for (int i = items.length - 1; i >= 0; i--) {
            rest = new LList(items[i], rest);
        }
        return rest;
    }

    @Export("::")
    public static AList cons(Object first, AList rest) {
        return new LList(first, rest);
    }

    @Export("head")
    public static Object head(AList list) {
        if (list == null) {
            throw new NullPointerException("head of an empty list");
        }
        return list.first();
    }

    @Export("tail")
    public static AList tail(AList list) {
        return list == null ? null : list.rest();
    }

    @Export("for")
    public static void forEach(AList list, Fun block) {
        Cursor others = Cursor.following(list);
        Object item = Cursor.first(list);
        for (list = null; item != Cursor.END; item = others.next()) {
            block.apply(item);
        }
    }

    @Export("fold")
    public static Object fold(Fun function, Object value, AList list) {
        Cursor others = Cursor.following(list);
        Object item = Cursor.first(list);
        for (list = null; item != Cursor.END; item = others.next()) {
            value = function.apply(value, item);
        }
        return value;
    }

    @Export("sum")
    public static Num sum(AList list) {
        Num sum = new IntNum(0);
        Cursor others = Cursor.following(list);
        Object item = Cursor.first(list);
        for (list = null; item != Cursor.END; item = others.next()) {
            sum = sum.add((Num) item);
        }
        return sum;
    }

    /** The length, found by walking the list. */
    static long count(AList list) {
        long count = 0;
        Cursor others = Cursor.following(list);
        Object item = Cursor.first(list);
        for (list = null; item != Cursor.END; item = others.next()) {
            count++;
        }
        return count;
    }

    @Export("map'")
    public static AList mapStrictly(Fun function, AList list) {
        MList mapped = new MList();
        Cursor others = Cursor.following(list);
        for (Object item = Cursor.first(list); item != Cursor.END; item = others.next()) {
            mapped.add(function.apply(item));
        }
        return mapped.asList();
    }

    @Export("mapJavaList")
    public static AList mapJavaList(Fun function, Collection<?> collection) {
        return collection == null ? null : new MList(collection.toArray()).map(function);
    }

    @Export("all")
    public static boolean all(Fun predicate, AList list) {
        return !anyGives(false, predicate, list);
    }

    @Export("any")
    public static boolean any(Fun predicate, AList list) {
        return anyGives(true, predicate, list);
    }

    private static boolean anyGives(boolean verdict, Fun predicate, AList list) {
        Cursor others = Cursor.following(list);
        for (Object item = Cursor.first(list); item != Cursor.END; item = others.next()) {
            if (predicate.test(item) == verdict) {
                return true;
            }
        }
        return false;
    }

    @Export("index")
    public static long index(Object value, AList list) {
        long index = 0;
        Cursor others = Cursor.following(list);
        Object item = Cursor.first(list);
        for (list = null; item != Cursor.END; item = others.next(), index++) {
            if (Core.sameOrEqual(value, item)) {
                return index;
            }
        }
        return -1;
    }

    @Export("contains?")
    public static boolean contains(Object value, AList list) {
        return index(value, Core.taken(list, list = null)) >= 0;
    }

    @Export("find")
    public static AList find(Fun predicate, AList list) {
        list = orNull(list);
        while (list != null && !predicate.test(list.first())) {
            list = list.rest();
        }
        return list;
    }

    @Export("avoid")
    public static Object avoid(Fun predicate, AList list) {
        if (isEmpty(list)) {
            throw new IllegalArgumentException("avoid: empty list");
        }
        Object item = list.first();
        Cursor others = list.following();
        while (predicate.test(item)) {
            Object next = others.next();
            if (next == Cursor.END) {
                break;
            }
            item = next;
        }
        return item;
    }

    @Export("drop")
    public static AList drop(long count, AList list) {
        for (; count > 0 && isLazy(list); count--) {
            list = list.rest();
        }
        return count <= 0 || isEmpty(list) ? orNull(list) : list.drop(count);
    }

    @Export("reverse")
    public static AList reverse(AList list) {
        return list == null ? null : list.reverse();
    }

    @Export("revAppend")
    public static AList revAppend(AList list, AList rest) {
        Cursor others = Cursor.following(list);
        for (Object item = Cursor.first(list); item != Cursor.END; item = others.next()) {
            rest = new LList(item, rest);
        }
        return rest;
    }

    @Export("splitAt")
    public static AStruct splitAt(long count, AList list) {
        MList front = new MList();
        for (list = orNull(list); list != null && front.size() < count; list = list.rest()) {
            front.add(list.first());
        }
        return new Pair(front.asList(), list);
    }

    @Export("splitBy")
    public static AStruct splitBy(Fun predicate, AList list) {
        MList front = new MList();
        for (list = orNull(list); list != null && !predicate.test(list.first()); list = list.rest()) {
            front.add(list.first());
        }
        return new Pair(front.asList(), list);
    }

    @Export("groupBy")
    public static AList groupBy(Fun together, AList list) {
        MList groups = new MList();
        MList group = null;
        Cursor others = Cursor.following(list);
        for (Object item = Cursor.first(list); item != Cursor.END; item = others.next()) {
            if (group == null || !Core.isTrue(together.apply(item, group.get(group.size() - 1)))) {
                group = new MList();
                groups.add(group);
            }
            group.add(item);
        }
        return groups.asList();
    }

    @Export("nub")
    public static AList nub(AList list) {
        HashSet<Object> distinct = new HashSet<>();
        Cursor others = Cursor.following(list);
        for (Object item = Cursor.first(list); item != Cursor.END; item = others.next()) {
            distinct.add(item);
        }
        return new MList(distinct.toArray()).asList();
    }

    @Export("collect")
    public static AList collect(Fun generator, Object argument, Fun isEnd) {
        MList values = new MList();
        for (Object value = generator.apply(argument); !isEnd.test(value); value = generator.apply(argument)) {
            values.add(value);
        }
        return values.asList();
    }
}
