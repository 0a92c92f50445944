//! Answers follow the files, not the index.

use crate::{ERE, Site, numbered_lines, run};
use std::fs::{self, File};

#[test]
fn a_change_that_keeps_the_size_and_the_time_is_seen() {
    let site = Site::new([("a", "old word\n")]);
    let path = site.path("docs/a");
    let modified = path.metadata().unwrap().modified().unwrap();
    site.write("docs/a", "new word\n");
    File::options().write(true).open(&path).unwrap().set_modified(modified).unwrap();
    assert_eq!(site.search(&[], "new").stdout, "docs/a:1:new word\n");
    assert_eq!(site.search(&[], "old").status, 1);
    assert_eq!(site.words(""), "new\t1\nword\t1\n");
}

#[test]
fn a_change_straight_after_the_build_is_seen() {
    let site = Site::new([("a", "")]);
    for round in 10..25 {
        site.write("docs/a", "w00\n");
        site.build();
        site.write("docs/a", format!("w{round}\n"));
        assert_eq!(site.words("w"), format!("w{round}\t1\n"));
    }
}

#[test]
fn files_that_come_go_shrink_or_swap_are_followed() {
    let lines = numbered_lines(500);
    let site = Site::new([("kept", &*lines), ("gone", &lines), ("cut", &lines), ("x", "w1\n"), ("y", "w2\n")]);
    fs::remove_file(site.path("docs/gone")).unwrap();
    site.write("docs/cut", "w400\n");
    site.write("docs/sub/new", "w400 w400\n");
    for (from, to) in [("x", "z"), ("y", "x"), ("z", "y")] {
        fs::rename(site.path("docs").join(from), site.path("docs").join(to)).unwrap();
    }
    assert_eq!(site.search(&["-l"], "w400").stdout.lines().count(), 3);
    assert!(site.search(&["-c"], "w2").stdout.contains("docs/x:1\n"));
    assert_eq!(site.words("w400"), "w400\t4\n");
}

#[test]
fn a_named_file_that_is_gone_is_an_error_and_the_rest_is_answered() {
    let site = Site::new([("a", "word\n"), ("b", "word\n")]);
    site.ere(&["index", "build", "idx", "docs/a", "docs/b"]);
    fs::remove_file(site.path("docs/a")).unwrap();
    let found = site.ere(&["index", "search", "idx", "word"]);
    assert_eq!(found, site.ere(&["grep", "-Hnw", "word", "docs/a", "docs/b"]));
    assert_eq!((found.status, &*found.stdout), (2, "docs/b:1:word\n"));
    let listed = site.ere(&["index", "words", "idx", "w"]);
    assert!(listed.status == 2 && listed.stdout == "word\t1\n" && listed.stderr.contains("docs/a"), "{listed:?}");
}

#[test]
fn the_index_finds_its_files_from_anywhere_and_after_a_move() {
    let (site, other) = (Site::new([("a", "here\n")]), Site::new([("b", "elsewhere\n")]));
    let search =
        |index: std::path::PathBuf| run(other.command(ERE).args(["index", "search"]).arg(index).arg("[a-z]+")).stdout;
    assert_eq!(search(site.path("idx")), "docs/a:1:here\n");

    fs::copy(site.path("idx"), other.path("alone")).unwrap();
    assert_eq!(search(other.path("alone")), "docs/a:1:here\n");

    other.write("copy/docs/a", "copied\n");
    fs::copy(site.path("idx"), other.path("copy/idx")).unwrap();
    assert_eq!(search(other.path("copy/idx")), "docs/a:1:copied\n");
}

/// An index of `proj`, in that folder.
fn project() -> Site {
    let site = Site::new::<&str>([]);
    [("README", "hi\n"), ("LICENSE", "terms\n"), ("main.c", "needle\n")]
        .iter()
        .for_each(|(name, text)| site.write(&format!("proj/{name}"), text));
    assert_eq!(run(site.command(ERE).current_dir(site.path("proj")).args(["index", "build", "p.idx", "."])).status, 0);
    site
}

#[test]
fn an_index_that_moved_alone_never_takes_a_stranger_s_files() {
    let strangers: [&[(&str, &str)]; 3] = [
        &[("README", "unrelated\n")],
        &[("LICENSE", "terms\n"), ("x.c", "needle too\n")],
        &[("README", "other\n"), ("LICENSE", "other terms\n"), ("main.c", "no such word\n")],
    ];
    for files in strangers {
        let site = project();
        files.iter().for_each(|(name, text)| site.write(&format!("other/{name}"), text));
        fs::rename(site.path("proj/p.idx"), site.path("other/p.idx")).unwrap();
        assert_eq!(site.ere(&["index", "search", "other/p.idx", "needle"]).stdout, "./main.c:1:needle\n");

        fs::rename(site.path("proj"), site.path("hidden")).unwrap();
        _ = fs::remove_file(site.path("other/main.c"));
        for command in [["search", "other/p.idx", "needle"], ["words", "other/p.idx", "n"]] {
            let lost = site.ere(&[&["index"][..], &command].concat());
            assert!(lost.status == 2 && lost.stdout.is_empty() && lost.stderr.contains("was built in"), "{lost:?}");
        }
    }
}

#[test]
fn a_folder_of_the_same_name_is_no_proof_either() {
    let site = Site::new([("README", "hi\n"), ("main.c", "needle\n")]);
    site.write("other/docs/README", "unrelated\n");
    site.write("other/docs/guide", "more\n");
    fs::rename(site.path("idx"), site.path("other/idx")).unwrap();
    fs::rename(site.path("docs"), site.path("hidden")).unwrap();
    assert_eq!(site.ere(&["index", "search", "other/idx", "needle"]).status, 2);
}

#[test]
fn an_index_that_moved_with_its_files_follows_their_changes() {
    let site = project();
    fs::rename(site.path("proj"), site.path("moved")).unwrap();
    site.write("proj/README", "a new project\n");
    site.write("moved/main.c", "a\nneedle\n");
    fs::remove_file(site.path("moved/README")).unwrap();
    let found = site.ere(&["index", "search", "moved/p.idx", "needle"]);
    assert_eq!((&*found.stdout, &*found.stderr), ("./main.c:2:needle\n", ""));
}

#[test]
fn a_copy_in_which_every_file_differs_is_searched_with_a_warning() {
    let site = project();
    ["README", "LICENSE", "main.c"].iter().for_each(|name| site.write(&format!("copy/{name}"), "changed since\n"));
    fs::copy(site.path("proj/p.idx"), site.path("copy/p.idx")).unwrap();
    let found = site.ere(&["index", "search", "-l", "copy/p.idx", "changed"]);
    assert!(
        found.stdout.lines().count() == 3 && found.stderr.contains("warning: copy/p.idx was built in"),
        "{found:?}"
    );
}
