//! One program that names every public item, compiled against both crates.

#![allow(clippy::duplicate_mod)]

#[path = "surface"]
mod ours {
    use ere_regex as regex;
    pub mod program;
}

#[path = "surface"]
mod theirs {
    use ::regex;
    pub mod program;
}

#[test]
fn every_item_is_there_and_does_the_same() {
    let (ours, theirs) = (ours::program::run(), theirs::program::run());
    assert!(ours.len() > 100 && ours.len() == theirs.len());
    for (ours, theirs) in ours.iter().zip(&theirs) {
        assert_eq!(ours, theirs);
    }
}
