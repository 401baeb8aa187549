package yeti.lang;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/** Makes the value of a standard module from the {@link Export} marks on its methods. */
@SuppressWarnings("serial")
public final class Modules {
    private Modules() {}

    public static AStruct assemble(Class<?>... implementations) {
        SortedMap<String, Method> exports = exports(implementations);
        Object[] values = new Object[exports.size()];
        int index = 0;
        for (Method method : exports.values()) {
            values[index++] = method.getParameterCount() == 0 ? new Value(method) : new Call(method, new Object[0]);
        }
        return new GenericStruct(new Shape(exports.keySet().toArray(new String[0]), new boolean[index]), values);
    }

    static SortedMap<String, Method> exports(Class<?>... implementations) {
        SortedMap<String, Method> exports = new TreeMap<>();
        for (Class<?> implementation : implementations) {
            for (Method method : implementation.getDeclaredMethods()) {
                Export export = method.getAnnotation(Export.class);
                if (export != null) {
                    exports.put(export.value(), method);
                }
            }
        }
        return exports;
    }

    private static Object invoke(Method method, Object... arguments) {
        try {
            return toYeti(method.invoke(null, arguments), method.getReturnType());
        } catch (InvocationTargetException e) {
            throw Core.unchecked(e.getCause());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(method + " is exported but not public", e);
        }
    }

    private static Object toJava(Object value, Class<?> type) {
        if (type == boolean.class) {
            return Core.isTrue(value);
        } else if (type == int.class) {
            return ((Num) value).intValue();
        } else if (type == long.class) {
            return ((Num) value).longValue();
        } else if (type == double.class) {
            return ((Num) value).doubleValue();
        }
        return type == Regex.class ? Regex.of((String) value) : value;
    }

    private static Object toYeti(Object value, Class<?> type) {
        if (type == boolean.class) {
            return Core.isTrue(value);
        } else if (type == int.class || type == long.class) {
            return new IntNum(((Number) value).longValue());
        }
        return type == double.class ? new FloatNum((Double) value) : value;
    }

    /** A binding that is not a function. */
    private static final class Value extends Property {
        private final transient Method method;

        Value(Method method) {
            this.method = method;
        }

        @Override
        protected Object get() {
            return invoke(method);
        }

        /** The only binding that can be assigned is {@code _argv}. */
        @Override
        protected void set(Object value) {
            Program.setArguments((MList) value);
        }
    }

    /** A method with the arguments that it has been given so far. */
    private static final class Call extends Fun {
        private final transient Method method;
        private final Object[] arguments;

        Call(Method method, Object[] arguments) {
            this.method = method;
            this.arguments = arguments;
        }

        @Override
        public Object apply(Object argument) {
            Object[] more = Arrays.copyOf(arguments, arguments.length + 1);
            more[arguments.length] = toJava(argument, method.getParameterTypes()[arguments.length]);
            return more.length < method.getParameterCount() ? new Call(method, more) : invoke(method, more);
        }

        @Override
        public String toString() {
            return "<" + method.getAnnotation(Export.class).value() + ">";
        }
    }
}
