//! Fits a built-in fragment shader to a pass's attachments.
//!
//! Vulkan wants each output declared with its attachment's type. Eight attachments of three types
//! make thousands of shaders, so there is one that writes raw bits, and this retypes its outputs.

use std::collections::HashMap;

use scumble::{FormatInfo, Numeric};

const HEADER_WORDS: usize = 5;
const ID_BOUND: usize = 3;

const OP_NAME: u32 = 5;
const OP_ENTRY_POINT: u32 = 15;
const OP_TYPE_INT: u32 = 21;
const OP_TYPE_FLOAT: u32 = 22;
const OP_TYPE_VECTOR: u32 = 23;
const OP_TYPE_POINTER: u32 = 32;
const OP_FUNCTION: u32 = 54;
const OP_VARIABLE: u32 = 59;
const OP_STORE: u32 = 62;
const OP_DECORATE: u32 = 71;
const OP_BITCAST: u32 = 124;
const LOCATION: u32 = 30;
const INDEX: u32 = 32;
const OUTPUT: u32 = 3;

/// How a shader sees a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Float,
    Signed,
    Unsigned,
}

impl Kind {
    pub fn of(format: FormatInfo) -> Self {
        match format.numeric() {
            Numeric::Sint => Self::Signed,
            Numeric::Uint => Self::Unsigned,
            _ => Self::Float,
        }
    }
}

/// `template` is one of ours, built on `shaders/command/paint.glsl`.
pub fn fit(template: &[u8], attachments: &[Kind], second_source: bool) -> Vec<u8> {
    let (words, _) = template.as_chunks::<4>();
    let words: Vec<u32> = words.iter().copied().map(u32::from_le_bytes).collect();
    let vectors: HashMap<Kind, u32> = vector_types(&words);
    let outputs: HashMap<u32, Option<Kind>> = output_kinds(&words, attachments, second_source);
    let is_removed = |id: &u32| outputs.get(id) == Some(&None);

    let mut module = Module(words[..HEADER_WORDS].to_vec());
    let mut undeclared: Vec<(u32, Kind)> = Vec::new();
    for (opcode, operands) in instructions(&words) {
        match (opcode, operands) {
            (OP_ENTRY_POINT, _) => {
                // The model, the function, and two words that spell "main".
                let (head, interface) = operands.split_at(4);
                let kept = interface.iter().filter(|id| !is_removed(id));
                let operands: Vec<u32> = head.iter().chain(kept).copied().collect();
                module.add(opcode, &operands);
            }
            (OP_NAME | OP_DECORATE | OP_STORE, [id, ..]) if is_removed(id) => {}
            (OP_VARIABLE, &[_, id, OUTPUT]) => {
                undeclared.extend(outputs[&id].map(|kind| (id, kind)))
            }
            (OP_FUNCTION, _) => {
                // Every type is declared by now.
                for (id, kind) in undeclared.drain(..) {
                    let pointer: u32 = module.new_id();
                    module.add(OP_TYPE_POINTER, &[pointer, OUTPUT, vectors[&kind]]);
                    module.add(OP_VARIABLE, &[pointer, id, OUTPUT]);
                }
                module.add(opcode, operands);
            }
            (OP_STORE, &[id, bits]) => match outputs.get(&id) {
                Some(Some(kind @ (Kind::Float | Kind::Signed))) => {
                    let value: u32 = module.new_id();
                    module.add(OP_BITCAST, &[vectors[kind], value, bits]);
                    module.add(OP_STORE, &[id, value]);
                }
                _ => module.add(opcode, operands),
            },
            _ => module.add(opcode, operands),
        }
    }
    module.0.into_iter().flat_map(u32::to_le_bytes).collect()
}

struct Module(Vec<u32>);

impl Module {
    fn new_id(&mut self) -> u32 {
        self.0[ID_BOUND] += 1;
        self.0[ID_BOUND] - 1
    }

    fn add(&mut self, opcode: u32, operands: &[u32]) {
        self.0.push((operands.len() as u32 + 1) << 16 | opcode);
        self.0.extend(operands);
    }
}

fn instructions(words: &[u32]) -> impl Iterator<Item = (u32, &[u32])> {
    let mut rest: &[u32] = &words[HEADER_WORDS..];
    std::iter::from_fn(move || {
        let (instruction, after) = rest.split_at((*rest.first()? >> 16) as usize);
        rest = after;
        Some((instruction[0] & 0xFFFF, &instruction[1..]))
    })
}

/// The ids of `vec4`, `ivec4` and `uvec4`.
fn vector_types(words: &[u32]) -> HashMap<Kind, u32> {
    let mut scalars: HashMap<u32, Kind> = HashMap::new();
    let mut vectors: HashMap<Kind, u32> = HashMap::new();
    for instruction in instructions(words) {
        match instruction {
            (OP_TYPE_FLOAT, &[id, 32]) => scalars.extend([(id, Kind::Float)]),
            (OP_TYPE_INT, &[id, 32, 1]) => scalars.extend([(id, Kind::Signed)]),
            (OP_TYPE_INT, &[id, 32, 0]) => scalars.extend([(id, Kind::Unsigned)]),
            (OP_TYPE_VECTOR, &[id, scalar, 4]) => {
                vectors.extend(scalars.get(&scalar).map(|&kind| (kind, id)));
            }
            _ => {}
        }
    }
    vectors
}

/// What each output variable becomes; `None` removes it.
fn output_kinds(
    words: &[u32],
    attachments: &[Kind],
    second_source: bool,
) -> HashMap<u32, Option<Kind>> {
    let decoration = |target: u32, wanted: u32| {
        instructions(words).find_map(|instruction| match instruction {
            (OP_DECORATE, &[id, name, value]) if (id, name) == (target, wanted) => Some(value),
            _ => None,
        })
    };
    let kind = |id: u32| match decoration(id, INDEX) {
        Some(1) => second_source.then_some(Kind::Float),
        _ => attachments.get(decoration(id, LOCATION)? as usize).copied(),
    };
    let outputs = instructions(words).filter_map(|instruction| match instruction {
        (OP_VARIABLE, &[_, id, OUTPUT]) => Some((id, kind(id))),
        _ => None,
    });
    outputs.collect()
}
