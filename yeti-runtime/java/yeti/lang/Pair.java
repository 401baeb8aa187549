package yeti.lang;

/** The structure {@code {fst, snd}}. */
@SuppressWarnings("serial")
final class Pair extends AStruct {
    private static final Shape SHAPE = Shape.of("fst`snd`");

    private final Object first;
    private final Object second;

    Pair(Object first, Object second) {
        this.first = first;
        this.second = second;
    }

    @Override
    public Shape shape() {
        return SHAPE;
    }

    @Override
    public Object get(String name) {
        return name == "fst" ? first : name == "snd" ? second : super.get(name);
    }
}
