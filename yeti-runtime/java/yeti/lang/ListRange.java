package yeti.lang;

/** The numbers {@code base + from} to {@code base + to}, counting up or down, in front of another list. */
@SuppressWarnings("serial")
public final class ListRange extends AList {
    /** A longer range is as good as endless. The bound keeps sums of offsets within 64 bits. */
    private static final long LONGEST = 1L << 60;

    private final Num base;
    private final long from;
    private final long to;
    private final AList after;

    private ListRange(Num base, long from, long to, AList after) {
        this.base = base;
        this.from = from;
        this.to = to;
        this.after = after;
    }

    /** {@code [low .. high] ++ after}. */
    public static AList range(Num low, Num high, AList after) {
        long count = count(low, high);
        return count == 0 ? after : new ListRange(low, 0, count - 1, Lists.orNull(after));
    }

    /** The length of {@code [low .. high]}. */
    public static long count(Num low, Num high) {
        if (low.compare(high) > 0 || low.isNaN() || high.isNaN()) {
            return 0;
        }
        Num distance = high.sub(low);
        if (distance.compare(LONGEST) >= 0) {
            return LONGEST;
        }
        long last = distance.longValue();
        if (distance instanceof FloatNum) {
            // The subtraction may have rounded either way.
            last += low.add(last).compare(high) > 0 ? -1 : low.add(last + 1).compare(high) <= 0 ? 1 : 0;
        }
        return last + 1;
    }

    private long step() {
        return from <= to ? 1 : -1;
    }

    private long size() {
        return Math.abs(to - from) + 1;
    }

    @Override
    public Object first() {
        return base.add(from);
    }

    @Override
    public AList rest() {
        return from == to ? after : new ListRange(base, from + step(), to, after);
    }

    @Override
    public Cursor following() {
        return after == null ? new Counter(this) : super.following();
    }

    @Override
    public long length() {
        return after == null ? size() : super.length();
    }

    @Override
    public AList reverse() {
        return after == null ? new ListRange(base, to, from, null) : super.reverse();
    }

    @Override
    AList take(long count) {
        return count <= size() ? new ListRange(base, from, from + (count - 1) * step(), null) : super.take(count);
    }

    @Override
    AList drop(long count) {
        return count < size() ? new ListRange(base, from + count * step(), to, after) : super.drop(count);
    }

    @Override
    public Object copy() {
        return after == null ? this : super.copy();
    }

    private static final class Counter extends Cursor {
        private final Num base;
        private final long step;
        private final long last;
        private long offset;

        Counter(ListRange range) {
            base = range.base;
            step = range.step();
            last = range.to;
            offset = range.from;
        }

        @Override
        public Object next() {
            return offset == last ? END : base.add(offset += step);
        }
    }
}
