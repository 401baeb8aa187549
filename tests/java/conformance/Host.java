package conformance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/**
 * Runs one program after another, each as if the JVM were its own.
 *
 * <p>A program and its runtime get a class loader to themselves, so they start with fresh static state, and every
 * class is verified. As at the end of a JVM, the host waits for the program's threads and runs its shutdown hooks.
 */
public final class Host {
    private static final int FAILED = 1;
    private static final int SPOILT = 2;

    /** Far less than the command gives, so that a tail call that is not a loop shows. */
    private static final long STACK_SIZE = 16L << 20;

    private static volatile boolean failed;

    private Host() {}

    public static void main(String[] arguments) throws Exception {
        try (Socket harness = new Socket("127.0.0.1", Integer.parseInt(arguments[0]))) {
            harness.setTcpNoDelay(true);
            DataInputStream jobs = new DataInputStream(new BufferedInputStream(harness.getInputStream()));
            while (true) {
                harness.getOutputStream().write(run(readList(jobs), readList(jobs), readList(jobs)));
            }
        } catch (EOFException harnessEnded) {
            Runtime.getRuntime().halt(0);
        }
    }

    private static List<byte[]> readList(DataInputStream jobs) throws IOException {
        List<byte[]> list = new ArrayList<>();
        for (int remaining = jobs.readInt(); remaining > 0; remaining--) {
            list.add(jobs.readNBytes(jobs.readInt()));
        }
        return list;
    }

    private static int run(List<byte[]> mainClass, List<byte[]> arguments, List<byte[]> classes) throws Exception {
        InputStream in = System.in;
        PrintStream out = System.out;
        PrintStream err = System.err;
        Properties properties = (Properties) System.getProperties().clone();

        ClassLoader loader = new MemoryLoader(classes);
        String[] words = arguments.stream().map(word -> new String(word, UTF_8)).toArray(String[]::new);
        ThreadGroup group = new ThreadGroup("program");
        Thread main = new Thread(group, () -> start(loader, className(mainClass.get(0)), words), "main", STACK_SIZE);
        main.setContextClassLoader(loader);
        failed = false;
        main.start();
        awaitThreads(group);
        runShutdownHooks();

        System.out.flush();
        System.err.flush();
        System.setIn(in);
        System.setOut(out);
        System.setErr(err);
        System.setProperties(properties);
        Thread.setDefaultUncaughtExceptionHandler(null);
        boolean sound = FileDescriptor.in.valid() && FileDescriptor.out.valid() && FileDescriptor.err.valid();
        if (sound) {
            in.readAllBytes();
        }
        return (failed ? FAILED : 0) | (sound && group.activeCount() == 0 ? 0 : SPOILT);
    }

    private static void start(ClassLoader loader, String mainClass, String[] arguments) {
        try {
            loader.loadClass(mainClass).getMethod("main", String[].class).invoke(null, (Object) arguments);
        } catch (ReflectiveOperationException | LinkageError thrown) {
            failed = true;
            Throwable cause = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), cause);
        }
    }

    private static void awaitThreads(ThreadGroup group) throws InterruptedException {
        for (boolean waited = true; waited; ) {
            waited = false;
            Thread[] threads = new Thread[group.activeCount() + 16];
            for (int index = group.enumerate(threads) - 1; index >= 0; index--) {
                if (!threads[index].isDaemon()) {
                    threads[index].join();
                    waited = true;
                }
            }
        }
    }

    private static void runShutdownHooks() throws ReflectiveOperationException, InterruptedException {
        Field hooks = Class.forName("java.lang.ApplicationShutdownHooks").getDeclaredField("hooks");
        hooks.setAccessible(true);
        for (Thread hook : ((Map<?, ?>) hooks.get(null)).keySet().toArray(new Thread[0])) {
            Runtime.getRuntime().removeShutdownHook(hook);
            hook.start();
            hook.join();
        }
    }

    private static String className(byte[] internalName) {
        return new String(internalName, UTF_8).replace('/', '.');
    }

    private static final class MemoryLoader extends ClassLoader {
        private final Map<String, byte[]> classes = new HashMap<>();

        MemoryLoader(List<byte[]> namesAndBytes) {
            super(ClassLoader.getPlatformClassLoader());
            for (int index = 0; index < namesAndBytes.size(); index += 2) {
                classes.put(className(namesAndBytes.get(index)), namesAndBytes.get(index + 1));
            }
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            byte[] bytes = classes.get(name);
            if (bytes == null) {
                throw new ClassNotFoundException(name);
            }
            return defineClass(name, bytes, 0, bytes.length);
        }
    }
}
