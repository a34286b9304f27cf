//! The unsigned floats of `B10G11R11` and `E5B9G9R9`. Both have five bits of exponent.

const EXPONENT_BITS: u8 = 5;
const BIAS: i32 = 15;
const TOP_EXPONENT: u64 = 31;
const SHARED_MANTISSA_BITS: i32 = 9;

/// `floor(log2(value))`, exactly, for a positive value; very low for 0.
fn magnitude(value: f64) -> i32 {
    (value.to_bits() >> 52 & 0x7FF) as i32 - 1023
}

fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// Negative values become 0, and finite ones stay finite, as Vulkan has it.
pub(super) fn encode_small(value: f64, width: u8) -> u64 {
    let mantissa_bits: u8 = width - EXPONENT_BITS;
    let infinity: u64 = TOP_EXPONENT << mantissa_bits;
    if value.is_nan() {
        return infinity | 1;
    }
    if value <= 0.0 {
        return 0;
    }
    if value.is_infinite() {
        return infinity;
    }
    let exponent: i32 = magnitude(value).max(1 - BIAS);
    let steps: f64 = (value / power_of_two(exponent - i32::from(mantissa_bits))).round_ties_even();
    // The leading 1 of `steps` carries into the exponent, which also covers subnormal values.
    ((((exponent + BIAS - 1) as u64) << mantissa_bits) + steps as u64).min(infinity - 1)
}

pub(super) fn decode_small(bits: u64, width: u8) -> f64 {
    let mantissa_bits: u8 = width - EXPONENT_BITS;
    let one: u64 = 1 << mantissa_bits;
    let fraction: f64 = (bits % one) as f64 / one as f64;
    match bits >> mantissa_bits {
        0 => fraction * power_of_two(1 - BIAS),
        TOP_EXPONENT if fraction == 0.0 => f64::INFINITY,
        TOP_EXPONENT => f64::NAN,
        exponent => (1.0 + fraction) * power_of_two(exponent as i32 - BIAS),
    }
}

fn shared_step(exponent: i32) -> f64 {
    power_of_two(exponent - BIAS - SHARED_MANTISSA_BITS)
}

/// Gives the three mantissas, then the exponent.
pub(super) fn encode_shared(color: [f64; 3]) -> [u64; 4] {
    let top_mantissa: f64 = power_of_two(SHARED_MANTISSA_BITS) - 1.0;
    let top: f64 = top_mantissa * shared_step(TOP_EXPONENT as i32);
    let color: [f64; 3] = color.map(|value| if value > 0.0 { value.min(top) } else { 0.0 });
    let largest: f64 = color.into_iter().fold(0.0, f64::max);
    let mut exponent: i32 = (magnitude(largest) + 1 + BIAS).max(0);
    if (largest / shared_step(exponent)).round() > top_mantissa {
        exponent += 1;
    }
    let [r, g, b]: [u64; 3] = color.map(|value| (value / shared_step(exponent)).round() as u64);
    [r, g, b, exponent as u64]
}

pub(super) fn decode_shared(mantissa: u64, exponent: u64) -> f64 {
    mantissa as f64 * shared_step(exponent as i32)
}
