//! Keys, without winit's types, which change with each of its releases.

use winit::keyboard::{Key as Logical, NamedKey};

/// A key that was pressed, by what it means in the user's layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Key {
    /// A key that types this character, such as `'a'`, `'A'` or `' '`.
    Char(char),
    /// The left arrow.
    Left,
    /// The right arrow.
    Right,
    /// The up arrow.
    Up,
    /// The down arrow.
    Down,
    /// Page Up.
    PageUp,
    /// Page Down.
    PageDown,
    /// Home.
    Home,
    /// End.
    End,
    /// Tab.
    Tab,
    /// Enter.
    Enter,
    /// Backspace.
    Backspace,
    /// Delete.
    Delete,
    /// Escape.
    Escape,
}

impl Key {
    pub(super) fn of(key: &Logical) -> Option<Self> {
        Some(match key {
            Logical::Character(text) => Self::Char(text.chars().next()?),
            Logical::Named(NamedKey::Space) => Self::Char(' '),
            Logical::Named(NamedKey::ArrowLeft) => Self::Left,
            Logical::Named(NamedKey::ArrowRight) => Self::Right,
            Logical::Named(NamedKey::ArrowUp) => Self::Up,
            Logical::Named(NamedKey::ArrowDown) => Self::Down,
            Logical::Named(NamedKey::PageUp) => Self::PageUp,
            Logical::Named(NamedKey::PageDown) => Self::PageDown,
            Logical::Named(NamedKey::Home) => Self::Home,
            Logical::Named(NamedKey::End) => Self::End,
            Logical::Named(NamedKey::Tab) => Self::Tab,
            Logical::Named(NamedKey::Enter) => Self::Enter,
            Logical::Named(NamedKey::Backspace) => Self::Backspace,
            Logical::Named(NamedKey::Delete) => Self::Delete,
            Logical::Named(NamedKey::Escape) => Self::Escape,
            _ => return None,
        })
    }
}
