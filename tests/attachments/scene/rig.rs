//! A validated device with the programs that scenes draw with.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Deref;

use scumble::*;

use crate::shader;
use crate::support::{Driver, TestGpu, driver, gpu_with};

/// The outputs of the fragment shaders: float, unsigned or signed, by location.
pub const SIGNATURES: [&str; 8] = ["", "f", "u", "i", "ff", "fu", "fui", "ffffffff"];

pub fn class(info: FormatInfo) -> char {
    match info.numeric() {
        Numeric::Uint => 'u',
        Numeric::Sint => 'i',
        _ => 'f',
    }
}

pub struct Rig {
    programs: RefCell<HashMap<String, Program>>,
    gpu: TestGpu,
}

impl Deref for Rig {
    type Target = Gpu;

    fn deref(&self) -> &Gpu {
        &self.gpu
    }
}

/// Each driver has the workarounds that it needs. SwiftShader also gets lavapipe's two, on and off.
pub fn setups() -> Vec<GpuDesc> {
    let mut all = vec![GpuDesc::default()];
    for workaround in [Workaround::LateResolve, Workaround::SplitViews] {
        if driver() == Driver::SwiftShader {
            let both =
                |desc: GpuDesc| [false, true].map(|on| desc.clone().workaround(workaround, on));
            all = all.into_iter().flat_map(both).collect();
        }
    }
    all
}

pub fn rigs() -> impl Iterator<Item = Rig> {
    setups().into_iter().map(Rig::with)
}

impl Rig {
    pub fn new() -> Self {
        Self::with(GpuDesc::default())
    }

    pub fn with(desc: GpuDesc) -> Self {
        Self {
            programs: RefCell::default(),
            gpu: gpu_with(desc),
        }
    }

    pub fn cached(&self, name: &str, shaders: &[&[u8]]) -> Result<Program> {
        if let Some(program) = self.programs.borrow().get(name) {
            return Ok(program.clone());
        }
        let program = self.program_with(&ProgramDesc::new(shaders).name(name))?;
        (self.programs.borrow_mut()).insert(name.to_owned(), program.clone());
        Ok(program)
    }

    /// The program for a `Draw`, by one of `SIGNATURES` or "dual".
    pub fn painter(&self, signature: &str, is_layered: bool) -> Result<Program> {
        let (kind, vertex) = match is_layered {
            true => ("layered", shader!("attachments/layered.vert")),
            false => ("plain", shader!("attachments/shape.vert")),
        };
        let name = format!("{kind} {signature}");
        let fragment = match signature {
            "" => return self.cached(&name, &[vertex]),
            "f" => shader!("attachments/paint_f.frag"),
            "u" => shader!("attachments/paint_u.frag"),
            "i" => shader!("attachments/paint_i.frag"),
            "ff" => shader!("attachments/paint_ff.frag"),
            "fu" => shader!("attachments/paint_fu.frag"),
            "fui" => shader!("attachments/paint_fui.frag"),
            "ffffffff" => shader!("attachments/paint_eight.frag"),
            "dual" => shader!("attachments/paint_dual.frag"),
            other => panic!("no shader has the outputs {other:?}"),
        };
        self.cached(&name, &[vertex, fragment])
    }

    /// A program that covers the target with this fragment shader.
    pub fn covering(&self, name: &str, fragment: &[u8]) -> Program {
        let shaders = [shader!("attachments/cover.vert"), fragment];
        self.cached(name, &shaders).unwrap()
    }

    /// Every sample of one layer, as a shader of this class reads it.
    pub fn samples_of(&self, image: &Image, layer: u32, class: char) -> Result<Vec<[f64; 4]>> {
        let program = match class {
            'u' => self.covering("uint samples", shader!("attachments/samples_uint.frag")),
            'i' => self.covering("int samples", shader!("attachments/samples_int.frag")),
            _ => self.covering("float samples", shader!("attachments/samples_float.frag")),
        };
        let [width, height] = image.desc().size;
        let size = [width * image.desc().samples, height];
        let spread = self.image(&ImageDesc::new(Format::R32G32B32A32_SFLOAT, size))?;
        let mut frame = self.frame()?;
        let mut pass = frame.pass(&PassDesc::new("spread").color(&spread))?;
        pass.program(&program);
        pass.bind("source", image.layer(layer))?;
        pass.draw(0..3, 0..1)?;
        pass.end();
        frame.submit()?;
        Ok(self.texels_of(spread.layer(0), Format::R32G32B32A32_SFLOAT))
    }

    pub fn texels_of<'a>(&self, region: impl Into<Region<'a>>, format: Format) -> Vec<[f64; 4]> {
        let (info, bytes) = (FormatInfo::of(format).unwrap(), self.read(region).unwrap());
        let texels = bytes.chunks(info.bytes() as usize);
        texels.map(|texel| info.decode(texel).unwrap()).collect()
    }
}

/// The colour formats that the device can draw into.
pub fn drawable(gpu: &Gpu) -> Vec<FormatInfo> {
    let can_draw = |info: &FormatInfo| gpu.supports(Blend::OFF, info.format()).is_ok();
    FormatInfo::all().filter(can_draw).collect()
}
