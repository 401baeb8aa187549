package yeti;

import java.text.ParseException;
import java.util.Map;
import yeti.lang.AList;
import yeti.lang.Containers;
import yeti.lang.Core;
import yeti.lang.Export;
import yeti.lang.Fun;
import yeti.lang.MList;
import yeti.lang.Modules;
import yeti.lang.Num;
import yeti.lang.Tag;

/**
 * The module {@code yeti.json}. A JSON value is {@code null}, a Yeti boolean, number or string, a {@link JsonList} or a
 * {@link JsonObject}.
 */
public final class json {
    private static Object value;

    private json() {}

    /** The module as a {@link yeti.lang.Struct}. */
    public static synchronized Object eval() {
        if (value == null) {
            value = Modules.assemble(json.class);
        }
        return value;
    }

    @Export("jsonParse")
    public static Object parse(String text) throws ParseException {
        return new JsonParser(text).document();
    }

    @Export("jsNull")
    public static Object nothing() {
        return null;
    }

    @Export("jsOfBool")
    public static Object ofBoolean(Object truth) {
        return truth;
    }

    @Export("jsOfNum")
    public static Object ofNumber(Num number) {
        return number;
    }

    @Export("jsOfStr")
    public static Object ofString(String text) {
        return text;
    }

    @Export("jsOfList")
    public static Object ofList(AList items) {
        return new JsonList(items == null ? new MList() : items);
    }

    @Export("jsOfObj")
    public static Object ofObject(Map<?, ?> fields) {
        return new JsonObject(fields);
    }

    @Export("jsNull?")
    public static boolean isNull(Object value) {
        return value == null;
    }

    @Export("jsTrue?")
    public static Object truth(Object value) {
        return value instanceof Boolean ? value : null;
    }

    @Export("jsNum")
    public static Object number(Fun fallback, Object value) {
        return value instanceof Num ? value : fallback.apply(value);
    }

    @Export("jsStr")
    public static Object string(Fun fallback, Object value) {
        return value instanceof String ? value : fallback.apply(value);
    }

    @Export("jsList")
    public static AList list(Object value) {
        return value instanceof JsonList list ? list.items : null;
    }

    @Export("jsKeys")
    public static AList keys(Object value) {
        return value instanceof JsonObject object ? Containers.keys(object.fields) : null;
    }

    @Export("jsGet")
    public static Object field(String name, Object value) {
        return value instanceof JsonObject object ? object.fields.get(name) : null;
    }

    @Export("jsValue")
    public static Tag classify(Object value) {
        if (value instanceof JsonObject object) {
            return Tag.of("Object", object.fields);
        } else if (value instanceof JsonList list) {
            return Tag.of("List", list.items);
        } else if (value instanceof String) {
            return Tag.of("String", value);
        } else if (value instanceof Num) {
            return Tag.of("Number", value);
        }
        return Tag.of(value == null ? "Null" : "Boolean", value);
    }

    /** A value as JSON text. Yeti's quoted strings are JSON's too. */
    static String show(Object value) {
        return value == null ? "null" : Core.show(value);
    }
}
