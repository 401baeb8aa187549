package yeti;

import yeti.lang.AList;
import yeti.lang.AStruct;
import yeti.lang.Core;
import yeti.lang.Hash;
import yeti.lang.LList;
import yeti.lang.MList;
import yeti.lang.Shape;
import yeti.lang.Tag;

/** An {@code xml_element}. */
@SuppressWarnings("serial")
final class XmlElement extends AStruct {
    private static final Shape SHAPE = Shape.of("attributes`elements`name`tailValues``text``uri``values``xmlns``");

    final Hash attributes = new Hash();
    final MList elements = new MList();
    final String name;
    AList tailValues;
    String uri = Core.UNDEF_STR;
    AList values;
    AList xmlns;

    XmlElement(String name) {
        this.name = name;
    }

    @Override
    public Shape shape() {
        return SHAPE;
    }

    @Override
    public Object get(String field) {
        return switch (field) {
            case "attributes" -> attributes;
            case "elements" -> elements;
            case "name" -> name;
            case "tailValues" -> tailValues;
            case "text" -> text();
            case "uri" -> uri;
            case "values" -> values;
            case "xmlns" -> xmlns;
            default -> super.get(field);
        };
    }

    @Override
    public void set(String field, Object value) {
        switch (field) {
            case "tailValues" -> tailValues = (AList) value;
            case "text" -> setText(value);
            case "uri" -> uri = (String) value;
            case "values" -> values = (AList) value;
            case "xmlns" -> xmlns = (AList) value;
            default -> super.set(field, value);
        }
    }

    private String text() {
        StringBuilder text = new StringBuilder();
        appendText(xml.items(this, "values"), text);
        for (Object child : elements.toArray()) {
            appendText(xml.items((AStruct) child, "tailValues"), text);
        }
        return text.toString();
    }

    private static void appendText(Object[] sections, StringBuilder text) {
        for (Object section : sections) {
            if (section instanceof Tag tag && (tag.name == "PCData" || tag.name == "CData")) {
                text.append(tag.value);
            }
        }
    }

    private void setText(Object text) {
        values = new LList(Tag.of("PCData", text), null);
        for (Object child : elements.toArray()) {
            ((AStruct) child).set("tailValues", null);
        }
    }
}
