package yeti;

import java.util.StringJoiner;
import yeti.lang.AList;

/** A JSON array. A bare list would print {@code null} as {@code []}, and could not be told from it when empty. */
final class JsonList {
    final AList items;

    JsonList(AList items) {
        this.items = items;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof JsonList list && items.equals(list.items);
    }

    @Override
    public int hashCode() {
        return items.hashCode();
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(",", "[", "]");
        for (AList cell = items.asList(); cell != null; cell = cell.rest()) {
            text.add(json.show(cell.first()));
        }
        return text.toString();
    }
}
