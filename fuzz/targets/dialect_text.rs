//! A blend in the words of SDL3, D3D12, Unity or Qt.

#![no_main]

use scumble::Result;
use scumble::dialect::{Imported, d3d12, qt, sdl, unity};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let imports: [Option<Result<Imported>>; 6] = [
        oracle::parse::<sdl::BlendMode>(text).map(|it| it.import()),
        oracle::parse::<d3d12::BlendDesc>(text).map(|it| it.import()),
        oracle::parse::<d3d12::RenderTargetBlendDesc>(text).map(|it| it.import()),
        oracle::parse::<unity::Commands>(text).map(|it| it.import()),
        oracle::parse::<qt::PipelineStateOverride>(text).map(|it| it.import()),
        oracle::parse::<qt::RenderTargetBlend>(text).map(|it| it.import()),
    ];
    for import in imports.into_iter().flatten() {
        match import {
            Ok(imported) => oracle::check_state(&imported.state),
            Err(error) => oracle::check_message(error.message()),
        }
    }
});
