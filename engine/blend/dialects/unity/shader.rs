//! Whole `.shader` files: their blocks, and what each pass inherits.

use super::Material;
use super::grammar::{self, COMMANDS, Command};
use super::lexer::Lexer;
use super::material::Properties;
use super::settings::Settings;
use crate::base::names::quoted;
use crate::dialect::cursor::{check_depth, resembles, syntax, unclosed};
use crate::dialect::import::check_count;
use crate::dialect::tokens::{Kind, Token};
use crate::dialect::{Imported, ImportedFile, WarningKind};
use crate::{Error, Position, Result};

/// The blend state of each `Pass` of a Unity shader, in file order, and of each `SubShader` that
/// has neither a `Pass` nor a `UsePass`.
///
/// A `[_Property]` takes its value from the material, or else from the `Properties` block, with a
/// warning. One that has no value is an error, and so is a name in the material that the shader
/// does not have.
///
/// ```
/// use scumble::Blend;
/// use scumble::dialect::unity::{Material, import_shader};
///
/// let shader = r#"Shader "Glow" {
///     Properties { _Dst ("Destination", Float) = 0 }
///     SubShader { Blend One [_Dst] Pass { Name "HALO" } }
/// }"#;
/// let file = import_shader(shader, &Material::new().with("_Dst", 1))?;
/// assert_eq!(file.states[0].name, "HALO");
/// assert_eq!(file.states[0].state, Blend::ADDITIVE.into());
/// # Ok::<(), scumble::Error>(())
/// ```
pub fn import_shader(text: &str, material: &Material) -> Result<ImportedFile> {
    let lexer: Lexer<'_> = Lexer::new(text)?;
    let mut properties = Properties::new(material);
    read_defaults(lexer.clone(), &mut properties)?;
    let mut reader = Reader {
        lexer,
        properties,
        blocks: Vec::new(),
        open: Vec::new(),
    };
    reader.read()?;

    let mut file = ImportedFile {
        warnings: reader.properties.finish("set one")?,
        ..Default::default()
    };
    collect_states(&reader.blocks, &mut file)?;
    Ok(file.finish("SubShader"))
}

/// `Properties` may come after the commands that use it, so it is read first.
fn read_defaults<'a>(mut lexer: Lexer<'a>, properties: &mut Properties<'a>) -> Result<()> {
    if !lexer.ahead.is_word("Shader") {
        return Err(lexer
            .ahead
            .is_not("Shader \"name\" {, with which a Unity shader starts"));
    }
    while lexer.ahead.kind != Kind::End {
        if lexer.next()?.is_word("Properties") && lexer.ahead.is('{') {
            properties.declare(lexer.next()?, &mut lexer)?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Shader,
    Category,
    SubShader,
    Pass,
}

impl Level {
    const ALL: [(Self, &str); 4] = [
        (Self::Shader, "Shader"),
        (Self::Category, "Category"),
        (Self::SubShader, "SubShader"),
        (Self::Pass, "Pass"),
    ];

    fn fits_in(self, parent: Option<Self>) -> bool {
        match self {
            Self::Shader => parent.is_none(),
            Self::Category | Self::SubShader => {
                matches!(parent, Some(Self::Shader | Self::Category))
            }
            Self::Pass => parent == Some(Self::SubShader),
        }
    }
}

struct Block<'a> {
    level: Level,
    position: Position,
    depth: usize,
    name: Option<&'a str>,
    commands: Vec<Command>,
    has_passes: bool,
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    properties: Properties<'a>,
    /// In the order in which they open, so a block comes after its parent.
    blocks: Vec<Block<'a>>,
    /// Indices into `blocks`, outermost first.
    open: Vec<usize>,
}

impl<'a> Reader<'a> {
    fn read(&mut self) -> Result<()> {
        loop {
            let token: Token<'a> = self.lexer.next()?;
            match token.kind {
                Kind::Word => self.word(token)?,
                // Tags, SetTexture and the like. In Stencil, `Pass` means something else.
                Kind::Mark('{') => self.lexer.skip_group(token)?,
                // Shaders in the wild end with spare braces.
                Kind::Mark('}') => _ = self.open.pop(),
                Kind::End => break,
                _ => {}
            }
        }
        match self.current() {
            Some(block) => Err(unclosed(&format!("{:?}", block.level), "}", block.position)),
            None => Ok(()),
        }
    }

    fn current(&mut self) -> Option<&mut Block<'a>> {
        self.blocks.get_mut(*self.open.last()?)
    }

    fn word(&mut self, word: Token<'a>) -> Result<()> {
        if let Some(command) = grammar::command(word, &mut self.lexer, &mut self.properties)? {
            let Some(block) = self.current().filter(|block| block.level != Level::Shader) else {
                let message: String =
                    format!("{} belongs in a Category, SubShader or Pass", word.text);
                return Err(syntax(word.position, message));
            };
            block.commands.push(command);
        } else if let Some(&(level, _)) = Level::ALL.iter().find(|(_, name)| word.is_word(name)) {
            self.enter(level, word.position)?;
        } else if word.is_word("Name") {
            let name: Option<Token<'a>> = self.lexer.next_if(|token| token.kind == Kind::String)?;
            if let Some(block) = self.current() {
                block.name = name.map(|name| name.text);
            }
        } else if word.is_word("UsePass") {
            let source: String = quoted(self.lexer.ahead.text);
            let message: String =
                format!("UsePass {source} gives no state here; import that shader");
            self.properties
                .warn(WarningKind::Unread, word.position, message)?;
            if let Some(block) = self.current() {
                block.has_passes = true;
            }
        } else if word.is_word("GrabPass") {
            let message: String = "GrabPass copies the screen, and has no blend state".to_owned();
            self.properties
                .warn(WarningKind::Unread, word.position, message)?;
        } else {
            self.check_spelling(word)?;
        }
        Ok(())
    }

    /// Other commands are passed over, so a slip in one of ours would silently lose its state.
    fn check_spelling(&self, word: Token<'a>) -> Result<()> {
        if COMMANDS.iter().any(|name| resembles(word.text, name)) {
            return Err(Error::unknown_name("Unity command", word.text, COMMANDS).at(word.position));
        }
        let levels: [&str; 4] = Level::ALL.map(|(_, name)| name);
        if self.lexer.ahead.is('{')
            && !word.is_word("Properties")
            && (levels.iter().any(|name| resembles(word.text, name)) || self.hides_state())
        {
            return Err(Error::unknown_name("block", word.text, levels).at(word.position));
        }
        Ok(())
    }

    /// Whether the braces ahead hold a blend command or a program.
    fn hides_state(&self) -> bool {
        let mut lexer: Lexer<'a> = self.lexer.clone();
        let mut depth: usize = 0;
        while let Ok(token) = lexer.next() {
            match token.kind {
                Kind::Mark('{') => depth += 1,
                Kind::Mark('}') if depth > 1 => depth -= 1,
                Kind::Mark('}') | Kind::End => break,
                Kind::Opaque => return true,
                _ if COMMANDS.iter().any(|name| token.is_word(name)) => return true,
                _ => {}
            }
        }
        false
    }

    fn enter(&mut self, level: Level, position: Position) -> Result<()> {
        if level == Level::Shader {
            self.lexer.next_if(|token| token.kind == Kind::String)?;
        }
        if !self.lexer.eat('{')? {
            return Err(self.lexer.ahead.is_not(&format!("{{ after {level:?}")));
        }
        let parent: Option<&mut Block<'a>> = self.current();
        if !level.fits_in(parent.as_ref().map(|parent| parent.level)) {
            let place: String = match parent {
                Some(parent) => {
                    format!("directly in the {:?} at {}", parent.level, parent.position)
                }
                None => "after the end of the Shader".to_owned(),
            };
            return Err(syntax(
                position,
                format!("a {level:?} cannot be {place}; check the braces"),
            ));
        }
        if let Some(parent) = parent {
            parent.has_passes = true;
        }
        let depth: usize = self.open.len();
        self.open.push(self.blocks.len());
        self.blocks.push(Block {
            level,
            position,
            depth,
            name: None,
            commands: Vec::new(),
            has_passes: false,
        });
        check_depth(self.open.len(), position)?;
        check_count(self.blocks.len(), "blocks", position)
    }
}

/// A block's commands reach everything inside it, wherever in the block they stand.
fn collect_states(blocks: &[Block<'_>], file: &mut ImportedFile) -> Result<()> {
    let mut inherited: Vec<Settings> = Vec::new();
    let (mut subshaders, mut passes): (usize, usize) = (0, 0);
    for block in blocks {
        inherited.truncate(block.depth);
        let mut settings: Settings = inherited.last().copied().unwrap_or(Settings::DEFAULT);
        block
            .commands
            .iter()
            .for_each(|&command| settings.apply(command));
        inherited.push(settings);

        let place: String = match block.level {
            Level::Shader | Level::Category => continue,
            Level::SubShader => {
                (subshaders, passes) = (subshaders + 1, 0);
                format!("SubShader {}", subshaders - 1)
            }
            Level::Pass => {
                passes += 1;
                format!("SubShader {}, Pass {}", subshaders - 1, passes - 1)
            }
        };
        if block.level == Level::Pass || !block.has_passes {
            let mut imported: Imported = settings
                .import()
                .map_err(|error| error.at(block.position))?;
            if block.level == Level::SubShader {
                let message: &str = "this SubShader has no Pass; Unity generates the passes of a surface shader, and options such as alpha change their blending";
                imported.warn(WarningKind::Unread, message);
            }
            file.push(
                block.name.map_or(place, str::to_owned),
                block.position,
                imported,
            )?;
        }
    }
    Ok(())
}
