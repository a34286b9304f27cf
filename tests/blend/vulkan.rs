//! The mapping onto Vulkan's structures.

use scumble::{ErrorKind, VulkanBlend, vk};

use crate::{RGBA8, state, try_key};

/// The fields of each entry in the order of the C struct, as Vulkan's numbers.
fn numbers(blend: &VulkanBlend) -> Vec<[i32; 8]> {
    let fields = |entry: &vk::PipelineColorBlendAttachmentState| {
        [
            entry.blend_enable as i32,
            entry.src_color_blend_factor.as_raw(),
            entry.dst_color_blend_factor.as_raw(),
            entry.color_blend_op.as_raw(),
            entry.src_alpha_blend_factor.as_raw(),
            entry.dst_alpha_blend_factor.as_raw(),
            entry.alpha_blend_op.as_raw(),
            entry.color_write_mask.as_raw() as i32,
        ]
    };
    blend.attachments().iter().map(fields).collect()
}

#[test]
fn a_state_maps_as_written_with_one_entry_for_each_attachment() {
    let text = "0: SrcAlpha DstColor Min, Src1Alpha SrcColor Subtract write=RB; 1: off additive";
    let blend = VulkanBlend::new(&state(text), 3).unwrap();
    let expected = [
        [1, 6, 4, 3, 17, 2, 1, 5],
        [0, 1, 1, 0, 1, 1, 0, 15],
        [0, 1, 0, 0, 1, 0, 0, 15],
    ];
    assert_eq!(numbers(&blend), expected);
    let info = blend.create_info();
    assert_eq!(
        (info.attachment_count, info.p_attachments),
        (3, blend.attachments().as_ptr())
    );
    assert_eq!(info.logic_op_enable, vk::FALSE);
}

#[test]
fn a_key_leaves_no_second_source_in_an_entry_that_does_not_use_it() {
    let key = try_key("0: off Src1Color One; 1: Src1Color One Max", &[RGBA8; 2]).unwrap();
    assert_eq!(
        numbers(&(&key).into()),
        [[0, 1, 0, 0, 1, 0, 0, 15], [1, 1, 1, 4, 1, 1, 4, 15]]
    );
}

#[test]
fn a_logic_op_is_set_for_the_pipeline() {
    let blend = VulkanBlend::new(&state("logic nand"), 1).unwrap();
    let info = blend.create_info();
    assert_eq!(
        (info.logic_op_enable, info.logic_op),
        (vk::TRUE, vk::LogicOp::NAND)
    );
}

#[test]
fn an_advanced_op_is_in_both_ops_of_every_entry() {
    let key = try_key("0: write=R; 1: advanced overlay", &[RGBA8; 2]).unwrap();
    let op = vk::BlendOp::OVERLAY_EXT.as_raw();
    assert_eq!(
        numbers(&(&key).into()),
        [[0, 1, 7, op, 1, 7, op, 1], [1, 1, 7, op, 1, 7, op, 15]]
    );
}

#[test]
fn what_vulkan_cannot_hold_is_refused() {
    let kind = |text, count| VulkanBlend::new(&state(text), count).unwrap_err().kind();
    assert_eq!(kind("off", 9), ErrorKind::AttachmentCount);
    assert_eq!(kind("2: off", 2), ErrorKind::AttachmentCount);
    assert_eq!(kind("advanced hue, One One", 1), ErrorKind::InvalidBlend);
}
