//! Opening a device, and making resources and frames on it.

use std::fmt;
use std::sync::Arc;

use bytemuck::NoUninit;

use super::GpuDesc;
use crate::base::{Error, Result, ensure};
use crate::blend::{BlendKey, BlendState, BlendTarget};
use crate::format::FormatInfo;
use crate::gpu::{Device, DeviceInfo, Submission, ValidationLog, list_devices};
use crate::pass::{Engine, Frame, Pace};
use crate::pipeline::check_blend;
use crate::resource::{Buffer, Image, ImageDesc, Region, Sampler, SamplerDesc, sample_counts};
use crate::shader::{Program, ProgramDesc};

/// While more than this is staged, a transfer is waited for, so that a burst does not pile up.
const STAGED_BYTES: u64 = 128 << 20;

/// An open device. Clones are the same device, and any thread may use one.
///
/// It and everything made from it may be dropped in any order and at any time: each object lives
/// until the device is done with it.
///
/// ```
/// use scumble::{Format, Gpu, GpuDesc, ImageDesc};
///
/// let gpu = Gpu::new(&GpuDesc::default())?;
/// let image = gpu.image(&ImageDesc::new(Format::R8_UNORM, [2, 2]))?;
/// gpu.write(image.level(0).rect([1, 0, 1, 2]), &[7u8, 9])?;
/// assert_eq!(gpu.read(&image)?, [0, 7, 0, 9]);
/// # Ok::<(), scumble::Error>(())
/// ```
#[derive(Clone)]
pub struct Gpu(pub(crate) Arc<Engine>);

impl Gpu {
    /// Opens a device.
    pub fn new(desc: &GpuDesc) -> Result<Self> {
        Self::start(Device::open(&desc.device)?, desc)
    }

    pub(super) fn start(device: Arc<Device>, desc: &GpuDesc) -> Result<Self> {
        ensure!(
            desc.frames_in_flight > 0,
            InvalidValue,
            "0 frames in flight could draw nothing"
        );
        Engine::new(device, &desc.cache, desc.frames_in_flight).map(Self)
    }

    /// Every device of the machine, usable or not.
    pub fn devices(desc: &GpuDesc) -> Result<Vec<DeviceInfo>> {
        list_devices(&desc.device)
    }

    /// The device and what it can do.
    pub fn info(&self) -> &DeviceInfo {
        &self.0.device.info
    }

    /// What the validation layer has said, if [`GpuDesc::validate`] turned it on.
    pub fn validation(&self) -> ValidationLog {
        self.0.device.instance.log.clone()
    }

    /// The bytes of device memory in use, with what is pooled or still in flight.
    pub fn memory_used(&self) -> u64 {
        self.0.device.heaps.used()
    }

    /// Whether the device can blend so into attachments of this format. The error says why not.
    pub fn supports(
        &self,
        blend: impl Into<BlendState>,
        target: impl Into<BlendTarget>,
    ) -> Result<()> {
        let (blend, target): (BlendState, BlendTarget) = (blend.into(), target.into());
        ensure!(
            FormatInfo::of(target.format()).is_some_and(FormatInfo::is_color),
            UnsupportedFormat,
            "{:?} is no colour format that Scumble knows",
            target.format()
        );
        let targets: Vec<BlendTarget> = vec![target; blend.listed().max(1)];
        check_blend(&self.0.device, &BlendKey::new(&blend, &targets)?, &targets)
    }

    /// The sample counts that an image of this kind and format can have, in rising order. There
    /// are none if the device cannot make it at all.
    pub fn sample_counts(&self, desc: &ImageDesc) -> Result<Vec<u32>> {
        sample_counts(&self.0.device, desc).map_err(named("image", &desc.name))
    }

    /// Makes an image.
    pub fn image(&self, desc: &ImageDesc) -> Result<Image> {
        let make = || -> Result<Image> {
            let image: Image = self.0.with_room(|| Image::new(&self.0.device, desc))?;
            if !desc.renderbuffer || desc.fill.is_some() {
                self.at_once(|frame| frame.fill_new_image(&image))?;
            }
            Ok(image)
        };
        make().map_err(named("image", &desc.name))
    }

    /// Makes a buffer of `size` zero bytes.
    pub fn buffer(&self, name: &str, size: u64) -> Result<Buffer> {
        self.new_buffer(name, size, |frame, buffer| {
            frame.zero_new_buffer(buffer);
            Ok(())
        })
    }

    /// Makes a buffer that holds `data`.
    pub fn buffer_with<T: NoUninit>(&self, name: &str, data: &[T]) -> Result<Buffer> {
        let size: u64 = size_of_val(data) as u64;
        self.new_buffer(name, size, |frame, buffer| frame.write(buffer, data))
    }

    fn new_buffer(
        &self,
        name: &str,
        size: u64,
        fill: impl FnOnce(&mut Frame, &Buffer) -> Result<()>,
    ) -> Result<Buffer> {
        let made: Result<Buffer> = self.0.with_room(|| Buffer::new(&self.0.device, name, size));
        made.and_then(|buffer| self.at_once(|frame| fill(frame, &buffer)).map(|()| buffer))
            .map_err(named("buffer", name))
    }

    /// Makes a sampler.
    pub fn sampler(&self, desc: &SamplerDesc) -> Result<Sampler> {
        Sampler::new(&self.0.device, desc).map_err(named("sampler", &desc.name))
    }

    /// Makes a program of SPIR-V modules, in any order: a vertex shader, and usually a fragment
    /// shader.
    ///
    /// The modules' structure and interface are checked. Their code is trusted to be what a
    /// shader compiler wrote, as it is by the driver.
    pub fn program(&self, shaders: &[&[u8]]) -> Result<Program> {
        self.program_with(&ProgramDesc::new(shaders))
    }

    /// Makes a program with a name, specialization constants or vertex layouts.
    pub fn program_with(&self, desc: &ProgramDesc<'_>) -> Result<Program> {
        self.0.program(desc)
    }

    /// Begins a frame, after waiting for an earlier one if too many are in flight.
    pub fn frame(&self) -> Result<Frame> {
        Frame::begin(&self.0, Pace::Frame)
    }

    /// As [`Frame::write`], after every frame submitted so far and before any other, even one that
    /// is being recorded now.
    pub fn write<'a, T: NoUninit>(&self, region: impl Into<Region<'a>>, data: &[T]) -> Result<()> {
        self.at_once(|frame| frame.write(region, data))
    }

    /// Waits for every frame submitted so far, and returns a buffer's bytes or an image's texels.
    pub fn read<'a>(&self, region: impl Into<Region<'a>>) -> Result<Vec<u8>> {
        self.at_once(|frame| frame.read(region))?.wait()
    }

    /// Waits until a frame is done.
    pub fn wait(&self, submission: Submission) -> Result<()> {
        self.0.flight.wait(submission)
    }

    /// Whether a frame is done.
    pub fn is_done(&self, submission: Submission) -> Result<bool> {
        self.0.flight.is_done(submission)
    }

    /// Waits until every submitted frame is done, and frees what only they still held.
    pub fn wait_idle(&self) -> Result<()> {
        self.wait(Submission::LATEST)
    }

    fn at_once<T>(&self, record: impl FnOnce(&mut Frame) -> Result<T>) -> Result<T> {
        let mut frame: Frame = Frame::begin(&self.0, Pace::Transfer)?;
        let (result, submission): (T, Submission) = (record(&mut frame)?, frame.submit()?);
        if self.0.device.heaps.staged() > STAGED_BYTES {
            self.wait(submission)?;
        }
        Ok(result)
    }
}

pub(super) fn named(noun: &str, name: &str) -> impl Fn(Error) -> Error {
    move |error| error.within(format_args!("{noun} {name:?}"))
}

impl fmt::Debug for Gpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Gpu").field(&self.info().name).finish()
    }
}
