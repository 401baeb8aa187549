package yeti.lang;

/**
 * A Yeti array. Strict list functions give one too, typed as a list.
 *
 * <p>A slot that once held an element is never cleared, so a walk that began before a removal meets only real values.
 */
@SuppressWarnings("serial")
public final class MList extends AList implements ByKey {
    private static final Slots NONE = new Slots.Boxed(new Object[0]);

    /** The elements are from {@code start} up to {@code end}; those before were shifted off. */
    private Slots items;

    private int capacity;
    private int start;
    private int end;

    /** How many shifted elements have been let go, which a {@link View} must take into account. */
    private long discarded;

    public MList() {
        items = NONE;
    }

    /** Wraps the array without copying it. */
    public MList(Object[] items) {
        this(new Slots.Boxed(items), 0, items.length);
    }

    private MList(Slots items, int start, int end) {
        this.items = items;
        this.start = start;
        this.end = end;
        capacity = end;
    }

    /** Copies a list, which may be {@code null}. */
    public MList(AIter source) {
        items = NONE;
        if (source instanceof MList array) {
            end = array.size();
            capacity = end;
            items = array.items.copy(array.start, array.end, end);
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

    /** Copies a list into an array that is meant to be changed, and so is worth storage that suits its elements. */
    public static MList ofList(AList list) {
        MList array = new MList();
        if (list instanceof MList || list instanceof ListRange) {
            array.reserve((int) Math.min(list.length(), Integer.MAX_VALUE));
        }
        Cursor others = Cursor.following(list);
        for (Object item = Cursor.first(list); item != Cursor.END; item = others.next()) {
            array.push(item);
        }
        return array;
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
        return items.read(slot(index));
    }

    public Object get(int index) {
        return get((long) index);
    }

    public void set(long index, Object value) {
        items.write(slot(index), value);
    }

    public Slots slots() {
        return items;
    }

    /** Where in {@link #slots} an element is. */
    public int slot(long index) {
        if (index < 0 || index >= size()) {
            throw new NoSuchKeyException(index, size());
        }
        return start + (int) index;
    }

    /** Makes room for so many elements in all. Storage is made with the first element, which decides its kind. */
    public void reserve(int room) {
        if (room > capacity - start) {
            items = items == NONE ? NONE : items.copy(start, end, room);
            capacity = room;
            discarded += start;
            end -= start;
            start = 0;
        }
    }

    /** Appends a value. If it is the first, the storage will hold any kind, which suits a short-lived list. */
    public void add(Object value) {
        if (end == capacity) {
            reserve((int) Math.min(2L * size() + 4, Integer.MAX_VALUE - 8));
        }
        if (items == NONE) {
            items = NONE.blank(capacity);
        }
        items.write(end, value);
        end++;
    }

    /** Appends a value. If it is the first, the storage will suit its kind. */
    public void push(Object value) {
        if (items == NONE) {
            reserve(4);
            items = Slots.suiting(value, capacity);
        }
        add(value);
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
        return items.read(--end);
    }

    public void clear() {
        items = NONE;
        capacity = 0;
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
        int length = Math.max(from, to) - from;
        return new MList(items.copy(start + from, start + from + length, length), 0, length);
    }

    public Object[] toArray() {
        return items.toArray(start, end);
    }

    /** Copies the elements into {@code target}, which must be long enough. */
    public Object[] toArray(Object[] target) {
        System.arraycopy(toArray(), 0, target, 0, size());
        return target;
    }

    /** The empty storage is known by its identity. */
    private Object readResolve() {
        return isEmpty() ? new MList() : this;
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
        Object removed = items.read(slot);
        items.copyTo(slot + 1, items, slot, --end - slot);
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
                items.write(kept++, items.read(i));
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
        return items.read(start);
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
        return new MList(items, start, start + (int) Math.min(count, size()));
    }

    @Override
    public Cursor following() {
        return items.cursor(start + 1, end);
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
            reversed[i] = items.read(end - 1 - i);
        }
        return new MList(reversed).asList();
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
            return new MList(items, Math.min(slot(), end), end);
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
            return isEmpty() ? current().first() : items.read(slot());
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
            return items.cursor(slot() + 1, end);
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
