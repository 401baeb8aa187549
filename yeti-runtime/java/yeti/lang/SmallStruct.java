package yeti.lang;

/** A structure of up to four fields, none of them a {@link Property}. */
@SuppressWarnings("serial")
public final class SmallStruct extends AStruct {
    private final Shape shape;
    private Object first;
    private Object second;
    private Object third;
    private Object fourth;

    private SmallStruct(Shape shape, Object first, Object second, Object third, Object fourth) {
        this.shape = shape;
        this.first = first;
        this.second = second;
        this.third = third;
        this.fourth = fourth;
    }

    /** The values are in the shape's order; those beyond its fields are ignored. */
    public static AStruct of(Shape shape, Object first, Object second, Object third, Object fourth) {
        return new SmallStruct(shape, first, second, third, fourth);
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public Object get(String name) {
        if (name == shape.first) {
            return first;
        } else if (name == shape.second) {
            return second;
        } else if (name == shape.third) {
            return third;
        }
        return name == shape.fourth ? fourth : super.get(name);
    }

    @Override
    public void set(String name, Object value) {
        if (name == shape.first) {
            first = value;
        } else if (name == shape.second) {
            second = value;
        } else if (name == shape.third) {
            third = value;
        } else if (name == shape.fourth) {
            fourth = value;
        } else {
            super.set(name, value);
        }
    }
}
