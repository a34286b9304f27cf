//! The rules that an image meets before it can be an attachment.

use super::*;

#[track_caller]
fn invalid(desc: ImageDesc, words: &str) {
    assert_error(desc.check(), InvalidValue, &[words]);
}

fn square() -> ImageDesc {
    ImageDesc::new(RGBA, [4, 4])
}

#[test]
fn a_format_must_be_known() {
    for format in [Format::UNDEFINED, Format::ASTC_4X4_UNORM_BLOCK] {
        let checked = ImageDesc::new(format, [4, 4]).check();
        assert_error(checked, UnsupportedFormat, &[&format!("{format:?}")]);
    }
}

#[test]
fn no_size_is_zero() {
    invalid(ImageDesc::new(RGBA, [0, 4]), "empty (0 x 4, 1 deep)");
    invalid(ImageDesc::new(RGBA, [4, 0]), "empty (4 x 0, 1 deep)");
    invalid(square().layers(0), "empty (4 x 4, 0 deep)");
    invalid(square().slices(0), "empty (4 x 4, 0 deep)");
}

#[test]
fn levels_go_down_to_one_texel_of_the_longest_side() {
    let odd = || ImageDesc::new(RGBA, [2, 15]);
    odd().levels(4).check().unwrap();
    odd().slices(16).levels(5).check().unwrap();
    invalid(odd().levels(0), "0 levels do not fit 2 x 15");
    invalid(
        odd().layers(16).levels(5),
        "5 levels do not fit 2 x 15, which has room for 1 to 4",
    );
}

#[test]
fn samples_are_a_power_of_two_up_to_64() {
    square().samples(64).check().unwrap();
    for samples in [0, 6, 128] {
        invalid(
            square().samples(samples),
            &format!("{samples} is no sample count"),
        );
    }
}

#[test]
fn a_3d_image_is_no_array_and_no_cube_map() {
    invalid(square().slices(2).layers(2), "a 3D image cannot");
    invalid(square().slices(6).cube(), "a 3D image cannot");
}

#[test]
fn a_cube_map_is_square_with_six_layers_for_each_cube() {
    square().cube().layers(12).check().unwrap();
    invalid(color("wide").cube(), "not 8 x 4 with 6");
    invalid(square().cube().layers(8), "not 4 x 4 with 8");
}

#[test]
fn multisampled_images_and_renderbuffers_are_flat_with_one_level() {
    for base in [square().samples(4), square().renderbuffer()] {
        base.clone().layers(3).check().unwrap();
        for desc in [base.clone().levels(2), base.clone().cube(), base.slices(2)] {
            invalid(desc, "2D or a 2D array, with one level");
        }
    }
}

#[test]
fn opaque_and_fill_suit_the_format() {
    let blocks = ImageDesc::new(Format::BC1_RGB_UNORM_BLOCK, [4, 4]);
    for (desc, words) in [
        (depth("a").opaque(), "D16_UNORM has no colour"),
        (blocks.fill(BLACK), "BC1_RGB_UNORM_BLOCK is compressed"),
        (depth("a").fill(BLACK), "D16_UNORM is cleared with a depth"),
    ] {
        assert_error(desc.check(), FormatMismatch, &[words]);
    }
}

#[test]
fn a_slice_is_drawn_or_resolved_into_only_with_its_feature() {
    let device = DeviceInfo::minimal(Features::ALL.without(Feature::SliceRendering));
    let fog = without(
        vk::ImageUsageFlags::COLOR_ATTACHMENT,
        color("fog").slices(2),
    );
    let samples = made(color("samples").samples(4));
    for desc in [pass().color(&fog), resolving(&samples, &fog)] {
        let kind = MissingFeature(Feature::SliceRendering);
        let words = ["color 0", "\"fog\"", "imageView2DOn3DImage"];
        assert_error(Plan::new(&desc, &device, 0), kind, &words);
    }
}
