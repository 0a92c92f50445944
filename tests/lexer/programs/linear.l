%option token="u8"
%%
a               return 1;
a*b             return 2;
c/c*d           return 3;
(e|ef)/[ef]*g   return 4;
(hhh)*i         return 5;
"<"[^>]*">"     return 6;
"+"             yy.more();
.               return 0;
%%
fn fed<'a>(mut lexer: StreamingLexer<'a>, text: &'a str, size: usize) -> impl Iterator<Item = Result<u8, LexError>> {
    let (mut chunks, mut rest) = (text.as_bytes().chunks(size), &[][..]);
    std::iter::from_fn(move || loop {
        if let Some(item) = lexer.next_from(&mut rest) {
            return Some(item);
        }
        let Some(chunk) = chunks.next() else { return lexer.next_at_end() };
        rest = chunk;
    })
}

/// The sum of the tokens of a long run, each input taking a few steps for each byte.
fn sum(unit: &str, end: &str) -> usize {
    let text = unit.repeat(30_000) + end;
    let mut buffer = vec![0; text.len() + 1];
    let lexers: [Box<dyn Iterator<Item = Result<u8, LexError>>>; 6] = [
        Box::new(Lexer::new(&text)),
        Box::new(Lexer::from_reader(text.as_bytes())),
        Box::new(Lexer::from_reader(crate::Trickle(text.as_bytes()))),
        Box::new(fed(Lexer::streaming(), &text, 1)),
        Box::new(fed(Lexer::streaming(), &text, text.len())),
        Box::new(fed(Lexer::streaming_in(&mut buffer), &text, 1)),
    ];
    let sums = lexers.map(|lexer| {
        crate::STEPS.set(0);
        let sum = lexer.map(|token| usize::from(token.unwrap())).sum();
        assert!(crate::STEPS.get() < 40 * text.len(), "{unit}: {} steps", crate::STEPS.get());
        sum
    });
    assert_eq!(sums, [sums[0]; 6]);
    sums[0]
}

#[test]
fn backing_up_is_linear() {
    assert_eq!([sum("a", ""), sum("a", "b"), sum("<é", ""), sum("<", ">")], [30_000, 2, 0, 6]);
    assert_eq!([sum("h", ""), sum("h", "hi")], [0, 5]);
}

#[test]
fn trailing_context_is_linear() {
    assert_eq!([sum("c", "d"), sum("c", ""), sum("ef", "g")], [90_000, 0, 120_000]);
}

#[test]
fn more_is_linear() {
    assert_eq!(sum("+", "a"), 1);
}
