//! Bytes to words, and words to instructions whose operands fit the grammar.

use std::fmt::Display;
use std::ops::Range;

use foldhash::HashMap;

use super::grammar::{self, Kind};
use super::spec::{HEADER_WORDS, MAGIC, op};
use crate::base::{Error, ErrorKind, Result, bail, ensure};

const MAX_BYTES: usize = 16 << 20;
/// The specification's universal limit. Drivers size their tables by the bound.
const MAX_ID_BOUND: u32 = 0x3f_ffff;

/// The words of a module in native order, with the header checked.
pub(crate) fn words(spirv: &[u8]) -> Result<Vec<u32>> {
    let (chunks, rest): (&[[u8; 4]], &[u8]) = spirv.as_chunks();
    let read: fn([u8; 4]) -> u32 = match chunks.first() {
        Some(&first) if first == MAGIC.to_le_bytes() => u32::from_le_bytes,
        Some(&first) if first == MAGIC.to_be_bytes() => u32::from_be_bytes,
        _ => bail!(InvalidShader, "this is not SPIR-V: {}", diagnose(spirv)),
    };
    let length: usize = spirv.len();
    ensure!(
        length <= MAX_BYTES,
        TooLarge,
        "the SPIR-V has {length} bytes, past the limit of 16 MiB; strip its debug information"
    );
    if !rest.is_empty() || chunks.len() < HEADER_WORDS {
        return Err(broken(format_args!(
            "its {length} bytes are not a header and whole words, so it was cut or changed as text"
        )));
    }
    let words: Vec<u32> = chunks.iter().copied().map(read).collect();
    match words[1].to_be_bytes() {
        [0, 1, 0..=6, 0] => {}
        [0, major @ 1..=255, minor, 0] => bail!(
            UnsupportedShader,
            "SPIR-V {major}.{minor} is newer than 1.6; compile for Vulkan 1.2 or 1.3"
        ),
        _ => return Err(broken(format_args!("{:#x} is not a version", words[1]))),
    }
    if words[3] > MAX_ID_BOUND || words[4] != 0 {
        return Err(broken(format_args!(
            "its header has id bound {} and schema {}, where at most {MAX_ID_BOUND} and 0 belong",
            words[3], words[4]
        )));
    }
    Ok(words)
}

/// What people pass by mistake.
fn diagnose(bytes: &[u8]) -> &'static str {
    let start: &[u8] = &bytes[..bytes.len().min(64)];
    let is_text = |byte: &u8| *byte >= b' ' || byte.is_ascii_whitespace();
    match start {
        [] => "it is empty",
        [b'D', b'X', b'B', b'C', ..] => "it is Direct3D bytecode; give DXC the option -spirv",
        [0x1f, 0x8b, ..] => "it is compressed with gzip; unpack it first",
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
            "it is UTF-16 text; have the compiler write the file with -o, not through a redirection"
        }
        _ if start.iter().all(is_text) => "it is text; compile it first, with glslc for GLSL",
        _ => "it does not start with the magic number 0x07230203",
    }
}

/// The error for a module that no working compiler wrote.
pub(super) fn broken(fault: impl Display) -> Error {
    Error::new(
        ErrorKind::InvalidShader,
        format!("broken SPIR-V: {fault}; compile it again, or check it with spirv-val"),
    )
}

/// One step in the grammar of an instruction.
#[derive(Clone, Copy)]
pub(super) enum Operand {
    ResultType,
    ResultId,
    Id,
    Word,
    Text,
    /// A literal as wide as the result's type.
    Number,
    /// A literal as wide as the selector of a switch.
    Case,
    /// An opcode, then its operands.
    Operation,
    One(Kind),
    Mask(Kind),
    /// The instruction may end here.
    Optional,
    /// The remaining steps repeat until the instruction ends.
    Repeat,
}

pub(super) struct Instruction<'a> {
    /// The index of its first word in the module.
    pub at: usize,
    pub opcode: u16,
    pub operands: &'a [u32],
    /// 0 if it has none, as for `result`. No id is 0.
    pub result_type: u32,
    pub result: u32,
    /// Its part of `Stream::uses`.
    pub uses: Range<usize>,
}

impl Instruction<'_> {
    /// An operand, or 0 for an optional one that is absent.
    pub fn word(&self, index: usize) -> u32 {
        self.operands.get(index).copied().unwrap_or(0)
    }

    /// The string that starts at an operand.
    pub fn text(&self, index: usize) -> String {
        let words = self.operands.iter().skip(index);
        let bytes = words.flat_map(|word| word.to_le_bytes());
        String::from_utf8_lossy(&bytes.take_while(|&byte| byte != 0).collect::<Vec<u8>>()).into()
    }

    pub fn broken(&self, fault: impl Display) -> Error {
        broken(format_args!("{} {fault}", self.place()))
    }

    fn place(&self) -> String {
        let (byte, opcode): (usize, u16) = (self.at * 4, self.opcode);
        format!("the instruction at byte {byte} (opcode {opcode})")
    }

    fn unknown(&self, what: impl Display) -> Error {
        Error::new(
            ErrorKind::UnsupportedShader,
            format!(
                "{} has an unknown {what}: the SPIR-V is broken, or uses an extension that Scumble \
                 does not know",
                self.place()
            ),
        )
    }
}

/// The instructions of a module. Every id that they use is defined, once.
#[derive(Default)]
pub(super) struct Stream<'a> {
    pub instructions: Vec<Instruction<'a>>,
    /// The ids among the operands, other than results and their types.
    uses: Vec<u32>,
    definitions: HashMap<u32, usize>,
}

impl<'a> Stream<'a> {
    /// Decodes what [`words`] gave.
    pub fn new(words: &'a [u32]) -> Result<Self> {
        let mut stream = Self::default();
        let mut at: usize = HEADER_WORDS;
        while let Some(&first) = words.get(at) {
            let length: usize = (first >> 16) as usize;
            let mut instruction = Instruction {
                at,
                opcode: first as u16,
                operands: &[],
                result_type: 0,
                result: 0,
                uses: stream.uses.len()..0,
            };
            instruction.operands = match words.get(at + 1..at + length) {
                Some(operands) => operands,
                None if length == 0 => return Err(instruction.broken("has no length")),
                None => return Err(instruction.broken("is cut off by the end of the file")),
            };
            stream.push(instruction, words[3])?;
            at += length;
        }
        for instruction in &stream.instructions {
            let mut uses = stream.uses(instruction).iter();
            if let Some(id) = uses.find(|id| !stream.definitions.contains_key(id)) {
                return Err(instruction.broken(format_args!("uses %{id}, which is never defined")));
            }
        }
        Ok(stream)
    }

    pub fn uses(&self, instruction: &Instruction) -> &[u32] {
        &self.uses[instruction.uses.clone()]
    }

    pub fn definition(&self, id: u32) -> Option<&Instruction<'a>> {
        self.instructions.get(*self.definitions.get(&id)?)
    }

    /// Whether an instruction of this opcode defines the id.
    pub fn is(&self, id: u32, opcode: u16) -> bool {
        self.definition(id).is_some_and(|it| it.opcode == opcode)
    }

    pub fn all(&self, opcode: u16) -> impl Iterator<Item = &Instruction<'a>> {
        (self.instructions.iter()).filter(move |it| it.opcode == opcode)
    }

    fn push(&mut self, mut instruction: Instruction<'a>, bound: u32) -> Result<()> {
        let steps: &[Operand] =
            grammar::operands(instruction.opcode).ok_or_else(|| instruction.unknown("opcode"))?;
        let mut reader = Reader {
            rest: instruction.operands,
            instruction: &mut instruction,
            stream: self,
            bound,
        };
        reader.read(steps)?;
        if !reader.rest.is_empty() {
            return Err(instruction.broken("has too many operands"));
        }
        instruction.uses.end = self.uses.len();
        let id: u32 = instruction.result;
        if id != 0 && (self.definitions.insert(id, self.instructions.len())).is_some() {
            return Err(instruction.broken(format_args!("defines %{id} a second time")));
        }
        self.instructions.push(instruction);
        Ok(())
    }
}

/// Follows the grammar through the operands of one instruction.
struct Reader<'a, 'b> {
    rest: &'a [u32],
    instruction: &'b mut Instruction<'a>,
    stream: &'b mut Stream<'a>,
    bound: u32,
}

impl Reader<'_, '_> {
    fn read(&mut self, steps: &[Operand]) -> Result<()> {
        for (index, &step) in steps.iter().enumerate() {
            match step {
                Operand::Optional if self.rest.is_empty() => break,
                Operand::Optional => {}
                Operand::Repeat => {
                    while !self.rest.is_empty() {
                        self.read(&steps[index + 1..])?;
                    }
                    break;
                }
                Operand::ResultType => self.instruction.result_type = self.earlier_type()?,
                Operand::ResultId => self.instruction.result = self.id()?,
                Operand::Id => {
                    let id: u32 = self.id()?;
                    self.stream.uses.push(id);
                }
                Operand::Word => _ = self.word()?,
                Operand::Text => while !self.word()?.to_le_bytes().contains(&0) {},
                Operand::Number => self.number(self.instruction.result_type)?,
                Operand::Case => {
                    let selector = self.stream.definition(self.instruction.word(0));
                    self.number(selector.map_or(0, |selector| selector.result_type))?;
                }
                Operand::Operation => self.operation()?,
                Operand::One(kind) => {
                    let value: u32 = self.word()?;
                    self.parameters(kind, value)?;
                }
                Operand::Mask(kind) => {
                    let mask: u32 = self.word()?;
                    for bit in (0..32).map(|bit| 1 << bit).filter(|bit| mask & bit != 0) {
                        self.parameters(kind, bit)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn word(&mut self) -> Result<u32> {
        let word: Option<&u32> = self.rest.split_off_first();
        (word.copied()).ok_or_else(|| {
            self.instruction
                .broken("ends in the middle of its operands")
        })
    }

    fn id(&mut self) -> Result<u32> {
        let (id, bound): (u32, u32) = (self.word()?, self.bound);
        if !(1..bound).contains(&id) {
            return Err((self.instruction).broken(format_args!("has id {id}, outside 1..{bound}")));
        }
        Ok(id)
    }

    fn earlier_type(&mut self) -> Result<u32> {
        let id: u32 = self.id()?;
        match self.stream.definition(id) {
            Some(definition) if grammar::is_type(definition.opcode) => Ok(id),
            _ => Err((self.instruction).broken(format_args!("takes %{id} for a type"))),
        }
    }

    fn number(&mut self, of_type: u32) -> Result<()> {
        let bits: u32 = match self.stream.definition(of_type) {
            Some(it) if matches!(it.opcode, op::TYPE_INT | op::TYPE_FLOAT) => it.word(1),
            _ => return Err(self.instruction.broken("has a number of no numeric type")),
        };
        (0..bits.div_ceil(32)).try_for_each(|_| self.word().map(drop))
    }

    fn operation(&mut self) -> Result<()> {
        let opcode: u32 = self.word()?;
        match u16::try_from(opcode).ok().and_then(grammar::operands) {
            // An operation within an operation would recurse as deep as the instruction is long.
            Some([Operand::ResultType, Operand::ResultId, steps @ ..])
                if opcode != u32::from(op::SPEC_CONSTANT_OP) =>
            {
                self.read(steps)
            }
            _ => Err(self.instruction.unknown(format_args!("operation {opcode}"))),
        }
    }

    fn parameters(&mut self, kind: Kind, value: u32) -> Result<()> {
        match grammar::parameters(kind, value) {
            Some(steps) => self.read(steps),
            None => Err(self.instruction.unknown(format_args!("{kind:?} {value}"))),
        }
    }
}
