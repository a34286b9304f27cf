//! blade-graphics. It has no push constants, so each draw binds its 16 bytes as plain data.
//!
//! It ends a command buffer only by submitting it. So the ending is not timed, and every frame runs.

use anyhow::{Result, anyhow, bail};
use blade_graphics::{self as blade, ShaderBindable, ShaderBinding, ShaderData, TextureUsage};
use scumble::Blend;

use super::{Contender, Fork, blend_state, upside_down};
use crate::work::{BLENDS, Draw, Material, SIZE, STATES, Shading, Work};

const FORMAT: blade::TextureFormat = blade::TextureFormat::Rgba8Unorm;
const TARGET_BYTES: usize = (4 * SIZE * SIZE) as usize;

struct Pushed([f32; 4]);

impl ShaderData for Pushed {
    fn layout() -> blade::ShaderDataLayout {
        let bindings = vec![("draw", ShaderBinding::Plain { size: 16 })];
        blade::ShaderDataLayout { bindings }
    }

    fn fill(&self, mut context: blade::PipelineContext) {
        self.0.bind_to(&mut context, 0);
    }
}

/// One group for all that changes at each draw, since each group costs a descriptor set.
struct Textured(
    [f32; 4],
    blade::TextureView,
    blade::Sampler,
    blade::BufferPiece,
);

impl ShaderData for Textured {
    fn layout() -> blade::ShaderDataLayout {
        let mut layout: blade::ShaderDataLayout = Pushed::layout();
        layout.bindings.extend([
            ("albedo", ShaderBinding::Texture),
            ("nearest", ShaderBinding::Sampler),
            ("material", ShaderBinding::Buffer),
        ]);
        layout
    }

    fn fill(&self, mut context: blade::PipelineContext) {
        self.0.bind_to(&mut context, 0);
        self.1.bind_to(&mut context, 1);
        self.2.bind_to(&mut context, 2);
        self.3.bind_to(&mut context, 3);
    }
}

struct Objects {
    context: blade::Context,
    shader: blade::Shader,
    target: (blade::Texture, blade::TextureView),
    pixels: blade::Buffer,
    sampler: blade::Sampler,
    programs: [blade::RenderPipeline; 3],
    blends: Vec<blade::RenderPipeline>,
    materials: Vec<(blade::TextureView, blade::Buffer, blade::Buffer)>,
}

struct Blade {
    objects: Objects,
    encoder: blade::CommandEncoder,
}

pub fn open() -> Result<Box<dyn Contender>> {
    // SAFETY: this loads the system's Vulkan loader.
    let context = unsafe { blade::Context::init(Default::default()) }
        .map_err(|error| anyhow!("blade does not start: {error:?}"))?;
    let source: &str = include_str!("../../shaders/blade.wgsl");
    let shader = context.create_shader(blade::ShaderDesc {
        source,
        naga_module: None,
    });
    let mut uploads: blade::CommandEncoder = started(&context);
    let target = square(&context, &mut uploads, SIZE, TextureUsage::TARGET);
    let load = |material: Material| {
        let (texture, view) = square(&context, &mut uploads, 1, TextureUsage::RESOURCE);
        let texel: blade::BufferPiece = buffer(&context, &material.texel).into();
        (uploads.transfer("")).copy_buffer_to_texture(texel, 4, texture.into(), extent(1));
        (
            view,
            buffer(&context, &material.tint),
            buffer(&context, &material.corners),
        )
    };
    let blended = |&blend: &Blend| pipeline(&context, &shader, Shading::Plain, blend);
    let objects = Objects {
        target,
        pixels: buffer(&context, &[0u8; TARGET_BYTES]),
        sampler: context.create_sampler(Default::default()),
        programs: Shading::ALL.map(|shading| pipeline(&context, &shader, shading, Blend::ALPHA)),
        blends: BLENDS[..STATES].iter().map(blended).collect(),
        materials: Material::all().map(load).collect(),
        shader,
        context,
    };
    let mut blade = Blade {
        objects,
        encoder: uploads,
    };
    blade.discard()?;
    Ok(Box::new(blade))
}

impl Contender for Blade {
    fn record(&mut self, work: Work) -> Result<()> {
        let mut init_op = blade::InitOp::Clear(blade::TextureColor::TransparentBlack);
        for draws in work.passes() {
            let (view, finish_op) = (self.objects.target.1, blade::FinishOp::Store);
            let targets = blade::RenderTargetSet {
                colors: &[blade::RenderTarget {
                    view,
                    init_op,
                    finish_op,
                }],
                depth_stencil: None,
            };
            self.objects
                .draw(&mut self.encoder.render("bench", targets), work, draws);
            init_op = blade::InitOp::Load;
        }
        Ok(())
    }

    fn discard(&mut self) -> Result<()> {
        let context: &blade::Context = &self.objects.context;
        let submitted: blade::SyncPoint = context.submit(&mut self.encoder);
        context.wait_for(&submitted, u32::MAX)?;
        self.encoder.start();
        Ok(())
    }

    fn execute(&mut self) -> Result<Vec<u8>> {
        let (from, into) = (self.objects.target.0, self.objects.pixels);
        let mut copy = self.encoder.transfer("");
        copy.copy_texture_to_buffer(from.into(), into.into(), 4 * SIZE, extent(SIZE));
        drop(copy);
        self.discard()?;
        // SAFETY: the buffer is mapped and this long, and the device is done with it.
        Ok(upside_down(unsafe {
            std::slice::from_raw_parts(into.data(), TARGET_BYTES)
        }))
    }

    fn fork(&self) -> Result<Fork> {
        bail!("blade's encoders cannot move between threads")
    }
}

impl Objects {
    fn draw(&self, pass: &mut blade::RenderCommandEncoder<'_>, work: Work, draws: &[Draw]) {
        let mut triangle = |pipeline: &blade::RenderPipeline, draw: &Draw| {
            let mut bound = pass.with(pipeline);
            bound.bind(0, &Pushed(draw.push));
            bound.draw(0, 3, 0, 1);
        };
        match work {
            Work::Blends => draws
                .iter()
                .for_each(|draw| triangle(&self.blends[draw.state], draw)),
            Work::Programs | Work::Passes => {
                for (index, draw) in draws.iter().enumerate() {
                    triangle(&self.programs[index % 2], draw);
                }
            }
            Work::Materials => {
                let mut bound = pass.with(&self.programs[Shading::Material as usize]);
                for draw in draws {
                    let (texture, tint, corners) = self.materials[draw.state];
                    bound.bind(0, &Textured(draw.push, texture, self.sampler, tint.into()));
                    bound.bind_vertex(0, corners.into());
                    bound.draw(0, 3, 0, 1);
                }
            }
            Work::Unseen(blends) => {
                for (draw, &blend) in draws.iter().zip(blends) {
                    triangle(
                        &pipeline(&self.context, &self.shader, Shading::Plain, blend),
                        draw,
                    );
                }
            }
        }
    }
}

fn pipeline(
    context: &blade::Context,
    shader: &blade::Shader,
    shading: Shading,
    blend: Blend,
) -> blade::RenderPipeline {
    let (vertex, fragment, layout) = match shading {
        Shading::Plain => ("plain_vertex", "plain_fragment", Pushed::layout()),
        Shading::Swapped => ("plain_vertex", "swapped_fragment", Pushed::layout()),
        Shading::Material => ("mesh_vertex", "material_fragment", Textured::layout()),
    };
    let corner = blade::VertexAttribute {
        offset: 0,
        format: blade::VertexFormat::F32Vec2,
    };
    let corners = [blade::VertexFetchState {
        layout: &blade::VertexLayout {
            attributes: vec![("corner", corner)],
            stride: 8,
        },
        instanced: false,
    }];
    context.create_render_pipeline(blade::RenderPipelineDesc {
        name: "",
        data_layouts: &[&layout],
        vertex: shader.at(vertex),
        vertex_fetches: &corners[..usize::from(shading == Shading::Material)],
        primitive: Default::default(),
        depth_stencil: None,
        fragment: Some(shader.at(fragment)),
        color_targets: &[blade::ColorTargetState {
            blend: Some(blend_state!(blade, blend)),
            ..FORMAT.into()
        }],
        multisample_state: Default::default(),
    })
}

fn started(context: &blade::Context) -> blade::CommandEncoder {
    let mut encoder = context.create_command_encoder(blade::CommandEncoderDesc {
        name: "",
        buffer_count: 1,
        manual_barriers: false,
    });
    encoder.start();
    encoder
}

fn buffer<T: bytemuck::NoUninit>(context: &blade::Context, values: &[T]) -> blade::Buffer {
    let bytes: &[u8] = bytemuck::cast_slice(values);
    let (size, memory) = (bytes.len() as u64, blade::Memory::Shared);
    let buffer: blade::Buffer = context.create_buffer(blade::BufferDesc {
        name: "",
        size,
        memory,
    });
    // SAFETY: shared memory is mapped, and the buffer is new and this long.
    unsafe {
        buffer
            .data()
            .copy_from_nonoverlapping(bytes.as_ptr(), bytes.len())
    };
    buffer
}

fn extent(side: u32) -> blade::Extent {
    blade::Extent {
        width: side,
        height: side,
        depth: 1,
    }
}

fn square(
    context: &blade::Context,
    encoder: &mut blade::CommandEncoder,
    side: u32,
    usage: TextureUsage,
) -> (blade::Texture, blade::TextureView) {
    let texture: blade::Texture = context.create_texture(blade::TextureDesc {
        name: "",
        format: FORMAT,
        size: extent(side),
        array_layer_count: 1,
        mip_level_count: 1,
        sample_count: 1,
        dimension: blade::TextureDimension::D2,
        usage: usage | TextureUsage::COPY,
        external: None,
    });
    encoder.init_texture(texture);
    let desc = blade::TextureViewDesc {
        name: "",
        format: FORMAT,
        dimension: blade::ViewDimension::D2,
        subresources: &Default::default(),
    };
    (texture, context.create_texture_view(texture, desc))
}
