%option bytes token="String"
%%
é               return "acute".into();
\xFF([\0-\3]+)  return format!("{:?}", yy.group(1).unwrap());
"^"             { if let Some(byte) = yy.input() { put_back!(yy, byte | 0x80); } }
[\x80-\xFE]     return format!("{yytext:X?}:{}", yy.column());
%%
#[test]
fn each_byte_is_a_character() {
    gives!(b"\xC3\xA9\xFF\0\x03\xC3^\x81\xFF", "acute [0, 3] [C3]:6 [81]:8 Unmatched");
    read_gives!("^\u{1}", "[81]:2");
}
