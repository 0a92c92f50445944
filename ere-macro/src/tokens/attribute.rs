//! `#[…]`

use super::cursor::Cursor;
use super::error::{Error, Result};
use super::template::{ToCode, code};
use proc_macro::{Delimiter, Span, TokenStream};

/// What stands between the brackets.
pub struct Attribute(pub TokenStream);

impl Attribute {
    /// Reads the attributes that come next. A doc comment is one.
    pub fn read_all(input: &mut Cursor) -> Result<Vec<Attribute>> {
        let mut attributes = Vec::new();
        while input.eat('#') {
            let brackets = input.group(&[Delimiter::Bracket]).ok_or_else(|| input.expected("square brackets"))?;
            attributes.push(Attribute(brackets.stream()));
        }
        Ok(attributes)
    }

    pub fn is(&self, name: &str) -> bool {
        let mut content = Cursor::new(self.0.clone());
        content.eat_word(name) && !content.is_at(':')
    }

    /// Where its name stands.
    pub fn span(&self) -> Span {
        Cursor::new(self.0.clone()).span()
    }

    pub fn arguments(&self) -> Result<Cursor> {
        let mut content = Cursor::new(self.0.clone());
        let name = content.ident()?;
        let missing = || Error::new(name.span(), format!("expected arguments in parentheses: `#[{name}(…)]`"));
        Ok(Cursor::inside(&content.arguments().ok_or_else(missing)?))
    }
}

impl ToCode for Attribute {
    fn to_code(&self) -> TokenStream {
        code!("#[#content]", content = self.0)
    }
}
