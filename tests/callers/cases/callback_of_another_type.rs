// error: a callback for a value of type `u8` cannot return `&str`
#[derive(ere::Lexer)]
enum Token {
    #[regex("a", |_| "text")]
    Number(u8),
}
fn main() {}
