//! A host in plain ash lends its device, an image and its command buffer, and Scumble draws a
//! galaxy between the host's own commands. Writes `embed.png` in the current folder.

mod host;

use std::sync::Arc;

use host::{Host, Result};
use scumble::vk::{ImageLayout as Layout, ImageUsageFlags as Usage};
use scumble::{
    Blend, Feature, Features, Format, Gpu, GpuDesc, HostDevice, HostFrame, Image, ImageDesc, Pass,
    PassDesc, Program, Recorded, Requirements, ash, vk,
};

const VERTEX: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/examples/embed.vert.spv"));
const FRAGMENT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/examples/embed.frag.spv"));
const VERSION: u32 = vk::API_VERSION_1_3;
const FORMAT: Format = Format::R8G8B8A8_SRGB;
const SIZE: [u32; 2] = [800, 450];
const STARS: u32 = 12_000;

fn main() -> Result<()> {
    let frames: u32 = std::env::var("SCUMBLE_FRAMES").map_or(Ok(1), |text| text.parse())?;
    let application = vk::ApplicationInfo::default().api_version(VERSION);
    let info = vk::InstanceCreateInfo::default().application_info(&application);
    // SAFETY: the instance outlives all that `draw` makes.
    let pixels: Vec<u8> = unsafe {
        let entry = ash::Entry::load()?;
        let instance: ash::Instance = entry.create_instance(&info, None)?;
        let pixels: Result<Vec<u8>> = draw(&entry, &instance, frames.max(1));
        instance.destroy_instance(None);
        pixels?
    };
    let mut png = png::Encoder::new(std::fs::File::create("embed.png")?, SIZE[0], SIZE[1]);
    png.set_color(png::ColorType::Rgba);
    png.write_header()?.write_image_data(&pixels)?;
    println!("wrote embed.png");
    Ok(())
}

#[allow(unsafe_op_in_unsafe_fn)]
unsafe fn draw(entry: &ash::Entry, instance: &ash::Instance, frames: u32) -> Result<Vec<u8>> {
    let physical: vk::PhysicalDevice =
        *(instance.enumerate_physical_devices()?.first()).ok_or("there is no Vulkan device")?;
    let family: u32 = (instance
        .get_physical_device_queue_family_properties(physical)
        .iter())
    .position(|family| family.queue_flags.contains(vk::QueueFlags::GRAPHICS))
    .ok_or("the device has no graphics queue")? as u32;

    // The host makes its device, with what Scumble needs added.
    let wanted: Features = Features::ALL.without(Feature::Swapchain);
    let mut needs = Requirements::new(instance, physical, VERSION, wanted)?;
    let queue = vk::DeviceQueueCreateInfo::default().queue_family_index(family);
    let queues: [vk::DeviceQueueCreateInfo; 1] = [queue.queue_priorities(&[1.0])];
    let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues);
    let device: ash::Device = instance.create_device(physical, &needs.enable(info), None)?;
    let mut host = Host::new(instance, physical, device, family)?;
    let usage: Usage = Usage::COLOR_ATTACHMENT | Usage::TRANSFER_SRC | Usage::TRANSFER_DST;
    let image: vk::Image = host.image(FORMAT, SIZE, usage)?;
    let bytes: usize = (4 * SIZE[0] * SIZE[1]) as usize;
    let (buffer, pixels) = host.buffer(bytes, vk::BufferUsageFlags::TRANSFER_DST)?;

    // Scumble borrows the device, the allocator and the image. These are dropped before the host.
    let mut lent = HostDevice::new(entry, instance, VERSION, physical, &host.device, family);
    lent.features = needs.features();
    lent.allocator = Some(Arc::clone(&host.allocator));
    let gpu = Gpu::adopt(&lent, &GpuDesc::default())?;
    let canvas: Image = gpu.adopt_image(image, &ImageDesc::new(FORMAT, SIZE), usage)?;
    let program: Program = gpu.program(&[VERTEX, FRAGMENT])?;

    for number in 0..frames {
        host.begin()?;
        host.clear(image, [0.002, 0.003, 0.009, 1.0]);

        let mut frame: HostFrame = gpu.record_into(host.commands)?;
        frame.lend(
            &canvas,
            Layout::TRANSFER_DST_OPTIMAL,
            Layout::TRANSFER_SRC_OPTIMAL,
        )?;
        let mut pass: Pass = frame.pass(&PassDesc::new("galaxy").color(&canvas))?;
        pass.program(&program);
        pass.blend(Blend::SCREEN);
        pass.push(&[SIZE[0] as f32, SIZE[1] as f32, number as f32 / 60.0])?;
        pass.draw(0..6, 0..STARS)?;
        pass.end();
        let recorded: Recorded = frame.finish()?;

        host.download(image, SIZE, buffer);
        host.submit_and_wait()?;
        recorded.done()?;
    }
    Ok((*pixels).to_vec())
}
