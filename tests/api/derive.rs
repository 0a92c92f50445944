use ere::{FromRegex, ParseError};
use std::borrow::Cow;

#[derive(Debug, PartialEq, FromRegex)]
#[ere(pattern = r"(?<host>[a-z.]+)(:(?<port>[0-9]+))?")]
struct Address<'a> {
    port: Option<u16>,
    host: &'a str,
}

#[test]
fn fields_by_name() {
    assert_eq!(Address::parse("example.org:80"), Ok(Address { host: "example.org", port: Some(80) }));
    assert_eq!(Address::parse("example.org"), Ok(Address { host: "example.org", port: None }));
}

#[test]
fn an_error_says_what_failed() {
    let no_match = Address::parse("example.org:80 ").unwrap_err();
    assert!(matches!(no_match, ParseError::NoMatch { .. }));
    let field = Address::parse("a:99999").unwrap_err();
    assert!(matches!(field, ParseError::Field { name: "port", .. }));
    assert_eq!(field.to_string(), "field `port`: the text at bytes 2..7 is not a valid `u16`");
}

#[test]
fn fields_by_position_with_options_and_generics() {
    #[derive(Debug, PartialEq, FromRegex)]
    #[ere(pattern = "([0-9.]+) ([a-z]+)(!)?", ignore_case)]
    struct Amount<'a, T>(T, Cow<'a, str>, Option<&'a str>);

    fn read<'t, T: FromRegex<'t>>(text: &'t str) -> Option<T> {
        T::parse(text).ok()
    }
    assert_eq!(read("1.5 KG"), Some(Amount(1.5, "KG".into(), None)));
}

#[test]
fn an_owned_value_outlives_its_text_under_any_crate_name() {
    use ere as renamed;

    #[derive(FromRegex)]
    #[ere(crate = renamed)]
    #[ere(pattern = "(?<type>[a-z]+)/(?<text>[a-z]+)")]
    struct Media {
        r#type: String,
        text: String,
    }
    let media = Media::parse(&"text/html".to_uppercase().to_lowercase()).unwrap();
    assert_eq!(media.r#type + &media.text, "texthtml");
}
