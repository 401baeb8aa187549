package polyfront;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes a class-data-sharing archive in the background, and gives it its name only when it is whole. */
public final class Archiver {
    private Archiver() {}

    /** The arguments are the {@code java} launcher, the list of classes, and the archive to make. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path staged = Path.of(arguments[2] + ".part");
        ProcessBuilder dump = new ProcessBuilder(
                arguments[0],
                "-Xshare:dump",
                "-XX:SharedClassListFile=" + arguments[1],
                "-XX:SharedArchiveFile=" + staged,
                "-cp",
                System.getProperty("java.class.path"));
        if (dump.inheritIO().start().waitFor() == 0) {
            // The JVM trusts an archive's contents, so they must reach the disk before the name does.
            try (FileChannel contents = FileChannel.open(staged)) {
                contents.force(true);
            } catch (IOException readOnly) {
                // Some systems flush only files that are open for writing, and an archive cannot be.
            }
            Files.move(staged, Path.of(arguments[2]), ATOMIC_MOVE);
        }
        Files.deleteIfExists(staged);
    }
}
