//! A frame remembers the textures that it has bound. That must never hide a mistake.

use scumble::*;

use crate::shader;
use crate::support::{assert_refused, gpu};

/// Binds `part` in a new pass that draws into `target`.
fn bind(
    frame: &mut Frame,
    program: &Program,
    target: Subresource<'_>,
    part: Subresource<'_>,
) -> Result<()> {
    let mut pass = frame.pass(&PassDesc::new("again").color(target))?;
    pass.program(program);
    pass.bind("albedo", part)
}

#[test]
fn a_texture_bound_earlier_in_the_frame_is_still_checked() -> Result<()> {
    let gpu = gpu();
    let program = gpu.program(&[
        shader!("allocations/mesh.vert"),
        shader!("allocations/material.frag"),
    ])?;
    let desc = ImageDesc::new(Format::R8G8B8A8_UNORM, [4, 4]).layers(2);
    let (texture, other) = (gpu.image(&desc)?, gpu.image(&desc)?);
    let mut frame = gpu.frame()?;
    bind(&mut frame, &program, other.layer(0), texture.layer(0))?;

    let feedback = bind(&mut frame, &program, texture.layer(0), texture.layer(0));
    assert_refused(feedback, ErrorKind::Feedback, &["layer 0"]);
    let wider = bind(&mut frame, &program, other.layer(0), texture.layers(0..2));
    assert_refused(wider, ErrorKind::ShaderMismatch, &["0..2"]);
    bind(&mut frame, &program, texture.layer(1), texture.layer(0))
}
