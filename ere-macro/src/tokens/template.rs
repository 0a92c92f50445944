//! Writes tokens from templates.

use proc_macro::{Group, Ident, Literal, Span, TokenStream, TokenTree};

/// The tokens of a template, in which `#name` stands for an argument, given as for `format!`.
///
/// With `at span,` first, the compiler reports errors in those tokens at `span`. They stay the macro's
/// own either way, so that the caller's edition and lints do not apply to them.
macro_rules! code {
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
    (at $span:expr, $template:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::tokens::template::fill($template, $span, &[$((stringify!($name), &code!(@value $name $($value)?))),*])
    };
    ($template:literal $($arguments:tt)*) => { code!(at proc_macro::Span::call_site(), $template $($arguments)*) };
}
pub(crate) use code;

/// What a template can take. A string becomes a literal.
pub trait ToCode {
    fn to_code(&self) -> TokenStream;
}

impl ToCode for TokenStream {
    fn to_code(&self) -> TokenStream {
        self.clone()
    }
}

impl ToCode for Ident {
    fn to_code(&self) -> TokenStream {
        TokenTree::from(self.clone()).into()
    }
}

impl ToCode for usize {
    fn to_code(&self) -> TokenStream {
        TokenTree::from(Literal::usize_unsuffixed(*self)).into()
    }
}

impl ToCode for str {
    fn to_code(&self) -> TokenStream {
        TokenTree::from(Literal::string(self)).into()
    }
}

impl ToCode for String {
    fn to_code(&self) -> TokenStream {
        self.as_str().to_code()
    }
}

impl ToCode for Option<TokenStream> {
    fn to_code(&self) -> TokenStream {
        self.clone().unwrap_or_default()
    }
}

impl ToCode for Vec<TokenStream> {
    fn to_code(&self) -> TokenStream {
        self.iter().cloned().collect()
    }
}

impl<T: ToCode + ?Sized> ToCode for &T {
    fn to_code(&self) -> TokenStream {
        (**self).to_code()
    }
}

/// What [`code!`] calls.
pub fn fill(template: &str, place: Span, arguments: &[(&str, &dyn ToCode)]) -> TokenStream {
    let tokens = template.parse().expect("a template is made of Rust tokens");
    substitute(tokens, Span::call_site().located_at(place), arguments)
}

fn substitute(template: TokenStream, span: Span, arguments: &[(&str, &dyn ToCode)]) -> TokenStream {
    let (mut pieces, mut tokens) = (Vec::new(), template.into_iter().peekable());
    while let Some(mut token) = tokens.next() {
        match (&token, tokens.peek()) {
            (TokenTree::Punct(hash), Some(TokenTree::Ident(name))) if *hash == '#' => {
                let name = name.to_string();
                let argument = arguments.iter().find(|argument| argument.0 == name);
                pieces.push(argument.expect("a template has all its arguments").1.to_code());
                tokens.next();
                continue;
            }
            (TokenTree::Group(group), _) => {
                token = Group::new(group.delimiter(), substitute(group.stream(), span, arguments)).into();
            }
            _ => {}
        }
        token.set_span(span);
        pieces.push(token.into());
    }
    pieces.to_code()
}

/// `name` without its `r#`.
pub fn unraw(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").to_owned()
}

/// The macro's own mention of a name that the caller declared, which gets no warning if that is deprecated.
/// It is raw, since a name of the caller's edition may be a keyword of ours.
pub fn mention(name: &Ident) -> Ident {
    Ident::new_raw(&unraw(name), Span::call_site().located_at(name.span()))
}

/// `tokens`, as if the caller had written them at `span`.
pub fn with_span(tokens: TokenStream, span: Span) -> TokenStream {
    let mut tokens: Vec<TokenTree> = tokens.into_iter().collect();
    tokens.iter_mut().for_each(|token| token.set_span(span));
    tokens.into_iter().collect()
}

/// Where `tokens` begin.
pub fn start_of(tokens: &TokenStream) -> Span {
    tokens.clone().into_iter().next().map_or(Span::call_site(), |token| token.span())
}
