package yeti.lang;

import java.util.Arrays;

/**
 * A Yeti array. Strict list functions give one too, typed as a list.
 *
 * <p>A slot that once held an element is never cleared, so a walk that began before a removal meets only real values.
 */
@SuppressWarnings("serial")
public final class MList extends AList implements ByKey {
    private static final Object[] NONE = {};

    /** The elements are {@code items[start]} up to {@code items[end]}; those before {@code start} were shifted off. */
    private Object[] items;

    private int start;
    private int end;

    /** How many shifted elements have been let go, which a {@link View} must take into account. */
    private long discarded;

    public MList() {
        items = NONE;
    }

    /** Wraps the array without copying it. */
    public MList(Object[] items) {
        this.items = items;
        end = items.length;
    }

    /** Copies a list, which may be {@code null}. */
    public MList(AIter source) {
        items = NONE;
        if (source instanceof MList array) {
            items = Arrays.copyOfRange(array.items, array.start, array.end, Object[].class);
            end = items.length;
        } else if (source instanceof AList list) {
            Cursor others = list.following();
            for (Object item = Cursor.first(list); item != Cursor.END; item = others.next()) {
                add(item);
            }
        } else {
            for (AIter position = source; position != null && !position.isEmpty(); position = position.next()) {
                add(position.first());
            }
        }
    }

    /** Wraps an array of strings, first replacing each {@code null} in it with {@code undef_str}. */
    public static MList ofStrArray(Object[] strings) {
        for (int i = 0; i < strings.length; i++) {
            strings[i] = Core.orUndefined((String) strings[i]);
        }
        return new MList(strings);
    }

    public int size() {
        return end - start;
    }

    @Override
    public long length() {
        return size();
    }

    @Override
    public boolean isEmpty() {
        return end == start;
    }

    public Object get(long index) {
        return items[slot(index)];
    }

    public Object get(int index) {
        return items[slot(index)];
    }

    public void set(long index, Object value) {
        items[slot(index)] = value;
    }

    private int slot(long index) {
        if (index < 0 || index >= size()) {
            throw new NoSuchKeyException(index, size());
        }
        return start + (int) index;
    }

    /** Makes room for so many elements in all. */
    public void reserve(int capacity) {
        if (capacity > items.length - start) {
            Object[] larger = new Object[capacity];
            System.arraycopy(items, start, larger, 0, size());
            items = larger;
            discarded += start;
            end -= start;
            start = 0;
        }
    }

    public void add(Object value) {
        if (end == items.length) {
            reserve((int) Math.min(2L * size() + 4, Integer.MAX_VALUE));
        }
        items[end++] = value;
    }

    public Object shift() {
        Object first = first();
        start++;
        return first;
    }

    public Object pop() {
        if (isEmpty()) {
            throw new EmptyArrayException("Cannot pop from an empty array");
        }
        return items[--end];
    }

    public void clear() {
        items = NONE;
        start = 0;
        end = 0;
    }

    /** Copies the elements from index {@code from} up to index {@code to}. */
    public MList copy(int from, int to) {
        if (from != 0) {
            slot(from == size() ? from - 1 : from);
        }
        if (to > size()) {
            throw new NoSuchKeyException("Copy range " + from + " to " + to + " exceeds array length " + size());
        }
        return new MList(Arrays.copyOfRange(items, start + from, start + Math.max(from, to), Object[].class));
    }

    public Object[] toArray() {
        return Arrays.copyOfRange(items, start, end, Object[].class);
    }

    /** Copies the elements into {@code target}, which must be long enough. */
    public Object[] toArray(Object[] target) {
        System.arraycopy(items, start, target, 0, size());
        return target;
    }

    @Override
    public Object vget(Object key) {
        return get(((Num) key).longValue());
    }

    @Override
    public Object put(Object key, Object value) {
        set(((Num) key).longValue(), value);
        return null;
    }

    @Override
    public boolean containsKey(Object key) {
        long index = ((Num) key).longValue();
        return index >= 0 && index < size();
    }

    @Override
    public Object remove(Object key) {
        int slot = slot(((Num) key).longValue());
        Object removed = items[slot];
        System.arraycopy(items, slot + 1, items, slot, --end - slot);
        return removed;
    }

    @Override
    public void removeAll(AList keys) {
        boolean[] removed = new boolean[end];
        for (AList key = Lists.orNull(keys); key != null; key = key.rest()) {
            removed[slot(((Num) key.first()).longValue())] = true;
        }
        int kept = start;
        for (int i = start; i < end; i++) {
            if (!removed[i]) {
                items[kept++] = items[i];
            }
        }
        end = kept;
    }

    @Override
    public void setDefault(Fun function) {
        throw new UnsupportedOperationException("An array has no default value");
    }

    @Override
    public Object first() {
        if (isEmpty()) {
            throw new EmptyArrayException("No first element in empty array");
        }
        return items[start];
    }

    @Override
    public AList rest() {
        return drop(1);
    }

    @Override
    AList drop(long count) {
        return count < size() ? new View(discarded + start + count) : null;
    }

    @Override
    AList take(long count) {
        MList prefix = new MList(items);
        prefix.start = start;
        prefix.end = start + (int) Math.min(count, size());
        return prefix;
    }

    @Override
    public Cursor following() {
        return new Slots(items, start + 1, end);
    }

    @Override
    public Cursor followingLazily() {
        return new Cursor.Cells(this);
    }

    @Override
    public AList map(Fun function) {
        Object[] mapped = toArray();
        for (int i = 0; i < mapped.length; i++) {
            mapped[i] = function.apply(mapped[i]);
        }
        return new MList(mapped).asList();
    }

    @Override
    public AList reverse() {
        Object[] reversed = new Object[size()];
        for (int i = 0; i < reversed.length; i++) {
            reversed[i] = items[end - 1 - i];
        }
        return new MList(reversed).asList();
    }

    private static final class Slots extends Cursor {
        private final Object[] items;
        private final int end;
        private int next;

        Slots(Object[] items, int next, int end) {
            this.items = items;
            this.next = next;
            this.end = end;
        }

        @Override
        public Object next() {
            return next < end ? items[next++] : END;
        }
    }

    /** The array from some element on, as a list that follows later changes. */
    final class View extends AList {
        /** Counted from the first element that the array ever had, so that shifting does not move the view. */
        private final long position;

        View(long position) {
            this.position = position;
        }

        /** The elements as they are now, sharing the array's storage. */
        private MList current() {
            MList current = new MList(items);
            current.start = Math.min(slot(), end);
            current.end = end;
            return current;
        }

        private int slot() {
            return (int) Math.max(position - discarded, 0);
        }

        @Override
        public boolean isEmpty() {
            return slot() >= end;
        }

        @Override
        public Object first() {
            return isEmpty() ? current().first() : items[slot()];
        }

        @Override
        public AList rest() {
            return drop(1);
        }

        @Override
        AList drop(long count) {
            return count < end - slot() ? new View(discarded + slot() + count) : null;
        }

        @Override
        AList take(long count) {
            return current().take(count);
        }

        @Override
        public long length() {
            return current().length();
        }

        @Override
        public Cursor following() {
            return new Slots(items, slot() + 1, end);
        }

        @Override
        public Cursor followingLazily() {
            return new Cursor.Cells(this);
        }

        @Override
        public AList map(Fun function) {
            return current().map(function);
        }

        @Override
        public AList reverse() {
            return current().reverse();
        }
    }
}
