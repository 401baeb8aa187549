package yeti.lang;

import java.util.ArrayList;
import java.util.List;

/** A list of variants that a library function takes as its options. Of two with one tag, the later counts. */
public final class Options {
    private final List<Tag> options = new ArrayList<>();

    public Options(AList list) {
        for (AList cell = Lists.orNull(list); cell != null; cell = cell.rest()) {
            options.add((Tag) cell.first());
        }
    }

    /** The last option that has one of these tags, or {@code null}. */
    public Tag last(String... names) {
        for (int i = options.size() - 1; i >= 0; i--) {
            if (List.of(names).contains(options.get(i).name)) {
                return options.get(i);
            }
        }
        return null;
    }

    public boolean has(String... names) {
        return last(names) != null;
    }

    /** The value of an option, or {@code null} if it was not given. */
    public Object get(String name) {
        Tag option = last(name);
        return option == null ? null : option.value;
    }

    /** The value of each option with this tag, in order. */
    List<Object> all(String name) {
        List<Object> values = new ArrayList<>();
        for (Tag option : options) {
            if (option.name.equals(name)) {
                values.add(option.value);
            }
        }
        return values;
    }
}
