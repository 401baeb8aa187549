package yeti.lang;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URL;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code fetchURL}: one request, and the reading of its response. */
public final class Fetch {
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset\\s*=\\s*\"?([^\\s;\"]+)");

    private final Options options;
    private final URLConnection connection;

    /** The HTTP status, or -1 before there is one. */
    private int status = -1;

    private Fetch(Options options, URLConnection connection) {
        this.options = options;
        this.connection = connection;
    }

    /** The address is not parsed as a URI, which would refuse characters that servers accept. */
    @Export("fetchURL")
    public static Object fetch(AList options, Tag reader, String address) throws IOException {
        Fetch fetch = new Fetch(new Options(options), new URL(address).openConnection());
        try {
            fetch.send();
            return fetch.read(fetch.receive(), reader);
        } finally {
            fetch.release();
        }
    }

    private void send() throws IOException {
        if (options.get("Timeout") instanceof Num seconds) {
            connection.setConnectTimeout(seconds.mul(1000).intValue());
            connection.setReadTimeout(seconds.mul(1000).intValue());
        }
        if (options.has("UseCaches")) {
            connection.setUseCaches(Core.isTrue(options.get("UseCaches")));
        }
        for (Object header : options.all("SetHeader")) {
            AStruct fields = (AStruct) header;
            connection.setRequestProperty((String) fields.get("name"), (String) fields.get("value"));
        }
        Tag method = options.last("Delete", "Head", "Post", "Put");
        if (method != null && connection instanceof HttpURLConnection http) {
            http.setRequestMethod(method.name.toUpperCase(Locale.ROOT));
        }
        if (method != null && method.value instanceof String body) {
            connection.setDoOutput(true);
            try (OutputStream stream = connection.getOutputStream()) {
                stream.write(body.getBytes(StandardCharsets.UTF_8));
            }
        }
    }

    /** Reports the status and the headers. The body of an error is only for a caller who asked for the status. */
    private InputStream receive() throws IOException {
        InputStream errorBody = null;
        if (connection instanceof HttpURLConnection http) {
            status = http.getResponseCode();
            if (options.get("Status") instanceof Fun report) {
                report.apply(new IntNum(status), Core.orUndefined(http.getResponseMessage()));
                if (status >= HttpURLConnection.HTTP_BAD_REQUEST) {
                    errorBody = Objects.requireNonNullElse(http.getErrorStream(), InputStream.nullInputStream());
                }
            }
        }
        if (options.get("Header") instanceof Fun report) {
            for (int i = 0; connection.getHeaderField(i) != null; i++) {
                if (connection.getHeaderFieldKey(i) != null) {
                    report.apply(connection.getHeaderFieldKey(i), connection.getHeaderField(i));
                }
            }
        }
        if (options.get("Expires") instanceof Fun report) {
            report.apply(new IntNum(connection.getExpiration()));
        }
        return errorBody != null ? errorBody : connection.getInputStream();
    }

    private Object read(InputStream body, Tag reader) throws IOException {
        Fun block = (Fun) reader.value;
        try (body) {
            return switch (reader.name) {
                case "Binary" -> block.apply(Binary.input(body));
                case "Handle" -> io.withHandle(TextInput.decoding(body, charset()), block);
                default -> block.apply(body);
            };
        }
    }

    private String charset() {
        Matcher parameter = CHARSET.matcher(Core.orUndefined(connection.getContentType()));
        String declared = parameter.find() ? parameter.group(1) : Core.UNDEF_STR;
        return options.get("CharSet") instanceof Fun choose ? (String) choose.apply(declared) : declared;
    }

    /** A connection that is not closed here may be used again by a later request. */
    private void release() {
        Tag rule = options.last("Disconnect", "DisconnectOnError");
        if (connection instanceof HttpURLConnection http && (rule == null || status < 0 || disconnects(rule))) {
            http.disconnect();
        }
    }

    private boolean disconnects(Tag rule) {
        return rule.value instanceof Fun predicate
                ? predicate.test(new IntNum(status))
                : status == HttpURLConnection.HTTP_CLIENT_TIMEOUT || status >= HttpURLConnection.HTTP_INTERNAL_ERROR;
    }
}
