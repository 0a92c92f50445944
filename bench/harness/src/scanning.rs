//! Workloads after programs that scan for secrets, names and keys. The patterns are model-written.

use crate::{Case, Model};

const VENDORS: [&str; 30] = [
    "airtable",
    "algolia",
    "asana",
    "bitbucket",
    "cloudflare",
    "codecov",
    "datadog",
    "discord",
    "dropbox",
    "etsy",
    "fastly",
    "flickr",
    "gitter",
    "heroku",
    "hubspot",
    "intercom",
    "kraken",
    "linear",
    "looker",
    "mailgun",
    "mapbox",
    "netlify",
    "okta",
    "plaid",
    "sentry",
    "snyk",
    "sumo",
    "travis",
    "twitch",
    "zendesk",
];

/// The forms of rules. `V` stands for a vendor, `P` for its first three letters, and `N` for a length.
const RULES: [&str; 6] = [
    r#"(?i)[\w.-]{0,50}?(?:V)[ \t\w.-]{0,20}[\s'"]{0,3}(?:=|>|:{1,3}=|\|\||:|=>|,)['"\s=]{0,5}([a-z0-9_-]{N})(?:['"\s;]|$)"#,
    r#"(?i)(?:V)[0-9a-z\-_\t .]{0,20}(?:[\s|']|[\s|"]){0,3}(?:=|>|:=|:)(?:'|"|\s|=){0,5}([a-f0-9]{N})(?:['"\n\r\s;]|$)"#,
    r"(?i)V.{0,40}\b([a-z0-9]{N})\b",
    r"\b(P_(?:live|test)_[A-Za-z0-9]{N,99})\b",
    r#"(?i)V.{0,20}(?:key|token|secret).{0,20}['"]([0-9a-z]{N})['"]"#,
    r"(?i)\bP[a-z]-[0-9]{8,13}-[a-z0-9-]{N}",
];

/// Rules for no one vendor, whose words are common in code.
const GENERAL: [&str; 6] = [
    r#"(?i)[\w.-]{0,50}?(?:access|auth|api|credential|key|passw(?:or)?d|secret|token)[ \t\w.-]{0,20}[\s'"]{0,3}(?:=|:=|:|=>)['"\s=]{0,5}([\w.=-]{10,150})(?:['"\s;]|$)"#,
    r"(?i)-----BEGIN[ A-Z0-9_-]{0,100}PRIVATE KEY-----[\s\S-]{64,}?KEY-----",
    r"\bey[a-zA-Z0-9]{17,}\.ey[a-zA-Z0-9/_-]{17,}\.[a-zA-Z0-9/_-]{10,}",
    r"\b(?:A3T[A-Z0-9]|AKIA|ASIA)[A-Z2-7]{16}\b",
    r"(?i)[a-z][a-z0-9+]{2,9}://[^\s:/@]{3,50}:[^\s:/@]{3,50}@[\w.-]{1,100}",
    r#"(?i)authorization.{0,10}(?:bearer|basic)\s{1,4}[\w.~+/=-]{16,200}"#,
];

const NAMES: &str = "Hammurabi|Sargon|Nabonidus|Marduk|Cyrus|Sennacherib|Ashur|Darius";
const FIRST_NAMES: &str = "Tom|Mary|John|Alice|Peter|Sarah|David|Emma";

/// Sixty rules for secrets.
fn rules() -> Vec<String> {
    let rule = |index: usize| {
        let (vendor, length) = (VENDORS[index % VENDORS.len()], [20, 24, 32, 40, 64][index % 5]);
        let form = RULES[(index + index / VENDORS.len()) % RULES.len()];
        form.replace('V', vendor).replace('P', &vendor[..3]).replace('N', &length.to_string())
    };
    (0..60 - GENERAL.len()).map(rule).chain(GENERAL.map(String::from)).collect()
}

/// Each workload, with its haystack.
pub fn cases() -> Vec<(Case, &'static str)> {
    let case = |name: &str, model: Model, pattern: &str, unicode: bool| Case {
        name: name.into(),
        model,
        patterns: vec![pattern.into()],
        unicode,
    };
    let secrets = Case { patterns: rules(), ..case("", Model::Count, "", true) }.pattern();
    vec![
        (case("secrets-in-python", Model::Count, &secrets, true), "python-source"),
        (case("secrets-in-json", Model::Count, &secrets, true), "citm_catalog.json"),
        (case("secrets-in-lines", Model::Grep, &secrets, true), "rust-source"),
        (case("secrets-in-bytes", Model::Count, &format!("(?-u){secrets}"), false), "rust-source"),
        (case("names-of-kings", Model::Count, NAMES, true), "babylon.txt"),
        (case("first-names", Model::Count, FIRST_NAMES, true), "subtitles-en.txt"),
        (case("names-on-lines", Model::Grep, NAMES, true), "babylon.txt"),
        (case("key-and-value", Model::GrepCaptures, r#""([^"]+)": *(.*)"#, true), "citm_catalog.json"),
        (case("indented-key", Model::GrepCaptures, r#"^\s*"(\w+)":\s*(.+?),?$"#, true), "citm_catalog.json"),
        (case("key-and-number", Model::GrepCaptures, r#""([A-Za-z]+)": ([0-9]+|"[^"]*")"#, true), "citm_catalog.json"),
    ]
}
