//! Every macro, where the names that an expansion might use mean something else.

#![no_implicit_prelude]
#![allow(warnings)]

extern crate ere;

macro_rules! spoil {
    ($($name:ident)*) => { $(macro_rules! $name { (never) => {}; })* };
}
spoil!(assert assert_eq compile_error debug_assert debug_assert_eq matches panic unreachable vec write);

mod core {}
mod alloc {}
struct Some;
struct None;
struct Ok;
struct Err;
struct Option;
struct Result;
struct From;
struct Default;
struct usize;
struct u8;
struct u16;
struct str;
struct bool;
struct text;
struct extra;
struct groups;
struct group;
struct regex;
const tokens: () = ();
const value: () = ();
const no_match: () = ();
static at: () = ();
static byte: () = ();

/// A method that takes `self` is found before an inherent one that takes `&self`.
trait Greedy: ::std::marker::Sized {
    fn get(self) {}
    fn as_str(self) {}
    fn as_ref(self) {}
    fn slice(self) {}
    fn is_full_match(self) {}
}
impl<T> Greedy for T {}

type Str = ::std::primitive::str;

#[derive(ere::FromRegex)]
#[ere(pattern = "(?<name>[a-z]+)(:(?<port>[0-9]+))?")]
struct Address<'a> {
    name: &'a Str,
    port: ::std::option::Option<u32>,
}

#[derive(ere::Lexer)]
#[ere(skip = " +", modes(Inner), extra = u32)]
enum Token<'a> {
    #[token("if")]
    If,
    #[regex(r"\p{L}+")]
    Word(&'a Str),
    #[regex("[0-9]+")]
    Number(u32),
    #[token("(", |lexer| lexer.extra += 1, push = Inner)]
    Open,
    #[token(")", mode = Inner, pop)]
    Close,
}

#[derive(ere::Lexer)]
#[ere(bytes)]
enum Raw {
    #[token(b"\xFF")]
    High,
}

fn check(holds: ::std::primitive::bool) {
    if !holds {
        ::std::process::abort();
    }
}

fn main() {
    let all = [
        ere::regex!("a|bc*"),
        ere::regex!("^[0-9]{2,4}$|b"),
        ere::regex!(r"\b(\w+)(c|cd)\b"),
        ere::regex!("(?i)alpha|beta|gamma|delta|bc"),
        ere::regex!("([a-z]+)@?([a-z]*)", tier(table)),
        ere::regex!("(a|b)+c", tier(bit_parallel)),
        ere::regex!("(a|b)+c", tier(nfa)),
        ere::regex!("[A-z]"),
        ere::perl::regex!(r"(?mR)^(\w+?)(c|cd)$"),
    ];
    for each in &all {
        check(each.captures("bc").is_some());
    }
    check(ere::regex_match!("a=1" { "(?<key>.)=(?<rest>.)?" => key.len() == 1 && rest.is_some(), _ => false }));
    check(ere::regex_match!(b"b", bytes, tier(nfa) { #[cfg(any())] "b" => false, "(?<x>b)" => x == b"b", _ => false }));
    check(Address::parse("a:1").unwrap().port.unwrap() == 1);
    check(::std::iter::Iterator::count(Token::lexer("if é 12()")) == 5);
    check(::std::iter::Iterator::count(Raw::lexer_with_extra(b"\xFF", ())) == 1);
}
