//! Blend states in the terms of SDL3, D3D12, Unity and Qt.
