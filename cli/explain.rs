//! `scumble explain`: what a blend does, what it needs, and how each dialect spells it.

mod formula;
mod input;
mod report;
mod swatch;

use std::path::PathBuf;

use scumble::{
    Blend, BlendKey, BlendState, BlendTarget, Error, ErrorKind, FormatInfo, Fragment,
    MAX_ATTACHMENTS,
};

use crate::failure::{Result, Status};
use crate::output;
use crate::passfile::range_warning;
use input::Input;
use report::{Pixel, Report};

const EXAMPLES: &str = "\
Examples:
  scumble explain alpha --src 1,0,0,0.6 --dst 0,0,1,1
  scumble explain \"One OneMinusSrcColor write=RGB\" --png screen.png
  scumble explain \"Blend DstColor Zero\"
  scumble explain SDL_BLENDMODE_ADD
  scumble explain \"BlendEnable = TRUE; SrcBlend = SRC_ALPHA; DestBlend = INV_SRC_ALPHA\"
  scumble explain '{ qt = { blendEnabled = true, srcColor = \"SrcAlpha\" } }' --json";

type Color = [f64; 4];

/// Show a blend's equation, Vulkan state, key and spelling in each dialect; needs no device
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A preset, the text form, a pass file's blend value, or SDL3's, D3D12's, Unity's or Qt's own text
    #[arg(required = true, value_name = "BLEND")]
    words: Vec<String>,
    /// The attachments' format, by Vulkan's name
    #[arg(long, default_value = "R8G8B8A8_UNORM", value_parser = FormatInfo::named)]
    format: FormatInfo,
    /// Take destination alpha as 1, whatever is stored
    #[arg(long)]
    opaque: bool,
    /// How many colour attachments there are [default: as many as the blend tells apart]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u8).range(1..=8))]
    attachments: Option<u8>,
    /// Work out a pixel from this shader output
    #[arg(long, value_name = "R,G,B,A", value_parser = color, allow_hyphen_values = true, requires = "dst")]
    src: Option<Color>,
    /// What the attachment holds, as a shader would read it
    #[arg(long, value_name = "R,G,B,A", value_parser = color, allow_hyphen_values = true, requires = "src")]
    dst: Option<Color>,
    /// The shader's second output, for the Src1 factors
    #[arg(long, value_name = "R,G,B,A", value_parser = color, allow_hyphen_values = true)]
    src1: Option<Color>,
    /// The blend constant
    #[arg(long, value_name = "R,G,B,A", value_parser = color, allow_hyphen_values = true)]
    constant: Option<Color>,
    /// Draw source, destination and result side by side, a row for each attachment
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    png: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// A blend state on its attachments, with all that a pixel needs but the two colours.
struct Subject {
    state: BlendState,
    key: BlendKey,
    info: FormatInfo,
    target: BlendTarget,
    src1: Option<Color>,
    constant: Option<Color>,
}

impl Subject {
    fn new(args: &Args, input: &Input) -> Result<Self> {
        let attachments: usize = args
            .attachments
            .map_or(told_apart(&input.state), usize::from);
        let target: BlendTarget = BlendTarget::new(args.format.format()).opaque(args.opaque);
        Ok(Self {
            state: input.state,
            key: BlendKey::new(&input.state, &vec![target; attachments])?,
            info: args.format,
            target,
            src1: args.src1,
            constant: args
                .constant
                .or(input.default_constant.map(|color| color.map(f64::from))),
        })
    }

    fn blends(&self) -> Vec<Blend> {
        self.state.targets()[..self.key.attachments()].to_vec()
    }

    fn evaluate(&self, slot: usize, src: Color, dst: Color) -> Result<Color> {
        let mut fragment: Fragment = Fragment::new(src);
        fragment = self.src1.map_or(fragment, |src1| fragment.src1(src1));
        fragment = self
            .constant
            .map_or(fragment, |constant| fragment.constant(constant));
        self.state
            .evaluate(slot, self.target, &fragment, dst)
            .map_err(|error| {
                if error.kind() != ErrorKind::Unset {
                    return error.into();
                }
                let option: &str = if error.message().contains("Src1") {
                    "--src1"
                } else {
                    "--constant"
                };
                Error::new(ErrorKind::Unset, format!("{error} with {option} R,G,B,A")).into()
            })
    }

    fn pixel(&self, slot: usize, src: Color, dst: Color) -> Result<Pixel> {
        let color: Color = self.evaluate(slot, src, dst)?;
        let mut texel: Vec<u8> = vec![0; self.info.bytes() as usize];
        self.info.encode(color, &mut texel)?;
        let mut stored: Vec<f64> = self.info.stored(&texel)?.to_vec();
        stored.truncate(self.info.channels().bits().count_ones() as usize);
        Ok(Pixel { color, stored })
    }
}

pub fn run(args: &Args) -> Result<Status> {
    let mut input: Input = input::read(&args.words.join(" "))?;
    for (option, color) in [
        ("--src", args.src),
        ("--dst", args.dst),
        ("--src1", args.src1),
        ("--constant", args.constant),
    ] {
        if let Some(message) = color.and_then(|color| range_warning(&color, &[args.format])) {
            input.warnings.push(format!("{option}: {message}"));
        }
    }
    input.warnings.iter().for_each(output::warning);
    let subject: Subject = Subject::new(args, &input)?;
    let colors: Option<(Color, Color)> = args.src.zip(args.dst);
    let slots = 0..subject.key.attachments();
    let pixels: Vec<Pixel> = match colors {
        Some((src, dst)) => slots
            .map(|slot| subject.pixel(slot, src, dst))
            .collect::<Result<_>>()?,
        None => Vec::new(),
    };
    if let Some(path) = &args.png {
        swatch::draw(&subject, colors)?.write(path)?;
    }
    let report: Report<'_> = Report::new(&subject, pixels)?;
    if args.json {
        output::json(&report.json(&input.warnings));
    } else {
        output::line(report.text());
    }
    Ok(Status::Done)
}

/// The fewest attachments that show all that a state says.
fn told_apart(state: &BlendState) -> usize {
    let [first @ .., last]: [Blend; MAX_ATTACHMENTS] = state.targets();
    let apart: usize = first
        .iter()
        .rposition(|&blend| blend != last)
        .map_or(0, |slot| slot + 1);
    // A last slot that stands alone is the odd one out, not the rule for the rest.
    let apart: usize = if apart == first.len() {
        MAX_ATTACHMENTS
    } else {
        apart
    };
    apart.max(state.listed()).max(1)
}

/// Four numbers, or three for an alpha of 1. The brackets of a pass file's colour may stay.
fn color(text: &str) -> Result<Color, &'static str> {
    let words = text
        .split([',', ' ', '[', ']'])
        .filter(|word| !word.is_empty());
    let numbers: Result<Vec<f64>, _> = words.map(str::parse).collect();
    match numbers.as_deref() {
        Ok(&[r, g, b, a]) => Ok([r, g, b, a]),
        Ok(&[r, g, b]) => Ok([r, g, b, 1.0]),
        _ => Err("expected three or four numbers as a shader would write them, as in 1,0,0,0.5"),
    }
}
