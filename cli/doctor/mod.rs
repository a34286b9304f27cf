//! `scumble doctor`: devices, capabilities, workarounds and a pixel self-test.

mod self_test;

use scumble::{DeviceInfo, Features, Format, Gpu, ImageDesc, Strategy, vk};
use serde_json::{Map, Value, json};

use crate::device::DeviceArgs;
use crate::failure::{Result, Status};
use crate::output;
use self_test::Verdict;

const EXAMPLES: &str = "\
Examples:
  scumble doctor
  scumble doctor --device llvmpipe --validate
  scumble doctor --workaround all=off --json";

/// List the devices and what one of them can do, and test its pixels
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    device: DeviceArgs,
}

struct Report {
    info: DeviceInfo,
    strategy: Strategy,
    samples: Vec<u32>,
    tests: Vec<(&'static str, Verdict)>,
}

pub fn run(args: &Args) -> Result<Status> {
    let devices: Vec<DeviceInfo> = Gpu::devices(&args.device.desc())?;
    if !args.json {
        // First, since the list helps most when no device opens.
        print_devices(&devices);
    }
    let (report, validation) = args.device.with_gpu(|gpu| {
        Ok(Report {
            info: gpu.info().clone(),
            strategy: gpu.strategy(),
            samples: gpu.sample_counts(&ImageDesc::new(Format::R8G8B8A8_UNORM, [1, 1]))?,
            tests: self_test::run(gpu)?,
        })
    })?;
    if args.json {
        output::json(&report.to_json(&devices, &validation));
    } else {
        report.print();
    }
    let missed: bool = (report.tests.iter()).any(|(_, it)| matches!(it, Verdict::Missed(_)));
    Ok(Status::of_checks(!missed && validation.is_empty()))
}

fn kind(device: &DeviceInfo) -> &'static str {
    match device.kind {
        vk::PhysicalDeviceType::DISCRETE_GPU => "discrete",
        vk::PhysicalDeviceType::INTEGRATED_GPU => "integrated",
        vk::PhysicalDeviceType::VIRTUAL_GPU => "virtual",
        vk::PhysicalDeviceType::CPU => "software",
        _ => "other",
    }
}

fn vulkan_version(device: &DeviceInfo) -> String {
    let [major, minor]: [u32; 2] = device.api_version;
    format!("{major}.{minor}")
}

fn print_devices(devices: &[DeviceInfo]) {
    output::line("Devices");
    for (index, device) in devices.iter().enumerate() {
        let DeviceInfo { name, driver, .. } = device;
        let (kind, version): (&str, String) = (kind(device), vulkan_version(device));
        output::line(format_args!(
            "  {index}  {name}: {kind}, Vulkan {version}, {driver}"
        ));
        if !device.usable {
            output::line(
                "     not usable: it lacks graphics, dynamic rendering or synchronization2",
            );
        }
    }
}

/// The items in rows that fit a terminal, under a label.
fn print_list(label: &str, items: impl IntoIterator<Item = impl ToString>) {
    const WIDTH: usize = 80;
    let mut rows: Vec<String> = Vec::new();
    for item in items.into_iter().map(|item| item.to_string()) {
        match rows.last_mut() {
            Some(row) if row.len() + item.len() < WIDTH => *row += &format!(", {item}"),
            _ => rows.push(item),
        }
    }
    let text: String = rows.join(&format!(",\n{:15}", ""));
    let text: &str = if text.is_empty() { "none" } else { &text };
    output::line(format_args!("  {label:13}{text}"));
}

impl Report {
    fn print(&self) {
        let info: &DeviceInfo = &self.info;
        output::line(format_args!("\nUsing {}", info.name));
        print_list("pipelines", [self.strategy]);
        print_list("workarounds", &info.workarounds);
        print_list("samples", &self.samples);
        print_list("views", [info.max_views]);
        print_list("attachments", [info.limits.max_color_attachments]);
        print_list("image size", [info.limits.max_image_dimension2_d]);
        print_list("has", info.features.iter());
        let absent = Features::ALL
            .iter()
            .filter(|&it| !info.features.contains(it));
        print_list("lacks", absent);

        output::line("\nSelf-test");
        for (name, verdict) in &self.tests {
            output::line(match verdict {
                Verdict::Held => format!("  ok      {name}"),
                Verdict::Missed(detail) => format!("  MISSED  {name}: {detail}"),
                Verdict::Unsupported(detail) => format!("  absent  {name}: {detail}"),
            });
        }
    }

    fn to_json(&self, devices: &[DeviceInfo], validation: &[String]) -> Value {
        let info: &DeviceInfo = &self.info;
        let device = |device: &DeviceInfo| {
            json!({
                "name": device.name,
                "kind": kind(device),
                "vulkan": vulkan_version(device),
                "driver": device.driver,
                "usable": device.usable,
            })
        };
        let test = |(name, verdict): &(&str, Verdict)| match verdict {
            Verdict::Held => json!({ "name": name, "ok": true, "detail": null }),
            Verdict::Missed(detail) => json!({ "name": name, "ok": false, "detail": detail }),
            Verdict::Unsupported(detail) => json!({ "name": name, "ok": null, "detail": detail }),
        };
        let features: Map<String, Value> = (Features::ALL.iter())
            .map(|it| {
                (
                    it.vulkan_name().to_owned(),
                    info.features.contains(it).into(),
                )
            })
            .collect();
        json!({
            "devices": devices.iter().map(device).collect::<Value>(),
            "device": info.name,
            "strategy": self.strategy.to_string(),
            "workarounds": info.workarounds.iter().map(ToString::to_string).collect::<Value>(),
            "samples": self.samples,
            "max_views": info.max_views,
            "max_attachments": info.limits.max_color_attachments,
            "max_image_size": info.limits.max_image_dimension2_d,
            "features": features,
            "tests": self.tests.iter().map(test).collect::<Value>(),
            "validation": validation,
        })
    }
}
