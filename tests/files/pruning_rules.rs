//! The pruner's rules, on small modules.

use ere_codegen::standalone::prune::{Needs, Source, prune, without_parts};

/// Each module starts with a line `== name`. The lines that start with `-` must go, and those that
/// start with `+` must appear.
fn assert_prunes(needs: Needs, marked: &str) {
    let version = |text: &str, absent: char| -> String {
        let lines = text.split_inclusive('\n').filter(|line| !line.starts_with(absent));
        lines.map(|line| line.trim_start_matches(['-', '+'])).collect()
    };
    let modules = marked.split("== ").skip(1).map(|module| module.split_once('\n').unwrap());
    let sources: Vec<Source> =
        modules.clone().map(|(name, text)| Source::new(name.to_owned().leak(), version(text, '+').leak())).collect();
    let expected: Vec<String> = modules.map(|(_, text)| version(text, '-')).collect();
    assert_eq!(prune(&sources.iter().collect::<Vec<&Source>>(), needs), expected);
}

const CALLS_F: Needs = Needs { roots: &["a::f()"], exports: &[], omit: &[] };

#[test]
fn an_item_keeps_its_comments_and_what_it_names() {
    let modules = r#"
== a
//! The first module.

-use super::b::{far, near};
+use super::b::near;
-use super::c;

/// This one stays.
#[inline]
pub fn f(c: u8) {
    near("g", c); // g
}
-
-// This one goes.
-fn g() {
-    c::h(far());
-}
== b
-pub fn f() {}
pub fn near(_: &str, _: u8) {}
-pub fn far() {}
== c
-//! The third module.
-
-pub fn h() {}
"#;
    assert_prunes(CALLS_F, modules);
}

#[test]
fn a_method_goes_from_its_trait_and_from_every_impl() {
    let modules = "
== a
use super::b::{Form, One};
pub fn f() { One.load(); }
== b
pub trait Form {
    type Item;
    fn load(self);
-    fn store(self);
}
pub struct One;
-pub struct Two;
impl Form for One {
    type Item = u8;
    wrap! {
        fn load() {}
-        fn store() {}
    }
}
-impl Form for Two {
-    fn load(self) {}
-}
-impl One {
-    pub fn idle() {}
-}
";
    assert_prunes(CALLS_F, modules);
}

#[test]
fn what_the_compiler_calls_without_a_name_stays_in_any_module() {
    let modules = "
== a
pub struct One;
-pub struct Two;
pub fn f() -> One { One + One }
== b
use super::a::One;
-use super::a::Two;
use core::fmt::Write;
-use core::ops::Range;
impl Drop for One {
    fn drop(&mut self) { log() }
}
impl<T> core::ops::Add<T> for One {
    type Output = One;
    fn add(self, _: T) -> One { self }
}
-impl<F: Fn() -> One> From<F> for Two
-where
-    F: Copy,
-{
-    fn from(_: F) -> Two { Two }
-}
fn log() { out().write_str(\"\") }
-fn idle(_: Range<u8>) {}
";
    assert_prunes(CALLS_F, modules);
}

#[test]
fn names_are_found_in_patterns_macros_and_format_strings() {
    let modules = r#"
== a
const MATCHED: u8 = 0;
const SHOWN: u8 = 1;
const WIDTH: usize = 2;
const IN_BODY: u8 = 3;
const BOUND: u8 = 4;
-const IDLE: u8 = 5;
macro_rules! call { ($on:expr) => { $on.called(IN_BODY) }; }
struct One;
impl One {
    fn called(self, _: u8) {}
    fn qualified() {}
}
pub fn f(byte: u8) {
    let MATCHED = byte else { panic!("IDLE {SHOWN:0WIDTH$}") };
    call!(One);
    assert!((0..BOUND).is_empty());
    <One>::qualified();
}
"#;
    assert_prunes(CALLS_F, modules);
}

#[test]
fn a_call_keeps_every_method_of_its_name_that_it_can_see() {
    let modules = "
== a
use super::b::{Measure, One, Two};
pub fn f(two: Two, _: One) { two.get(); two.len(); two.size(); two.field; }
== b
pub struct One;
pub struct Two;
pub trait Measure {
    fn size(&self) {}
}
impl One {
    pub fn get(&self) {}
-    fn len(&self) {}
-    pub fn field(&self) {}
}
impl Measure for Two {
    fn size(&self) {}
}
";
    assert_prunes(CALLS_F, modules);
}

#[test]
fn roots_keep_what_they_import_implement_and_export() {
    let modules = "
== a
pub trait Rules {
    fn scan();
-    fn idle() {}
}
pub struct Error;
impl Error {
    pub fn kind(&self) {}
-    fn hidden(&self) {}
}
== b
pub fn any() {}
";
    let roots = &["use engine::{a::{Rules}, b::*}; impl Rules for Mine { fn scan() {} }"];
    assert_prunes(Needs { roots, exports: &["a::Error"], omit: &[] }, modules);
}

#[test]
fn parts_can_be_omitted_without_pruning() {
    let source = "use a::{b, c};\n\n#[cfg(not(omit = \"x\"))]\nfn f() {}\n\n#[cfg(omit = \"x\")]\nfn g() {}\n";
    assert_eq!(without_parts(source, &[]), "use a::{b, c};\n\nfn f() {}\n");
    assert_eq!(without_parts(source, &["x"]), "use a::{b, c};\n\nfn g() {}\n");
}

#[test]
fn an_omitted_part_goes_with_what_only_it_names() {
    let modules = r#"
== a
-use super::meter;
struct Scanner {
-    /// The line.
-    #[cfg(not(omit = "lines"))]
-    line: Line,
-    #[cfg(all(feature = "std", any(test, not(omit = "at"))))]
    at: usize,
}
-struct Line;
pub fn f(at: usize) -> Scanner {
-    meter::count(at);
-    // This comment goes with its statement.
-    #[cfg(not(omit = "lines"))]
-    if line.is_long()
-        && at > 0
-    {
-        line.advance();
-    } else {
-        line.reset();
-    }
-    #[cfg(any(omit = "lines", test))]
-    {
-        at += 1;
-    }
+    at += 1;
    match at {
-        #[cfg(not(omit = "lines"))]
-        0
-        | 1 => {}
        #[cfg(unix)]
        _ => {}
    }
    Scanner {
-        #[cfg(not(omit = "lines"))]
-        line,
        at,
    }
}
== meter
-pub fn count(_: usize) {}
"#;
    assert_prunes(Needs { omit: &["lines", "meter"], ..CALLS_F }, modules);
}
