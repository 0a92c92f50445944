//! One pattern in many threads.

use ere_regex::Regex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Barrier, LazyLock};
use std::thread;

#[test]
fn threads_agree_while_the_pattern_warms_up() {
    let (regex, barrier) = (Regex::new(r"(?<user>\w+)@(\w+)").unwrap(), Barrier::new(4));
    thread::scope(|scope| {
        for number in 0..4 {
            let (regex, barrier) = (&regex, &barrier);
            scope.spawn(move || {
                barrier.wait();
                for round in 0..5_000 {
                    let line = format!("to é{number}x{round}@host now");
                    assert_eq!(&regex.captures(&line).unwrap()["user"], format!("é{number}x{round}"));
                }
            });
        }
    });
}

#[test]
fn an_iteration_goes_on_in_another_thread() {
    let (regex, text) = (Regex::new(".*[^A-Z]|[A-Z]").unwrap(), "A".repeat(5_000));
    let mut matches = regex.find_iter(&text);
    assert_eq!(matches.nth(99).unwrap().start(), 99);
    assert_eq!(thread::scope(|scope| scope.spawn(|| matches.count()).join().unwrap()), 4_900);
}

#[test]
fn a_replacer_may_use_the_same_pattern() {
    let regex = Regex::new("[a-z]+").unwrap();
    assert_eq!(
        regex.replace_all("ab, c", |groups: &ere_regex::Captures| regex.replace(&groups[0], "<$0>").into_owned()),
        "<ab>, <c>"
    );
}

#[test]
fn a_thread_s_last_destructor_can_search() {
    static WORD: LazyLock<Regex> = LazyLock::new(|| Regex::new("[a-z]+").unwrap());
    static HAS_MATCHED: AtomicBool = AtomicBool::new(false);
    struct Farewell;
    impl Drop for Farewell {
        fn drop(&mut self) {
            HAS_MATCHED.store(WORD.is_match("bye"), Ordering::Relaxed);
        }
    }
    thread_local!(static FAREWELL: Farewell = const { Farewell });
    thread::spawn(|| FAREWELL.with(|_| assert!(WORD.is_match("hello")))).join().unwrap();
    assert!(HAS_MATCHED.load(Ordering::Relaxed));
}
