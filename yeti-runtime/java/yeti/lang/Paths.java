package yeti.lang;

import java.io.File;

/** The functions of {@code yeti.lang.io} for the file system. */
public final class Paths {
    private static final Shape ENTRY = Shape.of("directory?`file?`name`path`");

    private Paths() {}

    @Export("createPath")
    public static void create(String path) {
        new File(path).mkdirs();
    }

    @Export("deleteFile")
    public static boolean delete(String path) {
        return new File(path).delete();
    }

    @Export("listDirectory")
    public static AList list(boolean withHidden, String directory) {
        File[] files = new File(directory).listFiles();
        MList entries = new MList();
        for (File file : files == null ? new File[0] : files) {
            if (withHidden || !file.isHidden()) {
                entries.add(GenericStruct.of(ENTRY, file.isDirectory(), file.isFile(), file.getName(), file.getPath()));
            }
        }
        return entries.asList();
    }
}
