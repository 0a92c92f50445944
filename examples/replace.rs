//! Rewrites dates and temperatures: `cargo run --example replace 'on 7/4/2031 it was 86 F'`.

use ere::{Captures, regex};

fn rewrite(text: &str) -> String {
    let date = regex!(r"\b(?<month>[0-9]{1,2})/(?<day>[0-9]{1,2})/(?<year>[0-9]{4})\b");
    let text = date.replace_all(text, "$day.$month.$year");
    let celsius = |groups: &Captures| match groups[1].parse::<f64>() {
        Ok(degrees) => format!("{:.0} °C", (degrees - 32.0) / 1.8),
        Err(_) => groups[0].to_owned(),
    };
    regex!(r"(-?[0-9]+(\.[0-9]+)?) ?°?F\b").replace_all(&text, celsius).into_owned()
}

fn main() {
    std::env::args().skip(1).for_each(|text| println!("{}", rewrite(&text)));
}

#[test]
fn a_template_and_a_closure() {
    assert_eq!(rewrite("on 7/4/2031 it was 86 F, not -40°F"), "on 4.7.2031 it was 30 °C, not -40 °C");
}
