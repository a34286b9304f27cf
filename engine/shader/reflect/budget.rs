//! A bound on the work that one module can cause.

use std::cell::Cell;

use crate::base::{Result, ensure};

/// A few nested arrays describe billions of members, so each step of an expansion is paid for.
#[derive(Default)]
pub(super) struct Budget {
    spent: Cell<u64>,
}

impl Budget {
    const STEPS: u64 = 1 << 17;
    /// About the memory that one step takes. Names count against the same total.
    const STEP_BYTES: u64 = 256;

    /// Pays for one step that keeps this name.
    pub fn spend(&self, name: &str) -> Result<()> {
        self.spend_bytes(Self::STEP_BYTES + name.len() as u64)
    }

    pub fn spend_steps(&self, steps: u32) -> Result<()> {
        self.spend_bytes(Self::STEP_BYTES * u64::from(steps))
    }

    fn spend_bytes(&self, bytes: u64) -> Result<()> {
        self.spent.set(self.spent.get() + bytes);
        ensure!(
            self.spent.get() <= Self::STEPS * Self::STEP_BYTES,
            TooLarge,
            "the shader's variables and blocks expand to more than {} parts; shorten or flatten \
             nested arrays",
            Self::STEPS
        );
        Ok(())
    }
}
