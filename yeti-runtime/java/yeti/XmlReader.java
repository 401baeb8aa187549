package yeti;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLResolver;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.transform.Source;
import yeti.lang.AList;
import yeti.lang.Core;
import yeti.lang.FailureException;
import yeti.lang.GenericStruct;
import yeti.lang.LList;
import yeti.lang.Lists;
import yeti.lang.MList;
import yeti.lang.Options;
import yeti.lang.Shape;
import yeti.lang.Tag;

/**
 * Builds a tree of {@link XmlElement} from StAX events.
 *
 * <p>Nothing outside the document is read, unless the JDK's property {@code javax.xml.accessExternalDTD} names the
 * protocols to allow. Until then an external DTD or entity counts as empty.
 */
final class XmlReader {
    private static final Shape NAMESPACE = Shape.of("prefix`uri`");

    private final Options options;
    private final boolean keepNamespaces;
    private final boolean keepSpace;
    private final boolean namespaceAware;
    private final Deque<XmlElement> open = new ArrayDeque<>();

    /** The text and comments since the last tag. */
    private MList sections = new MList();

    XmlReader(Options options) {
        this.options = options;
        keepNamespaces = options.has("KeepNS", "KeepAll");
        keepSpace = options.has("KeepWS", "KeepAll");
        namespaceAware = !options.has("NSAware") || Core.isTrue(options.get("NSAware"));
    }

    XmlElement read() throws IOException, XMLStreamException {
        Tag source = options.last("File", "InputStream", "Reader", "Source", "Str");
        if (source == null) {
            throw new FailureException("No input source given to xmlParse");
        }
        XMLInputFactory factory = factory();
        try (InputStream file = source.name == "File" ? new FileInputStream((String) source.value) : null) {
            return root(switch (source.name) {
                case "File" -> factory.createXMLStreamReader(file);
                case "InputStream" -> factory.createXMLStreamReader((InputStream) source.value);
                case "Reader" -> factory.createXMLStreamReader((Reader) source.value);
                case "Source" -> factory.createXMLStreamReader((Source) source.value);
                default -> factory.createXMLStreamReader(new StringReader((String) source.value));
            });
        }
    }

    private XMLInputFactory factory() {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.IS_COALESCING, Core.isTrue(options.get("Coalescing")));
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, namespaceAware);
        if (options.has("Validate")) {
            factory.setProperty(XMLInputFactory.IS_VALIDATING, true);
        }
        if (System.getProperty("javax.xml.accessExternalDTD") == null) {
            factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
            factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
            factory.setXMLResolver(new XMLResolver() {
                @Override
                public Object resolveEntity(String publicId, String systemId, String base, String namespace) {
                    return InputStream.nullInputStream();
                }
            });
        }
        return factory;
    }

    /** Reads up to the end of the root element and no further, so a stream may go on. */
    private XmlElement root(XMLStreamReader events) throws XMLStreamException {
        while (true) {
            switch (events.next()) {
                case XMLStreamConstants.START_ELEMENT -> start(element(events));
                case XMLStreamConstants.END_ELEMENT -> {
                    attachSections(open.peek());
                    XmlElement closed = open.pop();
                    if (open.isEmpty()) {
                        events.close();
                        return closed;
                    }
                }
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.SPACE -> {
                    if (keepSpace || !events.isWhiteSpace() || continuesText()) {
                        sections.add(Tag.of("PCData", events.getText()));
                    }
                }
                case XMLStreamConstants.CDATA -> sections.add(Tag.of("CData", events.getText()));
                case XMLStreamConstants.COMMENT -> sections.add(Tag.of("Comment", events.getText()));
                case XMLStreamConstants.DTD -> sections.add(Tag.of("DTD", events.getText()));
                default -> {}
            }
        }
    }

    /** The parser cuts text at each entity, and the space between two of those is no layout. */
    private boolean continuesText() {
        return !sections.isEmpty() && ((Tag) sections.get(sections.size() - 1)).name == "PCData";
    }

    private void start(XmlElement element) {
        if (open.isEmpty()) {
            element.tailValues = Lists.reverse(takeSections());
        } else {
            attachSections(open.peek());
            open.peek().elements.add(element);
        }
        open.push(element);
    }

    /** Sections belong to the child before them, or to the parent if they come first. */
    private void attachSections(XmlElement parent) {
        if (parent.elements.isEmpty()) {
            parent.values = takeSections();
        } else {
            ((XmlElement) parent.elements.get(parent.elements.size() - 1)).tailValues = takeSections();
        }
    }

    private AList takeSections() {
        AList taken = sections.asList();
        sections = new MList();
        return taken;
    }

    private XmlElement element(XMLStreamReader events) {
        XmlElement element = new XmlElement(events.getLocalName());
        element.uri = Core.orUndefined(events.getNamespaceURI());
        for (int i = events.getAttributeCount() - 1; i >= 0; i--) {
            element.attributes.put(attributeName(events, i), events.getAttributeValue(i));
        }
        for (int i = events.getNamespaceCount() - 1; i >= 0; i--) {
            String prefix = Core.orUndefined(events.getNamespacePrefix(i));
            String uri = Core.orUndefined(events.getNamespaceURI(i));
            element.xmlns = new LList(GenericStruct.of(NAMESPACE, prefix, uri), element.xmlns);
        }
        return element;
    }

    private String attributeName(XMLStreamReader events, int index) {
        String name = events.getAttributeLocalName(index);
        String prefix = events.getAttributePrefix(index);
        if (!keepNamespaces || prefix == null || prefix.isEmpty()) {
            return name;
        }
        return namespaceAware ? "{" + events.getAttributeNamespace(index) + "}" + name : prefix + ":" + name;
    }
}
