//! The links of the manual.

use ere::regex;
use ere_testkit::checkout;
use std::fs;

/// The name that Markdown renderers give a heading.
fn anchor(heading: &str) -> String {
    regex!(r"[^[:alnum:]_ -]").replace_all(heading, "").trim().to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let pages = fs::read_dir(checkout().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages =
        pages.filter(|path| path.extension().is_some_and(|end| end == "md")).chain([checkout().join("README.md")]);
    let mut links = 0;
    for page in pages {
        let text = fs::read_to_string(&page).unwrap();
        for link in regex!(r"[[:alpha:]`)]\]\((?<file>[[:alnum:]./_-]*)(#(?<heading>[a-z-]+))?\)").captures_iter(&text)
        {
            let target = if link["file"].is_empty() { page.clone() } else { page.with_file_name(&link["file"]) };
            assert!(target.exists(), "{}: {}", page.display(), &link[0]);
            if let Some(heading) = link.name("heading") {
                let target = fs::read_to_string(target).unwrap();
                let mut anchors = target.lines().filter(|line| line.starts_with('#')).map(anchor);
                assert!(anchors.any(|name| name == heading.as_str()), "{}: {}", page.display(), &link[0]);
            }
            links += 1;
        }
    }
    assert!(links > 30, "only {links} links were found");
}
