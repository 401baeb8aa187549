package yeti.lang;

/** The built-in bindings that {@code yeti.lang.std} lacks or defines differently. */
public final class Builtins {
    private Builtins() {}

    @Export("true")
    public static boolean truth() {
        return true;
    }

    @Export("false")
    public static boolean falsehood() {
        return false;
    }

    @Export("undef_bool")
    public static Object undefinedBoolean() {
        return null;
    }

    @Export("undef_str")
    public static String undefinedString() {
        return Core.UNDEF_STR;
    }

    @Export("strLastIndexOf'")
    public static int lastIndexOf(String text, String part) {
        return text.lastIndexOf(part);
    }
}
