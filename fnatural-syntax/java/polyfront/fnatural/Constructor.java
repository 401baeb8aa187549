package polyfront.fnatural;

/** One constructor of a typedef. */
public final class Constructor {
    final String name;
    /** Its index in the typedef. */
    final int tag;
    final int arity;

    public Constructor(String name, int tag, int arity) {
        this.name = name;
        this.tag = tag;
        this.arity = arity;
    }
}
