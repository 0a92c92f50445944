//! What `%option` lines say.

use super::rust_tokens::{Kind, tokens};
use ere_core::diagnostic::excerpt;
use ere_core::syntax::Compatibility;
use ere_core::{Diagnostic, Lint, Options, Span};

/// flex's options that matter only to C, or to features that are always on. Each may follow `no`.
const WITHOUT_EFFECT: &str = "7bit 8bit align always-interactive ansi-definitions ansi-prototypes array backup batch \
    bison-bridge bison-locations c++ debug ecs extra-type fast full header header-file input interactive line meta-ecs \
    never-interactive outfile perf-report pointer prefix read reentrant reject stack stdinit stdout tables-file \
    tables-verify trace unistd unput verbose";

/// The options of a lexer.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// How patterns are read.
    pub options: Options,
    /// The type that actions return.
    pub token: Option<RustType>,
    /// The type of `yy.extra`.
    pub extra: Option<RustType>,
    /// The type of errors, unless it is `LexError`.
    pub error: Option<RustType>,
    /// The statements that run before each action, and where the option stands.
    pub pre_action: Option<(String, Span)>,
    /// Where patterns are read as older tools read them.
    pub compatibility: Compatibility,
    /// Where `main` was asked for.
    pub main: Option<Span>,
    /// Where `nodefault` was.
    pub nodefault: Option<Span>,
    /// Whether the lexer does without `std`.
    pub no_std: bool,
    /// The most bytes in a token from a reader or from chunks, unless that is the default.
    pub max_token: Option<usize>,
}

/// A type that the author names.
#[derive(Clone, Debug)]
pub struct RustType {
    /// Its source.
    pub text: String,
    /// Its lifetime, which is that of the text.
    pub lifetime: Option<String>,
}

impl RustType {
    fn new(text: &str, span: Span) -> Result<RustType, Diagnostic> {
        let tokens: Option<Vec<_>> = tokens(text, 0).map(|token| token.ok().filter(|token| token.is_code())).collect();
        let tokens = tokens.filter(|tokens| !tokens.is_empty());
        let tokens = tokens.ok_or_else(|| Diagnostic::at(span, "this is not a type", "write a Rust type"))?;
        let mut lifetimes = tokens.iter().filter(|token| token.kind == Kind::Lifetime && token.text != "'static");
        match lifetimes.next().map(|token| token.text) {
            Some("'_") => RustType::new(&text.replacen("'_", "'a", 1), span),
            Some(first) if lifetimes.any(|other| other.text != first && other.text != "'_") => Err(two_lifetimes(span)),
            Some(first) => Ok(RustType { text: text.replace("'_", first), lifetime: Some(first.into()) }),
            None => Ok(RustType { text: text.into(), lifetime: None }),
        }
    }

    /// Its source, with another lifetime.
    pub fn with_lifetime(&self, name: &str) -> String {
        let mut text = self.text.clone();
        let named = tokens(&self.text, 0).flatten().filter(|token| Some(token.text) == self.lifetime.as_deref());
        named.collect::<Vec<_>>().iter().rev().for_each(|token| text.replace_range(token.at..token.end(), name));
        text
    }
}

fn two_lifetimes(span: Span) -> Diagnostic {
    Diagnostic::at(span, "a lexer's types have one lifetime, that of the text", "give them all the same name")
}

impl Settings {
    /// Applies the option whose name stands at `span`.
    pub fn set(&mut self, name: &str, value: Option<&str>, span: Span) -> Result<(), Diagnostic> {
        let lower_case = name.to_ascii_lowercase();
        let switch = lower_case.trim_start_matches("no");
        // As in flex, each `no` turns the sense round.
        let on = (name.len() - switch.len()).is_multiple_of(4);
        match (switch, value) {
            ("token", Some(text)) if on => self.token = Some(RustType::new(text, span)?),
            ("extra", Some(text)) if on => self.extra = Some(RustType::new(text, span)?),
            ("error", Some(text)) if on => self.error = Some(RustType::new(text, span)?),
            ("pre-action", Some(code)) if on => self.pre_action = Some((code.into(), span)),
            ("allow", Some(names)) if on => {
                for name in names.split([',', ' ']).filter(|name| !name.is_empty()) {
                    let unknown = |message: String| Diagnostic::at(span, message, "separate the names with commas");
                    self.options.allowed.push(name.parse().map_err(unknown)?);
                }
            }
            ("max-token", Some(digits)) if on => {
                let not_a_length =
                    || Diagnostic::at(span, "this option needs a number of bytes above 0", "write `max-token=4096`");
                self.max_token = Some(digits.parse().ok().filter(|&bytes| bytes > 0).ok_or_else(not_a_length)?);
            }
            ("token" | "extra" | "error" | "pre-action" | "allow" | "max-token", None) if on => {
                return Err(Diagnostic::at(span, "this option needs a value", format!("write `{name}=\"…\"`")));
            }
            ("main", None) => self.main = on.then_some(span),
            ("default", None) => self.nodefault = (!on).then_some(span),
            ("case-insensitive" | "caseless", None) => self.options.ignore_case = on,
            ("case-sensitive" | "caseful", None) => self.options.ignore_case = !on,
            ("bytes", None) => self.options.bytes = on,
            ("ascii", None) => self.options.ascii = on,
            ("_std", None) if !on => self.no_std = true,
            ("warn", None) => self.options.allowed.extend(if on { &[] } else { Lint::ALL }),
            ("lex-compat", None) => self.compatibility.lex = on,
            ("posix-compat" | "posix", None) => self.compatibility.posix = on,
            _ if switch.starts_with("yy") || WITHOUT_EFFECT.split(' ').any(|known| known == switch) => {}
            _ => {
                let help = "besides flex's there are token, extra, error, pre-action, allow, max-token, ascii, bytes and no_std";
                return Err(Diagnostic::at(span, format!("unknown option `{}`", excerpt(name)), help));
            }
        }
        let differs =
            self.types().any(|named| named.lifetime.is_some() && named.lifetime.as_deref() != self.lifetime());
        if differs { Err(two_lifetimes(span)) } else { Ok(()) }
    }

    fn types(&self) -> impl Iterator<Item = &RustType> {
        [&self.token, &self.extra, &self.error].into_iter().flatten()
    }

    /// Refuses options that rule each other out.
    pub fn check(&self) -> Result<(), Diagnostic> {
        let Some(span) = self.main else { return Ok(()) };
        if self.no_std {
            return Err(Diagnostic::at(span, "`main` needs `std`", "remove `main` or `no_std`"));
        }
        for (name, named) in [("extra", &self.extra), ("error", &self.error)] {
            if named.as_ref().is_some_and(|named| named.lifetime.is_some()) {
                let message = format!("`main` streams its input, so `{name}` cannot borrow from it");
                return Err(Diagnostic::at(span, message, "let it own what it keeps, or write your own `main`"));
            }
        }
        Ok(())
    }

    /// The lifetime of the text, if one of the types borrows from it.
    pub fn lifetime(&self) -> Option<&str> {
        self.types().find_map(|named| named.lifetime.as_deref())
    }
}
