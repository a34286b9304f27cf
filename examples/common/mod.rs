//! What the examples share: loading shaders, showing pictures and text, and a small 3D scene.
#![allow(dead_code, reason = "each example uses a part")]

pub mod easel;
pub mod stage;

use scumble::{Gpu, Image, ImageDesc, Result};

/// The program of two files under `shaders/examples/`.
macro_rules! program {
    ($gpu:expr, $($file:literal),+) => {
        $gpu.program(&[$(include_bytes!(concat!(env!("OUT_DIR"), "/examples/", $file, ".spv"))),+])
    };
}
pub(crate) use program;

/// An image that follows the size of the window.
pub struct Fitted {
    desc: ImageDesc,
    image: Option<Image>,
}

impl Fitted {
    pub fn new(desc: ImageDesc) -> Self {
        Self { desc, image: None }
    }

    pub fn at(&mut self, gpu: &Gpu, size: [u32; 2]) -> Result<&Image> {
        self.desc.size = size;
        // The old one lives on for as long as a frame in flight needs it.
        let image: Image = match self.image.take() {
            Some(image) if image.desc().size == size => image,
            _ => gpu.image(&self.desc)?,
        };
        Ok(self.image.insert(image))
    }
}
