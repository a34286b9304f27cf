//! Random passes. Every draw that the model follows covers the scissor with exact bytes.

use scumble::{
    Attachment, Blend, Buffer, BufferSlice, Clear, Compare, Cull, FormatInfo, ImageDesc, IndexType,
    Pass, PassDesc, Raster, Subresource, Topology,
};

use super::model::{Cells, Effect, Picture, texel_of};
use super::world::{OpenFrame, Props, World};
use crate::kit::{RGBA, color};
use crate::support::{Driver, driver};

type Mix = fn(u8, u8) -> u8;

const BLENDS: [(Blend, Mix); 2] = [
    (Blend::OFF, |new, _| new),
    (Blend::ADDITIVE, u8::saturating_add),
];

/// A level and a first layer of an image.
pub struct Spot {
    picture: Picture,
    level: u32,
    layer: u32,
}

impl Spot {
    pub fn part(&self) -> Subresource<'_> {
        self.picture.image.level(self.level).layer(self.layer)
    }

    pub fn cells(&self, layers: u32, rect: Option<[u32; 4]>) -> Cells {
        self.picture
            .cells(self.level, self.layer..self.layer + layers, rect)
    }

    fn desc(&self) -> &ImageDesc {
        self.picture.image.desc()
    }

    fn size(&self) -> [u32; 2] {
        self.desc().size_at(self.level)
    }
}

struct Target {
    spot: Spot,
    clear: Option<Clear>,
    resolve: Option<Spot>,
    keeps_samples: bool,
    discards: bool,
}

impl Target {
    fn attachment(&self) -> Attachment<'_> {
        let mut attachment = Attachment::new(self.spot.part());
        if let Some(value) = self.clear {
            attachment = attachment.clear(value);
        }
        if let Some(into) = &self.resolve {
            attachment = attachment.resolve(into.part());
        }
        if self.keeps_samples {
            attachment = attachment.keep_samples();
        }
        if self.discards {
            attachment = attachment.discard();
        }
        attachment
    }
}

/// What the model knows of an open pass.
struct Canvas<'a> {
    colors: &'a [Target],
    views: u32,
    layers: u32,
    is_multisampled: bool,
    scissor: [u32; 4],
    effects: &'a mut Vec<Effect>,
}

/// What a draw's fragments are: `glow`, plus a texture of this size repeated.
struct Source {
    tile: Option<(Cells, [u32; 2])>,
    glow: [u8; 4],
}

fn is_depth(desc: &ImageDesc) -> bool {
    FormatInfo::of(desc.format).is_some_and(FormatInfo::has_depth)
}

impl World {
    /// Mostly in an image that `suits`, at a level of this size.
    pub fn spot(
        &mut self,
        size: Option<[u32; 2]>,
        suits: impl Fn(&ImageDesc) -> bool,
    ) -> Option<Spot> {
        (0..8).find_map(|_| {
            let picture = self.picture()?;
            let desc = picture.image.desc();
            let level = self.dice.below(desc.levels);
            let layer = self.dice.below(desc.layers_at(level).min(3));
            let is_apt = suits(desc) && size.is_none_or(|size| size == desc.size_at(level));
            (is_apt || self.dice.is_wild()).then_some(Spot {
                picture,
                level,
                layer,
            })
        })
    }

    fn target(&mut self, like: Option<&Spot>, wants_depth: bool) -> Option<Target> {
        let suits = |desc: &ImageDesc| {
            is_depth(desc) == wants_depth
                && like.is_none_or(|like| like.desc().samples == desc.samples)
        };
        let spot = self.spot(like.map(Spot::size), suits)?;
        let (format, is_multisampled) = (spot.desc().format, spot.desc().samples > 1);
        let resolves = is_multisampled && !self.dice.one_in(4) || self.dice.is_wild();
        let takes_it = |into: &ImageDesc| into.samples == 1 && into.format == format;
        Some(Target {
            clear: self.dice.one_in(3).then(|| self.clear_value(format)),
            resolve: resolves
                .then(|| self.spot(Some(spot.size()), takes_it))
                .flatten(),
            keeps_samples: resolves && !self.dice.one_in(3),
            discards: self.dice.is_wild(),
            spot,
        })
    }

    pub fn pass(&mut self, open: &mut OpenFrame) -> Option<()> {
        let mut colors = vec![self.target(None, false)?];
        if self.dice.one_in(8) {
            colors.extend(self.target(Some(&colors[0].spot), false));
        }
        let depth = self
            .dice
            .one_in(6)
            .then(|| self.target(Some(&colors[0].spot), true))
            .flatten();
        let [views, layers] = self
            .dice
            .pick(&[[1, 1], [1, 1], [1, 1], [1, 1], [2, 1], [1, 2]]);
        let (views, layers) = (self.dice.or_wild(views).max(1), self.dice.or_wild(layers));

        let mut desc = PassDesc::new("random\0").views(views).layers(layers);
        let copies = if self.dice.is_wild() {
            self.dice.pick(&[0, 2, 9])
        } else {
            1
        };
        for target in (0..copies).flat_map(|_| &colors) {
            desc = desc.color(target.attachment());
        }
        if let Some(depth) = &depth {
            desc = desc.depth(depth.attachment());
        }
        let samples = self.dice.one_in(4).then(|| self.dice.or_wild(4));
        if let Some(samples) = samples {
            desc = desc.samples(samples);
        }
        let mut pass = self.tally.note("pass", open.frame.pass(&desc))?;
        assert!(
            copies <= 1 && !open.has_leaked_pass,
            "{desc:?} was accepted"
        );

        let [width, height] = pass.size();
        let mut canvas = Canvas {
            colors: &colors[..copies * colors.len()],
            views,
            layers: views.max(layers),
            is_multisampled: samples.unwrap_or(colors[0].spot.desc().samples) > 1,
            scissor: [0, 0, width, height],
            effects: &mut open.effects,
        };
        let shape = format!("{views} views, {layers} layers, samples {samples:?}");
        canvas.begin(depth.as_ref(), shape);
        for _ in 0..self.dice.index(5) {
            self.command(&mut pass, &mut canvas);
        }
        canvas.end(depth.as_ref());
        if self.may_forget && self.dice.is_wild() {
            std::mem::forget(pass);
            open.has_leaked_pass = true;
        }
        Some(())
    }

    fn command(&mut self, pass: &mut Pass, canvas: &mut Canvas) -> Option<()> {
        match self.dice.index(12) {
            0..=1 => {
                let (size, rect) = (pass.size(), self.dice.rect(pass.size()));
                pass.scissor(rect);
                let [x, y] = [0, 1].map(|i| rect[i].min(size[i]));
                canvas.scissor = [x, y, rect[2].min(size[0] - x), rect[3].min(size[1] - y)];
            }
            2 => {
                let (slot, value) = (self.dice.below(2) as usize, self.clear_value(RGBA));
                self.tally.note("clear", pass.clear_color(slot, value))?;
                let cells = canvas.colors[slot]
                    .spot
                    .cells(canvas.layers, Some(canvas.scissor));
                canvas.effects.push(cells.fill(texel_of(value)));
            }
            3 => {
                self.tally
                    .note("clear", pass.clear_depth(self.dice.wild_float()));
                self.tally.note("clear", pass.clear_stencil(255));
            }
            4 if self.dice.one_in(3) => self.draw_wildly(pass, canvas),
            4..=7 => self.draw_flat(pass, canvas)?,
            _ => self.draw_tiles(pass, canvas)?,
        }
        Some(())
    }

    fn some_props(&mut self) -> Props {
        self.props[usize::from(self.dice.is_wild())].clone()
    }

    fn draw_flat(&mut self, pass: &mut Pass, canvas: &mut Canvas) -> Option<()> {
        let ((blend, mix), glow) = (self.dice.pick(&BLENDS), self.dice.texel());
        pass.program(&self.some_props().flat);
        pass.blend(blend);
        let floats = self.dice.or_wild(4).min(8) as usize;
        self.tally.note(
            "push",
            pass.push(&[color(glow); 2].as_flattened()[..floats]),
        )?;
        // Without buffers nothing bounds a draw, so only its start is wild.
        let (first, copies) = (self.dice.or_wild(0), self.dice.pick(&[0, 1, 1, 1, 2]));
        self.tally
            .note("draw", pass.draw(0..3, first..first.wrapping_add(copies)))?;
        (0..copies).for_each(|_| canvas.draw(mix, Some(Source { tile: None, glow })));
        Some(())
    }

    /// The first `length` bytes, or else some others, and whether it is the former.
    fn slice<'a>(&mut self, buffer: &'a Buffer, length: u64) -> (BufferSlice<'a>, bool) {
        let is_wild = self.dice.is_wild();
        let range = if is_wild {
            self.dice.byte_range(buffer.size())
        } else {
            0..length
        };
        (buffer.slice(range), !is_wild)
    }

    fn draw_tiles(&mut self, pass: &mut Pass, canvas: &mut Canvas) -> Option<()> {
        let tile = self.spot(None, |desc| desc.samples == 1 && !desc.renderbuffer)?;
        let ((blend, mix), glow) = (self.dice.pick(&BLENDS), self.dice.texel());
        let [props, other] = [(); 2].map(|()| self.some_props());
        pass.program(&props.tiles);
        pass.blend(blend);
        let point = (0, self.dice.or_wild(0), self.dice.or_wild(0));
        self.tally
            .note("bind", pass.bind(point, (tile.part(), &other.sampler)))?;
        self.tally
            .note("bind", pass.uniform("Glow", &color(glow)))?;
        let (mesh, has_mesh) = self.slice(&other.mesh, 24);
        self.tally.note("buffers", pass.vertex_buffer(0, mesh))?;
        let (indices, has_indices) = self.slice(&props.indices, 6);
        self.tally
            .note("buffers", pass.index_buffer(indices, IndexType::U16))?;

        let range = self.dice.or_wild(0)..self.dice.or_wild(3);
        let is_plain = has_mesh && has_indices && range == (0..3);
        let drawn = match self.dice.index(4) {
            0 => pass.draw(range, 0..1),
            1 => pass.draw_indexed(range, 0, 0..1),
            2 => pass.draw_indirect(props.command.slice(..16)),
            _ => pass.draw_indexed_indirect(&props.command),
        };
        self.tally.note("draw", drawn)?;
        let tile = Some((tile.cells(1, None), tile.size()));
        canvas.draw(mix, is_plain.then_some(Source { tile, glow }));
        Some(())
    }

    /// State that the model does not follow, with whatever program and bindings are left over.
    fn draw_wildly(&mut self, pass: &mut Pass, canvas: &mut Canvas) {
        let dice = &mut self.dice;
        let (rect, depth) = ([(); 4].map(|()| dice.wild_float()), 0.0..dice.wild_float());
        self.tally.note("viewport", pass.viewport(rect, depth));
        self.tally.note(
            "buffers",
            pass.vertex_buffer(dice.below(20), &self.props[0].mesh),
        );
        pass.blend_constant(rect);
        pass.depth_bias(rect[0], rect[1]);
        pass.blend(dice.pick(Blend::PRESETS).1);
        pass.raster(match dice.index(5) {
            0 => Raster::new().depth(Compare::Less, true),
            1 => Raster::new().depth_clamp(true),
            2 => Raster::new().topology(dice.pick(&[Topology::Points, Topology::Lines])),
            3 => Raster::new().cull(Cull::Back).wireframe(true),
            _ => Raster::new().sample_mask(dice.below(16)),
        });
        if self
            .tally
            .note("wild draw", pass.draw(0..3, 0..1))
            .is_some()
        {
            canvas.draw(|new, _| new, None);
        }
        let [width, height] = pass.size().map(|length| length as f32);
        pass.viewport([0.0, 0.0, width, height], 0.0..1.0).unwrap();
        pass.raster(Raster::new());
    }
}

impl Canvas<'_> {
    fn begin(&mut self, depth: Option<&Target>, shape: String) {
        for target in self.colors.iter().chain(depth) {
            let cells = target.spot.cells(self.layers, None);
            let (traced, what) = (cells.clone(), format!("attached with {shape}"));
            self.effects.push(Box::new(move || traced.trace(what)));
            self.effects
                .extend(target.clear.map(|value| cells.fill(texel_of(value))));
        }
    }

    /// The programs write only the first attachment, and choose no layer.
    fn draw(&mut self, mix: Mix, source: Option<Source>) {
        let Some(target) = self.colors.first() else {
            return;
        };
        // lavapipe 22 also draws some samples just above and to the left of the scissor.
        if self.is_multisampled && driver() == Driver::Lavapipe {
            let [x, y, across, down] = self.scissor;
            let (left, top) = (x.saturating_sub(1), y.saturating_sub(1));
            for edge in [
                [left, top, x + across - left, y - top],
                [left, y, x - left, down],
            ] {
                self.effects
                    .push(target.spot.cells(self.views, Some(edge)).fill(None));
            }
        }
        let cells = target.spot.cells(self.views, Some(self.scissor));
        let Some(Source { tile, glow }) = source else {
            return self.effects.push(cells.fill(None));
        };
        let [left, top, across, down] = self.scissor.map(|n| n as usize);
        self.effects.push(Box::new(move || {
            let kind = if tile.is_some() { "tiles" } else { "flat" };
            cells.trace(format_args!(
                "drawn {kind} with {glow:?}, 1 and 2 give {}",
                mix(1, 2)
            ));
            let tile = tile.map(|(cells, size)| (cells.get(), size.map(|n| n as usize)));
            cells.update(|index, old| {
                let (texel, channel) = (index / 4, index % 4);
                let (x, y) = (left + texel % across, top + texel / across % down);
                let sampled = match &tile {
                    Some((bytes, [w, h])) => (*bytes.get(4 * (y % h * w + x % w) + channel)?)?,
                    None => 0,
                };
                let new = sampled.saturating_add(glow[channel]);
                // Where the old value makes no difference, it need not be known.
                let is_settled = mix(new, 0) == mix(new, 255);
                old.or(is_settled.then_some(0)).map(|old| mix(new, old))
            });
        }));
    }

    fn end(&mut self, depth: Option<&Target>) {
        for target in self.colors.iter().chain(depth) {
            let cells = target.spot.cells(self.layers, None);
            if let Some(into) = &target.resolve {
                self.effects
                    .push(into.cells(self.layers, None).copy_from(cells.clone()));
            }
            if target.discards {
                self.effects.push(cells.fill(None));
            }
        }
    }
}
