//! `ere index build`.

use crate::Site;
use std::fs;

#[test]
fn a_file_that_is_no_index_is_never_replaced() {
    let site = Site::new([("a", "precious\n"), ("b", "other\n"), ("empty", "")]);
    for destination in ["docs/a", "docs/empty", "docs"] {
        let built = site.ere(&["index", "build", destination, "docs/b"]);
        assert!(built.status == 2 && built.stderr.contains("is not an index"), "{built:?}");
    }
    assert_eq!(fs::read_to_string(site.path("docs/a")).unwrap(), "precious\n");
}

#[test]
fn a_failed_build_leaves_the_old_index_and_nothing_else() {
    let site = Site::new([("a", "word\n")]);
    let before = fs::read(site.path("idx")).unwrap();
    let cases =
        [("idx", "missing", "cannot read missing"), ("idx", "-", "cannot index -"), ("no/idx", "docs", "cannot write")];
    for (index, path, message) in cases {
        let built = site.ere(&["index", "build", index, "docs", path]);
        assert!(built.status == 2 && built.stderr.contains(message), "{built:?}");
    }
    assert_eq!(fs::read(site.path("idx")).unwrap(), before);
    assert_eq!(fs::read_dir(site.path("")).unwrap().count(), 2);
}

/// The signal comes while the build reads, or as soon as any file has a name.
#[cfg(unix)]
#[test]
fn an_interrupted_build_leaves_no_other_file() {
    let site = Site::new([("a", crate::numbered_lines(100_000))]);
    let names = || fs::read_dir(site.path("")).unwrap().count();
    for (signal, patience) in [("KILL", 20), ("INT", 20), ("TERM", u128::MAX), ("HUP", u128::MAX)] {
        let mut build = site.command(crate::ERE).args(["index", "build", "idx", "docs"]).spawn().unwrap();
        let started = std::time::Instant::now();
        while build.try_wait().unwrap().is_none() {
            if names() > 2 || started.elapsed().as_millis() > patience {
                site.command("sh").args(["-c", &format!("kill -{signal} {}", build.id())]).status().unwrap();
                build.wait().unwrap();
            }
        }
        assert_eq!((names(), site.words("w99999")), (2, "w99999\t1\n".into()), "{signal}");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored() {
    let site = Site::new([("a", crate::numbered_lines(100_000))]);
    let script = r#"trap '' HUP; "$0" index build new docs & build=$!
        until [ -e new ] || ! kill -HUP $build; do :; done; wait $build"#;
    assert_eq!(crate::run(site.command("sh").args(["-c", script, crate::ERE])).status, 0);
}

#[cfg(unix)]
#[test]
fn a_reader_of_the_old_index_is_not_disturbed() {
    let site = Site::new([("a", "word\n")]);
    let before = fs::read(site.path("idx")).unwrap();
    fs::hard_link(site.path("idx"), site.path("held")).unwrap();
    site.write("docs/a", "other words\n");
    site.build();
    assert_eq!(fs::read(site.path("held")).unwrap(), before);
    assert_ne!(fs::read(site.path("idx")).unwrap(), before);
}

#[cfg(unix)]
#[test]
fn an_index_among_its_files_leaves_itself_out() {
    let site = Site::new([("a", "word\n")]);
    for _ in 0..2 {
        assert_eq!(site.ere(&["index", "build", "docs/idx", "docs"]).status, 0);
        assert_eq!(site.ere(&["index", "search", "-c", "docs/idx", "word"]).stdout, "docs/a:1\n");
    }
}

#[test]
fn a_file_named_twice_is_searched_twice_and_counted_once() {
    let site = Site::new([("a", "word\n")]);
    site.ere(&["index", "build", "idx", "docs", "docs/a"]);
    assert_eq!(site.ere(&["index", "search", "idx", "word"]).stdout, "docs/a:1:word\n".repeat(2));
    assert_eq!(site.words("w"), "word\t1\n");
}

#[test]
fn an_empty_directory_makes_an_empty_index() {
    assert_eq!(Site::new::<&str>([]).search(&[], "word").status, 1);
}

#[cfg(target_os = "linux")]
#[test]
fn names_need_not_be_utf8() {
    use std::os::unix::ffi::OsStrExt;
    let site = Site::new::<&str>([]);
    fs::write(site.path(std::ffi::OsStr::from_bytes(b"docs/caf\xE9\n")), "word\n").unwrap();
    site.build();
    assert_eq!(site.search(&[], "word").status, 0);
}
