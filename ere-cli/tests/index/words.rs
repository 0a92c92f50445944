//! `ere index words`.

use crate::Site;

#[test]
fn completions_are_sorted_and_count_every_occurrence() {
    let site = Site::new([("a", "tea team, tea\nTea toe"), ("b", "teams té tè tea\n")]);
    assert_eq!(site.words("te"), "tea\t3\nteam\t1\nteams\t1\n");
    assert_eq!(site.words("team"), "team\t1\nteams\t1\n");
    assert_eq!(site.words("to"), "toe\t1\n");
    assert_eq!(site.words("té"), "té\t1\n");
    assert_eq!(site.ere(&["index", "words", "idx"]).stdout.lines().count(), 7);
    for prefix in ["teamsters", "t.", "x"] {
        let listed = site.ere(&["index", "words", "idx", prefix]);
        assert_eq!((listed.status, &*listed.stdout), (1, ""));
    }
}

#[test]
fn a_word_that_is_too_long_is_listed_cut() {
    let site = Site::new([("a", "x".repeat(300))]);
    for length in [1, 252, 280] {
        assert_eq!(site.words(&"x".repeat(length)), format!("{}…\t1\n", "x".repeat(252)));
    }
}

#[test]
fn a_vocabulary_too_large_for_one_tree_is_answered_from_several() {
    let line = |first: usize| (first..first + 100).map(|word| format!("{word} ")).collect::<String>() + "shared\n";
    let site = Site::new([("a", (0..1_000_000).step_by(100).map(line).collect::<String>())]);
    assert_eq!(site.words("sh"), "shared\t10000\n");
    assert_eq!(site.words("99999").lines().count(), 11);
    assert_eq!(site.search(&["-c"], "7|89999[0-9]|999999").stdout, "docs/a:3\n");
}
