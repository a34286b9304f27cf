//! Laying the numbers of `set` out as a shader's blocks want them.

use scumble::reflect::{Member, Scalar};
use scumble::{Error, ErrorKind, Result};

use crate::passfile::is_whole_within;

/// A stride from a shader could otherwise ask for any amount of memory.
const MAX_BLOCK_BYTES: u64 = 128 << 20;

/// Writes a member's numbers into its block, which grows to fit. A matrix goes column by column.
pub fn write_member(block: &mut Vec<u8>, member: &Member, numbers: &[f64]) -> Result<()> {
    let rows: usize = member.rows as usize;
    let per_element: usize = rows * member.columns as usize;
    let wanted: usize = per_element * member.count as usize;
    let fits: bool = match member.count {
        0 => numbers.len().is_multiple_of(per_element),
        _ => numbers.len() == wanted,
    };
    if !fits {
        let wanted: String = match member.count {
            0 => format!("a multiple of {per_element}"),
            _ => wanted.to_string(),
        };
        let given: usize = numbers.len();
        let message: String = format!("the count of numbers must be {wanted}, not {given}");
        return Err(Error::new(ErrorKind::ShaderMismatch, message));
    }
    for (index, &number) in numbers.iter().enumerate() {
        let (element, within): (usize, usize) = (index / per_element, index % per_element);
        let (vector, component): (usize, usize) = match member.row_major {
            true => (within % rows, within / rows),
            false => (within / rows, within % rows),
        };
        let start: u64 = u64::from(member.offset)
            + element as u64 * u64::from(member.stride)
            + vector as u64 * u64::from(member.matrix_stride)
            + component as u64 * u64::from(member.scalar.bytes());
        let bytes: Vec<u8> = scalar_bytes(member.scalar, number)?;
        grow(block, start + bytes.len() as u64)?;
        block[start as usize..][..bytes.len()].copy_from_slice(&bytes);
    }
    Ok(())
}

pub fn grow(block: &mut Vec<u8>, length: u64) -> Result<()> {
    if length > MAX_BLOCK_BYTES {
        let message: String = format!("a block may take {} MiB at most", MAX_BLOCK_BYTES >> 20);
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    block.resize(block.len().max(length as usize), 0);
    Ok(())
}

pub fn scalar_bytes(scalar: Scalar, number: f64) -> Result<Vec<u8>> {
    // Past 2^53 the number may have lost digits on its way here.
    let values: f64 = f64::from(scalar.bytes() * 8).min(53.0).exp2();
    let (least, most): (f64, f64) = match scalar {
        Scalar::Half => return Ok(half::f16::from_f64(number).to_le_bytes().to_vec()),
        Scalar::Float => return Ok((number as f32).to_le_bytes().to_vec()),
        Scalar::Double => return Ok(number.to_le_bytes().to_vec()),
        Scalar::Bool => (0.0, 1.0),
        Scalar::Int8 | Scalar::Int16 | Scalar::Int | Scalar::Int64 => {
            (-values / 2.0, values / 2.0 - 1.0)
        }
        _ => (0.0, values - 1.0),
    };
    if !is_whole_within(number, least, most) {
        let message: String =
            format!("{scalar} takes a whole number from {least} to {most}, not {number}");
        return Err(Error::new(ErrorKind::InvalidValue, message));
    }
    Ok((number as i64).to_le_bytes()[..scalar.bytes() as usize].to_vec())
}
