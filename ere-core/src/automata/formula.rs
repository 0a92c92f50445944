//! Boolean functions, as reduced and ordered binary decision diagrams. Equal functions get the same number.

use rustc_hash::FxHashMap;

/// A function in some [`Formulas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(u32);

pub const FALSE: Formula = Formula(0);
pub const TRUE: Formula = Formula(1);

/// A function that is `yes` where a variable is true, and `no` elsewhere. Those two have only later variables.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Decision {
    pub variable: u32,
    pub no: Formula,
    pub yes: Formula,
}

/// The most variables that one function may decide in a row. This bounds the recursion.
const DEEPEST: usize = 1_000;

#[derive(Default)]
pub struct Formulas {
    decisions: Vec<Decision>,
    numbers: FxHashMap<Decision, Formula>,
    chosen: FxHashMap<[Formula; 3], Formula>,
    depth: usize,
    /// The steps that are left. Once there are none, results mean nothing.
    pub budget: usize,
}

impl Formulas {
    pub fn with_budget(budget: usize) -> Formulas {
        Formulas { budget, ..Formulas::default() }
    }

    /// The first decision of `formula`, unless it is a constant.
    pub fn decision(&self, formula: Formula) -> Option<Decision> {
        Some(self.decisions[formula.0.checked_sub(2)? as usize])
    }

    pub fn variable(&mut self, variable: u32) -> Formula {
        self.number(Decision { variable, no: FALSE, yes: TRUE })
    }

    pub fn and(&mut self, one: Formula, other: Formula) -> Formula {
        self.choose(one, other, FALSE)
    }

    pub fn or(&mut self, one: Formula, other: Formula) -> Formula {
        self.choose(one, TRUE, other)
    }

    pub fn not(&mut self, formula: Formula) -> Formula {
        self.choose(formula, FALSE, TRUE)
    }

    /// The function that is `yes` where `test` is true, and `no` elsewhere.
    pub fn choose(&mut self, test: Formula, yes: Formula, no: Formula) -> Formula {
        match (test, yes, no) {
            (TRUE, ..) => return yes,
            (FALSE, ..) => return no,
            (_, TRUE, FALSE) => return test,
            _ if yes == no => return yes,
            _ => {}
        }
        let parts = [test, yes, no];
        if let Some(&known) = self.chosen.get(&parts) {
            return known;
        }
        self.budget = if self.depth < DEEPEST { self.budget.saturating_sub(4) } else { 0 };
        let decisions = parts.map(|part| self.decision(part));
        let first = decisions.iter().flatten().map(|decision| decision.variable).min();
        let Some(variable) = first.filter(|_| self.budget > 0) else { return FALSE };
        self.depth += 1;
        let [no, yes] = [false, true].map(|value| {
            let [test, yes, no] = std::array::from_fn(|index| match decisions[index] {
                Some(decision) if decision.variable == variable => {
                    if value {
                        decision.yes
                    } else {
                        decision.no
                    }
                }
                _ => parts[index],
            });
            self.choose(test, yes, no)
        });
        self.depth -= 1;
        let result = if no == yes { no } else { self.number(Decision { variable, no, yes }) };
        self.chosen.insert(parts, result);
        result
    }

    fn number(&mut self, decision: Decision) -> Formula {
        let decisions = &mut self.decisions;
        *self.numbers.entry(decision).or_insert_with(|| {
            decisions.push(decision);
            Formula(decisions.len() as u32 + 1)
        })
    }
}
