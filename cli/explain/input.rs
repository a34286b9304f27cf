//! Telling from its words which notation a blend is in.

use scumble::dialect::{Imported, d3d12, qt, sdl, unity};
use scumble::{Advanced, Blend, BlendState, Error, ErrorKind, Result};

use crate::passfile::read_blend;

const UNITY_COMMANDS: [&str; 4] = ["blend", "blendop", "colormask", "alphatomask"];
/// Every member of D3D12's descriptors has one of these in its name.
const D3D12_STEMS: [&str; 4] = ["blend", "rendertarget", "logicop", "coverage"];

pub struct Input {
    pub state: BlendState,
    pub default_constant: Option<[f32; 4]>,
    pub warnings: Vec<String>,
}

pub fn read(text: &str) -> Result<Input> {
    in_any_notation(text).map_err(|error| {
        let name: String = format!("SDL_BLENDMODE_{}", text.trim().to_ascii_uppercase());
        if name.parse().and_then(sdl::BlendMode::import).is_err() {
            return error;
        }
        let message: String = format!("unknown blend {text:?}; did you mean SDL3's {name}?");
        Error::new(ErrorKind::UnknownName, message)
    })
}

fn in_any_notation(text: &str) -> Result<Input> {
    if let Some(imported) = in_dialect(text) {
        let Imported {
            state,
            default_constant,
            warnings,
            ..
        } = imported?;
        let warnings: Vec<String> = warnings.iter().map(ToString::to_string).collect();
        return Ok(Input {
            state,
            default_constant,
            warnings,
        });
    }
    // A mode's name is enough here, unless a preset has it too.
    let bare_mode: Option<Advanced> = text.parse().ok().filter(|_| text.parse::<Blend>().is_err());
    let (blending, warnings) = match bare_mode {
        Some(mode) => (Blend::advanced(mode).into(), Vec::new()),
        None => read_blend(text)?,
    };
    Ok(Input {
        state: blending.state,
        default_constant: blending.default_constant,
        warnings,
    })
}

/// `None` for the text form and for a pass file's value.
fn in_dialect(text: &str) -> Option<Result<Imported>> {
    let folded: String = text.trim().replace('_', "").to_ascii_lowercase();
    let end: usize = folded
        .find(|c: char| !c.is_ascii_alphanumeric())
        .unwrap_or(folded.len());
    let (word, rest): (&str, &str) = folded.split_at(end);
    let is_number: bool = word.starts_with(|c: char| c.is_ascii_digit());
    let is_field: bool = !is_number
        && !["", "write"].contains(&word)
        && (rest.trim_start().starts_with(['=', ':', '.']) || word == "rendertarget");
    let is_qt_switch: bool = word == "blendenabled";
    let is_toml: bool = folded.starts_with(['{', '[', '"', '\'']);
    let as_d3d12 = || text.parse::<d3d12::BlendDesc>()?.import();
    Some(if !is_toml && is_d3d12_code(text) {
        as_d3d12()
    } else if word.starts_with("sdl") || (is_number && rest.is_empty()) {
        text.parse().and_then(sdl::BlendMode::import)
    } else if !is_field {
        // A comment or `ZWrite Off` may come first.
        let mut words = folded.split(|c: char| !c.is_ascii_alphanumeric());
        (!is_toml && words.any(|word| UNITY_COMMANDS.contains(&word)))
            .then(|| text.parse::<unity::Commands>()?.import())?
    } else if word.starts_with("targetblend") || (is_qt_switch && names_a_target(rest)) {
        text.parse()
            .and_then(|pass: qt::PipelineStateOverride| pass.import())
    } else if !is_qt_switch && D3D12_STEMS.iter().any(|stem| word.contains(stem)) {
        as_d3d12()
    } else {
        text.parse()
            .and_then(|target: qt::RenderTargetBlend| target.import())
    })
}

fn names_a_target(fields: &str) -> bool {
    fields
        .split([';', ',', '\n'])
        .any(|field| field.trim_start().starts_with("targetblend"))
}

/// Pasted code starts with a variable's name, which tells nothing.
fn is_d3d12_code(text: &str) -> bool {
    let mut after_switch = text.split("BlendEnable").skip(1);
    text.contains("D3D12_") || after_switch.any(|rest| rest.trim_start().starts_with('='))
}
