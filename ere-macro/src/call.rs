//! The input of a function-like macro, as its `macro_rules!` wrapper in `ere-aot` passes it on.

use ere_core::{Lint, Options, Vectors};
use proc_macro2::{TokenStream, TokenTree};

/// The parts of `$crate [words] (arguments)`.
pub struct Call {
    /// The path of the `ere` crate.
    pub ere: TokenStream,
    /// The words that the wrapper adds, such as `perl`.
    pub words: TokenStream,
    /// The tokens that the user wrote.
    pub arguments: TokenStream,
    /// The width of the target's vectors.
    vectors: Vectors,
}

impl Call {
    pub fn new(input: TokenStream, vectors: Vectors) -> Call {
        let mut tokens = input.into_iter();
        let ere = tokens.next().into_iter().collect();
        let mut next_group = || match tokens.next() {
            Some(TokenTree::Group(group)) => group.stream(),
            _ => TokenStream::new(),
        };
        Call { ere, words: next_group(), arguments: next_group(), vectors }
    }

    /// The options that hold before the user's own are read.
    pub fn implied_options(&self) -> Options {
        let (perl, fancy) = (has_word(&self.words, "perl"), has_word(&self.words, "fancy"));
        Options { perl, fancy, vectors: self.vectors, ..Options::default() }
    }

    /// Whether the wrapper is one of `ere::perl::bytes`, whose result searches a `&[u8]`.
    pub fn is_for_bytes(&self) -> bool {
        has_word(&self.words, "for_bytes")
    }

    /// The options once the user's own have been read into them.
    pub fn finished(&self, options: Options) -> Options {
        let mut options = Options { admits_stray_bytes: self.is_for_bytes() && !options.bytes, ..options };
        // A program that was written for the `regex` crate must build as it did, even if it denies warnings.
        if has_word(&self.words, "drop_in") {
            (options.allowed, options.builder.splits_characters) = (Lint::ALL.to_vec(), self.is_for_bytes());
        }
        options
    }

    /// Whether the stub after an error should search a `&[u8]`. The arguments could not be parsed, so
    /// this looks for the word `bytes` among them.
    pub fn is_stub_for_bytes(&self) -> bool {
        self.is_for_bytes() || has_word(&self.arguments, "bytes")
    }

    /// Whether the stub after an error should be able to search a stream.
    pub fn is_stub_for_stream(&self) -> bool {
        has_word(&self.arguments, "stream")
    }
}

fn has_word(tokens: &TokenStream, word: &str) -> bool {
    tokens.clone().into_iter().any(|token| matches!(token, TokenTree::Ident(name) if name == word))
}
