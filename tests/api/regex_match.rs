use ere::regex_match;

#[test]
fn the_first_arm_that_matches_all_of_the_text_wins() {
    fn kind(word: &str) -> &str {
        regex_match!(word {
            "if" | "else" => "keyword",
            "[0-9]+" => { "number" }
            "(?<name>[a-zé]+)=(?<value>.+)?" => value.unwrap_or(name),
            "[a-z]+" => if word.len() > 2 { "long" } else { "short" }
            other => other
        })
    }
    let words = ["if", "iffy", "i", "12", "12a", "é=", "a=€", ""];
    assert_eq!(words.map(kind), ["keyword", "long", "short", "number", "12a", "é", "€", ""]);
}

#[test]
fn the_subject_is_evaluated_once_and_arms_can_leave() {
    let (mut words, mut seen) = (["A", "b", "STOP", "c"].into_iter(), Vec::<(String, u8)>::new());
    loop {
        let pair = regex_match!(words.next().unwrap().to_owned(), ignore_case {
            "stop" => break,
            "b" => continue,
            "(?<type>.)" => <(String, u8)>::clone(&(r#type.to_owned(), 1)),
            _ => unreachable!(),
        });
        seen.push(pair);
    }
    assert_eq!(seen, [("A".to_owned(), 1)]);
}

#[test]
fn bytes_bind_bytes() {
    assert_eq!(regex_match!(b"\xFF\xFEa", bytes { r"\xFF(?<rest>.*)" => rest, _ => b"" }), b"\xFEa");
}

#[test]
fn large_arms_fall_back_to_a_table_and_to_one_at_a_time() {
    let arm = |text: &str| {
        let table = regex_match!(text { "[ab]{1,500}c" => 1, "b+" => 2, _ => 0 });
        (table, regex_match!(text { "(a|b)*a(a|b){24}c" => 1, "b+" => 2, _ => 0 }))
    };
    assert_eq!([&("a".repeat(30) + "c"), "bb", "ac", "x"].map(arm), [(1, 1), (2, 2), (1, 0), (0, 0)]);
}
