use small_stack::{HEAVY, MANY_GROUPS, SARGON, Version, name_length};

fn scan() {
    let long = "Sagas of the kings of Sumer. ".repeat(3_500_000) + "Sargon";
    println!("{}", SARGON.find_iter(&long).count());
    let hard = "a".repeat(500) + &" é".repeat(4000) + " " + &"a".repeat(40) + "b@ Sargon";
    println!("{:?}", HEAVY.map(|regex| regex.captures_iter(&hard).count()));
    let seventeenth = MANY_GROUPS.captures("abcdefghijklmnopqr").and_then(|groups| groups.get(17));
    let version = Version::parse("v7").ok().map(|version| version.number);
    println!("{:?} {version:?} {}", seventeenth.map(|group| group.range()), name_length("ab=c"));
}

fn main() {
    std::thread::Builder::new().stack_size(64 << 10).spawn(scan).unwrap().join().unwrap();
}
