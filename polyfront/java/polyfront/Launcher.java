package polyfront;

import java.io.File;

/**
 * Starts a program from a temporary jar, and deletes that jar, which the JVM holds open by now. No process need stay
 * behind to clean up, however the program ends.
 */
public final class Launcher {
    private Launcher() {}

    public static void main(String[] arguments) {
        new File(System.getProperty("polyfront.jar")).delete();
        MainClass.main(arguments);
    }
}
