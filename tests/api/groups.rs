use ere::{Captures, regex};

fn texts<'t>(groups: &Captures<'t>) -> Vec<Option<&'t str>> {
    groups.iter().map(|group| group.map(|found| found.as_str())).collect()
}

#[test]
fn groups_follow_posix_and_not_perl() {
    for regex in [regex!("(a|ab)(c|bcd)(d*)"), regex!("(a|ab)(c|bcd)(d*)", tier(nfa))] {
        assert_eq!(texts(&regex.captures("abcd").unwrap()), ["abcd", "ab", "c", "d"].map(Some));
    }
    assert_eq!(texts(&regex!("((a)|b)*").captures("ab").unwrap()), [Some("ab"), Some("b"), None]);
}

#[test]
fn groups_by_number_and_by_name() {
    let groups = regex!("(?<key>[a-z]+)(=(?<value>.*))?").captures("1 key").unwrap();
    assert_eq!((&groups[0], &groups["key"], groups.len()), ("key", "key", 4));
    assert_eq!([groups.name("value"), groups.name("other"), groups.get(4), groups.get(usize::MAX)], [None; 4]);
}

#[test]
#[should_panic(expected = "group `b` does not exist or is unset")]
fn indexing_an_unset_group_panics() {
    _ = &regex!("a(?<b>b)?").captures("a").unwrap()["b"];
}

#[test]
fn groups_of_every_match() {
    let pairs = regex!("([a-z]+)=([0-9]*)", bytes)
        .captures_iter(b"a=1 \xFF bc=")
        .map(|groups| (groups[1].len(), groups[2].len()));
    assert_eq!(pairs.collect::<Vec<_>>(), [(1, 1), (2, 0)]);
}

#[test]
fn an_anchored_pattern_still_refuses() {
    let whole = regex!("^([a-z]*) ([a-z]*)$");
    assert_eq!(["a b", "a b c", "ab"].map(|text| whole.captures(text).is_some()), [true, false, false]);
}

#[test]
fn sixteen_groups_allocate_nothing() {
    let text = "aab".repeat(16);
    let allocations = allocation_counter::measure(|| {
        let regex = regex!("(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b");
        assert_eq!(regex.captures(&text).unwrap().get(16).unwrap().range(), 45..47);
        assert_eq!(regex.captures_iter(&text).count(), 1);
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn any_number_of_groups_works() {
    macro_rules! check {
        ($pattern:literal) => {
            for regex in [regex!($pattern), regex!($pattern, tier(nfa))] {
                let text = "aab".repeat(70);
                let groups = regex.captures(&text).unwrap();
                let starts: Vec<usize> = groups.iter().skip(1).map(|group| group.unwrap().start()).collect();
                assert_eq!(starts, (0..210).step_by(3).collect::<Vec<_>>());
            }
        };
    }
    check!(
        "(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b\
         (a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b\
         (a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b\
         (a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b(a*)b"
    );
}

#[test]
fn the_groups_of_one_branch_among_many_need_no_heap() {
    let letters = regex!("(a)|(b)|(c)|(d)|(e)|(f)|(g)|(h)|(i)|(j)|(k)|(l)|(m)|(n)|(o)|(p)|(q)|(r)(s)?|(t)|u");
    for (text, set) in [("a", &[0, 1][..]), ("rs", &[0, 18, 19]), ("r", &[0, 18]), ("t", &[0, 20]), ("u", &[0])] {
        assert_eq!(allocation_counter::measure(|| assert!(letters.captures(text).is_some())).count_total, 0);
        let groups = letters.captures(text).unwrap();
        assert_eq!(Vec::from_iter((0..30).filter(|&index| groups.get(index).is_some())), set);
        for skipped in 0..=groups.len() {
            let mut folded = Vec::new();
            groups.iter().skip(skipped).for_each(|group| folded.push(group));
            assert_eq!(folded, Vec::from_iter((skipped..groups.len()).map(|index| groups.get(index))));
        }
    }
}
