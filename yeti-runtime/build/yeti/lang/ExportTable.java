package yeti.lang;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.Map;

/** Run when the crate is built: prints every {@link Export} as a Rust table, sorted by module and then by name. */
final class ExportTable {
    private ExportTable() {}

    public static void main(String[] arguments) {
        System.out.println("&[");
        print("builtin", Builtins.class);
        print("yeti.json", yeti.json.class);
        print("yeti.lang.io", io.implementations());
        print("yeti.lang.std", std.implementations());
        print("yeti.xml", yeti.xml.class);
        System.out.println("]");
    }

    private static void print(String module, Class<?>... implementations) {
        for (Map.Entry<String, Method> export : Modules.exports(implementations).entrySet()) {
            Method method = export.getValue();
            MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
            System.out.printf(
                    "    Export { module: \"%s\", name: \"%s\", class: \"%s\", method: \"%s\", descriptor: \"%s\" },%n",
                    module,
                    export.getKey(),
                    method.getDeclaringClass().getName().replace('.', '/'),
                    method.getName(),
                    type.toMethodDescriptorString());
        }
    }
}
