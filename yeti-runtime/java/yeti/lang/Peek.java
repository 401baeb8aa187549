package yeti.lang;

import java.util.Map;

/** {@code peekObject}: a value described by variants, as far as its class tells. */
@SuppressWarnings("serial")
public final class Peek extends Fun {
    private static final Shape STRUCT = Shape.of("fields`value`");
    private static final Shape VARIANT = Shape.of("tag`value`");

    private Peek() {}

    @Override
    public Object apply(Object value) {
        return peek(value);
    }

    @Export("peekObject")
    public static Tag peek(Object value) {
        if (value == null || value instanceof AList) {
            return Tag.of("List", LazyLists.map(new Peek(), (AList) value));
        } else if (value instanceof Num) {
            return Tag.of("Number", value);
        } else if (value instanceof String) {
            return Tag.of("String", value);
        } else if (value instanceof Boolean) {
            return Tag.of("Boolean", value);
        } else if (value instanceof Tag tag) {
            return Tag.of("Variant", GenericStruct.of(VARIANT, tag.name, peek(tag.value)));
        } else if (value instanceof AStruct structure) {
            return Tag.of("Struct", structure(structure));
        } else if (value instanceof Map<?, ?> hash && value instanceof ByKey) {
            return Tag.of("Hash", hash(hash));
        }
        return Tag.of("Object", value);
    }

    private static AStruct structure(AStruct structure) {
        Fun field = new Fun() {
            @Override
            public Object apply(Object name) {
                return peek(structure.get((String) name));
            }
        };
        return GenericStruct.of(STRUCT, new MList(structure.shape().names.clone()), field);
    }

    private static Hash hash(Map<?, ?> hash) {
        Hash described = new Hash();
        for (Map.Entry<?, ?> entry : hash.entrySet()) {
            described.put(peek(entry.getKey()), peek(entry.getValue()));
        }
        return described;
    }
}
