//! Collecting what the validation layer says.

use std::ffi::c_void;
use std::sync::{Arc, Mutex};

use ash::vk;

use super::lock;

/// A program that errs on every frame must not also run out of memory.
const KEPT_MESSAGES: usize = 1000;

/// The warnings and errors of the validation layer. A clone outlives its [`Gpu`](crate::Gpu), so
/// it also shows what was said at shutdown, such as leaks.
#[derive(Clone, Debug, Default)]
pub struct ValidationLog(Arc<Mutex<Vec<String>>>);

impl ValidationLog {
    /// Removes and returns the messages so far, at most the first thousand.
    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut lock(&self.0))
    }

    /// Valid for as long as `self` or a clone of it lives.
    pub(super) fn messenger_info(&self) -> vk::DebugUtilsMessengerCreateInfoEXT<'static> {
        use vk::DebugUtilsMessageSeverityFlagsEXT as Severity;
        use vk::DebugUtilsMessageTypeFlagsEXT as Type;
        vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(Severity::WARNING | Severity::ERROR)
            .message_type(Type::VALIDATION | Type::PERFORMANCE)
            .pfn_user_callback(Some(collect))
            .user_data(Arc::as_ptr(&self.0).cast_mut().cast())
    }
}

unsafe extern "system" fn collect(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
    messages: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: Vulkan passes valid callback data, and `messages` is the pointer that
    // `messenger_info` made, whose log the instance keeps until it is destroyed.
    let (id, text, messages) = unsafe {
        (
            (*data).message_id_name_as_c_str().unwrap_or_default(),
            (*data).message_as_c_str().unwrap_or_default(),
            &*messages.cast::<Mutex<Vec<String>>>(),
        )
    };
    let message: String = format!("{}: {}", id.to_string_lossy(), text.to_string_lossy());
    log::error!(target: "scumble::validation", "{message}");
    let mut messages = lock(messages);
    if messages.len() < KEPT_MESSAGES {
        messages.push(message);
    }
    vk::FALSE
}
