package yeti.lang;

/** A function that does nothing until it has three arguments. */
@SuppressWarnings("serial")
public abstract class Fun3 extends Fun2 {
    public Fun3() {}

    @Override
    public abstract Object apply(Object first, Object second, Object third);

    @Override
    public Object apply(Object first, Object second) {
        return new Fun() {
            @Override
            public Object apply(Object third) {
                return Fun3.this.apply(first, second, Core.taken(third, third = null));
            }
        };
    }
}
