//! wgpu as its documentation advises: a release build with its default flags, explicit layouts,
//! and pipelines and bind groups made beforehand.

use std::sync::Arc;

use anyhow::{Context, Result};
use scumble::Blend;
use wgpu::util::{BufferInitDescriptor, DeviceExt};
use wgpu::{BufferUsages, TextureUsages};

use super::{Contender, Fork, blend_state, upside_down};
use crate::work::{BLENDS, Draw, Material, SIZE, STATES, Shading, Work};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// What it takes to make a pipeline.
struct Factory {
    device: wgpu::Device,
    cache: Option<wgpu::PipelineCache>,
    /// One for each `Shading`.
    shaders: [(wgpu::PipelineLayout, [wgpu::ShaderModule; 2]); 3],
}

struct Objects {
    factory: Factory,
    queue: wgpu::Queue,
    target: wgpu::TextureView,
    programs: [wgpu::RenderPipeline; 3],
    blends: Vec<wgpu::RenderPipeline>,
    materials: Vec<(wgpu::BindGroup, wgpu::Buffer)>,
}

struct Wgpu {
    objects: Arc<Objects>,
    finished: Option<wgpu::CommandBuffer>,
}

pub fn open(with_cache: bool) -> Result<Box<dyn Contender>> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter: wgpu::Adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
        required_features: wgpu::Features::IMMEDIATES | wgpu::Features::PIPELINE_CACHE,
        required_limits: adapter.limits(),
        ..Default::default()
    }))?;
    let bindings: wgpu::BindGroupLayout = material_layout(&device);
    let factory: Factory = Factory::new(&device, &bindings, with_cache);
    let usage: TextureUsages = TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC;
    let target: wgpu::Texture = device.create_texture(&square(SIZE, usage));
    let blended = |&blend: &Blend| factory.pipeline(Shading::Plain, blend);
    let objects: Arc<Objects> = Arc::new(Objects {
        target: target.create_view(&Default::default()),
        programs: Shading::ALL.map(|shading| factory.pipeline(shading, Blend::ALPHA)),
        blends: BLENDS[..STATES].iter().map(blended).collect(),
        materials: materials(&device, &queue, &bindings),
        factory,
        queue,
    });
    Ok(Box::new(Wgpu {
        objects,
        finished: None,
    }))
}

impl Contender for Wgpu {
    fn record(&mut self, work: Work) -> Result<()> {
        let Objects {
            factory, target, ..
        } = &*self.objects;
        let mut encoder = factory.device.create_command_encoder(&Default::default());
        let mut load = wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT);
        for draws in work.passes() {
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                    view: target,
                    depth_slice: None,
                    resolve_target: None,
                    ops: wgpu::Operations {
                        load,
                        store: wgpu::StoreOp::Store,
                    },
                })],
                ..Default::default()
            });
            self.objects.draw(&mut pass, work, draws);
            load = wgpu::LoadOp::Load;
        }
        // This is where wgpu checks the commands and hands them to the driver.
        self.finished = Some(encoder.finish());
        Ok(())
    }

    fn discard(&mut self) -> Result<()> {
        self.finished = None;
        Ok(())
    }

    fn execute(&mut self) -> Result<Vec<u8>> {
        let Objects {
            factory,
            queue,
            target,
            ..
        } = &*self.objects;
        let buffer: wgpu::Buffer = factory.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: (4 * SIZE * SIZE).into(),
            usage: BufferUsages::COPY_DST | BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(4 * SIZE),
            ..Default::default()
        };
        let into = wgpu::TexelCopyBufferInfo {
            buffer: &buffer,
            layout,
        };
        let mut copy = factory.device.create_command_encoder(&Default::default());
        let texture: &wgpu::Texture = target.texture();
        copy.copy_texture_to_buffer(texture.as_image_copy(), into, texture.size());
        queue.submit([
            self.finished.take().context("nothing is recorded")?,
            copy.finish(),
        ]);
        buffer.map_async(wgpu::MapMode::Read, .., drop);
        factory.device.poll(wgpu::PollType::wait_indefinitely())?;
        Ok(upside_down(&buffer.get_mapped_range(..)?))
    }

    fn fork(&self) -> Result<Fork> {
        let objects: Arc<Objects> = Arc::clone(&self.objects);
        Ok(Box::new(Self {
            objects,
            finished: None,
        }))
    }
}

impl Objects {
    fn draw(&self, pass: &mut wgpu::RenderPass<'_>, work: Work, draws: &[Draw]) {
        match work {
            Work::Blends => {
                for draw in draws {
                    pass.set_pipeline(&self.blends[draw.state]);
                    triangle(pass, draw);
                }
            }
            Work::Programs | Work::Passes => {
                for (index, draw) in draws.iter().enumerate() {
                    pass.set_pipeline(&self.programs[index % 2]);
                    triangle(pass, draw);
                }
            }
            Work::Materials => {
                pass.set_pipeline(&self.programs[Shading::Material as usize]);
                for draw in draws {
                    let (group, corners) = &self.materials[draw.state];
                    pass.set_bind_group(0, group, &[]);
                    pass.set_vertex_buffer(0, corners.slice(..));
                    triangle(pass, draw);
                }
            }
            Work::Unseen(blends) => {
                for (draw, &blend) in draws.iter().zip(blends) {
                    pass.set_pipeline(&self.factory.pipeline(Shading::Plain, blend));
                    triangle(pass, draw);
                }
            }
        }
    }
}

#[inline(always)]
fn triangle(pass: &mut wgpu::RenderPass<'_>, draw: &Draw) {
    pass.set_immediates(0, bytemuck::bytes_of(&draw.push));
    pass.draw(0..3, 0..1);
}

impl Factory {
    fn new(device: &wgpu::Device, bindings: &wgpu::BindGroupLayout, with_cache: bool) -> Self {
        let layout = |bind_group_layouts: &[Option<&wgpu::BindGroupLayout>]| {
            device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: None,
                bind_group_layouts,
                immediate_size: 16,
            })
        };
        let module = |spirv: &[u8]| {
            let source: wgpu::ShaderSource<'_> = wgpu::util::make_spirv(spirv);
            device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: None,
                source,
            })
        };
        let plain: wgpu::PipelineLayout = layout(&[]);
        let shaders = Shading::ALL.map(|shading| match shading {
            Shading::Material => (layout(&[Some(bindings)]), shading.spirv().map(module)),
            _ => (plain.clone(), shading.spirv().map(module)),
        });
        let empty = wgpu::PipelineCacheDescriptor {
            label: None,
            data: None,
            fallback: true,
        };
        Self {
            device: device.clone(),
            // SAFETY: it starts without data.
            cache: with_cache.then(|| unsafe { device.create_pipeline_cache(&empty) }),
            shaders,
        }
    }

    fn pipeline(&self, shading: Shading, blend: Blend) -> wgpu::RenderPipeline {
        let (layout, [vertex, fragment]) = &self.shaders[shading as usize];
        let corners = [Some(wgpu::VertexBufferLayout {
            array_stride: 8,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x2],
        })];
        self.device
            .create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: None,
                layout: Some(layout),
                vertex: wgpu::VertexState {
                    module: vertex,
                    entry_point: Some("main"),
                    compilation_options: Default::default(),
                    buffers: &corners[..usize::from(shading == Shading::Material)],
                },
                primitive: Default::default(),
                depth_stencil: None,
                multisample: Default::default(),
                fragment: Some(wgpu::FragmentState {
                    module: fragment,
                    entry_point: Some("main"),
                    compilation_options: Default::default(),
                    targets: &[Some(wgpu::ColorTargetState {
                        blend: Some(blend_state!(wgpu, blend)),
                        ..FORMAT.into()
                    })],
                }),
                multiview_mask: None,
                cache: self.cache.as_ref(),
            })
    }
}

fn square(side: u32, usage: TextureUsages) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d {
            width: side,
            height: side,
            depth_or_array_layers: 1,
        },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: FORMAT,
        usage,
        view_formats: &[],
        texture_binding_view_dimension: None,
    }
}

fn material_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let texture = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Float { filterable: true },
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
    // With its size stated here, wgpu need not check the buffer at each draw.
    let tint = wgpu::BindingType::Buffer {
        ty: wgpu::BufferBindingType::Uniform,
        has_dynamic_offset: false,
        min_binding_size: wgpu::BufferSize::new(16),
    };
    let visibility = wgpu::ShaderStages::FRAGMENT;
    let entries =
        &[(0, texture), (1, sampler), (2, tint)].map(|(binding, ty)| wgpu::BindGroupLayoutEntry {
            binding,
            visibility,
            ty,
            count: None,
        });
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries,
    })
}

fn materials(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    layout: &wgpu::BindGroupLayout,
) -> Vec<(wgpu::BindGroup, wgpu::Buffer)> {
    let sampler: wgpu::Sampler = device.create_sampler(&Default::default());
    let buffer = |values: &[f32], usage: BufferUsages| {
        let contents: &[u8] = bytemuck::cast_slice(values);
        device.create_buffer_init(&BufferInitDescriptor {
            label: None,
            contents,
            usage,
        })
    };
    let load = |material: Material| {
        let desc: wgpu::TextureDescriptor<'_> = square(1, TextureUsages::TEXTURE_BINDING);
        let view: wgpu::TextureView = device
            .create_texture_with_data(queue, &desc, Default::default(), &material.texel)
            .create_view(&Default::default());
        let tint: wgpu::Buffer = buffer(&material.tint, BufferUsages::UNIFORM);
        let entries = &[
            (0, wgpu::BindingResource::TextureView(&view)),
            (1, wgpu::BindingResource::Sampler(&sampler)),
            (2, tint.as_entire_binding()),
        ]
        .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource });
        let desc = wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries,
        };
        (
            device.create_bind_group(&desc),
            buffer(&material.corners, BufferUsages::VERTEX),
        )
    };
    Material::all().map(load).collect()
}
