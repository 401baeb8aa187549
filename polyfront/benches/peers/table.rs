//! The figures, as Markdown.

use std::fmt;

use crate::measure::Measurement;

#[derive(Default)]
pub(crate) struct Table {
    rows: Vec<String>,
    pub(crate) notes: Vec<String>,
    /// What the chart shows: a caption, and how many times as fast polyfront is.
    pub(crate) headlines: Vec<(String, f64)>,
}

impl Table {
    /// Adds a row, and gives its ratio.
    pub(crate) fn add(&mut self, work: &str, ours: Measurement, peer: Option<(&str, Measurement)>) -> Option<f64> {
        let ratio = peer.map(|(_, theirs)| theirs.seconds / ours.seconds);
        let comparison = match peer.zip(ratio) {
            Some(((name, theirs), ratio)) => format!("{name} | {theirs} | {}", times(ratio)),
            None => "| |".to_owned(),
        };
        self.rows.push(format!("| {work} | {ours} | {comparison} |"));
        ratio
    }
}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "| Work | polyfront | Peer | Peer's figures | Times as fast |\n|---|--:|---|--:|--:|")?;
        self.rows.iter().try_for_each(|row| writeln!(formatter, "{row}"))?;
        writeln!(formatter)?;
        self.notes.iter().try_for_each(|note| writeln!(formatter, "- {note}"))
    }
}

impl fmt::Display for Measurement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.seconds {
            ..0.1 => write!(formatter, "{:.1} ms", self.seconds * 1e3)?,
            ..1.0 => write!(formatter, "{:.0} ms", self.seconds * 1e3)?,
            seconds => write!(formatter, "{seconds:.2} s")?,
        }
        self.peak_kilobytes.map_or(Ok(()), |kilobytes| write!(formatter, ", {} MB", kilobytes * 1024 / 1_000_000))
    }
}

/// A ratio, to about three figures.
pub(crate) fn times(ratio: f64) -> String {
    let decimals = if ratio < 10.0 { 2 } else { usize::from(ratio < 100.0) };
    format!("{ratio:.decimals$}")
}
