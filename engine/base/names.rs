//! Finding what a user's spelling names, and suggesting the nearest when it names nothing.

use super::{Error, ErrorKind};

/// Lists of names up to this long are printed whole when nothing is close.
const LISTED: usize = 20;

/// Lower case without underscores, hyphens or spaces: the form in which names are compared.
pub(crate) fn fold(name: &str) -> String {
    letters(name).collect()
}

/// Whether `fold(name)` is `folded`. It allocates nothing, so a search of a table stays cheap.
pub(crate) fn folds_to(name: &str, folded: &str) -> bool {
    letters(name).eq(folded.chars())
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    let kept = name.chars().filter(|c| !matches!(c, '_' | '-' | ' '));
    kept.map(|c| c.to_ascii_lowercase())
}

/// A user's text, cut to a length that keeps a message on one line.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 80;
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

impl Error {
    /// An [`ErrorKind::UnknownName`] error that suggests the nearest of the `known` names.
    ///
    /// ```
    /// let error = scumble::Error::unknown_name("key", "colour", ["color", "depth"]);
    /// assert_eq!(error.to_string(), "unknown key \"colour\"; did you mean \"color\"?");
    /// ```
    #[cold]
    pub fn unknown_name<S: AsRef<str>>(
        what: &str,
        given: &str,
        known: impl IntoIterator<Item = S>,
    ) -> Self {
        // Edit distance is quadratic, and a message should stay one line.
        let given: String = given.chars().take(80).collect();
        let folded: String = fold(&given);
        let cut = |name: S| format!("{:.80}", name.as_ref());
        let mut names: Vec<String> = known.into_iter().map(cut).collect();
        let had_any: bool = !names.is_empty();
        // An element of an array without a name is spelled `[0]`.
        names.retain(|name| !name.is_empty() && !name.starts_with('['));
        let nearest: Option<(usize, &String)> = names
            .iter()
            .map(|name| (strsim::osa_distance(&folded, &fold(name)), name))
            .min_by_key(|&(distance, _)| distance);
        let way_out: String = match nearest {
            None if had_any => {
                "none has a name, so give its number, or keep the names (glslc -g)".to_owned()
            }
            None => "there are none to choose from".to_owned(),
            Some((distance, name)) if distance <= folded.len().div_ceil(3) => {
                format!("did you mean {name:?}?")
            }
            Some(_) if names.len() <= LISTED => format!("expected one of {}", names.join(", ")),
            Some((_, name)) => format!("the nearest is {name:?}"),
        };
        let message: String = format!("unknown {what} {given:?}; {way_out}");
        Self::new(ErrorKind::UnknownName, message)
    }
}
