use crate::*;

#[test]
fn every_link_in_the_manual_leads_to_a_file() {
    let mut pages = [
        files(&root().join("docs"), "md"),
        files(&root().join("examples"), "md"),
    ]
    .concat();
    let readme = root().join("README.md");
    pages.push((readme.clone(), std::fs::read_to_string(readme).unwrap()));
    for (path, text) in pages {
        for rest in text.split("](").skip(1) {
            let target = rest.split([')', '#']).next().unwrap();
            let exists = path.parent().unwrap().join(target).exists();
            assert!(
                exists || target.starts_with("https://"),
                "{path:?} links to {target}"
            );
        }
    }
}

#[test]
fn the_readme_lists_every_page() {
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    for (path, _) in files(&root().join("docs"), "md") {
        let link = format!("(docs/{})", path.file_name().unwrap().display());
        assert!(readme.contains(&link), "no {link}");
    }
}
