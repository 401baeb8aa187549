package polyfront.fnatural;

/** Structural comparison of two values of one type. */
public final class Order {
    private Order() {}

    /** A function equals only itself. */
    public static boolean equal(Object left, Object right) {
        return compare(left, right, null) == 0;
    }

    /** Fails at {@code place} on meeting two different functions; without a place, they are just unequal. */
    public static int compare(Object left, Object right, String place) {
        return left instanceof Int number ? number.compare((Int) right) : compareOthers(left, right, place);
    }

    /** Loops on the last part of a value, so that a long chain needs no stack. */
    private static int compareOthers(Object left, Object right, String place) {
        while (left != right) {
            int order = 0;
            if (left instanceof List list) {
                List other = (List) right;
                if (list == List.EMPTY || other == List.EMPTY) {
                    return list == List.EMPTY ? -1 : 1;
                }
                order = compare(list.first, other.first, place);
                left = list.rest;
                right = other.rest;
            } else if (left instanceof Data data) {
                Data other = (Data) right;
                int last = data.constructor.arity - 1;
                if (data.constructor != other.constructor || last < 0) {
                    return data.constructor.name.compareTo(other.constructor.name);
                }
                for (int index = 0; index < last && order == 0; index++) {
                    order = compare(data.field(index), other.field(index), place);
                }
                left = data.field(last);
                right = other.field(last);
            } else {
                return compareAtoms(left, right, place);
            }
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }

    private static int compareAtoms(Object left, Object right, String place) {
        if (left instanceof Int number) {
            return number.compare((Int) right);
        } else if (left instanceof Integer character) {
            return character.compareTo((Integer) right);
        } else if (left instanceof Boolean truth) {
            return truth.compareTo((Boolean) right);
        } else if (place == null) {
            return 1;
        }
        throw new Failure("functions have no order", place);
    }
}
