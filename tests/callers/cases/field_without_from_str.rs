// error: `Opaque: FromStr`
struct Opaque;
#[derive(ere::FromRegex)]
#[ere(pattern = "(.)")]
struct Wrapper(Opaque);
fn main() {}
