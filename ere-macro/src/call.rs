//! What the `macro_rules!` wrappers of `ere-aot` pass on: `$crate [words] (arguments)`.

use crate::tokens::cursor::Cursor;
use ere_core::{Options, Vectors};
use proc_macro::TokenStream;

pub struct Call {
    /// The path of the `ere` crate.
    pub ere: TokenStream,
    /// What the wrapper adds, such as `perl`.
    pub words: TokenStream,
    /// What the user wrote.
    pub arguments: TokenStream,
    /// Those of the target.
    pub vectors: Vectors,
}

impl Call {
    pub fn read(input: TokenStream) -> Call {
        let mut input = Cursor::new(input);
        let ere = input.bump().into_iter().collect();
        let mut contents = || input.arguments().map(|group| group.stream()).unwrap_or_default();
        Call { ere, words: contents(), arguments: contents(), vectors: Vectors::default() }
    }

    pub fn words(&self) -> Vec<String> {
        self.words.clone().into_iter().map(|word| word.to_string()).collect()
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.words().iter().any(|given| given == word)
    }

    /// The options before the user's.
    pub fn implied_options(&self) -> Options {
        Options { perl: self.has_word("perl"), vectors: self.vectors, ..Options::default() }
    }
}
