//! Works out the members of classes, with their operators, folding and negation.

use super::flags::Flags;
use super::origin::Origin;
use crate::charset::{CharRange, CharSet};
use crate::diagnostic::{Diagnostic, Span};
use crate::options::Dialect;
use crate::syntax::parser::{Parser, STRAY_BYTES};
use crate::unicode::NamedClass;
use crate::{lower, unicode};
use regex_syntax::ast::{self as parsed, ClassAsciiKind, ClassPerlKind, ClassSet, ClassSetBinaryOpKind, ClassSetItem};
use regex_syntax::hir::{self, HirKind, translate::Translator};

/// Evaluates classes under one setting of the flags.
pub struct ClassEvaluator<'a, 'p> {
    pub parser: &'a mut Parser<'p>,
    pub origin: &'a Origin,
    pub flags: Flags,
}

/// Makes the error for a part that can match a non-ASCII byte by itself.
pub fn stray_bytes(span: Span) -> Diagnostic {
    Diagnostic::at(
        span,
        STRAY_BYTES,
        "turn on the `bytes` option (for logos, `utf8 = false`), under which `(?u:…)` still takes characters; or use the `ascii` option in place of `(?-u)`",
    )
}

impl ClassEvaluator<'_, '_> {
    fn span(&self, span: &parsed::Span) -> Span {
        self.origin.span(span)
    }

    /// Returns the members of a dot, an escape or brackets. Without Unicode they are bytes.
    pub fn of(&mut self, class: &parsed::Ast) -> Result<CharSet, Diagnostic> {
        let span = self.span(class.span());
        let key = (&self.parser.pattern[span.start..span.end], self.flags.of_classes());
        if let Some(set) = self.parser.classes.get(&key) {
            return Ok(set.clone());
        }
        let set = match class {
            parsed::Ast::ClassUnicode(property) => self.property(property),
            parsed::Ast::ClassPerl(escape) => self.escape(escape),
            parsed::Ast::ClassBracketed(brackets) => self.brackets(brackets),
            _ => self.dot(class.span()),
        }?;
        self.parser.classes.insert(key, set.clone());
        Ok(set)
    }

    fn dot(&mut self, span: &parsed::Span) -> Result<CharSet, Diagnostic> {
        let line_ends = match self.flags {
            Flags { dot_all: true, .. } => &[][..],
            Flags { crlf: true, .. } => b"\n\r",
            _ => &[self.parser.options.builder.line_terminator],
        };
        let line_ends = CharSet::new(line_ends.iter().map(|&byte| CharRange::single(byte.into())).collect());
        self.finish_unfolded(line_ends, true, span)
    }

    /// Like `finish`, for a set that the flag `i` does not change.
    fn finish_unfolded(&mut self, set: CharSet, negated: bool, span: &parsed::Span) -> Result<CharSet, Diagnostic> {
        let fold = std::mem::take(&mut self.flags.fold);
        let set = self.finish(set, negated, span);
        self.flags.fold = fold;
        set
    }

    fn is_ascii(&self) -> bool {
        self.flags.ascii_classes || !self.flags.unicode
    }

    /// Counts `set` towards the limit on ranges, and folds it if the flag `i` is on.
    fn folded(&mut self, set: CharSet, span: &parsed::Span) -> Result<CharSet, Diagnostic> {
        let (span, ascii) = (self.span(span), self.is_ascii());
        lower::fold_within_limit(set, self.flags.fold, ascii, &mut self.parser.class_ranges, span)
    }

    /// Folds `set`, and then negates it if asked to.
    fn finish(&mut self, set: CharSet, negated: bool, span: &parsed::Span) -> Result<CharSet, Diagnostic> {
        let set = self.folded(set, span)?;
        let set = if negated { set.complement(if self.flags.unicode { char::MAX.into() } else { 0xFF }) } else { set };
        if !self.flags.unicode && !self.parser.options.bytes && !set.is_ascii() {
            return Err(stray_bytes(self.span(span)));
        }
        Ok(set)
    }

    fn brackets(&mut self, brackets: &parsed::ClassBracketed) -> Result<CharSet, Diagnostic> {
        let set = self.set(&brackets.kind)?;
        self.finish(set, brackets.negated, &brackets.span)
    }

    fn set(&mut self, set: &ClassSet) -> Result<CharSet, Diagnostic> {
        let operation = match set {
            ClassSet::Item(item) => return self.item(item),
            ClassSet::BinaryOp(operation) => operation,
        };
        let mut side = |side: &ClassSet| self.set(side).and_then(|set| self.folded(set, side.span()));
        let (left, right) = (side(&operation.lhs)?, side(&operation.rhs)?);
        Ok(match operation.kind {
            ClassSetBinaryOpKind::Intersection => left.intersection(&right),
            ClassSetBinaryOpKind::Difference => left.difference(&right),
            ClassSetBinaryOpKind::SymmetricDifference => left.union(&right).difference(&left.intersection(&right)),
        })
    }

    fn item(&mut self, item: &ClassSetItem) -> Result<CharSet, Diagnostic> {
        match item {
            ClassSetItem::Empty(_) => Ok(CharSet::default()),
            ClassSetItem::Literal(literal) => Ok(CharSet::single(self.member(literal)?)),
            ClassSetItem::Range(range) => Ok(CharSet::range(self.member(&range.start)?, self.member(&range.end)?)),
            ClassSetItem::Ascii(named) => self.finish(ascii_class(&named.kind), named.negated, &named.span),
            ClassSetItem::Unicode(property) => self.property(property),
            ClassSetItem::Perl(escape) => self.escape(escape),
            ClassSetItem::Bracketed(brackets) => self.brackets(brackets),
            ClassSetItem::Union(union) => {
                let mut ranges = Vec::new();
                for item in &union.items {
                    ranges.extend_from_slice(self.item(item)?.ranges());
                }
                Ok(CharSet::new(ranges))
            }
        }
    }

    fn member(&self, literal: &parsed::Literal) -> Result<u32, Diagnostic> {
        let span = self.span(&literal.span);
        match literal.byte() {
            _ if self.flags.unicode || literal.c.is_ascii() => Ok(literal.c.into()),
            Some(byte) if self.parser.options.bytes => Ok(byte.into()),
            Some(_) => Err(stray_bytes(span)),
            None => Err(needs_unicode(span, "this character is several bytes, and without Unicode brackets match one")),
        }
    }

    fn escape(&mut self, escape: &parsed::ClassPerl) -> Result<CharSet, Diagnostic> {
        let ascii = self.is_ascii() || self.parser.options.dialect == Dialect::Pcre;
        let set = match escape.kind {
            ClassPerlKind::Digit if !ascii => unicode::decimal_digits(),
            ClassPerlKind::Digit => unicode::named(NamedClass::Digit, true),
            ClassPerlKind::Space => unicode::named(NamedClass::Space, ascii),
            ClassPerlKind::Word => unicode::named(NamedClass::Word, ascii),
        };
        self.finish_unfolded(set, escape.negated, &escape.span)
    }

    /// Looks a property up in `regex-syntax`, which knows more names than our own tables.
    fn property(&mut self, property: &parsed::ClassUnicode) -> Result<CharSet, Diagnostic> {
        let span = self.span(&property.span);
        if !self.flags.unicode {
            return Err(needs_unicode(span, "Unicode properties do not apply without Unicode"));
        }
        let positive = parsed::ClassUnicode { negated: property.negated != property.is_negated(), ..property.clone() };
        let found = Translator::new().translate("", &parsed::Ast::class_unicode(positive)).map_err(|fault| {
            let help = r"name a general category (`\p{Lu}`), a script (`\p{Greek}`) or a binary property (`\p{Emoji}`)";
            Diagnostic::at(span, fault.kind().to_string(), help)
        })?;
        let ranges = match found.kind() {
            HirKind::Class(hir::Class::Unicode(class)) => {
                class.iter().map(|range| CharRange::new(range.start().into(), range.end().into())).collect()
            }
            HirKind::Literal(only) => {
                String::from_utf8_lossy(&only.0).chars().map(|c| CharRange::single(c.into())).collect()
            }
            _ => Vec::new(),
        };
        self.finish(CharSet::new(ranges), property.is_negated(), &property.span)
    }
}

fn needs_unicode(span: Span, message: &str) -> Diagnostic {
    Diagnostic::at(span, message, "write `(?u:…)` around the class")
}

fn ascii_class(kind: &ClassAsciiKind) -> CharSet {
    let named = match kind {
        ClassAsciiKind::Ascii => return CharSet::range(0, 0x7F),
        ClassAsciiKind::Alnum => NamedClass::Alnum,
        ClassAsciiKind::Alpha => NamedClass::Alpha,
        ClassAsciiKind::Blank => NamedClass::Blank,
        ClassAsciiKind::Cntrl => NamedClass::Cntrl,
        ClassAsciiKind::Digit => NamedClass::Digit,
        ClassAsciiKind::Graph => NamedClass::Graph,
        ClassAsciiKind::Lower => NamedClass::Lower,
        ClassAsciiKind::Print => NamedClass::Print,
        ClassAsciiKind::Punct => NamedClass::Punct,
        ClassAsciiKind::Space => NamedClass::Space,
        ClassAsciiKind::Upper => NamedClass::Upper,
        ClassAsciiKind::Word => NamedClass::Word,
        ClassAsciiKind::Xdigit => NamedClass::Xdigit,
    };
    unicode::named(named, true)
}
