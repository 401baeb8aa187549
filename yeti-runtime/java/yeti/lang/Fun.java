package yeti.lang;

import java.io.Serializable;

/** A Yeti function. Functions are curried; a subclass overrides the longer forms to skip the partial applications. */
@SuppressWarnings("serial")
public abstract class Fun implements Serializable {
    public Fun() {}

    public abstract Object apply(Object argument);

    public Object apply(Object first, Object second) {
        return ((Fun) apply(first)).apply(Core.taken(second, second = null));
    }

    public Object apply(Object first, Object second, Object third) {
        return ((Fun) apply(first, second)).apply(Core.taken(third, third = null));
    }

    /** Applies a predicate. */
    final boolean test(Object argument) {
        return Core.isTrue(apply(argument));
    }

    @Override
    public String toString() {
        return "<" + getClass().getName() + ">";
    }
}
