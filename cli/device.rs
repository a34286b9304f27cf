//! The options of every command that opens a device.

use std::path::PathBuf;

use scumble::{Error, Gpu, GpuDesc, Strategy, ValidationLog, Workaround};

use crate::failure::Result;

/// The host memory that one picture may take without `--memory-budget`.
const PICTURE_BUDGET_MIB: u32 = 1024;

#[derive(clap::Args)]
#[command(next_help_heading = "Device")]
pub struct DeviceArgs {
    /// Part of the device's name, or its number in `scumble doctor` [default: $SCUMBLE_DEVICE, or the best]
    #[arg(long, value_name = "TEXT")]
    device: Option<String>,
    /// Run under the Vulkan validation layer, and exit 1 if it reports anything
    #[arg(long)]
    validate: bool,
    /// How pipelines are built
    #[arg(long, value_enum, ignore_case = true, default_value_t = StrategyChoice::Auto)]
    strategy: StrategyChoice,
    /// Keep pipelines in this folder, so that no draw of the next run waits for one
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    cache: Option<PathBuf>,
    /// The most memory that images may take [default: the device's; 1024 on a software device]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    memory_budget: Option<u32>,
    /// Force a workaround for a driver's defect: late-resolve, split-views, copied-resolve or all
    #[arg(long, value_name = "NAME=on|off", value_parser = forced_workarounds)]
    workaround: Vec<Forced>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StrategyChoice {
    Auto,
    Monolithic,
    Library,
    Dynamic,
}

#[derive(Clone)]
struct Forced {
    workarounds: Vec<Workaround>,
    on: bool,
}

fn forced_workarounds(text: &str) -> Result<Forced, String> {
    let text: String = text.to_ascii_lowercase().replace('_', "-");
    let (name, on): (&str, bool) = match text.split_once('=') {
        Some((name, "on")) => (name, true),
        Some((name, "off")) => (name, false),
        _ => return Err("expected NAME=on or NAME=off".to_owned()),
    };
    let all = Workaround::ALL.iter().copied();
    let named = all
        .clone()
        .filter(|it| name == "all" || it.to_string() == name);
    let workarounds: Vec<Workaround> = named.collect();
    if workarounds.is_empty() {
        let known = all.map(|it| it.to_string()).chain(["all".to_owned()]);
        return Err(Error::unknown_name("workaround", name, known).to_string());
    }
    Ok(Forced { workarounds, on })
}

impl DeviceArgs {
    pub fn desc(&self) -> GpuDesc {
        let mut desc: GpuDesc = GpuDesc::default().validate(self.validate);
        desc = match self.strategy {
            StrategyChoice::Auto => desc,
            StrategyChoice::Monolithic => desc.strategy(Strategy::Monolithic),
            StrategyChoice::Library => desc.strategy(Strategy::Library),
            StrategyChoice::Dynamic => desc.strategy(Strategy::Dynamic),
        };
        if let Some(name) = &self.device {
            desc = desc.device(name);
        }
        if let Some(folder) = &self.cache {
            desc = desc.cache_folder(folder);
        }
        if let Some(mebibytes) = self.memory_budget {
            desc = desc.memory_budget(u64::from(mebibytes) << 20);
        }
        for Forced { workarounds, on } in &self.workaround {
            desc = (workarounds.iter()).fold(desc, |desc, &it| desc.workaround(it, *on));
        }
        desc
    }

    pub fn picture_budget(&self) -> u64 {
        u64::from(self.memory_budget.unwrap_or(PICTURE_BUDGET_MIB)) << 20
    }

    /// Opens the device for `work`, and also gives what validation said up to its closing.
    pub fn with_gpu<T>(&self, work: impl FnOnce(&Gpu) -> Result<T>) -> Result<(T, Vec<String>)> {
        let gpu: Gpu = Gpu::new(&self.desc())?;
        let log: ValidationLog = gpu.validation();
        let result: T = work(&gpu)?;
        drop(gpu);
        Ok((result, log.take()))
    }
}
