package yeti.lang;

/** The module {@code yeti.lang.std}. Compiled code calls its functions directly, and needs this only for its value. */
public final class std {
    private static Object value;

    private std() {}

    /** The module as a {@link Struct}. */
    public static synchronized Object eval() {
        if (value == null) {
            value = Modules.assemble(implementations());
        }
        return value;
    }

    static Class<?>[] implementations() {
        return new Class<?>[] {
            Core.class, Numbers.class, Lists.class, LazyLists.class, Sorting.class, Containers.class, CustomHash.class,
            Strings.class, Regex.class, Functions.class, Cells.class, Peek.class
        };
    }
}
