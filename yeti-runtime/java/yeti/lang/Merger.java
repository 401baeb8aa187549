package yeti.lang;

import java.util.Arrays;

/** One {@code with} operator in a program. It remembers how it merged the last pair of shapes. */
public final class Merger {
    private final Shape replaced;

    /** Threads may race for this: a plan is immutable, and any plan that fits is right. */
    private Plan last;

    /** The layout names the fields that the right side provides; any others that it has are ignored. */
    public Merger(String layout) {
        replaced = Shape.of(layout);
    }

    public AStruct merge(AStruct base, AStruct replacement) {
        Plan plan = last;
        if (plan == null || plan.base != base.shape() || plan.replacement != replacement.shape()) {
            plan = new Plan(base.shape(), replacement.shape(), replaced);
            last = plan;
        }
        Object[] values = new Object[plan.sources.length];
        for (int i = 0; i < values.length; i++) {
            int source = plan.sources[i];
            values[i] = source >= 0 ? base.share(source) : replacement.share(~source);
        }
        return new GenericStruct(plan.result, values);
    }

    private static final class Plan {
        final Shape base;
        final Shape replacement;
        final Shape result;

        /** For each field of the result, its position in the base, or the complement of that in the replacement. */
        final int[] sources;

        Plan(Shape base, Shape replacement, Shape replaced) {
            this.base = base;
            this.replacement = replacement;
            result = union(base, replacement, replaced);
            sources = new int[result.names.length];
            for (int i = 0; i < sources.length; i++) {
                String name = result.names[i];
                int position = replaced.indexOf(name) < 0 ? -1 : replacement.indexOf(name);
                sources[i] = position < 0 ? base.indexOf(name) : ~position;
            }
        }

        /** The base itself if it has every name, so that updating a result again and again needs no new plan. */
        private static Shape union(Shape base, Shape replacement, Shape replaced) {
            String[] names = Arrays.copyOf(base.names, base.names.length + replaced.names.length);
            int count = base.names.length;
            for (String name : replaced.names) {
                if (base.indexOf(name) < 0 && replacement.indexOf(name) >= 0) {
                    names[count++] = name;
                }
            }
            if (count == base.names.length) {
                return base;
            }
            Arrays.sort(names, 0, count);
            return new Shape(Arrays.copyOf(names, count), new boolean[count]);
        }
    }
}
