//! Says what kind of field each argument is: `cargo run --example validate x_1 078-05-1120`.

fn kind(field: &str) -> &'static str {
    // An arm matches the whole field, so it needs no anchors.
    ere::regex_match!(field {
        "[A-Za-z_][A-Za-z0-9_]*" => "an identifier",
        "[0-9]{3}-[0-9]{2}-[0-9]{4}" => "an ID number",
        r"[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,}" => "an email address",
        _ => "not valid",
    })
}

fn main() {
    std::env::args().skip(1).for_each(|field| println!("{field}: {}", kind(&field)));
}

#[test]
fn each_kind_and_a_near_miss() {
    assert_eq!(
        ["x_1", "078-05-1120", "sales@example.org"].map(kind),
        ["an identifier", "an ID number", "an email address"]
    );
    assert_eq!(["1x", "078-05-112", "sales@example"].map(kind), ["not valid"; 3]);
}
