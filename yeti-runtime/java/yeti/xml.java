package yeti;

import java.io.IOException;
import javax.xml.stream.XMLStreamException;
import yeti.lang.AList;
import yeti.lang.AStruct;
import yeti.lang.Export;
import yeti.lang.Lists;
import yeti.lang.MList;
import yeti.lang.Modules;
import yeti.lang.Options;

/** The module {@code yeti.xml}. */
public final class xml {
    private static Object value;

    private xml() {}

    /** The module as a {@link yeti.lang.Struct}. */
    public static synchronized Object eval() {
        if (value == null) {
            value = Modules.assemble(xml.class);
        }
        return value;
    }

    @Export("xmlElement")
    public static AStruct element(String name) {
        return new XmlElement(name);
    }

    @Export("xmlParse")
    public static AStruct parse(AList options) throws IOException, XMLStreamException {
        return new XmlReader(new Options(options)).read();
    }

    @Export("xmlWrite")
    public static void write(AList options, AStruct root) throws IOException, XMLStreamException {
        XmlWriter.write(new Options(options), root);
    }

    @Export("xmlByPath")
    public static AList byPath(AList path, AStruct root) {
        MList found = new MList(new Object[] {root});
        for (AList step = Lists.orNull(path); step != null; step = step.rest()) {
            MList parents = found;
            found = new MList();
            for (Object parent : parents.toArray()) {
                for (Object child : items((AStruct) parent, "elements")) {
                    if (step.first().equals(((AStruct) child).get("name"))) {
                        found.add(child);
                    }
                }
            }
        }
        return found.asList();
    }

    /** The elements of a field that holds a list. */
    static Object[] items(AStruct structure, String field) {
        return new MList((AList) structure.get(field)).toArray();
    }
}
