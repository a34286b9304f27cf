use vk::ImageAspectFlags as Aspect;

use super::*;
use crate::ErrorKind::*;
use crate::pass::plan::tests::assert_error;
use crate::shader::reflect::{Binding, BindingKind};
use crate::{Compare, Features, Format, ImageDesc};

const FLAT: ImageType = ImageType {
    dimension: Dimension::D2,
    arrayed: false,
    multisampled: false,
    depth_compare: false,
    scalar: Scalar::Float,
};
const SHADOW: ImageType = ImageType {
    depth_compare: true,
    ..FLAT
};
const ARRAY: ImageType = shaped(Dimension::D2, true);

const fn shaped(dimension: Dimension, arrayed: bool) -> ImageType {
    ImageType {
        dimension,
        arrayed,
        ..FLAT
    }
}

fn of(format: Format) -> ImageDesc {
    ImageDesc::new(format, [4, 4]).name("map")
}

fn rgba(change: fn(ImageDesc) -> ImageDesc) -> Image {
    Image::imaginary(&change(of(Format::R8G8B8A8_UNORM)))
}

fn view<'a>(wanted: ImageType, part: impl Into<Subresource<'a>>) -> Result<ViewKey> {
    view_for(&DeviceInfo::minimal(Features::ALL), wanted, part.into())
}

fn slot(image: Option<ImageType>) -> Slot {
    Slot {
        binding: Binding {
            name: "albedo".to_owned(),
            set: 1,
            binding: 2,
            count: 1,
            kind: BindingKind::CombinedImageSampler,
            block: None,
            image,
            writable: false,
        },
        stages: vk::ShaderStageFlags::FRAGMENT,
        first: 0,
        alias: None,
    }
}

#[test]
fn an_error_names_the_binding() {
    let (device, image) = (DeviceInfo::minimal(Features::ALL), rgba(ImageDesc::cube));
    for (wanted, words) in [(None, "takes no image"), (Some(FLAT), "\"map\"")] {
        let key = sampled_view(
            &device,
            &slot(wanted),
            (&image).into(),
            &Rendering::default(),
        );
        assert_error(
            key,
            ShaderMismatch,
            &["\"albedo\" (set 1, binding 2)", words],
        );
    }
}

#[test]
fn a_renderbuffer_is_not_sampled() {
    let image = rgba(ImageDesc::renderbuffer);
    assert_error(view(FLAT, &image), WrongUsage, &["\"map\"", "renderbuffer"]);
}

#[test]
fn multisampled_samplers_go_with_multisampled_images_and_only_with_those() {
    let wanted = ImageType {
        multisampled: true,
        ..FLAT
    };
    let (many, one) = (rgba(|desc| desc.samples(4)), rgba(|desc| desc));
    view(wanted, &many).unwrap();
    for (wanted, image, words) in [(FLAT, &many, "count of 4"), (wanted, &one, "count of 1")] {
        assert_error(
            view(wanted, image),
            ShaderMismatch,
            &["\"map\"", words, "sampler2DMS"],
        );
    }
}

#[test]
fn the_type_of_the_sampler_suits_the_format_and_chooses_depth_or_stencil() {
    let [uint, int] = [Scalar::Uint, Scalar::Int].map(|scalar| ImageType { scalar, ..FLAT });
    let (color, depth, stencil) = (
        Some(Aspect::COLOR),
        Some(Aspect::DEPTH),
        Some(Aspect::STENCIL),
    );
    let samplers = [
        (FLAT, "float"),
        (SHADOW, "shadow float"),
        (uint, "uint"),
        (int, "int"),
    ];
    for (format, aspects) in [
        (Format::R8_SRGB, [color, None, None, None]),
        (Format::R8_UINT, [None, None, color, None]),
        (Format::R8_SINT, [None, None, None, color]),
        (Format::D16_UNORM, [depth, depth, None, None]),
        (Format::S8_UINT, [None, None, stencil, None]),
        (Format::D24_UNORM_S8_UINT, [depth, depth, stencil, None]),
    ] {
        for ((wanted, name), aspect) in samplers.into_iter().zip(aspects) {
            let key = view(wanted, &Image::imaginary(&of(format)));
            let words = format!("\"map\" is {format:?}, which a {name} sampler");
            match aspect {
                Some(aspect) => assert_eq!(key.unwrap().aspect, aspect),
                None => assert_error(key, ShaderMismatch, &[&words]),
            }
        }
    }
}

#[test]
fn the_view_is_of_the_kind_that_the_shader_declares() {
    let cubes = rgba(|desc| desc.cube().layers(12).levels(3));
    let volume = rgba(|desc| desc.slices(4).levels(3));
    let [cube, cube_array] = [false, true].map(|arrayed| shaped(Dimension::Cube, arrayed));
    let solid = shaped(Dimension::D3, false);
    for (wanted, part, expected) in [
        (FLAT, cubes.layer(7), (View::TYPE_2D, 0, 3, 7, 1)),
        (
            ARRAY,
            cubes.level(1).layer(7),
            (View::TYPE_2D_ARRAY, 1, 1, 7, 1),
        ),
        (ARRAY, (&cubes).into(), (View::TYPE_2D_ARRAY, 0, 3, 0, 12)),
        (cube, cubes.layers(6..12), (View::CUBE, 0, 3, 6, 6)),
        (cube_array, cubes.level(2), (View::CUBE_ARRAY, 2, 1, 0, 12)),
        (solid, volume.level(1), (View::TYPE_3D, 1, 1, 0, 1)),
    ] {
        let key = view(wanted, part).unwrap();
        assert_eq!(
            (key.kind, key.level, key.levels, key.layer, key.layers),
            expected
        );
    }
    let array = rgba(|desc| desc.layers(6));
    for (wanted, part, kind, layers) in [
        (FLAT, array.level(0), "2d", "0..6"),
        (FLAT, volume.layer(1), "2d", "1..2"),
        (ARRAY, volume.level(0), "2d array", "0..4"),
        (cube, array.level(0), "cube", "0..6"),
        (cube, cubes.level(0), "cube", "0..12"),
        (cube_array, cubes.layers(0..8), "cube array", "0..8"),
        (solid, array.level(0), "3d", "0..6"),
        (solid, volume.layers(0..2), "3d", "0..2"),
    ] {
        let words = format!("a {kind} texture, which layers {layers} of image \"map\"");
        assert_error(view(wanted, part), ShaderMismatch, &[&words]);
    }
}

#[test]
fn what_is_sampled_lies_within_the_image() {
    let array = rgba(|desc| desc.layers(3));
    assert_error(
        view(ARRAY, array.level(1)),
        OutOfRange,
        &["level 1", "1 level"],
    );
    assert_error(
        view(ARRAY, array.layers(2..4)),
        OutOfRange,
        &["layers 2..4", "3 layers"],
    );
}

#[test]
fn an_opaque_image_is_sampled_through_a_swizzle() {
    let image = rgba(ImageDesc::opaque);
    assert!(view(FLAT, &image).unwrap().alpha_is_one);
    let key = view_for(&DeviceInfo::minimal(Features::NONE), FLAT, (&image).into());
    assert_error(
        key,
        MissingFeature(Feature::Swizzle),
        &["opaque image \"map\""],
    );
}

#[test]
fn a_pass_samples_no_level_and_layer_that_it_draws_into() {
    let sample = |wanted, part: Subresource<'_>, drawn: Subresource<'_>| {
        check_feedback(part.image, view(wanted, part)?, [drawn.own_span()?].iter())
    };
    let [array, twin] = [(); 2].map(|()| rgba(|desc| desc.layers(5).levels(3)));
    let drawn = array.level(1).layers(2..4);
    for part in [
        array.level(0),
        array.level(2),
        array.layers(0..2),
        array.layer(4),
        twin.level(1),
    ] {
        sample(ARRAY, part, drawn).unwrap();
    }
    for part in [
        (&array).into(),
        array.level(1),
        array.layer(3),
        array.layers(0..3),
    ] {
        let words = ["level 1, layer 2 of image \"map\""];
        assert_error(sample(ARRAY, part, drawn), Feedback, &words);
    }
    let (volume, solid) = (
        rgba(|desc| desc.slices(4).levels(2)),
        shaped(Dimension::D3, false),
    );
    sample(solid, volume.level(1), volume.layer(3)).unwrap();
    assert_error(
        sample(solid, volume.level(0), volume.layer(3)),
        Feedback,
        &["layer 3"],
    );
}

#[test]
fn a_sampler_compares_for_shadows_only_and_filters_only_what_the_device_can() {
    // An imaginary image has no format features, so it cannot be filtered.
    let image = Image::imaginary(&of(Format::D16_UNORM));
    let check = |wanted, sampler: &SamplerDesc| {
        check_sampler(&slot(Some(wanted)), &image, view(wanted, &image)?, sampler)
    };
    let (linear, nearest) = (
        SamplerDesc::default(),
        SamplerDesc::default().filter(Filter::Nearest),
    );
    let comparing = linear.clone().compare(Compare::Less);
    check(FLAT, &nearest).unwrap();
    check(SHADOW, &comparing).unwrap();
    for (wanted, sampler, kind, words) in [
        (SHADOW, &nearest, ShaderMismatch, "has a `compare`"),
        (FLAT, &comparing, ShaderMismatch, "has no `compare`"),
        (
            FLAT,
            &linear,
            UnsupportedFormat,
            "D16_UNORM; use Filter::Nearest",
        ),
    ] {
        assert_error(
            check(wanted, sampler),
            kind,
            &["\"albedo\"", "\"map\"", words],
        );
    }
}
