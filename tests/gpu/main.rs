//! The engine on a real driver, under validation.

#[path = "../support/mod.rs"]
mod support;

use scumble::*;
use support::*;

#[test]
fn pooled_samples_of_two_views_blend_with_what_their_layers_held() {
    for strategy in strategies() {
        let gpu = gpu_with(GpuDesc::default().strategy(strategy));
        let desc = ImageDesc::new(Format::R8G8B8A8_UNORM, [1, 1]).layers(3);
        let image = gpu.image(&desc.fill([0.0, 0.0, 1.0, 1.0])).unwrap();
        let shaders = [shader!("gpu/cover.vert"), shader!("gpu/color.frag")];
        let program = gpu.program(&shaders).unwrap();
        let mut frame = gpu.frame().unwrap();
        let desc = PassDesc::new("p").color(image.layer(1)).samples(4).views(2);
        let mut pass = frame.pass(&desc).unwrap();
        pass.program(&program);
        pass.blend(Blend::ALPHA);
        pass.push(&[1.0f32, 0.0, 0.0, 0.6]).unwrap();
        pass.draw(0..3, 0..1).unwrap();
        pass.end();
        frame.submit().unwrap();
        let expected = [[0, 0, 255, 255], [153, 0, 102, 255], [153, 0, 102, 255]];
        assert_close(&gpu.read(&image).unwrap(), expected.as_flattened(), 1);
    }
}
