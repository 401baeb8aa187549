package yeti.lang;

import java.util.Arrays;
import java.util.Comparator;

/** The sorting functions of {@code yeti.lang.std}. Both are stable. */
public final class Sorting implements Comparator<Object> {
    private Sorting() {}

    @Override
    public int compare(Object a, Object b) {
        return Core.compare(a, b);
    }

    @Export("sort")
    public static AList sort(AList list) {
        Object[] items = new MList(list).toArray();
        Arrays.sort(items, new Sorting());
        return new MList(items).asList();
    }

    /** The JDK's sort may throw unless {@code less} is a strict order, and programs do pass {@code <=}. */
    @Export("sortBy")
    public static AList sortBy(Fun less, AList list) {
        Object[] items = new MList(list).toArray();
        mergeSort(items.clone(), items, 0, items.length, less);
        return new MList(items).asList();
    }

    /** Sorts a range into {@code target}. Both arrays start with the same elements there. */
    private static void mergeSort(Object[] scratch, Object[] target, int from, int to, Fun less) {
        if (to - from < 2) {
            return;
        }
        int middle = (from + to) >>> 1;
        mergeSort(target, scratch, from, middle, less);
        mergeSort(target, scratch, middle, to, less);
        int left = from;
        int right = middle;
        for (int i = from; i < to; i++) {
            boolean rightFirst = left == middle || right < to && Core.isTrue(less.apply(scratch[right], scratch[left]));
            target[i] = scratch[rightFirst ? right++ : left++];
        }
    }
}
