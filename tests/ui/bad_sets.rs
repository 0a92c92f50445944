static LIST: ere::RegexSet = ere::regex_set!("a", "b");
static PATTERN: ere::bytes::RegexSet = ere::regex_set!(["a", "b(", "c"], bytes);
static NAME: ere::RegexSet = ere::regex_set!(["a", LIST]);
static WARNED: ere::RegexSet = ere::regex_set!(["a", "b^c"]);

fn main() {}
