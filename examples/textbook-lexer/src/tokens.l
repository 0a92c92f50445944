/* The tokens of conditional statements, as in a first course on compilers. */
%option token="Token<'a>"
%{
#[derive(Debug, PartialEq)]
pub enum Token<'a> {
    If,
    Then,
    Else,
    Id(&'a str),
    Number(f64),
    Relop(Relation),
}

#[derive(Debug, PartialEq)]
pub enum Relation {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    Greater,
    GreaterOrEqual,
}
%}

letter  [A-Za-z]
digit   [0-9]
digits  {digit}+

%%
[ \t\r\n]+                                  ;
if                                          return Token::If;
then                                        return Token::Then;
else                                        return Token::Else;
{letter}({letter}|{digit})*                 return Token::Id(yytext);
{digits}(\.{digits})?([Ee][+-]?{digits})?   return Token::Number(yytext.parse().expect("a decimal number"));
"<"                                         return Token::Relop(Relation::Less);
"<="                                        return Token::Relop(Relation::LessOrEqual);
"="                                         return Token::Relop(Relation::Equal);
"<>"                                        return Token::Relop(Relation::NotEqual);
">"                                         return Token::Relop(Relation::Greater);
">="                                        return Token::Relop(Relation::GreaterOrEqual);
