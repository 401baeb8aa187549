package yeti.lang;

/** A position in a list, for Java code: {@code for (AIter i = list; i != null; i = i.next())}. */
public abstract class AIter {
    public AIter() {}

    public abstract Object first();

    /** The following position, or {@code null} at the end. */
    public abstract AIter next();

    /** Only a list that is backed by an array can be empty without being {@code null}. */
    public boolean isEmpty() {
        return false;
    }
}
