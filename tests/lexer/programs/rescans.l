%option token="u8"
%%
a               return 1;
a*b             return 2;
c/cc            return 3;
c*d             return 4;
(hhh)*i         return 5;
\"([^"\\]|\\.)*\"   return 6;
.               return 0;
%%
/// The sum of the tokens of a run that outgrows a reader's window, each input taking a few steps for each byte.
fn sum(unit: &str, end: &str) -> usize {
    let text = unit.repeat(40_000) + end;
    let lexers: [Box<dyn Iterator<Item = Result<u8, LexError>>>; 3] = [
        Box::new(Lexer::new(&text)),
        Box::new(Lexer::from_reader(text.as_bytes())),
        Box::new(Lexer::from_reader(crate::Trickle(text.as_bytes()))),
    ];
    let sums = lexers.map(|lexer| {
        crate::STEPS.set(0);
        let sum = lexer.map(|token| usize::from(token.unwrap())).sum();
        assert!((text.len()..40 * text.len()).contains(&crate::STEPS.get()), "{unit}: {} steps", crate::STEPS.get());
        sum
    });
    assert_eq!(sums, [sums[0]; 3]);
    sums[0]
}

#[test]
fn backing_up_is_linear() {
    assert_eq!([sum("a", ""), sum("h", ""), sum("\"é\\", "")], [40_000, 0, 0]);
}

#[test]
fn so_it_is_with_a_fixed_trailing_context() {
    assert_eq!(sum("c", ""), 3 * 39_998);
}

#[test]
fn a_run_that_failed_hides_no_later_match() {
    assert_eq!([sum("h", "i"), sum("a", "hhhiaab")], [5, 40_007]);
}
