//! Finds version numbers with a matcher that `build.rs` generates, so the program has no
//! dependencies: `cargo run -p ere-example-build-script 'from v1.2 to 1.10.3'`.

mod version {
    include!(concat!(env!("OUT_DIR"), "/version.rs"));
}

fn versions(text: &str) -> Vec<&str> {
    version::find_iter(text).map(|range| &text[range]).collect()
}

fn main() {
    std::env::args().skip(1).for_each(|text| println!("{:?}", versions(&text)));
}

#[test]
fn matches_and_groups() {
    assert_eq!(versions("from V1.2 to 1.10.3."), ["V1.2", "1.10.3"]);
    assert_eq!(version::captures("v1.22"), Some([Some(0..5), Some(1..2), Some(3..5), None, None]));
}
