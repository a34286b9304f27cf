//! What a SPIR-V module declares. Needs no device.
