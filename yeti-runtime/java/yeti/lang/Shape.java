package yeti.lang;

import java.io.Serializable;
import java.util.Arrays;

/** The field names of a structure, sorted and interned, and which of the fields are {@code var}. */
@SuppressWarnings("serial")
public final class Shape implements Serializable {
    /** Up to so many names are searched in a row, which beats hashing. */
    private static final int FEW = 8;

    final String[] names;
    final boolean[] variable;

    /** The first names again, or {@code null}, where a {@link SmallStruct} reaches them without a bounds check. */
    final String first;

    final String second;
    final String third;
    final String fourth;

    /** Open addressing by the name's hash: a position plus one, or 0 for a free slot. */
    private final int[] table;

    Shape(String[] names, boolean[] variable) {
        this.names = names;
        this.variable = variable;
        for (int i = 0; i < names.length; i++) {
            names[i] = names[i].intern();
        }
        String[] leading = Arrays.copyOf(names, 4);
        first = leading[0];
        second = leading[1];
        third = leading[2];
        fourth = leading[3];
        table = names.length > FEW ? hashTable(names) : null;
    }

    /** Reads sorted names that each end in a backtick, which no name holds, with a second one for a {@code var}. */
    public static Shape of(String layout) {
        String[] names = new String[layout.length() / 2];
        boolean[] variable = new boolean[names.length];
        int count = 0;
        for (int start = 0; start < layout.length(); count++) {
            int end = layout.indexOf('`', start);
            names[count] = layout.substring(start, end);
            variable[count] = layout.startsWith("``", end);
            start = end + (variable[count] ? 2 : 1);
        }
        return new Shape(Arrays.copyOf(names, count), Arrays.copyOf(variable, count));
    }

    private static int[] hashTable(String[] names) {
        int[] table = new int[Integer.highestOneBit(names.length) * 4];
        for (int i = 0; i < names.length; i++) {
            int slot = firstSlot(names[i], table);
            while (table[slot] != 0) {
                slot = (slot + 1) & (table.length - 1);
            }
            table[slot] = i + 1;
        }
        return table;
    }

    /** Names that count up have hashes that do, so these are scattered first. */
    private static int firstSlot(String name, int[] table) {
        return name.hashCode() * 0x9e3779b9 >>> Integer.numberOfLeadingZeros(table.length - 1);
    }

    /** The position of an interned name, or -1. */
    int indexOf(String name) {
        if (table == null) {
            for (int i = 0; i < names.length; i++) {
                if (names[i] == name) {
                    return i;
                }
            }
            return -1;
        }
        int slot = firstSlot(name, table);
        while (table[slot] != 0 && names[table[slot] - 1] != name) {
            slot = (slot + 1) & (table.length - 1);
        }
        return table[slot] - 1;
    }

    private Object readResolve() {
        return new Shape(names, variable);
    }
}
