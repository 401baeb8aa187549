package polyfront.fnatural;

/** An immutable linked list. A string is a list of {@link Integer} code points. */
public final class List {
    /** The only empty list. */
    public static final List EMPTY = new List(null, null);

    public final Object first;
    /** Assigned again only while {@link #append} builds a list that no one else has seen. */
    public List rest;

    public List(Object first, List rest) {
        this.first = first;
        this.rest = rest;
    }

    public static List of(Object[] elements) {
        List list = EMPTY;
        for (int index = elements.length - 1; index >= 0; index--) {
            list = new List(elements[index], list);
        }
        return list;
    }

    public static List of(String text) {
        List list = EMPTY;
        for (int end = text.length(); end > 0; end = text.offsetByCodePoints(end, -1)) {
            list = new List(text.codePointBefore(end), list);
        }
        return list;
    }

    public Object head(String place) {
        if (this == EMPTY) {
            throw new Failure("`head` of an empty list", place);
        }
        return first;
    }

    public List tail(String place) {
        if (this == EMPTY) {
            throw new Failure("`tail` of an empty list", place);
        }
        return rest;
    }

    public Int length() {
        long length = 0;
        for (List list = this; list != EMPTY; list = list.rest) {
            length++;
        }
        return Int.of(length);
    }

    public List append(List other) {
        if (other == EMPTY) {
            return this;
        }
        List before = new List(null, other);
        List last = before;
        for (List list = this; list != EMPTY; list = list.rest) {
            last.rest = new List(list.first, other);
            last = last.rest;
        }
        return before.rest;
    }
}
