//! The enums of other systems: their numbers, their names and what they mean here.

use std::fmt;

use super::values;
use crate::base::names::{fold, folds_to};
use crate::{Error, ErrorKind, Result};

pub(super) struct Row<M> {
    pub number: u32,
    /// As the dialect's users write it, then as its constant is called.
    pub names: &'static [&'static str],
    pub meaning: M,
}

pub(super) struct Table<M: 'static> {
    pub what: &'static str,
    pub prefix: &'static str,
    pub rows: &'static [Row<M>],
}

impl<M: Copy + PartialEq> Table<M> {
    /// The row of a bare name, in any case and with any underscores.
    pub fn find(&self, name: &str) -> Option<&'static Row<M>> {
        let folded: String = fold(name);
        let is_named = |row: &&Row<M>| row.names.iter().any(|known| folds_to(known, &folded));
        self.rows.iter().find(is_named)
    }

    /// The row of a name, with or without its prefix or its scope, such as `BlendMode.`.
    pub fn named(&self, name: &str) -> Result<&'static Row<M>> {
        let name: &str = name.trim().rsplit('.').next().unwrap_or(name);
        let folded: String = fold(name);
        let bare: Option<&str> = folded.strip_prefix(&fold(self.prefix));
        self.find(bare.unwrap_or(&folded)).ok_or_else(|| {
            let prefix: &str = if bare.is_some() { self.prefix } else { "" };
            let known = self
                .rows
                .iter()
                .map(|row| format!("{prefix}{}", row.names[0]));
            Error::unknown_name(self.what, name, known)
        })
    }

    pub fn numbered(&self, number: u32) -> Result<&'static Row<M>> {
        self.rows
            .iter()
            .find(|row| row.number == number)
            .ok_or_else(|| {
                let known: Vec<String> = self
                    .rows
                    .iter()
                    .map(|row| format!("{} {}", row.names[0], row.number))
                    .collect();
                let message: String = format!(
                    "{number} is no {}; the numbers are {}",
                    self.what,
                    known.join(", ")
                );
                Error::new(ErrorKind::UnknownName, message)
            })
    }

    /// The row of a name or a number.
    pub fn parse(&self, text: &str) -> Result<&'static Row<M>> {
        match values::number(text)? {
            Some(number) => self.numbered(number),
            None => self.named(text),
        }
    }

    pub fn meaning(&self, meaning: M) -> Option<&'static Row<M>> {
        self.rows.iter().find(|row| row.meaning == meaning)
    }

    pub fn write(&self, number: u32, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.numbered(number) {
            Ok(row) => f.pad(&format!("{}{}", self.prefix, row.names[0])),
            Err(_) => fmt::Display::fmt(&number, f),
        }
    }
}

/// Declares a C or C# enum. It is a number with constants, not a Rust enum, because memory and
/// files that come from elsewhere can hold any value.
macro_rules! numbers {
    (
        $(#[$doc:meta])+
        $name:ident($meaning:ty): $what:literal, $prefix:literal;
        $($constant:ident $($spelling:literal)? = $number:literal => $value:expr,)+
    ) => {
        $(#[$doc])+
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        #[repr(transparent)]
        pub struct $name(pub u32);

        impl $name {
            $(
                #[doc = concat!("The ", $what, " with the number ", $number, ".")]
                pub const $constant: Self = Self($number);
            )+

            pub(in crate::blend::dialect) const TABLE: $crate::dialect::numbers::Table<$meaning> =
                $crate::dialect::numbers::Table {
                    what: $what,
                    prefix: $prefix,
                    rows: &[$($crate::dialect::numbers::Row {
                        number: $number,
                        names: &[$($spelling,)? stringify!($constant)],
                        meaning: $value,
                    }),+],
                };
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                Self::TABLE.write(self.0, f)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                Self::TABLE.write(self.0, f)
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                Ok(Self(Self::TABLE.parse(text)?.number))
            }
        }
    };
}

pub(super) use numbers;
