//! Classes and case folding from the standard library, not from the compiler's tables. They are
//! right for the characters that the generators use, and not for all of Unicode.

use ere_core::Options;
use ere_core::syntax::ast::{AstKind, ClassItem};
use ere_core::unicode::NamedClass;

/// Characters that no case mapping leads to, though they fold together with others.
const ODD_VARIANTS: [char; 6] = ['\u{212A}', 'ſ', 'ς', 'ẞ', 'µ', '\u{212B}'];

/// Whether a character, `.` or class takes `c`.
pub fn takes(atom: &AstKind, c: char, options: &Options) -> bool {
    let ends_line = options.newline && c == '\n';
    match atom {
        AstKind::Char { value, fold } => c == *value || (*fold && variants(c, options).contains(value)),
        AstKind::Class(class) => {
            let forms = if class.fold { variants(c, options) } else { vec![c] };
            let has = |item: &ClassItem| match item {
                ClassItem::Range(low, high) => forms.iter().any(|form| (low..=high).contains(&form)),
                ClassItem::Set(set) => set.contains(c.into()),
                ClassItem::Named { class, negated } => {
                    forms.iter().any(|&form| is_named(*class, form, options)) != *negated
                }
                ClassItem::Property { name, negated } => forms.iter().any(|&form| has_property(name, form)) != *negated,
            };
            let is_listed = class.items.iter().any(has);
            if class.negated { !is_listed && !ends_line } else { is_listed }
        }
        _ => !ends_line,
    }
}

fn variants(c: char, options: &Options) -> Vec<char> {
    if options.ascii || options.bytes {
        return vec![c.to_ascii_lowercase(), c.to_ascii_uppercase()];
    }
    fn single(mut mapped: impl ExactSizeIterator<Item = char>, c: char) -> char {
        if mapped.len() == 1 { mapped.next().unwrap_or(c) } else { c }
    }
    let upper = |c: char| single(c.to_uppercase(), c);
    let folded = |c: char| if c == 'ı' { c } else { single(upper(c).to_lowercase(), upper(c)) };
    [c, folded(c), upper(folded(c))]
        .into_iter()
        .chain(ODD_VARIANTS)
        .filter(|&other| folded(other) == folded(c))
        .collect()
}

pub fn is_named(class: NamedClass, c: char, options: &Options) -> bool {
    let is_graph = !c.is_whitespace() && !c.is_control();
    let is_blank = c == '\t' || (c.is_whitespace() && !c.is_control() && !matches!(c, '\u{2028}' | '\u{2029}'));
    let is_mark = ('\u{300}'..='\u{36F}').contains(&c);
    let is_member = match class {
        NamedClass::Alnum => c.is_alphabetic() || c.is_ascii_digit(),
        NamedClass::Alpha => c.is_alphabetic(),
        NamedClass::Blank => is_blank,
        NamedClass::Cntrl => c.is_control(),
        NamedClass::Digit => c.is_ascii_digit(),
        NamedClass::Graph => is_graph,
        NamedClass::Lower => c.is_lowercase(),
        NamedClass::Print => (is_graph || is_blank) && !c.is_control(),
        NamedClass::Punct => is_graph && !c.is_alphanumeric() && !is_mark,
        NamedClass::Space => c.is_whitespace(),
        NamedClass::Upper => c.is_uppercase(),
        NamedClass::Word => c.is_alphabetic() || c.is_ascii_digit() || c == '_' || is_mark,
        NamedClass::Xdigit => c.is_ascii_hexdigit(),
    };
    is_member && (c.is_ascii() || !(options.ascii || options.bytes))
}

fn has_property(name: &str, c: char) -> bool {
    match name {
        "Alphabetic" => c.is_alphabetic(),
        "Lowercase" => c.is_lowercase(),
        "Uppercase" => c.is_uppercase(),
        _ => panic!("the reference does not know the property {name}"),
    }
}
