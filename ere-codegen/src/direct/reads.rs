//! Chooses how one state looks at the text: its self-loop, and the arms of its `match`.

use super::fields::Fields;
use super::members::{Members, Wide};
use super::{Action, Branch, Machine, MachineState, Next};
use crate::code::{self, byte, byte_ranges, join};
use crate::unit::Unit;
use ere_core::byteset::ByteSet;
use ere_core::sort;

/// A self-loop on fewer bytes rarely runs long enough for a vector.
const FEWEST_VECTOR_BYTES: usize = 8;
/// Each range of a vector loop costs three instructions.
const MOST_VECTOR_RANGES: usize = 5;
/// With more sets than this to test in turn, one jump on the class is quicker.
const MOST_TESTS: usize = 3;
/// A set of so many bytes is taken for the first letters of words.
const FEWEST_LETTERS: usize = 26;
/// So few characters of several bytes are compared without decoding.
const MOST_SPELLED: u32 = 8;
/// So few ranges of them are compared without the alphabet's trie.
const MOST_DECODED_RANGES: usize = 6;
/// In a table of classes, the bytes that are not ASCII. No class with an ASCII member is as high.
const WIDE_CLASS: u8 = 0xFF;

/// A loop over blanks in one of so many first states is taken to read the indentation of a line.
const OPENING_STATES: usize = 3;
const SKIP_INDENTATION: &str = "if anchored::has_at(text, at, b\"  \") {\nat = skip::skip_repeats(text, at);\n}\n";

/// The characters of several bytes that a self-loop takes too.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Longer {
    None,
    Some,
    /// It takes all of them, and has nothing to do for them.
    All,
}

/// An arm that takes a branch.
pub struct Arm {
    /// Its pattern, with any guard.
    pub pattern: String,
    /// The index of the branch.
    pub branch: usize,
    /// An expression for the bytes that it reads, unless it reads none.
    pub length: String,
}

/// A `match`, without its last arm.
pub struct Switch {
    pub selector: String,
    pub arms: Vec<Arm>,
    /// Whether the selector gives the class of a byte, and not the byte.
    is_by_class: bool,
}

impl Switch {
    pub fn new(selector: impl Into<String>, arms: Vec<Arm>) -> Switch {
        Switch { selector: selector.into(), arms, is_by_class: false }
    }

    /// The pattern for the bytes that are not ASCII.
    pub fn wide_pattern(&self) -> String {
        if self.is_by_class { format!("Some({WIDE_CLASS})") } else { "Some(0x80..=0xFF)".into() }
    }
}

/// How a state reads.
pub struct Reads {
    /// Statements that pass over the bytes that lead back to the state.
    pub self_loop: String,
    /// Decides one-byte characters, or all.
    pub narrow: Switch,
    /// Decides the other characters.
    pub wide: Option<Switch>,
    /// The pattern in `narrow` for the end of the text.
    pub end: &'static str,
}

impl Reads {
    /// Takes the first branch if `question` is true, and else the second.
    pub fn question(question: &str) -> Reads {
        let arm = |pattern: &str, branch: usize| Arm { pattern: pattern.into(), branch, length: String::new() };
        Reads {
            self_loop: String::new(),
            narrow: Switch::new(question, vec![arm("true", 0), arm("false", 1)]),
            wide: None,
            end: "",
        }
    }

    /// Takes the first branch after all of `bytes`.
    pub fn literal(bytes: &[u8]) -> Reads {
        let selector = format!("anchored::has_at(text, at, b\"{}\")", bytes.escape_ascii());
        let arms = vec![Arm { pattern: "true".into(), branch: 0, length: bytes.len().to_string() }];
        Reads { self_loop: String::new(), narrow: Switch::new(selector, arms), wide: None, end: "" }
    }
}

/// Plans the states of one machine.
pub struct Planner<'a> {
    machine: &'a Machine<'a>,
    unit: &'a mut Unit,
    pub members: Members<'a>,
    alphabet_name: Option<String>,
    fields: Option<Fields>,
}

impl<'a> Planner<'a> {
    pub fn new(machine: &'a Machine<'a>, reads_fields: bool, unit: &'a mut Unit) -> Self {
        let members = Members::new(machine.alphabet);
        Planner { machine, unit, members, alphabet_name: None, fields: reads_fields.then(Fields::default) }
    }

    /// Declares what the planned states use.
    pub fn locals(self) -> String {
        self.fields.map(|fields| fields.declare(self.unit)).unwrap_or_default()
    }

    pub fn plan(&mut self, state: usize) -> Reads {
        let branches = &self.machine.states[state].branches;
        let mut narrow: Vec<ByteSet> = branches.iter().map(|branch| self.members.narrow(&branch.classes)).collect();
        let mut wide: Vec<Wide> = branches.iter().map(|branch| self.members.wide(&branch.classes)).collect();

        let loops = |&index: &usize| {
            let Branch { action, next, .. } = &branches[index];
            *next == Next::State(state) && (action.code.is_empty() || action.overrides) && !narrow[index].is_empty()
        };
        let mut self_loop = String::new();
        if let Some(index) = (0..branches.len()).filter(loops).max_by_key(|&index| narrow[index].len()) {
            let (mut bytes, action) = (std::mem::take(&mut narrow[index]), &branches[index].action);
            let takes_all = action.code.is_empty() && wide[index].is_all();
            if self.machine.is_valid_utf8 && takes_all {
                bytes = bytes.union(&ByteSet::range(0x80, 0xFF));
                wide[index] = Wide::default();
            }
            let longer = if wide[index].is_empty() {
                Longer::None
            } else if takes_all {
                Longer::All
            } else {
                Longer::Some
            };
            self_loop = if let Some(detour) = self.machine.states[state].detour.filter(|_| action.code.is_empty()) {
                narrow[index] = bytes.complement().union(&detour.returning).complement();
                let passed = detour.returning.union(&ByteSet::range(detour.byte, detour.byte));
                let back = format!("at -= usize::from(at > from && text[at - 1] == {});", byte(detour.byte));
                let longer = if detour.wide_returns { longer } else { longer.min(Longer::Some) };
                format!(
                    "let from = at;\n{}\n{back}",
                    self.self_loop(&self.machine.states[state], &passed, action, longer)
                )
            } else if self.machine.states[state].has_short_runs && action.code.is_empty() {
                self.short_run(&bytes, false)
            } else {
                let is_indentation =
                    state < OPENING_STATES && bytes.contains(b' ') && bytes.len() < FEWEST_VECTOR_BYTES;
                let indentation = if is_indentation && action.code.is_empty() { SKIP_INDENTATION } else { "" };
                format!("{indentation}{}", self.self_loop(&self.machine.states[state], &bytes, action, longer))
            };
        }

        let passed = &self.machine.states[state].passes_over;
        if !passed.is_empty() {
            let passed = self.members.narrow(passed);
            narrow.iter_mut().for_each(|set| *set = set.complement().union(&passed).complement());
            self_loop += &self.short_run(&passed, true);
        }

        let narrow = self.narrow_switch(&self.machine.states[state], &narrow);
        let has_wide = wide.iter().any(|set| !set.is_empty());
        Reads { self_loop, narrow, wide: has_wide.then(|| self.wide_switch(&wide)), end: "None" }
    }

    /// A pattern for `text.get(at)`.
    fn byte_pattern(&mut self, set: &ByteSet) -> String {
        let ranges = set.ranges();
        if ranges.len() == 1 || set.len() <= 2 {
            return format!("Some({})", code::ranges(&ranges, byte));
        }
        format!("Some(&byte) if {}", self.unit.is_in(set))
    }

    fn self_loop(&mut self, state: &MachineState, set: &ByteSet, action: &Action, longer: Longer) -> String {
        let (inside, outside) = (set.ranges(), set.complement().ranges());
        let is_vector = set.len() >= FEWEST_VECTOR_BYTES && inside.len().min(outside.len()) <= MOST_VECTOR_RANGES;
        let field = self
            .fields
            .as_mut()
            .filter(|_| set.len() >= FEWEST_VECTOR_BYTES && !outside.is_empty())
            .and_then(|fields| fields.skip(set, longer == Longer::All));
        let mut is_next = || format!("matches!(text.get(at), {})", self.byte_pattern(set));
        let pass = match outside.len() {
            0 => "at = text.len();".to_owned(),
            _ if field.is_some() => field.clone().unwrap_or_default(),
            _ if !is_vector => format!("while {} {{\nat += 1;\n}}", is_next()),
            _ if cost(&outside) < cost(&inside) => {
                format!("at = skip::skip_until(text, at, {});", byte_ranges(&outside))
            }
            _ => format!("at = skip::skip_while(text, at, {});", byte_ranges(&inside)),
        };
        let stops = set.complement().intersection(&ByteSet::range(0, 0x7F)).ranges();
        let characters = match longer == Longer::All && field.is_none() && stops.len() <= MOST_VECTOR_RANGES {
            true => format!(
                "if matches!(text.get(at), Some(0x80..)) {{\nat = wide::skip_characters(text, at, {});\n}}\n",
                byte_ranges(&stops)
            ),
            false => String::new(),
        };
        if !action.code.is_empty() {
            format!("if {} {{\n{pass}\nat -= 1;\n{}\nat += 1;\n}}", is_next(), action.code)
        } else if is_vector && longer != Longer::None && field.is_none() {
            let is_worth_it =
                if state.expects_ascii { "matches!(text.get(at), Some(..0x80))".into() } else { is_next() };
            format!("{characters}if {is_worth_it} {{\n{pass}\n}}")
        } else {
            pass
        }
    }

    /// Passes over a run that is mostly short. The processor runs ahead of a branch, but waits for a vector.
    /// `is_blank` says that a longer one is mostly one byte over and over, as indentation is.
    fn short_run(&mut self, set: &ByteSet, is_blank: bool) -> String {
        let is_next = format!("matches!(text.get(at), {})", self.byte_pattern(set));
        if set.ranges().len() > MOST_VECTOR_RANGES {
            return format!("while {is_next} {{\nat += 1;\n}}");
        }
        let mut rest = format!("at = skip::skip_while(text, at, {});", byte_ranges(&set.ranges()));
        if is_blank {
            rest = format!("at = skip::skip_repeats(text, at);\nif {is_next} {{\n{rest}\n}}");
        }
        format!("if {is_next} {{\nat += 1;\nif {is_next} {{\n{rest}\n}}\n}}")
    }

    fn narrow_switch(&mut self, state: &MachineState, sets: &[ByteSet]) -> Switch {
        let mut taken: Vec<usize> = (0..sets.len()).filter(|&index| !sets[index].is_empty()).collect();
        let arm = |branch: usize, pattern: String| Arm { pattern, branch, length: "1".into() };
        let tests = taken.iter().filter(|&&index| sets[index].len() > 2).count();
        if tests <= MOST_TESTS && (tests == 0 || taken.len() <= 2 * MOST_TESTS) {
            // rustc tests ranges and guards in turn, and gathers single bytes into one switch.
            sort::by(&mut taken, |&a, &b| sets[b].len().max(2).cmp(&sets[a].len().max(2)));
            let arms = taken.into_iter().map(|index| arm(index, self.byte_pattern(&sets[index]))).collect();
            return Switch::new("text.get(at)", arms);
        }
        if state.is_busy {
            // Most tokens are words, and a test for one is foreseen better than a jump.
            let words =
                taken.iter().position(|&index| sets[index].len() >= FEWEST_LETTERS).map(|place| taken.remove(place));
            let mut arms = Vec::from_iter(words.map(|index| arm(index, self.byte_pattern(&sets[index]))));
            let each_byte = |index: usize| arm(index, format!("Some({})", join(sets[index].iter().map(byte), " | ")));
            arms.extend(taken.into_iter().map(each_byte));
            return Switch::new("text.get(at)", arms);
        }
        let mut classes = self.machine.alphabet.narrow_classes();
        classes.resize(256, WIDE_CLASS);
        let table = self.unit.table("CLASSES", &classes);
        let arms = taken.into_iter().map(|index| {
            let is_narrow = |class: &&_| self.members.narrow(&[**class]).intersects(&sets[index]);
            let classes = state.branches[index].classes.iter().filter(is_narrow).map(|class| class.0);
            arm(index, format!("Some({})", join(classes, " | ")))
        });
        let selector = format!("text.get(at).map(|&byte| {table}[usize::from(byte)])");
        Switch { selector, arms: arms.collect(), is_by_class: true }
    }

    pub fn wide_switch(&mut self, sets: &[Wide]) -> Switch {
        let (alphabet, taken) = (self.machine.alphabet, sets.iter().enumerate().filter(|set| !set.1.is_empty()));
        let arm = |branch: usize, field: &str, values: String| Arm {
            pattern: format!("{field}: {values}, length }}"),
            branch,
            length: "length".into(),
        };
        if sets.iter().map(|set| set.count).sum::<u32>() <= MOST_SPELLED {
            let arms = taken.flat_map(|(branch, set)| spelled(branch, self.members.ranges(set))).collect();
            return Switch::new("text[at..]", arms);
        }
        if taken.clone().map(|set| self.members.ranges(set.1).len()).sum::<usize>() <= MOST_DECODED_RANGES {
            let mut points = |set: &Wide| code::ranges(self.members.ranges(set), |point| format!("{point:#X}"));
            let arms = taken.map(|(branch, set)| arm(branch, "utf8::Decoded { point", points(set)));
            return Switch::new("utf8::decode(text, at)", arms.collect());
        }
        let arms = taken.map(|(branch, set)| {
            let runs: Vec<(u16, u16)> =
                set.classes.chunk_by(|a, b| a.0 + 1 == b.0).map(|run| (run[0].0, run[run.len() - 1].0)).collect();
            arm(branch, "alphabet::Classified { class", code::ranges(&runs, |class| class.to_string()))
        });
        let name = self.alphabet_name.get_or_insert_with(|| self.unit.alphabet(alphabet));
        Switch::new(format!("{name}.wide_class_at(text, at)"), arms.collect())
    }
}

/// Ranks a vector's test for `ranges`: by their number, and then by how many take more than one comparison.
fn cost(ranges: &[(u8, u8)]) -> usize {
    256 * ranges.len() + ranges.iter().filter(|(low, high)| low < high).count()
}

/// Slice patterns for the characters of `ranges`: an arm for each length.
fn spelled(branch: usize, ranges: &[(u32, u32)]) -> Vec<Arm> {
    let chars: Vec<char> = ranges.iter().flat_map(|&(low, high)| low..=high).filter_map(char::from_u32).collect();
    let slice = |c: &char| format!("[{}, ..]", join(c.to_string().bytes().map(byte), ", "));
    let arm = |same: &[char]| Arm {
        pattern: join(same.iter().map(slice), " | "),
        branch,
        length: same[0].len_utf8().to_string(),
    };
    chars.chunk_by(|a, b| a.len_utf8() == b.len_utf8()).map(arm).collect()
}
