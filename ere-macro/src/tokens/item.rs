//! The input of a derive. The compiler has checked its syntax, and removed what `cfg` leaves out.

use super::attribute::Attribute;
use super::cursor::{Cursor, is_punct};
use super::error::Result;
use super::template::{ToCode, code, mention};
use proc_macro::{Delimiter, Group, Ident, TokenStream, TokenTree};

pub struct Item {
    pub attributes: Vec<Attribute>,
    pub visibility: TokenStream,
    pub name: Ident,
    pub generics: Generics,
    pub body: Body,
}

pub enum Body {
    Struct(Fields),
    Enum(Vec<Variant>),
    Union,
}

pub struct Variant {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub fields: Fields,
}

pub struct Fields {
    /// With their delimiters. A unit has none.
    pub written: Option<TokenStream>,
    pub list: Vec<Field>,
}

pub struct Field {
    pub name: Option<Ident>,
    /// The name or the position, as a struct expression has it.
    pub member: TokenStream,
    pub of_type: TokenStream,
}

#[derive(Default)]
pub struct Generics {
    /// From `<` to `>`.
    pub written: TokenStream,
    pub parameters: Vec<Parameter>,
    /// What follows `where`, with a final comma.
    pub predicates: TokenStream,
}

pub struct Parameter {
    pub kind: ParameterKind,
    pub name: TokenStream,
    /// With its bounds or its type, but without its default.
    pub declaration: TokenStream,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ParameterKind {
    Lifetime,
    Type,
    Const,
}

impl Item {
    pub fn read(tokens: TokenStream) -> Result<Item> {
        let input = &mut Cursor::new(tokens);
        let (attributes, visibility) = (Attribute::read_all(input)?, read_visibility(input));
        let (keyword, name) = (input.ident()?.to_string(), input.ident()?);
        let mut generics = Generics::read(input)?;
        let tuple = input.group(&[Delimiter::Parenthesis]);

        // What is left is a `where` clause, if any, and then braces or a semicolon.
        input.eat_word("where");
        let mut rest: Vec<TokenTree> = input.take_rest().into_iter().collect();
        let braces = Cursor::new(rest.pop().into_iter().collect()).group(&[Delimiter::Brace]);
        let comma = rest.last().is_some_and(|last| !is_punct(last, ',')).then(|| code!(","));
        generics.predicates = rest.into_iter().chain(comma.unwrap_or_default()).collect();

        let body = match (&*keyword, braces) {
            ("struct", braces) => Body::Struct(Fields::read(tuple.or(braces))?),
            ("enum", Some(braces)) => Body::Enum(read_variants(&braces)?),
            _ => Body::Union,
        };
        Ok(Item { attributes, visibility, name, generics, body })
    }

    /// The type, with its parameters as arguments.
    pub fn as_type(&self) -> TokenStream {
        let arguments: Vec<_> = self.generics.parameters.iter().map(|each| code!("#name,", name = each.name)).collect();
        code!("#name<#arguments>", name = mention(&self.name), arguments)
    }

    /// Its `#[allow(…)]`, which should also hold where a derive repeats its types and expressions.
    pub fn allowances(&self) -> TokenStream {
        self.attributes.iter().filter(|attribute| attribute.is("allow")).map(ToCode::to_code).collect()
    }
}

fn read_visibility(input: &mut Cursor) -> TokenStream {
    if !input.is_at_word("pub") {
        return TokenStream::new();
    }
    let keyword = input.bump();
    // In a tuple struct, parentheses after `pub` may be the field's type.
    let is_scope = matches!(input.peek(), Some(TokenTree::Group(group)) if is_scope(&group));
    keyword.into_iter().chain(if is_scope { input.bump() } else { None }).collect()
}

fn is_scope(group: &Group) -> bool {
    let mut inside = Cursor::inside(group);
    group.delimiter() == Delimiter::Parenthesis
        && (inside.eat_word("in")
            || ["crate", "self", "super"].iter().any(|word| inside.eat_word(word)) && inside.is_empty())
}

fn read_variants(braces: &Group) -> Result<Vec<Variant>> {
    let mut variants = Vec::new();
    Cursor::inside(braces).each(&mut |input| {
        let (attributes, _, name) = (Attribute::read_all(input)?, read_visibility(input), input.ident()?);
        let fields = Fields::read(input.group(&[Delimiter::Parenthesis, Delimiter::Brace]))?;
        if input.eat('=') {
            input.take_expression();
        }
        variants.push(Variant { attributes, name, fields });
        Ok(())
    })?;
    Ok(variants)
}

impl Fields {
    fn read(group: Option<Group>) -> Result<Fields> {
        let mut list = Vec::new();
        let Some(group) = group else { return Ok(Fields { written: None, list }) };
        Cursor::inside(&group).each(&mut |input| {
            Attribute::read_all(input)?;
            read_visibility(input);
            let mut name = None;
            if group.delimiter() == Delimiter::Brace {
                name = Some(input.ident()?);
                input.expect(':')?;
            }
            let member = name.as_ref().map_or(list.len().to_code(), |name| mention(name).to_code());
            list.push(Field { name, member, of_type: input.take_type() });
            Ok(())
        })?;
        Ok(Fields { written: Some(TokenTree::from(group).into()), list })
    }
}

impl Generics {
    fn read(input: &mut Cursor) -> Result<Generics> {
        let mut generics = Generics::default();
        if !input.is_at('<') {
            return Ok(generics);
        }
        generics.written.extend(input.bump());
        while !input.is_at('>') {
            Attribute::read_all(input)?;
            let parameter = Parameter::read(input.take_type())?;
            generics.written.extend([parameter.declaration.clone()]);
            generics.parameters.push(parameter);
            if input.eat('=') {
                input.take_type();
            }
            input.eat(',');
        }
        generics.written.extend(input.bump());
        Ok(generics)
    }

    /// The parameters as an `impl` declares them, each with a comma.
    pub fn declarations(&self) -> TokenStream {
        self.parameters.iter().map(|each| code!("#declaration,", declaration = each.declaration)).collect()
    }

    pub fn names(&self, kind: ParameterKind) -> Vec<&TokenStream> {
        self.parameters.iter().filter(|each| each.kind == kind).map(|each| &each.name).collect()
    }
}

impl Parameter {
    fn read(declaration: TokenStream) -> Result<Parameter> {
        let mut input = Cursor::new(declaration.clone());
        let (kind, apostrophe) = match () {
            () if input.is_at('\'') => (ParameterKind::Lifetime, input.bump()),
            () if input.eat_word("const") => (ParameterKind::Const, None),
            () => (ParameterKind::Type, None),
        };
        let name = apostrophe.into_iter().chain([input.ident()?.into()]).collect();
        Ok(Parameter { kind, name, declaration })
    }
}

impl Field {
    pub fn is_reference(&self) -> bool {
        Cursor::new(self.of_type.clone()).is_at('&')
    }
}
