//! What `explain` prints, as text and as JSON.

use scumble::dialect::{d3d12, qt, sdl, unity};
use scumble::{Blend, BlendState, Feature, LogicOp, MAX_ATTACHMENTS, Result, VulkanBlend, vk};
use serde_json::{Map, Value, json};

use super::{Color, Subject, formula};
use crate::import::Target;

const LABEL_WIDTH: usize = 10;

/// One attachment after the draw.
pub struct Pixel {
    /// As a shader would read it.
    pub color: Color,
    /// As a probe would give it.
    pub stored: Vec<f64>,
}

pub struct Report<'a> {
    subject: &'a Subject,
    vulkan: VulkanBlend,
    pixels: Vec<Pixel>,
}

impl<'a> Report<'a> {
    pub fn new(subject: &'a Subject, pixels: Vec<Pixel>) -> Result<Self> {
        let vulkan: VulkanBlend = VulkanBlend::new(&subject.state, subject.key.attachments())?;
        Ok(Self {
            subject,
            vulkan,
            pixels,
        })
    }

    pub fn text(&self) -> String {
        let Subject {
            state,
            key,
            info,
            target,
            ..
        } = self.subject;
        let opaque: &str = if target.is_opaque() { "opaque " } else { "" };
        let mut sections: Vec<(&str, Vec<String>)> = vec![
            ("blend", vec![state.to_string()]),
            ("equation", by_slot(self.equations())),
            (
                "pixel",
                by_slot(self.pixels.iter().map(|pixel| vec![pixel.text()]).collect()),
            ),
            ("Vulkan", self.vulkan_lines()),
            ("key", vec![format!("{key}  (on {opaque}{info})")]),
            ("needs", self.needs()),
        ];
        for (name, spelling) in spellings(self.subject) {
            let mut text: String = spelling.unwrap_or_else(|error| format!("none: {error}"));
            if let ("SDL3", Ok(mode)) = (name, sdl::BlendMode::export(state)) {
                text += &format!(" = {:#010x}", mode.0);
            }
            sections.push((name, text.lines().map(str::to_owned).collect()));
        }
        let lines = sections
            .into_iter()
            .flat_map(|(label, lines)| labelled(label, LABEL_WIDTH, lines));
        lines.collect::<Vec<String>>().join("\n")
    }

    pub fn json(&self, warnings: &[String]) -> Value {
        let Subject {
            state, key, info, ..
        } = self.subject;
        let dialect = |(name, spelling): (&str, Result<String>)| {
            let (text, error) = (spelling.as_ref().ok(), spelling.as_ref().err());
            let entry: Value = json!({ "text": text, "error": error.map(|error| error.message()) });
            (name.trim_end_matches('3').to_ascii_lowercase(), entry)
        };
        json!({
            "blend": state.to_string(),
            "format": info.to_string(),
            "equations": self.equations(),
            "logic_op": state.logic_op().map(LogicOp::vulkan_name),
            "alpha_to_coverage": state.alpha_to_coverage(),
            "alpha_to_one": state.alpha_to_one(),
            "targets": Vec::from_iter(self.subject.blends().into_iter().map(Target::new)),
            "key": key.to_string(),
            "features": key.features().iter().map(Feature::vulkan_name).collect::<Vec<&str>>(),
            "uses_constant": key.uses_constant(),
            "dialects": spellings(self.subject).into_iter().map(dialect).collect::<Map<String, Value>>(),
            "sdl_mode": sdl::BlendMode::export(state).ok().map(|mode| mode.0),
            "pixels": self.pixels.iter().map(Pixel::json).collect::<Vec<Value>>(),
            "warnings": warnings,
        })
    }

    fn equations(&self) -> Vec<Vec<String>> {
        let lines = |blend: Blend| formula::lines(blend, self.subject.state.logic_op());
        self.subject.blends().into_iter().map(lines).collect()
    }

    fn vulkan_lines(&self) -> Vec<String> {
        let state: BlendState = self.subject.state;
        let mut lines: Vec<String> =
            by_slot(self.vulkan.attachments().iter().map(entry_lines).collect());
        let logic = |op: LogicOp| format!("logicOpEnable TRUE, logicOp {}", op.vulkan_name());
        lines.extend(state.logic_op().map(logic));
        lines.extend(
            state
                .alpha_to_coverage()
                .then(|| "alphaToCoverageEnable TRUE".to_owned()),
        );
        lines.extend(
            state
                .alpha_to_one()
                .then(|| "alphaToOneEnable TRUE".to_owned()),
        );
        lines
    }

    fn needs(&self) -> Vec<String> {
        let Subject { key, info, .. } = self.subject;
        let feature = |feature: Feature| format!("{feature} ({})", feature.vulkan_name());
        let mut needs: Vec<String> = key.features().iter().map(feature).collect();
        if needs.is_empty() {
            needs.push("no optional feature".to_owned());
        }
        let blends: bool = key.state().targets().into_iter().any(Blend::is_enabled);
        needs.extend(blends.then(|| format!("blending on {info} (COLOR_ATTACHMENT_BLEND)")));
        needs.extend(
            key.uses_constant()
                .then(|| "a blend constant, set on the pass".to_owned()),
        );
        needs
    }
}

impl Pixel {
    fn text(&self) -> String {
        // Rounded for reading; the JSON has every digit.
        let round = |value: f64| {
            if value.abs() < 1e9 {
                (value * 1e5).round() / 1e5
            } else {
                value
            }
        };
        let list = |values: &[f64]| {
            let numbers = values.iter().map(|&value| round(value).to_string());
            numbers.collect::<Vec<String>>().join(", ")
        };
        format!("{}  (stored as {})", list(&self.color), list(&self.stored))
    }

    fn json(&self) -> Value {
        let stored = self.stored.iter().map(|&value| match value as i64 {
            whole if whole as f64 == value => json!(whole),
            _ => json!(value),
        });
        json!({ "color": self.color, "stored": stored.collect::<Vec<Value>>() })
    }
}

/// Each dialect's name, with its text for the state or the reason that it has none.
fn spellings(subject: &Subject) -> [(&'static str, Result<String>); 4] {
    let state: &BlendState = &subject.state;
    [
        (
            "SDL3",
            sdl::BlendMode::export(state).map(|mode| format!("{mode:#}")),
        ),
        (
            "D3D12",
            d3d12::BlendDesc::export(state).map(|desc| format!("{desc:#}")),
        ),
        (
            "Unity",
            unity::Commands::export(state).map(|commands| format!("{commands:#}")),
        ),
        ("Qt", qt_spelling(state, subject.key.attachments())),
    ]
}

/// Always a whole override, since Qt Quick 3D ignores a target's own switch.
fn qt_spelling(state: &BlendState, attachments: usize) -> Result<String> {
    let mut pass = qt::PipelineStateOverride::export(state)?;
    // One blend for all would otherwise be spelled eight times.
    if pass.target_blend == [pass.target_blend[0]; MAX_ATTACHMENTS] {
        pass.target_blend[attachments..].fill(qt::RenderTargetBlend::default());
    }
    Ok(format!("{pass:#}"))
}

fn entry_lines(entry: &vk::PipelineColorBlendAttachmentState) -> Vec<String> {
    let equation = |part: &str, src: vk::BlendFactor, dst: vk::BlendFactor, op: vk::BlendOp| {
        let lower: String = part.to_ascii_lowercase();
        format!("src{part}BlendFactor {src:?}, dst{part}BlendFactor {dst:?}, {lower}BlendOp {op:?}")
    };
    let enable: &str = if entry.blend_enable == vk::TRUE {
        "TRUE"
    } else {
        "FALSE"
    };
    let mask: String = match entry.color_write_mask {
        mask if mask.is_empty() => "0".to_owned(),
        mask => format!("{mask:?}"),
    };
    vec![
        format!("blendEnable {enable}, colorWriteMask {mask}"),
        equation(
            "Color",
            entry.src_color_blend_factor,
            entry.dst_color_blend_factor,
            entry.color_blend_op,
        ),
        equation(
            "Alpha",
            entry.src_alpha_blend_factor,
            entry.dst_alpha_blend_factor,
            entry.alpha_blend_op,
        ),
    ]
}

/// Numbers the attachments, if there are several.
fn by_slot(slots: Vec<Vec<String>>) -> Vec<String> {
    if slots.len() == 1 {
        return slots.concat();
    }
    let numbered = slots.into_iter().enumerate();
    numbered
        .flat_map(|(slot, lines)| labelled(&format!("{slot}:"), 3, lines))
        .collect()
}

/// Indents the lines, with the label in front of the first.
fn labelled(label: &str, width: usize, lines: Vec<String>) -> Vec<String> {
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
    labels
        .zip(lines)
        .map(|(label, line)| format!("{label:width$}{line}"))
        .collect()
}
