//! The headline ratios as an SVG chart. They span several orders of magnitude, so each is a dot on a logarithmic axis.

use crate::table::times;

const WIDTH: f64 = 860.0;
const AXIS_START: f64 = 400.0;
const AXIS_END: f64 = WIDTH - 70.0;
const TOP: f64 = 50.0;
const ROW_HEIGHT: f64 = 30.0;

pub(crate) fn draw(ratios: &[(String, f64)]) -> String {
    let powers = || ratios.iter().map(|(_, ratio)| ratio.log10());
    let (lowest, highest) = (powers().fold(0.0, f64::min).floor(), powers().fold(1.0, f64::max).ceil());
    let x = |power: f64| AXIS_START + (power - lowest) / (highest - lowest) * (AXIS_END - AXIS_START);
    let bottom = TOP + ROW_HEIGHT * ratios.len() as f64;
    let height = bottom + 34.0;
    let title = "How many times as fast as its peer polyfront is (logarithmic scale)";
    let mut shapes = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="14">"#
        ),
        format!("<title>{title}</title>"),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        format!(r#"<text x="16" y="28" font-size="16" font-weight="bold">{title}</text>"#),
    ];
    for power in lowest as i32..=highest as i32 {
        let (x, colour, tick) = (x(power.into()), if power == 0 { "dimgray" } else { "gainsboro" }, 10f64.powi(power));
        shapes.push(format!(r#"<path d="M{x:.1} {TOP}V{bottom}" stroke="{colour}"/>"#));
        shapes.push(format!(
            r#"<text x="{x:.1}" y="{}" text-anchor="middle" fill="dimgray">{tick}×</text>"#,
            bottom + 20.0
        ));
    }
    for (row, (caption, ratio)) in ratios.iter().enumerate() {
        let (even, end, y) = (x(0.0), x(ratio.log10()), TOP + ROW_HEIGHT * (row as f64 + 0.5));
        shapes.push(format!(r#"<text x="16" y="{}">{caption}</text>"#, y + 5.0));
        shapes.push(format!(r#"<path d="M{even:.1} {y}H{end:.1}" stroke="steelblue" stroke-width="2"/>"#));
        shapes.push(format!(r#"<circle cx="{end:.1}" cy="{y}" r="5" fill="steelblue"/>"#));
        shapes.push(format!(r#"<text x="{:.1}" y="{}">{}×</text>"#, end.max(even) + 10.0, y + 5.0, times(*ratio)));
    }
    shapes.join("\n") + "\n</svg>\n"
}
