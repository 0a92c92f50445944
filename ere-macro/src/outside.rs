//! Reads what `env!` and `include_str!` give in a pattern.
//!
//! The compiler does not see these reads, so it would not rebuild when a value changes. Each therefore leaves an item
//! that makes the compiler read the same, and the expansion takes those items in.

use ere_codegen::saved_text;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::cell::RefCell;
use std::path::PathBuf;

enum Read {
    Variable(String),
    File(String),
}

thread_local! {
    static READS: RefCell<Vec<Read>> = const { RefCell::new(Vec::new()) };
}

pub fn variable(name: &str) -> Result<String, String> {
    READS.with_borrow_mut(|reads| reads.push(Read::Variable(name.into())));
    std::env::var(name).map_err(|cause| format!("cannot read `{name}` while compiling: {cause}"))
}

/// The text of the file at `path`, which is relative to the source file that holds `call`.
pub fn file(path: &str, call: Span) -> Result<String, String> {
    let folder = call.unwrap().local_file().and_then(|source| source.parent().map(PathBuf::from)).unwrap_or_default();
    let path = std::path::absolute(folder.join(path)).unwrap_or_else(|_| path.into());
    let bytes = std::fs::read(&path).map_err(|cause| format!("cannot read {}: {cause}", path.display()))?;
    READS.with_borrow_mut(|reads| reads.push(Read::File(path.to_string_lossy().into())));
    saved_text::decode(&bytes).map_err(|cause| format!("{}: {cause}", path.display()))
}

/// The items for all that was read since the last call.
pub fn take_dependencies() -> TokenStream {
    let item = |read: Read| match read {
        Read::Variable(name) => quote!(
            const _: bool = ::core::option_env!(#name).is_some();
        ),
        Read::File(path) => quote!(
            const _: usize = ::core::include_bytes!(#path).len();
        ),
    };
    READS.take().into_iter().map(item).collect()
}
