const LARGE: ere::Dfa = ere::dfa!("(a|b)*a(a|b){20}");
const OPEN: ere::stream::Regex = ere::regex!("(", stream);
const ANYWHERE: ere::Regex = ere::regex!("a", anywhere);
const SET: ere::RegexSet = ere::regex_set!(["a"], stream);

fn main() {}
