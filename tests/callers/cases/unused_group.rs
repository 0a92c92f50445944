// A group's variable is the caller's own, and so gets the caller's lints.
// warning: unused variable: `key`
fn main() {
    ere::regex_match!("a" { "(?<key>a)" => {} _ => {} });
}
