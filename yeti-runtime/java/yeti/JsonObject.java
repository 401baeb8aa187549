package yeti;

import java.util.Map;
import java.util.StringJoiner;

/** A JSON object. It shares the hash that it was made from. */
final class JsonObject {
    final Map<?, ?> fields;

    JsonObject(Map<?, ?> fields) {
        this.fields = fields;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof JsonObject object && fields.equals(object.fields);
    }

    @Override
    public int hashCode() {
        return fields.hashCode();
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(",", "{", "}");
        for (Map.Entry<?, ?> field : fields.entrySet()) {
            text.add(json.show(field.getKey()) + ":" + json.show(field.getValue()));
        }
        return text.toString();
    }
}
