use std::sync::Arc;

use super::*;
use crate::ErrorKind::{self, *};
use crate::{Clear, Feature, Features, ImageDesc};

mod images;

const RGBA: Format = Format::R8G8B8A8_UNORM;
const BLACK: [f32; 4] = [0.0; 4];

fn color(name: &str) -> ImageDesc {
    ImageDesc::new(RGBA, [8, 4]).name(name)
}

fn depth(name: &str) -> ImageDesc {
    ImageDesc::new(Format::D16_UNORM, [8, 4]).name(name)
}

fn made(desc: ImageDesc) -> Image {
    Image::imaginary(&desc)
}

fn without(usage: vk::ImageUsageFlags, desc: ImageDesc) -> Image {
    let mut image = made(desc);
    Arc::get_mut(&mut image.0).unwrap().usage &= !usage;
    image
}

fn pass<'a>() -> PassDesc<'a> {
    PassDesc::new("main")
}

fn plan(desc: PassDesc<'_>) -> Result<Plan> {
    Plan::new(&desc, &DeviceInfo::minimal(Features::ALL), 0)
}

#[track_caller]
pub(in crate::pass) fn assert_error<T>(result: Result<T>, kind: ErrorKind, words: &[&str]) {
    let error = result.err().expect("it was accepted");
    assert_eq!(error.kind(), kind, "{error}");
    for word in words {
        assert!(error.message().contains(word), "no {word:?} in: {error}");
    }
}

#[track_caller]
fn refused(desc: PassDesc<'_>, kind: ErrorKind, words: &[&str]) {
    assert_error(plan(desc), kind, &[&["pass \"main\""], words].concat());
}

fn resolving<'a>(
    from: impl Into<Subresource<'a>>,
    into: impl Into<Subresource<'a>>,
) -> PassDesc<'a> {
    pass().color(Attachment::new(from).resolve(into))
}

#[test]
fn a_plan_has_the_size_layers_samples_and_formats_of_its_attachments() {
    let eyes = made(ImageDesc::new(RGBA, [17, 9]).levels(2).layers(5).opaque());
    let near = made(depth("near").layers(3).samples(4));
    let desc = pass().color(eyes.level(1).layer(2)).depth(&near);
    let plan = plan(desc.samples(4).views(3)).unwrap();
    assert_eq!((plan.size, plan.layers), ([8, 4], 3));
    assert_eq!((plan.targets.samples, plan.targets.view_mask), (4, 0b111));
    assert_eq!(
        plan.targets.colors[..],
        [BlendTarget::new(RGBA).opaque(true)]
    );
    assert_eq!(plan.targets.depth, Format::D16_UNORM);
    let slots = plan
        .slots
        .iter()
        .map(|s| (s.role, s.target.range(), s.is_pooled));
    let expected = [(Role::Color(0), 2..5, true), (Role::Depth, 0..3, false)];
    assert_eq!(slots.collect::<Vec<_>>(), expected);
}

#[test]
fn a_pass_has_from_one_attachment_to_as_many_as_the_device_allows() {
    refused(pass(), AttachmentCount, &["no attachments"]);
    let image = made(color("a").layers(9));
    let with = |count| (0..count).fold(pass(), |desc, layer| desc.color(image.layer(layer)));
    plan(with(4)).unwrap();
    refused(
        with(5),
        AttachmentCount,
        &["5 colour", "the 4", "\"minimal\""],
    );
    let mut roomy = DeviceInfo::minimal(Features::ALL);
    roomy.limits.max_color_attachments = 16;
    Plan::new(&with(8), &roomy, 0).unwrap();
    assert_error(
        Plan::new(&with(9), &roomy, 0),
        AttachmentCount,
        &["9 colour", "the 8"],
    );
}

#[test]
fn a_pass_fits_the_largest_framebuffer_at_the_level_that_it_uses() {
    for (size, text) in [([4097, 2], "4097 x 2"), ([2, 4097], "2 x 4097")] {
        let image = made(ImageDesc::new(RGBA, size).levels(2));
        refused(
            pass().color(&image),
            DeviceLimit,
            &[text, "4096 x 4096", "\"minimal\""],
        );
        plan(pass().color(image.level(1))).unwrap();
    }
}

#[test]
fn layers_run_from_1_to_the_limit() {
    let image = made(color("a").layers(300));
    let with = |layers| pass().color(&image).layers(layers);
    plan(with(256)).unwrap();
    refused(with(0), InvalidValue, &["0 layers"]);
    refused(with(257), DeviceLimit, &["257 layers", "the 256"]);
}

#[test]
fn views_need_the_feature_stay_within_the_limit_and_exclude_layers() {
    let image = made(color("a").layers(8));
    let with = |views| pass().color(&image).views(views);
    plan(with(6)).unwrap();
    refused(with(7), DeviceLimit, &["7 views", "the 6", "\"minimal\""]);
    refused(with(u32::MAX), DeviceLimit, &["4294967295 views"]);
    refused(with(2).layers(2), Multiview, &["both views and layers"]);
    let bare = |views| Plan::new(&with(views), &DeviceInfo::minimal(Features::NONE), 0);
    assert_error(
        bare(2),
        MissingFeature(Feature::Multiview),
        &["multiview", "\"minimal\""],
    );
    for views in [0, 1] {
        assert_eq!(bare(views).unwrap().targets.view_mask, 0);
    }
}

#[test]
fn views_are_drawn_and_resolved_into_2d_arrays_only() {
    let square = ImageDesc::new(RGBA, [4, 4]).name("odd");
    let samples = made(square.clone().layers(2).samples(4).name("samples"));
    let cubes = square.clone().cube().layers(12);
    for image in [
        square.clone(),
        square.clone().cube(),
        cubes,
        square.slices(4),
    ]
    .map(made)
    {
        refused(
            pass().color(&image).views(2),
            Multiview,
            &["color 0", "\"odd\"", "2D arrays"],
        );
        refused(
            resolving(&samples, &image).views(2),
            Multiview,
            &["resolve", "\"odd\""],
        );
    }
}

#[test]
fn a_sample_count_is_a_power_of_two_up_to_64() {
    let image = made(color("a"));
    plan(pass().color(&image).samples(64)).unwrap();
    for samples in [0, 3, 128] {
        let words = [&*format!("{samples} is no sample count")];
        refused(pass().color(&image).samples(samples), InvalidValue, &words);
    }
}

#[test]
fn an_image_of_another_device_is_refused() {
    let (samples, mut theirs) = (made(color("a").samples(4)), made(color("theirs")));
    Arc::get_mut(&mut theirs.0).unwrap().device_id = 7;
    refused(
        pass().color(&theirs),
        ForeignHandle,
        &["color 0", "\"theirs\""],
    );
    refused(
        resolving(&samples, &theirs),
        ForeignHandle,
        &["resolve", "\"theirs\""],
    );
}

#[test]
fn an_attachment_needs_a_format_and_a_usage_that_can_be_drawn_into() {
    let blocks = made(ImageDesc::new(Format::BC7_UNORM_BLOCK, [8, 4]).name("blocks"));
    refused(
        pass().color(&blocks),
        UnsupportedFormat,
        &["\"blocks\"", "BC7_UNORM_BLOCK"],
    );
    let lent = without(vk::ImageUsageFlags::COLOR_ATTACHMENT, color("lent"));
    refused(
        pass().color(&lent),
        WrongUsage,
        &["\"lent\"", "attachment usage"],
    );
}

#[test]
fn colour_and_depth_formats_keep_to_their_places() {
    let (paint, near) = (made(color("paint")), made(depth("near")));
    let words = ["color 1", "\"near\" is D16_UNORM", "as depth"];
    refused(pass().color(&paint).color(&near), FormatMismatch, &words);
    let words = ["depth", "\"paint\" is R8G8B8A8_UNORM", "as a colour"];
    refused(pass().depth(&paint), FormatMismatch, &words);
}

#[test]
fn attachments_and_resolves_have_one_size_at_their_levels() {
    let samples = made(color("a").samples(4));
    let large = made(ImageDesc::new(RGBA, [17, 9]).levels(3).name("large"));
    plan(resolving(&samples, large.level(1))).unwrap();
    let words = ["resolve", "\"large\" is 17 x 9 at level 0", "8 x 4"];
    refused(resolving(&samples, &large), SizeMismatch, &words);
    let desc = pass().color(large.level(1)).color(large.level(2));
    refused(
        desc,
        SizeMismatch,
        &["color 1", "4 x 2 at level 2", "8 x 4"],
    );
}

#[test]
fn sample_counts_agree_unless_the_pool_makes_up_the_difference() {
    let (many, one) = (made(color("many").samples(4)), made(depth("one")));
    let desc = || pass().color(&many).depth(&one);
    plan(desc().samples(4)).unwrap();
    refused(
        desc(),
        SampleMismatch,
        &["depth", "\"one\" has a sample count of 1", "one of 4"],
    );
    for samples in [1, 2, 8] {
        let words = [
            "\"many\" has a sample count of 4",
            &format!("one of {samples}"),
        ];
        refused(desc().samples(samples), SampleMismatch, &words);
    }
}

#[test]
fn a_resolve_goes_from_many_samples_into_a_texture_with_one_and_the_same_format() {
    let [one, other] = ["one", "other"].map(|name| made(color(name)));
    let [many, more] = ["many", "more"].map(|name| made(color(name).samples(4)));
    let words = ["\"one\" has one sample", "attach image \"other\""];
    refused(resolving(&one, &other), SampleMismatch, &words);
    refused(resolving(&one, &other).samples(4), SampleMismatch, &words);
    refused(
        resolving(&many, &more),
        SampleMismatch,
        &["\"more\" has 4 samples"],
    );
    let hidden = made(color("hidden").renderbuffer());
    refused(
        resolving(&many, &hidden),
        WrongUsage,
        &["\"hidden\" is a renderbuffer"],
    );
    let srgb = made(ImageDesc::new(Format::R8G8B8A8_SRGB, [8, 4]).name("srgb"));
    let words = ["\"many\" is R8G8B8A8_UNORM", "\"srgb\" is R8G8B8A8_SRGB"];
    refused(resolving(&many, &srgb), FormatMismatch, &words);
}

#[test]
fn no_level_and_layer_is_used_twice() {
    let (array, samples) = (
        made(color("array").layers(4)),
        made(color("s").layers(4).samples(4)),
    );
    let two = |first, second| pass().color(array.layer(first)).color(array.layer(second));
    let words = ["color 1", "color 0 already uses", "\"array\""];
    plan(two(0, 2).views(2)).unwrap();
    refused(two(1, 1), Aliased, &words);
    refused(two(0, 1).views(2), Aliased, &words);
    refused(two(2, 1).layers(2), Aliased, &words);
    let second = Attachment::new(samples.layer(1)).resolve(&array);
    refused(resolving(&samples, &array).color(second), Aliased, &words);
    refused(
        pass().color(&array).color(second).samples(4),
        Aliased,
        &words,
    );
    refused(
        resolving(&samples, &array).color(&array).samples(4),
        Aliased,
        &words,
    );
}

#[test]
fn pooled_samples_are_not_kept_and_need_a_clear_or_contents_that_can_be_copied() {
    let pooled = |attachment: Attachment<'_>| plan(pass().color(attachment).samples(4));
    let plain = made(color("plain"));
    let kept = pooled(Attachment::new(&plain).keep_samples());
    assert_error(
        kept,
        WrongUsage,
        &["color 0", "\"plain\"", "multisampled image"],
    );
    for image in [
        made(color("sealed").renderbuffer()),
        without(vk::ImageUsageFlags::TRANSFER_SRC, color("sealed")),
    ] {
        assert_error(
            pooled((&image).into()),
            WrongUsage,
            &["\"sealed\"", "clear it"],
        );
        pooled(Attachment::new(&image).clear(BLACK)).unwrap();
    }
}

#[test]
fn samples_are_kept_unless_resolved_or_discarded_and_never_both() {
    let (samples, into) = (made(color("samples").samples(4)), made(color("into")));
    let hidden = made(color("hidden").renderbuffer());
    let plain = Attachment::new(&samples);
    for (attachment, is_kept) in [
        (plain, true),
        (plain.discard(), false),
        (plain.resolve(&into), false),
        (plain.resolve(&into).keep_samples(), true),
        (Attachment::new(&into), true),
        (Attachment::new(&hidden).clear(BLACK), false),
    ] {
        let plan = plan(pass().color(attachment).samples(4)).unwrap();
        assert_eq!(plan.slots[0].is_kept, is_kept, "{attachment:?}");
    }
    let both = pass().color(plain.keep_samples().discard());
    refused(both, InvalidValue, &["\"samples\"", "choose one"]);
}

#[test]
fn levels_layers_slices_and_views_lie_within_their_image() {
    let array = made(color("eyes").layers(4).levels(2));
    let cube = made(ImageDesc::new(RGBA, [4, 4]).cube().name("sky"));
    let volume = made(color("fog").slices(5).levels(2));
    for (part, words) in [
        (
            array.level(2),
            "level 2 does not fit image \"eyes\", which has 2 levels",
        ),
        (array.level(u32::MAX), "level 4294967295 does not fit"),
        (
            array.layer(4),
            "layer 4 does not fit image \"eyes\", which has 4 layers",
        ),
        (array.layer(u32::MAX), "layer 4294967295 does not fit"),
        (array.layers(2..2), "layers 2..2 of image \"eyes\" are none"),
        (
            cube.layer(6),
            "layer 6 does not fit image \"sky\", which has 6 layers",
        ),
        (
            volume.level(1).layer(2),
            "\"fog\", which has 2 slices at level 1",
        ),
    ] {
        refused(pass().color(part), OutOfRange, &["color 0", words]);
    }
    plan(pass().color(volume.layer(4))).unwrap();
    refused(
        pass().color(array.layer(2)).layers(3),
        OutOfRange,
        &["layers 2..5 do not fit"],
    );
    let samples = made(color("samples").layers(2).samples(4));
    let words = [
        "resolve",
        "views 3..5 do not fit image \"eyes\", which has 4 layers",
    ];
    refused(
        resolving(&samples, array.layer(3)).views(2),
        OutOfRange,
        &words,
    );
}

#[test]
fn a_run_of_layers_is_as_long_as_the_pass_is_deep() {
    let array = made(color("eyes").layers(4));
    let desc = || pass().color(array.layers(1..3));
    plan(desc().views(2)).unwrap();
    refused(
        desc(),
        SizeMismatch,
        &["layers 1..3 of image \"eyes\"", "1 layer;"],
    );
    refused(desc().views(3), SizeMismatch, &["layers 1..3", "3 views"]);
}

#[test]
fn a_clear_value_is_of_the_kind_and_within_the_range_of_its_format() {
    let clear = |format, value: Clear| {
        let image = made(ImageDesc::new(format, [1, 1]));
        let attachment = Attachment::new(&image).clear(value);
        match image.0.info.is_color() {
            true => plan(pass().color(attachment)),
            false => plan(pass().depth(attachment)),
        }
    };
    for (format, value, wanted) in [
        (
            RGBA,
            [1; 4].into(),
            "four floats, not Integer([1, 1, 1, 1])",
        ),
        (RGBA, 1.0.into(), "four floats, not DepthStencil(1.0, 0)"),
        (Format::R8_UINT, BLACK.into(), "four integers, not Float"),
        (
            Format::S8_UINT,
            [1; 4].into(),
            "a depth and a stencil value",
        ),
    ] {
        assert_error(
            clear(format, value),
            FormatMismatch,
            &[&format!("{format:?}"), wanted],
        );
    }
    for (format, least, most) in [
        (Format::R8_UINT, 0, 255),
        (Format::R16_SINT, -32768, 32767),
        (Format::R32_UINT, 0, 4_294_967_295),
    ] {
        // Channels that the format lacks take anything.
        let red = |red| clear(format, Clear::Integer([red, i64::MAX, i64::MIN, -1]));
        for (inside, outside) in [(least, least - 1), (most, most + 1)] {
            red(inside).unwrap();
            let words = format!("{outside} does not fit {format:?}, which holds {least} to {most}");
            assert_error(red(outside), InvalidValue, &["color 0", &words]);
        }
    }
    let alpha = clear(Format::A2B10G10R10_UINT_PACK32, [1023, 0, 0, 4].into());
    assert_error(alpha, InvalidValue, &["4 does not fit", "0 to 3"]);
    for depth in [-0.5, 1.5, f32::NAN] {
        let words = [&*format!("the depth {depth} is outside 0 to 1")];
        assert_error(
            clear(Format::D32_SFLOAT, depth.into()),
            InvalidValue,
            &words,
        );
    }
}
