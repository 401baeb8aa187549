package yeti.lang;

import java.util.Arrays;
import java.util.Map;

/** A structure of any shape, with its values in an array. */
@SuppressWarnings("serial")
public class GenericStruct extends AStruct {
    private final Shape shape;
    private final Object[] values;

    /** Keeps {@code values}, which are in the shape's order. A {@link Property} among them is read through. */
    public GenericStruct(Shape shape, Object[] values) {
        this.shape = shape;
        this.values = values;
    }

    /** Copies the entries of a map; each becomes an assignable field. */
    public GenericStruct(Map<String, ?> fields) {
        String[] names = fields.keySet().toArray(new String[0]);
        Arrays.sort(names);
        boolean[] variable = new boolean[names.length];
        Arrays.fill(variable, true);
        shape = new Shape(names, variable);
        values = new Object[names.length];
        for (int i = 0; i < names.length; i++) {
            values[i] = fields.get(names[i]);
        }
    }

    public static AStruct of(Shape shape, Object... values) {
        return new GenericStruct(shape, values);
    }

    @Override
    public final Shape shape() {
        return shape;
    }

    @Override
    public final Object get(String name) {
        int index = shape.indexOf(name);
        return index < 0 ? super.get(name) : get(index);
    }

    @Override
    public final Object get(int index) {
        Object value = values[index];
        return value instanceof Property property ? property.get() : value;
    }

    @Override
    public final void set(String name, Object value) {
        int index = shape.indexOf(name);
        if (index < 0) {
            super.set(name, value);
        } else if (values[index] instanceof Property property) {
            property.set(value);
        } else {
            values[index] = value;
        }
    }

    @Override
    final Object share(int index) {
        return values[index] instanceof Property ? values[index] : super.share(index);
    }
}
