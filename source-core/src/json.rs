//! Diagnostics as JSON, for tools.

use crate::escape::needs_escape;
use crate::{Diagnostic, Position, Sources, Span};

impl Diagnostic {
    /// One JSON object on one line.
    ///
    /// Its keys are `severity`, `code`, `message`, the place (`file`, `line`, `column`, `end_line`, `end_column`),
    /// `label`, `related` (each a `message` and a place), `notes` and `help`. Lines and columns count from 1, and the
    /// end is the place after the last character. `label` and `help` may be `null`.
    ///
    /// ```
    /// use source_core::{Diagnostic, Sources};
    ///
    /// let sources = Sources::new();
    /// let span = sources.add("sum", "1 + x").span(4..5);
    /// let json = Diagnostic::error("name/unknown", "unknown name", span).to_json(&sources);
    /// assert!(json.contains(r#""file":"sum","line":1,"column":5,"end_line":1,"end_column":6"#));
    /// ```
    pub fn to_json(&self, sources: &Sources) -> String {
        let optional = |text: Option<&str>| text.map_or_else(|| "null".to_owned(), string);
        let related = self.related().iter();
        let related =
            related.map(|label| format!(r#"{{"message":{},{}}}"#, string(&label.message), place(sources, label.span)));
        format!(
            r#"{{"severity":"{}","code":{},"message":{},{},"label":{},"related":[{}],"notes":[{}],"help":{}}}"#,
            if self.is_error() { "error" } else { "warning" },
            string(self.code()),
            string(self.message()),
            place(sources, self.span()),
            optional(self.label()),
            related.collect::<Vec<_>>().join(","),
            self.notes().iter().map(|note| string(note)).collect::<Vec<_>>().join(","),
            optional(self.help()),
        )
    }
}

fn place(sources: &Sources, span: Span) -> String {
    let file = sources.file(span.file());
    let position = |offset| file.as_ref().map_or(Position { line: 1, column: 1 }, |file| file.position(offset));
    let (start, end) = (position(span.start()), position(span.end()));
    let path = string(&file.as_ref().map(|file| file.path().to_string_lossy()).unwrap_or_default());
    format!(
        r#""file":{path},"line":{},"column":{},"end_line":{},"end_column":{}"#,
        start.line, start.column, end.line, end.column
    )
}

/// Escapes more than JSON demands, since JSON is often shown on a terminal too.
fn string(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\t' => quoted.extend(character.escape_default()),
            _ if needs_escape(character) => quoted += &format!("\\u{:04x}", u32::from(character)),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
