package yeti.lang;

/** Carries a value to the end of a {@code withExit}. It is an error, so that {@code catch Exception} lets it pass. */
@SuppressWarnings("serial")
public final class Escape extends Error {
    final Exit exit;
    final Object value;

    Escape(Exit exit, Object value) {
        super(null, null, false, false);
        this.exit = exit;
        this.value = value;
    }
}
