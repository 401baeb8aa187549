package polyfront.fnatural;

/** A constructed value. Its first three fields are inline, so most values are a single object. */
public final class Data {
    /** The value of the type {@code nothing}. */
    public static final Data NOTHING = new Data(new Constructor("nothing", 0, 0), null, null, null, null);

    final Constructor constructor;
    private final Object first;
    private final Object second;
    private final Object third;
    private final Object[] others;

    /** The fields that the constructor lacks are null. */
    public Data(Constructor constructor, Object first, Object second, Object third, Object[] others) {
        this.constructor = constructor;
        this.first = first;
        this.second = second;
        this.third = third;
        this.others = others;
    }

    public int tag() {
        return constructor.tag;
    }

    public Object field(int index) {
        return index == 0 ? first : index == 1 ? second : index == 2 ? third : others[index - 3];
    }
}
