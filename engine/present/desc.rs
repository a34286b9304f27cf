//! The settings of a surface.

/// How the colours that shaders write are stored in a window's image.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// An 8-bit `SRGB` format: shaders write and blend linear light, which is encoded as it is
    /// stored.
    #[default]
    Srgb,
    /// An 8-bit `UNORM` format: values are stored and blended as written. The display still takes
    /// them for sRGB.
    Linear,
}

/// What the window system does with the alpha of a window's image.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CompositeAlpha {
    /// Ignores it.
    #[default]
    Opaque,
    /// Lets the desktop through. The colours are already multiplied by alpha.
    Premultiplied,
    /// Lets the desktop through, and multiplies the colours by alpha.
    Straight,
    /// Whatever was set through the window system's own API. Android offers nothing else.
    Inherit,
}

/// How a [`Surface`](super::Surface) shows its images. What a window cannot do is an error that
/// lists what it can.
///
/// ```
/// use scumble::{CompositeAlpha, SurfaceDesc};
///
/// let overlay = SurfaceDesc::default().name("overlay").alpha(CompositeAlpha::Premultiplied);
/// ```
#[derive(Clone, Debug)]
pub struct SurfaceDesc {
    pub(super) name: String,
    pub(super) encoding: Encoding,
    pub(super) vsync: bool,
    pub(super) alpha: CompositeAlpha,
}

impl Default for SurfaceDesc {
    fn default() -> Self {
        Self {
            name: "window".to_owned(),
            encoding: Encoding::default(),
            vsync: true,
            alpha: CompositeAlpha::default(),
        }
    }
}

impl SurfaceDesc {
    /// Names it and its images, for errors and debuggers.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Chooses sRGB, the default, or linear storage.
    #[must_use]
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = encoding;
        self
    }

    /// On, the default, shows every frame and keeps to the display's rate. Off never waits for the
    /// display: frames may tear or, where the system cannot tear, replace one another unseen.
    #[must_use]
    pub fn vsync(mut self, on: bool) -> Self {
        self.vsync = on;
        self
    }

    /// Says what alpha means to the window system. The default is opaque.
    #[must_use]
    pub fn alpha(mut self, alpha: CompositeAlpha) -> Self {
        self.alpha = alpha;
        self
    }
}
