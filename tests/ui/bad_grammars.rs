use ere::logos::Logos;

#[derive(Logos)]
enum Tie {
    #[regex("[a-z]+")]
    Name,
    #[token("x")]
    X,
}

#[derive(Logos)]
enum Empty {
    #[regex("a*")]
    A,
}

#[derive(Logos)]
#[logos(subpattern a = "(?&b)", subpattern b = "b")]
enum LateSubpattern {}

#[derive(Logos)]
enum StrayByte {
    #[token(b"\xFF")]
    A,
}

#[derive(Logos)]
#[logos(source = [u16])]
enum CustomSource {}

#[derive(Logos)]
enum Untyped<T> {
    #[token("a")]
    A(T),
}

#[derive(Logos)]
enum TwoLifetimes<'a, 'b> {
    A(&'a str, &'b str),
}

#[derive(Logos)]
enum OurOption {
    #[token("a", mode = A)]
    A,
}

fn main() {
    // A failed derive still has its functions.
    let _ = Tie::lexer("x").count();
}
