package polyfront;

/**
 * Stands for the program's main class, whose name is written over this one in each copy of {@link Launcher}. A direct
 * call starts sooner than reflection, and leaves stack traces short.
 */
final class MainClass {
    private MainClass() {}

    static void main(String[] arguments) {
        throw new IllegalStateException("the launcher was given no main class");
    }
}
