#[derive(ere::Lexer)]
enum Generic<T> {
    #[token("a")]
    A(T),
}

#[derive(ere::Lexer)]
#[ere]
enum NoArguments {}

#[derive(ere::FromRegex)]
#[ere(crate = 1)]
struct NoPath;

fn main() {}
