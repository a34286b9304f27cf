use crate::support::*;
use crate::*;

fn noise(length: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(length as u64);
    std::iter::repeat_with(|| random.u8(..))
        .take(length)
        .collect()
}

#[test]
fn texels_of_any_size_come_back_tightly_packed() {
    let gpu = gpu();
    for (format, texel) in [
        (Format::R8_UNORM, 1),
        (Format::R5G6B5_UNORM_PACK16, 2),
        (Format::B8G8R8A8_SRGB, 4),
        (Format::R32G32B32A32_UINT, 16),
        (Format::D16_UNORM, 2),
    ] {
        for [width, height] in [[1, 1], [37, 5], [3, 129], [1025, 513]] {
            let image = gpu.image(&ImageDesc::new(format, [width, height])).unwrap();
            let bytes = noise((width * height * texel) as usize);
            assert!(gpu.read(&image).unwrap() == vec![0; bytes.len()]);
            gpu.write(&image, &bytes).unwrap();
            assert!(
                gpu.read(&image).unwrap() == bytes,
                "{format:?} {width} x {height}"
            );
        }
    }
}

#[test]
fn a_write_changes_only_its_level_layers_and_rectangle() {
    let gpu = gpu();
    let plain = ImageDesc::new(Format::R8_UINT, [4, 4])
        .levels(2)
        .fill([9, 0, 0, 0]);
    for desc in [plain.clone().layers(4), plain.slices(8)] {
        let image = gpu.image(&desc).unwrap();
        gpu.write(
            image.level(1).layers(1..3).rect([1, 0, 1, 2]),
            &[1u8, 2, 3, 4],
        )
        .unwrap();
        let level = [[9; 4], [9, 1, 9, 2], [9, 3, 9, 4], [9; 4]];
        assert_eq!(gpu.read(image.level(1)).unwrap(), level.as_flattened());
        assert_eq!(gpu.read(image.level(1).layer(2)).unwrap(), level[2]);
        assert!(gpu.read(&image).unwrap().iter().all(|&texel| texel == 9));
    }
}

#[test]
fn depth_and_stencil_are_written_and_read_apart() {
    let gpu = gpu();
    let desc = ImageDesc::new(Format::D32_SFLOAT_S8_UINT, [3, 1]);
    let image = gpu.image(&desc.fill(Clear::DepthStencil(0.25, 7))).unwrap();
    assert_eq!(gpu.read(image.level(0).stencil()).unwrap(), [7; 3]);
    gpu.write(image.level(0).stencil(), &[1u8, 2, 3]).unwrap();
    assert_eq!(gpu.read(image.level(0).stencil()).unwrap(), [1, 2, 3]);
    assert_eq!(
        gpu.read(&image).unwrap(),
        bytemuck::cast_slice::<f32, u8>(&[0.25; 3])
    );
}

#[test]
fn a_compressed_texture_is_written_in_blocks_and_sampled() {
    let gpu = gpu();
    let desc = ImageDesc::new(Format::BC1_RGB_UNORM_BLOCK, [6, 4])
        .levels(2)
        .name("bricks");
    let image = gpu.image(&desc).unwrap();
    assert_eq!(gpu.read(image.level(1)).unwrap(), [0; 8]);
    // Each block: two RGB565 end points, then indices that all pick the first.
    gpu.write(&image, &[[0xF800u16, 0, 0, 0], [0x001F, 0, 0, 0]])
        .unwrap();
    let texel = drawn(&gpu, [1, 1], |pass| {
        pass.program(&covering(&gpu, shader!("gpu/texture.frag")));
        pass.bind("picture", &image)?;
        pass.push(&[1.0f32, 0.5])?;
        cover(pass)
    });
    assert_eq!(texel, [0, 0, 255, 255]);
    let cut = gpu.read(image.level(0).rect([1, 0, 3, 4]));
    assert_refused(cut, ErrorKind::InvalidValue, &["bricks", "blocks"]);
}

#[test]
fn buffers_start_as_zeros_and_take_writes_at_any_offset() {
    let gpu = gpu();
    let buffer = gpu.buffer("odd", 7).unwrap();
    gpu.write(buffer.slice(1..=3), &[5u8, 6, 7]).unwrap();
    assert_eq!(gpu.read(&buffer).unwrap(), [0, 5, 6, 7, 0, 0, 0]);
    assert_eq!(gpu.read(buffer.slice(3..)).unwrap(), [7, 0, 0, 0]);
    let large = noise(5 << 20);
    assert!(
        gpu.read(&gpu.buffer_with("large", &large).unwrap())
            .unwrap()
            == large
    );
}

#[test]
fn reads_and_writes_take_their_place_in_the_frame() {
    let gpu = gpu();
    let buffer = gpu.buffer("steps", 1).unwrap();
    let mut frame = gpu.frame().unwrap();
    let reads = [1u8, 2].map(|value| {
        frame.write(&buffer, &[value]).unwrap();
        frame.read(&buffer).unwrap()
    });
    assert_refused(reads[0].wait(), ErrorKind::OutOfOrder, &["submit"]);
    assert!(!reads[0].is_done().unwrap());
    let submission = frame.submit().unwrap();
    assert_eq!(
        reads.each_ref().map(|read| read.wait().unwrap()),
        [[1], [2]]
    );
    assert!(gpu.is_done(submission).unwrap());

    gpu.frame().unwrap().write(&buffer, &[3u8]).unwrap();
    assert_eq!(
        gpu.read(&buffer).unwrap(),
        [2],
        "a dropped frame changes nothing"
    );
}

#[test]
fn handles_drop_in_every_order_while_their_frame_is_in_flight() {
    for seed in 0..8 {
        let gpu = Gpu::new(&GpuDesc::default().validate(true)).unwrap();
        let _silence = Silence(gpu.validation());
        let source = gpu.image(&ImageDesc::new(RGBA, [1, 1]).fill(RED)).unwrap();
        let (target, sampler) = (
            canvas(&gpu, [512, 512]),
            gpu.sampler(&Default::default()).unwrap(),
        );
        let program = covering(&gpu, shader!("gpu/texture.frag"));
        let mut frame = gpu.frame().unwrap();
        let mut pass = frame.pass(&PassDesc::new("p").color(&target)).unwrap();
        pass.program(&program);
        pass.bind("picture", (&source, &sampler)).unwrap();
        pass.push(&[0.5f32; 2]).unwrap();
        cover(&mut pass).unwrap();
        pass.end();
        let read = frame.read(target.level(0).rect([511, 511, 1, 1])).unwrap();

        let mut handles: Vec<Box<dyn Send>> =
            vec![Box::new(gpu), Box::new(source), Box::new(target)];
        handles.extend([Box::new(sampler) as _, Box::new(program) as _]);
        fastrand::Rng::with_seed(seed).shuffle(&mut handles);
        handles.truncate(seed as usize % 6);
        frame.submit().unwrap();
        std::thread::spawn(|| drop(handles)).join().unwrap();
        assert_eq!(read.wait().unwrap(), [255, 0, 0, 255]);
    }
}

#[test]
fn bad_resources_are_refused_by_name_and_the_device_goes_on() {
    use ErrorKind::*;
    let gpu = gpu();
    let bad = || ImageDesc::new(RGBA, [8, 8]).name("bad");
    for (desc, kind, word) in [
        (
            ImageDesc::new(RGBA, [0, 8]).name("bad"),
            InvalidValue,
            "0 x 8",
        ),
        (
            ImageDesc::new(RGBA, [1 << 20, 1]).name("bad"),
            DeviceLimit,
            "1048576",
        ),
        (
            ImageDesc::new(Format::UNDEFINED, [1, 1]).name("bad"),
            UnsupportedFormat,
            "UNDEFINED",
        ),
        (
            ImageDesc::new(Format::R64G64B64_SFLOAT, [1, 1]).name("bad"),
            UnsupportedFormat,
            "R64G64B64",
        ),
        (bad().levels(5), InvalidValue, "1 to 4"),
        (bad().layers(u32::MAX), DeviceLimit, "layer count"),
        (bad().samples(64), UnsupportedSamples, "[1, 4]"),
        (bad().fill([1, 2, 3, 4]), FormatMismatch, "four floats"),
    ] {
        assert_refused(gpu.image(&desc), kind, &["image \"bad\"", word]);
    }
    assert_refused(gpu.buffer("bad", 0), InvalidValue, &["buffer \"bad\""]);
    assert_refused(gpu.buffer("bad", u64::MAX), OverBudget, &["raise"]);
    let sharp = SamplerDesc::default().name("bad").anisotropy(1000);
    assert_refused(
        gpu.sampler(&sharp),
        DeviceLimit,
        &["sampler \"bad\"", "1000"],
    );

    let (image, buffer) = (canvas(&gpu, [2, 2]), gpu.buffer("small", 4).unwrap());
    assert_refused(
        gpu.write(&image, &[0u8; 15]),
        SizeMismatch,
        &["15", "16", "canvas"],
    );
    assert_refused(gpu.read(image.layer(1)), OutOfRange, &["layer 1", "canvas"]);
    assert_refused(
        gpu.read(image.level(0).rect([1, 1, 2, 1])),
        OutOfRange,
        &["2 x 2"],
    );
    assert_refused(
        gpu.read(image.level(0).stencil()),
        FormatMismatch,
        &["stencil"],
    );
    assert_refused(gpu.read(buffer.slice(2..5)), OutOfRange, &["2..5", "small"]);
    let samples = gpu.image(&bad().samples(4)).unwrap();
    assert_refused(gpu.read(&samples), WrongUsage, &["resolve"]);
    assert_refused(support::gpu().read(&image), ForeignHandle, &["canvas"]);
    assert_eq!(gpu.read(&image).unwrap(), [0; 16]);
}

#[test]
fn a_missing_format_is_answered_with_one_that_works() {
    if driver() == Driver::SwiftShader {
        let packed = gpu().image(&ImageDesc::new(Format::D24_UNORM_S8_UINT, [1, 1]));
        assert_refused(
            packed,
            ErrorKind::UnsupportedFormat,
            &["such as D32_SFLOAT_S8_UINT"],
        );
    }
    let absent = gpu().image(&ImageDesc::new(Format::D16_UNORM_S8_UINT, [1, 1]));
    assert_refused(
        absent,
        ErrorKind::UnsupportedFormat,
        &["_S8_UINT; choose", "such as D"],
    );
}

#[test]
fn dropped_images_make_room_in_the_budget_at_once() {
    let gpu = gpu_with(GpuDesc::default().memory_budget(7 << 20));
    let four_megabytes = ImageDesc::new(RGBA, [1024, 1024]);
    for _ in 0..4 {
        let _held = gpu.image(&four_megabytes).unwrap();
        assert_refused(
            gpu.image(&four_megabytes),
            ErrorKind::OverBudget,
            &["7 MiB"],
        );
    }
}
