package yeti.lang;

/** The function that {@code withExit} passes to its block. */
@SuppressWarnings("serial")
public final class Exit extends Fun {
    private boolean expired;

    public Exit() {}

    @Override
    public Object apply(Object value) {
        if (expired) {
            throw new IllegalStateException("exit out of context");
        }
        throw new Escape(this, value);
    }

    /** What this exit was applied to. An escape to an outer block is thrown on. */
    public Object valueOf(Escape escape) {
        if (escape.exit != this) {
            throw escape;
        }
        return escape.value;
    }

    /** Called when the block has ended. */
    public void expire() {
        expired = true;
    }
}
