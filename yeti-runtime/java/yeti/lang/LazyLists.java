package yeti.lang;

/**
 * The list functions of {@code yeti.lang.std} that compute the first element of their result at once, and each other
 * when it is asked for.
 */
public final class LazyLists {
    private LazyLists() {}

    /**
     * The compiler's promise that nothing else refers to this list, and that it is about to be walked once. A chain of
     * lazy functions then passes its elements along without a cell for each.
     */
    public static AList temporary(AList list) {
        if (list instanceof Stream stream) {
            stream.temporary = true;
        }
        return list;
    }

    @Export(":.")
    public static AList cons(Object first, Fun rest) {
        return new LazyList(first, rest);
    }

    @Export("++")
    public static AList append(AList front, AList back) {
        return Lists.isEmpty(front) ? back : back == null ? front : Appended.of(front, back);
    }

    @Export("iterate")
    public static AList iterate(Fun function, Object first) {
        return new Stream(first, new Cursor() {
            private Object value = first;

            @Override
            public Object next() {
                return value = function.apply(value);
            }
        });
    }

    @Export("map")
    public static AList map(Fun function, AList list) {
        return list == null ? null : list.map(function);
    }

    static AList mapLazily(Fun function, AList list) {
        Cursor others = list.followingLazily();
        return new Stream(function.apply(list.first()), new Cursor() {
            @Override
            public Object next() {
                Object item = others.next();
                return item == END ? END : function.apply(item);
            }
        });
    }

    @Export("map2")
    public static AList map2(Fun function, AList left, AList right) {
        if (Lists.isEmpty(left) || Lists.isEmpty(right)) {
            return null;
        }
        Cursor lefts = left.followingLazily();
        Cursor rights = right.followingLazily();
        return new Stream(function.apply(left.first(), right.first()), new Cursor() {
            @Override
            public Object next() {
                Object a = lefts.next();
                Object b = rights.next();
                return a == END || b == END ? END : function.apply(a, b);
            }
        });
    }

    @Export("filter")
    public static AList filter(Fun predicate, AList list) {
        if (Lists.isEmpty(list)) {
            return null;
        }
        Cursor others = list.followingLazily();
        Cursor accepted = new Cursor() {
            @Override
            public Object next() {
                Object item = others.next();
                while (item != END && !predicate.test(item)) {
                    item = others.next();
                }
                return item;
            }
        };
        Object first = list.first();
        return predicate.test(first) ? new Stream(first, accepted) : Stream.of(accepted);
    }

    @Export("catSome")
    public static AList catSome(AList list) {
        if (Lists.isEmpty(list)) {
            return null;
        }
        Cursor others = list.followingLazily();
        Cursor payloads = new Cursor() {
            @Override
            public Object next() {
                Object item = others.next();
                while (item != END && ((Tag) item).name != "Some") {
                    item = others.next();
                }
                return item == END ? END : ((Tag) item).value;
            }
        };
        Tag first = (Tag) list.first();
        return first.name == "Some" ? new Stream(first.value, payloads) : Stream.of(payloads);
    }

    @Export("take")
    public static AList take(long count, AList list) {
        return count <= 0 || Lists.isEmpty(list) ? null : list.take(count);
    }

    static AList takeLazily(long count, AList list) {
        Cursor others = list.followingLazily();
        return new Stream(list.first(), new Cursor() {
            private long left = count;

            @Override
            public Object next() {
                return --left == 0 ? END : others.next();
            }
        });
    }

    @Export("takeWhile")
    public static AList takeWhile(Fun predicate, AList list) {
        Object first = Cursor.first(list);
        if (first == Cursor.END || !predicate.test(first)) {
            return null;
        }
        Cursor others = list.followingLazily();
        return new Stream(first, new Cursor() {
            @Override
            public Object next() {
                Object item = others.next();
                return item != END && predicate.test(item) ? item : END;
            }
        });
    }

    @Export("concat")
    public static AList concat(AList lists) {
        return Lists.isEmpty(lists) ? null : Stream.of(new Flattener(lists));
    }

    @Export("concatMap")
    public static AList concatMap(Fun function, AList list) {
        AList lists = map(function, list);
        return concat(temporary(lists));
    }

    private static final class Flattener extends Cursor {
        private final Cursor lists;

        /** The first list, until it has been started. */
        private Object waiting;

        /** What is left of the list being read, if any is. */
        private Cursor current;

        Flattener(AList lists) {
            this.waiting = lists.first();
            this.lists = lists.followingLazily();
        }

        @Override
        public Object next() {
            Object item = current == null ? END : current.next();
            return item == END ? startNextList() : item;
        }

        private Object startNextList() {
            Object next = waiting == END ? lists.next() : waiting;
            waiting = END;
            for (; next != END; next = lists.next()) {
                if (next instanceof AList list && !list.isEmpty()) {
                    current = list.followingLazily();
                    return list.first();
                }
            }
            return END;
        }
    }
}
