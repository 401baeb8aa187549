package yeti;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import javax.xml.transform.Result;
import yeti.lang.AStruct;
import yeti.lang.Core;
import yeti.lang.FailureException;
import yeti.lang.Fun;
import yeti.lang.Options;
import yeti.lang.Tag;

/** Writes any structure that has the fields of an {@code xml_element}. */
final class XmlWriter {
    private final XMLStreamWriter events;

    /** One level of indentation, or {@code null} to add no white space. */
    private final String indent;

    private XmlWriter(XMLStreamWriter events, String indent) {
        this.events = events;
        this.indent = indent;
    }

    static void write(Options options, AStruct root) throws IOException, XMLStreamException {
        Tag target = options.last("File", "Out", "OutputStream", "Result", "Writer");
        if (target == null) {
            throw new FailureException("No output destination given to xmlWrite");
        }
        XMLOutputFactory factory = XMLOutputFactory.newDefaultFactory();
        StringWriter text = new StringWriter();
        try (OutputStream file = target.name == "File" ? new FileOutputStream((String) target.value) : null) {
            XMLStreamWriter events = switch (target.name) {
                case "File" -> factory.createXMLStreamWriter(utf8(file));
                case "OutputStream" -> factory.createXMLStreamWriter(utf8((OutputStream) target.value));
                case "Result" -> factory.createXMLStreamWriter((Result) target.value);
                case "Writer" -> factory.createXMLStreamWriter((Writer) target.value);
                default -> factory.createXMLStreamWriter(text);
            };
            new XmlWriter(events, (String) options.get("Indent")).document(root);
        }
        if (target.name == "Out") {
            ((Fun) target.value).apply(text.toString());
        }
    }

    private static Writer utf8(OutputStream stream) {
        return new OutputStreamWriter(stream, StandardCharsets.UTF_8);
    }

    private void document(AStruct root) throws XMLStreamException {
        events.writeStartDocument();
        sections(xml.items(root, "tailValues"));
        element(root, 0);
        events.writeEndDocument();
        events.flush();
    }

    private void element(AStruct element, int depth) throws XMLStreamException {
        Object[] values = xml.items(element, "values");
        Object[] children = xml.items(element, "elements");
        boolean empty = values.length == 0 && children.length == 0;
        newLine(depth);
        startTag(element, empty);
        sections(values);
        for (Object child : children) {
            element((AStruct) child, depth + 1);
            sections(xml.items((AStruct) child, "tailValues"));
        }
        if (children.length > 0) {
            newLine(depth);
        }
        if (!empty) {
            events.writeEndElement();
        }
    }

    private void startTag(AStruct element, boolean empty) throws XMLStreamException {
        String name = (String) element.get("name");
        String uri = (String) element.get("uri");
        Object[] namespaces = xml.items(element, "xmlns");
        if (!Core.isDefined(uri)) {
            if (empty) {
                events.writeEmptyElement(name);
            } else {
                events.writeStartElement(name);
            }
        } else if (empty) {
            events.writeEmptyElement(prefix(uri, namespaces), name, uri);
        } else {
            events.writeStartElement(prefix(uri, namespaces), name, uri);
        }
        for (Object namespace : namespaces) {
            AStruct declaration = (AStruct) namespace;
            events.writeNamespace((String) declaration.get("prefix"), (String) declaration.get("uri"));
        }
        for (Map.Entry<?, ?> attribute : ((Map<?, ?>) element.get("attributes")).entrySet()) {
            attribute((String) attribute.getKey(), (String) attribute.getValue());
        }
    }

    /** The prefix that the element itself declares for a namespace, or else an enclosing one. */
    private String prefix(String uri, Object[] namespaces) throws XMLStreamException {
        for (Object namespace : namespaces) {
            if (uri.equals(((AStruct) namespace).get("uri"))) {
                return (String) ((AStruct) namespace).get("prefix");
            }
        }
        String prefix = uri.isEmpty() ? "" : events.getPrefix(uri);
        if (prefix == null) {
            throw new XMLStreamException("NamespaceURI " + uri + " has not been bound to any prefix");
        }
        return prefix;
    }

    private void attribute(String name, String value) throws XMLStreamException {
        int brace = name.indexOf('}');
        if (name.startsWith("{") && brace > 0) {
            events.writeAttribute(name.substring(1, brace), name.substring(brace + 1), value);
        } else {
            events.writeAttribute(name, value);
        }
    }

    private void sections(Object[] sections) throws XMLStreamException {
        for (Object section : sections) {
            String text = (String) ((Tag) section).value;
            switch (((Tag) section).name) {
                case "CData" -> events.writeCData(text);
                case "Comment" -> events.writeComment(text);
                case "DTD" -> events.writeDTD(text);
                default -> events.writeCharacters(text);
            }
        }
    }

    private void newLine(int depth) throws XMLStreamException {
        if (indent != null) {
            events.writeCharacters("\n" + indent.repeat(depth));
        }
    }
}
