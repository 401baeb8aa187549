package yeti.lang;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a public static method as the implementation of a standard binding. The compiler calls it directly once it has
 * an argument for each parameter; a method without parameters is read each time the binding is.
 *
 * <p>A parameter or result may be any class that represents its Yeti type. Besides, {@code boolean} stands for a
 * boolean, {@code int}, {@code long} and {@code double} for a number, {@code void} for unit, and a {@link Regex}
 * parameter for a string.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Export {
    /** The binding's name in Yeti. */
    String value();
}
