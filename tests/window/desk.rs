//! The X server: making windows on it, looking at them and typing into them.

use std::num::NonZeroU32;
use std::process::Command;
use std::ptr::NonNull;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use scumble::raw_window_handle::*;
use scumble::{Attachment, Gpu, PassDesc, Result, Surface};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{self, AtomEnum, ConnectionExt, ImageFormat};
use x11rb::xcb_ffi::XCBConnection;

pub const RED: [u8; 3] = [255, 0, 0];
pub const GREEN: [u8; 3] = [0, 255, 0];
pub const BLUE: [u8; 3] = [0, 0, 255];

/// One test has it at a time, since windows cover each other and one has the keyboard.
pub struct Desk {
    x: Arc<XCBConnection>,
    _turn: MutexGuard<'static, ()>,
}

pub fn desk() -> Desk {
    static TURN: Mutex<()> = Mutex::new(());
    // Also keeps these tests from typing into somebody's own desktop.
    wayland_socket();
    let _turn = TURN.lock().unwrap_or_else(|poison| poison.into_inner());
    let x = Arc::new(XCBConnection::connect(None).unwrap().0);
    Desk { x, _turn }
}

pub fn wayland_socket() -> String {
    std::env::var("SCUMBLE_TEST_WAYLAND").expect("run this through `scripts/with-displays`")
}

/// Asks until there is an answer. The limit only keeps a failure from hanging.
#[track_caller]
pub fn until<T>(what: &str, mut ask: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(answer) = ask() {
            return answer;
        }
        assert!(start.elapsed().as_secs() < 60, "in vain: {what}");
        std::thread::sleep(Duration::from_millis(15));
    }
}

impl Desk {
    pub fn open(&self, left: i16, [width, height]: [u32; 2]) -> Window {
        let (x, root) = (&self.x, self.x.setup().roots[0].root);
        let (id, class) = (x.generate_id().unwrap(), xproto::WindowClass::INPUT_OUTPUT);
        let (width, height) = (width as u16, height as u16);
        let black = xproto::CreateWindowAux::new().background_pixel(0);
        x.create_window(0, id, root, left, 0, width, height, 0, class, 0, &black)
            .unwrap();
        x.map_window(id).unwrap().check().unwrap();
        Window { x: x.clone(), id }
    }

    /// Another client's window that is on the screen, by the start of its title.
    pub fn find(&self, title: &str) -> Option<Window> {
        let x = &self.x;
        let tree = x.query_tree(x.setup().roots[0].root).unwrap();
        let ids = tree.reply().unwrap().children.into_iter();
        let is_mapped = |&id: &u32| {
            let found = x.get_window_attributes(id).unwrap().reply();
            found.is_ok_and(|it| it.map_state == xproto::MapState::VIEWABLE)
        };
        let mut windows = ids.filter(is_mapped).map(|id| Window { x: x.clone(), id });
        windows.find(|window| window.title().starts_with(title))
    }
}

#[derive(Clone)]
pub struct Window {
    x: Arc<XCBConnection>,
    id: u32,
}

pub struct Shot {
    pub size: [u32; 2],
    pub pixels: Vec<[u8; 3]>,
}

impl Shot {
    /// Of an 8-bit RGBA file.
    pub fn of_png(path: &std::path::Path) -> Self {
        let file = std::io::Cursor::new(std::fs::read(path).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let found = reader.next_frame(&mut bytes).unwrap();
        Self {
            size: [found.width, found.height],
            pixels: bytes.chunks(4).map(|it| [it[0], it[1], it[2]]).collect(),
        }
    }

    pub fn at(&self, x: u32, y: u32) -> [u8; 3] {
        self.pixels[(y * self.size[0] + x) as usize]
    }

    /// How many pixels of `[x, y, width, height]` pass the test.
    pub fn count(&self, [x, y, width, height]: [u32; 4], test: impl Fn([u8; 3]) -> bool) -> usize {
        let places = (y..y + height).flat_map(|y| (x..x + width).map(move |x| (x, y)));
        places.filter(|&(x, y)| test(self.at(x, y))).count()
    }
}

pub fn is_near(found: [u8; 3], wanted: [u8; 3]) -> bool {
    found.iter().zip(wanted).all(|(a, b)| a.abs_diff(b) <= 1)
}

impl Window {
    pub fn title(&self) -> String {
        let (name, any) = (self.atom("_NET_WM_NAME"), AtomEnum::ANY);
        let asked = self.x.get_property(false, self.id, name, any, 0, 999);
        let bytes = asked.unwrap().reply().map(|it| it.value);
        String::from_utf8(bytes.unwrap_or_default()).unwrap()
    }

    /// What the server shows.
    pub fn shot(&self) -> Shot {
        let shape = self.x.get_geometry(self.id).unwrap().reply().unwrap();
        let (width, height) = (shape.width, shape.height);
        let asked = (self.x).get_image(ImageFormat::Z_PIXMAP, self.id, 0, 0, width, height, !0);
        let bytes = asked.unwrap().reply().unwrap().data;
        Shot {
            size: [width.into(), height.into()],
            pixels: bytes.chunks(4).map(|it| [it[2], it[1], it[0]]).collect(),
        }
    }

    /// Waits until every pixel has this colour.
    #[track_caller]
    pub fn shows(&self, color: [u8; 3]) {
        until(&format!("a window of {color:?}"), || {
            (self.shot().pixels.iter().all(|&it| is_near(it, color))).then_some(())
        });
    }

    pub fn resize(&self, size: [u32; 2]) {
        let [id, width, height] = [self.id, size[0], size[1]].map(|it| it.to_string());
        xdotool(&["windowsize", &id, &width, &height]);
        until("the new size", || {
            let shape = self.x.get_geometry(self.id).unwrap().reply().unwrap();
            ([shape.width, shape.height].map(u32::from) == size).then_some(())
        });
    }

    pub fn press(&self, keys: &[&str]) {
        let id = self.id.to_string();
        xdotool(&[&["windowfocus", "--sync", &id, "key"], keys].concat());
    }

    /// What a window manager sends for its close button.
    pub fn ask_to_close(&self) {
        let data = [self.atom("WM_DELETE_WINDOW"), 0, 0, 0, 0];
        let event = xproto::ClientMessageEvent::new(32, self.id, self.atom("WM_PROTOCOLS"), data);
        let sent = (self.x).send_event(false, self.id, xproto::EventMask::NO_EVENT, event);
        sent.unwrap().check().unwrap();
    }

    fn atom(&self, name: &str) -> u32 {
        let asked = self.x.intern_atom(false, name.as_bytes()).unwrap();
        asked.reply().unwrap().atom
    }
}

fn xdotool(arguments: &[&str]) {
    let status = Command::new("xdotool").args(arguments).status().unwrap();
    assert!(status.success(), "xdotool {arguments:?}");
}

impl HasDisplayHandle for Window {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        let handle = XcbDisplayHandle::new(NonNull::new(self.x.get_raw_xcb_connection()), 0);
        // SAFETY: `self` keeps the connection.
        Ok(unsafe { DisplayHandle::borrow_raw(handle.into()) })
    }
}

impl HasWindowHandle for Window {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        let handle = XcbWindowHandle::new(NonZeroU32::new(self.id).unwrap());
        // SAFETY: the window lasts as long as the connection.
        Ok(unsafe { WindowHandle::borrow_raw(handle.into()) })
    }
}

/// Presents one frame of one colour, and gives its size if there was an image.
pub fn paint(
    gpu: &Gpu,
    surface: &mut Surface,
    size: [u32; 2],
    color: [u8; 3],
) -> Result<Option<[u32; 2]>> {
    let mut frame = gpu.frame()?;
    let Some(image) = surface.acquire(&mut frame, size)? else {
        return Ok(None);
    };
    frame.pass(&cleared(&image, color))?.end();
    frame.submit()?;
    Ok(Some(image.desc().size))
}

pub fn cleared(image: &scumble::Image, color: [u8; 3]) -> PassDesc<'_> {
    let [r, g, b] = color.map(|it| f32::from(it) / 255.0);
    PassDesc::new("paint").color(Attachment::new(image).clear([r, g, b, 1.0]))
}
