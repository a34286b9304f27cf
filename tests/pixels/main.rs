//! Blending on a real driver and under validation, against SDL, Qt and the CPU model.

#[path = "../vectors/rows.rs"]
mod rows;
#[path = "../attachments/scene/mod.rs"]
mod scene;
#[path = "../support/mod.rs"]
mod support;

mod advanced;
mod composite;
mod formats;
mod state;
mod vectors;

use scene::*;
use scumble::*;
use support::*;

/// The width of the sheet that `swatches` draws on.
const COLUMNS: u32 = 64;

/// A draw, and the texel that it is made over.
type Case = (Draw, Vec<u8>);

/// Makes each draw over its own texel, all in one pass, and returns what became of each.
fn swatches(rig: &Rig, desc: ImageDesc, cases: &[Case]) -> Vec<Result<Vec<u8>>> {
    let info = FormatInfo::of(desc.format).unwrap();
    let (bytes, rows) = (
        info.bytes() as usize,
        (cases.len() as u32).div_ceil(COLUMNS),
    );
    let mut desc = desc;
    desc.size = [COLUMNS, rows];
    let sheet = rig.image(&desc).unwrap();
    let mut before: Vec<u8> = cases.iter().flat_map(|case| case.1.clone()).collect();
    before.resize((COLUMNS * rows) as usize * bytes, 0);

    let mut frame = rig.frame().unwrap();
    frame.write(&sheet, &before).unwrap();
    let mut pass = frame.pass(&PassDesc::new("sheet").color(&sheet)).unwrap();
    let record = |(index, (draw, _)): (u32, &Case)| {
        let is_dual = draw.blend.targets()[0].uses_dual_source();
        let signature = match is_dual && driver_has(Feature::DualSourceBlend) {
            true => "dual".to_owned(),
            false => class(info).to_string(),
        };
        pass.program(&rig.painter(&signature, false)?);
        let draw = draw.rect([index % COLUMNS, index / COLUMNS, 1, 1]);
        draw.shape(Shape::Scissored).record(&mut pass, 1)
    };
    let drawn: Vec<Result<()>> = (0..).zip(cases).map(record).collect();
    pass.end();
    frame.submit().unwrap();

    let after = rig.read(&sheet).unwrap();
    let outcome = |((drawn, texel), case): ((Result<()>, &[u8]), &Case)| {
        assert!(drawn.is_ok() || texel == case.1, "a refused draw drew");
        drawn.map(|()| texel.to_vec())
    };
    let texels = drawn.into_iter().zip(after.chunks(bytes));
    texels.zip(cases).map(outcome).collect()
}

fn swatch(rig: &Rig, desc: ImageDesc, draw: Draw, dst: &[u8]) -> Result<Vec<u8>> {
    swatches(rig, desc, &[(draw, dst.to_vec())]).remove(0)
}

fn texture(format: Format) -> ImageDesc {
    ImageDesc::new(format, [6, 4])
}

fn blend(text: &str) -> Blend {
    text.parse().unwrap()
}

/// A rig for each way of building pipelines.
fn each_strategy() -> impl Iterator<Item = Rig> {
    let rig = |strategy| Rig::with(GpuDesc::default().strategy(strategy));
    strategies().into_iter().map(rig)
}
