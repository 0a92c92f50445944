//! One program that calls `is_match` and `captures` on many patterns, written for each engine.

use crate::package::{Package, REGEX_DEPENDENCY, dependency_on, our_dependency};
use harness::everyday::{Pattern, patterns};
use harness::{Result, Setup, checkout};

/// The program for one engine.
pub struct Program {
    pub engine: &'static str,
    pub package: Package,
    /// The options of our macro, or none for the `regex` crate.
    options: Option<&'static str>,
}

/// Programs with the same patterns.
pub struct Lineup {
    pub patterns: Vec<Pattern>,
    pub programs: Vec<Program>,
}

/// The everyday patterns that POSIX syntax can express, in the baseline too, and then all of them.
pub fn lineups(setup: &Setup) -> Result<[Lineup; 2]> {
    let mut posix = vec![Program::new("ere", "posix", &our_dependency(), Some("escapes"))?];
    if let Some(baseline) = &setup.baseline {
        posix.push(Program::new("baseline", "baseline", &dependency_on(baseline, &[]), Some("escapes"))?);
    }
    let accepted = posix.iter().try_fold(patterns(), |patterns, program| program.accepted(patterns))?;
    let plain = Program::new("ere plain", "plain", &our_dependency(), Some("escapes, plain"));
    posix.splice(1..1, if_it_builds("ere plain", plain, &accepted));
    posix.push(Program::new("regex", "regex-posix", REGEX_DEPENDENCY, None)?);

    let perl = Program::new("ere perl", "perl", &dependency_on(&checkout(), &["perl"]), Some("perl"));
    let mut all = Vec::from_iter(if_it_builds("ere perl", perl, &patterns()));
    all.push(Program::new("regex", "regex-all", REGEX_DEPENDENCY, None)?);
    Ok([Lineup { patterns: accepted, programs: posix }, Lineup { patterns: patterns(), programs: all }])
}

fn if_it_builds(engine: &str, program: Result<Program>, patterns: &[Pattern]) -> Option<Program> {
    let checked = program.and_then(|program| program.check(patterns).map(|()| program));
    let report = |messages: String| {
        let first = messages.lines().find(|line| line.contains("error")).unwrap_or(&messages);
        eprintln!("cost: {engine} is left out, as it does not build: {first}");
    };
    checked.map_err(|error| report(error.to_string())).ok()
}

impl Program {
    fn new(engine: &'static str, name: &str, dependency: &str, options: Option<&'static str>) -> Result<Program> {
        Ok(Program { engine, package: Package::kept(&format!("cost-{name}"), dependency)?, options })
    }

    /// Whether its answers are those of the `regex` crate, and not those of POSIX.
    pub fn is_leftmost_first(&self) -> bool {
        self.options.is_none_or(|options| options.contains("perl"))
    }

    /// Writes the source, with a line for each pattern first. A new `edit` changes one number in `main`.
    pub fn write(&self, patterns: &[Pattern], edit: usize) -> Result<()> {
        let mut source = String::new();
        for (index, Pattern { pattern, .. }) in patterns.iter().enumerate() {
            let definition = match self.options {
                Some(options) => format!("const REGEX: ere::Regex = ere::regex!({pattern:?}, {options})"),
                None => format!(
                    "use {{regex::Regex, std::sync::LazyLock}}; \
                     static REGEX: LazyLock<Regex> = LazyLock::new(|| Regex::new({pattern:?}).unwrap())"
                ),
            };
            source += &format!(
                "fn pattern_{index}(text: &str, with_groups: bool) -> usize {{ {definition}; \
                 if !with_groups {{ return REGEX.is_match(text) as usize; }} \
                 match REGEX.captures(text) {{ Some(groups) => groups.iter().flatten().count(), None => 0 }} }}\n"
            );
        }
        let functions: String = (0..patterns.len()).map(|index| format!("pattern_{index}, ")).collect();
        source += &format!("static PATTERNS: &[fn(&str, bool) -> usize] = &[{functions}];\n");
        self.package.set_main(&(source + &include_str!("main.rs.txt").replace("EDIT", &edit.to_string())))
    }

    fn check(&self, patterns: &[Pattern]) -> Result<()> {
        self.write(patterns, 0)?;
        self.package.cargo(&["check", "--message-format=short"]).map(drop)
    }

    /// Those of `patterns` on whose lines the compiler finds no error.
    fn accepted(&self, patterns: Vec<Pattern>) -> Result<Vec<Pattern>> {
        let Err(error) = self.check(&patterns) else { return Ok(patterns) };
        let refused: Vec<usize> = error
            .to_string()
            .lines()
            .filter(|message| message.contains(": error"))
            .filter_map(|message| message.strip_prefix("src/main.rs:")?.split(':').next()?.parse().ok())
            .collect();
        let accepted: Vec<Pattern> =
            (1..).zip(patterns).filter(|(line, _)| !refused.contains(line)).map(|pair| pair.1).collect();
        if refused.is_empty() || accepted.is_empty() { Err(error) } else { Ok(accepted) }
    }
}
