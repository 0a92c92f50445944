//! Made-up SQL. It is the same every time.

use fastrand::Rng;

const BYTES: usize = 2 << 20;
const NAMES: [&str; 20] = [
    "id",
    "orders",
    "customer_id",
    "created_at",
    "t1",
    "price",
    "status",
    "users",
    "email",
    "line_items",
    "sku",
    "o",
    "quantity",
    "ship_date",
    "region",
    "account_balance",
    "c",
    "total",
    "Invoices",
    "last_login",
];
/// In these, `N` is a name, `V` a value, `L` a list of names and `C` a condition.
const STATEMENTS: [&str; 8] = [
    "select L from N where C order by N desc limit V ;",
    "select N . N , count ( * ) as N from N left join N on N . N = N . N where C group by L having C ;",
    "select distinct L from N where N in ( select N from N where C ) ;",
    "insert into N ( L ) values ( V , V , V ) on conflict do nothing ;",
    "update N set N = V , N = N + V where C ;",
    "delete from N where C ;",
    "create table if not exists N ( N bigint primary key , N varchar ( V ) not null , N timestamp default V ) ;",
    "select case when C then V else N :: text end from N ;",
];
const CONDITIONS: [&str; 7] =
    ["N = V", "N . N >= V", "N is not null", "N between V and V", "N like V", "C and C", "( C or N <> V )"];

pub fn statements() -> String {
    let (mut random, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < BYTES {
        if random.u8(..10) == 0 {
            text += "-- checked against last month's figures\n";
        }
        let (template, is_loud) = (STATEMENTS[random.usize(..STATEMENTS.len())], random.bool());
        write(template, is_loud, &mut random, &mut text);
        text.push('\n');
    }
    text
}

fn write(template: &str, is_loud: bool, random: &mut Rng, text: &mut String) {
    for word in template.split(' ') {
        if matches!(word, "," | ";" | ")" | "." | "::") && text.ends_with(' ') {
            text.pop();
        }
        match word {
            "L" => write(["N", "N , L", "N . N , L"][random.usize(..3)], is_loud, random, text),
            "C" => write(CONDITIONS[random.usize(..CONDITIONS.len())], is_loud, random, text),
            "N" => *text += NAMES[random.usize(..NAMES.len())],
            "V" => match random.u8(..4) {
                0 => *text += &format!("'{} it''s {}'", NAMES[random.usize(..NAMES.len())], random.u8(..)),
                1 => *text += &format!("{}.{:02}", random.u16(..), random.u8(..100)),
                _ => *text += &(random.u32(..) >> random.u8(8..32)).to_string(),
            },
            _ if is_loud => *text += &word.to_uppercase(),
            _ => *text += word,
        }
        if !matches!(word, "(" | "." | "::" | ";" | "L" | "C") {
            text.push(' ');
        }
    }
}
