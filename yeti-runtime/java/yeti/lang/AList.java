package yeti.lang;

import java.io.Serializable;

/**
 * A Yeti list or array. The empty list is usually {@code null}.
 *
 * <p>Every walk is a loop that takes {@link #first} and then asks {@link #following} for the others, so no list is too
 * long for the stack.
 */
@SuppressWarnings("serial")
public abstract class AList extends AIter implements Comparable<Object>, Coll, Serializable {
    public AList() {}

    /** The list without its first element, or {@code null} if that would be empty. */
    public abstract AList rest();

    @Override
    public final AIter next() {
        return rest();
    }

    /** The elements after the first. */
    public Cursor following() {
        return new Cursor.Cells(this);
    }

    /** Like {@link #following}, but an array's elements are those that it has as each is read. */
    public Cursor followingLazily() {
        return following();
    }

    @Override
    public long length() {
        return Lists.count(this);
    }

    /** Applies a {@link Fun} to each element. */
    public final void forEach(Object function) {
        Lists.forEach(this, (Fun) function);
    }

    public final Object fold(Fun function, Object initial) {
        return Lists.fold(function, initial, this);
    }

    public AList reverse() {
        return Lists.revAppend(this, null);
    }

    /** The position of an equal element, or {@code null}. */
    public final Num index(Object value) {
        long index = Lists.index(value, this);
        return index < 0 ? null : new IntNum(index);
    }

    public final AList sort() {
        return Sorting.sort(this);
    }

    public final AList sort(Fun less) {
        return Sorting.sortBy(less, this);
    }

    /** Maps lazily, unless the list is backed by an array. */
    public AList map(Fun function) {
        return LazyLists.mapLazily(function, this);
    }

    /** Maps at once. */
    public final AList smap(Fun function) {
        return Lists.mapStrictly(function, this);
    }

    public final AList find(Fun predicate) {
        return Lists.find(predicate, this);
    }

    /** The first elements; {@code count} is positive, and the list is not empty. */
    AList take(long count) {
        return LazyLists.takeLazily(count, this);
    }

    /** What follows the first elements; {@code count} is positive, and the list is not empty. */
    AList drop(long count) {
        AList list = this;
        for (long i = 0; i < count && list != null; i++) {
            list = list.rest();
        }
        return list;
    }

    @Override
    public final AList asList() {
        return isEmpty() ? null : this;
    }

    @Override
    public Object copy() {
        return new MList(this);
    }

    /** A list has no keys, so only an array can be asked to remove any. */
    @Override
    public void removeAll(AList keys) {}

    @Override
    public final boolean equals(Object other) {
        if (!(other instanceof AList list)) {
            return other == null && isEmpty();
        }
        AList left = asList();
        AList right = list.asList();
        while (left != null && right != null && left != right && Core.sameOrEqual(left.first(), right.first())) {
            left = left.rest();
            right = right.rest();
        }
        return left == right;
    }

    @Override
    public final int compareTo(Object other) {
        AList left = asList();
        AList right = Lists.orNull((AList) other);
        for (; left != null && right != null; left = left.rest(), right = right.rest()) {
            int order = Core.compare(left.first(), right.first());
            if (order != 0) {
                return order;
            }
        }
        return left != null ? 1 : right != null ? -1 : 0;
    }

    @Override
    public final int hashCode() {
        int hash = isEmpty() ? 0 : 1;
        Cursor others = following();
        for (Object item = Cursor.first(this); item != Cursor.END; item = others.next()) {
            hash = 31 * hash + Core.hash(item);
        }
        return hash;
    }

    @Override
    public String toString() {
        return show(Long.MAX_VALUE);
    }

    /** The printed form, cut short after {@code limit} elements. */
    final String show(long limit) {
        StringBuilder text = new StringBuilder("[");
        long count = 0;
        Cursor others = following();
        for (Object item = Cursor.first(this); item != Cursor.END; item = others.next()) {
            if (count == limit) {
                return text.append("...]").toString();
            }
            text.append(count++ == 0 ? "" : ",").append(Core.show(item));
        }
        return text.append(']').toString();
    }

    /** Serialisation recurses through fields, so a list is written as an array. */
    Object writeReplace() {
        return this instanceof MList ? this : new MList(this);
    }
}
