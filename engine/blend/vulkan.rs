//! Blend state as Vulkan takes it.

use ash::vk;

use super::key::check_count;
use super::target::check_advanced_alpha;
use super::{Blend, BlendKey, BlendState, Equation, LogicOp, MAX_ATTACHMENTS};
use crate::base::Result;

/// The Vulkan structures for a blend state, for those who build their own pipelines.
///
/// The blend constant is left at zero, to be set as dynamic state. Alpha-to-coverage and
/// alpha-to-one belong in `VkPipelineMultisampleStateCreateInfo`. Advanced modes rely on the
/// extension's defaults: premultiplied colours and uncorrelated overlap.
///
/// ```
/// use scumble::{Blend, VulkanBlend, vk};
///
/// let blend = VulkanBlend::new(&Blend::ALPHA.into(), 2)?;
/// assert_eq!(blend.attachments()[1].src_color_blend_factor, vk::BlendFactor::SRC_ALPHA);
/// let info = blend.create_info();
/// let pipeline = vk::GraphicsPipelineCreateInfo::default().color_blend_state(&info);
/// # Ok::<(), scumble::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct VulkanBlend {
    attachments: [vk::PipelineColorBlendAttachmentState; MAX_ATTACHMENTS],
    count: usize,
    logic_op: Option<LogicOp>,
}

impl VulkanBlend {
    /// Maps a state as it is written. Converting a [`BlendKey`] instead gives the canonical state,
    /// checked against the attachments' formats.
    pub fn new(state: &BlendState, attachments: usize) -> Result<Self> {
        check_count(state, attachments)?;
        for (slot, blend) in state.targets().into_iter().take(attachments).enumerate() {
            check_advanced_alpha(blend).map_err(|e| e.within(format_args!("color {slot}")))?;
        }
        Ok(Self::map(state, attachments))
    }

    /// One entry for each colour attachment.
    pub fn attachments(&self) -> &[vk::PipelineColorBlendAttachmentState] {
        &self.attachments[..self.count]
    }

    /// The pipeline's colour blend state.
    pub fn create_info(&self) -> vk::PipelineColorBlendStateCreateInfo<'_> {
        vk::PipelineColorBlendStateCreateInfo::default()
            .logic_op_enable(self.logic_op.is_some())
            .logic_op(self.logic_op.unwrap_or(LogicOp::Copy).into())
            .attachments(self.attachments())
    }

    fn map(state: &BlendState, count: usize) -> Self {
        let blends: [Blend; MAX_ATTACHMENTS] = state.targets();
        let mut enabled = blends[..count].iter().filter(|blend| blend.is_enabled());
        // Most devices want one advanced op in every entry, even in those that are switched off.
        let advanced: Option<&Blend> = enabled.find(|b| b.advanced_mode().is_some());
        let attachments = blends.map(|blend| match advanced {
            Some(advanced) if !blend.is_enabled() => {
                entry(advanced.with_enabled(false).with_write(blend.write()))
            }
            _ => entry(blend),
        });
        Self {
            attachments,
            count,
            logic_op: state.logic_op(),
        }
    }
}

impl From<&BlendKey> for VulkanBlend {
    fn from(key: &BlendKey) -> Self {
        Self::map(&key.state(), key.attachments())
    }
}

fn entry(blend: Blend) -> vk::PipelineColorBlendAttachmentState {
    let (color, alpha): (Equation, Equation) = (blend.color(), blend.alpha());
    let advanced: Option<vk::BlendOp> = blend.advanced_mode().map(Into::into);
    vk::PipelineColorBlendAttachmentState {
        blend_enable: blend.is_enabled().into(),
        src_color_blend_factor: color.src.into(),
        dst_color_blend_factor: color.dst.into(),
        color_blend_op: advanced.unwrap_or(color.op.into()),
        src_alpha_blend_factor: alpha.src.into(),
        dst_alpha_blend_factor: alpha.dst.into(),
        alpha_blend_op: advanced.unwrap_or(alpha.op.into()),
        color_write_mask: blend.write().into(),
    }
}
