use super::*;
use crate::{Blend, Compare, Cull};

const OURS: Identity = Identity {
    device: [0x10DE, 0x2206],
    driver: [1, 2, 64, 4, 5, 6, 7],
};

fn contents() -> Contents {
    let targets = Targets {
        colors: [Format::R8G8B8A8_SRGB.into()].into_iter().collect(),
        depth: Format::D32_SFLOAT,
        samples: 4,
        view_mask: 3,
        host_pass: None,
    };
    let raster = Raster::new().cull(Cull::Back).depth(Compare::Less, true);
    Contents {
        recipes: vec![Recipe {
            program: 0x0000_0400_DEAD_BEEF,
            outline: Outline { targets, raster },
            blend: Blend::OFF.into(),
            user: User::Host,
        }],
        driver_data: b"the driver's".to_vec(),
    }
}

fn sealed(body: &[u8]) -> Vec<u8> {
    [
        b"SCUMBLE\0\x01\0\0\0",
        &crc32fast::hash(body).to_le_bytes()[..],
        body,
    ]
    .concat()
}

/// Written out from the format's description. Every later release must open it.
fn version_1() -> Vec<u8> {
    const OFF: u32 = 0x3C00_2001;
    let words: [&[u32]; 6] = [
        &[0x10DE, 0x2206, 1, 2, 64, 4, 5, 6, 7, 1],
        &[0xDEAD_BEEF, 0x400, 1, 126, 4, 3],
        &[43, 0, 0, 0, 0, 0, 0, 0],
        &[3 | 2 << 12 | 1 << 17 | 1 << 18 | 1 << 19, u32::MAX, 0, 0],
        &[OFF; 8],
        &[0, 0, 1],
    ];
    let body: Vec<u8> = words
        .concat()
        .into_iter()
        .flat_map(u32::to_le_bytes)
        .collect();
    sealed(&[&body[..], b"the driver's"].concat())
}

#[test]
fn version_1_is_read_and_written_as_described() {
    assert_eq!(decode(&version_1(), OURS), Ok(contents()));
    assert_eq!(encode(&contents(), OURS), version_1());
}

#[test]
fn no_cut_and_no_flipped_bit_gets_through() {
    let good = version_1();
    for length in 0..good.len() {
        assert!(decode(&good[..length], OURS).is_err(), "cut at {length}");
    }
    for bit in 0..good.len() * 8 {
        let mut flipped = good.clone();
        flipped[bit / 8] ^= 1 << (bit % 8);
        assert!(decode(&flipped, OURS).is_err(), "bit {bit}");
    }
}

#[test]
fn a_file_that_ends_within_its_header_is_damaged_even_with_a_good_checksum() {
    let body = [OURS.device, [0, 0]].concat();
    let body: Vec<u8> = body.into_iter().flat_map(u32::to_le_bytes).collect();
    assert_eq!(decode(&sealed(&body), OURS), Err("it is damaged"));
}

#[test]
fn another_drivers_data_is_withheld_and_another_devices_file_refused() {
    for word in 0..7 {
        let mut updated = OURS;
        updated.driver[word] += 1;
        let read = decode(&version_1(), updated).unwrap();
        assert_eq!(
            (read.recipes, read.driver_data),
            (contents().recipes, vec![])
        );
    }
    let other = Identity {
        device: [0x1002, 0x2206],
        ..OURS
    };
    assert_eq!(decode(&version_1(), other), Err("it is another device's"));
}

#[test]
fn nonsense_behind_a_good_checksum_is_refused_or_reads_back_the_same() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..50_000 {
        let mut body = version_1().split_off(16);
        for _ in 0..random.usize(1..4) {
            let at = random.usize(36..body.len());
            body[at] = [0, 0xFF, random.u8(..)][random.usize(..3)];
        }
        body.truncate(random.usize(..body.len() * 4));
        if let Ok(read) = decode(&sealed(&body), OURS) {
            assert_eq!(decode(&encode(&read, OURS), OURS), Ok(read));
            accepted += 1;
        }
    }
    assert!((1000..49_000).contains(&accepted), "{accepted}");
}
