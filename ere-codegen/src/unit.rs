//! A generated module in the making: its functions, and the tables that they share.
//!
//! Its code names the engine's modules without a prefix, as after `use engine::prelude::*`.

use crate::code::{self, Code, join, position};
use ere_core::automata::alphabet::{Alphabet, Interval};
use ere_core::automata::bit_parallel::{BitParallel, Bits};
use ere_core::automata::lookup::{AlphabetTables, WideLookup};
use ere_core::automata::nfa::Nfa;
use ere_core::automata::table::Table;
use ere_core::byteset::ByteSet;
use ere_core::hir::{Condition, Shared};
use ere_core::plan::fallback::fits_stack;
use ere_core::{Diagnostic, Lint, Options, Warning, limits};
use ere_runtime::categories::{PAGES, TRIE};
use ere_runtime::engine::automata::bit_parallel::Jump;
use ere_runtime::engine::search::simulate;
use rustc_hash::FxHashMap;

const SMALL_TARGET: &str = "target_pointer_width = \"16\"";

/// The items of one module. By default they need nothing but the engine, as in a standalone file.
#[derive(Debug, Default)]
pub struct Unit {
    /// Functions and types.
    pub code: Code,
    /// Whether some of it takes scratch from the heap, where there is one.
    pub uses_heap: bool,
    /// Whether a search cannot do without one.
    pub needs_heap: bool,
    /// Whether it remembers conditions, which is one reason to need a heap.
    pub has_memo: bool,
    /// The optional parts of the engine that it needs: the guard's `scratch` and `memo`, and probes that `overhang` the text.
    pub needed_parts: Vec<&'static str>,
    /// The most words of scratch that one call takes.
    pub scratch_words: usize,
    /// Whether so many alphabets are to come that they should share one trie of Unicode, in a file too.
    pub has_many_alphabets: bool,
    /// Whether its direct code is plain, with no vector loops and no tables of bytes.
    pub is_plain: bool,
    /// Whether it is a macro's output, which nobody reads and which can name all of the runtime.
    pub is_for_macro: bool,
    constants: Code,
    tables: Code,
    table_bytes: usize,
    constant_names: FxHashMap<Vec<u8>, String>,
    table_names: FxHashMap<Vec<u8>, String>,
    /// The name of each alphabet, with the intervals and the kinds that identify it.
    alphabets: Vec<(String, Vec<Interval>, Vec<u8>)>,
    byte_sets: Vec<ByteSet>,
    condition_names: FxHashMap<Shared<Condition>, String>,
    /// The function that answers for each list of conditions.
    dispatchers: FxHashMap<Vec<Shared<Condition>>, String>,
    /// How often each name was wanted.
    names: FxHashMap<String, usize>,
}

impl Unit {
    /// A module for a macro's output, which has the runtime's shared tables in scope too.
    pub fn for_macro() -> Unit {
        Unit { is_for_macro: true, ..Unit::default() }
    }

    /// For plain code.
    pub fn plain() -> Unit {
        Unit { is_plain: true, ..Unit::default() }
    }

    /// A name for an item: `wanted`, with a number if that is taken.
    pub fn fresh_name(&mut self, wanted: &str) -> String {
        let count = self.names.entry(wanted.to_owned()).or_default();
        *count += 1;
        if *count == 1 { wanted.to_owned() } else { format!("{wanted}_{count}") }
    }

    /// The name of a `static` array with these bytes.
    pub fn table(&mut self, wanted: &str, bytes: &[u8]) -> String {
        if let Some(name) = self.table_names.get(bytes) {
            return name.clone();
        }
        let name = self.fresh_name(wanted);
        self.add_table(&name, bytes);
        self.table_names.insert(bytes.to_vec(), name.clone());
        name
    }

    fn add_table(&mut self, name: &str, bytes: &[u8]) {
        self.table_bytes += bytes.len();
        self.tables.blank();
        if u16::try_from(bytes.len()).is_err() {
            // After our refusal rustc goes on, and crashes at a literal whose length is no `usize`.
            emit!(self.tables, "#[cfg({SMALL_TARGET})]\nstatic {name}: [u8; 0] = [];\n#[cfg(not({SMALL_TARGET}))]");
        }
        self.tables.block(&format!("static {name}: [u8; {}] = *{};", bytes.len(), code::byte_string(bytes)));
    }

    /// The name of a constant with this value.
    pub fn constant(&mut self, wanted: &str, of_type: &str, value: &str) -> String {
        if let Some(name) = self.constant_names.get(value.as_bytes()) {
            return name.clone();
        }
        let name = self.fresh_name(wanted);
        self.constants.blank();
        emit!(self.constants, "const {name}: {of_type} = {value};");
        self.constant_names.insert(value.into(), name.clone());
        name
    }

    /// A condition that holds when the variable `byte` is in `set`. Eight sets share a table.
    pub fn is_in(&mut self, set: &ByteSet) -> String {
        let index = self.byte_sets.iter().position(|known| known == set).unwrap_or(self.byte_sets.len());
        if index == self.byte_sets.len() {
            self.byte_sets.push(*set);
        }
        format!("BYTE_SETS_{}[usize::from(byte)] & {} != 0", index / 8, 1 << (index % 8))
    }

    /// The name of a constant `alphabet::Alphabet`.
    pub fn alphabet(&mut self, alphabet: &Alphabet) -> String {
        // The automata of one pattern come in a row.
        let mut known = self.alphabets.iter().rev().take(4);
        if let Some((name, ..)) = known.find(|known| known.2 == alphabet.kinds && known.1 == alphabet.intervals()) {
            return name.clone();
        }
        let AlphabetTables { narrow, ranges, wide, rest, kinds } =
            if self.is_for_macro || self.has_many_alphabets { alphabet.shared_tables() } else { alphabet.tables() };
        let narrow = self.table("NARROW", &narrow);
        let ranges = join(ranges.iter().map(|(first, last, class)| format!("({first:#X}, {last:#X}, {class})")), ", ");
        let (trie, pages, is_large, categories) = match wide {
            WideLookup::Alike => ("[]".into(), "0".into(), false, "[]".into()),
            WideLookup::Own(trie) => {
                (self.table("TRIE", &trie.bytes), trie.pages.to_string(), trie.is_large, "[]".into())
            }
            WideLookup::Shared(classes) => {
                let trie = if self.is_for_macro { "categories::TRIE".into() } else { self.table("TRIE", &TRIE) };
                (trie, PAGES.to_string(), false, self.table("CATEGORIES", &classes))
            }
        };
        let value = format!(
            "alphabet::Alphabet {{
                narrow: &{narrow},
                ranges: &[{ranges}],
                trie: &{trie},
                pages: {pages},
                is_large: {is_large},
                categories: &{categories},
                rest: {rest},
                kinds: &{},
            }}",
            self.table("KINDS", &kinds)
        );
        let name = self.constant("ALPHABET", "alphabet::Alphabet<'static>", &value);
        self.alphabets.push((name.clone(), alphabet.intervals().to_vec(), kinds));
        name
    }

    /// The name of a constant `&table::Table`.
    pub fn dfa_table(&mut self, table: &Table, alphabet: &Alphabet) -> String {
        let (alphabet, starts) = (self.alphabet(alphabet), join(table.starts.map(position), ", "));
        let (cells, rows) = (self.table("CELLS", &table.cells), self.table("ROWS", &table.rows));
        let fields = format!("alphabet: {alphabet}, cells: &{cells}, rows: &{rows}, starts: [{starts}]");
        self.constant("TABLE", "&table::Table<'static>", &format!("&table::Table {{\n{fields},\n}}"))
    }

    /// The name of a constant `&nfa::Nfa`.
    pub fn nfa(&mut self, nfa: &Nfa, alphabet: &Alphabet) -> String {
        let (tables, alphabet) = (nfa.tables(alphabet), self.alphabet(alphabet));
        let (nodes, sets) = (self.table("NODES", &tables.nodes), self.table("SETS", &tables.sets));
        let (ranges, start) = (self.table("RANGES", &tables.ranges), tables.start);
        let looks = join(tables.looks.iter().map(|contexts| format!("{contexts:#X}")), ", ");
        let fields = format!(
            "alphabet: {alphabet},\nnodes: &{nodes},\nsets: &{sets},\nranges: &{ranges},\nlooks: &[{looks}],\nstart: {start},\nis_leftmost_first: {}",
            nfa.is_leftmost_first
        );
        self.constant("NFA", "&nfa::Nfa<'static>", &format!("&nfa::Nfa {{\n{fields},\n}}"))
    }

    /// The name of a constant `&bit_parallel::BitParallel`.
    pub fn bit_parallel(&mut self, masks: &BitParallel, alphabet: &Alphabet) -> String {
        let bits =
            |bits: &Bits| format!("[{}]", join(bits[..masks.words].iter().map(|word| format!("{word:#X}")), ", "));
        let list = |sets: &[Bits]| join(sets.iter().map(|set| bits(set) + ",\n"), "");
        let moves = masks.moves.iter().map(|moves| {
            let (accepting, shifting, jumping) = (bits(&moves.accepting), bits(&moves.shifting), bits(&moves.jumping));
            let looping = bits(&moves.looping);
            let fields =
                format!("accepting: {accepting},\nshifting: {shifting},\nlooping: {looping},\njumping: {jumping}");
            format!("bit_parallel::Moves {{\n{fields},\nfirst_jump: {},\n}},\n", moves.first_jump)
        });
        let jump =
            |jump: &Jump<_>| format!("bit_parallel::Jump {{ from: {}, to: {} }},\n", bits(&jump.from), bits(&jump.to));
        let value = format!(
            "&bit_parallel::BitParallel {{\nalphabet: {},\nentered: &[\n{}],\ncontexts: *{},\nmoves: &[\n{}],\njump_numbers: &{},\njumps: &[\n{}],\n}}",
            self.alphabet(alphabet),
            list(&masks.entered),
            code::byte_string(&masks.contexts),
            join(moves, ""),
            self.table("JUMP_NUMBERS", &masks.jump_numbers),
            join(masks.jumps.iter().map(jump), ""),
        );
        self.constant("MASKS", &format!("&bit_parallel::BitParallel<'static, {}>", masks.words), &value)
    }

    /// An expression for the scratch of a simulation of so many states. It is empty if the heap must serve.
    pub fn scratch(&mut self, states: usize) -> String {
        self.needed_parts.push("scratch");
        self.scratch_words = self.scratch_words.max(simulate::scratch_words(states));
        if fits_stack(states) {
            return format!("[0; simulate::scratch_words({states})]");
        }
        (self.uses_heap, self.needs_heap) = (true, true);
        "[]".into()
    }

    /// Chooses the name of the function that decides `condition`.
    pub fn name_condition(&mut self, condition: &Shared<Condition>) -> String {
        let name = self.fresh_name("holds");
        self.condition_names.insert(condition.clone(), name.clone());
        name
    }

    pub fn condition_name(&self, condition: &Shared<Condition>) -> String {
        self.condition_names[condition].clone()
    }

    /// The name of a function that decides a condition by its number in `alphabet`.
    pub fn dispatcher(&mut self, alphabet: &Alphabet) -> String {
        if let Some(name) = self.dispatchers.get(&alphabet.conditions) {
            return name.clone();
        }
        let arm = |(number, condition)| format!("{number} => {}(text, at, memo),\n", self.condition_name(condition));
        let (arms, name) = (join(alphabet.conditions.iter().enumerate().map(arm), ""), self.fresh_name("ask"));
        let parameters = "condition: usize, text: &[u8], at: usize, memo: &mut conditions::Memo";
        emit!(
            self.code,
            "\n#[inline]\nfn {name}({parameters}) -> bool {{\nmatch condition {{\n{arms}_ => false,\n}}\n}}"
        );
        self.dispatchers.insert(alphabet.conditions.clone(), name.clone());
        name
    }

    /// A closure that answers the questions of an automaton over `alphabet`, given `text` and `memo`.
    pub fn asker(&mut self, alphabet: &Alphabet) -> String {
        match alphabet.conditions.is_empty() {
            true => "|_, _| false".into(),
            false => format!("|condition, at| {}(condition, text, at, memo)", self.dispatcher(alphabet)),
        }
    }

    /// What it is that needs a heap, and how to do without one, if something does.
    pub fn need_of_heap(&self) -> Option<(&'static str, &'static str)> {
        self.needs_heap.then_some(match self.has_memo {
            true => {
                ("a look or an atomic group has no bound on its length, so what is known about it", "bound its repeats")
            }
            false => ("this pattern is so large that its scratch memory", "use smaller counts"),
        })
    }

    /// The warning for a build with no heap, if the scratch then goes on the stack and is too much for it.
    pub fn stack_warning(&self, options: &Options, remedy: &str) -> Option<Warning> {
        let bytes = self.scratch_words * 8;
        (bytes > limits::STACK_SCRATCH && !options.allowed.contains(&Lint::LargeStack)).then(|| {
            let (size, bound) = (bytes.div_ceil(1024), limits::STACK_SCRATCH / 1024);
            let message =
                format!("with no heap, finding groups takes up to {size} KiB of stack, where {bound} KiB is the bound");
            let help = format!("{remedy}, or use fewer groups or smaller counts");
            Warning { lint: Lint::LargeStack, diagnostic: Diagnostic::whole(message, help) }
        })
    }

    /// Adds an error for 16-bit targets, unless it fits them. Then so does each length and index in it.
    fn refuse_small_targets(&mut self) {
        let (bytes, most) = (self.table_bytes + 2 * self.scratch_words, limits::SMALL_TARGET_BYTES);
        if bytes > most {
            let why = format!(
                "this pattern takes {bytes} bytes of tables and scratch, and where `usize` has 16 bits the limit is {most}"
            );
            emit!(self.code, "\n#[cfg({SMALL_TARGET})]\n::core::compile_error!({why:?});");
        }
    }

    /// The text of all the items.
    pub fn finish(mut self) -> String {
        for (index, sets) in std::mem::take(&mut self.byte_sets).chunks(8).enumerate() {
            let mut flags = vec![0; 256];
            for (bit, set) in sets.iter().enumerate() {
                set.iter().for_each(|byte| flags[usize::from(byte)] |= 1 << bit);
            }
            self.add_table(&format!("BYTE_SETS_{index}"), &flags);
        }
        self.refuse_small_targets();
        self.code.block(self.constants.as_str());
        self.code.block(self.tables.as_str());
        self.code.finish()
    }
}
