use std::fs;

use super::*;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "0", "-1", "9", "4294967296", "99999999999999999999", "0x", "1e400", "nan", "-inf", "true",
    "1979-05-27", "''", "'a'", "'é'", "\"\\u0000\"", "[]", "[[]]", "{}", "[{}]", "{ image = 'a' }",
    "'", "[", "}", ",", ".", "=", "\n", "é", "depth", "set", "text", "clear", "qt", "d3d12",
];

#[test]
fn a_mangled_file_is_read_or_refused_at_a_place_within_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["tests/command/cases", "examples/passes"];
    let entries = folders
        .iter()
        .flat_map(|it| fs::read_dir(root.join(it)).unwrap());
    let mut texts: Vec<String> = entries
        .filter_map(|entry| fs::read_to_string(entry.unwrap().path()).ok())
        .filter(|text| text.len() < 4000)
        .collect();
    texts.sort();
    let mut random = fastrand::Rng::with_seed(1);
    let (mut read, mut refused) = (0, 0);
    for _ in 0..3000 {
        let text = &texts[random.usize(..texts.len())];
        let mut words: Vec<&str> = text.split_inclusive([' ', '\n', '[', ',']).collect();
        for _ in 0..random.usize(1..4) {
            let (to, from) = (random.usize(..words.len()), random.usize(..words.len()));
            words[to] = match random.bool() {
                true => PIECES[random.usize(..PIECES.len())],
                false => words[from],
            };
        }
        let mangled = words.concat();
        match PassFile::parse(Path::new("a.toml"), mangled.clone()) {
            Ok(_) => read += 1,
            Err(failure) => {
                let line = failure.position().expect(&mangled).line as usize;
                assert!(line <= mangled.lines().count() + 1, "{failure}\n{mangled}");
                refused += 1;
            }
        }
    }
    assert!(
        read > 100 && refused > 100,
        "{read} read, {refused} refused"
    );
}
